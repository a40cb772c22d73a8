//! Writes a Huffman code's bits grouped by tree node, from the root down.
//!
//! A branch partitions its ranks into a spare buffer, and its children partition them back. As in
//! the decoder, two buffers serve the whole tree. The bits of a branch or a group, its *payload*,
//! may then be *nested*: coded again as bytes, where that saves enough to repay a reader's time.

use super::plan::{Node, Plan};
use super::sink::{Abandoned, Attempt, Sink, set_field};
use super::{Encoder, estimated_len};
use crate::block::arena::Arena;
use crate::block::node::{MAX_DEPTH, MAX_NESTING, Tag, field_len, index_bits};
use crate::histogram::Counts;
use crate::simd::packed_len;

/// A branch of at most this many bytes is stored instead: its headers and its children's would take
/// more than it saves.
const MAX_STORED_LEN: usize = 12;
/// Fewer bytes than this take the first bent code that is found. A full search would give a little
/// less size, and take longer than coding them.
const HURRY_BELOW: usize = 16 << 10;
/// A branch is *lopsided* if fewer than one in this many of its bytes take one side. A lower number
/// nests more bitmaps, which is smaller and slower.
const LOPSIDED: usize = 24;
/// The bytes that a lopsided branch must have for its bitmap to repay a nested node's headers.
const MIN_LOPSIDED_LEN: usize = 1024;
/// A sample has misled the plan if the coding exceeds the expected length by more than one part in
/// the first number, plus one part of the content in the second. The block is then counted in full
/// and written again, so tighter margins trade time for size.
const MISLED_MARGINS: (usize, usize) = (16, 128);

impl Encoder {
    /// Plans and writes a tree of nodes. The `counts` are of all the `content`, or of a sample.
    pub(super) fn pivot(
        self,
        content: &[u8],
        counts: &Counts,
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt {
        let len = content.len();
        // Planes and payloads are often noise, and an estimate rules those out before any plan.
        if self.depth > 0 {
            sink.expect(estimated_len(self.cpu, counts, len))?;
        }
        // A block may hold hundreds of short nodes, so even the highest level hurries those.
        let hurried = len < HURRY_BELOW && (self.depth > 0 || !self.effort.exhaustive);
        let plan = Plan::new(self.cpu, counts, len, self.effort, hurried, arena.lend());
        sink.expect(plan.expected_len)?;
        let (ranks, spare) = (arena.take(len), arena.take(len));
        let mut writer = TreeWriter {
            plan: &plan,
            untranslated: Some(content),
            sink,
            arena,
            saved_by_nesting: 0,
        };
        let start = writer.sink.len();
        let outcome = writer.node(self, plan.root, ranks, spare);

        let sampled = (counts.iter().sum::<u32>() as usize) < len;
        // The plan knows nothing of nesting, so compare it with the length before that.
        let actual = writer.sink.len() - start + writer.saved_by_nesting;
        let margin = plan.expected_len / MISLED_MARGINS.0 + len / MISLED_MARGINS.1;
        if sampled && actual > plan.expected_len + margin {
            return Err(Abandoned::Misled);
        }
        outcome
    }

    /// Whether the level, and the format's limits, allow a try at nesting this payload.
    fn may_nest(self, payload_len: usize) -> bool {
        self.nesting < self.effort.nesting
            && self.depth < MAX_DEPTH
            && payload_len >= self.effort.min_nested_len
    }

    /// The bitmap of a lopsided branch is sure to shrink a lot. Any level that nests at all nests
    /// that, even if it is short or nested already.
    fn may_nest_bitmap(self, len: usize, zeros: usize) -> bool {
        let is_lopsided = zeros.min(len - zeros) < len / LOPSIDED && len >= MIN_LOPSIDED_LEN;
        let has_room = self.nesting < MAX_NESTING && self.depth < MAX_DEPTH;
        self.may_nest(packed_len(len, 1)) || (self.effort.nesting > 0 && is_lopsided && has_room)
    }
}

struct TreeWriter<'a, 'o> {
    plan: &'a Plan,
    /// The content, until its bytes have been translated to ranks. That is left to the root,
    /// because a branch can do it in the same pass as its partition.
    untranslated: Option<&'a [u8]>,
    sink: &'a mut Sink<'o>,
    arena: Arena<'a>,
    saved_by_nesting: usize,
}

impl TreeWriter<'_, '_> {
    /// Writes the subtree at `node` for the `ranks` that reach it. Both buffers are overwritten.
    fn node(&mut self, at: Encoder, node: u8, ranks: &mut [u8], spare: &mut [u8]) -> Attempt {
        let planned = self.plan.nodes[usize::from(node)];
        if let Node::Branch { pivot, children } = planned
            && at.depth < MAX_DEPTH
            && ranks.len() > MAX_STORED_LEN
        {
            return self.branch(at, pivot, children, ranks, spare);
        }
        if let Some(content) = self.untranslated.take() {
            at.cpu.translate(&self.plan.rank_of, content, ranks);
        }
        match planned {
            Node::Leaf { first_rank, symbols } => {
                if self.plan.leaf_to_check == Some(node) {
                    // A rank beyond the leaf's is a byte that the sample missed: it has no code.
                    let highest = at.cpu.accelerate(
                        #[inline(always)]
                        || ranks.iter().fold(0, |a, &b| a.max(b)),
                    );
                    if highest - first_rank >= symbols {
                        return Err(Abandoned::Misled);
                    }
                }
                match &self.plan.byte_of[first_rank.into()..][..symbols.into()] {
                    &[byte] => self.sink.put(&[Tag::Run.to_byte(), byte]),
                    bytes => self.group(at, bytes, first_rank, ranks),
                }
            }
            Node::Branch { .. } | Node::Rest => {
                self.sink.put(&[Tag::Stored.to_byte()])?;
                at.cpu.translate(&self.plan.byte_of, ranks, self.sink.reserve(ranks.len())?);
                Ok(())
            }
        }
    }

