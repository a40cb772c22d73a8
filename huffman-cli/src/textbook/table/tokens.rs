//! Sentences and source code as words, numbers, quoted text and bracketed groups.

use super::number::looks_numeric;
use super::{Result, check_size, names, titles};
use crate::textbook::spelling::{QUOTES, quote, unquote};

const SIGNS: [&str; 8] = ["=>", "->", "<-", ":=", "::", "→", "=", ":"];
/// No table nests deeper. This bounds all recursion over tokens.
const MAX_DEPTH: usize = 16;
/// How far ahead a closing bracket or a sign is looked for.
const LOOKAHEAD: usize = 40;

/// What stands before a token. Where there are several of these, the last one listed counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    Space,
    Line,
    /// A full stop, outside brackets.
    Stop,
    /// A comma alone, which between digits may be part of a number.
    Tight,
    /// A comma with a space, or the word "and".
    Comma,
    Semicolon,
    /// `=`, `:` or an arrow.
    Sign,
}

pub struct Token<'a> {
    pub line: usize,
    pub gap: Gap,
    /// The first character of the last sign before it.
    pub sign: char,
    /// As it was typed. For a group, the opening bracket.
    pub text: &'a str,
    pub group: Option<Box<[Token<'a>]>>,
}

pub type Tokens<'a> = &'a [Token<'a>];

/// Whether a sign gives a value to the token at this place.
pub fn is_key(tokens: Tokens, at: usize) -> bool {
    tokens.get(at + 1).is_some_and(|next| next.gap == Gap::Sign)
}

impl Token<'_> {
    /// The text without what Python wraps a value in, as in `np.float64(0.5)`.
    fn value(&self) -> &str {
        let call = self.text.strip_suffix(')').and_then(|call| call.split_once('('));
        let wraps =
            |name: &str| name.starts_with("np.") || ["Fraction", "Decimal", "list"].contains(&name);
        call.filter(|call| wraps(call.0)).map_or(self.text, |call| call.1)
    }

    pub fn is_quoted(&self) -> bool {
        unquote(self.value()) != self.value()
    }

    /// Whether this is how a program writes that there is no value.
    pub fn is_null(&self) -> bool {
        names::is(self.text, "null none nil undefined nan")
    }

    pub fn is_number(&self) -> bool {
        !self.is_quoted() && looks_numeric(&self.cell())
    }

    /// Whether this is the number of a title, after `word`.
    pub fn numbers_title(&self, word: &str) -> bool {
        self.gap <= Gap::Stop && titles::is_numbered(word, self.text.trim_start_matches('#'))
    }

    /// Whether this is a number or starts as one, like `5kg` and `^2` but not "3-ary".
    pub fn has_number(&self) -> bool {
        let text = self.text.trim_start_matches(|c: char| !c.is_alphanumeric());
        let starts_as_one = text.starts_with(char::is_numeric) && !text.ends_with("-ary");
        self.is_number() || starts_as_one && !self.is_quoted()
    }

    /// The token as a cell of a table, without what a programming language puts around it.
    pub fn cell(&self) -> String {
        if let Some(group) = &self.group {
            // JSON has a list of bytes for a symbol that is not text.
            let byte = |token: &Token| Some(format!("\\x{:02x}", token.text.parse::<u8>().ok()?));
            return group.iter().map(byte).collect::<Option<_>>().unwrap_or_default();
        }
        let text = self.value();
        if !self.is_quoted() && text != "\"\"" && text != "''" {
            let float = text.strip_suffix('f').filter(|n| n.contains('.') && looks_numeric(n));
            return float.unwrap_or(text).replace(", ", "/");
        }
        let inside = if text.len() == 2 { "" } else { unquote(text) };
        let json = serde_json::from_str::<String>(&format!("\"{inside}\""));
        json.map_or_else(|_| inside.into(), |string| string.replace('\\', "\\\\"))
    }
}

/// The tokens of `text`, whose brackets must pair up.
pub fn read(text: &str) -> Result<Vec<Token<'_>>> {
    let (mut rest, mut line, mut gap, mut count) = (text, 1, Gap::Line, 0);
    let (mut tokens, mut outer, mut sign) = (Vec::<Token>::new(), Vec::new(), ' ');
    while let Some(c) = rest.chars().next() {
        // Where a pair may begin, anything may be its symbol: `a=5 ,=9 ==3 [x]=1`.
        let is_joined = text[..text.len() - rest.len()].ends_with(char::is_alphanumeric);
        let pair_may_begin = !is_joined && tokens.last().is_none_or(|last| last.gap == Gap::Sign);
        let key = if pair_may_begin && gap != Gap::Sign { key_length(rest) } else { None };
        // In what may be a grid, so may a mark that begins a line.
        let is_cell = outer.is_empty() && gap == Gap::Line;
        let is_gap = c.is_whitespace() || key.is_none() && !is_cell;
        let mark = gap_at(rest, outer.is_empty()).filter(|_| is_gap);
        let length = mark.map(|mark| mark.1).or_else(|| quoted_length(rest)).or(key);
        let length = length.unwrap_or_else(|| if "([{}])".contains(c) { 1 } else { word(rest) });
        let text;
        (text, rest) = rest.split_at(length);
        let leads_to_number =
            || !text.ends_with("and") && rest.trim_start().starts_with(char::is_numeric);
        match (mark, text) {
            // Of two marks, as in `<= -> 5`, one would be lost.
            (Some((mark, _)), _) if gap.min(mark) > Gap::Line && leads_to_number() => {
                refuse!(line, "the mark before {} may be part of a symbol", quote(text));
            }
            (Some((Gap::Sign, _)), _) => (gap, sign) = (Gap::Sign, c),
            (Some((mark, _)), _) => (line, gap) = (line + usize::from(c == '\n'), gap.max(mark)),
            (_, ")" | "]" | "}") if key.is_none() => {
                let Some((parent, opening)) = outer.pop() else {
                    refuse!(line, "{} closes no bracket", quote(text));
                };
                let group = Some(std::mem::replace(&mut tokens, parent).into());
                tokens.push(Token { group, ..opening });
                gap = Gap::Space;
            }
            _ => {
                count += 1;
                check_size(0, count)?;
                let token = Token { line, gap, sign, text, group: None };
                match text {
                    "(" | "[" | "{" if key.is_none() => {
                        outer.push((std::mem::take(&mut tokens), token))
                    }
                    _ => tokens.push(token),
                }
                gap = Gap::Space;
            }
        }
        if outer.len() > MAX_DEPTH {
            refuse!(line, "the brackets nest more than {MAX_DEPTH} deep");
        }
    }
    if let Some((_, opening)) = outer.pop() {
        refuse!(opening.line, "{} is never closed", quote(opening.text));
    }
    Ok(tokens)
}

