//! What only decorates a table: comments, rules, bullets and Markdown's marks.

use super::number::looks_numeric;
use super::{Notes, Options, Remark};

const BULLETS: [&str; 9] = ["•", "-", "*", "+", "·", "◦", "▪", "●", "–"];
const FIXED_SPACES: [char; 3] = ['\u{a0}', '\u{2009}', '\u{202f}'];

/// `text` without its decoration. Every line keeps its number.
pub fn remove(text: &str, options: &Options, notes: &mut Notes) -> String {
    // No symbol comes twice, so what begins two lines is a bullet. So is what begins a whole pair.
    let is_pair = |item: &str| {
        let sign = item.trim_start().rfind([':', '=', '>']);
        sign.is_some_and(|at| at > 1 || item.starts_with(char::is_alphanumeric))
    };
    let bullet = BULLETS.into_iter().find(|mark| {
        let mut items = text.lines().filter_map(|line| after(line, mark));
        items.next().is_some_and(is_pair) || items.next().is_some()
    });
    let numbered = |n: usize, line| [".", ")"].iter().find_map(|c| after(line, &format!("{n}{c}")));
    let item = |n| text.lines().find_map(|line| numbered(n, line));
    // Among many rows, `1. 5` gives a weight to `1.`.
    let next = |first| if looks_numeric(first) { (text.lines().count() / 2).max(2) } else { 2 };
    let is_list = item(1).is_some_and(|first| item(next(first)).is_some() || is_pair(first));
    let (mut kept, mut items, has_bold) = (String::new(), 0, has_bold(text));
    for (line, number) in text.lines().zip(1..) {
        // `# of cats,5` may be a row.
        let weight = line.rsplit_once([',', ';', '\t', ':', '=', '|']).map(|cut| cut.1);
        let is_row = options.all_rows && weight.is_some_and(looks_numeric);
        let start = comment_start(line).filter(|&at| at > 0 || !is_row);
        let (mut line, comment) = line.split_at(start.unwrap_or(line.len()));
        notes.extend(start.map(|_| Remark::skipped(number, "the comment", comment.trim())));
        let item = bullet.and_then(|mark| after(line, mark));
        let item = item.or_else(|| is_list.then(|| numbered(items + 1, line))?);
        if let Some(item) = item.filter(|_| options.columns.is_none()) {
            (line, items) = (item, items + 1);
        }
        let is_plain = !line.contains("****") && !line.contains(['"', '{', '[']);
        let is_bold = has_bold && is_plain && line.matches("**").count().is_multiple_of(2);
        let line = if is_bold { line.replace("**", "") } else { line.into() };
        if !is_rule(line.trim()) {
            kept += &if line.matches('│').count() > 1 { line.replace('│', "|") } else { line };
        }
        kept.push('\n');
    }
    // A fixed space between thousands must not end a word.
    let groups = |piece: &str| piece.bytes().take_while(u8::is_ascii_digit).count() == 3;
    kept.split_inclusive(FIXED_SPACES).fold(String::new(), |mut text, piece| {
        let number = text.strip_suffix(FIXED_SPACES).filter(|t| t.ends_with(char::is_numeric));
        if let Some(length) = number.map(str::len).filter(|_| groups(piece)) {
            text.replace_range(length.., "_");
        }
        text + piece
    })
}

/// Whether `**` is Markdown's mark. Only in the middle of a plain table is it part of a symbol.
pub fn has_bold(text: &str) -> bool {
    let mut ends = text.trim().lines().take(1).chain(text.trim().lines().next_back());
    text.contains("**")
        && ends.any(|line| line.contains("**") || line.contains(" | ") || line.starts_with('|'))
}

/// What follows a bullet and a space.
fn after<'a>(line: &'a str, bullet: &str) -> Option<&'a str> {
    let rest = line.trim_start().strip_prefix(bullet)?;
    rest.strip_prefix([' ', '\t', '\u{a0}']).or((bullet == "•").then_some(rest))
}

/// `# words` is a comment, alone or after code, while `# 5` and `#,5` give a weight to `#`.
/// The last line of a pandas series counts as a comment too.
fn comment_start(line: &str) -> Option<usize> {
    if let Some((before, kind)) = line.split_once("dtype: ")
        && (before.is_empty() || before.starts_with("Name: "))
        && kind.starts_with(char::is_alphabetic)
        && kind.ends_with(char::is_numeric)
    {
        return Some(0);
    }
    let (at, _) = ["#", "//", "% "].iter().find_map(|mark| line.match_indices(mark).next())?;
    let words = line[at..].trim_start_matches(['#', '/', '%']).strip_prefix(' ')?;
    let code = line[..at].trim_end();
    let follows_code = code.len() < at && code.ends_with([',', ';', '{', '}', '[', ']']);
    (words.starts_with(char::is_alphabetic) && code.is_empty()
        || follows_code && words.contains(char::is_alphabetic))
    .then_some(at)
}

fn is_rule(line: &str) -> bool {
    let fence = line.strip_prefix("```").is_some_and(|name| name.chars().all(char::is_alphabetic));
    let ruled = ["---", "===", "──", "━━", "══"].iter().any(|rule| line.contains(rule))
        || line.matches('|').count() > 2 && line.matches('-').count() > 1;
    fence || ruled && line.chars().all(|c| "-=+|: \t".contains(c) || ('─'..='╿').contains(&c))
}
