//! Lists of symbols and of numbers, and the table that parallel ones make.

use super::names::{self, SHORT_SYMBOLS, count_up, is_frame, is_word, words};
use super::names::{names_symbols, names_values, names_weights};
use super::number::looks_numeric;
use super::tokens::{Gap, Token, Tokens, is_key};
use super::{Result, Row, Table, check_size};
use crate::textbook::spelling::quote;
use std::collections::HashSet;

pub struct List {
    /// The words that come before it.
    pub name: String,
    pub row: Row,
    pub is_bracketed: bool,
}

impl List {
    pub fn new(tokens: Tokens, name: &str, is_bracketed: bool) -> Result<Self> {
        let null = tokens.iter().find(|token| token.is_null());
        if let Some(null) = null.filter(|_| is_bracketed && tokens.iter().any(Token::is_quoted)) {
            refuse!(null.line, "{} stands in the list, where a symbol should", quote(null.text));
        }
        let is_text = is_bracketed && tokens.iter().all(Token::is_quoted) && !names_values(name);
        let name = if is_text { "symbols" } else { name.trim() }.into();
        let row = Row { line: tokens[0].line, cells: cells(tokens, is_bracketed)? };
        Ok(Self { name, row, is_bracketed })
    }

    /// The range at the start of `tokens`, written `first:last` or `first:step:last` as in MATLAB,
    /// and how many tokens it takes.
    pub fn range(tokens: Tokens, name: &str) -> Result<Option<(Self, usize)>> {
        let more = tokens.iter().skip(1).take_while(|t| t.gap == Gap::Sign && t.sign == ':');
        let parts = tokens.iter().take(1).chain(more).take(4);
        let numbers: Option<Vec<_>> =
            parts.map(|t| t.text.parse::<i32>().ok().map(i64::from)).collect();
        let numbers = numbers.unwrap_or_default();
        let (first, step, last) = match numbers[..] {
            _ if tokens.get(numbers.len()).is_some_and(Token::is_number) => return Ok(None),
            [first, last] => (first, 1, last),
            [first, step, last] => (first, step, last),
            _ => return Ok(None),
        };
        if step == 0 || (last - first).signum() == -step.signum() {
            refuse!(tokens[0].line, "the range is empty");
        }
        let count = (last - first) / step + 1;
        check_size(count.try_into().unwrap_or(usize::MAX), 0)?;
        let cells = (0..count).map(|n| (first + n * step).to_string()).collect();
        let row = Row { line: tokens[0].line, cells };
        Ok(Some((Self { name: name.trim().into(), row, is_bracketed: true }, numbers.len())))
    }

    pub fn is_numbers(&self) -> bool {
        self.row.cells.iter().all(|cell| looks_numeric(cell))
    }

    /// How strong the sign is that these are the symbols. Rows of CSV show none.
    fn evidence(&self) -> u8 {
        let Self { name, row, is_bracketed } = self;
        let is_likely =
            count_up(row.filled()) && row.cells.len() > 2 || names::is(name, SHORT_SYMBOLS);
        match self.is_numbers() {
            false if *is_bracketed || !name.is_empty() && !row.has_number() => 2,
            _ if names_weights(name) => 0,
            _ if names_symbols(name) => 2,
            _ => u8::from(*is_bracketed && is_likely),
        }
    }
}

/// Lists as the columns of a table. Unless there is only one, just one must hold the symbols.
pub fn side_by_side(lists: &[List]) -> Result<Table> {
    let (line, size) = (lists[0].row.line, lists[0].row.cells.len());
    if let Some(List { row, .. }) = lists.iter().find(|list| list.row.cells.len() != size) {
        refuse!(row.line, "a list of {} stands beside a list of {size}", row.cells.len());
    }
    let best = lists.iter().map(List::evidence).max().filter(|_| lists.len() > 1);
    let is_symbols = |list: &&List| Some(list.evidence()) == best;
    // Without a name or brackets, it is one row of a grid.
    let stands = |list: &List| best.is_none() || list.is_bracketed || !list.name.is_empty();
    let others = lists.iter().filter(|l| !is_symbols(l) && l.is_numbers() && stands(l)).count();
    if others != (lists.len() - 1).max(1) {
        refuse!(line, "cannot tell which list holds the symbols, and which the numbers");
    }
    // The type in `char *counts` does not make that a column of symbols.
    let name = |list: &List| list.name.to_lowercase().replace("char", "");
    let header = lists.iter().map(|l| if is_symbols(&l) { "symbols".into() } else { name(l) });
    let row = |at| Row { line, cells: lists.iter().map(|list| list.row.cell(at).into()).collect() };
    Ok(Table::new(header.collect(), (0..size).map(row).collect()))
}

