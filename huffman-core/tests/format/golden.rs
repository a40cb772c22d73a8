//! Frames that every release must open. See `golden/README.md`.

use crate::decode_file;
use crate::reference::{Feature, Tally};
use std::collections::BTreeSet;
use std::fs;
use xxhash_rust::xxh3::xxh3_128;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format/golden");

/// Each file's name, and the length and digest of its content.
fn listed() -> impl Iterator<Item = [&'static str; 3]> {
    let columns = |line: &'static str| line.split_whitespace().collect::<Vec<_>>().try_into();
    include_str!("golden/contents.txt").lines().map(move |line| columns(line).unwrap())
}

#[test]
fn the_golden_frames_open_and_cover_the_format() {
    let mut tally = Tally::new();
    for [name, length, digest] in listed() {
        let content = decode_file(&fs::read(format!("{FOLDER}/{name}")).unwrap(), &mut tally);
        let content = content.unwrap_or_else(|refusal| panic!("{name}: {refusal:?}"));
        assert_eq!(content.len().to_string(), length, "{name}");
        assert_eq!(format!("{:032x}", xxh3_128(&content)), digest, "{name}");
    }
    let wanted = &(&Feature::of_frames() | &Feature::of_nodes()) | &Feature::of_mapped_nodes();
    assert_eq!(&wanted - &tally, Tally::new(), "no golden frame has these");
}

#[test]
fn every_golden_frame_is_listed() {
    let names = fs::read_dir(FOLDER).unwrap().map(|file| file.unwrap().file_name().into_string());
    let frames: BTreeSet<_> = names.flatten().filter(|name| name.ends_with(".huf")).collect();
    assert_eq!(frames, listed().map(|[name, ..]| name.to_owned()).collect());
}
