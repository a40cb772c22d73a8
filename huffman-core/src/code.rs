//! Prefix codes: optimal code lengths, codewords, and validated codebooks.
//!
//! Symbols here are numbers from 0: a symbol is its position in the counts or lengths. Anything
//! that needs memory comes in two forms. The plain one allocates, and reports failure as
//! [`CodeError::OutOfMemory`]. The one ending in `_in` works in a `[u64]` that the caller owns, whose
//! length a `const fn` gives and whose contents do not matter.
//!
//! ```
//! use huffman_core::code::Codebook;
//!
//! let mut workspace = [0; Codebook::workspace_len(4)];
//! let book = Codebook::from_counts_in(&[5, 1, 6, 3], 15, &mut workspace)?;
//! let codes: Vec<_> = book.iter().map(|(symbol, code)| format!("{symbol}={code}")).collect();
//! assert_eq!(codes, ["2=0", "0=10", "1=110", "3=111"]);
//! # Ok::<(), huffman_core::code::CodeError>(())
//! ```

mod build;
mod codebook;
mod codeword;
mod dealer;
mod error;
mod lengths;
pub(crate) mod memory;
mod merge;
mod optimal;
mod package_merge;
mod weight;

pub use codebook::Codebook;
pub use codeword::Codeword;
pub use error::CodeError;
pub(crate) use lengths::{fill_lengths, sorted_weights_to_lengths};
pub use lengths::{lengths_workspace_len, limited_lengths_in, optimal_lengths_in};
pub(crate) use merge::{first_branch_children, merge_sorted};
pub use weight::{Limit, Weight};

#[cfg(feature = "alloc")]
pub use lengths::{limited_lengths, optimal_lengths};

/// The size of the largest alphabet: every symbol is below this.
pub const MAX_SYMBOLS: usize = 1 << SYMBOL_BITS;

/// The length in bits of the longest codeword. Paths in a [`Tree`](crate::tree::Tree) have no limit.
pub const MAX_CODE_LEN: u8 = 56;

pub(crate) const SYMBOL_BITS: u32 = 24;
pub(crate) const SYMBOL_MASK: u32 = (1 << SYMBOL_BITS) - 1;

pub(crate) fn check_alphabet(symbols: usize) -> Result<(), CodeError> {
    if symbols <= MAX_SYMBOLS { Ok(()) } else { Err(CodeError::TooManySymbols) }
}

/// Caps the argument of a workspace formula, so that it cannot overflow on a 32-bit target.
pub(crate) const fn capped(symbols: usize) -> usize {
    if symbols < MAX_SYMBOLS { symbols } else { MAX_SYMBOLS }
}
