//! Titles, headers and totals. *What looks like the rows beside it is never skipped.*
//!
//! A line looks like them if it has their separator and number of cells, its symbol is of their
//! [`Kind`], and no header, rule or empty line sets it apart.

use super::names::{self, is_one_character, is_word};
use super::names::{names_column, names_symbols, names_values, names_weights};
use super::number::{DecimalMark, is_fractional, looks_numeric, parse, plain};
use super::{Entry, Notes, Options, Remark, Result, Row, Separator, Table};
use crate::textbook::spelling::quote;

/// How far down a header, or a row of symbols, is looked for.
const HEADER_ROWS: usize = 12;
/// How far, as a share of their total, the sum of rounded weights may be from it.
const ROUNDING_ERROR: f64 = 0.02;
/// The same for exact weights, which are added in floating point.
const FLOAT_ERROR: f64 = 1e-12;

/// What is numbered in a title.
const TITLES: &str = "exercise problem question example table figure fig task homework \
    assignment quiz exam lab week sheet chapter section part page aufgabe tabelle exercice";
const TOTALS: &str = "total totals sum summe gesamt somme totale suma σ ∑ 合計 合计 итого";
/// Rows that are worked out from the others.
const SUMMARIES: &str = "total sum subtotal mean average entropy";
/// What is often counted or measured, and so heads a column of numbers.
const QUANTITIES: &str = "num amount quantity qty total sum score sold price cost size length age \
    rate ratio fraction proportion population tally";
/// What programs and people write in place of a number. No column is called so.
const NOT_NUMBERS: &str = "nan inf infinity na n/a #n/a null nil none undefined unknown missing \
    error tbd todo true false yes no some few several many lots zero one two three four five six \
    seven eight nine ten eleven twelve twenty dozens hundreds thousands half - ?";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Character,
    Number,
    /// One word or several, with a small first letter.
    Word,
    Capitalised,
    /// Such as `Exercise 3`, within one cell.
    Title,
    /// Such as `s1` and `P(a)`.
    Label,
}

fn kind(symbol: &str) -> Kind {
    match symbol.split_once(' ') {
        _ if looks_numeric(symbol) => Kind::Number,
        _ if is_one_character(symbol) => Kind::Character,
        _ if !is_word(symbol) => Kind::Label,
        Some((word, next)) if is_numbered(word, next) => Kind::Title,
        _ if symbol.starts_with(char::is_uppercase) => Kind::Capitalised,
        _ => Kind::Word,
    }
}

/// The kinds of symbol that a table has, with a bit for each.
#[derive(Clone, Copy)]
pub struct Kinds(u8);

impl Kinds {
    pub fn of<'a>(symbols: impl Iterator<Item = &'a str>) -> Self {
        Self(symbols.filter(|s| !s.is_empty()).fold(0, |bits, s| bits | 1 << kind(s) as u8))
    }

    /// Whether `symbol` is a word among words in the same case, a character among characters, etc.
    pub fn include(self, symbol: &str) -> bool {
        self.0 & Self::of([symbol].into_iter()).0 != 0
    }

    fn has_words(self) -> bool {
        self.0 & (1 << Kind::Word as u8 | 1 << Kind::Capitalised as u8) != 0
    }
}

/// Whether `word` and `next` number a title, as in "Exercise 3".
pub fn is_numbered(word: &str, next: &str) -> bool {
    next.starts_with(char::is_numeric) && names::is(word, TITLES)
}

/// Whether `text` says what the table is: it names the values, or an exercise or the like.
pub fn announces(text: &str) -> bool {
    names_values(text) || names::words(text).any(|word| names::is(word, TITLES))
}

/// The place of the header that names both the column of symbols and that of values, or else the
/// end of the search for one.
pub fn full_header(rows: &[Row]) -> std::result::Result<usize, usize> {
    rows.iter().take(HEADER_ROWS).position(names_both).ok_or(rows.len().min(HEADER_ROWS))
}

fn names_both(row: &Row) -> bool {
    let names_both = row.filled().any(names_symbols) && row.filled().any(names_values);
    names_both && !row.has_number() && row.filled().count() > 1
}

