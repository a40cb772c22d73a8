//! Peak resident memory with two threads, in `compress | decompress`.

use crate::{MB, Result, repeat};
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::{fs, thread};

pub fn report(huffman: &Path, sample: &[u8], lens: [u64; 2]) -> Result<()> {
    println!("\nPeak resident memory, two threads, through pipes\n");
    println!("| Input | compress | decompress |\n|---|---|---|");
    for len in lens {
        let [compress, decompress] = round_trip(huffman, sample, len)?;
        println!("| {} MB | {compress:.1} MiB | {decompress:.1} MiB |", len / MB);
    }
    Ok(())
}

fn round_trip(huffman: &Path, sample: &[u8], len: u64) -> Result<[f64; 2]> {
    let start = |action, input: Stdio| {
        Command::new(huffman).args([action, "-qT2"]).stdin(input).stdout(Stdio::piped()).spawn()
    };
    let mut compress = start("compress", Stdio::piped())?;
    let mut decompress = start("decompress", compress.stdout.take().ok_or("no pipe")?.into())?;
    let mut input = compress.stdin.take().ok_or("no pipe")?;
    let output = decompress.stdout.take().ok_or("no pipe")?;

    let (peaks, restored) = thread::scope(|scope| {
        let checker = scope.spawn(|| repeats(BufReader::with_capacity(1 << 20, output), sample));
        // The figures vanish with the processes, so they are read just before the input ends.
        let fed = repeat(sample, len, &mut input);
        let peaks = [peak_mib(&compress), peak_mib(&decompress)];
        drop(input);
        (fed.map(|()| peaks), checker.join().expect("the checker does not panic"))
    });
    let succeeded = compress.wait()?.success() & decompress.wait()?.success();
    if restored? != Some(len) || !succeeded {
        return Err("the round trip through pipes failed".into());
    }
    let [compress, decompress] = peaks?;
    Ok([compress?, decompress?])
}

/// The length of `stream`, if it is `sample` over and over.
fn repeats(mut stream: impl BufRead, sample: &[u8]) -> io::Result<Option<u64>> {
    let mut total = 0;
    while let bytes @ [_, ..] = stream.fill_buf()? {
        let expected = &sample[(total % sample.len() as u64) as usize..];
        let len = bytes.len().min(expected.len());
        if bytes[..len] != expected[..len] {
            return Ok(None);
        }
        stream.consume(len);
        total += len as u64;
    }
    Ok(Some(total))
}

/// The peak in `getrusage` would not do: a child inherits its parent's.
fn peak_mib(child: &Child) -> Result<f64> {
    let status = fs::read_to_string(format!("/proc/{}/status", child.id()))?;
    let field = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM")?;
    Ok(field.trim_end_matches("kB").trim().parse::<f64>()? / 1024.0)
}
