//! What each column is for: symbols, values, more of both beside them, or something with a name.

use super::names::{
    self, CODES, SHORT_WEIGHTS, SYMBOLS, WEIGHTS, count_up, is_one_character, is_word, rank,
};
use super::number::{is_fractional, looks_numeric};
use super::{Entry, Notes, Options, Remark, Result, Row, Table, Value, check_size};
use crate::textbook::spelling::quote;
use std::collections::HashSet;

/// A column that has something in it, with a count of its kinds of cell.
#[derive(Clone, Copy, Default)]
struct Column<'a> {
    index: usize,
    name: &'a str,
    filled: usize,
    numbers: usize,
    words: usize,
}

/// The symbol and the value of each row.
pub fn entries(
    table: &Table,
    value: Value,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Entry>> {
    let (rows, columns) = (&table.rows[..], survey(table));
    let entry = |row: &Row, (symbols, values): (usize, usize)| Entry {
        line: row.line,
        symbol: row.cell(symbols).into(),
        value: row.cell(values).trim().into(),
    };
    if table.header.len() == 1
        && rows.iter().all(|row| row.cells.len() == 1)
        && value == Value::Weight
    {
        notes.push(Remark::new("there are no symbols, so the weights are numbered from 1"));
        let numbered = |(row, n): (_, usize)| Entry { symbol: n.to_string(), ..entry(row, (0, 0)) };
        return Ok(rows.iter().zip(1..).map(numbered).collect());
    }
    check_size(0, rows.len() * columns.len() / 2)?;
    let parts: Vec<_> = columns.chunks(period(&columns)).collect();
    let Some(first) = parts.first() else { return Ok(Vec::new()) };
    let chosen = options.columns.map_or_else(|| choose(first, table, value, options, notes), Ok)?;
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
    if entries.is_empty()
        || options.columns.is_some() && !entries.iter().all(|e| seen.insert(&e.symbol))
    {
        entries = rows.iter().map(|row| entry(row, chosen)).collect();
    }
    // Cutting at spaces leaves punctuation on the symbols of `a: 5 times` and `5 a, 9 b`.
    let is_marked = |entry: &Entry| entry.symbol.len() > 1 && entry.symbol.ends_with([':', ',']);
    if table.is_spaced
        && (rows.len() == 1 && parts.len() > 1 || chosen.0 == 0 && entries.iter().all(is_marked))
    {
        entries
            .iter_mut()
            .filter(|entry| is_marked(entry))
            .for_each(|entry| _ = entry.symbol.pop());
    }
    Ok(entries)
}

fn survey(Table { header, rows, .. }: &Table) -> Vec<Column<'_>> {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let mut columns: Vec<_> =
        (0..width).map(|index| Column { index, ..Column::default() }).collect();
    for (index, cell) in rows.iter().flat_map(|row| row.cells.iter().enumerate()) {
        columns[index].filled += usize::from(!cell.trim().is_empty());
        columns[index].numbers += usize::from(looks_numeric(cell));
        columns[index].words += usize::from(is_word(cell));
    }
    // A data frame prints no name over the numbers of its rows.
    let shift = width > 2
        && width == header.len() + 1
        && numbers_rows(rows, 0)
        && columns[1].numbers < rows.len();
    columns
        .iter_mut()
        .skip(shift.into())
        .zip(header)
        .for_each(|(column, name)| column.name = name.trim());
    columns.retain(|column| column.filled > 0 || names::names_symbols(column.name));
    columns
}

fn numbers_rows(rows: &[Row], column: usize) -> bool {
    rows.len() > 1 && count_up(rows.iter().map(|row| row.cell(column)))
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
    (2..=(columns.len() / 2).min(8)).find(repeats).unwrap_or(columns.len().max(1))
}

