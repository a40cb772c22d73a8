//! *What looks like the rows beside it is never skipped.* A line looks like them if it has their
//! separator and number of cells, its symbol is of their kind, and no header, rule or empty line
//! sets it apart.

use super::names::{is_one_character, is_word};
use super::number::looks_numeric;
use super::titles;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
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

pub fn kind(symbol: &str) -> Kind {
    match symbol.split_once(' ') {
        _ if looks_numeric(symbol) => Kind::Number,
        _ if is_one_character(symbol) => Kind::Character,
        _ if !is_word(symbol) => Kind::Label,
        Some((word, next)) if titles::is_numbered(word, next) => Kind::Title,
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

    pub fn has_words(self) -> bool {
        self.0 & (1 << Kind::Word as u8 | 1 << Kind::Capitalised as u8) != 0
    }
}
