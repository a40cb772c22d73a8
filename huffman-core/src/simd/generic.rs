//! The kernels for arrays of numbers, which need only what every [`Isa`](super::vector::Isa) has.
//!
//! A kernel does the whole vectors and leaves what remains to its portable twin.

mod numbers;
mod planes;
mod restore;

pub(super) use numbers::{accumulate, centre, subtract};
pub(super) use planes::{join, split};
pub(super) use restore::{add_rows, restore};
