//! `huffman encode`: from symbols to digits.

use super::alphabet::{Index, normal_forms};
use super::args::{Choice, Format, Input};
use super::code::Code;
use super::data::{self, Split};
use super::source::{self, Given};
use super::spelling::{escape, quote};
use crate::failure::Failure;
use std::io::Write;

#[derive(clap::Args)]
pub struct Encode {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    given: Given,
    #[command(flatten)]
    choice: Choice,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Encode {
    pub fn run(&self, out: &mut impl Write) -> Result<(), Failure> {
        let shape = self.choice.shape()?;
        source::check_stdin(self.given.path(), source::is_stdin(&self.input))?;
        let raw = source::read(&self.input)?;
        let given = self.given.code(&shape, self.input.text.is_none())?;
        if given.is_none() {
            source::remark_on_data(&self.input, &raw);
        }
        let (data, split) =
            source::message(&self.input, &raw, self.given.encoding, given.as_ref())?;
        let code = match given {
            Some(code) => code,
            None if data.is_empty() => Code::new(Vec::new(), Vec::new())?,
            None => source::optimal(data::count(&data, split)?, &shape)?,
        };
        code.clash(&code.sorted()).map_or(Ok(()), |clash| Err(Failure::Data(clash)))?;
        let (length, index) = (shape.extension as usize, Index::new(&code.rows));
        let message = Message { data: &data, split, length, code: &code, index };

        // Nothing is written unless all can be.
        message.for_each_codeword(|_| Ok(()))?;
        let (opening, closing) =
            if self.format == Format::Json { ("{\"bits\":\"", "\"}") } else { ("", "") };
        out.write_all(opening.as_bytes())?;
        message.for_each_codeword(|word| Ok(out.write_all(word.as_bytes())?))?;
        Ok(writeln!(out, "{closing}")?)
    }
}

struct Message<'a> {
    data: &'a [u8],
    split: Split,
    /// The symbols in a block.
    length: usize,
    code: &'a Code,
    index: Index<'a>,
}

impl Message<'_> {
    fn for_each_codeword(
        &self,
        mut visit: impl FnMut(&str) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let Self { data, split, length, code, ref index } = *self;
        // A typed table of words has no code for the space between them.
        let has_spaces = code.rows.iter().any(|row| data::is_space(&row.0));
        let is_skipped =
            |symbol: &&[u8]| split == Split::Words && !has_spaces && data::is_space(symbol);
        let mut block = Vec::new();
        for (symbol, number) in
            data::symbols(data, split)?.filter(|symbol| !is_skipped(symbol)).zip(1..)
        {
            block.push(symbol);
            if block.len() == length {
                let place = index
                    .block(&block)
                    .ok_or_else(|| self.no_code(number + 1 - length, &block.concat()))?;
                visit(&code.rows[place].1)?;
                block.clear();
            }
        }
        match block.len() {
            0 => Ok(()),
            left => Err(Failure::Data(format!(
                "the input does not fill its last block of {length} symbols, which has only {left}"
            ))),
        }
    }

    fn no_code(&self, number: usize, symbol: &[u8]) -> Failure {
        let known = || self.code.rows.iter().map(|row| &row.0);
        let begins_another = known().any(|other| other.starts_with(symbol));
        let shares_letter = |other: &Vec<u8>| {
            !other.is_ascii()
                && normal_forms(other)
                    .any(|form| form.windows(symbol.len()).any(|part| part == symbol))
        };
        let hint = match (symbol, self.split) {
            (b"\n" | b"\r", _) => "; if the line end is not part of the message, use --text",
            ([0x80..=0xff], Split::Bytes) if begins_another => "; try --symbols chars",
            (_, Split::Bytes) if !self.data.is_ascii() && known().any(shares_letter) => {
                "; accents may be composed on one side and decomposed on the other, so try --symbols chars"
            }
            (_, Split::Chars) if !self.data.is_ascii() && known().any(shares_letter) => {
                "; accents may be composed on one side and decomposed on the other"
            }
            (_, Split::Bytes | Split::Chars) if begins_another => {
                "; try --symbols words, or --extension"
            }
            ([_, _, ..], Split::Chars) if known().any(|other| other[..] == symbol[..1]) => {
                "; try --symbols bytes"
            }
            _ => "",
        };
        Failure::Data(format!(
            "symbol {number} of the input, {}, has no code{hint}",
            quote(&escape(symbol))
        ))
    }
}
