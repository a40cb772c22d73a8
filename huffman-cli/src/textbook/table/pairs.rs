//! Pairs: `a=5, b=9`.

use super::kinds::Kinds;
use super::names::{self, SHORT_SYMBOLS, is_word, names_weights};
use super::number::looks_numeric;
use super::tokens::{Gap, Token, Tokens, is_key};
use super::{MAX_ROWS, Result, Row};
use crate::textbook::spelling::quote;

/// A stretch of pairs, with the tokens before and after it. Those may only be other sentences.
pub fn read<'a>(tokens: Tokens<'a>, bracket: &str) -> Result<Option<(Vec<Row>, [Tokens<'a>; 2])>> {
    let is_number = |at: usize| looks_numeric(&tokens[at].cell());
    let start = (0..tokens.len()).find(|&at| is_key(tokens, at) && is_number(at + 1));
    let Some(start) = start else { return Ok(None) };
    // Where there are only pairs, as in `{"a": null, "b": 9}`, the first are faulty.
    let is_paired = |at: usize| is_key(tokens, at) == at.is_multiple_of(2);
    let shares_line = start > 0 && tokens.get(2).is_some_and(|third| third.line == tokens[0].line);
    let has_only_pairs = (!bracket.is_empty() || shares_line)
        && (0..tokens.len()).all(|at| is_paired(at) && !may_hold_data(&tokens[at]));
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
        let has_group = symbol.group.is_some() || value.iter().any(may_hold_data);
        if is_list || is_comment || has_group || is_key(tokens, at + 1) {
            return Ok(None);
        }
        let value = value.iter().map(value_cell).collect::<Vec<_>>().join(",");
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

/// Whether `token` is a group that may hold a list or a table, as `[]` and `[5]` cannot.
fn may_hold_data(token: &Token) -> bool {
    token.group.as_ref().is_some_and(|all| all.len() > 1 || all.iter().any(|t| t.group.is_some()))
}

/// A group keeps its brackets, so that it is refused as no number.
fn value_cell(token: &Token) -> String {
    let Some(group) = &token.group else { return token.cell() };
    let closing = token.text.replace('(', ")").replace('[', "]").replace('{', "}");
    [token.text, group.first().map_or("", |only| only.text), &closing].concat()
}
