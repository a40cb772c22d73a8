//! Sound, damaged and foreign input, and `info`.

use crate::sandbox::{Sandbox, damage, noise, run, text};
use serde_json::Value;
use sha2::{Digest, Sha256};
use std::path::PathBuf;
use std::{env, fs};

#[test]
fn damage_is_named_and_placed_and_no_wrong_byte_is_written() {
    let sandbox = Sandbox::new();
    let frame = sandbox.run("compress -c a").succeeds();
    let len = frame.len();
    sandbox.write("flipped", &frame);
    damage(&sandbox, "flipped", len / 2);
    sandbox.write("cut", &frame[..len / 2]);
    sandbox.write("long", [&frame[..], b"x"].concat());
    sandbox.write("empty", "");
    for (name, message) in [
        ("flipped", "damaged at byte ".into()),
        ("cut", format!("truncated: the input ends at byte {}", len / 2)),
        ("long", format!("trailing data at byte {len}")),
        ("empty", "truncated: the input is empty".into()),
        ("a", "not in huffman format".into()),
    ] {
        let message = format!("huffman: {name}: {message}");
        sandbox.run(&format!("test {name}")).says(1, &message);
        let written = sandbox.run(&format!("decompress -c {name}")).says(1, &message);
        assert!(text().starts_with(&written));
    }
}

#[test]
fn noise_grows_by_under_a_thousandth() {
    let sandbox = Sandbox::new();
    sandbox.write("b", noise(1_000_000));
    for args in ["-1", "-2", "-3", "--format gzip"] {
        assert!(sandbox.run(&format!("compress -c b {args}")).succeeds().len() < 1_001_000);
    }
}

#[test]
fn gzip_is_named_by_suffix_and_recognised_by_magic() {
    let sandbox = Sandbox::new();
    sandbox.run("compress --format gzip --rm a").succeeds();
    assert!(sandbox.read("a.gz").starts_with(&[0x1f, 0x8b]));
    for name in ["b.huf", "c.tgz", "d"] {
        sandbox.write(name, sandbox.read("a.gz"));
    }
    sandbox.run("decompress --rm a.gz b.huf c.tgz d").says(1, "d: the name does not end in");
    assert_eq!(sandbox.names(), ["a", "b", "c.tar", "d"]);
    assert!(["a", "b", "c.tar"].iter().all(|name| sandbox.read(name) == text()));
}

#[test]
fn gzip_may_end_in_zeros_but_not_in_damage() {
    let sandbox = Sandbox::new();
    let member = sandbox.run("compress --format gzip -c a").succeeds();
    let len = member.len();
    sandbox.write("padded", [&member[..], &[0; 500]].concat());
    sandbox.run("test padded").succeeds();
    sandbox.write("long", [&member[..], b"\0\0x"].concat());
    sandbox.run("test long").says(1, &format!("long: trailing data at byte {len}"));
    for cut in [2, len / 2, len - 1] {
        sandbox.write("cut", &member[..cut]);
        sandbox.run("test cut").says(1, &format!("cut: truncated: the input ends at byte {cut}"));
    }
    sandbox.write("b.gz", &member);
    damage(&sandbox, "b.gz", 6);
    sandbox.run("decompress b.gz").says(1, &format!("b.gz: damaged before byte {len}"));
    assert!(!sandbox.path("b").exists());
}

#[test]
fn zeros_may_follow_the_last_frame_but_nothing_may_follow_them() {
    let sandbox = Sandbox::new();
    let frame = sandbox.run("-c a").succeeds();
    for zeros in [1, 10_240, 300_000] {
        let padded = [&frame[..], &vec![0; zeros]].concat();
        sandbox.write("b.huf", &padded);
        assert!(sandbox.pipe("-d", &padded).succeeds() == text());
        sandbox.run("test b.huf").succeeds();
        assert!(sandbox.run("info b.huf").text().contains("300000 bytes"));
        for tail in [&b"x"[..], &frame] {
            sandbox.write("b.huf", [&padded, tail].concat());
            for command in ["-d --rm", "test", "info", "decompress --offset 299999"] {
                let message = format!("trailing data at byte {}", frame.len());
                sandbox.run(&format!("{command} b.huf")).says(1, &message);
            }
            assert_eq!(sandbox.names(), ["a", "b.huf"]);
        }
    }
    sandbox.pipe("-d", &[0; 512]).says(1, "not in huffman format");
}

#[test]
fn gzip_before_stray_bytes_is_kept_and_so_is_its_source() {
    for tail in [&b"\r\n"[..], b"\n", b"\x1f!", b"\0\0\0x"] {
        let sandbox = Sandbox::new();
        let member = sandbox.run("--format gzip -c a").succeeds();
        sandbox.write("b.gz", [&member, tail].concat());
        let message = format!("b.gz: trailing data at byte {}", member.len());
        sandbox.run("-d --rm b.gz").says(1, &message);
        assert!(sandbox.read("b") == text() && sandbox.run("-dc b.gz").says(1, &message) == text());
        assert_eq!(sandbox.names(), ["a", "b", "b.gz"]);
    }
}

fn crc(bytes: &[u8]) -> [u8; 4] {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum().to_le_bytes()
}

