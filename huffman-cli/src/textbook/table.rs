//! Tables of weights or codewords, as people type them, programs hold them and spreadsheets save them.
//!
//! One rule governs the reading: every number is a weight, a symbol, or part of something that is
//! skipped by name, with a remark. Otherwise the table is refused.
//!
//! Bytes become [`text`]. Unless a program [`printed`] that, it is read as [`phrases`] ([`tokens`]
//! in [`shapes`] and [`lists`]), or else as a [`grid`] with a [`layout`]. Either way the result is
//! [`columns`], of which a [`choice`] accounts for each. [`number`] and [`weight`] then make
//! integers of the weights. [`commas`] has the doubts that decimal commas raise.

/// Returns a refusal that names a line.
macro_rules! refuse {
    ($line:expr, $($message:tt)+) => {
        return Err($crate::textbook::table::Remark::at($line, format!($($message)+)))
    };
}

mod aligned;
mod choice;
mod columns;
mod commas;
mod grid;
mod layout;
mod lists;
mod names;
mod number;
mod phrases;
mod printed;
mod shapes;
mod skip;
mod text;
mod tokens;
mod weight;

pub use grid::Separator;
pub use number::DecimalMark;

use super::spelling::{quote, unescape};
use super::unit::Unit;
use std::collections::HashMap;
use std::fmt;

/// The largest table, in bytes.
pub const MAX_BYTES: usize = 16 << 20;
/// The most rows in a table.
pub const MAX_ROWS: usize = 1_000_000;
/// The most cells, or words, in a table.
const MAX_CELLS: usize = 4 * MAX_ROWS;

/// What the user has settled. Whatever is `None` is worked out from the table.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub encoding: Option<&'static encoding_rs::Encoding>,
    pub separator: Option<Separator>,
    pub decimal: Option<DecimalMark>,
    /// The columns of the symbols and of their values, counted from 0.
    pub columns: Option<(usize, usize)>,
    /// No row that has a weight is a title, a comment or a total.
    pub all_rows: bool,
    /// What stands above the data is a heading, and so is the first line, however they look.
    pub header: bool,
}

/// A remark about a table: why it was refused, or what was left out of it.
pub struct Remark {
    line: Option<usize>,
    message: String,
    /// Flags that might settle the doubt, and the options that they lead to.
    remedies: Vec<(String, Options)>,
}

impl Remark {
    fn new(message: impl Into<String>) -> Self {
        Self { line: None, message: message.into(), remedies: Vec::new() }
    }

    fn at(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(message) }
    }

    fn skipped(line: usize, what: &str, text: &str) -> Self {
        let flag = "--all-rows keeps every row that has a weight";
        Self::at(line, format!("skipped {what} {}; {flag}", quote(text)))
    }

    fn all_rows(self, options: &Options) -> Self {
        self.remedy("--all-rows", Options { all_rows: true, ..*options })
    }

    fn remedy(mut self, flag: impl Into<String>, options: Options) -> Self {
        self.remedies.push((flag.into(), options));
        self
    }

    fn columns(self, symbols: usize, values: usize, options: &Options) -> Self {
        let flag = format!("--columns {},{}", symbols + 1, values + 1);
        self.remedy(flag, Options { columns: Some((symbols, values)), ..*options })
    }

    /// The flags with which `read` succeeds. A remedy sets an option that was unset, so this ends.
    fn advice<T>(&self, read: &impl Fn(&Options) -> Result<T>) -> Vec<String> {
        let follow = |(flag, options): &(String, Options)| match read(options) {
            Ok(_) => vec![flag.clone()],
            Err(next) => next.advice(read).iter().map(|more| format!("{flag} {more}")).collect(),
        };
        self.remedies.iter().flat_map(follow).collect()
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        f.write_str(&self.message)
    }
}

/// Distinct symbols in the order of the table, each with its value.
pub type Rows<T> = Vec<(Vec<u8>, T)>;
/// What was read and the remarks on it, or why it was refused.
pub type Reading<T> = Result<(T, Notes)>;
type Result<T> = std::result::Result<T, Remark>;
type Notes = Vec<Remark>;

/// Reads symbols and weights, whose sum fits 64 bits.
pub fn read_weights(bytes: &[u8], options: &Options) -> Reading<(Rows<u64>, Unit)> {
    with_advice(options, "a=5, b=9", |options, notes| {
        let mut entries = read_entries(bytes, Value::Weight, options, notes)?;
        // In source code, a point marks decimals.
        let is_code = entries.iter().all(|entry| !entry.value.contains(','))
            && phrases::code_line(&String::from_utf8_lossy(bytes)).is_some();
        let decimal = options.decimal.or(is_code.then_some(DecimalMark::Point));
        let (weights, unit) = weight::read(&mut entries, &Options { decimal, ..*options }, notes)?;
        Ok((symbols(&entries)?.into_iter().zip(weights).collect(), unit))
    })
}

/// Reads symbols and codewords of one or more digits below `radix`. They may not be a prefix code.
pub fn read_codes(bytes: &[u8], radix: u8, options: &Options) -> Reading<Rows<String>> {
    with_advice(options, "a=0, b=10", |options, notes| {
        let entries = read_entries(bytes, Value::Code, options, notes)?;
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

/// Ends a refusal with flags that have been tried and work, or else with an example.
fn with_advice<T>(
    options: &Options,
    example: &str,
    read: impl Fn(&Options, &mut Notes) -> Result<T>,
) -> Reading<T> {
    let mut notes = Vec::new();
    let table = read(options, &mut notes).map_err(|mut refusal| {
        let advice = refusal.advice(&|options| read(options, &mut Vec::new()));
        if !advice.is_empty() {
            refusal.message += &format!("; give {}", advice.join(" or "));
        } else if refusal.line.is_some() {
            refusal.message += &format!("; a form that works is: {example}");
        }
        refusal
    })?;
    notes.sort_by_key(|note| note.line);
    Ok((table, notes))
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

fn read_entries(
    bytes: &[u8],
    value: Value,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Entry>> {
    let decoded = text::decode(bytes, options.encoding)?;
    let is_bold =
        value == Value::Weight && decoded.text.contains("**:") && text::has_bold(&decoded.text);
    let listing = printed::listing(&decoded.text, options).filter(|_| !is_bold);
    let entries = match listing
        .or_else(|| printed::counts(&decoded.text, options))
        .filter(|_| !options.header)
    {
        Some(entries) => entries,
        None => {
            let text = text::without_decoration(&decoded.text, options, notes);
            let remark = commas::check_after_sign(&text, options)?;
            let table = match phrases::read(&text, options, notes)? {
                Some(table) => table,
                None => layout::table(grid::read(&text, options)?, options, notes)?,
            };
            let entries = columns::entries(&table, value, options, notes)?;
            notes.extend(remark.filter(|_| entries.iter().any(|entry| entry.value.contains(','))));
            entries
        }
    };
    if entries.is_empty() {
        return Err(Remark::new("the table is empty"));
    }
    check_size(entries.len(), 0)?;
    decoded.check_legible(&entries, options)?;
    Ok(entries)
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
