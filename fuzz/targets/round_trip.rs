//! Any content under any options comes back, and its frame does not depend on the kernels, the
//! memory, the threads or the pieces in which it arrives.

#![no_main]

use huffman_core::internals::Kernels;
use huffman_core::{Compressor, Error, Options, StreamCompressor, StreamDecompressor, gzip, io};
use huffman_fuzz::{Choices, Pieces, Trickle, Workspace, decompress_in_pieces, recipe};
use std::io::Write;
use std::num::NonZeroUsize;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut choices = Choices(input);
    let (options, block_size) = recipe::options(&mut choices);
    let (route, seed) = (choices.below(7), choices.byte());
    let threads = NonZeroUsize::new(1 + choices.below(3)).unwrap();
    let content = recipe::content(&mut choices);
    let pieces = || Pieces::new(seed, content.len());
    if route == 0 {
        return through_gzip(&content, pieces(), threads);
    }

    let mut workspace = Workspace::new(Compressor::workspace_size(options), seed);
    let mut compressor = Compressor::with_workspace(options, workspace.bytes()).unwrap();
    let mut frame = vec![!seed; options.compress_bound(content.len())];
    let len = compressor.compress(&content, &mut frame).unwrap();
    frame.truncate(len);

    match route {
        1 => {
            Kernels::available().for_each(|kernels| on_kernels(kernels, &content, options, &frame))
        }
        2 => {
            let cramped = compressor.compress(&content, &mut vec![0; len - 1]);
            assert_eq!(cramped, Err(Error::OutputTooSmall));
        }
        3 => assert!(compress_in_pieces(&content, options, pieces(), false) == frame),
        4 => frame = compress_in_pieces(&content, options, pieces(), true),
        5 => {
            let mut written = Vec::new();
            io::compress(Trickle(&content, pieces()), &mut written, options, threads).unwrap();
            assert!(written == frame);
        }
        _ => {
            let mut writer = io::Writer::new(Vec::new(), options);
            for piece in content.chunks(pieces().next(usize::MAX)) {
                writer.write_all(piece).unwrap();
            }
            assert!(writer.finish().unwrap() == frame);
        }
    }

    let mut workspace = Workspace::new(StreamDecompressor::workspace_size(block_size), seed);
    let stream = StreamDecompressor::with_workspace(workspace.bytes());
    let (back, verdict) = decompress_in_pieces(stream, &frame, pieces());
    assert_eq!(verdict, Ok(()));
    assert!(back == content);
});

/// Both ways, in buffers with no byte to spare.
fn on_kernels(kernels: Kernels, content: &[u8], options: Options, frame: &[u8]) {
    let (mut written, mut back) = (vec![0; frame.len()], vec![0; content.len()]);
    assert_eq!(kernels.compressor(options).compress(content, &mut written), Ok(frame.len()));
    assert!(written == frame, "{} writes other bytes", kernels.name());
    assert_eq!(kernels.decompressor().decompress(frame, &mut back), Ok(content.len()));
    assert!(back == content, "{} reads other bytes", kernels.name());
}

fn compress_in_pieces(
    mut content: &[u8],
    options: Options,
    mut pieces: Pieces,
    flush: bool,
) -> Vec<u8> {
    let mut workspace = Workspace::new(StreamCompressor::workspace_size(options), 0xff);
    let mut stream = StreamCompressor::with_workspace(options, workspace.bytes()).unwrap();
    let (mut frame, mut buffer) = (Vec::new(), vec![0; 1 << 16]);
    loop {
        let (input, room) = (&content[..pieces.next(content.len())], pieces.next(buffer.len()));
        let output = &mut buffer[..room];
        let progress = match input {
            [] => stream.finish(output),
            _ if flush && room % 3 == 2 => stream.flush(output),
            _ => stream.push(input, output),
        };
        let progress = progress.unwrap();
        frame.extend_from_slice(&output[..progress.written]);
        content = &content[progress.read..];
        if input.is_empty() && progress.done {
            return frame;
        }
    }
}

/// Another implementation inflates what lies between gzip's header and trailer.
fn through_gzip(content: &[u8], pieces: Pieces, threads: NonZeroUsize) {
    let member = gzip::compress_to_vec(content).unwrap();
    assert!(member.len() <= gzip::compress_bound(content.len()));
    let deflated = &member[10..member.len() - 8];
    assert!(miniz_oxide::inflate::decompress_to_vec(deflated).unwrap() == content);

    let mut written = vec![0xff; member.len()];
    assert_eq!(gzip::compress(content, &mut written), Ok(member.len()));
    assert!(written == member);
    written.clear();
    io::compress_gzip(Trickle(content, pieces), &mut written, threads).unwrap();
    assert!(written == member);
}