/// Takes the titles off an upright grid, and makes a header of the line that names its columns.
pub fn headings(mut grid: Table, options: &Options, notes: &mut Notes) -> Result<Table> {
    let (rows, count) = (&grid.rows, count_headings(&grid).max(options.header.into()));
    let (Some(last), true) = (rows.last(), count > 0) else { return Ok(grid) };
    if count == rows.len() {
        refuse!(last.line, "no rows of data: no symbol is given a number");
    }
    // Cut at spaces, a header of several words a column no longer lines up with its columns.
    let width = rows[count..].iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let fits = |&at: &usize| (2..=width).contains(&rows[at].filled().count());
    let is_kept = |at: &usize| options.all_rows && fits(at) && rows[*at].has_number();
    let (kept, above): (Vec<_>, Vec<_>) =
        (0..count).partition(|at| is_kept(at) && (*at > 0 || !options.header));
    let named = above.iter().copied().rfind(|at| fits(at) && rows[*at].filled().any(names_values));
    let is_header = |at: &usize| fits(at) && !(grid.is_spaced() && rows[*at].has_number());
    let header = named.or(above.last().copied().filter(is_header));
    if !options.header {
        check_unlike(&grid, count, options)?;
    }
    for at in above {
        let what = if header == Some(at) { "the header" } else { "the heading" };
        let is_apart = options.header || named >= Some(at) || is_apart(&rows[at..]);
        heading(&rows[at], what, is_apart, notes)?;
    }
    let kept = Vec::from_iter(kept.into_iter().map(|at| rows[at].clone()));
    grid.header = header.map_or(Vec::new(), |at| rows[at].cells.clone());
    grid.rows.splice(..count, kept);
    Ok(grid)
}

/// How many lines stand above the data.
fn count_headings(grid: &Table) -> usize {
    let rows = &grid.rows;
    let width = rows.last().map_or(0, |last| last.filled().count());
    // Under a header that names both columns, a line without a number is faulty data.
    if let Ok(at) = full_header(rows) {
        return at + rows[at..].iter().take_while(|row| is_units(row) || names_both(row)).count();
    }
    let top = usize::from(has_numbered_title(grid));
    top + rows[top..].iter().take_while(|row| has_no_weight(row, width)).count()
}

/// `Table 12` is a row over `Chair 9`, and a title over `a 9`, a header or an empty line.
fn has_numbered_title(grid: &Table) -> bool {
    let [first, below @ ..] = &grid.rows[..] else { return false };
    let symbols = below.iter().filter(|row| row.has_number()).map(|row| row.cell(0));
    // The last row may be a total, unless it is the only one.
    let kinds = Kinds::of(symbols.filter(|cell| below.len() < 3 || !names::is(cell, TOTALS)));
    let word = first.cell(0);
    let is_named = names::is(word, TITLES) && kind(word) == Kind::Capitalised;
    match below {
        _ if !first.has_number() => false,
        _ if is_apart(&grid.rows) => is_named || is_word(word) && !kinds.has_words(),
        [next, data, ..] if !next.has_number() => is_named && is_header(next, data, grid),
        _ => is_named && grid.is_spaced() && !below.is_empty() && !kinds.include(word),
    }
}

/// Whether `row` has names or prose. `a,five` and `the,n/a` are faulty data, to be reported.
fn has_no_weight(row: &Row, width: usize) -> bool {
    let cells = Vec::from_iter(row.filled());
    let has_failed = |cell: &&str| {
        cell.contains(|c: char| c.is_ascii_digit() || c == '!') || names::is(cell, NOT_NUMBERS)
    };
    match cells[..] {
        _ if is_units(row) => true,
        [only] => !is_one_character(only) && !looks_numeric(only),
        // A sentence that has a number in it, cut at spaces.
        _ if row.has_number() => cells.iter().filter(|c| !looks_numeric(c)).count() > width.max(2),
        _ if row.filled().any(names_values) && !has_failed(&cells[cells.len() - 1]) => true,
        [first, second] if is_one_character(first) => names::is(second, "p f"),
        _ => cells.len() > width || !cells.iter().skip(1).any(has_failed),
    }
}

/// A line such as `,(%)` under a header.
fn is_units(row: &Row) -> bool {
    let is_unit = |c: &str| matches!(c, "-" | "%") || c.starts_with(['(', '[']) && c.len() > 2;
    row.filled().all(is_unit) && (row.cell(0).is_empty() || row.filled().count() > 1)
}

/// Refuses a line among the first `count` that looks like the rows below, but has no weight.
fn check_unlike(grid: &Table, count: usize, options: &Options) -> Result<()> {
    let (rows, first) = (&grid.rows, &grid.rows[count]);
    let column = first.cells.iter().position(|cell| !cell.is_empty() && !looks_numeric(cell));
    let column = column.unwrap_or(0);
    let symbols = rows[count..].iter().map(|row| row.cell(column));
    let kinds = Kinds::of(symbols.filter(|c| rows.len() < count + 3 || !names::is(c, TOTALS)));
    let sets_apart = |at: usize| is_apart(&rows[at..]) || is_header(&rows[at], first, grid);
    let looks_alike = |row: &&Row| {
        let has_their_cells = row.cells.len() > 1 && row.filled().count() <= first.filled().count();
        has_their_cells && kinds.include(row.cell(column))
    };
    let mut near = (0..count).rev().take_while(|&at| !sets_apart(at)).map(|at| &rows[at]);
    let Some(row) = near.find(looks_alike) else { return Ok(()) };
    let fault = match row.filled().find(|&cell| cell != row.cell(column)) {
        Some(cell) => format!("has no weight: {} is not a number", quote(cell)),
        None => "has no weight: it is missing".into(),
    };
    let message = format!("{} looks like the rows below, but {fault}", quote(row.cell(column)));
    let header = Options { header: true, ..*options };
    Err(Remark::at(row.line, message).remedy("--header if it is a heading", header))
}

