//! A decoder that follows `docs/format.md` line by line, and uses the page's letters.
//!
//! It is evidence only so long as it owes nothing to the library: change it from the page, never
//! from the library's source.

mod array;
mod input;
mod mapped;
mod node;
mod planes;
mod tally;

pub use array::SIZES;
use input::Input;
pub use mapped::{MAPPED_TAG, Map};
pub use node::{Kind, Place};
pub use planes::TRANSFORMS;
pub use tally::{Feature, Tally};
use xxhash_rust::xxh3::xxh3_64_with_seed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The input breaks this rule.
    Damaged(&'static str),
    Reserved,
}

type Result<T> = std::result::Result<T, Refusal>;

fn must(holds: bool, rule: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(Refusal::Damaged(rule)) }
}

fn reserved_unless(known: bool) -> Result<()> {
    if known { Ok(()) } else { Err(Refusal::Reserved) }
}

/// The content of one or more frames.
pub fn file(bytes: &[u8], tally: &mut Tally) -> Result<Vec<u8>> {
    let mut input = Input(bytes);
    let mut content = frame(&mut input, tally)?;
    while !input.0.is_empty() {
        tally.insert(Feature::JoinedFrames);
        content.extend(frame(&mut input, tally)?);
    }
    Ok(content)
}

/// The `n` bytes that a block's coding stands for.
pub fn coding(bytes: &[u8], n: usize, tally: &mut Tally) -> Result<Vec<u8>> {
    node::exactly(bytes, n, Place::BLOCK, tally)
}

fn frame(input: &mut Input, tally: &mut Tally) -> Result<Vec<u8>> {
    must(input.bytes(4)? == [0x89, 0x48, 0x55, 0x46], "a frame begins with the magic")?;
    reserved_unless(input.byte()? == 1)?;
    let b = input.byte()?;
    reserved_unless((8..=20).contains(&b))?;
    tally.insert(Feature::BlockSize(b));

    let mut content = Vec::new();
    while let n @ 1.. = input.varint()? {
        must(n <= 1 << b, "a block fits the block size")?;
        let (n, p) = (n as usize, content.len() as u64);
        let c = input.field(n + 1)?;
        must((1..=n + 1).contains(&c), "a coding is at most a byte longer than its content")?;
        let checksum = input.bytes(4)?;
        let block = coding(input.bytes(c)?, n, tally)?;
        let hash = xxh3_64_with_seed(&block, p.wrapping_mul(256).wrapping_add(b.into()));
        must(checksum == &hash.to_le_bytes()[..4], "the checksum matches")?;
        content.extend(block);

        tally.extend((p > 0).then_some(Feature::SeveralBlocks));
        tally.extend((p % (1 << b) > 0).then_some(Feature::BlockAfterShortBlock));
    }
    must(input.varint()? == content.len() as u64, "the total is the content's length")?;
    tally.extend(content.is_empty().then_some(Feature::EmptyFrame));
    Ok(content)
}
