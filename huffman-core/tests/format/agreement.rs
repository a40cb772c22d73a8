//! The library and the reference decoder accept the same inputs, and find the same content in them.

use crate::data::Source;
use crate::numbers::mappable;
use crate::reference::{self, Feature, Kind, MAPPED_TAG, Map, Tally};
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

#[test]
fn the_reference_reads_the_mapped_nodes_that_the_library_writes() {
    let (source, mut tally) = (&mut Source(6), Tally::new());
    for case in 0..300 {
        let (n, options) = (length(source, 15) + case % 2 * 8000, options(source));
        let (content, options) = mappable(source, n, options);
        let result = decode_file(&compress_to_vec(&content, options).unwrap(), &mut tally);
        assert!(result == Ok(content), "case {case}: {:?} with {options:?}", result.err());
    }
    for map in Map::ALL {
        let has_map = |&size| tally.contains(&Feature::Map { map, size, level: 0 });
        assert!(map.sizes().iter().any(has_map), "no frame has {map:?}");
    }
}

#[test]
fn frames_for_release_1_1_have_no_mapped_node() {
    let (source, mut mapped) = (&mut Source(7), 0);
    for case in 0..150 {
        let (n, options) = (2000 + source.below(8000), options(source));
        let (content, options) = mappable(source, n, options);
        let is_mapped = |options: Options| {
            let mut tally = Tally::new();
            let read = reference::file(&compress_to_vec(&content, options).unwrap(), &mut tally);
            assert!(read.as_ref() == Ok(&content), "case {case}");
            tally.contains(&Feature::Mapped)
        };
        for release in [Release::V1_0, Release::V1_1] {
            assert!(!is_mapped(options.readable_by(release)), "case {case}: {options:?}");
        }
        mapped += usize::from(is_mapped(options));
    }
    assert!(mapped > 30, "{mapped}");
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
            tally.contains(&array) || tally.contains(&Feature::Mapped)
        };
        assert!(!has_array(options.readable_by(Release::V1_0)), "case {case}: {options:?}");
        arrays += usize::from(has_array(options));
    }
    assert!(arrays > 30, "{arrays}");
}

/// Checks strings, each with its coding and the limits that the coding passes. Those within the
/// limits must have all the `unseen` features. Returns each limit that some case passes alone.
fn limits_enforced(
    cases: impl Iterator<Item = (Vec<u8>, Vec<u8>, Vec<Limit>)>,
    mut unseen: Tally,
) -> BTreeSet<Limit> {
    let mut passed_alone = BTreeSet::new();
    for (case, (string, coding, passed)) in cases.enumerate() {
        let mut tally = Tally::new();
        let result = decode_coding(&coding, string.len(), &mut tally);
        if passed.is_empty() {
            assert!(result == Ok(string), "case {case}: {:?}", result.err());
            unseen.retain(|feature| !tally.contains(feature));
        } else {
            assert!(result.is_err(), "case {case} passes {passed:?}");
            passed_alone.extend(passed.iter().all(|&limit| limit == passed[0]).then(|| passed[0]));
        }
    }
    assert_eq!(unseen, Tally::new());
    passed_alone
}

#[test]
fn any_coding_within_the_limits_is_read_and_any_past_them_is_refused() {
    let source = &mut Source(2);
    let cases = (0..2000).map(|case| {
        let n = if case < 9 { 65_535 + case % 3 } else { length(source, 13) };
        let (string, height) = (string(source, n), [0, 1, 2, 3, 4, 4, 16, 17][source.below(8)]);
        let (coding, passed) = Writer::coding(source, &string, height);
        (string, coding, passed)
    });
    use Limit::*;
    let limits = [Depth, Nesting, CodeLength, GroupSize, ArrayWithinANode];
    assert_eq!(limits_enforced(cases, Feature::of_nodes()), limits.into());
}

#[test]
fn any_mapped_node_within_the_limits_is_read_and_any_past_them_is_refused() {
    let source = &mut Source(8);
    let cases = (0..2000).map(|case| {
        let n = if case < 4 { 1 << 19 } else { length(source, 12) << source.below(4) };
        let height = if n < 2000 { [0, 2, 4, 16, 17][source.below(5)] } else { source.below(3) };
        Writer::mapped(source, n, height)
    });
    use Limit::*;
    let of_nodes = [Depth, ArrayWithinANode, Level];
    let of_scales = [ShortNumber, QuotientSize, Scale, FewCorrections, ExceptionCount];
    let limits = of_nodes.into_iter().chain(of_scales).chain([TableLength, Rank]);
    assert_eq!(limits_enforced(cases, Feature::of_mapped_nodes()), limits.collect());
}

/// Checks that the decoders agree on small changes to each coding, or to the length it is for.
fn compare_mutations(source: &mut Source, codings: &[(usize, Vec<u8>)]) {
    let (mut accepted, mut refused) = (0, 0);
    for &(n, ref coding) in codings {
        let mut cases = vec![(coding.clone(), n + 1), (coding.clone(), 1.max(n - 1))];
        cases.extend((0..20).map(|_| (mutated(source, coding), n)));
        for (coding, n) in cases {
            match decode_coding(&coding, n, &mut Tally::new()) {
                Ok(_) => accepted += 1,
                Err(_) => refused += 1,
            }
        }
    }
    let least = 3 * codings.len() / 2;
    assert!(accepted > least && refused > least, "{accepted} accepted, {refused} refused");
}

