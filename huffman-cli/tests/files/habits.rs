//! What users of gzip and zstd expect.

use crate::sandbox::{Sandbox, damage, noise, text};
use std::fs::{self, File};
use std::time::{Duration, SystemTime};

#[test]
fn a_round_trip_keeps_sources_and_time() {
    let sandbox = Sandbox::new();
    let time = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
    File::options().write(true).open(sandbox.path("a")).unwrap().set_modified(time).unwrap();
    sandbox.run("compress -k a").succeeds();
    sandbox.run("decompress a.huf -o b").succeeds();
    sandbox.run("decompress a.huf").says(1, "a: already exists; -f");
    sandbox.run("decompress -f a.huf").succeeds();
    assert_eq!(sandbox.names(), ["a", "a.huf", "b"]);
    assert!(sandbox.read("a") == text() && sandbox.read("b") == text());
    for name in ["a", "a.huf", "b"] {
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
fn bytes_do_not_depend_on_threads_or_pipes() {
    let sandbox = Sandbox::new();
    let content = [text().repeat(5), noise(700_000)].concat();
    sandbox.write("b", &content);
    for format in ["huf", "gzip"] {
        let expected = sandbox.run(&format!("compress --format {format} -T1 -c b")).succeeds();
        for threads in [0, 2, 7] {
            let args = format!("--format {format} -T {threads}");
            assert!(sandbox.pipe(&args, &content).succeeds() == expected);
            assert!(sandbox.pipe(&format!("-d -T {threads}"), &expected).succeeds() == content);
        }
    }
}

#[test]
fn standard_streams_serve_under_every_spelling() {
    let sandbox = Sandbox::new();
    // Line ends and Ctrl-Z are what a pipe in text mode would spoil.
    let content = b"\r\n\n\x1a\r\0\xff".repeat(100);
    for (there, back) in [
        ("", "-d"),
        ("-c -", "-dc -"),
        ("compress", "decompress"),
        ("compress - -o -", "decompress -c -"),
    ] {
        let packed = sandbox.pipe(there, &content).succeeds();
        assert!(sandbox.pipe(back, &packed).succeeds() == content);
    }
    assert_eq!(sandbox.pipe("-d", &sandbox.pipe("", b"").succeeds()).succeeds(), b"");
    let joined = sandbox.run("compress -c a a").succeeds();
    assert!(sandbox.pipe("-d", &joined).succeeds() == text().repeat(2));
}

#[test]
fn one_failure_does_not_stop_the_rest() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("folder")).unwrap();
    sandbox.write("b", text());
    let cause = File::open(sandbox.path("missing")).unwrap_err().to_string();
    let cause = cause.split(" (os").next().unwrap().trim_end_matches('.');
    let expected = &format!(
        "huffman: missing: cannot open: {cause}\n\
         huffman: folder: is a folder; -r takes the files in it\n"
    );
    sandbox.run("compress --rm a missing folder b").says(1, expected);
    damage(&sandbox, "a.huf", 100);
    sandbox.run("test -v a.huf b.huf").says(1, "b.huf: OK");
    sandbox.run("decompress a.huf b.huf").says(1, "a.huf: damaged");
    assert_eq!(sandbox.names(), ["a.huf", "b", "b.huf"]);
}

#[test]
fn a_level_of_several_digits_is_one_number() {
    let sandbox = Sandbox::new();
    sandbox.write("a", [text(), vec![b'z'; 9999], noise(9999), text()].concat());
    let level = |args: &str| sandbox.run(&format!("{args} -c a")).succeeds();
    let (fastest, smallest) = (level("-1"), level("-3"));
    assert!(fastest != smallest && level("-1 -1") == fastest && level("-19 -1") == fastest);
    for args in ["-10", "-11", "-21", "-k12", "-11k", "-22T1", "compress -11", "-1 -100"] {
        assert!(level(args) == smallest, "{args}");
    }
    sandbox.run("-1T12 -o11 a").succeeds();
    sandbox.run("-1 -o./-11 11").succeeds();
    sandbox.run("-d -o 12 -- -11").succeeds();
    assert!(sandbox.read("12") == fastest);
}

#[test]
fn dcf_copies_what_follows_the_compressed_bytes() {
    let sandbox = Sandbox::new();
    let packed = ["-c a", "-c --format gzip a"].map(|args| sandbox.run(args).succeeds());
    let after_zeros = [vec![0; 300_000], b"tail".into()].concat();
    for head in &packed {
        for tail in [&b"tail\n"[..], b"\n", b"\x89PNG", b"\x1fx", &after_zeros, &noise(400_000)] {
            let (input, expected) = ([head, tail].concat(), [&text(), tail].concat());
            sandbox.write("b", &input);
            assert!(sandbox.pipe("-dcf", &input).succeeds() == expected);
            assert!(sandbox.run("-dcf b").succeeds() == expected);
            sandbox.run("-dc b").says(1, "at byte");
        }
    }
    let mixed = [&packed.concat().repeat(2)[..], b"tail"].concat();
    assert!(sandbox.pipe("-dcf", &mixed).succeeds() == [&text().repeat(4)[..], b"tail"].concat());
}
