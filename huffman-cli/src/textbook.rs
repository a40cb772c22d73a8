//! The commands that show the algorithm at work: `codes`, `tree`, `stats`, `encode`, `decode`.

mod alphabet;
mod args;
mod code;
mod data;
mod decode;
mod draw;
mod encode;
mod file;
mod hints;
mod json;
mod model;
mod readings;
mod source;
mod spelling;
mod stats;
mod table;
mod unit;
mod verdict;

use crate::failure::Failure;
use crate::os::{Handle, Standard};
use args::{Choice, Format};
use model::Model;
use source::{Answer, Source};
use std::io::{self, BufWriter, Write};
use verdict::Verdict;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print the Huffman code of each symbol
    #[command(after_help = "Examples:
  huffman codes --text BCAADDDCCACACAC
  huffman codes --symbols words --max-length 12 book.txt > book.codes
  echo 'a=5 b=9 c=12 d=13 e=16 f=45' | huffman codes --table -
  echo '0.4 0.2 0.2 0.1 0.1' | huffman codes --table - --ties min-variance")]
    Codes {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        choice: Choice,
        /// The form of the output
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },

    /// Draw the Huffman tree, or each step of building it
    #[command(after_help = "Examples:
  huffman tree --text abracadabra
  huffman tree --table weights.csv --steps --format svg > steps.svg
  huffman tree --table weights.csv --radix 3
  huffman tree --format dot notes.txt | dot -Tpdf > tree.pdf")]
    Tree {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        choice: Choice,
        #[command(flatten)]
        answer: Answer,
        /// Show the queue and the forest after each merge
        #[arg(long, conflicts_with_all = ["max_length", "canonical", "codes"])]
        steps: bool,
        /// The form of the output
        #[arg(long, value_enum, default_value = "text")]
        format: draw::Format,
    },

    /// Tabulate counts and codes, with the entropy and the total sizes
    #[command(after_help = "Examples:
  huffman stats --text BCAADDDCCACACAC
  huffman stats --table weights.csv
  huffman stats --table weights.csv --codes my-answer.txt
  echo '0.9 0.1' | huffman stats --table - --extension 2
  huffman stats --format json photo.ppm")]
    Stats {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        choice: Choice,
        #[command(flatten)]
        answer: Answer,
        /// The form of the output
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },

    /// Write the input as 0s and 1s
    #[command(after_help = "The code is the input's own, unless --codes or --table gives another.

Examples:
  huffman encode --text BCAADDDCCACACAC
  huffman codes book.txt > book.codes
  huffman encode --codes book.codes book.txt > book.bits
  huffman encode --table weights.csv --text face")]
    Encode(encode::Encode),

    /// Turn 0s and 1s back into symbols
    #[command(after_help = "Examples:
  huffman decode --codes book.codes < book.bits
  huffman decode --table weights.csv 01100100111
  echo 'a=0 b=10 c=11' | huffman decode --codes - 01011")]
    Decode(decode::Decode),
}

impl Command {
    pub fn run(self) -> Result<(), Failure> {
        let out = &mut BufWriter::new(Handle::standard(Standard::Output)?);
        match self {
            Self::Codes { source, choice, format } => {
                let shape = choice.shape()?;
                codes(&Model::new(source.read(&shape, None)?.alphabet, &shape)?, format, out)?;
            }
            Self::Tree { source, choice, answer, steps, format } => {
                let shape = choice.shape()?;
                let exercise = source.read(&shape, answer.path())?;
                let (model, verdict) = match exercise.answer {
                    None => (Model::new(exercise.alphabet, &shape)?, None),
                    Some(code) => {
                        let verdict = Verdict::weigh(&code, &exercise.alphabet, &shape)?;
                        verdict.require_prefix_code()?;
                        (Model::with_code(exercise.alphabet, code, shape.radix)?, Some(verdict))
                    }
                };
                draw::tree(&model, steps, verdict, format, out)?;
            }
            Self::Stats { source, choice, answer, format } => {
                let shape = choice.shape()?;
                stats::write(source.read(&shape, answer.path())?, &shape, format, out)?;
            }
            Self::Encode(encode) => encode.run(out)?,
            Self::Decode(decode) => decode.run(out)?,
        }
        Ok(out.flush()?)
    }
}

fn codes(model: &Model, format: Format, out: &mut impl Write) -> io::Result<()> {
    match format {
        Format::Text => model.leaves().try_for_each(|symbol| {
            writeln!(out, "{}: {}", spelling::escape(&symbol.bytes), symbol.code)
        }),
        Format::Json => {
            let row = |symbol: &model::Symbol| {
                let weight = model.unit.map(|unit| json::quantity(symbol.weight.into(), unit));
                serde_json::json!({"symbol": json::symbol(&symbol.bytes), "weight": weight, "code": symbol.code})
            };
            json::write(
                &serde_json::json!({"codes": model.leaves().map(row).collect::<Vec<_>>()}),
                out,
            )
        }
    }
}