/// The columns of the symbols and of the values: by their names if they have any, else by content.
fn choose(
    columns: &[Column],
    table: &Table,
    value: Value,
    options: &Options,
    notes: &mut Notes,
) -> Result<(usize, usize)> {
    let (what, names) = if value == Value::Weight { ("weight", WEIGHTS) } else { ("code", CODES) };
    let (rows, mut free) = (&table.rows[..], columns.to_vec());
    match columns {
        // ` ,5` has a symbol, though a blank one.
        [Column { index: index @ 1.., numbers: 1.., .. }] => return Ok((0, *index)),
        [_] => return Err(Remark::at(rows[0].line, format!("expected a symbol and a {what}"))),
        _ => {}
    }
    // Only a column of numbers: "country" has "count" in it.
    let named_values = take_named(&mut free, |c| rank(c.name, names).filter(|_| c.numbers > 0));
    let is_short =
        |c: &Column| value == Value::Weight && c.numbers > 0 && names::is(c.name, SHORT_WEIGHTS);
    let is_unnamed = columns.len() > 2 && columns.iter().all(|c| rank(c.name, names).is_none());
    let named_values = named_values
        .or_else(|| take_named(&mut free, |c| (is_unnamed && is_short(c)).then_some(0)));
    let evident =
        take_named(&mut free, |c| rank(c.name, SYMBOLS)).or_else(|| take_wordy(&mut free, rows));
    let symbols = evident.unwrap_or_else(|| free.remove(0));
    if free.len() > usize::from(named_values.is_none())
        && free[0].index < symbols.index
        && numbers_rows(rows, free[0].index)
    {
        free.remove(0);
    }
    let numeric = free.iter().position(|column| column.numbers > 0).unwrap_or(0);
    let values = named_values.unwrap_or_else(|| free.remove(numeric));
    let (s, v) = (symbols.index, values.index);

    // A column is skipped by its name, or if it has no number and is no more words of the symbols.
    // More symbols, and more values after them, are a second part that does not line up.
    let twin =
        free.iter().rfind(|c| c.numbers > 0 && rank(c.name, names) == rank(values.name, names));
    for other in &free {
        let is_rival = names::names_symbols(other.name)
            && (v..twin.map_or(0, |c| c.index)).contains(&other.index);
        let is_named = !other.name.is_empty() && (named_values.is_some() || other.numbers == 0);
        let is_lost = |row: &&Row| {
            let cell = row.cell(other.index);
            let is_filler = !cell.contains(char::is_alphanumeric)
                || rows.len() > 1 && rows[..2].iter().all(|row| row.cell(other.index) == cell);
            let continues = table.is_spaced && !is_one_character(row.cell(s)) && !is_filler;
            is_rival || !is_named && (continues || names::words(cell).any(looks_numeric))
        };
        let Some(row) = rows.iter().find(is_lost) else { continue };
        let (cell, r) = (quote(row.cell(other.index)), other.index);
        let message =
            format!("ambiguous: with the {what}s in column {}, {cell} is left over", v + 1);
        // Choosing a column loses nothing only if all are full, and none could be more symbols.
        let is_choice = |c: &Column| {
            c.filled == rows.len()
                && (c.numbers == c.filled || !c.name.is_empty() && !names::names_symbols(c.name))
        };
        let may_run_across = is_one_character(other.name)
            && (rows.len() <= free.len() || free.len() > 1 && symbols.words == rows.len());
        let can_choose = !may_run_across
            && free.iter().all(is_choice)
            && (evident.is_some() || free.len() == 1 && rows.len() > 2);
        let choices = [v, r].into_iter().filter(|_| can_choose);
        return Err(choices
            .fold(Remark::at(row.line, message), |refusal, v| refusal.columns(s, v, options)));
    }
    let is_guess =
        evident.is_none() && (named_values.is_none() || rank(symbols.name, names).is_some());
    // A single row is more often the weights of a table that was not understood.
    let is_lone = |cell: &str| {
        let is_label = names::names_values(cell) && (columns.len() > 2 || symbols.name.is_empty());
        let numbers = names::words(cell).filter(|word| looks_numeric(word)).count();
        is_label
            || numbers
                > usize::from(!table.is_spaced || table.header.is_empty() || evident.is_some())
    };
    let is_doubtful = |row: &&Row| {
        let is_share = is_guess && row.cell(s).starts_with("0.") && is_fractional(row.cell(v));
        is_share || rows.len() == 1 && value == Value::Weight && is_lone(row.cell(s))
    };
    if let Some(row) = rows.iter().find(is_doubtful) {
        refuse!(row.line, "ambiguous: {} does not look like a symbol", quote(row.cell(s)));
    } else if is_guess || columns.len() > 2 && (value == Value::Weight || symbols.name.is_empty()) {
        let (s, v) = (s + 1, v + 1);
        let message = format!("took the symbols from column {s} and the {what}s from column {v}");
        notes.push(Remark::new(message + "; --columns chooses others"));
    }
    Ok((s, v))
}

/// Takes the column whose name has the lowest rank, unless another has that too.
fn take_named<'a>(
    free: &mut Vec<Column<'a>>,
    rank: impl Fn(&Column) -> Option<usize>,
) -> Option<Column<'a>> {
    let best = Some(free.iter().filter_map(&rank).min()?);
    let place = free.iter().position(|column| rank(column) == best)?;
    free[place + 1..].iter().all(|column| rank(column) != best).then(|| free.remove(place))
}

/// Takes the first column that is not all numbers. A later column that is mostly numbers is more
/// likely to be values with a mistake in them, unless its other cells are single characters.
fn take_wordy<'a>(free: &mut Vec<Column<'a>>, rows: &[Row]) -> Option<Column<'a>> {
    let place = free.iter().position(|column| column.numbers < column.filled)?;
    let Column { index, filled, numbers, .. } = free[place];
    let are_characters = rows.iter().all(|row| is_one_character(row.cell(index)));
    (place == 0 || 2 * numbers < filled || are_characters).then(|| free.remove(place))
}
