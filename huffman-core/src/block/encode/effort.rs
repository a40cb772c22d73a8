//! What each level does.

use crate::Level;

/// Bytes in a sample that only has to tell noise from the rest.
pub(super) const GLANCE: usize = 1024;

pub(super) struct Effort {
    /// A sample is one byte in this many. With `None`, every byte is counted.
    pub sampling: Option<usize>,
    /// What passing a byte through one branch is worth, in 1/256 of a bit.
    pub branch_price: u64,
    /// What setting up one more leaf is worth, in bits, beyond those that it takes.
    pub leaf_price: u64,
    /// The most that a bent code may lose against the optimal one, in 1/1024.
    pub max_loss: u64,
    /// The least that coding must save over storing, in 1/1024.
    pub min_saving: usize,
    /// How deeply to nest payloads.
    pub nesting: u8,
    /// The least that nesting must save of a payload, in 1/1024.
    pub min_nested_saving: usize,
    /// The same, in bytes. A nested node takes a reader time to set up, however short it is.
    pub min_nested_gain: usize,
    /// The shortest payload that is worth a look.
    pub min_nested_len: usize,
    /// Whether to look for arrays of numbers unasked.
    pub guesses: bool,
    /// About how many bytes of an array are sampled to choose its transforms.
    pub array_sample: usize,
    /// How many stretches of an array are compared with those before, to find the row above.
    pub row_stretches: usize,
    /// The longest row that can be found so, in elements.
    pub longest_row: usize,
    /// How many kinds of residual have their entropy estimated, for each channel.
    pub residuals: usize,
    /// What a pass over an array's numbers must save, in 1/1024. Differences count as two.
    pub pass_price: usize,
    /// How many recipes for an array are written besides the one with the best estimate.
    pub runners_up: usize,
    /// Whether to cut blocks into parts, and write rival codings to keep the shorter.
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
    row_stretches: 0,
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
    row_stretches: 1,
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
    row_stretches: 5,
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

    /// How many of `len` bytes to sample, if that is much less than all of them.
    pub fn sample_len(&self, len: usize) -> Option<usize> {
        let size = (len / self.sampling?).max(4096);
        (len >= 8192).then_some(size)
    }
}