/// Whether `row` names the numbers of the row `below`. `Fruit,Sold`, `fruit,crates` and `Counts:`
/// do; `cat,` and `cat,plenty` do not.
fn is_header(row: &Row, below: &Row, grid: &Table) -> bool {
    let is_name = |cell: &str| {
        let is_noun = kind(cell) == Kind::Capitalised
            || cell.ends_with(['s', ')'])
            || names::is(cell, QUANTITIES);
        names_weights(cell) || names_column(cell) || is_word(cell) && is_noun || cell == "#"
    };
    let over_numbers = row.cells.iter().zip(&below.cells).filter(|two| looks_numeric(two.1));
    let first = row.cell(0);
    match Vec::from_iter(over_numbers.map(|two| &**two.0).filter(|cell| !cell.is_empty()))[..] {
        _ if is_units(row) || row.filled().filter(|cell| names_column(cell)).count() > 1 => true,
        [] => {
            let is_label = first.ends_with('s') || first.contains(' ');
            grid.separator == Some(Separator::Byte(b':')) && is_label && names_values(first)
        }
        [cell] => is_name(cell) || is_word(cell) && names_column(first),
        _ => !row.has_number(),
    }
}

/// Skips the lines above a grid that runs across from row `top`.
pub fn above_symbols(rows: &[Row], top: usize, notes: &mut Notes) -> Result<()> {
    let kinds = Kinds::of(rows[top].filled());
    for (at, row) in rows[..top].iter().enumerate() {
        let is_apart = is_apart(&rows[at..]);
        let is_alike = row.filled().count() == rows[top].filled().count()
            && row.filled().all(|cell| kinds.include(cell) && !names_values(cell));
        if is_alike && !is_apart {
            refuse!(row.line, "{} looks like symbols, but has no weights", quote(&row.text()));
        }
        heading(row, "the heading", is_apart, notes)?;
    }
    Ok(())
}

/// Skips a line above the data, unless its numbers may be weights, as in `end of line 5`.
fn heading(row: &Row, what: &str, is_apart: bool, notes: &mut Notes) -> Result<()> {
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

/// Takes a row that totals the others out of `entries`. If it looks like them, it must be the sum.
pub fn total(
    entries: &mut Vec<Entry>,
    mark: DecimalMark,
    options: &Options,
    notes: &mut Notes,
) -> Result<()> {
    let doubt = |Entry { line, symbol, .. }: &Entry| {
        let message = format!("{} may be a symbol, or sum up other rows", quote(symbol));
        Err(Remark::at(*line, message).all_rows(options))
    };
    // Only the capital sigma stands for a sum.
    let is_total = |word: &str| names::is(word, TOTALS) && !word.starts_with('σ');
    let last = entries.len() - 1;
    let named = entries.iter().rposition(|entry| entry.symbol.split(' ').any(is_total));
    let unnamed = entries[last].symbol.is_empty().then_some(last);
    if let Some(at) = named.or(unnamed).filter(|_| last > 0) {
        let step = |at: usize| entries[at].line.saturating_sub(entries[at - 1].line);
        let is_apart = at > 1 && step(at) > step(at - 1).max(1);
        let total = entries.remove(at);
        let kinds = Kinds::of(entries.iter().map(|entry| &*entry.symbol));
        let is_alike = !is_apart && kinds.include(&total.symbol);
        // `Grand total` and `Sum of weights` are named so, but not `dim sum`.
        let is_plain = |w| is_total(w) || names_column(w) || names::is(w, "grand of the all");
        let is_named = total.symbol.split(' ').all(is_plain);
        let value = |e: &Entry| parse(&plain(&e.value), mark).map_or(f64::NAN, |n| n.nearest);
        let error = (entries.iter().map(value).sum::<f64>() - value(&total)).abs();
        let is_sum = error <= FLOAT_ERROR * value(&total);
        let is_near = named == Some(last) && error < ROUNDING_ERROR * value(&total);
        let text = format!("{} {}", total.symbol, total.value);
        notes.push(if is_sum && (is_named || !is_alike) {
            Remark::skipped(total.line, "the total", text.trim())
        } else if (is_sum || is_near) && is_alike {
            return doubt(&total);
        } else if is_near || is_word(&total.symbol) && !kinds.has_words() && !is_alike {
            Remark::skipped(total.line, "a total that is not the sum,", &text)
        } else {
            entries.insert(at, total);
            let message = "for a symbol, as it is not the sum of the others";
            Remark::at(entries[at].line, format!("took {} {message}", quote(text.trim())))
        });
    }
    let mut words = entries.iter().filter(|entry| is_word(&entry.symbol));
    match (words.next(), words.next(), entries.len()) {
        (Some(only), None, 3..) if names::is(&only.symbol, SUMMARIES) => doubt(only),
        _ => Ok(()),
    }
}
