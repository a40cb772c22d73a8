//! Damaged and hostile input.

use crate::data::Source;
use crate::{block_size, kinds, round_trip, streaming};
use huffman_core::internals::{self, Kernels};
use huffman_core::{BlockKind, Damage, Element, Error, Level, Options, StreamDecompressor};
use huffman_core::{decompress_to_vec, decompressed_size};

/// A small content and frame of each kind.
fn specimens() -> Vec<(Vec<u8>, Vec<u8>)> {
    let mut source = Source(1);
    let smallest = Options::from(Level::Smallest);
    let cases = [
        (BlockKind::Stored, source.noise(40), smallest),
        (BlockKind::Run, vec![7; 600], smallest.block_size(block_size(256))),
        (BlockKind::BitStream, source.text(200), smallest),
        (BlockKind::BitStream, source.text(700), smallest),
        (BlockKind::Pivot, source.text(1100), Level::Fastest.into()),
        (BlockKind::Pivot, source.text(12).repeat(250), smallest),
        (BlockKind::Planes, source.floats(601, 2), smallest.element(Element::Bf16)),
        (BlockKind::Planes, source.walk(600, 1, 3, 1), smallest.element(Element::Rgb)),
        (BlockKind::Planes, source.waves(1600, 3, 1, 2, 0), smallest.element(Element::I24)),
        (BlockKind::Parts, [source.uniform(2048, 2), vec![b'x'; 2048]].concat(), smallest),
    ];
    let specimen = |(kind, content, options): (_, Vec<u8>, _)| {
        let frame = round_trip(&content, options);
        assert_eq!(kinds(&frame), [kind]);
        (content, frame)
    };
    cases.into_iter().map(specimen).collect()
}

/// The one verdict of every set of kernels, and of the stream, which releases no wrong byte.
fn verdict(frame: &[u8], content: &[u8]) -> Result<(), Error> {
    let (released, verdict) = streaming::decompress(&mut StreamDecompressor::new(), frame, 97, 999);
    assert!(content.starts_with(&released));
    for kernels in Kernels::available() {
        let result = kernels.decompressor().decompress_to_vec(frame, 1 << 20);
        assert_eq!(result, verdict.map(|()| content.to_vec()), "{}", kernels.name());
    }
    verdict
}

#[test]
fn every_bit_flip_is_caught() {
    for (content, mut frame) in specimens() {
        for bit in 0..8 * frame.len() {
            frame[bit / 8] ^= 1 << (bit % 8);
            assert!(verdict(&frame, &content).is_err(), "bit {bit} of {frame:02x?}");
            frame[bit / 8] ^= 1 << (bit % 8);
        }
    }
}

#[test]
fn every_truncation_is_reported_as_one() {
    for (content, frame) in specimens() {
        for len in 0..frame.len() {
            let cut = Error::Truncated { offset: len as u64 };
            assert_eq!(verdict(&frame[..len], &content), Err(cut));
            assert_eq!(decompressed_size(&frame[..len]), Err(cut));
        }
    }
}

#[test]
fn kernels_agree_on_damaged_blocks_with_no_checksum_in_the_way() {
    let (mut source, mut accepted) = (Source(2), 0);
    for (len, coding) in specimens().iter().flat_map(|(_, frame)| internals::blocks(frame)) {
        for _ in 0..1500 {
            let mut coding = coding.clone();
            for _ in 0..=source.below(3) {
                let reach = 1 + source.below(coding.len());
                let at = source.below(reach);
                coding[at] = source.below(256) as u8;
            }
            let len = len + source.below(9) / 8;
            let results: Vec<_> =
                Kernels::available().map(|set| set.decode_block(&coding, len)).collect();
            assert!(results.iter().all(|result| *result == results[0]), "{coding:02x?}");
            accepted += usize::from(results[0].is_ok());
        }
    }
    assert!(accepted > 1000, "the damage must often get past the structure");
}

