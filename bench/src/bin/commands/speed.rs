//! Wall-clock time from start to exit, with the input in the page cache.

use crate::{MB, Result};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

/// A program, its options, and the file that it reads.
#[derive(Clone, Copy)]
struct Call<'a>(&'a Path, &'a str, &'a Path);

/// Where a timed call writes.
#[derive(Clone, Copy)]
enum Output<'a> {
    Discarded,
    /// A new file, whose name follows these options. It is not synced.
    File(&'a [&'a str]),
}

impl Call<'_> {
    fn command(self) -> Command {
        let Self(program, options, input) = self;
        let mut command = Command::new(program);
        command.args(options.split(' ')).arg(input);
        command
    }

    /// Keeps the output beside the input. It is synced, so that no write-back disturbs the timing.
    fn save(self, extension: &str) -> Result<PathBuf> {
        let path = self.2.with_extension(extension);
        run(self.command().stdout(File::create(&path)?))?;
        File::open(&path)?.sync_all()?;
        Ok(path)
    }

    fn check_against(self, original: &Path) -> Result<()> {
        let restored = self.save("restored")?;
        if !Command::new("cmp").arg(original).arg(&restored).status()?.success() {
            return Err(format!("{} does not restore the input", self.2.display()).into());
        }
        Ok(fs::remove_file(restored)?)
    }

    /// Runs once, and returns the seconds that took.
    fn time(self, output: Output) -> Result<f64> {
        let (mut command, path) = (self.command(), self.2.with_extension("timed"));
        if let Output::File(options) = output {
            command.args(options).arg(&path);
        }
        let start = Instant::now();
        run(command.stdout(Stdio::null()))?;
        let seconds = start.elapsed().as_secs_f64();
        if let Output::File(_) = output {
            fs::remove_file(path)?;
        }
        Ok(seconds)
    }
}

fn run(command: &mut Command) -> Result<()> {
    let status = command.status().map_err(|error| format!("{command:?}: {error}"))?;
    status.success().then_some(()).ok_or_else(|| format!("{command:?}: {status}").into())
}

pub fn compare(huffman: &Path, input: &Path, rounds: usize) -> Result<()> {
    let [lz4, pigz, cat, cp] = ["lz4", "pigz", "cat", "cp"].map(Path::new);
    File::open(input)?.sync_all()?;
    let compress = [Call(huffman, "-qc", input), Call(lz4, "-qc", input)];
    let gzip = [Call(huffman, "-qc --format gzip", input), Call(pigz, "-Hc", input)];
    let packed = [compress[0].save("huf")?, compress[1].save("lz4")?];
    let gzipped = [gzip[0].save("ours.gz")?, gzip[1].save("gz")?];
    let decompress = [Call(huffman, "-dqc", &packed[0]), Call(lz4, "-dqc", &packed[1])];
    decompress[0].check_against(input)?;
    Call(pigz, "-dc", &gzipped[0]).check_against(input)?;

    let discarding = |calls: [_; 2]| calls.map(|call| (call, Output::Discarded));
    // A clone would share the blocks, and copy nothing.
    let copy = (Call(cp, "--reflink=never", input), Output::File(&[]));
    let beside_cp = |options, file| [(Call(huffman, options, file), Output::File(&["-o"])), copy];
    let copied = [packed[0].clone(), input.to_owned()];
    let rows = [
        ("compress", "lz4", discarding(compress), &packed),
        ("compress -T1", "lz4", discarding([Call(huffman, "-qcT1", input), compress[1]]), &packed),
        ("decompress", "lz4 -d", discarding(decompress), &packed),
        (
            "decompress -T1",
            "lz4 -d",
            discarding([Call(huffman, "-dqcT1", &packed[0]), decompress[1]]),
            &packed,
        ),
        ("--format gzip", "pigz -H", discarding(gzip), &gzipped),
        ("compress, file to file", "cp", beside_cp("-q", input), &copied),
        ("decompress, file to file", "cp", beside_cp("-dq", &packed[0]), &copied),
    ];

    let len = fs::metadata(input)?.len();
    println!("{} MB, default level, all cores unless -T1, best of {rounds}\n", len / MB);
    println!(
        "| Work | Peer | huffman | Peer's time | Speed ratio | Size | Peer's size | Size ratio |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for (work, peer, calls, [ours, theirs]) in rows {
        let times = race(calls, rounds)?;
        let share = |path| fs::metadata(path).map(|file| 100.0 * file.len() as f64 / len as f64);
        let (ours, theirs) = (share(ours)?, share(theirs)?);
        println!(
            "| {work} | {peer} | {:.3} s | {:.3} s | {:.2}x | {ours:.1}% | {theirs:.1}% | {:.4} |",
            times[0],
            times[1],
            times[1] / times[0],
            ours / theirs,
        );
    }
    let [reading] = race([(Call(cat, "--", input), Output::Discarded)], rounds)?;
    println!("\ncat takes {reading:.3} s.");
    Ok(())
}

/// The best time of each call, in seconds. They take turns, and a file is removed off the clock.
fn race<const N: usize>(calls: [(Call, Output); N], rounds: usize) -> Result<[f64; N]> {
    let mut best = [f64::INFINITY; N];
    for _ in 0..rounds {
        for ((call, output), best) in calls.iter().zip(&mut best) {
            *best = best.min(call.time(*output)?);
        }
    }
    Ok(best)
}
