//! From columns to entries, through each of the parts that may stand side by side.

use super::choice::{Choice, Column};
use super::names::{is_word, names_symbols, names_values};
use super::number::{is_padded, looks_numeric};
use super::{Entry, Job, Remark, Result, Row, Table, Value, check_size};
use crate::textbook::spelling::{quote, unquote};
use std::collections::HashSet;

/// The most columns in one of the parts that stand side by side.
const WIDEST_PART: usize = 8;

/// The symbol and the value of each row.
pub fn entries(table: &Table, Job { value, options, notes }: &mut Job) -> Result<Vec<Entry>> {
    let (value, rows, columns) = (*value, &table.rows[..], survey(table));
    let entry = |row: &Row, (symbols, values): (usize, usize)| Entry {
        line: row.line,
        symbol: row.cell(symbols).into(),
        value: row.cell(values).trim().into(),
    };
    let is_bare = table.header.len() == 1 && rows.iter().all(|row| row.cells.len() == 1);
    if is_bare && value == Value::Weight {
        // `45 000 13 000` is two numbers, and C's `010` is eight.
        if let Some(row) = rows.iter().find(|row| is_padded(row.cell(0))) {
            refuse!(row.line, "ambiguous: {} begins with a zero", quote(row.cell(0)));
        }
        notes.push(Remark::new("there are no symbols, so the weights are numbered from 1"));
        let numbered = |(row, n): (_, usize)| Entry { symbol: n.to_string(), ..entry(row, (0, 0)) };
        return Ok(rows.iter().zip(1..).map(numbered).collect());
    }
    check_size(0, rows.len() * columns.len() / 2)?;
    let parts: Vec<_> = columns.chunks(period(&columns)).collect();
    let Some(first) = parts.first() else { return Ok(Vec::new()) };
    let chosen = match options.columns {
        Some(chosen) => chosen,
        None => Choice::new(first, table, value)?.checked(notes)?,
    };
    for (row, n) in rows.iter().zip(1..).filter(|_| table.has_members) {
        for (column, what) in [(chosen.0, "symbol".into()), (chosen.1, value.to_string())] {
            if let (Some(name), "") = (table.header.get(column), row.cell(column)) {
                refuse!(row.line, "record {n} has no {}, so it has no {what}", quote(name));
            }
        }
    }
    // The same two columns of each part are read, one part after another.
    let place = |index| parts.iter().find_map(|part| part.iter().position(|c| c.index == index));
    let mut entries = Vec::new();
    if let (Some(symbols), Some(values), 2..) = (place(chosen.0), place(chosen.1), parts.len()) {
        for part in &parts {
            let is_filled = |row: &&Row| part.iter().any(|c| !row.cell(c.index).trim().is_empty());
            let own = (part[symbols].index, part[values].index);
            entries.extend(rows.iter().filter(is_filled).map(|row| entry(row, own)));
        }
    }
    // Parts with the same symbols are separate tables, of which --columns chooses one.
    let mut seen = HashSet::new();
    let are_separate = options.columns.is_some() && !entries.iter().all(|e| seen.insert(&e.symbol));
    if entries.is_empty() || are_separate {
        entries = rows.iter().map(|row| entry(row, chosen)).collect();
    }
    // Cutting at spaces leaves punctuation on the symbols of `a: 5 times` and `5 a, 9 b`.
    let is_marked = |entry: &Entry| entry.symbol.len() > 1 && entry.symbol.ends_with([':', ',']);
    let is_prose =
        rows.len() == 1 && parts.len() > 1 || chosen.0 == 0 && entries.iter().all(is_marked);
    let is_prose = is_prose && table.is_spaced();
    for entry in entries.iter_mut().filter(|entry| is_prose && is_marked(entry)) {
        entry.symbol = unquote(&entry.symbol[..entry.symbol.len() - 1]).into();
    }
    if let ([top, below], false) = (&entries[..], options.all_rows)
        && names_symbols(&top.symbol)
        && names_values(&below.symbol)
        && table.separator.is_some()
        && table.header.is_empty()
    {
        let doubt = "ambiguous: these may be two symbols, or the names of two rows";
        return Err(Remark::at(top.line, doubt).all_rows());
    }
    Ok(entries)
}

fn survey(table: &Table) -> Vec<Column<'_>> {
    let Table { header, rows, .. } = table;
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let mut columns: Vec<_> =
        (0..width).map(|index| Column { index, ..Column::default() }).collect();
    for (index, cell) in rows.iter().flat_map(|row| row.cells.iter().enumerate()) {
        columns[index].filled += usize::from(!cell.trim().is_empty());
        columns[index].numbers += usize::from(looks_numeric(cell));
        columns[index].words += usize::from(is_word(cell));
    }
    // A data frame prints no name over the numbers of its rows.
    let is_short = width > 2 && width == header.len() + 1;
    let shift = is_short && table.numbers_rows(0) && columns[1].numbers < rows.len();
    for (column, name) in columns.iter_mut().skip(shift.into()).zip(header) {
        column.name = name.trim();
    }
    columns.retain(|column| {
        column.filled > 0
            || names_symbols(column.name)
            || table.has_members && column.name == "name"
    });
    columns
}

/// The width of each part, if parts with the same names and kinds of column stand side by side.
fn period(columns: &[Column]) -> usize {
    let name = |c: &Column| c.name.trim_matches(|c: char| !c.is_alphabetic()).to_lowercase();
    let kind = |c: &Column| [c.numbers, c.words].map(|count| 2 * count > c.filled);
    let alike = |(a, b): (&Column, &Column)| {
        if b.name.is_empty() { kind(a) == kind(b) } else { name(a) == name(b) }
    };
    let repeats = |&width: &usize| {
        let holds_symbols = |c: &Column| !kind(c)[0] || !columns[width].name.is_empty();
        columns.len().is_multiple_of(width)
            && columns[..width].iter().any(holds_symbols)
            && columns[..width].iter().any(|column| kind(column)[0])
            && columns.iter().zip(&columns[width..]).all(alike)
    };
    (2..=(columns.len() / 2).min(WIDEST_PART)).find(repeats).unwrap_or(columns.len().max(1))
}
