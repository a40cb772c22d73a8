//! The slowest valid frames that we know how to build still take work in proportion to their size.

use crate::forge::{MAX_BLOCK, MAX_DEPTH, Node, bit_stream, deep_tree, frame, group, parts, run};
use crate::forge::{exceptions, tiny_channels};
use crate::{CHILD, capped, run_again};
use huffman_core::internals::Kernels;
use std::process::{self, Command};
use std::{env, fs};

/// Makes frames with about so many bytes of content, or of input if they have no content.
type Shape = fn(usize) -> Vec<u8>;

const SHAPES: [(&str, Shape); 11] = [
    ("deepest tree", |size| frame(&deep_tree(&vec![0; size], MAX_DEPTH, 2), 1)),
    ("deepest trees, 4 KiB", |size| blocks(deep_tree(&[0; 4096], MAX_DEPTH, 1), size)),
    ("deepest trees, 256 bytes", |size| blocks(deep_tree(&[0; 256], MAX_DEPTH, 1), size)),
    ("nested groups", |size| frame(&group(size, 64, 2), 1)),
    ("largest tables", |size| crowd(bit_stream(512, 10), size)),
    ("tiny bit streams", |size| crowd(bit_stream(16, 5), size)),
    ("tiny groups", |size| crowd(group(8, 2, 0), size)),
    ("exceptions", |size| frame(&exceptions(size), 1)),
    ("tiny channels", |size| blocks(tiny_channels(), size)),
    ("blocks of one byte", |size| blocks(run(0, 1), size / 8)),
    ("empty frames", |size| frame(&run(0, 1), 0).repeat(size / 8)),
];

fn blocks(block: Node, size: usize) -> Vec<u8> {
    frame(&block, size / block.len)
}

/// One block that is all copies of `node`, in parts of parts.
fn crowd(mut node: Node, size: usize) -> Vec<u8> {
    while node.len < size {
        node = parts(&vec![node.clone(); (size / node.len).min(256)]);
    }
    frame(&node, 1)
}

fn room_for(frames: &[u8]) -> Vec<u8> {
    vec![1; huffman_core::decompressed_size(frames).unwrap() as usize]
}

/// Callgrind finds this by its name.
#[inline(never)]
fn counted_decoding(kernels: Kernels, frames: &[u8], content: &mut [u8]) {
    assert_eq!(kernels.decompressor().decompress(frames, content), Ok(content.len()));
}

#[test]
fn the_slowest_frames_decode_under_the_cap() {
    capped(|| {
        for (name, shape) in SHAPES {
            let frames = shape(MAX_BLOCK);
            for kernels in Kernels::available() {
                let mut content = room_for(&frames);
                counted_decoding(kernels, &frames, &mut content);
                assert!(content == vec![0; content.len()], "{name}");
            }
        }
    });
}

#[test]
#[ignore = "needs valgrind"]
fn instructions_per_byte_do_not_grow_with_the_size() {
    if let Ok(message) = env::var(CHILD) {
        let (name, path) = message.split_once(' ').unwrap();
        let kernels = Kernels::available().find(|kernels| kernels.name() == name).unwrap();
        let frames = fs::read(path).unwrap();
        return counted_decoding(kernels, &frames, &mut room_for(&frames));
    }
    for (name, shape) in SHAPES {
        let frames = [MAX_BLOCK / 8, MAX_BLOCK].map(shape);
        // Valgrind cannot run AVX-512.
        let fastest = Kernels::available().find(|kernels| kernels.name() != "avx512");
        for kernels in [fastest, Kernels::available().last()].map(Option::unwrap) {
            let [small, large] = frames.each_ref().map(|frames| per_byte(kernels, frames));
            println!("{name:26} {:9} {small:6.1} {large:6.1}", kernels.name());
            assert!(0.0 < large && large < 1.1 * small, "{name}");
        }
    }
}

/// The instructions that decoding takes, for each byte of input and output together.
fn per_byte(kernels: Kernels, frames: &[u8]) -> f64 {
    let path = format!("{}/limits-{}.huf", env!("CARGO_TARGET_TMPDIR"), process::id());
    fs::write(&path, frames).unwrap();
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--tool=callgrind", "--toggle-collect=*counted_decoding*"]);
    valgrind.arg(format!("--callgrind-out-file={path}.out"));
    let report = run_again(&mut valgrind, &format!("{} {path}", kernels.name()));
    fs::remove_file(format!("{path}.out")).and(fs::remove_file(path)).unwrap();
    let count = report.lines().find_map(|line| line.split_once("Collected : ")).unwrap().1;
    count.parse::<f64>().unwrap() / (frames.len() + room_for(frames).len()) as f64
}
