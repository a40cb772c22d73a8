//! The command line. Help, shell completions and the manual page all come from this definition.
//!
//! The options are turned into the plain settings of `files` here.

mod coding;
mod common;
mod level;
mod short;
mod size;

use crate::failure::Failure;
use crate::files::{self, Action, Job, Layout, Part};
use crate::textbook;
use clap::{Args, Parser, Subcommand};
use coding::Coding;
use common::{Effort, Holes, Inputs, Outputs, Salvage};
use short::ShortForm;
use std::env;

/// Compress files with Huffman coding, and see the algorithm at work.
///
/// With no command, huffman takes the options of gzip and zstd: it compresses each FILE to
/// FILE.huf, and -d reverses that. Sources are kept unless --rm is given. With no FILE, it is a
/// filter from standard input to standard output. A command's name wins over a file's: write ./test
/// for a file called test.
#[derive(Parser)]
#[command(name = "huffman", version, max_term_width = 100, args_conflicts_with_subcommands = true)]
#[command(args_override_self = true)]
#[command(override_usage = "huffman [OPTIONS] [FILE]...\n       \
                            huffman <COMMAND> [OPTIONS] [FILE]...")]
#[command(after_help = "\
Examples:
  huffman data.bin                      Write data.bin.huf
  huffman -d data.bin.huf               Write data.bin
  huffman -dc notes.huf | less          Read without writing a file
  tar -I huffman -cf logs.tar.huf logs  Serve tar as a filter
  huffman help tree                     Show a command's options")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub short_form: ShortForm,
}

impl Cli {
    pub fn from_env() -> Result<Self, clap::Error> {
        let args: Vec<_> = env::args_os().collect();
        // To the other commands, `-11` may be text.
        let first = args.get(1).and_then(|first| first.to_str()).unwrap_or_default();
        let has_levels = first == "compress" || !Command::has_subcommand(first);
        Self::try_parse_from(if has_levels { level::shorten(args) } else { args })
    }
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
  huffman decompress --offset 1G --length 4M weights.huf   Send a part to standard output
  huffman decompress --salvage log.huf                     Write all that is not damaged")]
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
pub struct Compress {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    coding: Coding,
}

impl Compress {
    pub fn job(self) -> Result<Job, Failure> {
        let action = self.coding.action(self.outputs.output.as_deref())?;
        Ok(self.effort.job(action, self.inputs, self.outputs.into()))
    }
}

#[derive(Args)]
pub struct Decompress {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    outputs: Outputs,
    /// Begin at this byte of the content. A part goes to standard output, or to -o
    #[arg(long, value_name = "SIZE", value_parser = size::bytes)]
    #[arg(conflicts_with = "salvage")]
    offset: Option<u64>,
    /// Write at most this many bytes, such as 4096, 4K or 2GiB
    #[arg(long, value_name = "SIZE", value_parser = size::bytes)]
    #[arg(conflicts_with = "salvage")]
    length: Option<u64>,
    #[command(flatten)]
    salvage: Salvage,
    #[command(flatten)]
    holes: Holes,
    #[command(flatten)]
    effort: Effort,
}

impl Decompress {
    pub fn job(self) -> Job {
        let action = match (self.offset, self.length) {
            (None, None) if self.salvage.is_asked => Action::Salvage,
            (None, None) => Action::Decompress,
            (offset, length) => Action::Extract(Part {
                offset: offset.unwrap_or(0),
                length: length.unwrap_or(u64::MAX),
            }),
        };
        self.effort.job(action, self.inputs, self.holes.apply(self.outputs))
    }
}

#[derive(Args)]
pub struct Test {
    #[command(flatten)]
    inputs: Inputs,
    // Taken so that it can be declined with a warning.
    #[arg(long = "rm", hide = true)]
    remove: bool,
    #[command(flatten)]
    effort: Effort,
}

impl Test {
    pub fn job(self) -> Job {
        let outputs = files::Outputs { remove: self.remove, ..Default::default() };
        self.effort.job(Action::Test, self.inputs, outputs)
    }
}

#[derive(Args)]
pub struct Info {
    #[command(flatten)]
    inputs: Inputs,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Layout,
    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

impl Info {
    pub fn run(self) -> Result<(), Failure> {
        files::info(&self.inputs.into(), if self.json { Layout::Json } else { self.format })
    }
}