#[test]
fn a_gzip_header_may_be_of_any_length_and_is_checked() {
    let sandbox = Sandbox::new();
    let member = sandbox.run("--format gzip -c a").succeeds();
    let (extra, words) = ([0xff; 2 + 0xffff], [&[b'c'; 70_000][..], &[0]].concat());
    let mut header = [&member[..10], &extra, &words, &words].concat();
    header[3] = 0x1e;
    let mut file = [&header, &crc(&header)[..2], &member[10..]].concat();
    assert!(sandbox.pipe("-d", &file).succeeds() == text());
    sandbox.pipe("-d", &file[..100_000]).says(1, "truncated: the input ends at byte 100000");
    file[100_000] ^= 1;
    sandbox.pipe("-d", &file).says(1, "header does not match its checksum");
    file[3] |= 0x20;
    sandbox.pipe("-d", &file).says(1, "unknown method or flag");
}

#[test]
fn a_gzip_distance_before_the_start_is_refused() {
    let sandbox = Sandbox::new();
    // The one block copies three bytes from a distance of one. The trailer is that of three zeros.
    let header = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3];
    let member = [&header[..], &[0x03, 0x02, 0x00], &crc(&[0; 3]), &[3, 0, 0, 0]].concat();
    assert_eq!(sandbox.pipe("-d", &member).says(1, "damaged before byte"), b"");
    let zeros = sandbox.pipe("--format gzip", &[0; 9]).succeeds();
    assert_eq!(sandbox.pipe("-d", &[zeros, member].concat()).says(1, "damaged"), [0; 9]);
}

#[test]
fn other_formats_are_named() {
    let sandbox = Sandbox::new();
    for (name, head) in
        [("zstd", &b"\x28\xb5\x2f\xfd\x04"[..]), ("xz", b"\xfd7zXZ\0\0"), ("zip", b"PK\x03\x04")]
    {
        sandbox.write("b", head);
        for command in ["decompress", "test", "info"] {
            sandbox.run(&format!("{command} b")).says(1, &format!("b: in {name} format"));
        }
    }
}

#[test]
fn info_gives_sizes_ratio_and_kinds() {
    let sandbox = Sandbox::new();
    sandbox.write("b", noise(10_000));
    sandbox.run("compress --block-size 4K b").succeeds();
    sandbox.run("compress --format gzip a").succeeds();
    let size = sandbox.read("b.huf").len();
    let listing = sandbox.run("info b.huf").text();
    for fact in ["10000 bytes", &format!("{size} bytes"), "100.", "stored"] {
        assert!(listing.contains(fact), "{fact} is not in {listing}");
    }

    let json = sandbox.run("info --format json b.huf missing a.gz").says(1, "missing");
    let files: Value = serde_json::from_slice(&json).unwrap();
    assert_eq!(files[0]["file"], "b.huf");
    assert_eq!(files[0]["compressed_size"], size);
    assert_eq!(files[0]["ratio"], size as f64 / 10_000.0);
    assert_eq!(files[0]["block_size"], 4096);
    assert_eq!(files[0]["kinds"]["stored"]["blocks"], 3);
    assert_eq!(files[1]["format"], "gzip");
    assert_eq!(files[1]["content_size"], text().len());
    assert_eq!(files[1]["compressed_size"], sandbox.read("a.gz").len());
}

#[test]
fn info_counts_the_channels_under_each_map() {
    let sandbox = Sandbox::new();
    let prices =
        noise(20_000).into_iter().flat_map(|cents| (f64::from(cents) / 100.0).to_le_bytes());
    sandbox.write("b", Vec::from_iter(prices));
    sandbox.run("compress b a").succeeds();
    assert!(
        sandbox.run("info b.huf").text().ends_with("channels\n  scale                      2\n")
    );
    assert!(!sandbox.run("info a.huf").text().contains("channels"));

    let files: Value =
        serde_json::from_str(&sandbox.run("info --json b.huf a.huf").text()).unwrap();
    assert_eq!(files[0]["maps"], serde_json::json!({"scale": 2}));
    assert_eq!(files[1]["maps"], serde_json::json!({}));
}

fn data(folder: &str) -> PathBuf {
    fs::canonicalize(env::var_os("HUFFMAN_DATA").expect("HUFFMAN_DATA")).unwrap().join(folder)
}

#[test]
#[ignore = "needs HUFFMAN_DATA"]
fn gzip_files_of_other_writers_are_read() {
    let (sandbox, folder) = (Sandbox::new(), data("vectors/gzip"));
    let table = fs::read_to_string(folder.join("EXPECTED.tsv")).unwrap();
    assert!(table.lines().count() > 1);
    for row in table.lines().skip(1) {
        let cells: Vec<_> = row.split('\t').collect();
        run(sandbox.command("test").arg(folder.join(cells[0]))).succeeds();
        let content = run(sandbox.command("decompress -c").arg(folder.join(cells[0]))).succeeds();
        let digest: String = Sha256::digest(&content).iter().map(|b| format!("{b:02x}")).collect();
        assert_eq!([content.len().to_string(), digest], cells[1..3], "{}", cells[0]);
    }
}

#[test]
#[cfg(unix)]
#[ignore = "needs HUFFMAN_DATA"]
fn the_corpus_round_trips_and_gunzip_opens_it() {
    let sandbox = Sandbox::new();
    let entries = walkdir::WalkDir::new(data("corpus")).into_iter().map(Result::unwrap);
    let files: Vec<_> = entries.filter(|entry| entry.file_type().is_file()).collect();
    assert!(!files.is_empty());
    let script = r#"huffman compress -c "$FILE" | huffman -d | cmp - "$FILE"
                    huffman compress -c --format gzip "$FILE" | gzip -d | cmp - "$FILE""#;
    for file in files {
        run(sandbox.script(script).env("FILE", file.path())).succeeds();
    }
}
