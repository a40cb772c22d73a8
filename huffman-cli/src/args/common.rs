//! The options that several commands share.

use crate::files::{self, Action, Job, Verbosity};
use crate::os;
use crate::stream::STANDARD_NAME;
use clap::{Args, ValueHint};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread;

#[derive(Args)]
pub struct Inputs {
    /// The files to read, or - for standard input
    #[arg(value_name = "FILE", default_value = STANDARD_NAME, value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Take the files in folders, at any depth
    #[arg(short, long)]
    recursive: bool,
}

impl From<Inputs> for files::Inputs {
    fn from(Inputs { paths, recursive }: Inputs) -> Self {
        Self { paths: paths.into_iter().flat_map(os::expand_wildcards).collect(), recursive }
    }
}

#[derive(Args)]
pub struct Outputs {
    /// Write to this file
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Write to standard output
    #[arg(short = 'c', long, alias = "to-stdout", conflicts_with = "output")]
    stdout: bool,
    /// Replace existing files, and allow compressed bytes on a terminal
    #[arg(short, long)]
    force: bool,
    /// Keep the sources (the default)
    #[arg(short, long, overrides_with = "remove")]
    keep: bool,
    /// Remove each source once its output file is safely on disk
    #[arg(long = "rm")]
    remove: bool,
    /// Store no name or time in compressed bytes (always so; for scripts written for gzip)
    #[arg(short, long)]
    no_name: bool,
}

impl From<Outputs> for files::Outputs {
    fn from(Outputs { output, stdout, force, remove, .. }: Outputs) -> Self {
        let path = if stdout { Some(STANDARD_NAME.into()) } else { output };
        Self { path, force, remove, sparse: false }
    }
}

#[derive(Args)]
pub struct Salvage {
    /// Decompress every sound block of a damaged .huf file, write zeros for the others, and list them
    #[arg(id = "salvage", long = "salvage")]
    pub is_asked: bool,
}

#[derive(Args)]
pub struct Holes {
    /// Leave holes in a decompressed file where it has pages of zeros (the default)
    #[arg(long, overrides_with = "no_sparse")]
    sparse: bool,
    /// Write every zero, as a swap file needs
    #[arg(long)]
    no_sparse: bool,
}

impl Holes {
    pub fn apply(&self, outputs: Outputs) -> files::Outputs {
        files::Outputs { sparse: !self.no_sparse, ..outputs.into() }
    }
}

// How many threads work, and how much is said about it.
#[derive(Args)]
pub struct Effort {
    /// Use up to N threads, or all cores for 0. The output does not depend on N
    #[arg(short = 'T', long, value_name = "N", default_value_t = 0)]
    threads: usize,
    /// Print errors only
    #[arg(short, long, overrides_with = "verbose")]
    quiet: bool,
    /// Print a line for each file on standard error
    #[arg(short, long)]
    verbose: bool,
}

impl Effort {
    pub fn job(&self, action: Action, inputs: Inputs, outputs: files::Outputs) -> Job {
        let verbosity = match self {
            Self { quiet: true, .. } => Verbosity::Quiet,
            Self { verbose: true, .. } => Verbosity::Verbose,
            _ => Verbosity::Normal,
        };
        let threads = self.threads();
        Job { action, inputs: inputs.into(), outputs, threads, verbosity, like_gzip: false }
    }

    fn threads(&self) -> NonZeroUsize {
        let wanted = match self.threads {
            0 => thread::available_parallelism().map_or(1, NonZeroUsize::get),
            threads => threads,
        };
        NonZeroUsize::new(wanted.min(os::affordable_threads())).unwrap_or(NonZeroUsize::MIN)
    }
}
