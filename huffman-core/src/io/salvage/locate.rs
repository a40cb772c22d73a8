//! Finds the position in its frame of a block that was met after damage.
//!
//! No block states its position, but its checksum is seeded with it, so positions are guessed until
//! one matches. Each guess has one chance in 2^32 of matching by accident. A few likely guesses are
//! therefore believed on one checksum, and the rest only if a later record agrees.

use super::input::{Frame, Head, Input, Place, Record, WORK_PER_BYTE};
use crate::frame::layout::block_bound;
use crate::{BlockSize, MAGIC};
use std::io::Read;
use std::iter;

/// The numbers of lost whole blocks, from none up, that count as likely.
const LIKELY_BLOCKS: u64 = 16;
/// Up to this many skipped bytes, every small loss counts as likely, and any block is believed.
const SHORT_SKIP: u64 = 1024;
/// The content that a skipped byte is likely to have held, at most.
const LIKELY_RATIO: u64 = 4;
/// The content for each skipped byte up to which every position is tried.
const SEARCHED_RATIO: u64 = 64;
/// Whole blocks that may be missing from the input, besides those that the skipped bytes held.
const MISSING_BLOCKS: u64 = 1024;
/// Other data often looks like a block with less content than this, and almost never like a longer.
const SHORT_BLOCK: usize = 256;
/// How many of the records after a block are asked to confirm its position.
const WITNESSES: usize = 4;
/// How far heads are followed in search of an end marker: in bytes, and in blocks.
const MARKER_REACH: (u64, usize) = (4 << 20, 4096);
/// The work that any input may spend on trying every position, as in [`Head::work`]. It suffices to
/// place a block of the default size after the loss of one of any length.
const FREE_SEARCH: u64 = 1 << 35;

/// What the input before a block suggests.
pub struct Clues {
    /// The position that the heads before it add up to, if they lead to it.
    pub stated: Option<u64>,
    /// The ends of runs that the block may continue, the latest first.
    pub ends: [Place; 2],
    /// Whether the block is worth trying at every position.
    pub is_promising: bool,
}

/// The position of the block at `offset`, if it is sound and can be placed.
pub fn locate(input: &mut Input<impl Read>, offset: u64, clues: &Clues) -> Option<Frame> {
    let head = input.head(offset)?;
    if !input.can_afford(offset) || !input.decode(&head) {
        return None;
    }
    let skipped = offset - clues.ends[0].offset;
    let frames = clues.ends.map(|end| end.next_block().1);
    let frames = &frames[..if frames[0] == frames[1] { 1 } else { 2 }];
    // A frame whose header is lost probably has the size of the last one, or of this block.
    let own_size = BlockSize::new(head.content_len).unwrap_or(BlockSize::DEFAULT);
    let new_frames =
        [frames[0].block_size, own_size].map(|block_size| Frame { block_size, position: 0 });
    let origins = || frames.iter().chain(&new_frames).copied();

    let is_credible =
        head.content_len >= SHORT_BLOCK || skipped <= SHORT_SKIP || clues.stated.is_some();
    let small_losses = if skipped <= SHORT_SKIP { LIKELY_RATIO * skipped } else { 0 };
    let after_first_head = input.head(clues.ends[0].offset).map(|first| frames[0].after(&first));
    let likely = (clues.stated.into_iter().chain([0]).flat_map(in_every_size))
        .chain(after_first_head.and_then(|place| place.frame))
        .chain(origins().flat_map(|frame| later_blocks(frame, LIKELY_BLOCKS)))
        .chain(later_bytes(frames[0], small_losses));
    if let Some(frame) = try_likely(input, &head, likely, is_credible) {
        return Some(frame);
    }
    let counted_back = position_before_marker(input, offset).into_iter().flat_map(in_every_size);
    if let Some(frame) = try_likely(input, &head, counted_back, true) {
        return Some(frame);
    }

    // A damaged block matches nowhere, and would use up the search. Most often its witnesses show
    // where it stands, and so that it is damaged.
    let expected = clues.stated.map(|position| frames[0].at(position));
    if !clues.is_promising || expected.is_some_and(|frame| is_confirmed(input, &head, frame)) {
        return None;
    }
    let (witness, distance) = first_witness(input, &head)?;
    let nearby = whole_blocks(origins(), MISSING_BLOCKS);
    if let Some(later) = search(input, &witness, nearby, |_, _| true) {
        let frame = later.at(later.position.checked_sub(distance)?);
        return input.passes(&head, frame).then_some(frame);
    }

    let skipped = offset - clues.ends[1].offset;
    let blocks = MISSING_BLOCKS + skipped / block_bound(1) as u64;
    let bytes = |frame: Frame| (SEARCHED_RATIO * skipped).max(frame.block_size.bytes() as u64);
    // Blocks of one size are the rule, so whole blocks are tried before single bytes.
    let anywhere = whole_blocks(origins(), blocks)
        .chain(origins().flat_map(|frame| later_bytes(frame, bytes(frame))));
    search(input, &head, anywhere, |input, frame| is_confirmed(input, &head, frame))
}

