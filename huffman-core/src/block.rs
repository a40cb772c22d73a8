//! One block: choose its coding, write it, read it.
//!
//! A coding is a tree of *nodes*. Each stands for a string of bytes whose length its parent knows,
//! and begins with a [`Tag`](node::Tag) that says how it gives them. `docs/format.md` has every field.

mod arena;
mod array;
mod decode;
mod encode;
mod map;
mod node;

pub(crate) use decode::{Fault, decode, scratch_len as decode_scratch_len};
pub(crate) use encode::{encode, scratch_len as encode_scratch_len};
pub use map::Map;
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
            Tag::Planes | Tag::Array | Tag::Mapped => Self::Planes,
            Tag::Parts => Self::Parts,
        })
    }
}

/// The map of each channel, if the `coding` of a block is a mapped node.
#[cfg(feature = "std")]
pub(crate) fn maps(coding: &[u8]) -> impl Iterator<Item = Map> {
    let head = match *coding {
        [tag, channels, form, ..] if tag == node::Tag::Mapped.to_byte() => {
            map::columns::Columns::from_bytes([channels, form])
        }
        _ => None,
    };
    head.into_iter().flat_map(|head| {
        coding[3..].iter().take(head.channels).filter_map(move |&it| Map::from_byte(it, head.size))
    })
}

/// No coding is longer than a stored one.
pub(crate) const fn max_coded_len(len: usize) -> usize {
    1 + len
}
