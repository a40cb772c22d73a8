//! Symbols with codewords, which may yet turn out to clash.

use super::spelling::{escape, quote};
use super::table::Rows;
use crate::failure::Failure;
use huffman_core::code::{CodeError, MAX_CODE_LEN};

pub struct Code {
    pub rows: Rows<String>,
    /// If the symbols are known to be blocks, what each is made of.
    blocks: Vec<Vec<Vec<u8>>>,
}

/// A codeword and the index of its symbol.
type Word<'a> = (&'a [u8], u32);

/// Codewords in the order of a dictionary, where each comes just before those that it begins.
pub struct Sorted<'a>(Vec<Word<'a>>);

impl Code {
    pub fn new(rows: Rows<String>, blocks: Vec<Vec<Vec<u8>>>) -> Result<Self, CodeError> {
        let is_too_long = rows.iter().any(|row| row.1.len() > MAX_CODE_LEN.into());
        if is_too_long { Err(CodeError::TooLong) } else { Ok(Self { rows, blocks }) }
    }

    /// The symbols of the source that the codeword at this index stands for.
    pub fn parts(&self, index: u32) -> &[Vec<u8>] {
        let whole = std::slice::from_ref(&self.rows[index as usize].0);
        self.blocks.get(index as usize).map_or(whole, Vec::as_slice)
    }

    pub fn sorted(&self) -> Sorted<'_> {
        let mut words: Vec<_> = self.rows.iter().map(|row| row.1.as_bytes()).zip(0..).collect();
        words.sort_unstable();
        Sorted(words)
    }

    /// Why this is not a prefix code, if it is not.
    pub fn clash(&self, sorted: &Sorted) -> Option<String> {
        let two = sorted.0.windows(2).find(|two| two[1].0.starts_with(two[0].0))?;
        let [(a, prefix), (b, other)] = [two[0], two[1]].map(|word| &self.rows[word.1 as usize]);
        let [a, b] = [a, b].map(|symbol| quote(&escape(symbol)));
        let relation = if prefix == other { "the same as" } else { "a prefix of" };
        Some(format!(
            "not a prefix code: the code of {a} ({prefix}) is {relation} the code of {b} ({other})"
        ))
    }
}

impl<'a> Sorted<'a> {
    /// The codeword of a prefix code that `digits` begin with.
    pub fn first(&self, digits: &[u8]) -> Option<Word<'a>> {
        let not_after = &self.0[..self.0.partition_point(|word| word.0 <= digits)];
        not_after.last().copied().filter(|word| digits.starts_with(word.0))
    }

    /// Every codeword that `digits` begin with, the shortest first.
    pub fn prefixes(&self, digits: &[u8]) -> impl Iterator<Item = Word<'a>> {
        let narrow = |words: &mut &[Word<'a>], length: usize| {
            let start = words.partition_point(|word| word.0 < &digits[..length]);
            let count =
                words[start..].partition_point(|word| word.0.starts_with(&digits[..length]));
            *words = &words[start..start + count];
            words.partition_point(|word| word.0.len() == length)
        };
        let ending = (1..=digits.len()).scan(&self.0[..], move |words, length| {
            let whole = narrow(words, length);
            (!words.is_empty()).then(|| &words[..whole])
        });
        ending.flatten().copied()
    }
}

/// The library's error, in terms of the command's options.
fn explain(error: CodeError) -> String {
    match error {
        CodeError::NoSymbols => "the input is empty: there are no symbols to give codes to".into(),
        CodeError::LimitTooSmall { smallest } => {
            format!(
                "--max-length is too small for this many symbols: the smallest that works is {smallest}"
            )
        }
        CodeError::TooLong => {
            format!(
                "a codeword is longer than {MAX_CODE_LEN} bits; make the code with --max-length {MAX_CODE_LEN} or less"
            )
        }
        other => other.to_string(),
    }
}

impl From<CodeError> for Failure {
    fn from(error: CodeError) -> Self {
        Self::Data(explain(error))
    }
}
