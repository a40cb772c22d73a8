//! Each kernel, written once for every instruction set.
//!
//! A kernel does the whole vectors and leaves what remains to its portable twin. Everything here
//! must be inlined into [`Isa::enable`](super::vector::Isa::enable), or it is compiled without the
//! instructions it is written for.

mod indices;
mod lookup;
mod pivot;
mod planes;
mod samples;

pub(super) use indices::{pack, unpack};
pub(super) use lookup::translate;
pub(super) use pivot::{merge, partition};
pub(super) use planes::{join, split};
pub(super) use samples::{accumulate, subtract};
