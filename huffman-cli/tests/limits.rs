//! What `docs/limits.md` says of the command, under a cap on memory and processor time.

#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Output};

const MEMORY_KIB: usize = 512 << 10;
const PROCESSOR_SECONDS: usize = 60;

/// Runs the words of `line` under the cap, in a folder with one file, `input`.
fn capped(line: &str, fill: impl FnOnce(&Path)) -> Output {
    let folder = tempfile::tempdir().unwrap();
    fill(&folder.path().join("input"));
    let script =
        format!("ulimit -v {MEMORY_KIB} && ulimit -t {PROCESSOR_SECONDS} && exec \"$0\" {line}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_huffman")]).current_dir(&folder);
    // Otherwise glibc reserves 64 MiB of addresses for each thread.
    shell.env("MALLOC_ARENA_MAX", "1").output().unwrap()
}

fn on(line: &str, input: impl AsRef<[u8]>) -> Output {
    capped(line, |path| fs::write(path, input).unwrap())
}

/// Runs `line` on so many zeros, which take no room on disk.
fn on_zeros(line: &str, len: u64) -> Output {
    capped(line, |path| File::create(path).unwrap().set_len(len).unwrap())
}

#[track_caller]
fn ends(output: Output, status: i32, phrase: &str) -> Vec<u8> {
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{stderr}");
    assert!(stderr.contains(phrase), "{phrase:?} is not in {stderr:?}");
    output.stdout
}

#[track_caller]
fn accepted(output: Output) -> Vec<u8> {
    ends(output, 0, "")
}

#[track_caller]
fn refused(output: Output, phrase: &str) {
    assert_eq!(ends(output, 1, phrase), b"");
}

fn table(rows: usize, weight: u64) -> String {
    (0..rows).map(|row| format!("s{row},{weight}\n")).collect()
}

#[test]
fn block_size() {
    accepted(on("compress -c --block-size 1M input", "a"));
    for size in ["128", "2M", "1000"] {
        ends(on(&format!("compress -c --block-size {size} input"), "a"), 2, "power of two");
    }
    refused(on("decompress -c input", b"\x89HUF\x01\x28\0\0"), "newer version");
    refused(
        on("decompress -c input", b"\x89HUF\x01\x14\x80\x80\x80\x80\x80\x20"),
        "impossible size",
    );
}

#[test]
fn depth() {
    // A block of 99 bytes in 36: a run under 17 nodes of one part each.
    let frame = [&b"\x89HUF\x01\x14\x63\x24\0\0\0\0"[..], &[6, 0].repeat(17), b"\x01x\0\x63"];
    refused(on("decompress -c input", frame.concat()), "nests too deeply");
}

#[test]
fn more_threads_than_are_used() {
    let frame = accepted(on_zeros("compress -c -T 1 input", 40 << 20));
    assert_eq!(accepted(on_zeros("compress -c -T 100000 input", 40 << 20)), frame);
    accepted(on("decompress -c -T 100000 input > /dev/null", frame));
}

#[test]
fn file_sizes() {
    for line in ["codes --table input", "codes --table - < input", "decode --codes input 0"] {
        refused(on_zeros(line, (16 << 20) + 1), "limit of 16 MiB");
        refused(on_zeros(line, 4 << 30), "limit of 16 MiB");
    }
    for command in ["codes", "tree", "stats", "encode"] {
        refused(on_zeros(&format!("{command} input"), (1 << 30) + 1), "limit of 1024 MiB");
    }
}

#[test]
fn data_within_the_limit_that_memory_cannot_hold() {
    refused(on_zeros("codes input", 1 << 30), "out of memory");
}

#[test]
fn weights_and_codewords() {
    accepted(on("codes --table input", table(2, u64::MAX / 2)));
    ends(on("codes --table input", table(3, u64::MAX / 2)), 0, "rounded");
    refused(on("codes --table input", "a,1e999999999\nb,1\n"), "line 1");
    let code = |bits| format!("a: 1\nb: {}\n", "0".repeat(bits));
    accepted(on("encode --codes input --text ab", code(56)));
    refused(on("encode --codes input --text ab", code(57)), "56");
    ends(on("codes --max-length 57 input", "ab"), 2, "56");
    refused(on("codes --table input", table(20_000, 0)), "more than 67108864 bits");
}

#[test]
fn extensions() {
    accepted(on("codes --extension 16 --table input", "0.9 0.1"));
    refused(on("codes --extension 11 --table input", table(3, 1)), "at most 65536 blocks");
    refused(on("codes --extension 2 --table input", "a".repeat(65) + ",1"), "at most 64 bytes");
    ends(on("codes --extension 17 --table input", "0.9 0.1"), 2, "16");
}

#[test]
fn drawings() {
    let sparse: String = (0..1000).map(|n| format!("s{n}: {n:03}{}\n", "0".repeat(50))).collect();
    refused(on("tree --radix 10 --codes input", sparse), "at most 100000 nodes");
    accepted(on("tree --table input", table(10_000, 1)));
    refused(on("tree --table input", table(10_001, 1)), "10000");
    refused(on("tree --steps --table input", table(257, 1)), "256");
}

#[test]
fn readings_after_a_clash() {
    let line = format!("decode --codes input {}", "0".repeat(100_001));
    refused(on(&line, "a: 0\nb: 00\n"), "at most 100000 bits");
}

const TOO_LARGE: &str = "at most 1000000 rows and 4000000 cells";

#[test]
#[ignore = "slow"]
fn rows_cells_and_symbols() {
    let wide = format!("a,1\nb,2\nc,{}\n", "1,".repeat(4_000_000));
    let json = format!("[{}[\"a\",1]]", "[\"a\",1],".repeat(2_000_000));
    for table in [table(1_000_001, 1), "a=1 ".repeat(4_000_000), wide, json] {
        refused(on("codes --table input", table), TOO_LARGE);
    }
    let words: String = (0..1_000_001).map(|word| format!("s{word} ")).collect();
    refused(on("codes --symbols words input", words), "1000000 distinct");
}

#[test]
#[ignore = "slow"]
fn one_long_row_is_counted_before_it_is_copied() {
    let json = format!("[[{}1]]", "1,".repeat(8_000_000));
    let on_its_side = format!("{}a\n{}1\n", "a,".repeat(1_990_000), "1,".repeat(1_990_000));
    for table in [json, on_its_side] {
        refused(on("codes --table input", table), TOO_LARGE);
    }
}
