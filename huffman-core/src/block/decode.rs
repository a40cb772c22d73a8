//! Reads nodes. Nothing in them is trusted.
//!
//! A node fills its `output`, and may scribble on a `spare` buffer that is just as long. A branch
//! has its children fill the spare buffer, lends them its output as their spare, and then merges.
//! So two buffers serve a whole tree, and one of them is the caller's.

mod array;
mod bit_stream;
mod mapped;
mod source;

use super::arena::Arena;
use super::map;
use super::node::{MAX_DEPTH, MAX_NESTING, Tag, index_bits};
use crate::Damage;
use crate::simd::{Ahead, Cpu, Symbols, packed_len};
use source::Source;

/// Why a coding could not be read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    Damaged(Damage),
    Reserved,
}

impl From<Damage> for Fault {
    fn from(damage: Damage) -> Self {
        Self::Damaged(damage)
    }
}

/// The most that is set aside at once: a bitmap or a group's symbols for each nesting, and the
/// symbols of the innermost node.
const fn aside_len(len: usize) -> usize {
    const _: () = assert!(MAX_NESTING == 2);
    len.div_ceil(8) + len.div_ceil(64) + 2 * size_of::<Symbols>() + 256
}

pub(crate) const fn scratch_len(len: usize) -> usize {
    Arena::room::<u8>(len + aside_len(len)) + Arena::room::<u16>(bit_stream::table_len(len))
}

/// Fills `content` from `coding`, using a `scratch` of [`scratch_len`] bytes.
pub(crate) fn decode(
    cpu: Cpu,
    coding: &[u8],
    content: &mut [u8],
    scratch: &mut [u8],
    ahead: Ahead<'_>,
) -> Result<(), Fault> {
    let (len, mut arena) = (content.len(), Arena(scratch));
    let (spare, aside) = arena.take(len + aside_len(len)).split_at_mut(len);
    let table = arena.take(bit_stream::table_len(len));
    let mut decoder =
        Decoder { cpu, source: Source(coding), table, aside, ahead, depth: 0, nesting: 0 };
    match coding.first().copied().and_then(Tag::from_byte) {
        Some(Tag::Planes | Tag::Array) => decoder.array(content, spare)?,
        Some(Tag::Mapped) if map::IS_BUILT => decoder.mapped(content, spare)?,
        Some(Tag::Mapped) => return Err(Fault::Reserved),
        _ => decoder.node(content, spare)?,
    }
    decoder.finish()
}

struct Decoder<'c, 'w> {
    cpu: Cpu,
    source: Source<'c>,
    table: &'w mut [u16],
    /// Holds what would otherwise weigh on a small device's stack. See [`aside_len`].
    aside: &'w mut [u8],
    ahead: Ahead<'c>,
    depth: u8,
    nesting: u8,
}

/// What a branch holds before its children.
struct Branch<'c> {
    zeros: usize,
    /// As it stands in the coding.
    bitmap: &'c [u8],
    nested: bool,
    /// The 0 side, if that is a run, which a merge can take without having it spelled out.
    run: Option<u8>,
}

