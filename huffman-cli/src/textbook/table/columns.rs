//! What each column is for: symbols, values, more of both beside them, or something with a name.

use super::names::{self, CODES, PLAIN_WEIGHTS, SHORT_SYMBOLS, SHORT_WEIGHTS, SYMBOLS, WEIGHTS};
use super::names::{count_up, is_one_character, is_word, names_symbols, rank};
use super::number::{is_fractional, looks_numeric};
use super::{Entry, Notes, Options, Remark, Result, Row, Table, Value, check_size};
use crate::textbook::spelling::{quote, unquote};
use std::collections::HashSet;

/// The most columns in one of the parts that stand side by side.
const WIDEST_PART: usize = 8;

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
    let is_bare = table.header.len() == 1 && rows.iter().all(|row| row.cells.len() == 1);
    if is_bare && value == Value::Weight {
        notes.push(Remark::new("there are no symbols, so the weights are numbered from 1"));
        let numbered = |(row, n): (_, usize)| Entry { symbol: n.to_string(), ..entry(row, (0, 0)) };
        return Ok(rows.iter().zip(1..).map(numbered).collect());
    }
    check_size(0, rows.len() * columns.len() / 2)?;
    let parts: Vec<_> = columns.chunks(period(&columns)).collect();
    let Some(first) = parts.first() else { return Ok(Vec::new()) };
    let chosen = match options.columns {
        Some(chosen) => chosen,
        None => Choice::new(first, table, value)?.checked(options, notes)?,
    };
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
    for entry in entries.iter_mut().filter(|entry| table.is_spaced && is_prose && is_marked(entry))
    {
        entry.symbol = unquote(&entry.symbol[..entry.symbol.len() - 1]).into();
    }
    // A line that was cut in the wrong places leaves a weight inside a symbol. `item 3` has none.
    let hides_weight = |entry: &&Entry| match Vec::from_iter(names::words(&entry.symbol))[..] {
        [_] => false,
        [first, _] => looks_numeric(first),
        ref words => words.iter().any(|word| looks_numeric(word)),
    };
    if rows.len() == 1
        && let Some(entry) = entries.iter().find(hides_weight)
    {
        refuse!(entry.line, "ambiguous: {} does not look like a symbol", quote(&entry.symbol));
    }
    if let ([top, below], false) = (&entries[..], options.all_rows)
        && names::is(&top.symbol, SYMBOLS)
        && names::is(&below.symbol, PLAIN_WEIGHTS)
    {
        let doubt =
            Remark::at(top.line, "ambiguous: these may be two symbols, or the names of two rows");
        return Err(doubt.remedy("--all-rows", Options { all_rows: true, ..*options }));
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
    let is_short = width > 2 && width == header.len() + 1;
    let shift = is_short && numbers_rows(rows, 0) && columns[1].numbers < rows.len();
    for (column, name) in columns.iter_mut().skip(shift.into()).zip(header) {
        column.name = name.trim();
    }
    columns.retain(|column| column.filled > 0 || names_symbols(column.name));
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
    (2..=(columns.len() / 2).min(WIDEST_PART)).find(repeats).unwrap_or(columns.len().max(1))
}

/// The columns of the symbols and of the values, and what is left.
struct Choice<'a> {
    table: &'a Table,
    value: Value,
    symbols: Column<'a>,
    values: Column<'a>,
    others: Vec<Column<'a>>,
    /// More than its place shows which column has the symbols.
    is_evident: bool,
    /// A name shows which has the values.
    is_named: bool,
}

