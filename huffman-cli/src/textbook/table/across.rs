//! Grids that run across: a row of symbols over rows of values.

use super::kinds::Kinds;
use super::names::{self, SHORT_SYMBOLS, count_up, words};
use super::names::{
    is_one_character, is_word, names_column, names_symbols, names_values, names_weights,
};
use super::number::{is_fractional, looks_numeric};
use super::{Options, Result, Row, Table, check_size, titles};
use crate::textbook::spelling::quote;

/// The place of the row of symbols, if the grid runs across. No header of an upright one is above it.
pub fn row_of_symbols(rows: &[Row], options: &Options) -> Option<usize> {
    let lowest = titles::full_header(rows).unwrap_or(rows.len().min(titles::HEADER_ROWS));
    (options.header.into()..=lowest).find(|&top| runs_across(&rows[top..], options))
}

/// The cells of a row: its label, and those from its first number on.
fn halves(row: &Row) -> (Vec<&str>, Vec<&str>) {
    let mut cells: Vec<_> =
        row.cells.iter().map(String::as_str).filter(|c| !c.is_empty()).collect();
    let numbers = cells.split_off(cells.iter().take_while(|cell| !looks_numeric(cell)).count());
    (cells, numbers)
}

/// Whether `rows` open with a row of symbols over a row of values.
fn runs_across(rows: &[Row], options: &Options) -> bool {
    let [top, below, more @ ..] = rows else { return false };
    let ((name, symbols), (label, values)) = (halves(top), halves(below));
    let (name, label) = (name.join(" "), label.join(" "));
    let are_numbers = |cells: &[&str]| cells.iter().all(|cell| looks_numeric(cell));
    let is_labelled = name.is_empty() || names_symbols(&name) || names::is(&name, SHORT_SYMBOLS);
    // Under `p 5 7`, the row `q 1 9` shows that `p` is a symbol.
    let has_symbol = |row: &Row| is_one_character(row.cell(0)) && row.cell(0).len() == label.len();
    let is_named = names_values(&label)
        || names_weights(&label)
            && (is_labelled || !top.has_number())
            && !more.iter().any(has_symbol);
    // `a 5` over `1 9` is two rows of a table, and so is `x p` over `1 9`.
    let is_header = top.has_number()
        || names_symbols(top.cell(0))
        || name.starts_with("x p")
        || top.filled().any(names_column);
    // A word such as "count" among many symbols makes no header of them.
    let named = top.filled().skip(1).filter(|cell| names::hints_at_values(cell)).count();
    let by_chance = if is_named && more.is_empty() { values.len() / 2 } else { 0 };
    // `Exercise 3` is not two symbols, whatever stands under it.
    let is_title = matches!(symbols[..], [n] if titles::is_numbered(&name, n)) && values.len() == 2;
    let is_upright =
        is_title || named > by_chance || values.len() == 2 && label.is_empty() && is_header;
    let may_turn = is_named || are_numbers(&values) && options.columns.is_none();
    if values.len() < 2 || top.filled().count() < 2 || is_upright || !may_turn {
        false
    } else if symbols.len() >= values.len() && are_numbers(&symbols) {
        let is_numbered = count_up(symbols.into_iter()) && values.iter().any(|v| is_fractional(v));
        is_labelled && (is_named || more.is_empty() && label.is_empty() && is_numbered)
    } else {
        // A long table wraps into more such pairs of rows.
        let is_pair = |two: &[Row]| matches!(two, [a, b] if !a.has_number() && b.has_number());
        let is_apt = names_symbols(top.cell(0)) || !top.filled().all(is_word);
        more.chunks(2).all(is_pair) || is_named && is_apt
    }
}

/// Turns rows into columns, each named by its label.
pub fn upright(rows: &[Row]) -> Result<Table> {
    let mut table = Table::default();
    for (at, row) in rows.iter().enumerate() {
        let (mut label, mut cells) = halves(row);
        if let Some(below) = rows.get(at + 1).filter(|_| at == 0 || cells.is_empty()) {
            // The symbols are as many as the values below them, and what comes first is their label.
            let (name, values) = halves(below);
            label.append(&mut cells);
            cells = label.split_off(label.len().saturating_sub(values.len()));
            if cells.len() < values.len() || !labels(&label, &cells, !name.is_empty()) {
                refuse!(row.line, "the symbols do not match the {} numbers below", values.len());
            }
            label = vec!["symbol"];
        }
        let name = label.join(" ");
        if name.contains(['=', ':']) && words(&name).next_back().is_some_and(looks_numeric) {
            refuse!(row.line, "{} ends in a number, but stands as a label", quote(&name));
        }
        check_size(cells.len(), cells.len() * rows.len())?;
        let empty = || Row { line: rows[1].line, cells: Vec::new() };
        table.rows.resize_with(table.rows.len().max(cells.len()), empty);
        for (row, cell) in table.rows.iter_mut().zip(cells) {
            row.cells.resize(at, String::new());
            row.cells.push(cell.into());
        }
        table.header.push(name);
    }
    Ok(table)
}

/// Whether the cells of `label` only name the row of `symbols`, and none of them is a symbol too.
fn labels(label: &[&str], symbols: &[&str], is_label_below: bool) -> bool {
    let Some((&symbol, others)) = symbols.split_first() else { return label.is_empty() };
    let Some((&first, more)) = label.split_first() else {
        // "Given a, b, c" has its label in the first cell, and `Symbol a b` lacks a weight.
        let runs_on = is_word(symbol) && !symbol.split(' ').all(is_word);
        let is_among_words = others.iter().any(|cell| is_word(cell));
        return if names_symbols(symbol) {
            is_among_words && !is_label_below
        } else {
            is_among_words || !runs_on
        };
    };
    let stands_out = |cell: &&str| cell.contains(['(', ')']) || is_word(cell) && !is_word(symbol);
    more.iter().all(stands_out)
        && match is_label_below {
            true => is_word(first) || names::is(first, SHORT_SYMBOLS),
            false => names_symbols(first) && !Kinds::of(symbols.iter().copied()).include(first),
        }
}
