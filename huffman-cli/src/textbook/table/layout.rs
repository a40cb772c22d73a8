//! Which rows are data, and which are titles and headers.

use super::columns::{self, CODE_NAMES, SYMBOL_NAMES, WEIGHT_NAMES, rank};
use super::number::looks_numeric;
use super::{Entry, Options, Remark, Row, Value, check_size};

/// How far down a header is looked for, when the rows above it hold numbers too.
const HEADER_ROWS: usize = 12;
/// What programs write where a number is missing.
const NOT_NUMBERS: &[&str] =
    &["nan", "inf", "infinity", "na", "n/a", "#n/a", "null", "none", "-", "?"];

/// The symbol and the value of each row of data.
pub fn entries(
    rows: Vec<Row>,
    value: Value,
    options: &Options,
    notes: &mut Vec<Remark>,
) -> Result<Vec<Entry>, Remark> {
    let rows = upright(rows, options)?;
    let (preamble, data) = rows.split_at(if options.all_rows { 0 } else { preamble_length(&rows) });
    if data.is_empty() {
        let complaint = |row: &Row| {
            Remark::at(row.line, format!("no rows of data: no symbol is given a {value}"))
        };
        return preamble.last().map_or(Ok(Vec::new()), |row| Err(complaint(row)));
    }
    let columns = columns::survey(data);
    // A header of several words a column, split at spaces, no longer lines up with its columns.
    let is_header = |row: &&Row| (2..=columns.len()).contains(&row.filled().count());
    let header = preamble
        .iter()
        .rfind(|row| is_header(row) && names_a_value(row))
        .or(preamble.last().filter(is_header));
    // The keys of JSON objects share the line of the first object, and are no row of the file.
    for row in preamble.iter().filter(|row| row.line != data[0].line) {
        let what = if header.is_some_and(|header| header.line == row.line) {
            "the header"
        } else {
            "the heading"
        };
        notes.push(Remark::skipped(row.line, what, &row.filled().collect::<Vec<_>>().join(" ")));
    }
    let (symbols, values) = match options.columns {
        Some(chosen) => chosen,
        None => columns::choose(&columns, header, data, value, notes)?,
    };
    let entry = |row: &Row| Entry {
        line: row.line,
        symbol: row.cell(symbols).into(),
        value: row.cell(values).trim().into(),
    };
    Ok(data.iter().map(entry).collect())
}

/// Turns a table that lies on its side, with a row of symbols over a row of values.
fn upright(rows: Vec<Row>, options: &Options) -> Result<Vec<Row>, Remark> {
    if let [symbols, values] = &rows[..]
        && options.columns.is_none()
        && symbols.cells.len() == values.cells.len()
        && values.filled().count() > 2
        && values.filled().skip(1).all(looks_numeric)
        && symbols.filled().skip(1).all(|cell| rank(cell, WEIGHT_NAMES).is_none())
        && !symbols.filled().skip(1).all(looks_numeric)
    {
        // The first column may be a header, which is no row of data.
        check_size(values.filled().count() - 1, 0)?;
        let columns =
            symbols.cells.iter().zip(&values.cells).filter(|(_, value)| !value.trim().is_empty());
        return Ok(columns
            .map(|(symbol, value)| Row {
                line: values.line,
                cells: vec![symbol.clone(), value.clone()],
            })
            .collect());
    }
    Ok(rows)
}

/// How many rows of titles and headers stand before the data.
fn preamble_length(rows: &[Row]) -> usize {
    // Under a header that names both columns, a row without a number is faulty data.
    if let Some(header) = rows.iter().take(HEADER_ROWS).position(names_both) {
        return header
            + 1
            + rows[header + 1..].iter().take_while(|row| is_units(row) || names_both(row)).count();
    }
    let title = usize::from(opens_with_numbered_title(rows));
    let width = rows.last().map_or(0, |row| row.filled().count());
    title + rows[title..].iter().take_while(|row| is_heading(row, width)).count()
}

fn names_both(row: &Row) -> bool {
    let names_symbols = row.filled().any(|cell| rank(cell, SYMBOL_NAMES).is_some());
    names_symbols && names_a_value(row) && !row.has_number() && row.filled().count() > 1
}

/// A row such as `,(%)` under a header.
fn is_units(row: &Row) -> bool {
    let is_unit =
        |cell: &str| matches!(cell, "-" | "%") || cell.starts_with(['(', '[']) && cell.len() > 2;
    row.filled().all(is_unit) && (row.cell(0).is_empty() || row.filled().count() > 1)
}

/// `Exercise 3`, set apart from a table of single characters, is no symbol with a weight of 3.
fn opens_with_numbered_title(rows: &[Row]) -> bool {
    let [first, rest @ ..] = rows else { return false };
    rest.first().is_some_and(|second| second.line > first.line + 1)
        && !is_one_character(first.cell(0))
        && !looks_numeric(first.cell(0))
        && rest.iter().all(|row| is_one_character(row.cell(0)) || !row.has_number())
}

/// `a,five` and `the,n/a` are faulty data, to be reported; `letter,n` and `x,p` are headings.
/// `width` is the number of cells in a row of data.
fn is_heading(row: &Row, width: usize) -> bool {
    let cells: Vec<_> = row.filled().collect();
    let is_failed_number = |cell: &&str| {
        cell.contains(|c: char| c.is_ascii_digit() || c == '!')
            || NOT_NUMBERS.contains(&&*cell.to_lowercase())
    };
    match cells[..] {
        _ if is_units(row) => true,
        [only] => !is_one_character(only) && !looks_numeric(only),
        // A sentence that has a number in it, split at spaces.
        _ if row.has_number() => {
            cells.iter().filter(|cell| !looks_numeric(cell)).count() > width.max(2)
        }
        _ if names_a_value(row) => true,
        [first, second] if is_one_character(first) => {
            matches!(second.split('(').next(), Some("p" | "P" | "f"))
        }
        _ => cells.len() > width || !cells.iter().skip(1).any(is_failed_number),
    }
}

pub fn is_one_character(cell: &str) -> bool {
    cell.chars().nth(1).is_none() || cell.starts_with('\\')
}

fn names_a_value(row: &Row) -> bool {
    row.filled().any(|cell| rank(cell, WEIGHT_NAMES).or(rank(cell, CODE_NAMES)).is_some())
}
