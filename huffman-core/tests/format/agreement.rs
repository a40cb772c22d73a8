//! The library and the reference decoder accept the same inputs, and find the same content in them.

use crate::data::Source;
use crate::reference::{self, Feature, Kind, Tally};
use crate::writer::{Limit, Writer};
use crate::{decode_coding, decode_file, is_reserved};
use huffman_core::internals::blocks;
use huffman_core::{BlockSize, ByteOrder, Element, Level, Options, Release, compress_to_vec};
use std::collections::BTreeSet;

/// A length of at most 2^`most_bits` + 1. One in three is at or beside a power of two, where the
/// format's rules change.
fn length(source: &mut Source, most_bits: usize) -> usize {
    let power = 2 << source.below(most_bits);
    if source.below(3) == 0 { power - 1 + source.below(3) } else { 1 + source.below(power) }
}

fn options(source: &mut Source) -> Options {
    use Element::*;
    let options = Options::from(Level::new(1 + source.below(3) as u8).unwrap())
        .block_size(BlockSize::new(256 << source.below(13)).unwrap())
        .bit_stream_only(source.below(4) == 0);
    let element = [U8, I16, I24, I32, I64, Rgb, Bf16, F16, F32, F64].get(source.below(24));
    let order = [ByteOrder::Little, ByteOrder::Big][source.below(2)];
    let hinted = options.byte_order(order).channels(source.below(5)).row_length(source.below(40));
    element.map_or(options, |&element| hinted.element(element))
}

/// Half of these strings are so plain that their payloads can nest again and again.
fn string(source: &mut Source, n: usize) -> Vec<u8> {
    if source.below(2) == 0 { source.any(n) } else { source.runs(n, 3, n) }
}

/// One small change, most often near the start, where the structure is.
fn mutated(source: &mut Source, bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    let reach = if source.below(2) == 0 { bytes.len().min(16) } else { bytes.len() };
    let at = source.below(reach);
    match source.below(8) {
        0 => bytes.truncate(at),
        1 => bytes.insert(at + 1, 0),
        2 => _ = bytes.remove(at),
        3 => bytes[at] = source.below(256) as u8,
        4 => bytes[at] = bytes[at].wrapping_add([1, 255][source.below(2)]),
        _ => bytes[at] ^= 1 << source.below(8),
    }
    bytes
}

#[test]
fn the_reference_reads_what_the_library_writes() {
    let source = &mut Source(1);
    let long = [65_534, 65_535, 65_536, 65_537, 140_000];
    for case in 0..300 {
        let n = long.get(case).copied().unwrap_or_else(|| length(source, 15));
        let (content, mut options) = (source.any(n), options(source));
        if long.contains(&n) {
            options = options.block_size(BlockSize::DEFAULT);
        }
        let frame = compress_to_vec(&content, options).unwrap();
        let result = reference::file(&frame, &mut Tally::new());
        assert!(result == Ok(content), "case {case}: {:?} with {options:?}", result.err());
    }
}

/// `.ci/promises` also gives such frames to the decoder of that release.
#[test]
fn frames_for_release_1_0_have_no_array_node() {
    let (source, array) = (&mut Source(5), Feature::Node { kind: Kind::Array, nesting: 0 });
    let mut arrays = 0;
    for case in 0..150 {
        let n = 2000 + source.below(8000);
        let (content, options) = (source.array(n), options(source));
        let has_array = |options: Options| {
            let mut tally = Tally::new();
            let read = reference::file(&compress_to_vec(&content, options).unwrap(), &mut tally);
            assert!(read.as_ref() == Ok(&content), "case {case}");
            tally.contains(&array)
        };
        assert!(!has_array(options.readable_by(Release::V1_0)), "case {case}: {options:?}");
        arrays += usize::from(has_array(options));
    }
    assert!(arrays > 30, "{arrays}");
}

#[test]
fn any_coding_within_the_limits_is_read_and_any_past_them_is_refused() {
    let source = &mut Source(2);
    let (mut unseen, mut passed_alone) = (Feature::of_nodes(), BTreeSet::new());
    for case in 0..2000 {
        let n = if case < 9 { 65_535 + case % 3 } else { length(source, 13) };
        let (string, height) = (string(source, n), [0, 1, 2, 3, 4, 4, 16, 17][source.below(8)]);
        let (coding, passed) = Writer::coding(source, &string, height);
        let mut tally = Tally::new();
        let result = decode_coding(&coding, n, &mut tally);
        if passed.is_empty() {
            assert!(result == Ok(string), "case {case}: {:?}", result.err());
            unseen.retain(|feature| !tally.contains(feature));
        } else {
            assert!(result.is_err(), "case {case} passes {passed:?}");
            passed_alone.extend(passed.iter().all(|&limit| limit == passed[0]).then(|| passed[0]));
        }
    }
    assert_eq!(unseen, Tally::new());
    use Limit::*;
    assert_eq!(passed_alone, [Depth, Nesting, CodeLength, GroupSize, ArrayWithinANode].into());
}

