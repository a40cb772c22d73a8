//! Reads nodes. Nothing in them is trusted.
//!
//! A node fills its `output`, and may scribble on a `spare` buffer that is just as long. A branch
//! has its children fill the spare buffer, lends them its output as their spare, and then merges.
//! So two buffers serve a whole tree, and one of them is the caller's.

mod bit_stream;
mod source;

use super::arena::Arena;
use super::node::{Layout, MAX_DEPTH, MAX_NESTING, Tag, Transform, index_bits};
use crate::Damage;
use crate::simd::{Cpu, MAX_WIDTH, Symbols, packed_len};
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

/// Room for a nested bitmap, and for those nested within it.
const fn bitmaps_len(len: usize) -> usize {
    const _: () = assert!(MAX_NESTING == 2);
    len.div_ceil(8) + len.div_ceil(64)
}

pub(crate) const fn scratch_len(len: usize) -> usize {
    Arena::room::<u8>(len + bitmaps_len(len)) + Arena::room::<u16>(bit_stream::table_len(len))
}

/// Fills `content` from `coding`, using a `scratch` of [`scratch_len`] bytes.
pub(crate) fn decode(
    cpu: Cpu,
    coding: &[u8],
    content: &mut [u8],
    scratch: &mut [u8],
) -> Result<(), Fault> {
    let (len, mut arena) = (content.len(), Arena(scratch));
    let (spare, bitmaps) = arena.take(len + bitmaps_len(len)).split_at_mut(len);
    let table = arena.take(bit_stream::table_len(len));
    Decoder { cpu, source: Source(coding), table, bitmaps, depth: 0, nesting: 0 }
        .all(content, spare)
}

struct Decoder<'c, 'w> {
    cpu: Cpu,
    source: Source<'c>,
    table: &'w mut [u16],
    bitmaps: &'w mut [u8],
    depth: u8,
    nesting: u8,
}

/// The bits of a branch or a group, as they stand in the coding.
#[derive(Clone, Copy)]
struct Payload<'c> {
    bytes: &'c [u8],
    nested: bool,
}

