//! Which columns hold the symbols and their values.

use super::layout::is_one_character;
use super::number::looks_numeric;
use super::{Remark, Row, Value};

/// Parts of column names, in order of preference.
pub const SYMBOL_NAMES: &[&str] =
    &["symbol", "char", "letter", "word", "token", "byte", "zeichen", "buchstabe", "lettre"];
pub const WEIGHT_NAMES: &[&str] =
    &["count", "weight", "freq", "occur", "anzahl", "ufigkeit", "prob", "share", "percent"];
pub const CODE_NAMES: &[&str] = &["codeword", "code", "bits"];

/// The place in `names` of the first one that `cell` contains.
pub fn rank(cell: &str, names: &[&str]) -> Option<usize> {
    let cell = cell.to_lowercase();
    names.iter().position(|name| cell.contains(name))
}

/// A column that has something in it.
#[derive(Clone, Copy, Default)]
pub struct Column {
    index: usize,
    filled: usize,
    numbers: usize,
}

pub fn survey(data: &[Row]) -> Vec<Column> {
    let width = data.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let mut columns: Vec<_> =
        (0..width).map(|index| Column { index, ..Column::default() }).collect();
    for row in data {
        for (column, cell) in
            columns.iter_mut().zip(&row.cells).filter(|(_, cell)| !cell.trim().is_empty())
        {
            column.filled += 1;
            column.numbers += usize::from(looks_numeric(cell));
        }
    }
    columns.retain(|column| column.filled > 0);
    columns
}

/// The columns of the symbols and of the values: by their names if they have any, else by content.
pub fn choose(
    columns: &[Column],
    header: Option<&Row>,
    data: &[Row],
    value: Value,
    notes: &mut Vec<Remark>,
) -> Result<(usize, usize), Remark> {
    let line_with_number = |column: &Column| {
        data.iter().find(|row| looks_numeric(row.cell(column.index))).unwrap_or(&data[0]).line
    };
    match columns {
        // ` ,5` has a symbol, though a blank one.
        [Column { index: index @ 1.., numbers: 1.., .. }] => return Ok((0, *index)),
        [] | [_] => {
            let message =
                format!("expected a symbol and a {value}; if both are there, give --separator");
            return Err(Remark::at(data[0].line, message));
        }
        _ => {}
    }
    let mut free = columns.to_vec();
    let names = if value == Value::Weight { WEIGHT_NAMES } else { CODE_NAMES };
    // Only a column of numbers: "country" has "count" in it.
    let named_values = take_named(&mut free, header, names, 1);
    let evident_symbols =
        take_named(&mut free, header, SYMBOL_NAMES, 0).or_else(|| take_wordy(&mut free, data));
    let symbols = evident_symbols.unwrap_or_else(|| free.remove(0).index);
    let mut numeric = free.iter().filter(|column| column.numbers > 0);
    let values = named_values.unwrap_or_else(|| numeric.next().unwrap_or(&free[0]).index);

    // A name settles which column is meant, but under two names `a,1,250` must not pass for 1.
    let is_spill = |column: &Column| {
        column.index == values + 1 && header.is_some_and(|row| row.cell(column.index).is_empty())
    };
    let (s, v) = (symbols + 1, values + 1);
    if let Some(rival) = numeric.find(|column| named_values.is_none() || is_spill(column)) {
        let r = rival.index + 1;
        let message = format!(
            "ambiguous: the {value}s may be in column {v} (--columns {s},{v}) or {r} (--columns {s},{r}); \
             if those are one number, put it in quotes"
        );
        return Err(Remark::at(line_with_number(rival), message));
    }
    let guessed = named_values.is_none() && evident_symbols.is_none();
    let is_json = header.is_some_and(|header| header.line == data[0].line);
    if guessed || (columns.len() > 2 && !is_json) {
        let message = format!(
            "took the symbols from column {s} and the {value}s from column {v}; --columns chooses others"
        );
        notes.push(Remark::new(message));
    }
    Ok((symbols, values))
}

/// Takes the column whose name comes first in `names`, unless another has that name too.
fn take_named(
    free: &mut Vec<Column>,
    header: Option<&Row>,
    names: &[&str],
    least_numbers: usize,
) -> Option<usize> {
    let ranked =
        |(place, column): (usize, &Column)| Some((rank(header?.cell(column.index), names)?, place));
    let mut ranked: Vec<_> = free
        .iter()
        .enumerate()
        .filter(|(_, column)| column.numbers >= least_numbers)
        .filter_map(ranked)
        .collect();
    ranked.sort_unstable();
    let &(best, place) = ranked.first()?;
    ranked.get(1).is_none_or(|&(next, _)| next > best).then(|| free.remove(place).index)
}

/// Takes the first column that is not all numbers. A later column that is mostly numbers is more
/// likely to be values with a mistake in them, unless its other cells are single characters.
fn take_wordy(free: &mut Vec<Column>, data: &[Row]) -> Option<usize> {
    let place = free.iter().position(|column| column.numbers < column.filled)?;
    let Column { index, filled, numbers } = free[place];
    let wordy = place == 0
        || 2 * numbers < filled
        || data.iter().all(|row| is_one_character(row.cell(index)));
    wordy.then(|| free.remove(place).index)
}
