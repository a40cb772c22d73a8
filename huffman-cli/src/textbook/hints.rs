//! Input that looks meant for another option: text for a file, a table for data, codewords for
//! weights. A hint changes neither the output nor the status.

use super::code::Code;
use super::spelling::{printable, quote};
use super::table::{self, Options, Rows};
use super::unit::Unit;
use crate::files::Format;
use std::ffi::OsStr;
use std::path::{self, Path};

/// How much of some data is tried as a table, in bytes.
const SAMPLE_LEN: usize = 256 << 10;
/// The title, header and total that a table may have, besides a remark for each row.
const USUAL_REMARKS: usize = 3;
const TEN_DIGITS: u8 = 10;

/// For data that is about to be counted. It is `typed` if it came with `--text`.
pub fn for_data(data: &[u8], typed: bool) -> Option<String> {
    let name = str::from_utf8(data).ok().filter(|_| typed).map(Path::new);
    if name.is_some_and(|name| is_file_name(name) && name.is_file()) {
        return Some("this is the name of a file; to read the file, leave out --text".into());
    }
    let sample = sample(data)?;
    let first_columns = Options { columns: Some((0, 1)), ..Options::default() };
    let ((rows, unit), _) = [Options::default(), first_columns].iter().find_map(|options| {
        // Prose with a few numbers in it reads as a table with many titles.
        let is_table = |((rows, _), notes): &((Rows<u64>, _), Vec<_>)| {
            rows.len() > 1 && notes.len() <= rows.len() + USUAL_REMARKS
        };
        table::read_weights(sample, options).ok().filter(is_table)
    })?;
    let (what, flag) = match for_weights(sample, &Options::default(), Some((&rows, unit))) {
        Some(_) => ("codewords", "--codes"),
        None => ("weights", "--table"),
    };
    let how = if typed { format!("pipe it to {flag} -") } else { format!("use {flag}") };
    Some(format!("this looks like a table, but is counted as text; to read its {what}, {how}"))
}

/// The first lines of `data`, unless it is too long to be a table.
fn sample(data: &[u8]) -> Option<&[u8]> {
    let Some(start) = data.get(..SAMPLE_LEN) else { return Some(data) };
    let end = start.iter().rposition(|byte| b"\r\n".contains(byte))?;
    // An even length suits UTF-16 in either byte order.
    (data.len() <= table::MAX_BYTES).then(|| &start[..(end + 1).next_multiple_of(2)])
}

/// For a table that was given as weights, and was `read` so or refused.
pub fn for_weights(
    bytes: &[u8],
    options: &Options,
    read: Option<(&Rows<u64>, Unit)>,
) -> Option<String> {
    let words = Words::read(bytes, options).filter(Words::look_like_a_code)?;
    // A table may have a column of each.
    let are_the_words = |(weights, unit): (&Rows<u64>, Unit)| {
        weights.iter().zip(&words.code.rows).all(|((_, weight), (_, word))| {
            let (weight, word) = (unit.approximate((*weight).into()), word.parse().unwrap_or(0.0));
            matches!(unit, Unit::Rounded(_)) || weight == word
        })
    };
    let radix = if words.radix > 2 { format!(" with --radix {}", words.radix) } else { "".into() };
    read.is_none_or(are_the_words)
        .then(|| format!("these look like codewords, not weights; if so, use --codes{radix}"))
}

/// For a table that was given as codewords, and was `read` so or refused.
pub fn for_code(bytes: &[u8], options: &Options, read: Option<&Rows<String>>) -> Option<String> {
    const WEIGHTS: &str = "these look like weights, not codewords; if so, use --table";
    if let Some(rows) = read {
        return (rows.len() > 1 && !begins_with_zero(rows)).then(|| WEIGHTS.into());
    }
    let words = Words::read(bytes, options);
    let radix = |words: &Words| format!("for these digits, use --radix {}", words.radix);
    match words.filter(|words| begins_with_zero(&words.code.rows)) {
        Some(words) if words.look_like_a_code() => Some(radix(&words)),
        Some(words) => Some(format!("{}; for weights, use --table", radix(&words))),
        None => table::read_weights(bytes, options).is_ok().then(|| WEIGHTS.into()),
    }
}

