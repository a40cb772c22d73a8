//! Where the symbols, their weights and a given code come from.

use super::alphabet::{Alphabet, Index};
use super::args::{self, Dialect, Input};
use super::code::Code;
use super::data::{self, Split};
use super::file::{self, MAX_DATA_BYTES};
use super::hints;
use super::model::{Model, Shape};
use super::spelling::{escape, quote};
use super::table::{self, Options};
use crate::failure::Failure;
use crate::stream::{STANDARD_NAME, is_standard_name};
use encoding_rs::Encoding;
use std::borrow::Cow;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

const ENCODING: &str = "The encoding of a table or of text, such as windows-1252 or shift_jis";
const MADE_CODES: [&str; 3] = ["max_length", "canonical", "ties"];

/// Symbols and their weights: counted in data, or listed in a table.
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("a_table").arg("table").multiple(true))]
pub struct Source {
    #[command(flatten)]
    input: Input,
    /// Read symbols and weights from a table (- for standard input)
    #[arg(long, value_name = "FILE", conflicts_with_all = ["file", "text", "symbols"])]
    table: Option<PathBuf>,
    #[arg(long, value_name = "NAME", value_parser = args::encoding, help = ENCODING)]
    encoding: Option<&'static Encoding>,
    #[command(flatten)]
    dialect: Dialect,
}

/// A code to be checked.
#[derive(clap::Args)]
pub struct Answer {
    /// Check these codewords: are they a prefix code, and optimal? (- for standard input)
    #[arg(long, value_name = "FILE", group = "a_table", conflicts_with_all = MADE_CODES)]
    codes: Option<PathBuf>,
}

impl Answer {
    pub fn path(&self) -> Option<&Path> {
        self.codes.as_deref()
    }
}

/// What `codes`, `tree` and `stats` work on.
pub struct Exercise {
    pub alphabet: Alphabet,
    /// The data as it was read, if there is any.
    pub data: Option<Vec<u8>>,
    /// A codeword for each symbol of the alphabet, in its order.
    pub answer: Option<Code>,
}

impl Source {
    pub fn read(&self, shape: &Shape, answer: Option<&Path>) -> Result<Exercise, Failure> {
        let options = self.dialect.options(self.encoding);
        if let Some(path) = &self.table {
            check_stdin(answer, is_standard_name(path))?;
            let alphabet = read_weights(path, &options, false)?.extension(shape.extension)?;
            // The other options describe the table of weights.
            let options = Options { encoding: self.encoding, ..Options::default() };
            let answer = answer.map(|path| read_code(path, shape, &options, true)).transpose()?;
            return pair(alphabet, None, answer);
        }
        // A code can be shown without weights, so it does not wait for any.
        let is_named = self.input.file.is_some() || self.input.text.is_some();
        let has_data = is_named
            || answer.is_none_or(|path| !is_standard_name(path) && !io::stdin().is_terminal());
        check_stdin(answer, has_data && is_stdin(&self.input))?;
        let raw = if has_data { read(&self.input)? } else { Vec::new() };
        remark_on_data(&self.input, &raw);
        let answer = answer.map(|path| read_code(path, shape, &options, true)).transpose()?;
        let (text, split) = message(&self.input, &raw, self.encoding, answer.as_ref())?;
        let alphabet = data::count(&text, split)?;
        pair(alphabet.extension(shape.extension)?, Some(raw), answer)
    }
}

/// Puts the answer in the alphabet's order. A symbol that data lacks has a weight of zero.
fn pair(
    mut alphabet: Alphabet,
    data: Option<Vec<u8>>,
    answer: Option<Code>,
) -> Result<Exercise, Failure> {
    let Some(code) = answer else { return Ok(Exercise { alphabet, data, answer }) };
    let fault =
        |symbol: &[u8], what| Failure::Data(format!("{} has {what}", quote(&escape(symbol))));
    let (index, mut weights) = (Index::new(&code.rows), vec![None; code.rows.len()]);
    for (symbol, weight) in &alphabet.rows {
        let place = index.get(symbol).ok_or_else(|| fault(symbol, "a weight, but no code"))?;
        *weights[place].get_or_insert(0) += weight;
    }
    let row = |((symbol, _), weight): (&(Vec<u8>, _), Option<u64>)| {
        let weight = weight.or(data.is_some().then_some(0));
        Ok((symbol.clone(), weight.ok_or_else(|| fault(symbol, "a code, but no weight"))?))
    };
    alphabet.rows = code.rows.iter().zip(weights).map(row).collect::<Result<_, Failure>>()?;
    Ok(Exercise { alphabet, data, answer: Some(code) })
}

/// A code that does not come from the data.
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("a_table").args(["codes", "table"]))]
pub struct Given {
    /// Use these codewords, as `huffman codes` prints them or as a table (- for standard input)
    #[arg(long, value_name = "FILE", conflicts_with_all = MADE_CODES)]
    codes: Option<PathBuf>,
    /// Use the Huffman code for this table of weights (- for standard input)
    #[arg(long, value_name = "FILE")]
    table: Option<PathBuf>,
    #[arg(long, value_name = "NAME", value_parser = args::encoding, help = ENCODING)]
    pub encoding: Option<&'static Encoding>,
    #[command(flatten)]
    dialect: Dialect,
}