// `node`, with `branch` and `parts` inlined, is on the stack once for each level, so the rest stay out of
// line. `.ci/cross` holds the total to 2 KiB on a Cortex-M4.
impl<'c> Decoder<'c, '_> {
    fn finish(&self) -> Result<(), Fault> {
        check(self.source.0.is_empty(), Damage::Length)
    }

    /// Reads a node that takes up all of the source.
    #[inline(always)]
    fn all(&mut self, output: &mut [u8], spare: &mut [u8]) -> Result<(), Fault> {
        self.node(output, spare)?;
        self.finish()
    }

    fn node(&mut self, output: &mut [u8], spare: &mut [u8]) -> Result<(), Fault> {
        match self.enter()? {
            Tag::Stored => output.copy_from_slice(self.source.take(output.len())?),
            Tag::Run => output.fill(self.source.byte()?),
            Tag::BitStream { gap_bits } => self.bit_stream(gap_bits, output, spare)?,
            Tag::Branch { nested } => self.branch(nested, output, spare)?,
            Tag::Group { nested, gap_bits } => {
                self.group(gap_bits, output, nested.then_some(spare))?
            }
            // An array stands only at the root.
            Tag::Planes | Tag::Array | Tag::Mapped => return Err(Damage::Depth.into()),
            Tag::Parts => self.parts(output, spare)?,
        }
        self.depth -= 1;
        Ok(())
    }

    /// Goes a level down, and reads the tag there.
    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn enter(&mut self) -> Result<Tag, Fault> {
        check(self.depth <= MAX_DEPTH, Damage::Depth)?;
        self.depth += 1;
        Tag::from_byte(self.source.byte()?).ok_or(Fault::Reserved)
    }

    #[inline(never)]
    fn bit_stream(
        &mut self,
        gap_bits: u8,
        output: &mut [u8],
        spare: &mut [u8],
    ) -> Result<(), Fault> {
        Ok(bit_stream::read(&mut self.source, gap_bits, self.table, self.aside, output, spare)?)
    }

    #[inline(always)]
    fn branch(&mut self, nested: bool, output: &mut [u8], spare: &mut [u8]) -> Result<(), Fault> {
        // Borrowed where it lands, since a move would put it in the frame twice.
        let head = self.branch_head(nested, output.len());
        let branch = head.as_ref().map_err(|&fault| fault)?;
        if branch.run.is_none() {
            self.node(&mut spare[..branch.zeros], &mut output[..branch.zeros])?;
        }
        self.node(&mut spare[branch.zeros..], &mut output[branch.zeros..])?;
        self.merge(branch, spare, output)
    }

    #[cfg_attr(target_pointer_width = "64", inline(always))]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    fn branch_head(&mut self, nested: bool, len: usize) -> Result<Branch<'c>, Fault> {
        let zeros = self.source.cut(len)?;
        let bitmap = self.source.payload(nested, packed_len(len, 1))?;
        let is_run = self.depth <= MAX_DEPTH && self.source.0.first() == Some(&Tag::Run.to_byte());
        let run = if is_run { Some(self.source.take(2)?[1]) } else { None };
        Ok(Branch { zeros, bitmap, nested, run })
    }

    #[inline(never)]
    fn merge(&mut self, branch: &Branch<'c>, sides: &[u8], output: &mut [u8]) -> Result<(), Fault> {
        let mut bitmap = branch.bitmap;
        if branch.nested {
            check(self.nesting < MAX_NESTING, Damage::Depth)?;
            let len = packed_len(output.len(), 1);
            let (decoded, aside) = self.aside.split_at_mut(len);
            let (source, nesting) = (Source(bitmap), self.nesting + 1);
            Decoder { source, nesting, aside, table: self.table, ..*self }
                .all(decoded, &mut output[..len])?;
            bitmap = decoded;
        }
        check_padding(bitmap, output.len())?;
        let ones = self.cpu.merge(bitmap, branch.run, sides, output, &mut self.ahead);
        check(branch.zeros + ones == output.len(), Damage::Bits)
    }

    /// A group gets a `spare` buffer exactly if its payload is nested.
    #[inline(never)]
    fn group(
        &mut self,
        gap_bits: u8,
        output: &mut [u8],
        spare: Option<&mut [u8]>,
    ) -> Result<(), Fault> {
        let (symbols, aside) = self.aside.split_at_mut(size_of::<Symbols>());
        let symbols: &mut Symbols = &mut symbols.as_chunks_mut().0[0];
        symbols.fill(0);
        let bits = index_bits(self.source.symbol_set(gap_bits, symbols)?.len());
        let len = packed_len(output.len(), bits);
        let mut packed = self.source.payload(spare.is_some(), len)?;
        if let Some(spare) = spare {
            check(self.nesting < MAX_NESTING, Damage::Depth)?;
            let (source, nesting) = (Source(packed), self.nesting + 1);
            Decoder { source, nesting, aside, table: self.table, ..*self }
                .all(&mut spare[..len], &mut output[..len])?;
            packed = &spare[..len];
        }
        check_padding(packed, output.len() * bits as usize)?;
        self.cpu.unpack(packed, bits, symbols, output, &mut self.ahead);
        Ok(())
    }

    #[inline(always)]
    fn parts(&mut self, mut output: &mut [u8], spare: &mut [u8]) -> Result<(), Fault> {
        // Counting down keeps one number alive across the call, where counting up keeps two.
        for _ in (0..self.source.byte()?).rev() {
            let (part, rest) = output.split_at_mut(self.source.cut(output.len())?);
            output = rest;
            self.node(part, &mut spare[..part.len()])?;
        }
        self.node(output, &mut spare[..output.len()])
    }
}

fn check(holds: bool, damage: Damage) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(damage.into()) }
}

/// The bits of `payload` past the first `used` must be zeros.
fn check_padding(payload: &[u8], used: usize) -> Result<(), Fault> {
    check(payload.get(used / 8).is_none_or(|last| last >> (used % 8) == 0), Damage::Bits)
}
