//! Runs huffman and other codecs in turn on a folder of files, on one thread.

mod chart;
mod huff0;
mod measure;
mod ours;
mod peers;
mod report;

use clap::{Parser, ValueEnum};
use huffman_core::internals::Kernels;
use huffman_core::{Element, Level, Options};
use measure::{Codec, Input, measure};
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

#[derive(Parser)]
struct Arguments {
    /// A folder of files, or one file
    path: PathBuf,
    #[arg(long, value_enum, default_value = "files")]
    suite: Suite,
    /// Turns for each codec on each file; the best counts
    #[arg(long, default_value = "30")]
    rounds: std::num::NonZeroUsize,
    /// Also draw size against speed, as SVG
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// Whole files, beside huff0, zlib, zstd, lz4 and memcpy
    Files,
    /// Arrays of numbers, beside zstd -3 and planes coded by huff0
    Numeric,
    /// Pieces of 256 bytes, 4 KiB and 32 KiB, with reused contexts
    Small,
    /// The files repeated to 256 MB, which no cache holds
    Large,
    /// Each set of kernels, and the Rust calls beside the C ones
    Kernels,
}

fn main() -> Result<(), Box<dyn Error>> {
    let Arguments { path, suite, rounds, chart } = Arguments::parse();
    let files = read_files(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let run = |title: &str, inputs: &[Input], rounds| {
        let table: Vec<_> =
            inputs.iter().map(|input| measure(codecs(suite, input), input, rounds)).collect();
        report::print(title, inputs, &table)
    };
    let means = match suite {
        Suite::Small => {
            let mut means = Vec::new();
            for len in [256, 4 << 10, 32 << 10] {
                let pieces: Vec<_> = files.iter().map(|file| file.in_pieces(len)).collect();
                means = run(&format!("Pieces of {len} bytes"), &pieces, rounds.get());
            }
            means
        }
        Suite::Large => {
            let bytes = files.iter().flat_map(|file| &file.bytes).cycle().take(256_000_000);
            let input = Input::whole("all".into(), bytes.copied().collect());
            run("256 MB", &[input], rounds.get().div_ceil(6))
        }
        _ => run("Whole files", &files, rounds.get()),
    };
    if let Some(path) = chart {
        fs::write(path, chart::draw(&means))?;
    }
    Ok(())
}

/// The contenders. The others are compared with the first.
fn codecs(suite: Suite, input: &Input) -> Vec<Box<dyn Codec>> {
    let mut codecs: Vec<Box<dyn Codec>> = Vec::new();
    macro_rules! add {
        ($($codec:expr),*) => {{ $(codecs.push(Box::new($codec));)* }};
    }
    let (huff0, c) = (huff0::Huff0::default(), ours::OneShot);
    match suite {
        Suite::Files => {
            add!(
                huff0,
                c(1),
                c(2),
                c(3),
                peers::Zlib,
                peers::Zstd::new(1),
                peers::Lz4,
                peers::Memcpy
            );
        }
        Suite::Large => add!(huff0, c(1), c(2), c(3), peers::Lz4, peers::Memcpy),
        Suite::Small => add!(huff0, ours::Context::new(1), ours::Context::new(2)),
        Suite::Numeric => {
            let element = element_of(&input.name);
            let hinted = Options::from(Level::Fastest).element(element);
            let hinted = ours::Rust::new("huffman -1, told the type".into(), hinted, None);
            add!(huff0::Planes::new(element), huff0, hinted, c(2), c(3), peers::Zstd::new(3));
        }
        Suite::Kernels => {
            add!(huff0, c(1), ours::Rust::new("-1 from Rust".into(), Level::Fastest.into(), None));
            for kernels in Kernels::available() {
                for (style, plain) in [("-1", false), ("bit streams", true)] {
                    let options = Options::from(Level::Fastest).bit_stream_only(plain);
                    add!(ours::Rust::new(
                        format!("{} {style}", kernels.name()),
                        options,
                        Some(kernels)
                    ));
                }
            }
        }
    }
    codecs
}

/// What the codecs that must be told the type are told.
fn element_of(name: &str) -> Element {
    match name.rsplit('.').next() {
        Some("bf16") => Element::Bf16,
        Some("f16") => Element::F16,
        Some("f32") => Element::F32,
        Some("f64") => Element::F64,
        Some("ppm") => Element::Rgb,
        _ => Element::I16,
    }
}

fn read_files(path: &Path) -> std::io::Result<Vec<Input>> {
    let mut paths = vec![path.to_owned()];
    if path.is_dir() {
        paths = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<_>>()?;
        paths.retain(|path| path.is_file());
        paths.sort();
    }
    let mut files = Vec::new();
    for path in paths {
        let name =
            path.file_name().unwrap_or_default().to_string_lossy().escape_debug().to_string();
        files.push(Input::whole(name, fs::read(&path)?));
    }
    files.retain(|file| !file.bytes.is_empty());
    if files.is_empty() {
        Err(std::io::Error::other("no file with any content"))
    } else {
        Ok(files)
    }
}
