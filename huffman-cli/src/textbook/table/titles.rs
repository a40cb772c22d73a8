//! Titles and headers. Nothing outside this module decides what a title is.

use super::kinds::{Kind, Kinds, kind};
use super::names::{self, is_word, names_column, names_symbols, names_values, names_weights};
use super::number::{is_fractional, looks_numeric};
use super::total::is_total;
use super::{Notes, Options, Remark, Result, Row, Separator, Table};
use crate::textbook::spelling::quote;

/// How far down a header, or a row of symbols, is looked for.
pub const HEADER_ROWS: usize = 12;

/// What is numbered in a title.
const TITLES: &str = "exercise problem question example table figure fig task homework \
    assignment quiz exam lab week sheet chapter section part page aufgabe tabelle exercice";
/// What is often counted or measured, and so heads a column of numbers.
const QUANTITIES: &str = "num amount quantity qty total sum score sold price cost size length age \
    rate ratio fraction proportion population tally cantidad effectif frecuencia частота";
/// What programs and people write in place of a number. No column is called so.
const NOT_NUMBERS: &str = "nan inf infinity na n/a #n/a null nil none undefined unknown missing \
    error tbd todo true false yes some few several many lots zero one two three four five six \
    seven eight nine ten eleven twelve twenty dozens hundreds thousands half - ?";

/// Whether `word` and `next` number a title, as in "Exercise 3".
pub fn is_numbered(word: &str, next: &str) -> bool {
    next.starts_with(char::is_numeric) && names::is(word, TITLES)
}

/// Whether `text` says what the table is: it names the values, or an exercise or the like.
pub fn announces(text: &str) -> bool {
    names_values(text) || names::words(text).any(|word| names::is(word, TITLES))
}

/// The place of the header that names both the column of symbols and that of values.
pub fn full_header(rows: &[Row]) -> Option<usize> {
    rows.iter().take(HEADER_ROWS).position(names_both)
}

fn names_both(row: &Row) -> bool {
    let names_both = row.filled().any(names_symbols) && row.filled().any(names_values);
    names_both && !row.has_number() && row.filled().count() > 1
}

/// Takes the titles off an upright grid, and makes a header of the line that names its columns.
pub fn skip_above_rows(mut grid: Table, options: &Options, notes: &mut Notes) -> Result<Table> {
    let (rows, count) = (&grid.rows, count_headings(&grid).max(options.header.into()));
    let (Some(last), 1..) = (rows.last(), count) else { return Ok(grid) };
    if count == rows.len() {
        refuse!(last.line, "no rows of data: no symbol is given a number");
    } else if full_header(rows).is_none() {
        refuse_rows_without_weight(&grid, count, options)?;
    }
    // Cut at spaces, a header of several words a column no longer lines up with its columns.
    let width = rows[count..].iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let fits = |row: &Row| (2..=width).contains(&row.filled().count());
    let named = rows[..count].iter().rposition(|row| fits(row) && row.filled().any(names_values));
    let mut kept = Vec::new();
    for (at, row) in rows[..count].iter().enumerate() {
        if options.all_rows && fits(row) && row.has_number() && (at > 0 || !options.header) {
            kept.push(row.clone());
            continue;
        }
        let is_header = fits(row) && !(grid.is_spaced() && row.has_number());
        let is_header = named.map_or(is_header && at + 1 == count, |named| at == named);
        let is_apart = options.header || named >= Some(at) || is_apart(&rows[at..]);
        skip(row, if is_header { "the header" } else { "the heading" }, is_apart, notes)?;
        grid.header.extend(row.cells.iter().filter(|_| is_header).cloned());
    }
    grid.rows.splice(..count, kept);
    Ok(grid)
}

/// How many lines stand above the data.
fn count_headings(grid: &Table) -> usize {
    let rows = &grid.rows;
    // Under a header that names both columns, a line without a number is faulty data.
    if let Some(at) = full_header(rows) {
        return at + rows[at..].iter().take_while(|row| is_units(row) || names_both(row)).count();
    }
    // A sentence that is cut at spaces has more words than a row has cells.
    let width = rows.last().map_or(0, |last| last.filled().count()).max(2);
    let is_prose = |row: &Row| row.filled().filter(|cell| !looks_numeric(cell)).count() > width;
    let top = usize::from(has_numbered_title(grid));
    top + rows[top..].iter().take_while(|row| !row.has_number() || is_prose(row)).count()
}

/// The kinds of symbol in a column of `rows`. A total is none, unless the rows are too few for one.
fn kinds(rows: &[Row], column: usize) -> Kinds {
    let symbols = rows.iter().filter(|row| row.has_number()).map(|row| row.cell(column));
    Kinds::of(symbols.filter(|cell| rows.len() < 3 || !is_total(cell)))
}

/// `Table 12` is a row over `Chair 9`, and a title over `a 9`, a header or an empty line.
fn has_numbered_title(grid: &Table) -> bool {
    let [first, below @ ..] = &grid.rows[..] else { return false };
    let (word, kinds) = (first.cell(0), kinds(below, 0));
    let is_named = names::is(word, TITLES) && kind(word) == Kind::Capitalised;
    match below {
        _ if !first.has_number() => false,
        _ if is_apart(&grid.rows) => is_named || is_word(word) && !kinds.has_words(),
        [next, data, ..] if !next.has_number() => is_named && is_header(next, data, grid),
        _ => is_named && grid.is_spaced() && !below.is_empty() && !kinds.include(word),
    }
}

