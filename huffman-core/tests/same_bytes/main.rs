//! Every target writes the same bytes.
//!
//! `.ci/cross` runs this on x86-64 with `HUFFMAN_RECORD` set to a folder, which it fills. On each
//! other target it sets `HUFFMAN_REPLAY` to that folder. With neither, a target checks itself.

#[path = "../frames/data.rs"]
mod data;
mod deepest;
mod reference;

use data::Source;
use huffman_core::{Damage, Error, MAGIC, decompress_to_vec, internals};
use reference::{MEMORY_LEN, for_each_output, replay};
use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;
use std::{env, fs};

fn contents() -> Vec<Vec<u8>> {
    const LEN: usize = 6007;
    let mut source = Source(7);
    let mut contents = vec![
        vec![b'a'],
        vec![0xff; LEN],
        source.text(23),
        source.text(LEN),
        source.noise(LEN),
        source.uniform(LEN, 32),
        source.geometric(LEN, 2),
        source.runs(LEN, 4, 200),
        source.runs(LEN, 5, 90),
        source.walk(LEN, 1, 1, 3),
        source.walk(LEN, 1, 3, 3),
        source.walk(LEN, 2, 2, 40),
        source.walk(LEN, 4, 1, 900),
        source.walk(LEN, 8, 1, 90_000),
        source.floats(LEN, 2),
        source.floats(LEN, 4),
        source.floats(LEN, 8),
        source.text(12).repeat(LEN / 12),
        source.array(LEN),
        source.waves(LEN, 3, 2, 2, 0),
        source.waves(LEN, 2, 1, 1, 50),
        source.waves(LEN, 4, 5, 1, 0).into_iter().rev().collect(),
    ];
    contents.extend((0..6).map(|_| source.disguised(LEN)));
    contents.push((0..5).flat_map(|_| source.any(70_001)).collect());
    // One full block of the largest size, where sums of bits come nearest to 32-bit limits.
    contents.push([source.text(700_000), source.floats(360_000, 4)].concat());
    contents
}

/// The records of a reference, without their lengths.
fn record(contents: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let (mut records, mut memory) = (Vec::new(), vec![0; MEMORY_LEN]);
    for content in contents {
        records.push(content.clone());
        for_each_output(content, &mut memory, |_, output| records.push(output.to_vec()));
    }
    records.push(Vec::new());
    records
}

fn join(records: &[Vec<u8>]) -> Vec<u8> {
    let framed = |record: &Vec<u8>| [&(record.len() as u32).to_le_bytes(), &record[..]].concat();
    records.iter().map(framed).collect::<Vec<_>>().concat()
}

fn replay_all(mut reference: &[u8]) -> usize {
    // Memory starts out unlike the recorder's, since no output may depend on it.
    let outputs = replay(&mut vec![0xa5; MEMORY_LEN], |bytes| reference.read_exact(bytes).unwrap());
    assert!(reference.is_empty());
    outputs
}

fn publish(name: &str, bytes: &[u8]) {
    if let Some(folder) = env::var_os("HUFFMAN_RECORD") {
        fs::write(Path::new(&folder).join(name), bytes).unwrap();
    }
}

/// Checks that blocks begin with every kind of node, and that planes have every width and transform.
fn assert_varied(records: &[Vec<u8>]) {
    let frames = records.iter().filter(|record| record.starts_with(&MAGIC));
    let codings: Vec<_> = frames.flat_map(|frame| internals::blocks(frame)).map(|b| b.1).collect();
    let planes = || codings.iter().filter(|coding| coding[0] == 5);
    let tags = BTreeSet::from_iter(codings.iter().map(|coding| coding[0] & 15));
    assert!(tags.is_superset(&[0, 1, 2, 3, 3 | 8, 4, 4 | 8, 5, 6, 7].into()), "{tags:?}");
    assert_eq!(BTreeSet::from_iter(planes().map(|coding| coding[1] & 15)), [1, 2, 3, 4, 8].into());
    assert_eq!(BTreeSet::from_iter(planes().map(|coding| coding[2])), [0, 1, 2, 3, 4, 5].into());
}

#[test]
fn every_output_equals_the_reference() {
    let reference = match env::var_os("HUFFMAN_REPLAY") {
        Some(folder) => fs::read(Path::new(&folder).join("reference")).unwrap(),
        None => {
            let records = record(&contents());
            assert_varied(&records);
            join(&records)
        }
    };
    assert!(replay_all(&reference) > 1000);
    publish("reference", &reference);
}

#[test]
#[should_panic = "output 3 differs"]
fn one_changed_bit_is_noticed() {
    let mut records = record(&[b"abracadabra".to_vec()]);
    records[4][9] ^= 1;
    replay_all(&join(&records));
}

/// The Cortex-M decoder's stack is measured on these.
#[test]
fn the_deepest_frames_decode_and_deeper_ones_do_not() {
    let (deepest, deeper) = (deepest::frames(16), deepest::frames(17));
    let content = decompress_to_vec(&deepest.concat(), usize::MAX).unwrap();
    publish("deepest.huf", &deepest.concat());
    publish("deepest", &content);
    for (index, frame) in deeper.iter().enumerate() {
        let refusal = Error::Damaged { offset: 6, cause: Damage::Depth };
        assert_eq!(decompress_to_vec(frame, usize::MAX), Err(refusal));
        publish(&format!("too-deep-{index}.huf"), frame);
    }
    publish(
        "sample",
        &contents().into_iter().filter(|c| c.len() < 10_000).flatten().collect::<Vec<_>>(),
    );
}
