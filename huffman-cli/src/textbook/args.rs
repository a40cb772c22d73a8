//! The arguments that several commands share, and the reading of what they name.

use super::data::{self, Split};
use super::model::Alphabet;
use super::table::{self, DecimalMark, Remark, Separator};
use crate::failure::Failure;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use encoding_rs::Encoding;
use huffman_core::code::MAX_CODE_LEN;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// The most data that is read, in bytes. It is all held in memory.
pub const MAX_DATA_BYTES: usize = 1 << 30;
/// The most remarks that are printed about one table.
const MAX_NOTES: usize = 20;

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
    file: Option<PathBuf>,
    /// Take this string as the data
    #[arg(long, value_name = "STRING", conflicts_with = "file", allow_hyphen_values = true)]
    text: Option<OsString>,
    /// What counts as a symbol [default: chars for --text, otherwise bytes]
    #[arg(long, value_enum, value_name = "KIND")]
    symbols: Option<Split>,
}

impl Input {
    pub fn split(&self) -> Split {
        self.symbols.unwrap_or(if self.text.is_some() { Split::Chars } else { Split::Bytes })
    }

    pub fn is_stdin(&self) -> bool {
        self.text.is_none() && self.file.as_deref().is_none_or(is_stdin)
    }

    pub fn read(&self) -> Result<Vec<u8>, Failure> {
        match &self.text {
            Some(text) => Ok(text.as_encoded_bytes().to_vec()),
            None => read(self.file.as_deref().unwrap_or(Path::new("-")), MAX_DATA_BYTES),
        }
    }
}

/// Symbols and their weights: counted in data, or listed in a table.
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("a_table").arg("table"))]
pub struct Source {
    #[command(flatten)]
    input: Input,
    /// Read symbols and weights from a table (- for standard input)
    #[arg(long, value_name = "FILE", conflicts_with_all = ["file", "text", "symbols"])]
    table: Option<PathBuf>,
    #[command(flatten)]
    dialect: Dialect,
}

impl Source {
    /// The alphabet, and the data if there is any.
    pub fn read(&self) -> Result<(Alphabet, Option<Vec<u8>>), Failure> {
        if let Some(path) = &self.table {
            return Ok((self.dialect.read_weights(path)?, None));
        }
        let data = self.input.read()?;
        Ok((data::count(&data, self.input.split())?, Some(data)))
    }
}

/// Which of the optimal codes is wanted.
#[derive(clap::Args)]
pub struct Shape {
    /// Make the best code that has no codeword longer than N bits
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=i64::from(MAX_CODE_LEN)))]
    pub max_length: Option<u8>,
    /// Keep the lengths, and hand out the codewords in order of length, then of symbol
    #[arg(long)]
    pub canonical: bool,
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
    /// The text encoding, such as windows-1252 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = TABLES)]
    encoding: Option<&'static Encoding>,
    /// Take no row for a title, a header or a total
    #[arg(long, help_heading = TABLES)]
    all_rows: bool,
}

impl Dialect {
    pub fn read_weights(&self, path: &Path) -> Result<Alphabet, Failure> {
        let table = table::read_weights(&read(path, table::MAX_BYTES)?, &self.options())
            .map_err(|why| refusal(path, &why))?;
        tell(path, &table.notes);
        Ok(Alphabet { rows: table.rows, unit: table.unit })
    }

    pub fn read_codes(&self, path: &Path) -> Result<Vec<(Vec<u8>, String)>, Failure> {
        let table = table::read_codes(&read(path, table::MAX_BYTES)?, &self.options())
            .map_err(|why| refusal(path, &why))?;
        tell(path, &table.notes);
        Ok(table.rows)
    }

    fn options(&self) -> table::Options {
        let Self { separator, decimal, columns, encoding, all_rows } = *self;
        table::Options { encoding, separator, decimal, columns, all_rows }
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

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("not a known encoding; try utf-8, utf-16, windows-1252 or shift_jis")
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The whole of a file, or of standard input for `-`.
pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let too_large = || io::Error::other(format!("larger than the limit of {} MiB", limit >> 20));
    let read_within_limit = || {
        let source: Box<dyn Read> = if is_stdin(path) {
            Box::new(io::stdin())
        } else {
            let file = File::open(path)?;
            if file.metadata()?.len() > limit as u64 {
                return Err(too_large());
            }
            Box::new(file)
        };
        let mut bytes = Vec::new();
        source.take(limit as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > limit { Err(too_large()) } else { Ok(bytes) }
    };
    read_within_limit().map_err(|error| Failure::Data(format!("{}: {error}", name(path))))
}

fn name(path: &Path) -> String {
    if is_stdin(path) {
        return "standard input".into();
    }
    table::spelling::printable(path.as_os_str().as_encoded_bytes())
}

fn refusal(path: &Path, why: &Remark) -> Failure {
    Failure::Data(format!("{}: {why}", name(path)))
}

fn tell(path: &Path, notes: &[Remark]) {
    let more = (notes.len() > MAX_NOTES)
        .then(|| format!("and {} more such remarks", notes.len() - MAX_NOTES));
    for note in notes.iter().take(MAX_NOTES).map(Remark::to_string).chain(more) {
        // A remark that cannot be delivered is no reason to withhold the result.
        let _ = writeln!(io::stderr(), "huffman: {}: {note}", name(path));
    }
}
