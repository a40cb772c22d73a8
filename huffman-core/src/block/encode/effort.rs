//! How much time each level spends to save bytes.
//!
//! The encoder is one search, and a level is only a set of its limits and prices. A *price* turns time
//! into bits, so that a choice that is slower must be that much shorter. `docs/tuning.md` says how to
//! measure these again.

use crate::Level;

/// Bytes in a sample that only has to tell noise from the rest. More tell it more surely, and
/// more slowly.
pub(super) const GLANCE: usize = 1024;
/// The fewest bytes in the sample for a code. A larger value gives short blocks better codes, more
/// slowly.
const MIN_SAMPLE_LEN: usize = 4096;

pub(super) struct Effort {
    /// A code is made from one byte in this many, or with `None` from all. More is faster, and worse.
    pub sampling: Option<usize>,
    /// The price of passing a byte through one branch, in 1/256 of a bit. More gives flatter codes:
    /// larger, and faster both ways.
    pub branch_price: u64,
    /// The price of setting up one more leaf, in bits, beyond those that it takes. More gives fewer
    /// leaves.
    pub leaf_price: u64,
    /// The most that those two prices may add to the optimal code's size, in 1/1024.
    pub max_loss: u64,
    /// The least that coding must save over storing, in 1/1024. Stored bytes are far faster to read.
    pub min_saving: usize,
    /// How many times over a payload may be coded again. Each is smaller on runs and patterns, and
    /// slower both ways.
    pub nesting: u8,
    /// The least that nesting must save of a payload, in 1/1024. More is larger, and faster to read.
    pub min_nested_saving: usize,
    /// The same, in bytes. A nested node takes a reader time to set up, however short it is.
    pub min_nested_gain: usize,
    /// The shortest payload that nesting is tried on, in bytes. More is faster to write.
    pub min_nested_len: usize,
    /// Whether to look for arrays of numbers without a hint.
    pub guesses: bool,
    /// About how many bytes of an array are sampled to choose its transforms. More choose better, and
    /// more slowly.
    pub array_sample: usize,
    /// How many pieces of an array are compared with those before, to find the row above. With 0, no
    /// row is looked for.
    pub row_pieces: usize,
    /// The longest row that can be found so, in elements. The time is in proportion to both.
    pub longest_row: usize,
    /// How many predictors have their residuals' entropy estimated, for each channel. More choose
    /// better, and more slowly.
    pub residuals: usize,
    /// The price of a pass over an array's numbers, in 1/1024 of their coded size. A round of
    /// differences counts as two. More takes fewer of those: larger, and faster both ways.
    pub pass_price: usize,
    /// How many recipes for an array are written besides the one with the best estimate. Each takes
    /// as long as the first.
    pub runners_up: usize,
    /// Whether to cut blocks into parts, and to write rival codings and keep the shortest.
    pub exhaustive: bool,
}

const FASTEST: Effort = Effort {
    sampling: Some(16),
    branch_price: 28,
    leaf_price: 160,
    max_loss: 18,
    min_saving: 10,
    nesting: 0,
    min_nested_saving: 0,
    min_nested_gain: 0,
    min_nested_len: 0,
    guesses: false,
    array_sample: 1536,
    row_pieces: 0,
    longest_row: 0,
    residuals: 1,
    pass_price: 4,
    runners_up: 0,
    exhaustive: false,
};

const DEFAULT: Effort = Effort {
    sampling: Some(12),
    branch_price: 9,
    leaf_price: 64,
    max_loss: 7,
    min_saving: 5,
    nesting: 1,
    min_nested_saving: 150,
    min_nested_gain: 0,
    min_nested_len: 2048,
    guesses: true,
    array_sample: 2048,
    row_pieces: 1,
    longest_row: 2048,
    residuals: 2,
    pass_price: 3,
    runners_up: 0,
    exhaustive: false,
};

const SMALLEST: Effort = Effort {
    sampling: None,
    branch_price: 2,
    leaf_price: 8,
    max_loss: 0,
    min_saving: 0,
    nesting: 2,
    min_nested_saving: 30,
    min_nested_gain: 32,
    min_nested_len: 256,
    guesses: true,
    array_sample: 8192,
    row_pieces: 5,
    longest_row: 8192,
    residuals: 5,
    pass_price: 0,
    runners_up: 2,
    exhaustive: true,
};

impl Effort {
    pub const fn of(level: Level) -> &'static Self {
        match level {
            Level::Fastest => &FASTEST,
            Level::Default => &DEFAULT,
            Level::Smallest => &SMALLEST,
        }
    }

    /// How many of `len` bytes to sample, or `None` to count all. A sample of more than half would
    /// save no time.
    pub fn sample_len(&self, len: usize) -> Option<usize> {
        let size = (len / self.sampling?).max(MIN_SAMPLE_LEN);
        (len >= 2 * MIN_SAMPLE_LEN).then_some(size)
    }
}
