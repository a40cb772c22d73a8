//! Tokens that pair each symbol with its number: `a=5, b=9`, or `("a", 5), ("b", 9)`.

use super::names::{is_word, names_weights};
use super::number::looks_numeric;
use super::tokens::{Gap, Token, Tokens, is_key};
use super::{MAX_ROWS, Result, Row, Table, check_size, lists};

/// The most names among the members of records.
const MAX_MEMBERS: usize = 64;

/// A stretch of pairs, with the tokens before and after it. Those may only be other sentences.
pub fn pairs(tokens: Tokens<'_>) -> Option<(Vec<Row>, [Tokens<'_>; 2])> {
    let is_number = |at: usize| looks_numeric(&tokens[at].cell());
    let start = (0..tokens.len()).find(|&at| is_key(tokens, at) && is_number(at + 1))?;
    // A comma is part of the value in `a=0,5 b=0,5`, but not in `1=5,2=9`.
    let goes_on =
        |&at: &usize| tokens[at].gap == Gap::Tight && is_number(at) && !is_key(tokens, at);
    let (mut at, mut rows) = (start, Vec::new());
    while is_key(tokens, at) && rows.len() <= MAX_ROWS {
        let end = at + 2 + (at + 2..tokens.len()).take_while(goes_on).count();
        let (symbol, value) = (&tokens[at], &tokens[at + 1..end]);
        let is_list = value.len() > 1 && end - at == tokens.len() && names_weights(symbol.text);
        if is_list || is_key(tokens, at + 1) || tokens[at..end].iter().any(|t| t.group.is_some()) {
            return None;
        }
        let value = value.iter().map(Token::cell).collect::<Vec<_>>().join(",");
        rows.push(Row { line: symbol.line, cells: vec![symbol.cell(), value] });
        at = end;
    }
    // In `big cat: 5` and `a=x, b=9`, what comes first is no introduction.
    let (first, shares) = (&tokens[start], rows.windows(2).any(|two| two[0].line == two[1].line));
    let is_apart = matches!(first.gap, Gap::Line | Gap::Stop | Gap::Sign);
    let introduces = |last: &Token| {
        shares && last.gap != Gap::Sign && (is_apart || is_word(last.text) && !is_word(first.text))
    };
    let is_whole = rows.len() > MAX_ROWS || tokens.get(at).is_none_or(|next| next.gap == Gap::Stop);
    let (before, after) = (&tokens[..start], &tokens[at..]);
    (is_whole && before.last().is_none_or(introduces)).then_some((rows, [before, after]))
}

/// A row for each group, under a header if the groups name their members.
pub fn records(tokens: Tokens, bracket: &str) -> Result<Option<Table>> {
    let (mut table, mut has_text) = (Table::default(), false);
    // Each may follow the same words, such as `new Node`.
    let words = tokens.iter().take_while(|token| token.group.is_none()).count();
    for item in tokens.chunks(words + 1) {
        let same = |(a, b): (&Token, &Token)| a.text == b.text && !a.is_number();
        let is_item = item.iter().zip(&tokens[..words]).all(same);
        let members = item.get(words).and_then(|token| token.group.as_deref()).unwrap_or_default();
        let is_named = members.len() > 2 && is_key(members, 0);
        let fits = |at: usize| match is_named {
            true => is_key(members, at) == at.is_multiple_of(2),
            false => !is_key(members, at.max(1)) && !members[at].cell().is_empty(),
        };
        let is_record = members.len() > 1 && (0..members.len()).all(fits);
        if !is_item || !is_record || item.iter().any(|token| token.gap == Gap::Sign) {
            return Ok(None);
        }
        let mut cells = if is_named { Vec::new() } else { lists::cells(members, true)? };
        for pair in members.chunks(2).filter(|_| is_named) {
            let name = pair[0].cell();
            let column = table.header.iter().take_while(|known| **known != name).count();
            table.header.extend((column == table.header.len()).then_some(name));
            cells.resize(cells.len().max(column + 1), String::new());
            if column >= MAX_MEMBERS || !cells[column].is_empty() {
                return Ok(None);
            }
            cells[column] = pair[1].cell();
        }
        has_text |= (0..members.len()).any(|at| !members[at].is_number() && !is_key(members, at));
        check_size(table.rows.len() + 1, table.rows.len() * table.header.len())?;
        table.rows.push(Row { line: members[0].line, cells });
    }
    // One group inside another is more often a call, as in `Counter({'a': 5, 'b': 9})`.
    Ok((table.rows.len() > 1 || bracket == "[" && has_text).then_some(table))
}
