//! Tables of weights or codewords, as people type them, programs hold them and spreadsheets save them.
//!
//! Every number is a weight, a symbol, or part of something that is skipped with a remark, and what
//! looks like the rows beside it is never skipped ([`kinds`]). Otherwise the table is refused.
//!
//! `docs/grammar.md` has the shapes in the order in which [`read_shape`] tries them, and the steps
//! from rows to weights. No other forms are to be added.

/// Returns a refusal that names a line.
macro_rules! refuse {
    ($line:expr, $($message:tt)+) => {
        return Err($crate::textbook::table::Remark::at($line, format!($($message)+)))
    };
}

mod across;
mod cells;
mod choice;
mod columns;
mod commas;
mod decoration;
mod grid;
mod kinds;
mod lists;
mod names;
mod number;
mod pairs;
mod phrases;
mod printed;
mod records;
mod remark;
mod text;
mod titles;
mod tokens;
mod total;
mod weight;

pub use grid::Separator;
pub use number::DecimalMark;
pub use remark::Remark;

use super::spelling::{quote, unescape};
use super::unit::Unit;
use remark::with_advice;
use std::collections::HashMap;
use std::fmt;

/// The largest table, in bytes.
pub const MAX_BYTES: usize = 16 << 20;
/// The most rows in a table.
pub const MAX_ROWS: usize = 1_000_000;
/// The most cells, or words, in a table.
const MAX_CELLS: usize = 4 * MAX_ROWS;

/// What the user has settled. Whatever is `None` is worked out from the table.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Options {
    pub encoding: Option<&'static encoding_rs::Encoding>,
    pub separator: Option<Separator>,
    pub decimal: Option<DecimalMark>,
    /// The columns of the symbols and of their values, counted from 0.
    pub columns: Option<(usize, usize)>,
    /// No row that has a weight is a title, a comment or a total.
    pub all_rows: bool,
    /// The table opens with a header or a title, even if that looks like a row.
    pub header: bool,
}

/// Distinct symbols in the order of the table, each with its value.
pub type Rows<T> = Vec<(Vec<u8>, T)>;
/// What was read and the remarks on it, or why it was refused.
pub type Reading<T> = Result<(T, Notes)>;
type Result<T> = std::result::Result<T, Remark>;
type Notes = Vec<Remark>;

/// One reading of a table: what is asked for, and the remarks so far.
struct Job {
    value: Value,
    options: Options,
    notes: Notes,
}

/// Reads symbols and weights, whose sum fits 64 bits.
pub fn read_weights(bytes: &[u8], options: &Options) -> Reading<(Rows<u64>, Unit)> {
    with_advice(Value::Weight, options, |job| {
        let mut entries = read_entries(bytes, job)?;
        // In source code, a point marks decimals.
        let is_code = entries.iter().all(|entry| !entry.value.contains(','))
            && phrases::code_line(&String::from_utf8_lossy(bytes)).is_some();
        job.options.decimal = job.options.decimal.or(is_code.then_some(DecimalMark::Point));
        let (weights, unit) = weight::read(&mut entries, job)?;
        Ok((symbols(&entries)?.into_iter().zip(weights).collect(), unit))
    })
}

/// Reads symbols and codewords of one or more digits below `radix`. They may not be a prefix code.
pub fn read_codes(bytes: &[u8], radix: u8, options: &Options) -> Reading<Rows<String>> {
    with_advice(Value::Code, options, |job| {
        let entries = read_entries(bytes, job)?;
        for Entry { line, symbol, value } in &entries {
            if value.is_empty() {
                refuse!(*line, "{} has no code", quote(symbol));
            } else if !value.chars().all(|digit| digit.is_digit(radix.into())) {
                let digits = if radix == 2 { "0s and 1s" } else { "the digits of this --radix" };
                refuse!(*line, "the code {} is not made of {digits}", quote(value));
            }
        }
        Ok(symbols(&entries)?.into_iter().zip(entries.into_iter().map(|e| e.value)).collect())
    })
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
#[derive(Clone)]
struct Row {
    line: usize,
    cells: Vec<String>,
}

impl Row {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.trim().is_empty())
    }

    fn text(&self) -> String {
        Vec::from_iter(self.filled()).join(" ")
    }

    fn has_number(&self) -> bool {
        self.filled().any(number::looks_numeric)
    }
}

