//! The command line. Help, shell completions and the manual page all come from this definition.

mod size;

use crate::files::Format;
use crate::textbook;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};
use huffman_core::{BlockSize, Element, Level, Options};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread;

/// Compress files with Huffman coding, and see the algorithm at work.
///
/// With no command, huffman is a filter: it compresses standard input to standard output, and -d
/// reverses that. The exit status is 0 on success, 1 on bad data or failed I/O, and 2 on wrong
/// usage.
#[derive(Parser)]
#[command(name = "huffman", version, max_term_width = 100, args_conflicts_with_subcommands = true)]
#[command(args_override_self = true)]
#[command(override_usage = "huffman <COMMAND> [OPTIONS] [FILE]...\n       \
                            huffman [-d] [OPTIONS] < INPUT > OUTPUT")]
#[command(after_help = "\
Examples:
  huffman compress data.bin             Write data.bin.huf
  huffman decompress data.bin.huf       Write data.bin
  tar -I huffman -cf logs.tar.huf logs  Serve tar as a filter
  huffman help compress                 Show a command's options")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub filter: Filter,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compress each FILE to FILE.huf
    #[command(after_help = "\
Examples:
  huffman compress -3 data.bin             Write data.bin.huf, as small as possible
  huffman compress -r --rm logs            Replace every file under logs
  huffman compress --element bf16 weights  Say what the file holds
  huffman compress --format gzip data.bin  Write data.bin.gz, for any gunzip")]
    Compress(Compress),
    /// Restore each FILE.huf or FILE.gz to FILE
    #[command(after_help = "\
Examples:
  huffman decompress data.bin.huf                          Write data.bin
  huffman decompress -c notes.huf | less                   Read without writing a file
  huffman decompress --offset 1G --length 4M weights.huf   Send a part to standard output")]
    Decompress(Decompress),
    /// Check that compressed files are whole, and write nothing
    #[command(after_help = "\
Examples:
  huffman test data.bin.huf    Exit with status 1 if it is damaged
  huffman test -rv backups     Check every .huf and .gz file under backups")]
    Test(Test),
    /// Show the sizes, the ratio and the kinds of block in compressed files
    #[command(after_help = "\
Examples:
  huffman info data.bin.huf
  huffman info --json -r backups")]
    Info(Info),
    #[command(flatten)]
    Textbook(textbook::Command),
    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  huffman completions bash > ~/.local/share/bash-completion/completions/huffman
  huffman completions fish > ~/.config/fish/completions/huffman.fish")]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "\
Examples:
  huffman man | man -l -
  huffman man > ~/.local/share/man/man1/huffman.1")]
    Man,
}