/// Nearly every code has such a word, and few tables of weights do.
fn begins_with_zero(rows: &Rows<String>) -> bool {
    rows.iter().any(|(_, word)| word.starts_with('0'))
}

/// A table's values, read as codewords in the least radix that has their digits.
struct Words {
    code: Code,
    radix: u8,
}

impl Words {
    fn read(bytes: &[u8], options: &Options) -> Option<Self> {
        let (rows, _) = table::read_codes(sample(bytes)?, TEN_DIGITS, options).ok()?;
        let highest = rows.iter().flat_map(|(_, word)| word.bytes()).max()?;
        Some(Self { code: Code::new(rows, Vec::new()).ok()?, radix: (highest - b'0' + 1).max(2) })
    }

    fn look_like_a_code(&self) -> bool {
        let Self { code, radix } = self;
        let words = || code.rows.iter().map(|(_, word)| word);
        let is_prefix_code = code.clash(&code.sorted()).is_none();
        let kraft_sum: f64 = words().map(|word| f64::from(*radix).powi(-(word.len() as i32))).sum();
        let is_mostly_used = is_prefix_code && kraft_sum > 0.5;
        if *radix == 2 {
            let is_padded = words().any(|word| word.len() > 1 && word.starts_with('0'));
            is_padded || is_mostly_used || is_prefix_code && code.rows.len() > 2
        } else {
            let is_tree = words().any(|word| word.len() > 1) || code.rows.len() == *radix as usize;
            is_mostly_used && is_tree && begins_with_zero(&code.rows)
        }
    }
}

/// For a file of data that could not be read.
pub fn for_missing_data(path: &Path) -> Option<String> {
    is_typed_content(path).then(|| match for_data(path.as_os_str().as_encoded_bytes(), true) {
        Some(_) => "to read this as a table, pipe it to --table -; as text, use --text".into(),
        None => "to take these words themselves as the data, use --text".into(),
    })
}

/// For a file of `flag` that could not be read.
pub fn for_missing_table(path: &Path, flag: &str) -> Option<String> {
    is_typed_content(path).then(|| {
        let table = quote(&printable(path.as_os_str().as_encoded_bytes()));
        format!("{flag} takes a file, or - for standard input: echo {table} | huffman ... {flag} -")
    })
}

fn is_typed_content(path: &Path) -> bool {
    path.as_os_str() != "-" && !path.exists() && !is_file_name(path)
}

/// Whether `path` is one word with a folder or a suffix, and so unlike text or a table.
fn is_file_name(path: &Path) -> bool {
    let text = path.to_string_lossy();
    let is_suffix =
        |suffix: &OsStr| suffix.as_encoded_bytes().first().is_some_and(u8::is_ascii_alphabetic);
    !text.contains([' ', '=', ',', '\n'])
        && (text.contains(path::is_separator) || path.extension().is_some_and(is_suffix))
}

/// For `text` that is not all digits of the radix. It came from `words`, or from standard input.
pub fn for_digits(text: &[u8], words: &[impl AsRef<Path>]) -> Option<String> {
    let file = words.iter().map(AsRef::as_ref).find(|word| word.is_file() || is_file_name(word));
    if !Format::is_absent(text) || file.is_some_and(|file| Format::of_name(file).is_some()) {
        return Some("to decompress a file, use 'huffman -d'".into());
    }
    if let Some(file) = file {
        let name = printable(file.as_os_str().as_encoded_bytes());
        return Some(format!("to read the digits from a file, write < {name}"));
    }
    let highest = text.iter().max().filter(|_| text.iter().all(u8::is_ascii_digit))?;
    Some(format!("for other digits, use --radix {} or more", highest - b'0' + 1))
}
