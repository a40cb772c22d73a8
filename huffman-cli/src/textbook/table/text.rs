//! From bytes to lines of text: encodings and line ends.

use super::{Entry, Remark, Result, check_size};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::collections::HashSet;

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
    pub fn check_legible(&self, entries: &[Entry]) -> Result<()> {
        let guessed = |entry: &&Entry| entry.symbol.contains(|c| self.guesses.contains(&c));
        let Some(entry) = entries.iter().find(guessed) else { return Ok(()) };
        let message = format!("the symbol is not valid {}", self.encoding.name());
        let flag = "--encoding windows-1252, or the true code page";
        Err(Remark::at(entry.line, message).remedy(flag, |o| o.encoding = Some(WINDOWS_1252)))
    }
}
