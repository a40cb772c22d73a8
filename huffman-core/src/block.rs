//! One block: choose its coding, write it, read it.
//!
//! A coding is a tree of *nodes*. Each stands for a string of bytes whose length its parent knows,
//! and begins with a [`Tag`](node::Tag) that says how it gives them. `docs/format.md` has every field.

mod arena;
mod array;
mod decode;
mod encode;
mod node;

pub(crate) use decode::{Fault, decode, scratch_len as decode_scratch_len};
pub(crate) use encode::{encode, scratch_len as encode_scratch_len};
pub(crate) use node::field_len;

/// How a block is coded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum BlockKind {
    /// The bytes as they are.
    Stored,
    /// One byte, repeated.
    Run,
    /// An ordinary Huffman bit stream.
    BitStream,
    /// Huffman-coded bits, grouped by tree node.
    Pivot,
    /// Numbers, split into byte planes that are coded apart.
    Planes,
    /// Consecutive parts that are coded apart.
    Parts,
}

impl BlockKind {
    /// The kind of a block whose coding begins with `tag`.
    #[cfg(feature = "std")]
    pub(crate) fn of(tag: u8) -> Option<Self> {
        use node::Tag;
        Some(match Tag::from_byte(tag)? {
            Tag::Stored => Self::Stored,
            Tag::Run => Self::Run,
            Tag::BitStream { .. } => Self::BitStream,
            Tag::Branch { .. } | Tag::Group { .. } => Self::Pivot,
            Tag::Planes | Tag::Array => Self::Planes,
            Tag::Parts => Self::Parts,
        })
    }
}

/// No coding is longer than a stored one.
pub(crate) const fn max_coded_len(len: usize) -> usize {
    1 + len
}
