//! What users of gzip and zstd expect.

use crate::sandbox::{Sandbox, damage, noise, text};
use huffman_core::{BlockSize, Element, Level, Options, compress_to_vec};
use std::fs::{self, File};
use std::time::{Duration, SystemTime};

#[test]
fn a_round_trip_keeps_sources_mode_and_time() {
    let sandbox = Sandbox::new();
    let time = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
    File::open(sandbox.path("a")).unwrap().set_modified(time).unwrap();
    sandbox.set_mode("a", 0o451);
    sandbox.run("compress -k a").succeeds();
    sandbox.run("decompress a.huf -o b").succeeds();
    sandbox.run("decompress a.huf").says(1, "a: already exists; -f");
    sandbox.run("decompress -f a.huf").succeeds();
    assert_eq!(sandbox.names(), ["a", "a.huf", "b"]);
    assert!(sandbox.read("a") == text() && sandbox.read("b") == text());
    for name in ["a", "a.huf", "b"] {
        assert_eq!(sandbox.mode(name), 0o451);
        assert_eq!(fs::metadata(sandbox.path(name)).unwrap().modified().unwrap(), time);
    }
}

#[test]
fn the_last_of_keep_and_rm_wins() {
    let sandbox = Sandbox::new();
    sandbox.run("compress --rm -k a").succeeds();
    sandbox.run("decompress -k --rm -f -f a.huf").succeeds();
    assert_eq!(sandbox.names(), ["a"]);
}

#[test]
fn options_reach_the_library() {
    let sandbox = Sandbox::new();
    let content: Vec<u8> = (0..20_000_u32).flat_map(|n| (n * n / 64).to_le_bytes()).collect();
    sandbox.write("n", &content);
    let small = Options::new().block_size(BlockSize::new(4096).unwrap());
    let of = |element| Options::new().element(element);
    for (args, options) in [
        ("", Options::new()),
        ("-1", Level::Fastest.into()),
        ("-3 -2", Level::Default.into()),
        ("-1 -2", Level::Default.into()),
        ("-1 -3", Level::Smallest.into()),
        ("--block-size 4096", small),
        ("--block-size 4K", small),
        ("--block-size 4KiB --bit-stream-only", small.bit_stream_only(true)),
        ("--element u8", of(Element::U8)),
        ("--element i16", of(Element::I16)),
        ("--element i32 -1", of(Element::I32).level(Level::Fastest)),
        ("--element rgb", of(Element::Rgb)),
        ("--element BF16", of(Element::Bf16)),
        ("--element f16", of(Element::F16)),
        ("--element f32", of(Element::F32)),
        ("--element f64", of(Element::F64)),
    ] {
        let frame = sandbox.run(&format!("compress -c n {args}")).succeeds();
        assert!(frame == compress_to_vec(&content, options).unwrap(), "{args}");
    }
}

#[test]
fn bytes_do_not_depend_on_threads_or_pipes() {
    let sandbox = Sandbox::new();
    let content = [text().repeat(5), noise(700_000)].concat();
    sandbox.write("b", &content);
    for format in ["huf", "gzip"] {
        let expected = sandbox.run(&format!("compress --format {format} -T1 -c b")).succeeds();
        sandbox.write("packed", &expected);
        for threads in [0, 2, 7] {
            let script = format!("cat b | huffman --format {format} -T {threads}");
            assert!(sandbox.sh(&script).succeeds() == expected);
            let script = format!("cat packed | huffman -d -T {threads}");
            assert!(sandbox.sh(&script).succeeds() == content);
        }
    }
}

#[test]
fn standard_streams_serve_under_every_spelling() {
    let sandbox = Sandbox::new();
    for (there, back) in [
        ("", "-d"),
        ("-c -", "-dc -"),
        ("compress", "decompress"),
        ("compress - -o -", "decompress -c -"),
    ] {
        assert!(sandbox.sh(&format!("huffman {there} < a | huffman {back}")).succeeds() == text());
    }
    assert_eq!(sandbox.sh("huffman | huffman -d").succeeds(), b"");
    assert!(sandbox.sh("huffman compress -c a a | huffman -d").succeeds() == text().repeat(2));
}