/// The first of many guesses that matches the block and is accepted, for as long as work is left.
fn search<R: Read>(
    input: &mut Input<R>,
    head: &Head,
    guesses: impl Iterator<Item = Frame>,
    accepts: impl Fn(&mut Input<R>, Frame) -> bool,
) -> Option<Frame> {
    let allowed = FREE_SEARCH.saturating_add(head.coding.saturating_mul(WORK_PER_BYTE));
    if !input.decode(head) {
        return None;
    }
    for frame in guesses {
        if input.searched > allowed {
            break;
        }
        input.searched += head.work();
        if input.matches(head, frame) && accepts(input, frame) {
            return Some(frame);
        }
    }
    None
}

/// The first guess that matches the block, which has been decoded.
fn try_likely(
    input: &mut Input<impl Read>,
    head: &Head,
    mut guesses: impl Iterator<Item = Frame>,
    is_credible: bool,
) -> Option<Frame> {
    guesses.find(|&frame| {
        input.wasted += head.work();
        input.matches(head, frame) && (is_credible || is_confirmed(input, head, frame))
    })
}

fn in_every_size(position: u64) -> impl Iterator<Item = Frame> {
    let sizes = (BlockSize::MIN.log2()..).map_while(BlockSize::from_log2);
    sizes.map(move |block_size| Frame { block_size, position })
}

fn skip_blocks(frame: Frame, count: u64) -> Frame {
    frame.at(frame.position + count * frame.block_size.bytes() as u64)
}

fn later_blocks(frame: Frame, most: u64) -> impl Iterator<Item = Frame> {
    (0..=most).map(move |count| skip_blocks(frame, count))
}

/// Each of `origins` after no whole blocks, then after one, and so on up to `most`.
fn whole_blocks(
    origins: impl Iterator<Item = Frame> + Clone,
    most: u64,
) -> impl Iterator<Item = Frame> {
    (0..=most).flat_map(move |count| origins.clone().map(move |frame| skip_blocks(frame, count)))
}

fn later_bytes(frame: Frame, most: u64) -> impl Iterator<Item = Frame> {
    (1..=most).map(move |lost| frame.at(frame.position + lost))
}

/// The position at `offset`, counted back from the total of an end marker that the heads lead to.
fn position_before_marker(input: &mut Input<impl Read>, offset: u64) -> Option<u64> {
    let (mut next, mut content) = (offset, 0);
    for _ in 0..MARKER_REACH.1 {
        match input.record(next)? {
            Record::Block(head) if head.end - offset <= MARKER_REACH.0 => {
                input.wasted += head.work().min(SHORT_BLOCK as u64);
                (next, content) = (head.end, content + head.content_len as u64);
            }
            Record::Marker { total, end } if may_follow_frame(input, end) => {
                return total.checked_sub(content);
            }
            _ => break,
        }
    }
    None
}

/// Whether a header, padding or the end of the input is at `offset`. Two bytes look like an end
/// marker too often to be believed otherwise.
fn may_follow_frame(input: &mut Input<impl Read>, offset: u64) -> bool {
    let next = input.window.at(offset, MAGIC.len());
    let next = &next[..next.len().min(MAGIC.len())];
    MAGIC.starts_with(next) || next.iter().all(|&byte| byte == 0)
}

/// The heads that follow `head`, each where the last one says.
fn witnesses(input: &mut Input<impl Read>, head: &Head) -> std::vec::Vec<Head> {
    let first = input.head(head.end);
    iter::successors(first, |last| input.head(last.end)).take(WITNESSES).collect()
}

/// The first witness that decodes, and the content from the start of `head` to it.
fn first_witness(input: &mut Input<impl Read>, head: &Head) -> Option<(Head, u64)> {
    let mut distance = head.content_len as u64;
    for witness in witnesses(input, head) {
        if input.decode(&witness) {
            return Some((witness, distance));
        }
        distance += witness.content_len as u64;
    }
    None
}

/// Whether a later block passes if this one is at `frame`. This one is left decoded.
fn is_confirmed(input: &mut Input<impl Read>, head: &Head, mut frame: Frame) -> bool {
    frame.position += head.content_len as u64;
    let is_confirmed = witnesses(input, head).iter().any(|witness| {
        let passes = input.passes(witness, frame);
        frame.position += witness.content_len as u64;
        passes
    });
    input.decode(head) && is_confirmed
}
