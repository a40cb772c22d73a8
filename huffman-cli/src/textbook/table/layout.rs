//! Which rows are data, and which are titles and headers.

use super::columns::{self, CODE_NAMES, SYMBOL_NAMES, WEIGHT_NAMES, rank};
use super::number::looks_numeric;
use super::{Entry, Options, Remark, Row, Value};

/// How far down a header is looked for, when the rows above it hold numbers too.
const HEADER_ROWS: usize = 12;

/// The symbol and the value of each row of data.
pub fn entries(
    rows: Vec<Row>,
    value: Value,
    options: &Options,
    notes: &mut Vec<Remark>,
) -> Result<Vec<Entry>, Remark> {
    let rows = upright(rows, options);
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
fn upright(rows: Vec<Row>, options: &Options) -> Vec<Row> {
    if let [symbols, values] = &rows[..]
        && options.columns.is_none()
        && symbols.cells.len() == values.cells.len()
        && values.filled().count() > 2
        && values.filled().skip(1).all(looks_numeric)
        && symbols.filled().skip(1).all(|cell| rank(cell, WEIGHT_NAMES).is_none())
        && !symbols.filled().skip(1).all(looks_numeric)
    {
        let columns =
            symbols.cells.iter().zip(&values.cells).filter(|(_, value)| !value.trim().is_empty());
        return columns
            .map(|(symbol, value)| Row {
                line: values.line,
                cells: vec![symbol.clone(), value.clone()],
            })
            .collect();
    }
    rows
}

/// How many rows of titles and headers stand before the data.
fn preamble_length(rows: &[Row]) -> usize {
    let names_both = |row: &Row| {
        !row.has_number()
            && names_a_value(row)
            && row.filled().any(|cell| rank(cell, SYMBOL_NAMES).is_some())
            && row.filled().count() > 1
    };
    let mut length =
        rows.iter().take(HEADER_ROWS).position(names_both).map_or(0, |header| header + 1);
    // `Exercise 3`, set apart from a table of single characters, is no symbol with a weight of 3.
    if let [first, second, ..] = rows
        && length == 0
        && second.line > first.line + 1
        && !first.filled().any(|cell| is_one_character(cell) && !looks_numeric(cell))
        && rows[1..].iter().all(|row| is_one_character(row.cell(0)) || !row.has_number())
        && !is_one_character(first.cell(0))
    {
        length = 1;
    }
    length + rows[length..].iter().take_while(|row| is_heading(row, rows.last())).count()
}

/// `a,five` and `a,` are faulty data, to be reported; `letter,f`, `x,p` and `Exercise 3` are headings.
fn is_heading(row: &Row, last: Option<&Row>) -> bool {
    let cells: Vec<_> = row.filled().collect();
    let numbers = |row: &Row| row.filled().filter(|cell| looks_numeric(cell)).count();
    match cells[..] {
        [only] => !is_one_character(only) && !looks_numeric(only),
        // A sentence that has a number in it, split at spaces.
        _ if row.has_number() => {
            last.is_some_and(|last| cells.len() - numbers(row) > last.filled().count().max(2))
        }
        [first, second] if is_one_character(first) => {
            names_a_value(row)
                || second.starts_with(['p', 'P', 'f'])
                    && (second.len() == 1 || second.contains('('))
        }
        _ => {
            names_a_value(row)
                || !cells[1..].iter().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
        }
    }
}

pub fn is_one_character(cell: &str) -> bool {
    cell.chars().nth(1).is_none() || cell.starts_with('\\')
}

fn names_a_value(row: &Row) -> bool {
    row.filled().any(|cell| rank(cell, WEIGHT_NAMES).or(rank(cell, CODE_NAMES)).is_some())
}