#[test]
#[ignore = "needs GNU tar"]
fn tar_can_use_it() {
    let sandbox = Sandbox::new();
    sandbox.sh("tar -I 'huffman -3' -cf t a; rm a; tar -I 'huffman -3' -xf t").succeeds();
    assert!(sandbox.read("t").starts_with(&huffman_core::MAGIC) && sandbox.read("a") == text());
}

#[test]
fn one_failure_does_not_stop_the_rest() {
    let sandbox = Sandbox::new();
    sandbox.sh("mkdir folder; cp a b").succeeds();
    let expected = "huffman: missing: cannot open: No such file or directory\n\
                    huffman: folder: is a folder; -r takes the files in it\n";
    sandbox.run("compress --rm a missing folder b").says(1, expected);
    damage(&sandbox, "a.huf", 100);
    sandbox.run("test -v a.huf b.huf").says(1, "b.huf: OK");
    sandbox.run("decompress a.huf b.huf").says(1, "a.huf: damaged");
    assert_eq!(sandbox.names(), ["a.huf", "b", "b.huf"]);
}

#[test]
fn recursion_takes_the_regular_files_that_suit() {
    let sandbox = Sandbox::new();
    let tree = "mkdir -p d/e; cp a d/.b; cp a d/e/c; ln -s ../a d/link; ln -s .. d/up; mkfifo d/p";
    sandbox.sh(tree).succeeds();
    sandbox.run("test -r d").says(0, "no .huf or .gz files were found");
    for warning in ["", "no uncompressed files were found"] {
        sandbox.run("compress -r --rm d").says(0, warning);
        assert_eq!(sandbox.names(), ["a", "d/.b.huf", "d/e/c.huf", "d/link", "d/p", "d/up"]);
    }
    sandbox.write("d/plain", "");
    sandbox.run("test -rv d").says(0, "2 files: OK");
    sandbox.run("decompress -r --rm d").succeeds();
    assert_eq!(sandbox.names(), ["a", "d/.b", "d/e/c", "d/link", "d/p", "d/plain", "d/up"]);
    assert!(sandbox.read("d/e/c") == text());
}

#[test]
fn wrong_usage_has_status_2_and_says_what_to_type() {
    let sandbox = Sandbox::new();
    for (args, message) in [
        ("a", "huffman compress a"),
        (".", "huffman compress -r ."),
        ("a.huf", "huffman decompress a.huf"),
        ("-d a", "huffman decompress a"),
        ("compres a", "did you mean 'huffman compress'"),
        ("-3 compress a", "options go after the command"),
        ("compress -c -o b a", "cannot be used with"),
        ("compress -o b a a", "-o takes one input"),
        ("compress -r -o b .", "-o takes one input"),
        ("compress -T many a", "invalid value"),
        ("compress --element i64 a", "bf16"),
        ("compress --block-size 5000 a", "power of two from 256 to 1048576"),
        ("compress --block-size 2M a", "power of two"),
        ("compress --format gzip --element f32 a", "--element does not apply"),
        ("decompress --offset 1.5K a", "whole number"),
        ("decompress --length 99999999T a", "64 bits"),
    ] {
        sandbox.run(args).says(2, message);
    }
    assert_eq!(sandbox.names(), ["a"]);
}

#[test]
fn errors_tell_reading_from_writing() {
    let sandbox = Sandbox::new();
    sandbox.sh("huffman compress 0> b").says(1, "standard input: cannot read: Bad file");
    sandbox.sh("huffman compress -c a 1< b").says(1, "standard output: cannot write: Bad file");
}

#[test]
fn help_completions_and_the_manual_cover_the_commands() {
    let sandbox = Sandbox::new();
    let manual = sandbox.run("man").text();
    assert!(manual.contains(".TH huffman 1") && manual.contains(r"\-\-block\-size"));
    for command in ["compress", "decompress", "test", "info"] {
        assert!(sandbox.run(&format!("{command} -h")).text().contains("Examples:"));
        assert!(manual.contains(&format!(".SH \"HUFFMAN {}\"", command.to_uppercase())));
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(sandbox.run(&format!("completions {shell}")).text().contains("bit-stream-only"));
    }
}
