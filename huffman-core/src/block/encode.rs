//! Chooses how to code a string of bytes, and writes it as a node.
//!
//! Every way of coding is an *attempt* to write a node into a [`Sink`] of limited room, and gives
//! up once it is clear that the node will not fit. Storing the bytes is the last resort.
//!
//! All choices rest on integer arithmetic, so that every CPU makes the same ones.

mod array;
mod bit_stream;
mod compete;
mod effort;
mod grouping;
mod guess;
mod mapped;
mod parts;
mod pivot;
mod plan;
mod plane;
mod recipe;
mod sink;

use super::arena::Arena;
use super::max_coded_len;
use super::node::{MAX_NESTING, Tag};
use crate::histogram::{self, Counts, entropy};
use crate::simd::{Cpu, Tallies};
use crate::{Level, Options};
use effort::Effort;
use sink::{Abandoned, Attempt, Contest, Sink};

/// Below this length, the headers of a tree of nodes outweigh what they buy.
const MIN_PIVOT_LEN: usize = 1024;

/// The most that the arena must hold. Each term belongs to the function that takes it.
pub(crate) const fn scratch_len(len: usize, options: Options) -> usize {
    let effort = Effort::of(options.level);
    let numeric = options.element.is_some() || effort.guesses;
    // The guess is done before the planes are taken.
    let planes = if numeric { larger(Arena::room::<u8>(len), guess::scratch_len(len)) } else { 0 };
    let rival = Arena::room::<u8>(max_coded_len(len));
    let unmapped = effort.guesses as usize * rival + planes + plane_scratch_len(len, effort);
    if !numeric || !mapped::is_allowed(options) {
        return unmapped;
    }
    // A mapped node is written first, unless it follows a hint or a search at another effort.
    let is_rival = effort.exhaustive || (effort.guesses && options.element.is_some());
    larger(unmapped, is_rival as usize * rival + mapped::scratch_len(len, effort))
}

/// What coding a block or a plane of `len` bytes takes.
const fn plane_scratch_len(len: usize, effort: &Effort) -> usize {
    let rival = Arena::room::<u8>(max_coded_len(len));
    let parts = rival + plane::scratch_len(len) + parts::scratch_len(len);
    effort.exhaustive as usize * parts + coded_scratch_len(len, effort, 0)
}

const fn coded_scratch_len(len: usize, effort: &Effort, nesting: u8) -> usize {
    let counting = Arena::room::<Counts>(1) + Arena::room::<Tallies>(1);
    let nested = if effort.nesting == 0 || nesting == MAX_NESTING {
        0
    } else {
        // Past the effort's depth, only a bitmap is nested.
        let payload = len.div_ceil(if nesting < effort.nesting { 2 } else { 8 });
        Arena::room::<u8>(payload) + coded_scratch_len(payload, effort, nesting + 1)
    };
    // The tables of a bit stream and of a plan are gone before any buffer is taken.
    let tables = larger(bit_stream::SCRATCH_LEN, plan::SCRATCH_LEN);
    counting + larger(tables, 2 * Arena::room::<u8>(len) + nested)
}

const fn larger(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}

/// Codes `content`, which is not empty, and returns the coding's length.
///
/// `coding` has room for [`max_coded_len`] bytes, and `scratch` for [`scratch_len`].
pub(crate) fn encode(
    cpu: Cpu,
    options: Options,
    content: &[u8],
    coding: &mut [u8],
    scratch: &mut [u8],
) -> usize {
    let encoder = Encoder { cpu, options, effort: Effort::of(options.level), depth: 0, nesting: 0 };
    let mut sink = Sink::new(&mut coding[..max_coded_len(content.len())]);
    let written =
        encoder.or_stored(content, &mut sink, |sink| encoder.block(content, sink, Arena(scratch)));
    debug_assert!(written.is_ok(), "stored bytes always fit");
    sink.len()
}