/// The kind and length of the gap at the start of `text`, if there is one.
fn gap_at(text: &str, is_outside: bool) -> Option<(Gap, usize)> {
    let c = text.chars().next()?;
    let spaced = || text[1..].chars().next().is_none_or(char::is_whitespace);
    let is_and = |rest: &str| {
        let makes_symbol = |next: char| "=:-→,".contains(next) || c == '\n' && next.is_numeric();
        !rest.starts_with("and ") && !rest.trim_start().starts_with(makes_symbol)
    };
    match c {
        ' ' | ',' | '\n' if text[1..].strip_prefix("and ").is_some_and(is_and) => {
            Some((Gap::Comma, 4))
        }
        '.' if !is_outside && text.starts_with("...\n") => Some((Gap::Space, 3)),
        '\n' => Some((Gap::Line, 1)),
        ',' => Some((if spaced() { Gap::Comma } else { Gap::Tight }, 1)),
        ';' => Some((Gap::Semicolon, 1)),
        '.' if is_outside && spaced() => Some((Gap::Stop, 1)),
        _ if c.is_whitespace() => Some((Gap::Space, c.len_utf8())),
        _ => SIGNS.iter().find(|&sign| text.starts_with(sign)).map(|sign| (Gap::Sign, sign.len())),
    }
}

/// The length of the symbol at the start of `text`, if a sign and a number follow it.
fn key_length(text: &str) -> Option<usize> {
    let ends = |&(_, c): &(usize, char)| c.is_whitespace() || "=:".contains(c);
    let (end, _) = text.char_indices().take(LOOKAHEAD).skip(1).find(ends)?;
    // `(0,1)` and `[0,10)` are symbols, but `dict(a` and `5,b` run over into something else.
    let key = &text[..end];
    let is_closed = key.matches(['(', '[', '{']).count() == key.matches([')', ']', '}']).count();
    let mut outside = key.split(['(', '[', ')', ']']).step_by(2);
    let is_whole =
        is_closed && !key.contains(['"', '\'']) && outside.all(|part| !part.contains([',', ';']));
    (gives_number(&text[end..]) && (is_whole || key.chars().count() == 1)).then_some(end)
}

/// Whether `text` goes on with a sign and a number.
fn gives_number(text: &str) -> bool {
    let text = text.strip_prefix(' ').unwrap_or(text);
    let value = text.strip_prefix(['=', ':']).map(|value| value.strip_prefix(' ').unwrap_or(value));
    value.is_some_and(|value| value.trim_start_matches('.').starts_with(char::is_numeric))
}

/// The length of the quoted text at the start of `text`, if it is closed on the same line.
pub fn quoted_length(text: &str) -> Option<usize> {
    let &(open, close) = QUOTES.iter().find(|marks| text.starts_with(marks.0))?;
    let end = |escapes: bool| {
        let mut escaped = false;
        let (at, c) = text.char_indices().skip(1).find(|&(_, c)| {
            let was_escaped = std::mem::replace(&mut escaped, false);
            escaped = escapes && c == '\\' && !was_escaped;
            c == '\n' || (c == close || c == open) && !was_escaped
        })?;
        let end = at + c.len_utf8();
        (c == close && !text[end..].starts_with(char::is_alphanumeric)).then_some(end)
    };
    end(true).or_else(|| end(false))
}

/// The length of a word or number. It takes in a short argument, as `P(a)` and `counts[4]` do.
fn word(text: &str) -> usize {
    let (mut depth, mut end, is_fraction) = (0, 0, text.starts_with("Fraction("));
    for (at, c) in text.char_indices() {
        let is_percent = text[at..].strip_prefix(" %").is_some_and(|rest| !gives_number(rest));
        let is_gap = at > 0 && gap_at(&text[at..], true).is_some();
        match c {
            _ if at > end + LOOKAHEAD => break,
            '(' | '[' => depth += 1,
            ')' | ']' if depth > 0 => depth -= 1,
            '{' | '}' | ')' | ']' => break,
            _ if depth > 0 && (c == '=' || is_fraction && c != '\n') => {}
            _ if is_gap && !(is_percent && text.starts_with(char::is_numeric)) => break,
            _ => {}
        }
        end = if depth == 0 { at + c.len_utf8() } else { end };
    }
    end
}
