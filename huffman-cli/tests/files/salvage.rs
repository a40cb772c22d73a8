//! `--salvage`. The core's tests try many more kinds of damage.

use crate::sandbox::{Sandbox, damage, noise, text};
use std::ops::Range;

const BLOCK: usize = 128 << 10;

/// The ranges of the output that `messages` list as lost.
fn lost(messages: &str) -> Vec<Range<usize>> {
    let range = |rest: &str| {
        let words: Vec<_> = rest.split(' ').collect();
        words[0].parse().unwrap()..words[2].parse::<usize>().unwrap() + 1
    };
    messages.split("lost bytes ").skip(1).map(range).collect()
}

#[test]
fn a_damaged_block_becomes_zeros_and_the_source_stays() {
    let sandbox = Sandbox::new();
    sandbox.run("--rm a").succeeds();
    damage(&sandbox, "a.huf", sandbox.read("a.huf").len() / 2);
    for args in ["-d a.huf", "test a.huf", "decompress --offset 128K a.huf"] {
        sandbox.run(args).says(1, "huffman decompress --salvage");
    }
    let mut expected = text();
    expected[BLOCK..2 * BLOCK].fill(0);
    for args in ["decompress --salvage --rm", "-df --salvage --rm", "--salvage -fq"] {
        sandbox.run(&format!("{args} a.huf")).says(1, "a.huf: lost bytes 131072 to 262143");
        assert_eq!(sandbox.names(), ["a", "a.huf"]);
        assert!(sandbox.read("a") == expected);
    }
    sandbox.run("decompress --salvage a.huf").says(1, "a: already exists");
}

#[test]
fn a_sound_file_gives_status_0_and_stays_too() {
    let sandbox = Sandbox::new();
    sandbox.run("--rm a").succeeds();
    sandbox.run("decompress --salvage --rm a.huf").says(0, "--salvage removes nothing");
    assert_eq!(sandbox.names(), ["a", "a.huf"]);
    assert!(sandbox.read("a") == text());
}

#[test]
fn damage_to_any_byte_passes_no_wrong_byte_off_as_good() {
    let sandbox = Sandbox::new();
    let frames = [[&[7; 256], &text()[..90]].concat(), Vec::new(), noise(30), text()[..280].into()];
    let compress = |frame: &Vec<u8>| sandbox.pipe("--block-size 256", frame).succeeds();
    let packed: Vec<_> = frames.iter().flat_map(compress).collect();
    for at in 0..packed.len() {
        let mut input = packed.clone();
        input[at] ^= 1 << (at % 8);
        let outcome = sandbox.pipe("decompress --salvage", &input);
        let lost = lost(&String::from_utf8_lossy(&outcome.0.stderr));
        assert!(lost.iter().map(Range::len).sum::<usize>() <= 256, "{at}: {lost:?}");
        let mut expected = frames.concat();
        lost.into_iter().for_each(|range| expected[range].fill(0));
        // No checksum covers the block size of an empty frame.
        let is_sound = outcome.0.status.success() && sandbox.pipe("-t", &input).0.status.success();
        assert!(outcome.says(i32::from(!is_sound), "") == expected, "{at}");
    }
}

#[test]
fn a_log_that_was_appended_to_after_a_crash_keeps_both_ends() {
    let sandbox = Sandbox::new();
    let before = sandbox.run("-c a").succeeds();
    let after = sandbox.pipe("", b"restarted\n").succeeds();
    let log = [&before[..before.len() / 2], &after].concat();
    sandbox.pipe("-d", &log).says(1, "--salvage");
    let output = sandbox.pipe("-d --salvage", &log).says(1, "may not be the original ones");
    assert!(output.starts_with(&text()[..BLOCK]) && output.ends_with(b"\0restarted\n"));
    assert!(output[BLOCK..output.len() - 10].iter().all(|&byte| byte == 0));
}

#[test]
fn a_damaged_magic_number_costs_no_content_whatever_the_name() {
    let sandbox = Sandbox::new();
    let packed = sandbox.run("-c a").succeeds();
    for name in ["b", "b.huf"] {
        sandbox.write(name, [b"?", &packed[1..]].concat());
        sandbox.run(&format!("-dc {name}")).says(1, "--salvage");
        assert!(sandbox.run(&format!("-c --salvage {name}")).says(1, "damaged") == text());
    }
}

#[test]
fn what_cannot_be_salvaged_is_refused_and_nothing_is_written() {
    let sandbox = Sandbox::new();
    sandbox.run("--format gzip a").succeeds();
    sandbox.run("decompress --salvage a.gz -o b").says(1, "gzip has no checksum for each block");
    sandbox.run("decompress --salvage a -o b").says(1, "not in huffman format");
    sandbox.run("decompress --salvage a").says(1, "not in huffman format");
    for args in ["decompress --offset 1", "decompress --length 1", "-t", "-l", "-z"] {
        sandbox.run(&format!("{args} --salvage a.gz")).says(2, "cannot be used with");
    }
    assert_eq!(sandbox.names(), ["a", "a.gz"]);
}