    /// Writes the bitmap, and then each child. The `ranks` become the children's spare buffer.
    fn branch(
        &mut self,
        at: Encoder,
        pivot: u8,
        children: [u8; 2],
        ranks: &mut [u8],
        sides: &mut [u8],
    ) -> Attempt {
        let (start, len) = (self.sink.len(), ranks.len());
        let head_len = self.sink.reserve(1 + field_len(len))?.len();
        let (table, bitmap) = (&self.plan.rank_of, self.sink.reserve(packed_len(len, 1))?);
        let ones = match self.untranslated {
            Some(bytes) => {
                at.cpu.translate_and_partition(table, bytes, ranks, pivot, bitmap, sides)
            }
            None => at.cpu.partition(ranks, pivot, bitmap, sides),
        };
        let zeros = len - ones;
        if zeros == 0 || ones == 0 {
            // One child is for bytes that do not occur, so the other takes the branch's place.
            self.sink.truncate(start);
            return self.node(at, children[usize::from(zeros == 0)], ranks, sides);
        }
        self.untranslated = None;
        let nested = at.may_nest_bitmap(len, zeros) && self.nest(at, start + head_len)?;
        let head = &mut self.sink.since(start)[..head_len];
        head[0] = Tag::Branch { nested }.to_byte();
        set_field(&mut head[1..], zeros);
        self.node(at.child(), children[0], &mut sides[..zeros], &mut ranks[..zeros])?;
        self.node(at.child(), children[1], &mut sides[zeros..], &mut ranks[zeros..])
    }

    /// Writes a leaf of several `bytes`: their list, and each rank's index into it.
    fn group(&mut self, at: Encoder, bytes: &[u8], first_rank: u8, ranks: &[u8]) -> Attempt {
        let start = self.sink.len();
        self.sink.reserve(1)?;
        let gap_bits = self.sink.symbol_set(bytes)?;
        let (payload, bits) = (self.sink.len(), index_bits(bytes.len()));
        at.cpu.pack(ranks, first_rank, bits, self.sink.reserve(packed_len(ranks.len(), bits))?);
        // Nesting codes whole bytes, so it finds patterns only if no index straddles two.
        let may_nest = bits.is_power_of_two() && at.may_nest(self.sink.len() - payload);
        let nested = may_nest && self.nest(at, payload)?;
        self.sink.since(start)[0] = Tag::Group { nested, gap_bits }.to_byte();
        Ok(())
    }

    /// Replaces the payload from `start` on by a coding of it, if that pays. Returns whether it did.
    ///
    /// A byte of payload holds several decisions, so its code sees runs and short patterns.
    fn nest(&mut self, at: Encoder, start: usize) -> Attempt<bool> {
        let (payload, effort) = (self.sink.since(start), at.effort);
        let len = payload.len();
        let mut arena = self.arena.lend();
        // The nested coding gets only as much room as leaves the least saving that is worth having.
        let gain = (len * effort.min_nested_saving / 1024 + field_len(len) + 1)
            .max(effort.min_nested_gain);
        let mut coding = Sink::new(arena.take(len - gain));
        let inner = Encoder { nesting: at.nesting + 1, ..at.child() };
        if inner.coded(payload, &mut coding, arena).is_err() {
            return Ok(false);
        }
        self.saved_by_nesting += len - coding.len();
        self.sink.truncate(start);
        self.sink.field(coding.len(), len)?;
        self.sink.put(coding.since(0))?;
        Ok(true)
    }
}
