//! Building, encoding and decoding a prefix code, beside other Rust Huffman libraries.

mod coders;
mod workload;

use std::hint::black_box;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use huffman_bench::{geometric_mean, race};

use coders::{Coder, Constriction, HuffmanCompress, MinimumRedundancy, Ours, Symbol};
use workload::Workload;

/// Races huffman-core's codebooks against other Rust Huffman libraries.
#[derive(Parser)]
struct Args {
    /// A file, or a folder of files
    corpus: PathBuf,
    /// How many turns each library gets at each job
    #[arg(long, default_value_t = 15, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
}

const PEERS: [&str; 3] = ["huffman-compress", "minimum_redundancy", "constriction"];

const BUILD: usize = 0;
const ENCODE: usize = 1;
const DECODE: usize = 2;
const JOBS: usize = 3;

const FAST: usize = 0;
const SMALL: usize = 1;

/// Each row's label, job and size of table. Building includes the tables for decoding.
const ROWS: [(&str, usize, usize); 5] = [
    ("build", BUILD, FAST),
    ("build, small tables", BUILD, SMALL),
    ("encode", ENCODE, FAST),
    ("decode", DECODE, FAST),
    ("decode, small tables", DECODE, SMALL),
];

/// For each job, in seconds: our time with each size of table, then each peer's.
type Times = [Vec<f64>; JOBS];

fn main() -> ExitCode {
    let args = Args::parse();
    let files = match workload::read(&args.corpus) {
        Ok(files) => files,
        Err(error) => {
            eprintln!("{}: {error}", args.corpus.display());
            return ExitCode::FAILURE;
        }
    };
    let rounds = args.rounds.into();
    println!("Each peer's time divided by ours; geometric means over {} files.\n", files.len());
    println!("| Input | Job | Ours | {} |\n|---|---|---|---|---|---|", PEERS.join(" | "));
    report("bytes", files.iter().filter_map(|file| Workload::bytes(file, file.len())), rounds);
    if let Some(words) = Workload::words(&files) {
        report(&format!("{} words", words.weights.len()), [words], rounds);
    }
    report("30-byte messages", files.iter().filter_map(|file| Workload::bytes(file, 30)), rounds);
    ExitCode::SUCCESS
}

fn report<S: Symbol>(name: &str, workloads: impl IntoIterator<Item = Workload<S>>, rounds: usize) {
    let results: Vec<(Times, usize)> =
        workloads.into_iter().map(|work| (measure(&work, rounds), work.symbols.len())).collect();
    if results.is_empty() {
        return;
    }
    for (label, job, ours) in ROWS {
        let mean = |figure: &dyn Fn(&[f64], f64) -> f64| {
            geometric_mean(results.iter().map(|(times, len)| figure(&times[job], *len as f64)))
        };
        let figure = match job {
            BUILD => format!("{:.1} µs", mean(&|times, _| times[ours] * 1e6)),
            _ => format!("{:.0} M symbols/s", mean(&|times, len| len / times[ours] / 1e6)),
        };
        let ratios =
            [2, 3, 4].map(|peer| format!("{:.2}x", mean(&|times, _| times[peer] / times[ours])));
        println!("| {name} | {label} | {figure} | {} |", ratios.join(" | "));
    }
}

fn measure<S: Symbol>(work: &Workload<S>, rounds: usize) -> Times {
    let mut entrants = [
        jobs::<S, Ours<false>>(work),
        jobs::<S, Ours<true>>(work),
        jobs::<S, HuffmanCompress<S>>(work),
        jobs::<S, MinimumRedundancy<S>>(work),
        jobs::<S, Constriction>(work),
    ];
    std::array::from_fn(|job| {
        let turns = entrants.iter_mut().map(|jobs| &mut *jobs[job] as &mut dyn FnMut());
        race(&mut turns.collect::<Vec<_>>(), rounds)
    })
}

/// One library's jobs, after checking that it gives every message back.
fn jobs<'w, S: Symbol, C: Coder<S> + 'w>(work: &'w Workload<S>) -> [Box<dyn FnMut() + 'w>; JOBS] {
    let (encoder, decoder) = (C::build(&work.weights), C::build(&work.weights));
    let messages = || work.symbols.chunks(work.message_len);
    let encode_afresh = |message| {
        let mut bits = C::Bits::default();
        encoder.encode(message, &mut bits);
        bits
    };
    let coded: Vec<C::Bits> = messages().map(encode_afresh).collect();
    let decode_all = move |out: &mut [S]| {
        for (bits, message) in coded.iter().zip(out.chunks_mut(work.message_len)) {
            decoder.decode(black_box(bits), message);
        }
    };
    let mut decoded = vec![S::from(0); work.symbols.len()];
    decode_all(&mut decoded);
    assert!(decoded == work.symbols, "{} lost a message", std::any::type_name::<C>());

    let mut bits = C::Bits::default();
    [
        Box::new(|| drop(black_box(C::build(black_box(&work.weights))))),
        Box::new(move || {
            messages().for_each(|message| encoder.encode(message, black_box(&mut bits)))
        }),
        Box::new(move || decode_all(black_box(&mut decoded))),
    ]
}
