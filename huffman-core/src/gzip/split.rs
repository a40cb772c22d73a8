//! Cuts a chunk into blocks where its statistics change.
//!
//! Each piece is counted once. It joins the block before it, unless a code of its own would save
//! more than its description costs. Costs are estimated in integers, so every CPU cuts alike.

use crate::histogram::entropy::{POINT, ideal_bits, with_whole_bits};
use crate::histogram::{self, Counts};
use crate::simd::Cpu;
use core::{array, ops::Range};

/// Blocks are made of whole pieces.
pub(super) const PIECE_LEN: usize = 16 << 10;
/// A description takes roughly this many bits, and so many more for each byte value that occurs.
const DESCRIPTION_BITS: u64 = 100;
const DESCRIPTION_BITS_PER_SYMBOL: u64 = 3;

/// Calls `visit` with the range and the byte counts of each block. An empty chunk has one block.
pub(super) fn for_each_block(chunk: &[u8], mut visit: impl FnMut(Range<usize>, &Counts)) {
    let (cpu, mut tallies) = (Cpu::detect(), [[0; 256]; 4]);
    let (mut range, mut block, mut block_cost) = (0..0, [0; 256], 0);
    for bytes in chunk.chunks(PIECE_LEN) {
        let mut piece = [0; 256];
        histogram::count(cpu, bytes, &mut piece, &mut tallies);
        let joined = array::from_fn(|byte| block[byte] + piece[byte]);
        let (piece_cost, joined_cost) = (cost(&piece), cost(&joined));
        if joined_cost <= block_cost + piece_cost {
            (block, block_cost) = (joined, joined_cost);
        } else {
            visit(range.clone(), &block);
            (range.start, block, block_cost) = (range.end, piece, piece_cost);
        }
        range.end += bytes.len();
    }
    visit(range, &block);
}

/// About how many bits a block with these counts takes, description included.
fn cost(counts: &Counts) -> u64 {
    let (total, top) = (counts.iter().sum::<u32>(), counts.iter().fold(0, |a, &b| a.max(b)));
    let symbols = counts.iter().filter(|&&count| count > 0).count() as u64;
    let content = with_whole_bits(ideal_bits(counts), top, total);
    content + ((DESCRIPTION_BITS + DESCRIPTION_BITS_PER_SYMBOL * symbols) << POINT)
}
