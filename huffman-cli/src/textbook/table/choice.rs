//! Which column has the symbols and which the values, and whether that accounts for every number.

use super::kinds::Kinds;
use super::names::{self, CODES, SHORT_SYMBOLS, SHORT_WEIGHTS, SYMBOLS, WEIGHTS, words};
use super::names::{
    is_one_character, is_word, names_column, names_symbols, names_values, names_weights, rank,
};
use super::number::{is_fractional, looks_numeric};
use super::{Notes, Remark, Result, Row, Separator, Table, Value};
use crate::textbook::spelling::quote;

/// The most skipped columns that a remark names.
const MAX_NAMED: usize = 8;

/// A column that has something in it, with a count of its kinds of cell.
#[derive(Clone, Copy, Default)]
pub struct Column<'a> {
    pub index: usize,
    pub name: &'a str,
    pub filled: usize,
    pub numbers: usize,
    pub words: usize,
}

/// The columns of the symbols and of the values, and what is left.
pub struct Choice<'a> {
    table: &'a Table,
    value: Value,
    symbols: Column<'a>,
    values: Column<'a>,
    others: Vec<Column<'a>>,
    /// More than its place shows which column has the symbols.
    is_evident: bool,
    /// A name shows which has the values.
    is_named: bool,
    /// A column only numbers the rows.
    has_row_numbers: bool,
}

