//! Writes one plane of an array, and looks for two patterns that other strings of bytes seldom have.
//!
//! - A plane of high bytes is often one repeated byte but for its ends: a file's header, or the first
//!   numbers, which have nothing before them to subtract. Cut off from those, the middle is a run,
//!   which takes two bytes and almost no time.
//! - In data that was interpolated, or that comes from a mosaic of sensors, the even and the odd bytes
//!   are of two kinds. A branch whose bits alternate gives each kind a code of its own.

use super::sink::{Attempt, Contest, Sink};
use super::{Encoder, estimated_len};
use crate::ByteOrder;
use crate::block::arena::Arena;
use crate::block::node::{Tag, field_len};
use crate::histogram::{self, Counts};
use crate::simd::{Shape, low_bits, packed_len};

/// The shortest plane in which a run is looked for, in bytes. Below it, the cuts cost what they save.
const MIN_RUN_LEN: usize = 32;
/// Each end that is cut from a run is at most one part in this many of the plane. A larger value
/// finds fewer runs.
const END_DIVISOR: usize = 8;
/// The shortest plane whose even and odd bytes could repay a second code, in bytes.
const MIN_ALTERNATING_LEN: usize = 4096;
/// Two codes are tried if their estimate is shorter by one part in this many. A larger value writes
/// more planes twice.
const ALTERNATING_MARGIN: usize = 64;

/// What an exhaustive effort takes: the halves of a plane, and a rival coding.
pub(super) const fn scratch_len(len: usize) -> usize {
    2 * Arena::room::<u8>(len)
}

impl Encoder {
    /// Writes a `plane`, which is not empty.
    pub(super) fn plane(self, plane: &[u8], sink: &mut Sink<'_>, arena: Arena<'_>) -> Attempt {
        let (len, end_len) = (plane.len(), plane.len() / END_DIVISOR);
        let middle = &plane[end_len..len - end_len];
        if len >= MIN_RUN_LEN && middle[1..] == middle[..middle.len() - 1] {
            self.run_with_ends(plane, sink, arena)
        } else {
            self.or_stored(plane, sink, |sink| self.whole_or_alternating(plane, sink, arena))
        }
    }

    /// Writes a `plane` whose middle is one repeated byte as up to three parts: the head, the longest
    /// run around the middle, and the tail.
    fn run_with_ends(self, plane: &[u8], sink: &mut Sink<'_>, mut arena: Arena<'_>) -> Attempt {
        let (len, byte) = (plane.len(), plane[plane.len() / 2]);
        let (ends, is_other) = (len / END_DIVISOR, |&other: &u8| other != byte);
        // The run's bounds are found to the nearest vector first, and then to the byte.
        let (head, tail) = self.cpu.accelerate(
            #[inline(always)]
            || (trim(plane[..ends].chunks(64), byte), trim(plane[len - ends..].rchunks(64), byte)),
        );
        let run_start = plane[..head].iter().rposition(is_other).map_or(0, |last| last + 1);
        let run_end =
            plane[len - tail..].iter().position(is_other).map_or(len, |at| len - tail + at);
        let (head, tail) = (&plane[..run_start], &plane[run_end..]);
        let others = u8::from(!head.is_empty()) + u8::from(!tail.is_empty());
        if others > 0 {
            sink.put(&[Tag::Parts.to_byte(), others])?;
        }
        let mut write = |end: &[u8], sink: &mut Sink<'_>| {
            self.or_stored(end, sink, |sink| self.child().coded(end, sink, arena.lend()))
        };
        if !head.is_empty() {
            sink.field(head.len(), len)?;
            write(head, sink)?;
        }
        if tail.is_empty() {
            return sink.put(&[Tag::Run.to_byte(), byte]);
        }
        sink.field(len - head.len() - tail.len(), len - head.len())?;
        sink.put(&[Tag::Run.to_byte(), byte])?;
        write(tail, sink)
    }

    /// Writes a plane with one code, or, if that is shorter, its even and odd bytes with a code each.
    fn whole_or_alternating(
        self,
        plane: &[u8],
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt {
        let len = plane.len();
        if !self.effort.exhaustive || self.options.bit_stream_only || len < MIN_ALTERNATING_LEN {
            return self.bytes(plane, sink, arena);
        }
        let (halves, pairs) = (arena.take(len), len / 2);
        let shape = Shape { width: 2, size: 1, order: ByteOrder::Little, rotated: 0 };
        self.cpu.split(&plane[..2 * pairs], shape, &mut halves[..2 * pairs]);
        halves[2 * pairs..].copy_from_slice(&plane[2 * pairs..]);
        // A branch holds its 1 side in reverse. A last byte with no partner has an even index, and
        // the reversal brings it to the end of the even ones.
        halves[pairs..].reverse();
        let (evens, odds) = halves.split_at(len - pairs);

        let mut contest = Contest::new(sink);
        contest.enter(arena.lend(), |sink, arena| self.bytes(plane, sink, arena));
        if self.gain_by_two_codes(evens, odds, arena.lend()) {
            contest.enter(arena, |sink, mut arena| {
                write_alternating_head(len, sink)?;
                [evens, odds].into_iter().try_for_each(|half| {
                    self.or_stored(half, sink, |sink| self.child().bytes(half, sink, arena.lend()))
                })
            });
        }
        contest.outcome
    }

    /// Whether a code each for `a` and `b` would be clearly shorter than one for both.
    fn gain_by_two_codes(self, a: &[u8], b: &[u8], mut arena: Arena<'_>) -> bool {
        let ([both, second], tallies) = (arena.one::<[Counts; 2]>(), arena.one());
        histogram::count(self.cpu, a, both, tallies);
        histogram::count(self.cpu, b, second, tallies);
        let apart =
            estimated_len(self.cpu, both, a.len()) + estimated_len(self.cpu, second, b.len());
        both.iter_mut().zip(second).for_each(|(count, more)| *count += *more);
        apart + apart / ALTERNATING_MARGIN < estimated_len(self.cpu, both, a.len() + b.len())
    }
}

/// How many bytes the `chunks` hold, up to the last chunk that has any but this `byte`.
#[inline(always)]
fn trim<'a>(chunks: impl Iterator<Item = &'a [u8]>, byte: u8) -> usize {
    let (mut len, mut kept) = (0, 0);
    for chunk in chunks {
        len += chunk.len();
        if chunk.iter().fold(0, |differences, other| differences | (other ^ byte)) != 0 {
            kept = len;
        }
    }
    kept
}

/// Writes a branch that sends `len` bytes to each side in turn, up to its children. Its bitmap is
/// nested as two runs, since padding may make the last byte differ.
fn write_alternating_head(len: usize, sink: &mut Sink<'_>) -> Attempt {
    const ODD_BITS: u8 = 0b1010_1010;
    let (bitmap_len, run) = (packed_len(len, 1), Tag::Run.to_byte());
    sink.put(&[Tag::Branch { nested: true }.to_byte()])?;
    sink.field(len.div_ceil(2), len)?;
    // The nested node has a tag, a count of parts and two runs, which make 6 bytes, and one field.
    sink.field(6 + field_len(bitmap_len), bitmap_len)?;
    sink.put(&[Tag::Parts.to_byte(), 1])?;
    sink.field(bitmap_len - 1, bitmap_len)?;
    sink.put(&[run, ODD_BITS, run, ODD_BITS & low_bits((len - 1) % 8 + 1) as u8])
}
