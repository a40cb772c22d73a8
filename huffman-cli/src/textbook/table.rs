//! Tables of weights or codewords, as people type them and spreadsheets save them.
//!
//! Bytes become text ([`text`]), text becomes rows of cells ([`pairs`], [`json`] or [`grid`]), two
//! columns of those rows become entries ([`layout`], [`columns`]), and weights become integers
//! ([`number`], [`weight`]).
//! Each step takes time in proportion to its input. Nothing here depends on the rest of the crate.

mod columns;
mod grid;
mod json;
mod layout;
mod number;
mod pairs;
pub mod spelling;
mod text;
mod weight;

pub use grid::Separator;
pub use number::DecimalMark;
pub use weight::Unit;

use spelling::quote;
use std::collections::HashMap;
use std::fmt;

/// The largest table, in bytes.
pub const MAX_BYTES: usize = 16 << 20;
/// The most rows in a table.
pub const MAX_ROWS: usize = 1_000_000;
/// The most cells in a table.
const MAX_CELLS: usize = 4 * MAX_ROWS;

/// What the user has settled. Whatever is `None` is worked out from the table.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub encoding: Option<&'static encoding_rs::Encoding>,
    pub separator: Option<Separator>,
    pub decimal: Option<DecimalMark>,
    /// The columns of the symbols and of their values, counted from 0.
    pub columns: Option<(usize, usize)>,
    /// No row is a title, a header or a total.
    pub all_rows: bool,
}

/// A remark about a table: why it was refused, or what was left out of it.
#[derive(Debug)]
pub struct Remark {
    pub line: Option<usize>,
    pub message: String,
}

impl Remark {
    fn new(message: impl Into<String>) -> Self {
        Self { line: None, message: message.into() }
    }

    fn at(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), message: message.into() }
    }

    fn skipped(line: usize, what: &str, text: &str) -> Self {
        Self::at(line, format!("skipped {what} {}", quote(text)))
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

/// Distinct symbols in the order of the table, with weights whose sum fits 64 bits.
pub struct Weights {
    pub rows: Vec<(Vec<u8>, u64)>,
    pub unit: Unit,
    pub notes: Vec<Remark>,
}

/// Distinct symbols in the order of the table, with codewords of one or more `0`s and `1`s.
pub struct Codes {
    pub rows: Vec<(Vec<u8>, String)>,
    pub notes: Vec<Remark>,
}

/// Reads a table of symbols and weights.
pub fn read_weights(bytes: &[u8], options: &Options) -> Result<Weights, Remark> {
    let mut notes = Vec::new();
    let mut entries = read_entries(bytes, Value::Weight, options, &mut notes)?;
    let (weights, unit) = weight::read(&mut entries, options, &mut notes)?;
    let rows = symbols(&entries)?.into_iter().zip(weights).collect();
    notes.sort_by_key(|note| note.line);
    Ok(Weights { rows, unit, notes })
}

/// Reads a table of symbols and codewords. Whether they form a prefix code is not checked.
pub fn read_codes(bytes: &[u8], options: &Options) -> Result<Codes, Remark> {
    let mut notes = Vec::new();
    let entries = read_entries(bytes, Value::Code, options, &mut notes)?;
    let mut rows = Vec::new();
    for (symbol, Entry { line, symbol: spelled, value }) in
        symbols(&entries)?.into_iter().zip(&entries)
    {
        if value.is_empty() {
            return Err(Remark::at(*line, format!("{} has no code", quote(spelled))));
        }
        if !value.bytes().all(|digit| matches!(digit, b'0' | b'1')) {
            return Err(Remark::at(
                *line,
                format!("the code {} is not made of 0s and 1s", quote(value)),
            ));
        }
        rows.push((symbol, value.clone()));
    }
    notes.sort_by_key(|note| note.line);
    Ok(Codes { rows, notes })
}

/// What a table gives for each symbol.
#[derive(Clone, Copy, PartialEq)]
enum Value {
    Weight,
    Code,
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Weight { "weight" } else { "code" })
    }
}

/// The cells of one row, unquoted but not yet unescaped.
struct Row {
    line: usize,
    cells: Vec<String>,
}

impl Row {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.trim().is_empty())
    }

    fn has_number(&self) -> bool {
        self.filled().any(number::looks_numeric)
    }
}

/// A symbol and its value, both still as they were typed.
struct Entry {
    line: usize,
    symbol: String,
    value: String,
}

fn read_entries(
    bytes: &[u8],
    value: Value,
    options: &Options,
    notes: &mut Vec<Remark>,
) -> Result<Vec<Entry>, Remark> {
    if bytes.len() > MAX_BYTES {
        return Err(Remark::new(format!("a table may hold at most {} MiB", MAX_BYTES >> 20)));
    }
    let decoded = text::decode(bytes, options.encoding)?;
    // A listing is tried first, because its symbols may look like anything else: `#`, `{`, `,`.
    let detect = options.separator.is_none() && options.columns.is_none();
    let entries = if let Some(entries) = detect.then(|| pairs::listing(&decoded.text)).flatten() {
        entries
    } else {
        let text = text::without_decoration(&decoded.text, notes);
        if let Some(entries) = detect.then(|| pairs::read(&text)).flatten() {
            entries
        } else if options.separator.is_none() && json::is_json(&text) {
            layout::entries(json::rows(&text)?, value, options, notes)?
        } else {
            layout::entries(grid::rows(&text, options)?, value, options, notes)?
        }
    };
    if entries.is_empty() {
        return Err(Remark::new("the table is empty"));
    }
    check_size(entries.len(), 0)?;
    decoded.check_legible(&entries)?;
    Ok(entries)
}

fn check_size(rows: usize, cells: usize) -> Result<(), Remark> {
    if rows > MAX_ROWS || cells > MAX_CELLS {
        return Err(Remark::new(format!(
            "a table may hold at most {MAX_ROWS} rows and {MAX_CELLS} cells"
        )));
    }
    Ok(())
}

/// The entries' symbols, which must be present and distinct.
fn symbols(entries: &[Entry]) -> Result<Vec<Vec<u8>>, Remark> {
    let symbols: Vec<_> = entries.iter().map(|entry| spelling::unescape(&entry.symbol)).collect();
    let mut first_lines = HashMap::with_capacity(entries.len());
    for (symbol, entry) in symbols.iter().zip(entries) {
        if symbol.is_empty() {
            let message =
                "the symbol is missing; put a space or a separator in quotes, as in \" \"";
            return Err(Remark::at(entry.line, message));
        }
        if let Some(first) = first_lines.insert(symbol, entry.line) {
            let message =
                format!("duplicate symbol {}, first given on line {first}", quote(&entry.symbol));
            return Err(Remark::at(entry.line, message));
        }
    }
    Ok(symbols)
}
