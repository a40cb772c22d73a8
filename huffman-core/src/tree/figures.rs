//! The figures by which the textbooks judge a code.

use super::Radix;
use crate::code::memory::Memory;
use crate::code::{CodeError, check_alphabet, merge_sorted};

/// How good a code is for some weights. Lengths and entropy are in the code's own digits.
///
/// Needs the feature `std`.
///
/// ```
/// use huffman_core::tree::{Figures, Radix};
///
/// let leaves = [('a', 2), ('b', 1), ('c', 1)];
/// let best = Figures::new(&leaves, &[1, 2, 2], Radix::BINARY)?;
/// assert_eq!((best.mean_length, best.variance, best.redundancy()), (1.5, 0.25, 0.0));
/// let fixed = Figures::new(&leaves, &[2, 2, 2], Radix::BINARY)?;
/// assert_eq!((fixed.kraft_sum, fixed.cost - fixed.least_cost), (0.75, 2));
/// # Ok::<(), huffman_core::code::CodeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    /// The bound below which no code's mean length lies.
    pub entropy: f64,
    /// The mean length of a codeword.
    pub mean_length: f64,
    /// The variance of the codewords' lengths.
    pub variance: f64,
    /// The sum of the radix to the power of minus each length. No prefix code's is above 1.
    pub kraft_sum: f64,
    /// The sum of each weight times its length, exactly.
    pub cost: u128,
    /// The cost of a Huffman code. A prefix code is optimal if it costs no more.
    pub least_cost: u128,
}

impl Figures {
    /// The figures of a code with these `lengths`, one for each leaf. If every weight is zero, so
    /// are the entropy, the mean and the variance.
    pub fn new<S>(leaves: &[(S, u64)], lengths: &[usize], radix: Radix) -> Result<Self, CodeError> {
        Self::measure(leaves, lengths, radix, Memory::Allocator)
    }

    /// `new` in a workspace of [`workspace_len`](super::workspace_len).
    pub fn new_in<S>(
        leaves: &[(S, u64)],
        lengths: &[usize],
        radix: Radix,
        workspace: &mut [u64],
    ) -> Result<Self, CodeError> {
        Self::measure(leaves, lengths, radix, super::memory(leaves.len(), workspace)?)
    }

    fn measure<S>(
        leaves: &[(S, u64)],
        lengths: &[usize],
        radix: Radix,
        mut memory: Memory<'_>,
    ) -> Result<Self, CodeError> {
        CodeError::unless_equal(leaves.len(), lengths.len())?;
        check_alphabet(leaves.len())?;
        if leaves.is_empty() {
            return Err(CodeError::NoSymbols);
        }
        // The weights' sum fits 64 bits, so a cost fits 128.
        let total = super::total_weight(leaves)?.max(1) as f64;
        let least_cost = least_cost(leaves, radix, memory.scratch())?;
        let radix = f64::from(radix.get());
        let weights = || leaves.iter().map(|leaf| leaf.1);
        let times = |(weight, length): (u64, usize)| u128::from(weight) * length as u128;
        let cost = weights().zip(lengths.iter().copied()).map(times).sum();
        let shares = || weights().map(|weight| weight as f64 / total);
        let mean_length = cost as f64 / total;
        let bits = shares().filter(|&share| share > 0.0).map(|share| share * share.recip().log2());
        let spread =
            |(share, &length): (f64, &usize)| share * (length as f64 - mean_length).powi(2);
        Ok(Self {
            entropy: bits.fold(0.0, |sum, bits| sum + bits) / radix.log2(),
            mean_length,
            variance: shares().zip(lengths).map(spread).sum(),
            kraft_sum: kraft_sum(lengths, radix, memory)?,
            cost,
            least_cost,
        })
    }

    /// The mean length less the entropy.
    pub fn redundancy(&self) -> f64 {
        self.mean_length - self.entropy
    }
}

/// The cost of a Huffman code: each node but the root adds a digit to all the weight below it.
fn least_cost<S>(
    leaves: &[(S, u64)],
    radix: Radix,
    mut memory: Memory<'_>,
) -> Result<u128, CodeError> {
    if let [(_, weight)] = *leaves {
        return Ok(weight.into()); // A lone symbol takes one digit.
    }
    let mut weights = memory.filled(leaves.len(), 0)?;
    weights.iter_mut().zip(leaves).for_each(|(weight, leaf)| *weight = leaf.1);
    weights.sort_unstable();
    let mut cost = 0;
    merge_sorted(&mut weights, radix.get().into(), |_, weight| cost += u128::from(weight));
    Ok(cost)
}

/// Adds from the longest codeword up, as a tree is built, so that a full tree comes to exactly 1.
fn kraft_sum(lengths: &[usize], radix: f64, mut memory: Memory<'_>) -> Result<f64, CodeError> {
    /// Any radix to this power is infinite as an `f64`, so more levels change nothing.
    const MAX_LEVELS: usize = 2000;
    let mut sorted = memory.filled(lengths.len(), 0)?;
    sorted.copy_from_slice(lengths);
    sorted.sort_unstable_by(|a, b| b.cmp(a));
    let raise = |nodes: f64, levels: usize| nodes / radix.powi(levels.min(MAX_LEVELS) as i32);
    let add = |(nodes, depth), &length| (raise(nodes, depth - length) + 1.0, length);
    let (nodes, depth) = sorted.iter().fold((0.0, sorted[0]), add);
    Ok(raise(nodes, depth))
}
