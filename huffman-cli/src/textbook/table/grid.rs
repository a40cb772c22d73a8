//! Tables in columns: finding the separator, and cutting lines into cells.

use super::number::{DecimalMark, is_fractional, looks_numeric};
use super::tokens::quoted_length;
use super::{MAX_CELLS, Options, Remark, Result, Row, Table, aligned, check_size, commas};
use crate::textbook::spelling::unquote;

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
        let doubt =
            Remark::at(1, "ambiguous: the symbols may come first or, as from uniq -c, second");
        return Err(doubt.columns(0, 1, options).columns(1, 0, options));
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
        let spaced = Options { separator: Some(Separator::Spaces), ..*options };
        return Err(commas::doubt(text, options).remedy("--separator space", spaced));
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

fn split(text: &str, separator: Separator) -> Result<Vec<Row>> {
    let mut rows = match separator {
        Separator::Byte(byte) => split_csv(text, byte)?,
        Separator::Spaces => {
            check_size(0, text.split_whitespace().take(MAX_CELLS + 1).count())?;
            let text = aligned::join_fractions(text);
            let text = aligned::quote_phrases(&text).unwrap_or(text);
            let lines = text.lines().zip(1..).filter(|(text, _)| !text.trim().is_empty());
            lines.map(|(text, line)| Row { line, cells: split_words(text) }).collect()
        }
    };
    rows.retain(|row| row.filled().next().is_some());
    Ok(rows)
}

fn split_csv(text: &str, separator: u8) -> Result<Vec<Row>> {
    check_size(0, text.bytes().filter(|&byte| byte == separator).count())?;
    let text = protect_symbols(text, char::from(separator));
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut rows, mut record) = (Vec::new(), csv::StringRecord::new());
    let (mut line, mut start) = (1, 0);
    while reader.read_record(&mut record).map_err(|error| Remark::at(line, error.to_string()))? {
        let end = reader.position().byte() as usize;
        let raw = text.get(start..end).unwrap_or_default();
        let source = raw.trim_start_matches('\n');
        let first_line = line + raw.len() - source.len();
        if source.trim_end().contains('\n') && source.matches('"').count() % 2 == 1 {
            refuse!(first_line, "a quotation mark is never closed or escaped (\\\")");
        }
        rows.push(Row { line: first_line, cells: tidy(&record, source) });
        line += raw.matches('\n').count();
        start = end;
    }
    restore_separator_symbol(&mut rows, separator);
    Ok(rows)
}

/// Escapes what CSV would misread: a lone `"` as in `",5`, `a, ","`, and Markdown's `\|`.
fn protect_symbols(text: &str, separator: char) -> String {
    let mut protected = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let lone = |rest: &str| {
            !rest.contains('"')
                && rest.trim_start_matches(' ').strip_prefix(separator).is_some_and(looks_numeric)
        };
        if line.strip_prefix('"').is_some_and(lone) && !protected.ends_with("\"\n") {
            protected.push('\\');
        }
        protected.push_str(line);
    }
    let (quoted, escaped) = (format!(" \"{separator}\""), format!(" \\x{:02x}", separator as u8));
    for end in [separator, ' ', '\n'] {
        protected = protected
            .replace(&format!("{separator}{quoted}{end}"), &format!("{separator}{escaped}{end}"));
    }
    if separator == '|' { protected.replace(" \\| ", " \\x7c ") } else { protected }
}

/// Trims the cells that were not quoted. A cell of a single space stays: it may be the symbol.
fn tidy(record: &csv::StringRecord, source: &str) -> Vec<String> {
    let mut rest = source;
    let tidy_cell = |cell: &str| {
        let quoted = rest.starts_with('"');
        let marks = if quoted { 2 + cell.matches('"').count() } else { 0 };
        // CSV counts the spaces after a closing mark as part of the cell.
        let typed = rest.get(..cell.len() + marks).filter(|_| quoted).unwrap_or_default();
        rest = rest.get(cell.len() + marks + 1..).unwrap_or_default();
        let cell = cell.strip_suffix(&typed[typed.trim_end().len()..]).unwrap_or(cell);
        let is_verbatim = quoted && !looks_numeric(cell) || cell == " ";
        String::from(if is_verbatim { cell } else { unquote(cell.trim()) })
    };
    record.iter().map(tidy_cell).collect()
}

/// In `,,5` among rows like `a,5`, the first comma is the symbol.
fn restore_separator_symbol(rows: &mut [Row], separator: u8) {
    let usual = rows.iter().rev().find(|row| !row.cell(0).is_empty() && row.has_number());
    let Some(width) = usual.map(|row| row.cells.len()) else { return };
    for row in rows {
        if row.cells.len() == width + 1
            && row.cell(0).is_empty()
            && row.cell(1).is_empty()
            && row.has_number()
        {
            row.cells.splice(..2, [char::from(separator).to_string()]);
        }
    }
}

fn split_words(line: &str) -> Vec<String> {
    // `uniq -c` prints a space or a tab as it is, one space after its count.
    if let Some((count, symbol @ (" " | "\t"))) = line.trim_start().split_once(' ') {
        return vec![count.into(), symbol.into()];
    }
    let mut cells: Vec<String> = Vec::new();
    let (mut rest, has_number) = (line.trim(), line.split_whitespace().any(looks_numeric));
    while !rest.is_empty() {
        let ends_word = |&at: &usize| rest[at..].chars().next().is_none_or(char::is_whitespace);
        let end = quoted_length(rest).filter(ends_word).or_else(|| rest.find(char::is_whitespace));
        let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
        rest = after.trim_start();
        // In a sentence, a number comes with punctuation: `a (5), b (9) and c (12).`
        let bare = word.trim_end_matches([',', ';', '.']);
        let bare = bare.strip_prefix('(').and_then(|bare| bare.strip_suffix(')')).unwrap_or(bare);
        let share = bare.strip_suffix(')').and_then(|pair| pair.split_once('('));
        let share =
            share.filter(|pair| !has_number && is_fractional(pair.1) && !pair.1.contains(','));
        let is_weight = |last: &str| {
            looks_numeric(bare)
                && (!looks_numeric(last) || word.starts_with('(') && bare.contains(['.', '/', '%']))
        };
        let follows_number = cells.len() > 1 && looks_numeric(&cells[cells.len() - 1]);
        let links = word == "=" || word == "and" && !rest.starts_with(char::is_numeric);
        let is_arrow = cells.len() <= 1 && matches!(word, "->" | "=>" | "→");
        match cells.last_mut() {
            // The symbol was a space, with no quotes.
            None if is_arrow && line.find(word) == Some(2) => cells.push(String::new()),
            Some(number) if follows_number && word == "%" => number.push('%'),
            Some(_) if !rest.is_empty() && (follows_number && links || is_arrow) => {}
            _ if share.is_some() => {
                cells.extend(share.into_iter().flat_map(|(a, b)| [a.into(), b.into()]))
            }
            Some(last) if is_weight(last) => cells.push(bare.into()),
            _ => cells.push(unquote(word).into()),
        }
    }
    cells
}
