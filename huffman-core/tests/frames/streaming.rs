//! The push-style streams against the one-shot calls.

use crate::data::Source;
use crate::{LEVELS, block_size, round_trip};
use huffman_core::{
    Decompressor, Error, Level, Options, Progress, StreamCompressor, StreamDecompressor,
};

/// Repeats `call`, with `room` bytes for output each time, until it is done.
fn pump(
    output: &mut Vec<u8>,
    room: usize,
    mut call: impl FnMut(&mut [u8]) -> Result<Progress, Error>,
) -> Result<(), Error> {
    let mut buffer = vec![0; room];
    loop {
        let progress = call(&mut buffer)?;
        output.extend(&buffer[..progress.written]);
        if progress.done {
            return Ok(());
        }
    }
}

pub fn compress(
    stream: &mut StreamCompressor<'_>,
    content: &[u8],
    piece: usize,
    room: usize,
) -> Vec<u8> {
    let mut frame = Vec::new();
    for mut piece in content.chunks(piece) {
        let push = |output: &mut [u8]| {
            stream.push(piece, output).inspect(|done| piece = &piece[done.read..])
        };
        pump(&mut frame, room, push).unwrap();
    }
    pump(&mut frame, room, |output| stream.finish(output)).unwrap();
    frame
}

/// The content that was released, and the verdict.
pub fn decompress(
    stream: &mut StreamDecompressor<'_>,
    frame: &[u8],
    piece: usize,
    room: usize,
) -> (Vec<u8>, Result<(), Error>) {
    let mut content = Vec::new();
    let pushed = frame.chunks(piece).try_for_each(|mut piece| {
        let push = |output: &mut [u8]| {
            stream.push(piece, output).inspect(|done| piece = &piece[done.read..])
        };
        pump(&mut content, room, push)
    });
    (content, pushed.and_then(|()| stream.finish()))
}

#[test]
fn any_cutting_gives_the_same_bytes_as_one_call() {
    let mut source = Source(1);
    for level in LEVELS {
        let options = Options::from(level).block_size(block_size(2048));
        let (mut writer, mut reader) = (StreamCompressor::new(options), StreamDecompressor::new());
        for len in [0, 1, 2047, 2048, 2049, 9000] {
            let content = source.any(len);
            let frame = round_trip(&content, options);
            for (piece, room) in
                [(1, 1), (1, 9999), (9999, 1), (2048, 2048), (700, 3000), (9999, 9999)]
            {
                assert_eq!(compress(&mut writer, &content, piece, room), frame);
                assert_eq!(decompress(&mut reader, &frame, piece, room), (content.clone(), Ok(())));
            }
        }
    }
}

#[test]
fn a_flush_lets_the_reader_see_all_that_was_pushed() {
    let (mut stream, mut frame) = (StreamCompressor::new(Level::Default), Vec::new());
    pump(&mut frame, 99, |output| stream.push(b"so far", output)).unwrap();
    pump(&mut frame, 3, |output| stream.flush(output)).unwrap();
    let cut = Err(Error::Truncated { offset: frame.len() as u64 });
    assert_eq!(decompress(&mut StreamDecompressor::new(), &frame, 1, 1), (b"so far".to_vec(), cut));

    frame.extend(compress(&mut stream, b", and more", 4, 4));
    assert_eq!(huffman_core::decompress_to_vec(&frame, 99).unwrap(), b"so far, and more");
}

#[test]
fn a_reset_forgets_the_open_frame_and_the_error() {
    let frame = round_trip(b"kept", Level::Default);
    let mut writer = StreamCompressor::new(Level::Default);
    assert!(writer.push(b"dropped", &mut [0; 99]).unwrap().done);
    writer.reset();
    assert_eq!(compress(&mut writer, b"kept", 9, 9), frame);

    let mut reader = StreamDecompressor::new();
    for input in [b"junk".as_slice(), &frame] {
        assert_eq!(reader.push(input, &mut [0; 9]), Err(Error::NotAFrame { offset: 0 }));
    }
    reader.reset();
    assert_eq!(decompress(&mut reader, &frame, 9, 9), (b"kept".to_vec(), Ok(())));
}

#[test]
fn zeros_after_the_last_frame_are_ignored_only_on_request() {
    let frame = round_trip(b"padded", Level::Default);
    let stray = |offset: usize| Err(Error::NotAFrame { offset: offset as u64 });
    let cut = &frame[..frame.len() - 2];
    let mut stream = StreamDecompressor::new().ignore_trailing_zeros(true);
    let mut whole = Decompressor::new().ignore_trailing_zeros(true);
    for (parts, verdict) in [
        (&[&frame[..]][..], Ok(())),
        (&[&frame, &[0]], Ok(())),
        (&[&frame, &[0; 500]], Ok(())),
        (&[&frame, &[0; 500], &[1]], stray(frame.len())),
        (&[&frame, &[0], &frame], stray(frame.len())),
        (&[&frame, &frame[..1], &[0; 9]], stray(frame.len())),
        (&[&[0; 500]], stray(0)),
        (&[cut, &[0]], Err(Error::Truncated { offset: frame.len() as u64 - 1 })),
    ] {
        let input = parts.concat();
        assert_eq!(whole.decompress(&input, &mut [0; 99]), verdict.map(|()| 6));
        assert_eq!(whole.decompressed_size(&input), verdict.map(|()| 6));
        assert_eq!(whole.decompress_to_vec(&input, 99), verdict.map(|()| b"padded".to_vec()));
        for piece in [1, 7, 9999] {
            stream.reset();
            assert_eq!(decompress(&mut stream, &input, piece, 99).1, verdict);
        }
    }
    let padded = [&frame[..], &[0]].concat();
    assert_eq!(Decompressor::new().decompress(&padded, &mut [0; 99]).map(drop), stray(frame.len()));
    assert_eq!(decompress(&mut StreamDecompressor::new(), &padded, 9, 9).1, stray(frame.len()));
}
