//! Measures the `huffman` command as a whole process: its speed beside its peers, and its memory.

mod memory;
mod speed;

use clap::Parser;
use std::error::Error;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const MB: u64 = 1_000_000;

/// Times the huffman command beside lz4, pigz and cp, and measures its peak memory (on Linux).
#[derive(Parser)]
struct Args {
    /// A folder whose files are joined and repeated to make the input
    folder: PathBuf,
    /// The command to measure, as `cargo build --release` makes it
    #[arg(long, default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/../target/release/huffman"))]
    huffman: PathBuf,
    /// The size of the timed input, in MB
    #[arg(long, default_value_t = 300, value_parser = clap::value_parser!(u64).range(1..=1 << 30))]
    size: u64,
    /// The size of the longer stream on which memory is measured, in MB
    #[arg(long, default_value_t = 5000, value_parser = clap::value_parser!(u64).range(1..=1 << 30))]
    long_size: u64,
    /// How many turns each command gets. The best counts
    #[arg(long, default_value_t = 9, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
}

fn main() -> ExitCode {
    match run(&Args::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("commands: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(args: &Args) -> Result<()> {
    let sample = join_files(&args.folder)?;
    let scratch = tempfile::tempdir()?;
    let input = scratch.path().join("input");
    repeat(&sample, args.size * MB, &mut File::create(&input)?)?;
    speed::compare(&args.huffman, &input, args.rounds.into())?;
    memory::report(&args.huffman, &sample, [args.size * MB, args.long_size * MB])
}

/// The files under `folder`, in order of name.
fn join_files(folder: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let path = entry?.into_path();
        if fs::metadata(&path)?.is_file() {
            File::open(path)?.read_to_end(&mut bytes)?;
        }
    }
    if bytes.is_empty() {
        return Err(format!("{} holds no data", folder.display()).into());
    }
    Ok(bytes)
}

/// Writes `sample` over and over, up to `len` bytes.
fn repeat(sample: &[u8], len: u64, output: &mut impl Write) -> io::Result<()> {
    let (whole, rest) = (len / sample.len() as u64, len % sample.len() as u64);
    (0..whole).try_for_each(|_| output.write_all(sample))?;
    output.write_all(&sample[..rest as usize])
}
