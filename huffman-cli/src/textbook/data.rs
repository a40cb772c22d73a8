//! Cutting data into symbols, and counting them.

use super::alphabet::{Alphabet, Index, normal_forms};
use super::table::MAX_ROWS;
use super::unit::Unit;
use crate::failure::Failure;
use encoding_rs::Encoding;
use std::borrow::Cow;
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

/// Text in UTF-8, from data in the encoding that its byte-order mark names, or else in `chosen`.
pub fn decode<'a>(
    data: &'a [u8],
    chosen: Option<&'static Encoding>,
) -> Result<Cow<'a, [u8]>, Failure> {
    let Some((encoding, mark)) = Encoding::for_bom(data).or(chosen.map(|chosen| (chosen, 0)))
    else {
        return Ok(data.into());
    };
    let text = encoding.decode_without_bom_handling_and_without_replacement(&data[mark..]);
    let invalid = || Failure::Data(format!("the input is not valid {}", encoding.name()));
    text.map(|text| text.into_owned().into_bytes().into()).ok_or_else(invalid)
}

/// Whether `bytes` need no `--encoding` to be read as text. UTF-16 has NULs, and ISO 2022 escapes.
pub fn is_plain(bytes: &[u8]) -> bool {
    Encoding::for_bom(bytes).is_some()
        || str::from_utf8(bytes).is_ok_and(|text| !text.contains(['\0', '\x1b']))
}

/// `text` with its accents composed or decomposed, if only then are all its symbols `known`.
pub fn match_accents(text: &[u8], split: Split, known: &Index) -> Option<Vec<u8>> {
    let fits = |text: &[u8]| {
        let is_known = |symbol| known.get(symbol).is_some() || is_space(symbol);
        symbols(text, split).is_ok_and(|mut symbols| symbols.all(is_known))
    };
    (!text.is_ascii() && !fits(text)).then(|| normal_forms(text).find(|form| fits(form)))?
}

/// The symbols of `data`. Joined together, they are `data` again.
pub fn symbols(data: &[u8], split: Split) -> Result<Box<dyn Iterator<Item = &[u8]> + '_>, Failure> {
    if split == Split::Bytes {
        return Ok(Box::new(data.chunks(1)));
    }
    let mut rest = str::from_utf8(data).map_err(|error| {
        let offset = error.valid_up_to();
        Failure::Data(format!(
            "the input is not UTF-8 at byte offset {offset}; use --symbols bytes, or name its --encoding"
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
    Ok(Alphabet::new(rows, Unit::COUNT))
}
