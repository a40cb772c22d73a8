//! Records: `("a", 5), ("b", 9)`, or the same with a name for each member.

use super::names::{is_one_character, names_symbols, names_weights};
use super::number::looks_numeric;
use super::tokens::{Gap, Token, Tokens, is_key};
use super::{Result, Row, Table, check_size, lists};
use crate::textbook::spelling::quote;
use std::collections::BTreeSet;

/// A row for each group. If the groups name their members, those are the columns, in sorted order.
pub fn read(tokens: Tokens, bracket: &str) -> Result<Option<Table>> {
    // Each may follow the same words, such as `new Node`.
    let words = tokens.iter().take_while(|token| token.group.is_none()).count();
    let groups = tokens.chunks(words + 1).map(|item| members(item, &tokens[..words]));
    let Some(groups) = groups.collect::<Option<Vec<_>>>() else { return Ok(None) };
    // `{"a": 5}` is a pair, unless it stands among records of more members.
    let has_members = groups.iter().any(|group| group.len() > 2 && is_key(group, 0));
    let is_named = |group: Tokens| has_members && (group.is_empty() || is_key(group, 0));
    // One group inside another is more often a call, as in `Counter({'a': 5, 'b': 9})`.
    let has_text =
        |group: &Tokens| (0..group.len()).any(|at| !group[at].is_number() && !is_key(group, at));
    let is_call = groups.len() < 2 && !(bracket == "[" && groups.iter().any(has_text));
    if is_call || !has_members && groups.iter().any(|group| group.is_empty()) {
        return Ok(None);
    }
    let has_quotes = groups.iter().any(|group| group.iter().any(Token::is_quoted));
    let named = || groups.iter().filter(|group| is_named(group)).flat_map(|group| group.chunks(2));
    let mut header = Vec::from_iter(named().map(|pair| pair[0].cell()).collect::<BTreeSet<_>>());
    check_size(groups.len(), groups.len() * header.len())?;
    let row = |group: &Tokens| {
        let mut cells = vec![String::new(); header.len()];
        // Beside a number, a bare `null` among quoted text stands for no symbol.
        let has_number = group.iter().any(|token| looks_numeric(&token.cell()));
        let is_null = |token: &Token| has_quotes && has_number && token.is_null();
        if !is_named(group) && group.len() == 2 && group.iter().any(is_null) {
            refuse!(group[0].line, "a record has no symbol");
        } else if !is_named(group) {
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