impl<'a> Choice<'a> {
    /// Chooses by the columns' names if they have any, else by their content.
    pub fn new(columns: &[Column<'a>], table: &'a Table, value: Value) -> Result<Self> {
        let (rows, mut others) = (&table.rows[..], columns.to_vec());
        match columns {
            // ` ,5` has a symbol, though a blank one.
            [Column { index: 1.., numbers: 1.., .. }] => {
                others.insert(0, Column { name: "symbol", ..Column::default() })
            }
            [_] => refuse!(rows[0].line, "expected a symbol and a {value}"),
            _ => {}
        }
        let names = if value == Value::Weight { WEIGHTS } else { CODES };
        let may_be_short = value == Value::Weight && columns.len() > 2;
        let rank_values = |c: &Column| {
            let is_short = may_be_short && names::is(c.name, SHORT_WEIGHTS);
            // A column of words under `Code` or `Share` is not the values.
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
        let has_row_numbers =
            is_spare && others[0].index < symbols.index && table.numbers_rows(others[0].index);
        if has_row_numbers {
            others.remove(0);
        }
        let numeric = others.iter().position(|column| column.numbers > 0).unwrap_or(0);
        let values = named.unwrap_or_else(|| others.remove(numeric));
        let (is_evident, is_named) = (evident.is_some(), named.is_some());
        Ok(Self { table, value, symbols, values, others, is_evident, is_named, has_row_numbers })
    }

    /// The two columns, unless reading them would lose a number or make a symbol of a weight.
    pub fn checked(&self, notes: &mut Notes) -> Result<(usize, usize)> {
        let (s, v, value) = (self.symbols.index, self.values.index, self.value);
        let rows = &self.table.rows;
        let kinds = Kinds::of(rows.iter().map(|row| row.cell(s)));
        for spare in &self.others {
            self.check_no_symbols(spare, kinds)?;
            self.check_no_values(spare)?;
        }
        let is_guess = !self.is_evident && (!self.is_named || names_values(self.symbols.name));
        if let Some(row) = self.row_of_shares().filter(|_| is_guess).or(self.unclear_lone_row()) {
            refuse!(row.line, "ambiguous: {} does not look like a symbol", quote(row.cell(s)));
        }
        // `1 (5)` is a symbol with its weight, or a count of the symbol `(5)`.
        let is_aside = |cell: &str| cell.starts_with('(') && words(cell).take(1).any(looks_numeric);
        let is_unnamed = self.table.is_spaced() && self.symbols.name.is_empty();
        if s > v && is_unnamed && rows.iter().all(|row| is_aside(row.cell(s))) {
            let why = format!("ambiguous: {} may be a {value} or a symbol", quote(rows[0].cell(s)));
            return Err(Remark::at(rows[0].line, why).columns(s, v));
        }
        // The JSON of `huffman codes` has weights too, and needs no remark.
        let has_spares = self.has_row_numbers || !self.others.is_empty();
        if is_guess || has_spares && (value == Value::Weight || !self.is_named) {
            let mut message = format!("took the symbols from column {}", s + 1);
            message += &format!(" and the {value}s from column {}", v + 1);
            for other in self.others.iter().filter(|other| !other.name.is_empty()).take(MAX_NAMED) {
                message += &format!(", skipped {}", quote(other.name));
            }
            notes.push(Remark::new(message + "; --columns chooses others"));
        }
        Ok((s, v))
    }

    /// A spare column must not look like the symbols, as it does in `A = B = 5`, unless it is named.
    fn check_no_symbols(&self, spare: &Column, kinds: Kinds) -> Result<()> {
        let (s, v, rows) = (self.symbols.index, self.values.index, &self.table.rows);
        let is_equation = self.table.separator == Some(Separator::Byte(b'='));
        let is_alike = |cell: &str| match cell.contains(char::is_alphanumeric) {
            // The dash of `a - 5` only fills a gap, and a word after the value is a note.
            false => kinds.include(cell) && spare.index < v && !self.is_constant(spare, cell),
            true if looks_numeric(cell) => false,
            true => is_equation || kinds.include(cell) && (spare.index < v || !is_word(cell)),
        };
        let row = rows.iter().find(|row| !self.is_headed(spare) && is_alike(row.cell(spare.index)));
        let Some(row) = row else { return Ok(()) };
        let (cell, value) = (quote(row.cell(spare.index)), self.value);
        let why = Remark::at(row.line, format!("{cell} is given no {value} of its own"));
        let may_go = rows.len() > 1 && !is_equation && !self.may_go_on(row);
        Err(if may_go { why.columns(s, v) } else { why })
    }

    /// Nor may it hold a number or the rest of a symbol, unless a header shows that it is spare.
    fn check_no_values(&self, spare: &Column) -> Result<()> {
        let (s, v, rows) = (self.symbols.index, self.values.index, &self.table.rows);
        let is_skipped = self.is_headed(spare) && (self.is_named || spare.numbers == 0);
        let is_lost = |row: &&Row| {
            let cell = row.cell(spare.index);
            let is_filler = rows.len() > 1 && self.is_constant(spare, cell);
            let is_text = !is_filler && cell.contains(char::is_alphanumeric);
            is_text && self.may_go_on(row) || words(cell).any(looks_numeric)
        };
        let Some(row) = rows.iter().find(|row| !is_skipped && is_lost(row)) else { return Ok(()) };
        let (cell, value) = (quote(row.cell(spare.index)), self.value);
        let why = format!("ambiguous: {cell} is left over beside the {value}s of column {}", v + 1);
        let choices = [v, spare.index].into_iter().filter(|_| self.is_free_choice(spare));
        Err(choices.fold(Remark::at(row.line, why), |why, v| why.columns(s, v)))
    }

    /// Whether the header names `spare`. One that ends before the values has slipped off its columns.
    fn is_headed(&self, spare: &Column) -> bool {
        !spare.name.is_empty() && !self.values.name.is_empty()
    }

    /// Whether the first two rows have `cell` in `column`.
    fn is_constant(&self, column: &Column, cell: &str) -> bool {
        self.table.rows.iter().take(2).all(|row| row.cell(column.index) == cell)
    }

    /// Whether the symbol of `row` may go on in the next cell, as a word that was cut at a space may.
    fn may_go_on(&self, row: &Row) -> bool {
        self.table.is_spaced() && !is_one_character(row.cell(self.symbols.index))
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
            && rival.numbers > 0
            && !may_run_across
            && self.others.iter().all(|c| c.filled == rows && is_plain(c))
    }

    /// Under no header, `0.4 0.2` over `0.3 0.1` may be four weights, and under `0 1` two of them.
    fn row_of_shares(&self) -> Option<&Row> {
        let (rows, Column { index, name, .. }) = (&self.table.rows, self.symbols);
        let mut shares = rows.iter().filter(|row| {
            row.cell(index).starts_with("0.") && is_fractional(row.cell(self.values.index))
        });
        let first = shares.next().filter(|_| name.is_empty() || names_weights(name))?;
        (shares.count() + 2 >= rows.len()).then_some(first)
    }

    /// With no other row to confirm the layout, a lone row must be plainly a symbol and a value.
    fn unclear_lone_row(&self) -> Option<&Row> {
        let ([row], Some(_)) = (&self.table.rows[..], self.table.separator) else { return None };
        let (Column { name, index, .. }, values) = (self.symbols, self.values.name);
        let is_headed = (names_column(name) && !names_values(name)
            || names::is(name, SHORT_SYMBOLS))
            && (names_column(values) && !names_symbols(values) || names_weights(values));
        let (symbol, is_pair) = (row.cell(index), self.others.is_empty());
        let was_quoted = |cell: &str| self.table.is_spaced() && cell.contains(' ');
        let hides_number = |cell: &str| {
            !looks_numeric(cell) && !was_quoted(cell) && words(cell).any(looks_numeric)
        };
        // Under other lines, a number or the word "Count" is more likely part of a grid run across.
        let is_label = names_weights(symbol) && symbol.len() > 1;
        let is_clear = if row.line > 1 && (is_label || looks_numeric(symbol)) {
            is_pair && is_headed
        } else if looks_numeric(symbol) {
            !symbol.contains([' ', ','])
        } else {
            (is_pair || !is_label) && (is_headed || !row.filled().any(hides_number))
        };
        (!is_clear).then_some(row)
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
