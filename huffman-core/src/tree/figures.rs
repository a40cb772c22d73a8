//! The figures by which the textbooks judge a code.

use super::{NaryTree, Radix, Ties};
use crate::code::CodeError;
use crate::code::memory::filled_vec;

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
        if leaves.len() != lengths.len() {
            let (expected, found) = (leaves.len() as u64, lengths.len() as u64);
            return Err(CodeError::CountMismatch { expected, found });
        }
        // This also checks that the weights' sum fits 64 bits, and so a cost fits 128.
        let best = NaryTree::new(leaves, radix, Ties::MinVariance)?;
        let weights = || leaves.iter().map(|leaf| leaf.1);
        let times = |(weight, length): (u64, usize)| u128::from(weight) * length as u128;
        let cost = weights().zip(lengths.iter().copied()).map(times).sum();
        let (total, radix) = (weights().sum::<u64>().max(1) as f64, f64::from(radix.get()));
        let shares = || weights().map(|weight| weight as f64 / total);
        let mean_length = cost as f64 / total;
        let bits = shares().filter(|&share| share > 0.0).map(|share| share * share.recip().log2());
        let spread =
            |(share, &length): (f64, &usize)| share * (length as f64 - mean_length).powi(2);

        // From the longest up, as the tree is built: a full tree then comes to exactly 1.
        let mut sorted = filled_vec(lengths.len(), 0)?;
        sorted.copy_from_slice(lengths);
        sorted.sort_unstable_by(|a, b| b.cmp(a));
        let raise = |nodes: f64, levels: usize| nodes / radix.powi(levels.min(2000) as i32);
        let add = |(nodes, depth), &length| (raise(nodes, depth - length) + 1.0, length);
        let (nodes, depth) = sorted.iter().fold((0.0, sorted[0]), add);
        Ok(Self {
            entropy: bits.fold(0.0, |sum, bits| sum + bits) / radix.log2(),
            mean_length,
            variance: shares().zip(lengths).map(spread).sum(),
            kraft_sum: raise(nodes, depth),
            cost,
            least_cost: weights().zip(best.lengths()).map(times).sum(),
        })
    }

    /// The mean length less the entropy.
    pub fn redundancy(&self) -> f64 {
        self.mean_length - self.entropy
    }
}
