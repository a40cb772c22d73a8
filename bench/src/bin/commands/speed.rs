//! Wall-clock time from start to exit, with the input in the page cache and the output discarded.

use crate::{MB, Result};
use std::cell::OnceCell;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A program, its options, and the file that it reads.
#[derive(Clone, Copy)]
struct Call<'a>(&'a Path, &'a str, &'a Path);

impl Call<'_> {
    fn run(self, output: impl Into<Stdio>) -> Result<()> {
        let Self(program, options, input) = self;
        let mut command = Command::new(program);
        command.args(options.split(' ')).arg(input).stdout(output);
        let status = command.status().map_err(|error| format!("{}: {error}", program.display()))?;
        status.success().then_some(()).ok_or_else(|| format!("{command:?}: {status}").into())
    }

    /// Keeps the output beside the input. It is synced, so that no write-back disturbs the timing.
    fn save(self, extension: &str) -> Result<PathBuf> {
        let path = self.2.with_extension(extension);
        self.run(File::create(&path)?)?;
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
}

pub fn compare(huffman: &Path, input: &Path, rounds: usize) -> Result<()> {
    let [lz4, pigz, cat] = ["lz4", "pigz", "cat"].map(Path::new);
    File::open(input)?.sync_all()?;
    let compress = [Call(huffman, "compress -qc", input), Call(lz4, "-qc", input)];
    let gzip = [Call(huffman, "compress -qc --format gzip", input), Call(pigz, "-Hc", input)];
    let packed = [compress[0].save("huf")?, compress[1].save("lz4")?];
    let gzipped = [gzip[0].save("ours.gz")?, gzip[1].save("gz")?];
    let decompress = [Call(huffman, "decompress -qc", &packed[0]), Call(lz4, "-dqc", &packed[1])];
    decompress[0].check_against(input)?;
    Call(pigz, "-dc", &gzipped[0]).check_against(input)?;

    let len = fs::metadata(input)?.len();
    println!("{} MB, default level and threads, best of {rounds}\n", len / MB);
    println!(
        "| Work | Peer | huffman | Peer's time | Speed ratio | Size | Peer's size | Size ratio |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for (work, peer, calls, [ours, theirs]) in [
        ("compress", "lz4", compress, &packed),
        ("decompress", "lz4 -d", decompress, &packed),
        ("--format gzip", "pigz -H", gzip, &gzipped),
    ] {
        let times = race(&calls, rounds)?;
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
    println!("\ncat takes {:.3} s.", race(&[Call(cat, "--", input)], rounds)?[0]);
    Ok(())
}

/// The best time of each call, in seconds.
fn race<const N: usize>(calls: &[Call; N], rounds: usize) -> Result<Vec<f64>> {
    let failure = OnceCell::new();
    let mut jobs = calls.map(|call| {
        let failure = &failure;
        move || {
            if let Err(error) = call.run(Stdio::null()) {
                failure.get_or_init(|| error);
            }
        }
    });
    let times = huffman_bench::race(&mut jobs.each_mut().map(|job| job as _), rounds);
    failure.into_inner().map_or(Ok(times), Err)
}
