//! Tokens that pair each symbol with its number: `a=5, b=9`, or `("a", 5), ("b", 9)`.

use super::names::{self, SHORT_SYMBOLS, is_one_character, is_word, names_symbols, names_weights};
use super::number::looks_numeric;
use super::skip::Kinds;
use super::tokens::{Gap, Token, Tokens, is_key};
use super::{MAX_ROWS, Result, Row, Table, check_size, lists};
use crate::textbook::spelling::quote;
use std::collections::BTreeSet;

/// How programs write that there is no value.
pub const NULLS: &str = "null none nil undefined nan";

/// A stretch of pairs, with the tokens before and after it. Those may only be other sentences.
pub fn pairs<'a>(tokens: Tokens<'a>, bracket: &str) -> Result<Option<(Vec<Row>, [Tokens<'a>; 2])>> {
    let is_number = |at: usize| looks_numeric(&tokens[at].cell());
    let start = (0..tokens.len()).find(|&at| is_key(tokens, at) && is_number(at + 1));
    let Some(start) = start else { return Ok(None) };
    // Where there are only pairs, as in `{"a": null, "b": 9}`, the first are faulty.
    let is_paired = |at: usize| is_key(tokens, at) == at.is_multiple_of(2);
    let shares_line = start > 0 && tokens.get(2).is_some_and(|third| third.line == tokens[0].line);
    let has_only_pairs = (!bracket.is_empty() || shares_line)
        && (0..tokens.len()).all(|at| is_paired(at) && tokens[at].group.is_none());
    let start = if has_only_pairs { 0 } else { start };
    // A comma is part of the value in `a=0,5 b=0,5`, but not in `1=5,2=9`.
    let goes_on =
        |&at: &usize| tokens[at].gap == Gap::Tight && is_number(at) && !is_key(tokens, at);
    let (mut at, mut rows) = (start, Vec::new());
    while is_key(tokens, at) && rows.len() <= MAX_ROWS {
        let end = at + 2 + (at + 2..tokens.len()).take_while(goes_on).count();
        let (symbol, value) = (&tokens[at], &tokens[at + 1..end]);
        let is_list = value.len() > 1 && end - at == tokens.len() && names_weights(symbol.text);
        let is_comment = symbol.text.len() > 2
            && ["#'", "#\"", "//"].iter().any(|mark| symbol.text.starts_with(mark));
        let has_group = tokens[at..end].iter().any(|token| token.group.is_some());
        if is_list || is_comment || has_group || is_key(tokens, at + 1) {
            return Ok(None);
        }
        let value = value.iter().map(Token::cell).collect::<Vec<_>>().join(",");
        rows.push(Row { line: symbol.line, cells: vec![symbol.cell(), value] });
        at = end;
    }
    let (before, first, after) = (&tokens[..start], &tokens[start], &tokens[at..]);
    let is_whole = rows.len() > MAX_ROWS || after.first().is_none_or(|next| next.gap == Gap::Stop);
    // In `big cat: 5`, `a=x, b=9` and `A or B: 5`, what comes first is no introduction.
    let shares = rows.windows(2).any(|two| two[0].line == two[1].line);
    let is_apart = matches!(first.gap, Gap::Line | Gap::Stop | Gap::Sign);
    let introduces = |last: &Token| {
        let is_prose = is_word(last.text) && last.text != "or" && !is_word(first.text);
        shares && last.gap != Gap::Sign && (is_apart || is_prose)
    };
    if !is_whole || !before.last().is_none_or(introduces) {
        return Ok(None);
    }
    // Nor is it in `A = B = 5` or `a: b: 5`, or if it is a character that stands alone.
    if let Some(Token { line, text, .. }) = before.last() {
        let is_alike = Kinds::of(rows.iter().map(|row| row.cell(0))).include(text);
        let is_label =
            is_word(text) && !is_alike || names_weights(text) || names::is(text, SHORT_SYMBOLS);
        let is_chained = first.gap == Gap::Sign && first.sign == tokens[start + 1].sign;
        let is_alone = start == 1 && first.gap != Gap::Sign && is_alike && !is_word(text);
        if is_alone || is_chained && !(first.sign == ':' && is_label) {
            refuse!(*line, "{} is given no number of its own", quote(text));
        }
    }
    Ok(Some((rows, [before, after])))
}

/// A row for each group. If the groups name their members, those are the columns, in sorted order.
pub fn records(tokens: Tokens, bracket: &str) -> Result<Option<Table>> {
    // Each may follow the same words, such as `new Node`.
    let words = tokens.iter().take_while(|token| token.group.is_none()).count();
    let groups = tokens.chunks(words + 1).map(|item| members(item, &tokens[..words]));
    let Some(groups) = groups.collect::<Option<Vec<_>>>() else { return Ok(None) };
    // One group inside another is more often a call, as in `Counter({'a': 5, 'b': 9})`.
    let has_text =
        |group: &Tokens| (0..group.len()).any(|at| !group[at].is_number() && !is_key(group, at));
    if groups.len() < 2 && !(bracket == "[" && groups.iter().any(has_text)) {
        return Ok(None);
    }
    // `{"a": 5}` is a pair, unless it stands among records of more members.
    let has_members = groups.iter().any(|group| group.len() > 2 && is_key(group, 0));
    let is_named = |group: Tokens| has_members && (group.is_empty() || is_key(group, 0));
    if !has_members && groups.iter().any(|group| group.is_empty()) {
        return Ok(None);
    }
    let has_quotes = groups.iter().any(|group| group.iter().any(Token::is_quoted));
    let named = || groups.iter().filter(|group| is_named(group)).flat_map(|group| group.chunks(2));
    let mut header = Vec::from_iter(named().map(|pair| pair[0].cell()).collect::<BTreeSet<_>>());
    check_size(groups.len(), groups.len() * header.len())?;
    let row = |group: &Tokens| {
        let mut cells = vec![String::new(); header.len()];
        // Beside a number, a bare `null` among quoted text stands for no symbol.
        let is_null = |token: &Token| {
            has_quotes && names::is(token.text, NULLS) && group.iter().any(Token::is_number)
        };
        if !is_named(group) {
            if group.iter().any(is_null) && group.len() == 2 {
                refuse!(group[0].line, "a record has no symbol");
            }
            cells = lists::cells(group, true)?;
        }
        for pair in group.chunks(2).filter(|_| is_named(group)) {
            let cell = &mut cells[header.partition_point(|name| *name < pair[0].cell())];
            let value = if is_null(&pair[1]) { String::new() } else { pair[1].cell() };
            if !std::mem::replace(cell, value).is_empty() {
                refuse!(pair[0].line, "{} is given twice", quote(pair[0].text));
            }
        }
        Ok(Row { line: group.first().unwrap_or(&tokens[0]).line, cells })
    };
    let rows = groups.iter().map(row).collect::<Result<Vec<_>>>()?;
    // Of two numbers, the symbol is written first.
    let first = groups[0].first().map_or(String::new(), Token::cell);
    if header.len() == 2
        && !names_weights(&first)
        && !header.iter().any(|name| names_symbols(name))
        && rows.iter().all(|row| row.filled().all(looks_numeric))
    {
        // `{a: 5, b: 9}` and `{a: 1, b: 2}` may as well be two tables.
        if header.iter().all(|name| is_one_character(name) && !names_weights(name)) {
            refuse!(rows[0].line, "ambiguous: {} may be a symbol or name a column", quote(&first));
        }
        header.iter_mut().filter(|name| **name == first).for_each(|name| *name = "symbol".into());
    }
    Ok(Some(Table { has_members, ..Table::new(header, rows) }))
}

/// The members of a record, if `item` is these `words` and then one.
fn members<'a>(item: Tokens<'a>, words: Tokens) -> Option<Tokens<'a>> {
    let group = item.get(words.len())?.group.as_deref()?;
    let same = |(a, b): (&Token, &Token)| a.text == b.text && !a.is_number();
    let is_item = item.iter().zip(words).all(same) && item.iter().all(|t| t.gap != Gap::Sign);
    let fits = |at: usize| match group.len() > 2 && is_key(group, 0) {
        true => is_key(group, at) == at.is_multiple_of(2),
        false => !is_key(group, at.max(1)) && !group[at].cell().is_empty(),
    };
    (is_item && group.len() != 1 && (0..group.len()).all(fits)).then_some(group)
}
