//! How a symbol is written down: one visible word, from which its bytes can be recovered.

use std::fmt::Write;
use unicode_width::UnicodeWidthChar;

pub const QUOTES: [(char, char); 5] =
    [('"', '"'), ('\'', '\''), ('`', '`'), ('“', '”'), ('‘', '’')];

/// Spells `symbol` without spaces, control characters or anything else that cannot be seen.
pub fn escape(symbol: &[u8]) -> String {
    let mut spelled = spell(symbol, |c| matches!(c, ' ' | '\\') || is_invisible(c));
    // A word in quotation marks must not lose them when it is read back.
    if let Some(opening) = spelled.chars().next().filter(|_| unquote(&spelled) != spelled) {
        let rest = spelled.split_off(opening.len_utf8());
        spelled.clear();
        push_escaped(&mut spelled, opening);
        spelled.push_str(&rest);
    }
    spelled
}

/// `text` made safe for a terminal, but not to be read back.
pub fn printable(text: &[u8]) -> String {
    spell(text, is_invisible)
}

fn spell(bytes: &[u8], needs_escape: impl Fn(char) -> bool) -> String {
    let mut spelled = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            if needs_escape(c) { push_escaped(&mut spelled, c) } else { spelled.push(c) }
        }
        spelled.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    spelled
}

/// The inverse of [`escape`]. A backslash that begins no escape stands for itself.
pub fn unescape(mut spelled: &str) -> Vec<u8> {
    let mut symbol = Vec::with_capacity(spelled.len());
    while let Some((plain, rest)) = spelled.split_once('\\') {
        symbol.extend_from_slice(plain.as_bytes());
        let (bytes, length) = read_escape(rest).unwrap_or((vec![b'\\'], 0));
        symbol.extend(bytes);
        spelled = &rest[length..];
    }
    symbol.extend_from_slice(spelled.as_bytes());
    symbol
}

/// The meaning and the length of the escape that follows a backslash.
fn read_escape(text: &str) -> Option<(Vec<u8>, usize)> {
    let hex =
        |digits: &str| u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'));
    match text.bytes().next()? {
        b'n' => Some((vec![b'\n'], 1)),
        b'r' => Some((vec![b'\r'], 1)),
        b't' => Some((vec![b'\t'], 1)),
        byte @ (b'\\' | b'"' | b'\'') => Some((vec![byte], 1)),
        b'x' => Some((vec![u8::try_from(hex(text.get(1..3)?)?).ok()?], 3)),
        b'u' => {
            let digits = text.strip_prefix("u{")?;
            let end = digits.bytes().take(7).position(|byte| byte == b'}')?;
            Some((char::from_u32(hex(&digits[..end])?)?.to_string().into_bytes(), end + 3))
        }
        _ => None,
    }
}

fn push_escaped(spelled: &mut String, c: char) {
    // Writing to a string cannot fail.
    let _ = match c {
        '\n' | '\r' | '\t' | '"' | '\'' | '\\' => write!(spelled, "{}", c.escape_default()),
        _ if c.is_ascii() => write!(spelled, "\\x{:02x}", u32::from(c)),
        _ => write!(spelled, "{}", c.escape_unicode()),
    };
}

/// Whether `c` leaves no mark of its own, or (U+FFFD to U+FFFF) stands for damage or is barred from XML.
fn is_invisible(c: char) -> bool {
    c != ' '
        && (c.is_whitespace()
            || c.width().unwrap_or(0) == 0
            || ('\u{fffd}'..='\u{ffff}').contains(&c))
}

/// Takes one pair of quotation marks off `cell`, if there is something between them.
pub fn unquote(cell: &str) -> &str {
    let inside = |&(open, close): &(char, char)| cell.strip_prefix(open)?.strip_suffix(close);
    QUOTES.iter().find_map(inside).filter(|inside| !inside.is_empty()).unwrap_or(cell)
}

/// A short, printable excerpt of `text` for a message.
pub fn quote(text: &str) -> String {
    const LONGEST: usize = 40;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("'{}…'", printable(&text.as_bytes()[..cut])),
        None => format!("'{}'", printable(text.as_bytes())),
    }
}
