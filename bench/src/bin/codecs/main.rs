//! Runs huffman and other codecs in turn on a folder of files, on one thread.

mod chart;
mod huff0;
mod layout;
mod measure;
mod numeric;
mod ours;
mod peers;
mod pivco;
mod report;
mod stage;

use clap::{Parser, ValueEnum};
use huffman_core::internals::Kernels;
use huffman_core::{Level, Options};
use layout::Layout;
use measure::{Codec, Input, measure};
use pivco::PivCo;
use stage::{Bare, Framed};
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

#[derive(Parser)]
struct Arguments {
    /// Any folder of files, or one file. FOLDER.tsv may give the layouts of arrays
    path: PathBuf,
    #[arg(long, value_enum, default_value = "files")]
    suite: Suite,
    /// Turns for each codec on each file; the best counts
    #[arg(long, default_value = "30")]
    rounds: std::num::NonZeroUsize,
    /// Run only the first codec and those whose names hold this, as for a profile
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
    /// Also draw size against speed, as SVG
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// Whole files, beside huff0, PivCo, zlib, zstd, lz4 and memcpy
    Files,
    /// Arrays of numbers, beside zstd -3 and planes coded by huff0
    Numeric,
    /// Arrays of numbers, beside pcodec and Blosc2
    Arrays,
    /// Arrays of unsigned 16-bit numbers, beside those and a code for whole symbols
    Symbols,
    /// Pieces of 256 bytes, 4 KiB and 32 KiB with no frame, beside huff0 and PivCo
    Bare,
    /// Pieces of 256 bytes, 4 KiB and 32 KiB, with reused contexts
    Small,
    /// The files repeated to 256 MB, which no cache holds
    Large,
    /// Each set of kernels, and the Rust calls beside the C ones
    Kernels,
}

fn main() -> Result<(), Box<dyn Error>> {
    let Arguments { path, suite, rounds, only, chart } = Arguments::parse();
    let files = read_files(&path, suite).map_err(|error| format!("{}: {error}", path.display()))?;
    let run = |title: &str, inputs: &[Input], rounds| {
        let chosen = |input| {
            let mut codecs = codecs(suite, input);
            let mut others = codecs.split_off(1);
            others.retain(|codec| codec.name().contains(&only));
            codecs.into_iter().chain(others).collect()
        };
        let table: Vec<_> =
            inputs.iter().map(|input| measure(chosen(input), input, rounds)).collect();
        report::print(title, inputs, &table)
    };
    let means = match suite {
        Suite::Small | Suite::Bare => {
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
    let (huff0, pivco, c) = (Framed(huff0::Huff0::default()), Framed(PivCo::best()), ours::OneShot);
    let hinted = |level: Level, layout: Layout| {
        let name = format!("huffman -{}, told the layout", level as u8);
        ours::Rust::new(name, layout.hint(level), None)
    };
    match (suite, input.layout) {
        (Suite::Numeric, Some(layout)) => {
            add!(huff0::Planes::new(layout), huff0, hinted(Level::Fastest, layout));
            add!(c(2), c(3), peers::Zstd::new(3));
        }
        (_, Some(layout)) => {
            add!(numeric::Blosc::lz4(layout), numeric::Blosc::zstd(layout));
            add!(hinted(Level::Fastest, layout), hinted(Level::Default, layout), c(2), c(3));
            codecs.insert(0, numeric::pcodec(layout, &input.bytes));
            if let Suite::Symbols = suite {
                codecs.push(numeric::whole_symbols(layout, &input.bytes));
            }
        }
        (Suite::Large, _) => add!(huff0, pivco, c(1), c(2), c(3), peers::Lz4, peers::Memcpy),
        (Suite::Small, _) => add!(huff0, ours::Context::new(1), ours::Context::new(2)),
        (Suite::Bare, _) => {
            add!(Bare(huff0.0), Bare(pivco.0));
            add!(ours::Bare::new(Level::Fastest), ours::Bare::new(Level::Default));
        }
        (Suite::Kernels, _) => {
            add!(
                huff0,
                pivco,
                c(1),
                ours::Rust::new("-1 from Rust".into(), Level::Fastest.into(), None)
            );
            for kernels in Kernels::available() {
                let ours = |style: &str, options: Options| {
                    ours::Rust::new(format!("{} {style}", kernels.name()), options, Some(kernels))
                };
                add!(ours("-1", Level::Fastest.into()), ours("-2", Level::Default.into()));
                match kernels.name() {
                    "avx2" => add!(Framed(PivCo::avx2())),
                    "portable" => add!(ours(
                        "bit streams",
                        Options::from(Level::Fastest).bit_stream_only(true)
                    )),
                    _ => {}
                }
            }
        }
        _ => {
            add!(huff0, pivco, c(1), c(2), c(3));
            add!(peers::Zlib, peers::Zstd::new(1), peers::Lz4, peers::Memcpy);
        }
    }
    codecs
}

/// Those of the files that the suite is for.
fn read_files(path: &Path, suite: Suite) -> Result<Vec<Input>, Box<dyn Error>> {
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
        let mut file = Input::whole(name, fs::read(&path)?);
        if let Suite::Numeric | Suite::Arrays | Suite::Symbols = suite {
            file.layout = Some(Layout::of(&path)?);
        }
        let has_symbols = file.layout.is_some_and(|layout| (layout.kind, layout.size) == ('u', 2));
        if !file.bytes.is_empty() && (has_symbols || !matches!(suite, Suite::Symbols)) {
            files.push(file);
        }
    }
    if files.is_empty() { Err("no file with any content for this suite".into()) } else { Ok(files) }
}
