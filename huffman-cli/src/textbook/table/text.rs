//! From bytes to lines of text: encodings, line ends, and lines that only decorate.

use super::{Entry, Remark, check_size};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// A table's text, with `\n` for every line end.
pub struct Decoded {
    pub text: String,
    /// The encoding, if some bytes made no sense in it and became U+FFFD.
    misfit: Option<&'static Encoding>,
}

/// Decodes by the byte-order mark, else as `chosen`, else as UTF-16 if it looks so, else as UTF-8.
pub fn decode(bytes: &[u8], chosen: Option<&'static Encoding>) -> Result<Decoded, Remark> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(Remark::new("this is a workbook or an archive; save the table as CSV"));
    }
    let zeros_from = |start| bytes.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = chosen.unwrap_or_else(|| match (zeros_from(0), zeros_from(1)) {
        (_, odd) if odd > bytes.len() / 4 => UTF_16LE,
        (even, _) if even > bytes.len() / 4 => UTF_16BE,
        _ => UTF_8,
    });
    let (text, encoding, damaged) = encoding.decode(bytes);
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    check_size(text.lines().filter(|line| !line.is_empty()).count(), 0)?;
    if let Some(index) = text.lines().position(|line| line.contains(['\0', '\x1b'])) {
        let message = "a NUL or escape byte: this is not plain UTF-8 or UTF-16 text (as symbols, write \\x00 and \\x1b)";
        return Err(Remark::at(index + 1, message));
    }
    Ok(Decoded { text, misfit: damaged.then_some(encoding) })
}

impl Decoded {
    /// An unknown code page does no harm in a title or a header, but a symbol must not be guessed.
    pub fn check_legible(&self, entries: &[Entry]) -> Result<(), Remark> {
        let Some(encoding) = self.misfit else { return Ok(()) };
        let damaged =
            |entry: &&Entry| entry.symbol.contains('\u{fffd}') || entry.value.contains('\u{fffd}');
        entries.iter().find(damaged).map_or(Ok(()), |entry| {
            let name = encoding.name();
            Err(Remark::at(
                entry.line,
                format!("not valid {name}; name the encoding, as in --encoding windows-1252"),
            ))
        })
    }
}

/// Empties comments, rules and Markdown fences. Every line keeps its number.
pub fn without_decoration(text: &str, notes: &mut Vec<Remark>) -> String {
    let mut kept = String::with_capacity(text.len());
    for (index, line) in text.lines().enumerate() {
        if is_comment(line.trim()) {
            notes.push(Remark::skipped(index + 1, "the comment", line.trim()));
        } else if !is_rule(line.trim()) {
            kept.push_str(line);
        }
        kept.push('\n');
    }
    kept
}

/// `# words` is a comment, while `# 5` and `#,5` give a weight to `#`.
fn is_comment(line: &str) -> bool {
    let after_mark = line.trim_start_matches(['#', '/']);
    (line.starts_with('#') || line.starts_with("//"))
        && after_mark.strip_prefix(' ').is_some_and(|words| words.starts_with(char::is_alphabetic))
}

fn is_rule(line: &str) -> bool {
    let fence =
        line.strip_prefix("```").is_some_and(|language| language.chars().all(char::is_alphabetic));
    let ruled = line.contains("---")
        || line.contains("===")
        || line.matches('|').count() > 2 && line.matches('-').count() > 1;
    fence || (ruled && line.chars().all(|c| "-=+|: \t".contains(c)))
}
