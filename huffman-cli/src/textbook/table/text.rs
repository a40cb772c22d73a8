//! From bytes to lines of text: encodings, line ends, and what only decorates.

use super::number::looks_numeric;
use super::{Entry, Notes, Options, Remark, Result, check_size};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::collections::HashSet;

const FIXED_SPACES: [char; 3] = ['\u{a0}', '\u{2009}', '\u{202f}'];

/// A table's text, with `\n` for every line end.
pub struct Decoded {
    pub text: String,
    encoding: &'static Encoding,
    /// The characters that stand for bytes which made no sense in the encoding.
    guesses: HashSet<char>,
}

/// Decodes by the byte-order mark, else as `chosen`, else as UTF-16 if it looks so, else as UTF-8.
pub fn decode(bytes: &[u8], chosen: Option<&'static Encoding>) -> Result<Decoded> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(Remark::new("this is a workbook or an archive; save the table as CSV"));
    }
    // In any script, a table's digits and separators are ASCII.
    let ascii = |low: usize| {
        bytes.chunks_exact(2).filter(|two| two[1 - low] == 0 && matches!(two[low], 9..64)).count()
    };
    let wide = [(ascii(1), UTF_16BE), (ascii(0), UTF_16LE)].into_iter().max_by_key(|pair| pair.0);
    let wide = wide.filter(|pair| pair.0 > 1).map_or(UTF_8, |pair| pair.1);
    let (mut text, encoding, damaged) = chosen.unwrap_or(wide).decode(bytes);
    let mut guesses: HashSet<_> = damaged.then_some('\u{fffd}').into_iter().collect();
    if damaged && encoding == UTF_8 {
        // Legacy code pages mostly agree on spaces and punctuation, and only those are used.
        let guess = |chunk: std::str::Utf8Chunk| {
            let guess = WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
            guesses.extend(guess.chars());
            [chunk.valid(), &guess].concat()
        };
        text = bytes.utf8_chunks().map(guess).collect();
    }
    let text = with_line_feeds(text.trim_start_matches('\u{feff}'));
    check_size(text.lines().filter(|line| !line.is_empty()).count(), 0)?;
    if let Some(index) = text.lines().position(|line| line.contains(['\0', '\x1b'])) {
        refuse!(
            index + 1,
            "a NUL or escape byte: this is not plain UTF-8 or UTF-16 text (as symbols, write \\x00 and \\x1b)"
        );
    }
    Ok(Decoded { text, encoding, guesses })
}

/// Between quotation marks a carriage return is a symbol, unless every line feed has one before it.
fn with_line_feeds(text: &str) -> String {
    let paired = text.matches('"').count().is_multiple_of(2);
    let all_crlf = text.matches('\n').count() == text.matches("\r\n").count();
    let convert = |(piece, index): (&str, usize)| match paired && index % 2 == 1 {
        true if !piece.contains(|c: char| c.is_ascii_digit()) => {
            piece.replace("\r\n", if all_crlf { "\n" } else { "\r\n" }).replace('\r', "\\r")
        }
        _ => piece.replace("\r\n", "\n").replace('\r', "\n"),
    };
    text.split_inclusive('"').zip(0..).map(convert).collect()
}

impl Decoded {
    /// An unknown code page does no harm in a title or a number, but a symbol must not be guessed.
    pub fn check_legible(&self, entries: &[Entry], options: &Options) -> Result<()> {
        let guessed = |entry: &&Entry| entry.symbol.contains(|c| self.guesses.contains(&c));
        let Some(entry) = entries.iter().find(guessed) else { return Ok(()) };
        let message = format!("the symbol is not valid {}", self.encoding.name());
        let refusal = Remark::at(entry.line, message);
        let western = Options { encoding: Some(WINDOWS_1252), ..*options };
        Err(match options.encoding {
            None => refusal.remedy("--encoding windows-1252, or the true code page", western),
            Some(_) => refusal,
        })
    }
}

/// Takes out comments, rules, bullets and Markdown's marks. Every line keeps its number.
pub fn without_decoration(text: &str, options: &Options, notes: &mut Notes) -> String {
    // No symbol comes twice, so what begins two lines is a bullet. So is what begins a whole pair.
    let is_pair = |item: &str| {
        item.trim_start()
            .rfind([':', '=', '>'])
            .is_some_and(|at| at > 1 || item.starts_with(char::is_alphanumeric))
    };
    let items =
        |mark: &str| Vec::from_iter(text.lines().filter_map(|line| after(line, mark)).take(2));
    let is_bullet = |mark: &&str| matches!(items(mark)[..], [item, ref more @ ..] if !more.is_empty() || is_pair(item));
    let bullet = ["•", "-", "*", "+", "·", "◦", "▪", "●", "–"].into_iter().find(is_bullet);
    let numbered = |n: usize, line| [".", ")"].iter().find_map(|c| after(line, &format!("{n}{c}")));
    let item = |n| text.lines().find_map(|line| numbered(n, line));
    // Among many rows, `1. 5` gives a weight to `1.`.
    let next = |first| if looks_numeric(first) { (text.lines().count() / 2).max(2) } else { 2 };
    let is_list = item(1).is_some_and(|first| item(next(first)).is_some() || is_pair(first));
    let has_bold = has_bold(text);
    let (mut kept, mut items) = (String::with_capacity(text.len()), 0);
    for (line, number) in text.lines().zip(1..) {
        // `# of cats,5` may be a row.
        let weight = line.rsplit_once([',', ';', '\t', ':', '=', '|']).map(|cut| cut.1);
        let is_kept =
            |&at: &usize| options.all_rows && at == 0 && weight.is_some_and(looks_numeric);
        let start = comment_start(line).filter(|at| !is_kept(at));
        let (mut line, comment) = line.split_at(start.unwrap_or(line.len()));
        if !comment.is_empty() {
            notes.push(Remark::skipped(number, "the comment", comment.trim()));
        }
        let item = bullet.and_then(|mark| after(line, mark));
        let item = item.or_else(|| is_list.then(|| numbered(items + 1, line))?);
        if let Some(item) = item.filter(|_| options.columns.is_none()) {
            (line, items) = (item, items + 1);
        }
        let marks = line.matches("**").count();
        let is_plain = !line.contains("****") && !line.contains(['"', '{', '[']);
        let is_bold = has_bold && marks.is_multiple_of(2) && is_plain;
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