impl Given {
    pub fn path(&self) -> Option<&Path> {
        self.codes.as_deref().or(self.table.as_deref())
    }

    /// The code, if one is given. `--encoding` may be `shared` with a file of data.
    pub fn code(&self, shape: &Shape, shared: bool) -> Result<Option<Code>, Failure> {
        let options = self.dialect.options(self.encoding);
        match (&self.codes, &self.table) {
            (Some(path), _) => read_code(path, shape, &options, shared).map(Some),
            (_, Some(path)) => optimal(read_weights(path, &options, shared)?, shape).map(Some),
            _ => Ok(None),
        }
    }
}

pub fn optimal(alphabet: Alphabet, shape: &Shape) -> Result<Code, Failure> {
    let mut alphabet = alphabet.extension(shape.extension)?;
    let blocks = std::mem::take(&mut alphabet.blocks);
    let symbols = Model::new(alphabet, shape)?.symbols.into_iter();
    Ok(Code::new(symbols.map(|symbol| (symbol.bytes, symbol.code)).collect(), blocks)?)
}

/// A table's bytes and options. An encoding that is `shared` with another file spares one in UTF-8.
fn open(
    path: &Path,
    flag: &str,
    options: &Options,
    shared: bool,
) -> Result<(Vec<u8>, Options), Failure> {
    let bytes = file::read(path, table::MAX_BYTES)
        .map_err(|failure| failure.hint(hints::for_missing_table(path, flag)))?;
    let encoding = options.encoding.filter(|_| !shared || !data::is_plain(&bytes));
    Ok((bytes, Options { encoding, ..*options }))
}

fn read_weights(path: &Path, options: &Options, shared: bool) -> Result<Alphabet, Failure> {
    let (bytes, options) = open(path, "--table", options, shared)?;
    let read = file::report(path, table::read_weights(&bytes, &options));
    let weights = read.as_ref().ok().map(|(rows, unit)| (rows, *unit));
    let hint = hints::for_weights(&bytes, &options, weights);
    let (rows, unit) = file::with_hint(path, read, hint)?;
    Ok(Alphabet::new(rows, unit))
}

fn read_code(path: &Path, shape: &Shape, options: &Options, shared: bool) -> Result<Code, Failure> {
    let (bytes, options) = open(path, "--codes", options, shared)?;
    let read = file::report(path, table::read_codes(&bytes, shape.radix.get(), &options));
    let hint = hints::for_code(&bytes, &options, read.as_ref().ok());
    Ok(Code::new(file::with_hint(path, read, hint)?, Vec::new())?)
}

pub fn check_stdin(code: Option<&Path>, is_taken: bool) -> Result<(), Failure> {
    if is_taken && code.is_some_and(is_standard_name) {
        let message = "the code and the input cannot both come from standard input";
        return Err(Failure::Usage(message.into()));
    }
    Ok(())
}

pub fn is_stdin(input: &Input) -> bool {
    input.text.is_none() && input.file.as_deref().is_none_or(is_standard_name)
}

pub fn read(input: &Input) -> Result<Vec<u8>, Failure> {
    match &input.text {
        Some(text) => Ok(text.as_encoded_bytes().to_vec()),
        None => file::read(data_path(input), MAX_DATA_BYTES)
            .map_err(|failure| failure.hint(hints::for_missing_data(data_path(input)))),
    }
}

fn data_path(input: &Input) -> &Path {
    input.file.as_deref().unwrap_or(Path::new(STANDARD_NAME))
}

/// Says so if data looks meant for another option. Whoever names the kind of symbol means data.
pub fn remark_on_data(input: &Input, raw: &[u8]) {
    let is_typed = input.text.is_some();
    if let Some(hint) = input.symbols.is_none().then(|| hints::for_data(raw, is_typed)).flatten() {
        file::remark(if is_typed { Path::new("--text") } else { data_path(input) }, hint);
    }
}

/// What is to be split into symbols, and how. Text is in UTF-8, with accents as `code` has them.
pub fn message<'a>(
    input: &Input,
    raw: &'a [u8],
    encoding: Option<&'static Encoding>,
    code: Option<&Code>,
) -> Result<(Cow<'a, [u8]>, Split), Failure> {
    let is_file = input.text.is_none();
    if encoding.is_some() && code.is_none() && (!is_file || input.symbols == Some(Split::Bytes)) {
        return Err(Failure::Usage(
            "--encoding is for a table, or a file of chars or words".into(),
        ));
    }
    // Beside a table, the encoding is the data's only if the data needs one.
    let encoding = encoding.filter(|_| code.is_none() || !data::is_plain(raw));
    let index = code.map(|code| Index::new(&code.rows));
    let lacks = |byte: &u8| index.as_ref().is_none_or(|index| index.get(&[*byte]).is_none());
    let is_marked = code.is_some() && Encoding::for_bom(raw).is_some();
    let is_text =
        !is_file || (encoding.is_some() || is_marked) && (raw.is_empty() || raw.iter().any(lacks));
    let split = input.symbols.unwrap_or(if is_text { Split::Chars } else { Split::Bytes });
    if split == Split::Bytes {
        return Ok((raw.into(), split));
    }
    let text = if is_file { data::decode(raw, encoding)? } else { raw.into() };
    Ok((
        index.and_then(|index| data::match_accents(&text, split, &index)).map_or(text, Cow::from),
        split,
    ))
}
