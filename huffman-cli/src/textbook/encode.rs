//! `huffman encode`: from symbols to the digits 0 and 1.

use super::args::{Format, Input};
use super::data::{self, Split};
use super::given::{Code, Given};
use super::table::spelling::{escape, quote};
use crate::failure::Failure;
use std::collections::HashMap;
use std::io::Write;

#[derive(clap::Args)]
pub struct Encode {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    given: Given,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Encode {
    pub fn run(&self, out: &mut impl Write) -> Result<(), Failure> {
        let given = self.given.read(self.input.is_stdin())?;
        let (data, split) = (self.input.read()?, self.input.split());
        let code = match given {
            Some(code) => code,
            None if data.is_empty() => Code(Vec::new()),
            None => Code::optimal(data::count(&data, split)?, &self.given.shape)?,
        };
        code.book().map_err(|error| Failure::Data(code.complaint(error)))?;
        let codewords: HashMap<&[u8], &str> =
            code.0.iter().map(|(symbol, code)| (&symbol[..], &code[..])).collect();
        // A typed table of words has no code for the space between them.
        let skip_spaces =
            split == Split::Words && !codewords.keys().any(|symbol| data::is_space(symbol));
        let message = || {
            data::symbols(&data, split)
                .map(|all| all.filter(|symbol| !(skip_spaces && data::is_space(symbol))))
        };

        // Nothing is written unless all can be.
        if let Some((index, symbol)) =
            message()?.enumerate().find(|(_, symbol)| !codewords.contains_key(symbol))
        {
            return Err(no_code(index, symbol, &code, split));
        }
        let (opening, closing) =
            if self.format == Format::Json { ("{\"bits\":\"", "\"}") } else { ("", "") };
        out.write_all(opening.as_bytes())?;
        message()?.try_for_each(|symbol| out.write_all(codewords[symbol].as_bytes()))?;
        Ok(writeln!(out, "{closing}")?)
    }
}

fn no_code(index: usize, symbol: &[u8], code: &Code, split: Split) -> Failure {
    let begins_another = code.0.iter().any(|(other, _)| other.starts_with(symbol));
    let hint = match (symbol, split) {
        (b"\n" | b"\r", _) => "; if the line end is not part of the message, use --text",
        ([0x80..=0xff], Split::Bytes) if begins_another => "; try --symbols chars",
        (_, Split::Bytes | Split::Chars) if begins_another => "; try --symbols words",
        ([_, _, ..], Split::Chars) if code.0.iter().any(|(other, _)| other[..] == symbol[..1]) => {
            "; try --symbols bytes"
        }
        _ => "",
    };
    Failure::Data(format!(
        "symbol {} of the input, {}, has no code{hint}",
        index + 1,
        quote(&escape(symbol))
    ))
}
