//! The kernels for a CPU that has [`Masks`](super::vector::Masks).
//!
//! A kernel takes what is less than a vector in one masked step, so short strings are fast too.

mod count;
mod indices;
mod lookup;
mod pivot;

pub(super) use super::generic::*;
pub(super) use count::count;
pub(super) use indices::{pack, unpack};
pub(super) use lookup::translate;
pub(super) use pivot::{merge, partition};
