//! Decodes `input.huf`, made by `huffman --block-size 4096`, and compresses it again to
//! `output.huf`. Then builds a tree and a codebook for the content. There is no allocator.

#![no_std]
#![no_main]

use huffman_core::code::Codebook;
use huffman_core::tree::{self, Tree};
use huffman_core::{Compressor, Decompressor, Options};
use huffman_cortex_m::{BLOCK_SIZE, FILE_LEN, read, write};
use semihosting::{eprintln, println, process};

const OPTIONS: Options = Options::new().block_size(BLOCK_SIZE);

#[cortex_m_rt::entry]
fn main() -> ! {
    let frame = &mut [0; OPTIONS.compress_bound(FILE_LEN)];
    let content = &mut [0; FILE_LEN];
    // The compressor's workspace is the larger, and the two can take turns in it.
    let workspace = &mut [0; Compressor::workspace_size(OPTIONS)];

    let mut decompressor = Decompressor::with_workspace(workspace);
    let len = decompressor.decompress(read(c"input.huf", frame), content).unwrap();
    let content = &content[..len];

    let mut compressor = Compressor::with_workspace(OPTIONS, workspace).unwrap();
    let len = compressor.compress(content, frame).unwrap();
    write(c"output.huf", &frame[..len]);
    println!("{} bytes of content, {len} as a frame", content.len());

    compare_codes(content);
    process::exit(0)
}

/// Prints what the textbook's code and the best code of at most 12 bits make of `content`.
fn compare_codes(content: &[u8]) {
    let mut counts = [0_u64; 256];
    for &byte in content {
        counts[usize::from(byte)] += 1;
    }

    let mut leaves: [(u8, u64); 256] = core::array::from_fn(|byte| (byte as u8, counts[byte]));
    leaves.sort_unstable_by_key(|&(_, count)| count);
    let absent = leaves.partition_point(|&(_, count)| count == 0);
    let workspace = &mut [0; tree::workspace_len(256)];
    let tree = Tree::new_in(&leaves[absent..], workspace).unwrap();
    // Each merge adds a bit to the code of every byte below it.
    let tree_bits: u64 = tree.merges().map(|node| node.weight()).sum();

    let workspace = &mut [0; Codebook::workspace_len(256)];
    let book = Codebook::from_counts_in(&counts, 12, workspace).unwrap();
    println!(
        "{tree_bits} bits by the tree, {} by the codebook",
        book.encoded_bits(content).unwrap()
    );
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    eprintln!("{info}");
    process::exit(1)
}
