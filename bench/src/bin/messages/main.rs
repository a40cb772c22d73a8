//! Short messages under one trained code, beside FSST and zstd with a dictionary.

mod coders;

use std::error::Error;
use std::fs;
use std::hint::black_box;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Parser;
use huffman_bench::race;

use coders::{Coder, Fsst, Ours, Zstd};

/// Trains each coder on the first half of a file's lines, and codes each other line alone.
#[derive(Parser)]
struct Args {
    /// A file with a message on each line, or a folder of them
    corpus: PathBuf,
    /// How many turns each coder gets at each job; the best counts
    #[arg(long, default_value = "30")]
    rounds: NonZeroUsize,
}

fn main() -> Result<(), Box<dyn Error>> {
    let Args { corpus, rounds } = Args::parse();
    let paths = files(&corpus).map_err(|error| format!("{}: {error}", corpus.display()))?;
    println!(
        "Size is a share of the messages' own. Speeds are in MB/s, and as multiples of ours.\n"
    );
    println!("| File | Mean length | Coder | Trained bytes | Size | Encoding | Decoding |");
    println!("|---|--:|---|--:|--:|--:|--:|");
    for path in paths {
        report(&path, rounds.get()).map_err(|error| format!("{}: {error}", path.display()))?;
    }
    Ok(())
}

fn files(path: &Path) -> std::io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut paths: Vec<_> =
        path.read_dir()?.map(|entry| entry.map(|it| it.path())).collect::<Result<_, _>>()?;
    paths.retain(|path| path.is_file());
    paths.sort();
    Ok(paths)
}

fn report(path: &Path, rounds: usize) -> Result<(), Box<dyn Error>> {
    let file = fs::read(path)?;
    let lines: Vec<_> = file.split(|&byte| byte == b'\n').filter(|line| !line.is_empty()).collect();
    let (samples, messages) = lines.split_at(lines.len() / 2);
    if samples.is_empty() {
        return Err("it needs at least two lines".into());
    }
    let mut entrants = [
        Entrant::new::<Ours>(samples, messages)?,
        Entrant::new::<Fsst>(samples, messages)?,
        Entrant::new::<Zstd>(samples, messages)?,
    ];
    let times = [0, 1].map(|job| {
        let mut turns = entrants.each_mut().map(|it| &mut *it.jobs[job] as &mut dyn FnMut());
        race(&mut turns, rounds)
    });

    let file_name = path.file_name().unwrap_or_default().to_string_lossy();
    let len = messages.iter().map(|message| message.len()).sum::<usize>() as f64;
    for (index, Entrant { name, trained_len, coded_len, .. }) in entrants.iter().enumerate() {
        let [encoding, decoding] = times.each_ref().map(|times| {
            format!("{:.0}, {:.2}x", len / times[index] / 1e6, times[0] / times[index])
        });
        println!(
            "| {} | {:.0} | {name} | {trained_len} | {:.1}% | {encoding} | {decoding} |",
            file_name.escape_debug(),
            len / messages.len() as f64,
            100.0 * *coded_len as f64 / len,
        );
    }
    Ok(())
}

struct Entrant<'m> {
    name: &'static str,
    trained_len: usize,
    coded_len: usize,
    /// Encoding every message, and decoding every one, each into a buffer that is reused.
    jobs: [Box<dyn FnMut() + 'm>; 2],
}

impl<'m> Entrant<'m> {
    /// Trains a coder, and checks that it gives every message back.
    fn new<C: Coder + 'm>(
        samples: &[&[u8]],
        messages: &'m [&[u8]],
    ) -> Result<Self, Box<dyn Error>> {
        let (mut encoder, mut decoder) = (C::train(samples)?, C::train(samples)?);
        let longest = messages.iter().map(|message| message.len()).max().unwrap_or(0);
        let (mut output, mut back) =
            (vec![0; coders::room(longest)], vec![0; coders::room(longest)]);

        let (mut coded, mut lens) = (Vec::new(), Vec::new());
        for &message in messages {
            let len = encoder.encode(message, &mut output);
            let back_len = decoder.decode(&output[..len], &mut back);
            assert!(&back[..back_len] == message, "{} lost a message", C::NAME);
            coded.extend_from_slice(&output[..len]);
            lens.push(len);
        }
        let (trained_len, coded_len) =
            (encoder.trained_len(), coded.len() - C::NEEDLESS * lens.len());
        let encode = move || {
            for message in messages {
                black_box(encoder.encode(message, black_box(&mut output)));
            }
        };
        let decode = move || {
            let mut rest = &coded[..];
            for &len in &lens {
                black_box(decoder.decode(rest.split_off(..len).unwrap(), black_box(&mut back)));
            }
        };
        Ok(Self {
            name: C::NAME,
            trained_len,
            coded_len,
            jobs: [Box::new(encode), Box::new(decode)],
        })
    }
}