/// A line such as `,(%)` under a header.
fn is_units(row: &Row) -> bool {
    let is_unit = |c: &str| matches!(c, "-" | "%") || c.starts_with(['(', '[']) && c.len() > 2;
    row.filled().all(is_unit) && (row.cell(0).is_empty() || row.filled().count() > 1)
}

/// Refuses a line among the first `count` that looks like the rows below, or has a faulty weight.
fn refuse_rows_without_weight(grid: &Table, count: usize, options: &Options) -> Result<()> {
    let (rows, first) = (&grid.rows, &grid.rows[count]);
    let column = first.cells.iter().position(|cell| !cell.is_empty() && !looks_numeric(cell));
    let (column, mut is_near) = (column.unwrap_or(0), true);
    let (kinds, width) = (kinds(&rows[count..], column), first.filled().count());
    // `--header` answers for one line: the first that has several cells, or else the very first.
    let header = rows[..count].iter().position(|row| row.filled().count() > 1).unwrap_or(0);
    for at in (if options.header { header + 1 } else { 0 }..count).rev() {
        let (row, symbol) = (&rows[at], rows[at].cell(column));
        let weight = row.filled().find(|&cell| cell != symbol && row.cells.len() > 1);
        let is_header = is_header(row, first, grid);
        is_near &= !is_header && !is_apart(&rows[at..]);
        let is_alike = is_near && row.cells.len() > 1 && kinds.include(symbol);
        let is_faulty = kind(symbol) == Kind::Character && !symbol.is_empty()
            || weight.is_some_and(is_faulty_number);
        let fits = !row.has_number() && row.filled().count() <= width;
        if fits && !is_header && (is_alike || is_faulty) {
            let fault = weight.map_or("it is missing".into(), |w| quote(w) + " is not a number");
            let message =
                format!("{} looks like the rows below, but has no weight: {fault}", quote(symbol));
            let (why, flag) = (Remark::at(row.line, message), "--header if it is a heading");
            return Err(if at <= header { why.remedy(flag, |o| o.header = true) } else { why });
        }
    }
    Ok(())
}

/// Whether `cell` is a failed attempt at a number: `five`, `n/a`, `5x`, `#REF!`.
fn is_faulty_number(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit() || c == '!') || names::is(cell, NOT_NUMBERS)
}

/// Whether `row` names the numbers of the row `below`. `Fruit,Sold`, `fruit,crates` and `Counts:`
/// do; `cat,`, `cat,plenty` and `a,b` do not.
fn is_header(row: &Row, below: &Row, grid: &Table) -> bool {
    let over_numbers = row.cells.iter().zip(&below.cells).filter(|two| looks_numeric(two.1));
    let names = Vec::from_iter(over_numbers.map(|two| &**two.0).filter(|cell| !cell.is_empty()));
    let first = row.cell(0);
    let is_noun = |name: &str| {
        let is_usual = names::is(name, QUANTITIES) || names_column(name) || names_column(first);
        is_word(name)
            && (is_usual || !name.starts_with(char::is_lowercase) || name.ends_with(['s', ')']))
    };
    match names[..] {
        _ if is_units(row) || names.iter().any(|name| names_values(name)) => true,
        _ if row.has_number() || names.iter().any(|name| is_faulty_number(name)) => false,
        _ if row.filled().filter(|cell| names_column(cell)).count() > 1 => true,
        [] => {
            let is_label = first.ends_with('s') || first.contains(' ');
            grid.separator == Some(Separator::Byte(b':')) && is_label && names_values(first)
        }
        [name] if kind(first) == Kind::Character && !first.is_empty() => names::is(name, "p f"),
        [name] => is_noun(name) || names_weights(name) || name == "#",
        _ => true,
    }
}

/// Skips the lines above a grid that runs across from row `top`.
pub fn skip_above_symbols(rows: &[Row], top: usize, notes: &mut Notes) -> Result<()> {
    let (kinds, width) = (Kinds::of(rows[top].filled()), rows[top].filled().count());
    for (at, row) in rows[..top].iter().enumerate() {
        let is_apart = is_apart(&rows[at..]);
        let is_alike = row.filled().count() == width
            && row.filled().all(|cell| kinds.include(cell) && !names_values(cell));
        if is_alike && !is_apart {
            refuse!(row.line, "{} looks like symbols, but has no weights", quote(&row.text()));
        }
        skip(row, "the heading", is_apart, notes)?;
    }
    Ok(())
}

/// Skips a line above the data, unless its numbers may be weights, as in `end of line 5`.
fn skip(row: &Row, what: &str, is_apart: bool, notes: &mut Notes) -> Result<()> {
    let text = row.text();
    let words = Vec::from_iter(names::words(&text));
    let numbers = words.iter().filter(|word| looks_numeric(word)).count();
    let is_named = announces(&text);
    let is_pair = |two: &[&str]| {
        kind(two[0].trim_matches(['"', '\''])) == Kind::Character
            && if is_named { is_fractional(two[1]) } else { looks_numeric(two[1]) }
    };
    let is_prose = words.len() > 2 && !looks_numeric(words[words.len() - 1]);
    let is_title = (is_apart || numbers <= 2 && (is_named || is_prose))
        && words.iter().any(|word| is_word(word))
        && !words.windows(2).any(is_pair);
    if numbers > 0 && !is_title {
        refuse!(row.line, "{} is neither a title nor a row like the others", quote(&text));
    }
    notes.push(Remark::skipped(row.line, what, &text));
    Ok(())
}

/// Whether a rule or an empty line follows the first of `rows`, and not the second as well.
fn is_apart(rows: &[Row]) -> bool {
    let step = |at: usize| rows.get(at + 1).map_or(1, |next| next.line - rows[at].line);
    step(0) > step(1).max(1)
}
