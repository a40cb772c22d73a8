//! What programs print. Its form is exact, so a symbol may look like anything else: `#`, `{`, `[5]`.

use super::names::is_one_character;
use super::number::looks_numeric;
use super::{Entry, Job, Options, Separator, Value, decoration};
use crate::textbook::spelling::unquote;

/// The output of `huffman codes`: a word, a colon, a space and digits on every line.
pub fn listing(text: &str, Job { value, options, .. }: &Job) -> Option<Vec<Entry>> {
    let is_bold = *value == Value::Weight && text.contains("**:") && decoration::has_bold(text);
    let is_free = options.separator.is_none() && options.columns.is_none() && !is_bold;
    entries(text, |line| {
        let (symbol, code) = line.trim().split_once(": ")?;
        (is_free && !symbol.contains(char::is_whitespace)).then_some((symbol, code))
    })
}

/// The output of `uniq -c`: a count in seven columns (four on BSD), a space, and any line of text.
pub fn counts(text: &str, options: &Options) -> Option<Vec<Entry>> {
    let entries = entries(text, |line| {
        let (count, symbol) = line.trim_start_matches(' ').split_once(' ')?;
        let trimmed = if symbol.trim().is_empty() { symbol } else { symbol.trim() };
        matches!(line.len() - symbol.len() - 1, 4 | 7).then_some((trimmed, count))
    })?;
    // An indented grid has the same form: `   1 = 5`, `   5 a rare`.
    let all = |holds: fn(&str) -> bool| entries.iter().all(|entry| holds(&entry.symbol));
    let is_grid = all(|rest| rest.rsplit([' ', '\t']).take(1).any(looks_numeric))
        || all(|rest| rest.split_once([' ', '\t']).is_some_and(|cut| is_one_character(cut.0)));
    let agrees = options.separator.is_none_or(|chosen| chosen == Separator::Spaces)
        && options.columns.is_none_or(|chosen| chosen == (1, 0));
    (agrees && !is_grid && text.lines().any(|line| line.starts_with(' '))).then_some(entries)
}

/// The lines of `text`, if `cut` finds a symbol and digits in each.
fn entries(text: &str, cut: impl Fn(&str) -> Option<(&str, &str)>) -> Option<Vec<Entry>> {
    let entry = |(text, line): (&str, usize)| {
        let (symbol, value) = cut(text).filter(|cut| cut.1.bytes().all(|b| b.is_ascii_digit()))?;
        Some(Entry { line, symbol: unquote(symbol).into(), value: value.into() })
    };
    text.lines().zip(1..).filter(|(text, _)| !text.trim().is_empty()).map(entry).collect()
}
