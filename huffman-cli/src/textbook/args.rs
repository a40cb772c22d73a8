//! The arguments that several commands share.

use super::alphabet::MAX_EXTENSION;
use super::data::Split;
use super::model::Shape;
use super::table::{self, DecimalMark, Separator};
use crate::failure::Failure;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use encoding_rs::Encoding;
use huffman_core::code::MAX_CODE_LEN;
use huffman_core::tree::{Radix, Ties};
use std::ffi::OsString;
use std::path::PathBuf;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

/// Data to be split into symbols.
#[derive(clap::Args)]
pub struct Input {
    /// The data [default: standard input]
    pub file: Option<PathBuf>,
    /// Take this string as the data
    #[arg(long, value_name = "STRING", conflicts_with = "file", allow_hyphen_values = true)]
    pub text: Option<OsString>,
    /// What counts as a symbol [default: chars for --text or --encoding, otherwise bytes]
    #[arg(long, value_enum, value_name = "KIND")]
    pub symbols: Option<Split>,
}

const CODES: &str = "Choosing the code";

/// Which code is wanted.
#[derive(clap::Args)]
pub struct Choice {
    /// Make the best code that has no codeword longer than N bits
    #[arg(long, value_name = "N", help_heading = CODES)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=i64::from(MAX_CODE_LEN)))]
    max_length: Option<u8>,
    /// Keep the lengths, and hand out the codewords in order of length, then of symbol
    #[arg(long, help_heading = CODES)]
    canonical: bool,
    /// Which of two equal weights is merged first [default: classic]
    #[arg(long, value_name = "RULE", help_heading = CODES)]
    #[arg(value_parser = PossibleValuesParser::new(["classic", "min-variance"]).map(ties))]
    ties: Option<Ties>,
    /// Write codewords with N digits, from 2 to 10
    #[arg(long, value_name = "N", default_value = "2", value_parser = radix, help_heading = CODES)]
    radix: Radix,
    /// Give codewords to blocks of N symbols
    #[arg(long, value_name = "N", default_value = "1", help_heading = CODES)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_EXTENSION)))]
    extension: u32,
}

impl Choice {
    pub fn shape(&self) -> Result<Shape, Failure> {
        let Self { max_length, canonical, ties, radix, extension } = *self;
        if max_length.is_some() && radix != Radix::BINARY {
            return Err(Failure::Usage("--max-length works only with --radix 2".into()));
        }
        Ok(Shape { max_length, canonical, ties: ties.unwrap_or_default(), radix, extension })
    }
}

fn ties(name: String) -> Ties {
    if name == "classic" { Ties::Classic } else { Ties::MinVariance }
}

fn radix(digits: &str) -> Result<Radix, &'static str> {
    digits.parse().ok().and_then(Radix::new).ok_or("expected a number from 2 to 10")
}

const TABLES: &str = "Reading a table (each is worked out unless given)";

/// What settles an ambiguous table.
#[derive(clap::Args)]
#[group(requires = "a_table")]
pub struct Dialect {
    /// What stands between columns: comma, semicolon, tab, space, or a punctuation mark
    #[arg(long, value_name = "SEP", value_parser = separator, help_heading = TABLES)]
    separator: Option<Separator>,
    /// The decimal mark; the other one may group thousands
    #[arg(long, value_name = "MARK", help_heading = TABLES)]
    #[arg(value_parser = PossibleValuesParser::new(["point", "comma"]).map(decimal_mark))]
    decimal: Option<DecimalMark>,
    /// The columns of the symbols and of their weights or codes, as in 1,3
    #[arg(long, value_name = "S,V", value_parser = columns, help_heading = TABLES)]
    columns: Option<(usize, usize)>,
    /// Take no row that has a weight for a title, a comment or a total
    #[arg(long, help_heading = TABLES)]
    all_rows: bool,
    /// Take the first line for a header or a title, even if it looks like a row
    #[arg(long, help_heading = TABLES)]
    header: bool,
}

impl Dialect {
    pub fn options(&self, encoding: Option<&'static Encoding>) -> table::Options {
        let Self { separator, decimal, columns, all_rows, header } = *self;
        table::Options { encoding, separator, decimal, columns, all_rows, header }
    }
}

fn separator(name: &str) -> Result<Separator, &'static str> {
    match name.as_bytes() {
        b"comma" => Ok(Separator::Byte(b',')),
        b"semicolon" => Ok(Separator::Byte(b';')),
        b"tab" | b"\t" | b"\\t" => Ok(Separator::Byte(b'\t')),
        b"space" | b" " => Ok(Separator::Spaces),
        &[mark] if mark.is_ascii_punctuation() && !b"\"\\".contains(&mark) => {
            Ok(Separator::Byte(mark))
        }
        _ => Err(
            "expected comma, semicolon, tab, space, or one punctuation mark other than \" and \\",
        ),
    }
}

fn decimal_mark(name: String) -> DecimalMark {
    if name == "comma" { DecimalMark::Comma } else { DecimalMark::Point }
}

fn columns(text: &str) -> Result<(usize, usize), &'static str> {
    let index = |number: &str| number.trim().parse::<usize>().ok()?.checked_sub(1);
    let both = text.split_once(',').and_then(|(symbols, values)| index(symbols).zip(index(values)));
    both.filter(|(symbols, values)| symbols != values)
        .ok_or("expected two different column numbers, from 1 up, as in 1,3")
}

pub fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("not a known encoding; try utf-8, utf-16, windows-1252 or shift_jis")
}