/// A list that names some of the symbols of `table`, if only as in `P(a)`, must name no others.
pub fn check_covered(lists: &[List], table: &Table) -> Result<()> {
    if lists.is_empty() {
        return Ok(());
    }
    let cells = table.rows.iter().flat_map(Row::filled);
    let known: HashSet<_> = cells.flat_map(|cell| words(cell).chain([cell])).collect();
    let rows = lists.iter().map(|list| &list.row);
    for row in rows.filter(|row| row.filled().any(|cell| known.contains(cell))) {
        if let Some(symbol) = row.filled().find(|cell| !known.contains(cell)) {
            refuse!(row.line, "{} is listed, but is given no number", quote(symbol));
        }
    }
    Ok(())
}

/// How many tokens at the start make a list without brackets, after the words `name`. Such a list
/// must end, on each side, at punctuation or at the [frame](is_frame) of its sentence.
pub fn length(tokens: Tokens, name: &str) -> usize {
    let first = &tokens[0];
    let goes_on = |at: usize| tokens.get(at + 1).is_some_and(|next| next.gap == Gap::Space);
    let is_linked = |&at: &usize| match (&tokens[at], tokens[at].gap) {
        (token, _) if token.group.is_some() || is_key(tokens, at) => false,
        (_, Gap::Stop | Gap::Sign) => false,
        (token, Gap::Line) => token.is_number() && first.is_number() && first.gap != Gap::Space,
        (token, _) if first.is_number() && token.is_number() => true,
        (_, Gap::Semicolon) => false,
        // In "to, of, and have the counts", the last symbol is not "have".
        (token, Gap::Comma)
            if goes_on(at) && is_frame(token.text) && !names_symbols(token.text) =>
        {
            false
        }
        (_, Gap::Space) => first.gap == Gap::Sign && names_symbols(name) && first.text != "new",
        _ if is_word(first.text) => first.gap != Gap::Line && names_symbols(name),
        // "A, B and C, with probabilities 0.2, 0.3 and 0.5, respectively".
        (token, _) => !is_word(token.text) || !goes_on(at) && !first.is_number(),
    };
    let length =
        1 + (1..tokens.len()).take_while(|at| first.group.is_none() && is_linked(at)).count();
    // In "big cat, dog and New York", a word beside the list may be part of a symbol.
    let is_cut = |inner: &Token, outer: &str| is_word(inner.text) && !is_frame(outer);
    let starts_cut =
        first.gap == Gap::Space && is_cut(first, name.rsplit(' ').next().unwrap_or(name));
    let ends_cut = goes_on(length - 1) && is_cut(&tokens[length - 1], tokens[length].text);
    let is_unfinished = first.is_number() && trails_off(&tokens[length..]);
    if starts_cut || ends_cut || is_unfinished { 1 } else { length }
}

/// Whether the words after some numbers may stand for more of them: "?", "twice", "and so on".
fn trails_off(rest: Tokens) -> bool {
    let in_sentence = |token: &&Token| matches!(token.gap, Gap::Space | Gap::Comma);
    let words = Vec::from_iter(rest.iter().take_while(in_sentence).take(3));
    let is_known =
        |word: &&Token| is_frame(word.text) || names_values(word.text) || word.group.is_some();
    let most = if words.first().is_some_and(|word| word.gap == Gap::Comma) { 2 } else { 1 };
    (1..=most).contains(&words.len())
        && !words.iter().any(is_known)
        && !is_key(rest, words.len() - 1)
}

/// The cells of a list. Its numbers must be set apart in one way, or `5,9 12` would be a guess.
pub fn cells(tokens: Tokens, is_bracketed: bool) -> Result<Vec<String>> {
    let has_points = tokens.iter().any(|token| token.text.contains('.'));
    let is_spaced = tokens.windows(2).any(|two| two[1].gap != Gap::Tight && two[0].is_number());
    let (mut cells, mut gaps) = (Vec::<String>::new(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        if matches!(token.text, ".." | "..." | "…") {
            refuse!(token.line, "a list must be written out in full");
        }
        let last = tokens[..at].last().filter(|last| last.is_number() && token.is_number());
        // A line may end anywhere, but `1 5,` and `1, 5;` end rows.
        let is_plain = match token.gap {
            Gap::Comma => gaps.last() != Some(&Gap::Space),
            gap => gap != Gap::Semicolon && (is_bracketed || gap > Gap::Line),
        };
        let wraps = |last: &Token| last.line < token.line && is_plain;
        match (last.filter(|last| !wraps(last)).map(|_| token.gap), cells.last_mut()) {
            (Some(Gap::Tight), _) if has_points => gaps.push(Gap::Comma),
            // `0,5 0,25` has decimal commas.
            (Some(Gap::Tight), Some(cell)) if is_spaced && cell == "0" => {
                *cell += &format!(",{}", token.text);
                continue;
            }
            (gap, _) => gaps.extend(gap),
        }
        cells.push(token.cell());
    }
    // `big cat, dog` is two symbols or three.
    let splits_words = tokens.windows(2).any(|two| two[1].gap == Gap::Space && !two[0].is_number())
        && tokens[1..].iter().any(|token| token.gap > Gap::Stop);
    if splits_words || gaps.iter().any(|&gap| gap != gaps[0]) {
        refuse!(tokens[0].line, "the items are not all set apart in the same way");
    }
    Ok(cells)
}
