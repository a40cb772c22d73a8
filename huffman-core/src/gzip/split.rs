//! Cuts a chunk into blocks where its statistics change.
//!
//! Each piece is counted once. It joins the block before it, unless a code of its own would save
//! more than the table costs. Costs are estimated in integers, so every CPU cuts alike.

use crate::histogram::{self, Counts};
use core::{array, ops::Range};

/// Blocks are made of whole pieces.
pub(super) const PIECE_LEN: usize = 16 << 10;
/// Costs and logarithms have this many bits after the point.
const FRACTION_BITS: u32 = 16;
/// A table takes roughly this many bits, and so many more for each byte value that occurs.
const TABLE_BITS: u64 = 100;
const TABLE_BITS_PER_SYMBOL: u64 = 3;

/// Calls `visit` with the range and the byte counts of each block. An empty chunk has one block.
pub(super) fn for_each_block(chunk: &[u8], mut visit: impl FnMut(Range<usize>, &Counts)) {
    let mut lanes = [[0; 256]; 4];
    let (mut range, mut block, mut block_cost) = (0..0, [0; 256], 0);
    for bytes in chunk.chunks(PIECE_LEN) {
        let mut piece = [0; 256];
        histogram::count(bytes, &mut piece, &mut lanes);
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

/// About how many bits a block with these counts takes, table included.
fn cost(counts: &Counts) -> u64 {
    let (total, top) = (counts.iter().sum::<u32>(), counts.iter().fold(0, |a, &b| a.max(b)));
    let symbols = counts.iter().filter(|&&count| count > 0).count() as u64;
    let sum: u64 = counts.iter().map(|&count| n_log_n(count)).sum();
    let content = if top > total / 2 {
        // No codeword is shorter than a bit: one tells the top byte from the rest, however rare.
        (u64::from(total) << FRACTION_BITS) + n_log_n(total - top) + n_log_n(top) - sum
    } else {
        n_log_n(total) - sum
    };
    content + ((TABLE_BITS + TABLE_BITS_PER_SYMBOL * symbols) << FRACTION_BITS)
}

/// `n` times its binary logarithm, which is interpolated in a table and never falls as `n` grows.
fn n_log_n(n: u32) -> u64 {
    let Some(whole) = n.checked_ilog2() else { return 0 };
    // The bits after the leading one: the first choose a step, and the next say how far along it.
    let fraction = (n << (u32::BITS - 1 - whole)) << 1;
    let step = (fraction >> (u32::BITS - STEP_BITS)) as usize;
    let along = (fraction << STEP_BITS) >> (u32::BITS - FRACTION_BITS);
    let log = LOG2[step] + (((LOG2[step + 1] - LOG2[step]) * along) >> FRACTION_BITS);
    u64::from(n) * u64::from((whole << FRACTION_BITS) + log)
}

const STEP_BITS: u32 = 6;
const STEPS: usize = 1 << STEP_BITS;

/// The binary logarithms from 1 to 2, in equal steps.
static LOG2: [u32; STEPS + 1] = {
    const POINT: u32 = 30;
    let mut table = [0; STEPS + 1];
    table[STEPS] = 1 << FRACTION_BITS;
    let mut step = 0;
    while step < STEPS {
        // Squaring doubles the logarithm, which brings its next bit before the point.
        let mut value = ((STEPS + step) as u64) << (POINT - STEP_BITS);
        let mut found = 0;
        while found < FRACTION_BITS {
            value = (value * value) >> POINT;
            let bit = (value >> (POINT + 1)) as u32;
            (table[step], value) = (table[step] << 1 | bit, value >> bit);
            found += 1;
        }
        step += 1;
    }
    table
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithms_are_close_and_never_fall() {
        let mut before = 0;
        for n in 1..=crate::gzip::CHUNK_LEN as u32 {
            let log = n_log_n(n) / u64::from(n);
            let error = log as f64 / f64::from(1 << FRACTION_BITS) - f64::from(n).log2();
            assert!(error.abs() < 1e-4 && log >= before, "at {n}");
            before = log;
        }
    }
}