#[test]
fn mutated_codings_get_the_same_verdict() {
    let source = &mut Source(3);
    let coding = |case| {
        let (n, height) = (length(source, 11), source.below(4));
        let string = string(source, n);
        match case % 2 {
            0 => (n, Writer::coding(source, &string, height).0),
            _ => blocks(&compress_to_vec(&string, options(source)).unwrap()).remove(0),
        }
    };
    let codings: Vec<_> = (0..600).map(coding).collect();
    compare_mutations(source, &codings);
}

#[test]
fn mutated_mapped_nodes_get_the_same_verdict() {
    let (source, mut codings) = (&mut Source(9), Vec::new());
    for _ in 0..200 {
        let (n, options) = (2000 + source.below(6000), options(source));
        let (content, options) = mappable(source, n, options);
        let blocks = blocks(&compress_to_vec(&content, options).unwrap());
        codings.extend(blocks.into_iter().find(|(_, coding)| coding[0] == MAPPED_TAG));
    }
    assert!(codings.len() > 40, "the library wrote {}", codings.len());
    for _ in 0..400 {
        let n = length(source, 10);
        codings.push((n, Writer::mapped(source, n, 1).1));
    }
    compare_mutations(source, &codings);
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
fn a_mapped_node_needs_a_number_for_each_channel() {
    // Two channels of single bytes, each with no map, no transform and a run.
    let node = |n| decode_coding(b"\x0f\x01\0\0\0\0\x01a\0\x01b", n, &mut Tally::new());
    assert_eq!(node(3), Ok(b"aba".to_vec()));
    assert_eq!(node(2), Ok(b"ab".to_vec()));
    assert!(node(1).is_err());
}

#[test]
fn the_longest_table_is_read() {
    // Every rank is 0xfffe, and the table's differences are all 0x0101.
    let coding = [MAPPED_TAG, 0, 1, 4, 255, 255, 0, 1, 254, 1, 255, 0, 1, 1, 0, 0, 1, 1, 1, 1];
    let lookup = |e: usize| decode_coding(&coding, 2 * e, &mut Tally::new());
    assert!(lookup(2 * 65_536) == Ok([0xff, 0xfe].repeat(2 * 65_536)));
    assert!(lookup(2 * 65_536 - 1).is_err());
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
    assert_eq!(known(&|tag| frame(&[tag, 2, 0, 0, 0, 0])), 1 + 1 + 8 + 2 + 16 + 1 + 1 + 2);
    let planes = [0, 1, 2, 3, 4, 5, 6, 7, 128, 255]
        .map(|transform| known(&|shape| frame(&[5, shape, transform])));
    assert_eq!(planes, [17, 14, 18, 14, 12, 8, 0, 0, 0, 0], "a skip for each byte of each width");
    let shapes = known(&|shape| frame(&[7, shape, 0, 0]));
    assert_eq!(shapes, 32 + 16 + 10 + 8 + 4, "the multiples of each size");
    let skips = [0x03, 0x23].map(|shape| known(&|skip| frame(&[7, shape, skip, 0, 0, 0, 0, 0])));
    assert_eq!(skips, [4, 2 * 4], "single bytes have no order");
    assert_eq!([0x00, 0x21].map(|shape| known(&|t| frame(&[7, shape, 0, t]))), [16, 17]);

    let shapes = known(&|shape| frame(&[MAPPED_TAG, 0, shape, 0]));
    assert_eq!(shapes, 1 + 2 * (2 + 3 + 4 + 8), "a skip for each byte of each size, in each order");
    let shapes = [0, 1, 2, 3, 7];
    let maps = shapes.map(|shape| known(&|map| frame(&[MAPPED_TAG, 0, shape, map])));
    assert_eq!(maps, [1, 4, 1, 6, 6]);
    // A lookup in a table of one number, whose ranks are a run of zeros.
    let inner = |shape, map| frame(&[MAPPED_TAG, 0, shape, 4, 0, 0, 0, 1, 0, map]);
    assert_eq!([1, 3, 7].map(|shape| known(&|map| inner(shape, map))), [4, 6, 6]);
    // A transform is that of its channel's size: here numbers of two bytes, then ranks of one.
    assert_eq!(known(&|t| frame(&[MAPPED_TAG, 0, 1, 0, t])), 17);
    assert_eq!(known(&|t| frame(&[MAPPED_TAG, 0, 1, 4, 0, 0, t, 1, 0])), 16);
    // A wrong scale or size of quotients is damage.
    assert_eq!(known(&|p| frame(&[MAPPED_TAG, 0, 3, 2, p])), 256);
    assert_eq!(known(&|u| frame(&[MAPPED_TAG, 0, 3, 1, u])), 256);
}