impl<'a> Choice<'a> {
    /// Chooses by the columns' names if they have any, else by their content.
    fn new(columns: &[Column<'a>], table: &'a Table, value: Value) -> Result<Self> {
        let (rows, mut others) = (&table.rows[..], columns.to_vec());
        match columns {
            // ` ,5` has a symbol, though a blank one.
            [Column { index: 1.., numbers: 1.., .. }] => {
                others.insert(0, Column { name: "symbol", ..Column::default() })
            }
            [_] => refuse!(rows[0].line, "expected a symbol and a {value}"),
            _ => {}
        }
        // Only a column of numbers: "country" has "count" in it.
        let names = if value == Value::Weight { WEIGHTS } else { CODES };
        let may_be_short = value == Value::Weight && columns.len() > 2;
        let rank_values = |c: &Column| {
            let is_short = may_be_short && names::is(c.name, SHORT_WEIGHTS);
            rank(c.name, names).or(is_short.then_some(usize::MAX)).filter(|_| c.numbers > 0)
        };
        // `Letter, Freq, Char, Count` is two parts whose names do not agree.
        let holds_symbols = |c: &Column| names_symbols(c.name) || c.numbers + c.words == 0;
        let is_part = |two: &&[Column]| holds_symbols(&two[0]) && rank_values(&two[1]).is_some();
        if let Some([second, _]) = columns.windows(2).filter(is_part).nth(1) {
            refuse!(rows[0].line, "ambiguous: column {} may hold more symbols", second.index + 1);
        }
        let named = take_named(&mut others, rank_values);
        let evident = take_named(&mut others, |c| rank(c.name, SYMBOLS));
        let evident = evident.or_else(|| take_wordy(&mut others, rows));
        let symbols = evident.unwrap_or_else(|| others.remove(0));
        let is_spare = others.len() > usize::from(named.is_none());
        if is_spare && others[0].index < symbols.index && numbers_rows(rows, others[0].index) {
            others.remove(0);
        }
        let numeric = others.iter().position(|column| column.numbers > 0).unwrap_or(0);
        let values = named.unwrap_or_else(|| others.remove(numeric));
        let (is_evident, is_named) = (evident.is_some(), named.is_some());
        Ok(Self { table, value, symbols, values, others, is_evident, is_named })
    }

    /// The two columns, unless reading them would lose a number or make a symbol of a weight.
    fn checked(&self, options: &Options, notes: &mut Notes) -> Result<(usize, usize)> {
        let (s, v, value) = (self.symbols.index, self.values.index, self.value);
        let rows = &self.table.rows;
        for other in &self.others {
            let Some(row) = rows.iter().find(|row| self.loses(row, other)) else { continue };
            let cell = quote(row.cell(other.index));
            let message =
                format!("ambiguous: {cell} is left over beside the {value}s of column {}", v + 1);
            let choices = [v, other.index].into_iter().filter(|_| self.is_free_choice(other));
            return Err(
                choices.fold(Remark::at(row.line, message), |why, v| why.columns(s, v, options))
            );
        }
        let is_guess =
            !self.is_evident && (!self.is_named || names::names_values(self.symbols.name));
        let is_share = |row: &&Row| {
            (is_guess || rows.len() == 1)
                && row.cell(s).starts_with("0.")
                && is_fractional(row.cell(v))
        };
        if let Some(row) = rows.iter().find(is_share).or(self.misplaced_row()) {
            refuse!(row.line, "ambiguous: {} does not look like a symbol", quote(row.cell(s)));
        }
        let is_bracketed = |row: &Row| {
            row.cell(s).starts_with(['(', '[']) && names::words(row.cell(s)).any(looks_numeric)
        };
        if s > v && self.symbols.name.is_empty() && rows.iter().all(is_bracketed) {
            let message = format!("ambiguous: {} may be a {value}", quote(rows[0].cell(s)));
            return Err(Remark::at(rows[0].line, message));
        }
        // The JSON of `huffman codes` has weights too, and needs no remark.
        if is_guess || !self.others.is_empty() && (value == Value::Weight || !self.is_named) {
            let mut message = format!(
                "took the symbols from column {} and the {value}s from column {}",
                s + 1,
                v + 1
            );
            for other in self.others.iter().filter(|other| !other.name.is_empty()).take(WIDEST_PART)
            {
                message += &format!(", skipped {}", quote(other.name));
            }
            notes.push(Remark::new(message + "; --columns chooses others"));
        }
        Ok((s, v))
    }

    /// A cell is skipped by its column's name, or if it is no number and no word of the symbol.
    fn loses(&self, row: &Row, other: &Column) -> bool {
        let (cell, rows) = (row.cell(other.index), &self.table.rows);
        let is_constant =
            rows.len() > 1 && rows[..2].iter().all(|row| row.cell(other.index) == cell);
        let is_filler = is_constant || !cell.contains(char::is_alphanumeric);
        let goes_on = self.table.is_spaced && !is_one_character(row.cell(self.symbols.index));
        let is_skipped = !other.name.is_empty() && (self.is_named || other.numbers == 0);
        !is_skipped && (goes_on && !is_filler || names::words(cell).any(looks_numeric))
    }

    /// Whether `rival` is simply other values: all columns are full, and none could be more symbols.
    fn is_free_choice(&self, rival: &Column) -> bool {
        let (rows, others) = (self.table.rows.len(), self.others.len());
        let is_plain =
            |c: &Column| c.numbers == rows || !c.name.is_empty() && !names_symbols(c.name);
        let is_wide = rows <= others || others > 1 && self.symbols.words == rows;
        let may_run_across = is_wide && is_one_character(rival.name);
        let has_symbols = self.is_evident || others == 1 && rows > 2;
        has_symbols
            && !may_run_across
            && self.others.iter().all(|c| c.filled == rows && is_plain(c))
    }

    /// A single row whose symbol is a label or numbers: the weights of a table that was not understood.
    fn misplaced_row(&self) -> Option<&Row> {
        let [row] = &self.table.rows[..] else { return None };
        let symbol = row.cell(self.symbols.index);
        let is_alone = self.others.is_empty();
        let is_label = names::names_weights(symbol)
            && symbol.len() > 1
            && (!is_alone || row.line > 1 && !names::is(self.values.name, PLAIN_WEIGHTS));
        // Over one row of numbers, "country" is more likely a symbol than the name of counts.
        let is_plainly_named = names::is(self.symbols.name, SHORT_SYMBOLS)
            || is_alone && names::is(self.values.name, PLAIN_WEIGHTS);
        let may_be_number = self.is_evident || self.table.header.is_empty() || is_plainly_named;
        let numbers = names::words(symbol).filter(|word| looks_numeric(word)).count();
        (self.value == Value::Weight && (is_label || numbers > may_be_number.into())).then_some(row)
    }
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