#[derive(Args)]
pub struct Filter {
    /// Decompress standard input to standard output
    #[arg(short, long)]
    pub decompress: bool,
    /// Let compressed bytes go to, or come from, a terminal
    #[arg(short, long)]
    pub force: bool,
    // A filter does both anyway, but scripts written for gzip ask.
    #[arg(short = 'c', long, hide = true)]
    stdout: bool,
    #[arg(short, long, hide = true)]
    keep: bool,
    #[command(flatten)]
    pub effort: Effort,
    #[command(flatten)]
    pub coding: Coding,
    // Taken only to tell the user what to type.
    #[arg(hide = true)]
    pub words: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Compress {
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    pub outputs: Outputs,
    #[command(flatten)]
    pub effort: Effort,
    #[command(flatten)]
    pub coding: Coding,
}

#[derive(Args)]
pub struct Decompress {
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    pub outputs: Outputs,
    /// Begin at this byte of the content. A part goes to standard output, or to -o
    #[arg(long, value_name = "SIZE", value_parser = size::bytes)]
    pub offset: Option<u64>,
    /// Write at most this many bytes, such as 4096, 4K or 2GiB
    #[arg(long, value_name = "SIZE", value_parser = size::bytes)]
    pub length: Option<u64>,
    #[command(flatten)]
    pub effort: Effort,
}

#[derive(Args)]
pub struct Test {
    #[command(flatten)]
    pub inputs: Inputs,
    // Taken so that it can be declined with a warning.
    #[arg(long = "rm", hide = true)]
    pub remove: bool,
    #[command(flatten)]
    pub effort: Effort,
}

#[derive(Args)]
pub struct Info {
    #[command(flatten)]
    pub inputs: Inputs,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    pub format: Layout,
    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Layout {
    /// A few lines for each file
    #[default]
    Text,
    /// An array, with an object for each file
    Json,
}

#[derive(Args)]
pub struct Inputs {
    /// The files to read, or - for standard input
    #[arg(value_name = "FILE", default_value = "-", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Take the files in folders, at any depth
    #[arg(short, long)]
    pub recursive: bool,
}

#[derive(Args, Default)]
pub struct Outputs {
    /// Write to this file
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Write to standard output
    #[arg(short = 'c', long, conflicts_with = "output")]
    pub stdout: bool,
    /// Replace existing files, and allow compressed bytes on a terminal
    #[arg(short, long)]
    pub force: bool,
    /// Keep the sources (the default)
    #[arg(short, long, overrides_with = "remove")]
    pub keep: bool,
    /// Remove each source once its output file is safely on disk
    #[arg(long = "rm")]
    pub remove: bool,
}

// How many threads work, and how much is said about it.
#[derive(Args, Default)]
pub struct Effort {
    /// Use up to N threads, or all cores for 0. The output does not depend on N
    #[arg(short = 'T', long, value_name = "N", default_value_t = 0)]
    threads: usize,
    /// Print errors only
    #[arg(short, long, overrides_with = "verbose")]
    pub quiet: bool,
    /// Print a line for each file on standard error
    #[arg(short, long)]
    pub verbose: bool,
}

impl Effort {
    pub fn threads(&self) -> NonZeroUsize {
        NonZeroUsize::new(self.threads)
            .unwrap_or_else(|| thread::available_parallelism().unwrap_or(NonZeroUsize::MIN))
    }
}

#[derive(Args)]
#[command(next_help_heading = "Compression")]
pub struct Coding {
    /// Level 1: fastest
    #[arg(short = '1', long, overrides_with_all = ["balanced", "best"])]
    fast: bool,
    /// Level 2, the default: also recognises numeric data
    #[arg(short = '2', overrides_with = "best")]
    balanced: bool,
    /// Level 3: smallest
    #[arg(short = '3', long)]
    best: bool,
    /// The format to write
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// What the input holds, in little-endian order. Without it, levels 2 and 3 guess
    #[arg(long, value_name = "TYPE", value_parser = element(), ignore_case = true)]
    element: Option<Element>,
    /// A power of two from 256 to 1M. Small blocks suit readers with little memory [default: 128K]
    #[arg(long, value_name = "SIZE", value_parser = size::block_size)]
    block_size: Option<BlockSize>,
    /// Write ordinary bit streams only, for readers without vector units
    #[arg(long)]
    bit_stream_only: bool,
}

impl Coding {
    pub fn options(&self) -> Options {
        let level = match self {
            Self { fast: true, .. } => Level::Fastest,
            Self { best: true, .. } => Level::Smallest,
            _ => Level::Default,
        };
        let options = Options::from(level)
            .block_size(self.block_size.unwrap_or_default())
            .bit_stream_only(self.bit_stream_only);
        self.element.map_or(options, |element| options.element(element))
    }

    /// An option that was given, but that the chosen format cannot honour.
    pub fn unsupported_option(&self) -> Option<&'static str> {
        match self {
            Self { format: Format::Huf, .. } => None,
            Self { element: Some(_), .. } => Some("--element"),
            Self { block_size: Some(_), .. } => Some("--block-size"),
            _ => None,
        }
    }
}

fn element() -> impl TypedValueParser<Value = Element> {
    const ELEMENTS: [(&str, Element, &str); 8] = [
        ("u8", Element::U8, "8-bit samples"),
        ("i16", Element::I16, "16-bit integers, signed or not"),
        ("i32", Element::I32, "32-bit integers, signed or not"),
        ("rgb", Element::Rgb, "Pixels of three 8-bit channels"),
        ("bf16", Element::Bf16, "Brain floating point"),
        ("f16", Element::F16, "IEEE half precision"),
        ("f32", Element::F32, "IEEE single precision"),
        ("f64", Element::F64, "IEEE double precision"),
    ];
    let values = ELEMENTS.map(|(name, _, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(values).try_map(|given| {
        let known = ELEMENTS.iter().find(|(name, ..)| name.eq_ignore_ascii_case(&given));
        known.map(|&(_, element, _)| element).ok_or("unknown type")
    })
}
