//! `Writer`, `Reader` and `inspect`.

use crate::mocks::{Fitful, Metered, insist};
use crate::{KIB, SMALL_BLOCKS, fault, frame, joined_frames, reference, sample};
use huffman_core::io::{Reader, Tally, Writer, inspect};
use huffman_core::{BlockKind, BlockSize, Error, Options};
use std::io::ErrorKind::{Interrupted, WouldBlock, WriteZero};
use std::io::{self, BufRead, Read, Write};

#[test]
fn a_writer_gives_the_one_shot_bytes_however_writes_are_cut_or_interrupted() {
    let mut rng = fastrand::Rng::with_seed(1);
    for options in [SMALL_BLOCKS, Options::new()] {
        for len in (0..=64).chain([255, 256, 257, 128 * KIB - 1, 128 * KIB, 400 * KIB]) {
            let content = sample(len);
            let mut writer = Writer::new(Fitful::new(Vec::new(), Interrupted), options);
            let mut rest = &content[..];
            while !rest.is_empty() {
                let piece = rng.usize(..1 << 19) >> rng.u32(..19);
                rest = &rest[writer.write(&rest[..piece.min(rest.len())]).unwrap()..];
            }
            assert!(writer.finish().unwrap().inner == frame(&content, options), "{len} bytes");
        }
    }
}

#[test]
fn a_writer_that_would_block_loses_nothing() {
    let content = sample(20 * KIB);
    let mut writer = Writer::new(Fitful::new(Vec::new(), WouldBlock), SMALL_BLOCKS);
    let mut rest = &content[..];
    while !rest.is_empty() {
        rest = &rest[insist(|| writer.write(rest))..];
    }
    insist(|| writer.flush());
    assert!(reference(&writer.get_ref().inner).0 == content);
}

#[test]
fn flushed_content_is_read_without_waiting_for_more() {
    let mut writer = Writer::new(Vec::new(), Options::new());
    writer.write_all(b"one line\n").unwrap();
    writer.flush().unwrap();
    let sent = &writer.get_ref()[..];
    let pipe = Metered::failing(sent, sent.len(), || panic!("this read would wait"));
    assert_eq!(Reader::new(pipe).lines().next().unwrap().unwrap(), "one line");

    writer.write_all(b"another").unwrap();
    assert_eq!(reference(&writer.finish().unwrap()), (b"one line\nanother".to_vec(), Ok(())));
}

#[test]
fn a_writer_dropped_before_finish_leaves_a_stream_that_fails_to_decode() {
    for (len, flush) in [(0, false), (0, true), (10, false), (512, false), (1000, true)] {
        let mut stream = Vec::new();
        let mut writer = Writer::new(&mut stream, SMALL_BLOCKS);
        writer.write_all(&sample(len)).unwrap();
        if flush {
            writer.flush().unwrap();
        }
        drop(writer);
        let outcome = Reader::new(&stream[..]).read_to_end(&mut Vec::new());
        assert_eq!(fault(outcome), Error::Truncated { offset: stream.len() as u64 });
    }
}

#[test]
fn a_full_destination_is_an_error() {
    let mut destination = [0; 10];
    let mut writer = Writer::new(&mut destination[..], Options::new());
    writer.write_all(b"more than fits").unwrap();
    assert_eq!(writer.finish().unwrap_err().kind(), WriteZero);
}

#[test]
fn a_reader_survives_short_interrupted_and_blocked_reads() {
    let (frames, content) = joined_frames();
    let mut rng = fastrand::Rng::with_seed(2);
    let mut buffer = vec![0; 256 * KIB];
    for error in [Interrupted, WouldBlock] {
        let mut reader = Reader::new(Fitful::new(&frames[..], error));
        let mut back = Vec::<u8>::new();
        loop {
            let len = 1 + (rng.usize(..buffer.len()) >> rng.u32(..18));
            match insist(|| reader.read(&mut buffer[..len])) {
                0 => break,
                count => back.extend(&buffer[..count]),
            }
        }
        assert!(back == content);
    }
}

#[test]
fn a_reader_stops_at_every_cut_and_flipped_bit_and_stays_there() {
    let whole = [frame(&sample(600), SMALL_BLOCKS), frame(b"second", SMALL_BLOCKS)].concat();
    let cuts = (0..whole.len()).map(|len| whole[..len].to_vec());
    let flips = (0..8 * whole.len()).map(|bit| {
        let mut input = whole.clone();
        input[bit / 8] ^= 1 << (bit % 8);
        input
    });
    for input in cuts.chain(flips).chain([[&whole[..], b"\n"].concat()]) {
        let (mut reader, mut content) = (Reader::new(&input[..]), Vec::new());
        let verdict = reader.read_to_end(&mut content).map(drop).map_err(|e| e.downcast().unwrap());
        assert_eq!((content, verdict), reference(&input));
        if let Err(error) = verdict {
            assert_eq!(fault(reader.fill_buf()), error);
        }
    }
}

#[test]
fn skipping_on_a_pipe_lands_on_the_right_byte() {
    let (frames, content) = joined_frames();
    let mut rng = fastrand::Rng::with_seed(3);
    for scale in [4, 9, 14, 20] {
        let mut reader = Reader::new(Fitful::new(&frames[..], Interrupted));
        let mut rest = &content[..];
        while !rest.is_empty() {
            let len = rng.usize(..1 << scale);
            assert_eq!(reader.skip(len as u64).unwrap(), len.min(rest.len()) as u64);
            rest = rest.get(len..).unwrap_or_default();
            let mut buffer = [0; 100];
            let count = reader.read(&mut buffer).unwrap();
            assert_eq!(buffer[..count], rest[..count]);
            rest = &rest[count..];
        }
        assert_eq!(reader.skip(u64::MAX).unwrap(), 0);
    }
}

#[test]
fn skipping_passes_damage_but_not_a_cut() {
    let content = sample(1000);
    let mut input = frame(&content, SMALL_BLOCKS);
    input[10] ^= 1; // In the first block's checksum.
    let (mut reader, mut back) = (Reader::new(&input[..]), Vec::new());
    assert!(matches!(fault(reader.fill_buf()), Error::Damaged { .. }));
    assert_eq!(reader.skip(256).unwrap(), 256);
    reader.read_to_end(&mut back).unwrap();
    assert_eq!(back, content[256..]);

    assert_eq!(fault(Reader::new(&input[..15]).skip(900)), Error::Truncated { offset: 15 });
}

#[test]
fn inspecting_accounts_for_every_frame_and_block() {
    let (frames, content) = joined_frames();
    let summary = inspect(Fitful::new(&frames[..], Interrupted)).unwrap();
    assert_eq!((summary.frames, summary.block_size), (5, BlockSize::DEFAULT));
    assert_eq!(summary.compressed_size, frames.len() as u64);
    assert_eq!(summary.content_size, content.len() as u64);
    let sum = |field: fn(&Tally) -> u64| summary.kinds.values().map(field).sum::<u64>();
    assert_eq!(sum(|tally| tally.blocks), 4 + 2 + 260 * 4);
    assert_eq!(sum(|tally| tally.content_size), summary.content_size);
    let headers_and_ends = 5 * 6 + (2 + 3 + 2 + 4 + 4);
    assert_eq!(sum(|tally| tally.compressed_size) + headers_and_ends, summary.compressed_size);
    assert!(summary.kinds.contains_key(&BlockKind::Stored));

    assert_eq!(fault(inspect(&frames[..99])), Error::Truncated { offset: 99 });
    assert_eq!(fault(inspect(io::empty())), Error::Truncated { offset: 0 });
}
