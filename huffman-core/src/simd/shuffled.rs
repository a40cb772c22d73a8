//! The kernels for a CPU that has [`Shuffles`](super::vector::Shuffles).
//!
//! A kernel does the whole vectors and leaves what remains to its portable twin.

mod indices;
mod lookup;
mod pivot;

pub(super) use super::generic::*;
pub(super) use indices::{pack, unpack};
pub(super) use lookup::translate;
#[cfg(x86_vectors)]
pub(super) use pivot::translate_and_partition;
pub(super) use pivot::{merge, partition};

use super::{Tallies, portable};

/// Shuffles do not help with counting.
#[inline(always)]
pub fn count<S>(_: S, bytes: &[u8], tallies: &mut Tallies) {
    portable::count(bytes, tallies);
}