#[test]
fn joined_frames_give_both_contents_and_nothing_else_may_follow() {
    let mut frames =
        [round_trip(b"one ", Level::Fastest), round_trip(b"two", Level::Smallest)].concat();
    assert_eq!(verdict(&frames, b"one two"), Ok(()));
    let offset = frames.len() as u64;
    frames.push(0);
    assert_eq!(verdict(&frames, b"one two"), Err(Error::NotAFrame { offset }));
    assert_eq!(verdict(&[], b""), Err(Error::Truncated { offset: 0 }));
}

#[test]
fn a_dropped_or_swapped_block_is_noticed() {
    let content = Source(3).noise(768);
    let frame = round_trip(&content, Options::new().block_size(block_size(256)));
    let (header, end) = (&frame[..6], &frame[frame.len() - 3..]);
    let blocks: Vec<&[u8]> = frame[6..frame.len() - 3].chunks(265).collect();
    for (order, offset, cause) in [
        (&[1, 0, 2][..], 6, Damage::Checksum),
        (&[0, 2], 271, Damage::Checksum),
        (&[0, 1], 536, Damage::Total),
    ] {
        let body: Vec<u8> = order.iter().flat_map(|&index| blocks[index]).copied().collect();
        let forged = [header, &body, end].concat();
        assert_eq!(verdict(&forged, &content), Err(Error::Damaged { offset, cause }));
    }
}

#[test]
fn a_declared_size_of_2_to_the_40_is_refused_at_once() {
    let huge = [0x80, 0x80, 0x80, 0x80, 0x80, 0x20];
    for (marker, cause) in [(&[][..], Damage::BlockSize), (&[0], Damage::Total)] {
        let frame = [b"\x89HUF\x01\x14", marker, &huge].concat();
        assert_eq!(decompress_to_vec(&frame, usize::MAX), Err(Error::Damaged { offset: 6, cause }));
    }
}

#[test]
fn reserved_values_say_that_a_newer_version_wrote_them() {
    let frame = round_trip(b"ab", Level::Default);
    for (at, value, offset) in [(4, 2, 0), (5, 21, 0), (5, 7, 0), (12, 7, 6), (12, 0x80, 6)] {
        let mut frame = frame.clone();
        frame[at] = value;
        let error = verdict(&frame, b"ab").unwrap_err();
        assert_eq!(error, Error::NewerVersion { offset });
        assert!(error.to_string().contains("written by a newer version"));
    }
}

#[test]
fn a_failed_block_leaves_zeros() {
    let mut frame = round_trip(b"secret", Level::Default);
    frame[8] ^= 1;
    let mut output = [9; 8];
    assert!(huffman_core::decompress(&frame, &mut output).is_err());
    assert_eq!(output, [0, 0, 0, 0, 0, 0, 9, 9]);
}

#[test]
fn nodes_past_the_depth_limit_and_tiny_nodes_with_large_tables_are_refused() {
    let kernels = Kernels::available().next().unwrap();
    let chain = |depth: usize| [[6, 0].repeat(depth), vec![1, b'x']].concat();
    assert_eq!(kernels.decode_block(&chain(16), 99), Ok(vec![b'x'; 99]));
    assert_eq!(kernels.decode_block(&chain(17), 99), Err("Damaged(Depth)".into()));

    // Symbols 0 to 3 with lengths 1, 2, 3, 3: one bit too deep for three bytes, but not for four.
    let deep = [2, 3, 0xf0, 0x12, 0x33, 1, 0];
    assert_eq!(kernels.decode_block(&deep, 4), Ok(vec![0; 4]));
    assert_eq!(kernels.decode_block(&deep, 3), Err("Damaged(Table)".into()));
}

#[test]
fn damage_to_a_long_bit_stream_is_caught() {
    let content = Source(2).text(17_000);
    let mut frame = round_trip(&content, Options::from(Level::Fastest).bit_stream_only(true));
    // Every bit of the code and of the streams' lengths, and some of the streams.
    for bit in (0..1024).chain((1024..8 * frame.len()).step_by(499)) {
        frame[bit / 8] ^= 1 << (bit % 8);
        assert!(decompress_to_vec(&frame, 1 << 20).is_err(), "bit {bit}");
        frame[bit / 8] ^= 1 << (bit % 8);
    }
}
