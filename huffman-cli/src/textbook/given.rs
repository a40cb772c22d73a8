//! The code that `encode` and `decode` work with.

use super::args::{self, Dialect, Shape};
use super::model::{Alphabet, Model, explain};
use super::table::spelling::{escape, quote};
use crate::failure::Failure;
use huffman_core::code::{CodeError, Codebook};
use std::path::PathBuf;

/// A code that does not come from the data.
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("a_table").args(["codes", "table"]))]
pub struct Given {
    /// Use these codewords, as `huffman codes` prints them or as a table (- for standard input)
    #[arg(long, value_name = "FILE", conflicts_with_all = ["max_length", "canonical"])]
    codes: Option<PathBuf>,
    /// Use the Huffman code for this table of weights (- for standard input)
    #[arg(long, value_name = "FILE")]
    table: Option<PathBuf>,
    #[command(flatten)]
    pub shape: Shape,
    #[command(flatten)]
    dialect: Dialect,
}

impl Given {
    pub fn read(&self, stdin_is_taken: bool) -> Result<Option<Code>, Failure> {
        let Some(path) = self.codes.as_deref().or(self.table.as_deref()) else { return Ok(None) };
        if stdin_is_taken && args::is_stdin(path) {
            return Err(Failure::Usage(
                "the code and the input cannot both come from standard input".into(),
            ));
        }
        Ok(Some(if self.codes.is_some() {
            Code(self.dialect.read_codes(path)?)
        } else {
            Code::optimal(self.dialect.read_weights(path)?, &self.shape)?
        }))
    }
}

/// Symbols and their codewords, which may yet turn out to clash.
pub struct Code(pub Vec<(Vec<u8>, String)>);

impl Code {
    pub fn optimal(alphabet: Alphabet, shape: &Shape) -> Result<Self, Failure> {
        Ok(Self(
            Model::new(alphabet, shape)?
                .symbols
                .into_iter()
                .map(|symbol| (symbol.bytes, symbol.code))
                .collect(),
        ))
    }

    pub fn book(&self) -> Result<Codebook<'static>, CodeError> {
        let codewords = (0..).zip(&self.0).map(|(index, (_, code))| Ok((index, code.parse()?)));
        Codebook::from_codewords(&codewords.collect::<Result<Vec<_>, CodeError>>()?)
    }

    pub fn symbol(&self, index: u32) -> &[u8] {
        &self.0[index as usize].0
    }

    /// Says why there is no codebook, naming the symbols if two codewords clash.
    pub fn complaint(&self, error: CodeError) -> String {
        let CodeError::Clash { prefix: (a, prefix), other: (b, other) } = error else {
            return explain(error);
        };
        let [a, b] = [a, b].map(|index| quote(&escape(self.symbol(index))));
        let relation = if prefix == other { "the same as" } else { "a prefix of" };
        format!(
            "not a prefix code: the code of {a} ({prefix}) is {relation} the code of {b} ({other})"
        )
    }
}