#[test]
fn mutated_codings_get_the_same_verdict() {
    let source = &mut Source(3);
    let (mut accepted, mut refused) = (0, 0);
    for case in 0..600 {
        let (n, height) = (length(source, 11), source.below(4));
        let string = string(source, n);
        let (n, coding) = match case % 2 {
            0 => (n, Writer::coding(source, &string, height).0),
            _ => blocks(&compress_to_vec(&string, options(source)).unwrap()).remove(0),
        };
        let mut cases = vec![(coding.clone(), n + 1), (coding.clone(), 1.max(n - 1))];
        cases.extend((0..20).map(|_| (mutated(source, &coding), n)));
        for (coding, n) in cases {
            match decode_coding(&coding, n, &mut Tally::new()) {
                Ok(_) => accepted += 1,
                Err(_) => refused += 1,
            }
        }
    }
    assert!(accepted > 1000 && refused > 1000, "{accepted} accepted, {refused} refused");
}

#[test]
fn mutated_files_get_the_same_verdict() {
    let source = &mut Source(4);
    let mut frame = |most| {
        let n = source.below(most);
        compress_to_vec(&string(source, n), options(source)).unwrap()
    };
    let files: Vec<_> = (0..100).map(|_| [frame(3), frame(600), frame(3)].concat()).collect();
    for file in files {
        assert!(decode_file(&file, &mut Tally::new()).is_ok());
        for _ in 0..30 {
            _ = decode_file(&mutated(source, &file), &mut Tally::new());
        }
    }
}

#[test]
fn planes_need_a_whole_element() {
    // Width 2 with a skip of 1, and a run for each plane.
    let planes = |n, tail: &[u8]| {
        decode_coding(&[&[5, 0x12, 0, b's'], tail, b"\x01a\x01b"].concat(), n, &mut Tally::new())
    };
    assert_eq!(planes(4, b"t"), Ok(b"sabt".to_vec()));
    assert_eq!(planes(3, b""), Ok(b"sab".to_vec()));
    assert!(planes(2, b"t").is_err() && planes(1, b"").is_err());
}

#[test]
fn a_varint_has_one_spelling() {
    let with_end = |end: &[u8]| decode_file(&[b"\x89HUF\x01\x08", end].concat(), &mut Tally::new());
    assert_eq!(with_end(&[0, 0]), Ok(Vec::new()));
    let two_to_the_64 = [&[0][..], &[0x80; 9], &[2]].concat();
    for end in [&[0x80, 0, 0][..], &[0, 0x80, 0], &two_to_the_64] {
        assert!(with_end(end).is_err(), "{end:02x?}");
    }
}

#[test]
fn the_same_values_are_reserved() {
    // One block of 40 bytes, whose coding is `start` and then run nodes.
    let frame = |start: &[u8]| {
        let head = [0x89, b'H', b'U', b'F', 1, 8, 40, 41, 0, 0, 0, 0];
        [&head, start, &vec![1; 41 - start.len()], &[0, 40]].concat()
    };
    let known =
        |file: &dyn Fn(u8) -> Vec<u8>| (0..=255).filter(|&x| !is_reserved(&file(x))).count();
    assert_eq!(known(&|version| vec![0x89, b'H', b'U', b'F', version, 8, 0, 0]), 1);
    assert_eq!(known(&|b| vec![0x89, b'H', b'U', b'F', 1, b, 0, 0]), 13);
    assert_eq!(known(&|tag| frame(&[tag, 2, 0, 0])), 1 + 1 + 8 + 2 + 16 + 1 + 1 + 1);
    let planes = [0, 1, 2, 3, 4, 5, 6, 7, 128, 255]
        .map(|transform| known(&|shape| frame(&[5, shape, transform])));
    assert_eq!(planes, [17, 14, 18, 14, 12, 8, 0, 0, 0, 0], "a skip for each byte of each width");
    let shapes = known(&|shape| frame(&[7, shape, 0, 0]));
    assert_eq!(shapes, 32 + 16 + 10 + 8 + 4, "the multiples of each size");
    let skips = [0x03, 0x23].map(|shape| known(&|skip| frame(&[7, shape, skip, 0, 0, 0, 0, 0])));
    assert_eq!(skips, [4, 2 * 4], "single bytes have no order");
    assert_eq!([0x00, 0x21].map(|shape| known(&|t| frame(&[7, shape, 0, t]))), [16, 17]);
}