/// About how many bytes it takes to code `len` bytes with one code, table included.
///
/// The `counts`, which are not all zero, are of those bytes or of a sample.
fn estimated_len(cpu: Cpu, counts: &Counts, len: usize) -> usize {
    let (total, symbols, mut bits) = cpu.accelerate(
        #[inline(always)]
        || {
            let (counts, mut total, mut symbols) = (histogram::occupied(counts), 0, 0);
            for &count in counts {
                (total, symbols) = (total + count, symbols + u32::from(count > 0));
            }
            (total, symbols, entropy::rough_bits(counts, total))
        },
    );
    if (total as usize) < len {
        // A sample looks more orderly than its source, by about 0.72 bits for each symbol seen.
        bits += (u64::from(symbols - 1) << entropy::POINT) * 3 / 4;
    }
    let bytes = (bits / u64::from(total) * len as u64) >> (entropy::POINT + 3);
    bytes as usize + symbols as usize / 2
}

/// The settings, and the place in the tree of nodes, for the node about to be written.
#[derive(Clone, Copy)]
struct Encoder {
    cpu: Cpu,
    options: Options,
    effort: &'static Effort,
    depth: u8,
    nesting: u8,
}

impl Encoder {
    fn child(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }

    /// Makes the attempt in as much room as is worth the trouble, and else stores the `content`.
    fn or_stored(
        self,
        content: &[u8],
        sink: &mut Sink<'_>,
        attempt: impl FnOnce(&mut Sink<'_>) -> Attempt,
    ) -> Attempt {
        let room = content.len() - content.len() * self.effort.min_saving / 1024;
        sink.within(room, attempt).or_else(|_| {
            sink.put(&[Tag::Stored.to_byte()])?;
            sink.put(content)
        })
    }

    /// Codes a whole block, which alone may be an array of numbers.
    fn block(self, content: &[u8], sink: &mut Sink<'_>, mut arena: Arena<'_>) -> Attempt {
        let mut contest = Contest::new(sink);
        self.compete(content, &mut contest, arena.lend());
        if self.effort.exhaustive {
            // So that the highest level is never the larger.
            let default = Self { effort: Effort::of(Level::Default), ..self };
            default.compete(content, &mut contest, arena);
        }
        contest.outcome
    }

    /// Codes a block or a plane.
    fn bytes(self, content: &[u8], sink: &mut Sink<'_>, arena: Arena<'_>) -> Attempt {
        if self.effort.exhaustive && !self.options.bit_stream_only {
            self.whole_or_in_parts(content, sink, arena)
        } else {
            self.coded(content, sink, arena)
        }
    }

    /// Codes `content` with one code.
    fn coded(self, content: &[u8], sink: &mut Sink<'_>, mut arena: Arena<'_>) -> Attempt {
        let (counts, tallies) = (arena.one(), arena.one());
        let len = content.len();
        if let Some(size) = self.effort.sample_len(len) {
            // Planes and payloads are often noise, which a glance can tell.
            if self.depth > 0 {
                histogram::sample(
                    self.cpu,
                    content,
                    arena.lend().take(effort::GLANCE),
                    counts,
                    tallies,
                );
                sink.expect(estimated_len(self.cpu, counts, len))?;
            }
            if !self.options.bit_stream_only {
                histogram::sample(self.cpu, content, arena.lend().take(size), counts, tallies);
                let room = sink.room();
                match sink.within(room, |sink| self.counted(content, counts, sink, arena.lend())) {
                    Err(Abandoned::Misled) => {}
                    outcome => return outcome,
                }
            }
        }
        histogram::count(self.cpu, content, counts, tallies);
        self.counted(content, counts, sink, arena)
    }

    /// Codes `content` with a code for `counts`, which are of all its bytes or of a sample.
    fn counted(
        self,
        content: &[u8],
        counts: &Counts,
        sink: &mut Sink<'_>,
        arena: Arena<'_>,
    ) -> Attempt {
        if counts[usize::from(content[0])] as usize == content.len() {
            sink.put(&[Tag::Run.to_byte(), content[0]])
        } else if self.options.bit_stream_only || (self.depth == 0 && content.len() < MIN_PIVOT_LEN)
        {
            bit_stream::write(content, counts, sink, arena)
        } else {
            self.pivot(content, counts, sink, arena)
        }
    }
}
