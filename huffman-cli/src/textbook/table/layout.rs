//! Which way a grid runs, and which of its rows are titles and headers.

use super::names::{self, NOT_NUMBERS, SHORT_SYMBOLS, TITLES, TOTALS, count_up, words};
use super::names::{
    is_one_character, is_word, names_column, names_symbols, names_values, names_weights,
};
use super::number::{is_fractional, looks_numeric};
use super::{Notes, Options, Remark, Result, Row, Table, check_size};
use crate::textbook::spelling::quote;

/// How far down a header, or a row of symbols, is looked for.
const HEADER_ROWS: usize = 12;

/// The data of a grid, with a row for each symbol.
pub fn table(grid: Table, options: &Options, notes: &mut Notes) -> Result<Table> {
    let (is_spaced, Table { mut rows, separator, .. }) = (grid.is_spaced(), grid);
    let above_header = rows.iter().take(HEADER_ROWS).take_while(|row| !names_both(row)).count();
    let across = (0..=above_header).find(|&top| runs_across(&rows[top..], options));
    let data = rows.split_off(across.unwrap_or(if options.all_rows {
        0
    } else {
        preamble(&rows, is_spaced)
    }));
    if let (Some(row), []) = (rows.last(), &data[..]) {
        refuse!(row.line, "no rows of data: no symbol is given a number");
    }
    // A header of several words a column, split at spaces, no longer lines up with its columns.
    let width = data.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let fits = |row: &Row| across.is_none() && (2..=width).contains(&row.filled().count());
    let named = rows.iter().rposition(|row| fits(row) && row.filled().any(names_values));
    let is_header = |row: &Row| fits(row) && !(is_spaced && row.has_number());
    let header = named.or(rows.last().is_some_and(is_header).then(|| rows.len() - 1));
    for (at, (row, next)) in rows.iter().zip(rows.iter().chain(&data).skip(1)).enumerate() {
        let text = row.filled().collect::<Vec<_>>().join(" ");
        if !is_title(&text, next.line > row.line + 1 || named >= Some(at)) {
            refuse!(row.line, "{} is neither a title nor a row like the others", quote(&text));
        }
        let what = if header == Some(at) { "the header" } else { "the heading" };
        notes.push(Remark::skipped(row.line, what, &text));
    }
    let header = header.map_or(Vec::new(), |at| rows.swap_remove(at).cells);
    if across.is_some() { upright(&data) } else { Ok(Table { header, rows: data, separator }) }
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
    // A word such as "country" among many symbols makes no header of them.
    let named = top.filled().skip(1).filter(|cell| names_values(cell)).count();
    let by_chance = if is_named && more.is_empty() { values.len() / 2 } else { 0 };
    // `Exercise 3` is not two symbols, whatever stands under it.
    let is_title = names::is(&name, TITLES) && symbols.len() == 1 && values.len() == 2;
    let is_upright =
        is_title || named > by_chance || values.len() == 2 && label.is_empty() && is_header;
    // `dog,2,common` over `country,7,rare` is two rows with a note on each.
    let has_notes = top.has_number() && !values.last().is_some_and(|cell| looks_numeric(cell));
    let may_turn = is_named && !has_notes || are_numbers(&values) && options.columns.is_none();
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
fn upright(rows: &[Row]) -> Result<Table> {
    let mut table = Table::default();
    for (at, row) in rows.iter().enumerate() {
        let (mut label, mut cells) = halves(row);
        if let Some(below) = rows.get(at + 1).filter(|_| at == 0 || cells.is_empty()) {
            // The symbols are as many as the values below them, and what comes first is their label.
            let (name, values) = halves(below);
            label.append(&mut cells);
            cells = label.split_off(label.len().saturating_sub(values.len()));
            let opens_with_word = cells.first().is_some_and(|cell| is_word(cell));
            let stands_out =
                |cell: &str| cell.contains(['(', ')']) || is_word(cell) && !opens_with_word;
            let is_label = match label.split_first() {
                None => {
                    // "Given a, b, c" has its label in the first cell.
                    let has_words = cells.iter().skip(1).any(|cell| is_word(cell));
                    let runs_on = |first: &&str| is_word(first) && !first.split(' ').all(is_word);
                    cells.len() == values.len()
                        && (has_words || !cells.first().is_some_and(runs_on))
                        && (!names_symbols(cells[0]) || name.is_empty() && has_words)
                }
                Some((first, more)) => {
                    more.iter().all(|cell| stands_out(cell))
                        && (names_symbols(first)
                            || !name.is_empty()
                                && (is_word(first) || names::is(first, SHORT_SYMBOLS)))
                }
            };
            if !is_label {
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

/// How many rows of titles and headers stand before the data.
fn preamble(rows: &[Row], is_spaced: bool) -> usize {
    // Under a header that names both columns, a row without a number is faulty data.
    if let Some(at) = rows.iter().take(HEADER_ROWS).position(names_both) {
        return at + rows[at..].iter().take_while(|row| is_units(row) || names_both(row)).count();
    }
    // `Exercise 3` is no symbol with a weight of 3, if it stands out from the rows below.
    let [first, rest @ ..] = rows else { return 0 };
    let is_capital = |cell: &str| is_word(cell) && cell.starts_with(char::is_uppercase);
    let others = || rest.iter().filter(|row| row.has_number() && !names::is(row.cell(0), TOTALS));
    let is_named = names::is(first.cell(0), TITLES) && is_capital(first.cell(0));
    let title = usize::from(match rest.first().map(|second| second.line > first.line + 1) {
        Some(true) => {
            is_named || is_word(first.cell(0)) && !others().any(|row| is_word(row.cell(0)))
        }
        _ => {
            is_named
                && is_spaced
                && !rest.is_empty()
                && !others().any(|row| is_capital(row.cell(0)))
        }
    });
    let width = rows[rest.len()].filled().count();
    title + rows[title..].iter().take_while(|row| is_heading(row, width)).count()
}

fn names_both(row: &Row) -> bool {
    let names_both = row.filled().any(names_symbols) && row.filled().any(names_values);
    names_both && !row.has_number() && row.filled().count() > 1
}

/// A row such as `,(%)` under a header.
fn is_units(row: &Row) -> bool {
    let is_unit = |c: &str| matches!(c, "-" | "%") || c.starts_with(['(', '[']) && c.len() > 2;
    row.filled().all(is_unit) && (row.cell(0).is_empty() || row.filled().count() > 1)
}

/// `a,five` and `the,n/a` are faulty data, to be reported; `letter,n` and `x,p` are headings.
/// `width` is the number of cells in a row of data.
fn is_heading(row: &Row, width: usize) -> bool {
    let cells: Vec<_> = row.filled().collect();
    let has_failed = |cell: &&str| {
        cell.contains(|c: char| c.is_ascii_digit() || c == '!') || names::is(cell, NOT_NUMBERS)
    };
    match cells[..] {
        _ if is_units(row) => true,
        [only] => !is_one_character(only) && !looks_numeric(only),
        // A sentence that has a number in it, split at spaces.
        _ if row.has_number() => cells.iter().filter(|c| !looks_numeric(c)).count() > width.max(2),
        _ if row.filled().any(names_values) => true,
        [first, second] if is_one_character(first) => names::is(second, "p f"),
        _ => cells.len() > width || !cells.iter().skip(1).any(has_failed),
    }
}

/// Whether a heading may be skipped with its numbers. `end of line 5` and `a=5 and so on` may not.
fn is_title(text: &str, is_set_apart: bool) -> bool {
    let words: Vec<_> = words(text).collect();
    let numbers = words.iter().filter(|word| looks_numeric(word)).count();
    let is_named = names_values(text) || words.iter().any(|word| names::is(word, TITLES));
    let is_pair = |two: &[&str]| {
        is_one_character(two[0].trim_matches(['"', '\'']))
            && !looks_numeric(two[0])
            && if is_named { is_fractional(two[1]) } else { looks_numeric(two[1]) }
    };
    let is_prose = words.len() > 2 && !looks_numeric(words[words.len() - 1]);
    let is_likely = is_set_apart || numbers <= 2 && (is_named || is_prose);
    numbers == 0
        || is_likely && words.iter().any(|word| is_word(word)) && !words.windows(2).any(is_pair)
}
