//! Tables in columns: finding the separator.

use super::cells::split;
use super::number::{DecimalMark, looks_numeric};
use super::{Options, Remark, Result, Row, Table, commas};

/// What stands between columns.
#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    /// One ASCII character, with the quoting rules of CSV.
    Byte(u8),
    /// Any run of white space.
    Spaces,
}

/// The separators that are looked for. Those less likely to occur inside a cell come first.
const CANDIDATES: &[u8] = b"\t;|:=,";
/// How much of the text the separator is judged by.
const SAMPLE_BYTES: usize = 16 << 10;

/// The rows that are not empty, titles and headers among them.
pub fn read(text: &str, options: &Options) -> Result<Table> {
    // Excel's `sep=;` line.
    let (declared, text) = match text.as_bytes() {
        [b's', b'e', b'p', b'=', byte, b'\n', ..] => (Some(Separator::Byte(*byte)), &text[5..]),
        _ => (None, text),
    };
    let separator = options.separator.or(declared).map_or_else(|| detect(text, options), Ok)?;
    let two_numbers = |line: &str| line.split_whitespace().map(looks_numeric).eq([true, true]);
    let is_counted = text.starts_with("  ") && text.trim().lines().all(two_numbers);
    if options.columns.is_none() && separator == Separator::Spaces && is_counted {
        let doubt = "ambiguous: the symbols may come first or, as from uniq -c, second";
        return Err(Remark::at(1, doubt).columns(0, 1).columns(1, 0));
    }
    Ok(Table { rows: split(text, separator)?, separator: Some(separator), ..Table::default() })
}

/// Picks the separator under which most rows have a number beside something else.
fn detect(text: &str, options: &Options) -> Result<Separator> {
    let sample = sample(text);
    let score = |separator| {
        let rows = split(sample, separator).unwrap_or_default();
        let is_data = |row: &Row| row.cells.len() > 1 && row.has_number();
        let above = rows.iter().position(is_data).and_then(|first| rows[..first].last());
        // A header counts too, but not under spaces, which cut any title.
        let has_header =
            above.is_some_and(|row| row.cells.len() > 1) && separator != Separator::Spaces;
        rows.iter().filter(|row| is_data(row)).count() + usize::from(has_header)
    };
    let scores = CANDIDATES.iter().rev().map(|&byte| (byte, score(Separator::Byte(byte))));
    let (byte, best) = scores.max_by_key(|&(_, score)| score).unwrap_or((b',', 0));
    let spaces = score(Separator::Spaces);
    if best == 0 && spaces == 0 {
        // There are no numbers. The usual separator will make for the clearest complaint.
        let present = CANDIDATES.iter().find(|byte| sample.as_bytes().contains(byte));
        return Ok(present.map_or(Separator::Spaces, |&byte| Separator::Byte(byte)));
    }
    if byte == b',' && spaces >= best && commas::are_between_digits(sample) {
        // `a 1,5` is either `a` and 1.5, or `a 1` and 5.
        let below_one = sample.matches(',').count()
            == sample.split_whitespace().filter(|word| word.starts_with("0,")).count();
        if spaces > best || below_one || options.decimal == Some(DecimalMark::Comma) {
            return Ok(Separator::Spaces);
        }
        let spaced = |options: &mut Options| options.separator = Some(Separator::Spaces);
        return Err(commas::doubt(text).remedy("--separator space", spaced));
    }
    // Spaces also split `a, 5`, so they need a clear lead.
    Ok(if spaces >= 2 * best { Separator::Spaces } else { Separator::Byte(byte) })
}

/// The start of `text`: whole lines, unless the first is too long.
fn sample(text: &str) -> &str {
    let start = text.len() - text.trim_start_matches('\n').len();
    let Some(end) = (start + SAMPLE_BYTES..text.len()).find(|&at| text.is_char_boundary(at)) else {
        return &text[start..];
    };
    text[start..end].rsplit_once('\n').map_or(&text[start..end], |(lines, _)| lines)
}
