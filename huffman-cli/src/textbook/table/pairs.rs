//! Tables without columns: `a: 0` on each line, `a=5, b=9` on one, or `{"a": 5, "b": 9}`.

use super::number::looks_numeric;
use super::spelling::unquote;
use super::{Entry, MAX_ROWS};

const SIGNS: [char; 2] = ['=', ':'];

/// Reads exactly what `huffman codes` prints: a word, a colon, a space and digits on every line.
pub fn listing(text: &str) -> Option<Vec<Entry>> {
    let lines = text.lines().zip(1..).filter(|(text, _)| !text.trim().is_empty());
    lines
        .map(|(text, line)| {
            let (symbol, value) = text.trim().split_once(": ")?;
            let plain = !symbol.contains(char::is_whitespace)
                && value.bytes().all(|byte| byte.is_ascii_digit());
            plain.then(|| Entry { line, symbol: unquote(symbol).into(), value: value.into() })
        })
        .collect()
}

/// Reads pairs that stand between braces, or several to a line.
pub fn read(text: &str) -> Option<Vec<Entry>> {
    let mut scanner = Scanner { rest: text.trim_end(), line: 1, braced: false };
    scanner.skip_space();
    if let Some(inside) = scanner.rest.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
        (scanner.rest, scanner.braced) = (inside, true);
        scanner.skip_space();
    }
    let mut entries = Vec::new();
    while !scanner.rest.is_empty() && entries.len() <= MAX_ROWS {
        entries.push(scanner.pair()?);
    }
    let share_a_line = entries.windows(2).any(|two| two[0].line == two[1].line);
    let numeric = entries.iter().any(|entry| looks_numeric(&entry.value));
    (numeric && (scanner.braced || share_a_line)).then_some(entries)
}

struct Scanner<'a> {
    rest: &'a str,
    line: usize,
    braced: bool,
}

impl<'a> Scanner<'a> {
    fn pair(&mut self) -> Option<Entry> {
        let line = self.line;
        let symbol = self.quoted().or_else(|| self.symbol())?;
        self.skip_space();
        self.rest = self.rest.strip_prefix(SIGNS)?;
        self.skip_space();
        let value = self.quoted().or_else(|| self.value())?;
        self.skip_space();
        // In `a=5 ,=9` the comma is the next symbol; in `a=5,==9` it is not.
        if let Some(rest) = self.rest.strip_prefix([',', ';'])
            && rest.strip_prefix(SIGNS).is_none_or(|rest| rest.starts_with(SIGNS))
        {
            self.rest = rest;
            self.skip_space();
        }
        Some(Entry { line, symbol, value })
    }

    /// A string in quotes. Between braces, double quotes follow the rules of JSON.
    fn quoted(&mut self) -> Option<String> {
        if self.braced && self.rest.starts_with('"') {
            let mut strings = serde_json::Deserializer::from_str(self.rest).into_iter::<String>();
            let string = strings.next()?.ok()?;
            self.take(strings.byte_offset());
            return Some(string.replace('\\', "\\\\"));
        }
        let mark = self.rest.chars().next().filter(|c| matches!(c, '"' | '\''))?;
        let end = 1 + self.rest[1..].find([mark, '\n'])?;
        self.rest[end..].starts_with(mark).then(|| self.take(end + 1)[1..end].into())
    }

    /// The first character belongs to the symbol, even if it is a sign.
    fn symbol(&mut self) -> Option<String> {
        let (end, _) = self
            .rest
            .char_indices()
            .skip(1)
            .find(|&(_, c)| SIGNS.contains(&c) || c.is_whitespace())?;
        Some(self.take(end).into())
    }

    /// A comma is part of the value in `a=0,5 b=0,5`, but not in `1=5,2=9`.
    fn value(&mut self) -> Option<String> {
        let in_number = |c: char| c.is_ascii_digit() || matches!(c, '.' | ',' | '%');
        let word_end = |text: &str| {
            text.find(|c: char| c.is_whitespace() || matches!(c, ',' | ';')).unwrap_or(text.len())
        };
        let mut end = word_end(self.rest);
        while let Some(rest) = self.rest[end..].strip_prefix(',') {
            let digits = rest.find(|c| c == ',' || !in_number(c)).unwrap_or(rest.len());
            let after = &rest[digits..];
            let ends_here =
                after.chars().next().is_none_or(|c| c.is_whitespace() || matches!(c, ',' | ';'));
            if !rest.starts_with(|c: char| c.is_ascii_digit())
                || !ends_here
                || after.trim_start().starts_with(SIGNS)
            {
                break;
            }
            end += 1 + digits;
        }
        (!self.rest.starts_with(['[', '{'])).then(|| self.take(end).into())
    }

    fn skip_space(&mut self) {
        let space = self.take(self.rest.len() - self.rest.trim_start().len());
        self.line += space.matches('\n').count();
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }
}
