//! Cutting data into symbols, and counting them.

use super::model::Alphabet;
use super::table::{MAX_ROWS, Unit};
use crate::failure::Failure;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Split {
    /// Each byte
    Bytes,
    /// Each Unicode character of UTF-8 text
    Chars,
    /// Each word of UTF-8 text, and each run of white space
    Words,
}

/// The symbols of `data`. Joined together, they are `data` again.
pub fn symbols(data: &[u8], split: Split) -> Result<Box<dyn Iterator<Item = &[u8]> + '_>, Failure> {
    if split == Split::Bytes {
        return Ok(Box::new(data.chunks(1)));
    }
    let mut rest = str::from_utf8(data).map_err(|error| {
        let offset = error.valid_up_to();
        Failure::Data(format!(
            "the input is not UTF-8 at byte offset {offset}; use --symbols bytes"
        ))
    })?;
    Ok(Box::new(std::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let length = match split {
            Split::Words => rest
                .find(|c: char| c.is_whitespace() != first.is_whitespace())
                .unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let symbol;
        (symbol, rest) = rest.split_at(length);
        Some(symbol.as_bytes())
    })))
}

pub fn is_space(symbol: &[u8]) -> bool {
    str::from_utf8(symbol).is_ok_and(|text| text.trim().is_empty())
}

/// Each distinct symbol with its count, in ascending order.
pub fn count(data: &[u8], split: Split) -> Result<Alphabet, Failure> {
    // Most symbols are single bytes, which need no hashing.
    let mut short = [0; 256];
    let mut long = HashMap::new();
    for symbol in symbols(data, split)? {
        match *symbol {
            [byte] => short[usize::from(byte)] += 1,
            _ => *long.entry(symbol).or_insert(0) += 1,
        }
        if long.len() > MAX_ROWS {
            break;
        }
    }
    let short = (0..=u8::MAX).map(|byte| vec![byte]).zip(short).filter(|&(_, count)| count > 0);
    let mut rows: Vec<_> =
        short.chain(long.into_iter().map(|(symbol, count)| (symbol.to_vec(), count))).collect();
    if rows.len() > MAX_ROWS {
        return Err(Failure::Data(format!("the input has more than {MAX_ROWS} distinct symbols")));
    }
    rows.sort_unstable();
    Ok(Alphabet { rows, unit: Unit::COUNT })
}