// Only `node` and `branch` recurse deeply. The rest stay out of line, to keep their frames small.
impl<'c> Decoder<'c, '_> {
    /// Reads a node that takes up all of the source.
    fn all(mut self, output: &mut [u8], spare: &mut [u8]) -> Result<(), Fault> {
        self.node(output, spare)?;
        check(self.source.0.is_empty(), Damage::Length)
    }

    fn node(&mut self, output: &mut [u8], spare: &mut [u8]) -> Result<(), Fault> {
        check(self.depth <= MAX_DEPTH, Damage::Depth)?;
        self.depth += 1;
        match Tag::from_byte(self.source.byte()?).ok_or(Fault::Reserved)? {
            Tag::Stored => output.copy_from_slice(self.source.take(output.len())?),
            Tag::Run => output.fill(self.source.byte()?),
            Tag::BitStream { gap_bits } => {
                bit_stream::read(&mut self.source, gap_bits, self.table, output)?;
            }
            Tag::Branch { nested } => self.branch(nested, output, spare)?,
            Tag::Group { nested, gap_bits } => self.group(nested, gap_bits, output, spare)?,
            Tag::Planes => self.planes(output, spare)?,
            Tag::Parts => self.parts(output, spare)?,
        }
        self.depth -= 1;
        Ok(())
    }

    #[inline(always)]
    fn branch(&mut self, nested: bool, output: &mut [u8], spare: &mut [u8]) -> Result<(), Fault> {
        let zeros = self.source.cut(output.len())?;
        let bitmap = self.payload(nested, packed_len(output.len(), 1))?;
        let run = self.run()?;
        if run.is_none() {
            self.node(&mut spare[..zeros], &mut output[..zeros])?;
        }
        self.node(&mut spare[zeros..], &mut output[zeros..])?;
        self.merge(bitmap, (zeros, run), spare, output)
    }

    /// Reads the next node if it is a run, which a merge can take without having it spelled out.
    fn run(&mut self) -> Result<Option<u8>, Fault> {
        let found = self.depth <= MAX_DEPTH && self.source.0.first() == Some(&Tag::Run.to_byte());
        Ok(if found { Some(self.source.take(2)?[1]) } else { None })
    }

    #[inline(never)]
    fn merge(
        &mut self,
        payload: Payload<'c>,
        (zeros, run): (usize, Option<u8>),
        sides: &[u8],
        output: &mut [u8],
    ) -> Result<(), Fault> {
        let mut bitmap = payload.bytes;
        if payload.nested {
            check(self.nesting < MAX_NESTING, Damage::Depth)?;
            let len = packed_len(output.len(), 1);
            let (decoded, bitmaps) = self.bitmaps.split_at_mut(len);
            let (source, nesting) = (Source(payload.bytes), self.nesting + 1);
            Decoder { source, nesting, bitmaps, table: self.table, ..*self }
                .all(decoded, &mut output[..len])?;
            bitmap = decoded;
        }
        check_padding(bitmap, output.len())?;
        let ones = self.cpu.merge(bitmap, run, sides, output);
        check(zeros + ones == output.len(), Damage::Bits)
    }

    #[inline(never)]
    fn group(
        &mut self,
        nested: bool,
        gap_bits: u8,
        output: &mut [u8],
        spare: &mut [u8],
    ) -> Result<(), Fault> {
        let mut symbols: Symbols = [0; _];
        let bits = index_bits(self.source.symbol_set(gap_bits, &mut symbols)?.len());
        let len = packed_len(output.len(), bits);
        let mut packed = self.payload(nested, len)?.bytes;
        if nested {
            check(self.nesting < MAX_NESTING, Damage::Depth)?;
            let (source, nesting) = (Source(packed), self.nesting + 1);
            Decoder { source, nesting, bitmaps: self.bitmaps, table: self.table, ..*self }
                .all(&mut spare[..len], &mut output[..len])?;
            packed = &spare[..len];
        }
        check_padding(packed, output.len() * bits as usize)?;
        self.cpu.unpack(packed, bits, &symbols, output);
        Ok(())
    }

    /// Steps over a payload that stands for `len` bytes.
    #[inline(always)]
    fn payload(&mut self, nested: bool, len: usize) -> Result<Payload<'c>, Fault> {
        let coded_len = if nested { self.source.cut(len)? } else { len };
        Ok(Payload { bytes: self.source.take(coded_len)?, nested })
    }

    #[inline(never)]
    fn planes(&mut self, output: &mut [u8], spare: &mut [u8]) -> Result<(), Fault> {
        let layout = [self.source.byte()?, self.source.byte()?];
        let layout = Layout::from_bytes(layout).ok_or(Fault::Reserved)?;
        // Planes stand only at the root, so that their large frame is on the stack at most once.
        check(self.depth == 1, Damage::Depth)?;
        check(output.len() >= usize::from(layout.skip + layout.width), Damage::Length)?;

        let range = layout.elements(output.len());
        let (rest, tail) = output.split_at_mut(range.end);
        let (head, elements) = rest.split_at_mut(range.start);
        head.copy_from_slice(self.source.take(head.len())?);
        tail.copy_from_slice(self.source.take(tail.len())?);

        let width = usize::from(layout.width);
        let count = elements.len() / width;
        if width == 1 {
            self.node(elements, &mut spare[..count])?;
        } else {
            let mut planes: [&[u8]; MAX_WIDTH] = Default::default();
            for (plane, buffer) in planes[..width].iter_mut().zip(spare.chunks_exact_mut(count)) {
                *plane = self.plane(buffer, &mut elements[..count])?;
            }
            self.cpu.join(&planes[..width], layout.transform == Transform::Rotate, elements);
        }
        if let Transform::Difference { size } = layout.transform {
            self.cpu.accumulate(elements, width, size.into());
        }
        Ok(())
    }

    /// Reads a node into `buffer`, unless it is stored and can be used where it stands.
    fn plane<'p>(&mut self, buffer: &'p mut [u8], spare: &mut [u8]) -> Result<&'p [u8], Fault>
    where
        'c: 'p,
    {
        if self.source.0.first() == Some(&Tag::Stored.to_byte()) {
            return Ok(&self.source.take(1 + buffer.len())?[1..]);
        }
        self.node(buffer, spare)?;
        Ok(buffer)
    }

    #[inline(always)]
    fn parts(&mut self, mut output: &mut [u8], spare: &mut [u8]) -> Result<(), Fault> {
        for _ in 0..self.source.byte()? {
            let (part, rest) = output.split_at_mut(self.source.cut(output.len())?);
            self.node(part, &mut spare[..part.len()])?;
            output = rest;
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
