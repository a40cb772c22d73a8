//! Says how much content is missing between the end of one run and the start of another.
//!
//! Within a frame, that is the difference of their positions. The doubt is whether it is one frame:
//! frames have no names, so a later block of the next frame looks like a later block of this one.

use super::input::{Frame, Head, Input, Place, Record};
use crate::BlockSize;
use crate::frame::layout::{self, CHECKSUM_LEN, HEADER_LEN, block_bound, block_head_len};
use std::io::Read;

/// The length of the shortest frame that has content.
const SHORTEST_FRAME: u64 = (HEADER_LEN + block_bound(1) + 2) as u64;
/// Lost blocks are taken to have shrunk up to this many times as much as the block after them.
const RATIO_MARGIN: u64 = 2;
/// The least that this block is taken to have shrunk.
const LEAST_RATIO: u64 = 2;

/// The content that is missing, in bytes.
#[derive(Clone, Copy)]
pub enum Gap {
    Exact(u64),
    Estimated(u64),
    /// None is missing: the block passes with this head in place of its damaged one.
    Repaired(Head),
}

/// Where a run begins, and the record there.
#[derive(Clone, Copy)]
pub struct Start {
    pub place: Place,
    pub record: Record,
}

impl Start {
    pub fn is_marker(&self) -> bool {
        matches!(self.record, Record::Marker { .. })
    }
}

/// The input between two runs, supposing that they are of one frame.
pub struct Span {
    offset: u64,
    /// How long it is.
    bytes: u64,
    /// The frame where it begins.
    pub frame: Frame,
    /// How much content it stood for.
    pub content: u64,
}

impl Span {
    /// `None` if the two cannot be of one frame.
    pub fn between(from: Place, to: &Start) -> Option<Self> {
        let ((offset, mut frame), target) = (from.next_block(), to.place.frame?);
        // A marker has no block size, and a header's is not certain until a block has passed.
        if frame.position == 0 && !to.is_marker() {
            frame.block_size = target.block_size;
        }
        let bytes = to.place.offset.checked_sub(offset)?;
        let content = target.position.checked_sub(frame.position)?;
        let is_one_frame = (frame.block_size == target.block_size || to.is_marker())
            && (target.position > 0 || bytes == 0);
        is_one_frame.then_some(Self { offset, bytes, frame, content })
    }

    /// The input that the content takes in whole blocks that are stored as they are.
    fn stored_len(&self) -> u64 {
        let size = self.frame.block_size.bytes();
        let (blocks, rest) = (self.content / size as u64, (self.content % size as u64) as usize);
        blocks * block_bound(size) as u64 + if rest > 0 { block_bound(rest) as u64 } else { 0 }
    }

    /// Whether whole blocks of this content could take this much input.
    pub fn is_plausible(&self) -> bool {
        let most_blocks = self.bytes / block_bound(1) as u64;
        self.bytes <= self.stored_len()
            && self.content <= most_blocks.saturating_mul(self.frame.block_size.bytes() as u64)
    }

    /// The gap, if the span is one block that passes once its lengths are put right, or if it has
    /// to the byte the length of stored blocks.
    pub fn prove(&self, input: &mut Input<impl Read>) -> Option<Gap> {
        // The lengths of tiny spans agree by chance.
        let is_telling = self.content == 0 || self.content >= SHORTEST_FRAME;
        let is_stored = is_telling && self.bytes == self.stored_len();
        self.repair(input).map(Gap::Repaired).or(is_stored.then_some(Gap::Exact(self.content)))
    }

    fn repair(&self, input: &mut Input<impl Read>) -> Option<Head> {
        let sizes = 1..=self.frame.block_size.bytes();
        let content_len = usize::try_from(self.content).ok().filter(|len| sizes.contains(len))?;
        let (coding, end) =
            (self.offset + block_head_len(content_len) as u64, self.offset + self.bytes);
        if coding >= end || !self.is_plausible() || !input.can_afford(end) {
            return None;
        }
        let checksum = input.window.at(coding - CHECKSUM_LEN as u64, CHECKSUM_LEN).first_chunk()?;
        let head = Head { coding, end, content_len, checksum: u32::from_le_bytes(*checksum) };
        input.passes(&head, self.frame).then_some(head)
    }

    /// Whether the span is too short to have held the start of another frame, up to the block of
    /// `next`. That would be all the content before the block, and not just the difference.
    fn hides_no_frame(&self, next: &Head) -> bool {
        let ratio = (next.content_len.div_ceil(next.coded_len()) as u64).max(LEAST_RATIO);
        self.bytes.saturating_mul(RATIO_MARGIN * ratio) < self.frame.position + self.content
    }

    /// Whether it leads from a short block, which most often ends a frame, to the position that a
    /// frame of whole blocks has.
    fn suggests_new_frame(&self) -> bool {
        let is_whole = |len: u64| len.is_multiple_of(self.frame.block_size.bytes() as u64);
        !is_whole(self.frame.position) && is_whole(self.frame.position + self.content)
    }
}

/// The gap between two runs that nothing proves to be of one frame.
pub fn estimate(input: &mut Input<impl Read>, from: Place, to: &Start) -> Gap {
    match (Span::between(from, to), to.record) {
        (Some(span), Record::Marker { .. }) => Gap::Estimated(span.content),
        (Some(span), Record::Block(head)) if !span.suggests_new_frame() => {
            let is_exact = from.frame.is_some() && span.hides_no_frame(&head);
            if is_exact { Gap::Exact(span.content) } else { Gap::Estimated(span.content) }
        }
        _ => match (to.place.frame, rest_of_frame(input, from, to.place.offset)) {
            (Some(frame), Gap::Estimated(len)) => Gap::Estimated(len + frame.position),
            (Some(frame), _) => Gap::Estimated(frame.position),
            (None, gap) => gap,
        },
    }
}

/// The gap from `from` to the end of its frame, which has ended or was cut by the offset `end`.
pub fn rest_of_frame(input: &mut Input<impl Read>, from: Place, end: u64) -> Gap {
    let Some(Frame { block_size, position }) = from.frame else { return Gap::Estimated(0) };
    // A marker with only its first byte wrong still has the total, which shows that all is there.
    let marker = layout::Record::end(position);
    let total = &marker.bytes()[1..];
    if from.offset + 1 + total.len() as u64 == end
        && input.window.at(from.offset + 1, total.len()).starts_with(total)
    {
        return Gap::Exact(0);
    }
    Gap::Estimated(stated_len(input, from.offset..end, block_size))
}

/// The content length in the head that begins `range`, or 0 if no head lies within it.
fn stated_len(input: &mut Input<impl Read>, range: std::ops::Range<u64>, size: BlockSize) -> u64 {
    let is_whole = |head: &Head| head.coding <= range.end && head.content_len <= size.bytes();
    input.head(range.start).filter(is_whole).map_or(0, |head| head.content_len as u64)
}