/// Rows of data, under the names of their columns if those are known.
#[derive(Default)]
struct Table {
    header: Vec<String>,
    rows: Vec<Row>,
    /// What the rows were cut at, if they are lines of the text.
    separator: Option<Separator>,
    /// The rows are records, and the header has the names of their members.
    has_members: bool,
}

impl Table {
    fn new(header: Vec<String>, rows: Vec<Row>) -> Self {
        Self { header, rows, ..Self::default() }
    }

    /// Whether two cells may be the words of one symbol.
    fn is_spaced(&self) -> bool {
        self.separator == Some(Separator::Spaces)
    }

    fn numbers_rows(&self, column: usize) -> bool {
        self.rows.len() > 1 && names::count_up(self.rows.iter().map(|row| row.cell(column)))
    }
}

/// A symbol and its value, both still as they were typed.
struct Entry {
    line: usize,
    symbol: String,
    value: String,
}

fn read_entries(bytes: &[u8], job: &mut Job) -> Result<Vec<Entry>> {
    let decoded = text::decode(bytes, job.options.encoding)?;
    let entries = read_shape(&decoded.text, job)?;
    if entries.is_empty() {
        return Err(Remark::new("the table is empty"));
    }
    check_size(entries.len(), 0)?;
    decoded.check_legible(&entries)?;
    Ok(entries)
}

/// Tries the shapes of the grammar in order.
fn read_shape(text: &str, job: &mut Job) -> Result<Vec<Entry>> {
    // 1 and 2: a listing, and counted lines.
    let printed = printed::listing(text, job).or_else(|| printed::counts(text, &job.options));
    if let Some(entries) = printed.filter(|_| !job.options.header) {
        return Ok(entries);
    }
    let text = decoration::remove(text, &job.options, &mut job.notes);
    let remark = commas::check_after_sign(&text, &job.options)?;
    // 3 to 6: pairs, records, parallel lists and bare weights.
    let table = match phrases::read(&text, &job.options, &mut job.notes)? {
        Some(table) => table,
        None => with_a_row_each(grid::read(&text, &job.options)?, &job.options, &mut job.notes)?,
    };
    let entries = columns::entries(&table, job)?;
    job.notes.extend(remark.filter(|_| entries.iter().any(|entry| entry.value.contains(','))));
    Ok(entries)
}

/// Shapes 7 and 8: the data of a grid that runs across or is upright, with a row for each symbol.
fn with_a_row_each(grid: Table, options: &Options, notes: &mut Notes) -> Result<Table> {
    let Some(top) = across::row_of_symbols(&grid.rows, options) else {
        return titles::skip_above_rows(grid, options, notes);
    };
    titles::skip_above_symbols(&grid.rows, top, notes)?;
    across::upright(&grid.rows[top..])
}

fn check_size(rows: usize, cells: usize) -> Result<()> {
    let message = || format!("a table may hold at most {MAX_ROWS} rows and {MAX_CELLS} cells");
    if rows > MAX_ROWS || cells > MAX_CELLS { Err(Remark::new(message())) } else { Ok(()) }
}

/// The entries' symbols, which must be present and distinct.
fn symbols(entries: &[Entry]) -> Result<Vec<Vec<u8>>> {
    let symbols: Vec<_> = entries.iter().map(|entry| unescape(&entry.symbol)).collect();
    let mut first_lines = HashMap::with_capacity(entries.len());
    for (bytes, Entry { line, symbol, .. }) in symbols.iter().zip(entries) {
        if bytes.is_empty() {
            refuse!(*line, "the symbol is missing (a space or a separator goes in quotes)");
        } else if let Some(first) = first_lines.insert(bytes, line) {
            refuse!(*line, "duplicate symbol {}, first given on line {first}", quote(symbol));
        }
    }
    Ok(symbols)
}
