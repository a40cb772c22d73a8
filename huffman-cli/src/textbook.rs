//! The commands that show the algorithm at work: `codes`, `tree`, `stats`, `encode`, `decode`.

mod args;
mod data;
mod decode;
mod draw;
mod encode;
mod given;
mod json;
mod model;
mod readings;
mod stats;
mod table;

use crate::failure::Failure;
use args::{Format, Shape, Source};
use model::Model;
use std::io::{self, BufWriter, Write};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print the Huffman code of each symbol
    #[command(after_help = "Examples:
  huffman codes --text BCAADDDCCACACAC
  huffman codes --symbols words --max-length 12 book.txt > book.codes
  echo 'a=5 b=9 c=12 d=13 e=16 f=45' | huffman codes --table -")]
    Codes {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        shape: Shape,
        /// The form of the output
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },

    /// Draw the Huffman tree, or each step of building it
    #[command(after_help = "Examples:
  huffman tree --text abracadabra
  huffman tree --table weights.csv --steps --format svg > steps.svg
  huffman tree --format dot notes.txt | dot -Tpdf > tree.pdf")]
    Tree {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        shape: Shape,
        /// Show the queue and the forest after each merge
        #[arg(long, conflicts_with_all = ["max_length", "canonical"])]
        steps: bool,
        /// The form of the output
        #[arg(long, value_enum, default_value = "text")]
        format: draw::Format,
    },

    /// Tabulate counts and codes, with the entropy and the total sizes
    #[command(after_help = "Examples:
  huffman stats --text BCAADDDCCACACAC
  huffman stats --table weights.csv
  huffman stats --format json photo.ppm")]
    Stats {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        shape: Shape,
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
        let out = &mut BufWriter::new(io::stdout().lock());
        match self {
            Self::Codes { source, shape, format } => {
                codes(&Model::new(source.read()?.0, &shape)?, format, out)?;
            }
            Self::Tree { source, shape, steps, format } => {
                draw::tree(&Model::new(source.read()?.0, &shape)?, steps, format, out)?;
            }
            Self::Stats { source, shape, format } => {
                let (alphabet, data) = source.read()?;
                stats::write(&Model::new(alphabet, &shape)?, data.as_deref(), format, out)?;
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
            writeln!(out, "{}: {}", table::spelling::escape(&symbol.bytes), symbol.code)
        }),
        Format::Json => {
            let row = |symbol: &model::Symbol| {
                let weight = json::quantity(symbol.weight.into(), model.unit);
                serde_json::json!({"symbol": json::symbol(&symbol.bytes), "weight": weight, "code": symbol.code})
            };
            json::write(
                &serde_json::json!({"codes": model.leaves().map(row).collect::<Vec<_>>()}),
                out,
            )
        }
    }
}
