//! Finds the runs of sound records that follow damage, by trying each offset in turn.
//!
//! Passing its checksums does not make a run part of the stream. A compressed file does not shrink
//! again, so inside another frame it is stored as it is, records and all. Two rules keep such a
//! *nested* run out:
//!
//! - If the head of the block around it can be read, a run must reach beyond that block, as a frame
//!   that was appended after a cut does, or else end exactly where the input does.
//! - If not, the run is held back. It is dropped when a later run turns out to continue the frame
//!   from before it.

use super::gap::{self, Gap, Span, Start};
use super::input::{Frame, Head, Input, LONGEST_BLOCK, Place, Record};
use super::locate::{Clues, locate};
use crate::BlockKind;
use crate::frame::layout::{HEADER_LEN, MAX_RECORD_LEN, block_bound};
use std::collections::VecDeque;
use std::io::Read;

/// How far the search goes on before a run that is held back is believed, in bytes of input.
const PATIENCE: u64 = 4 << 20;
/// The most runs that are held back. Each new run is compared with all of them.
const MAX_HELD: usize = 256;
/// The damaged blocks that a run may pass on its way out of the block around it.
const MAX_HOPS: usize = 4;

/// Consecutive records that pass their checks.
pub struct Run {
    pub start: Place,
    pub end: Place,
    /// What is missing since the run before it.
    pub gap: Gap,
}

/// The input after the last run.
#[derive(Clone, Copy)]
pub struct Tail {
    /// The length of the input.
    pub end: u64,
    pub gap: Gap,
    pub is_zeros: bool,
}

pub struct Search {
    /// The end of the last run that was handed out.
    believed: Place,
    held: VecDeque<Run>,
    /// The next offset to try.
    offset: u64,
    /// The offset after the last byte before it that is not zero.
    data_end: u64,
    /// The heads after the latest run, followed without checking their blocks.
    trail: Trail,
    /// Whether a run has been dropped since the latest one. A frame may have begun there.
    has_dropped: bool,
    /// Whether the search is over, and the runs that it holds are believed.
    is_over: bool,
    tail: Option<Tail>,
}

struct Trail {
    /// The head of the block that the search is in.
    around: Option<Head>,
    /// Where the next record should be, unless the heads have given out.
    next: Option<(u64, Frame)>,
}

impl Trail {
    fn new(from: Place) -> Self {
        Self { around: None, next: Some(from.next_block()) }
    }

    fn follow(&mut self, input: &mut Input<impl Read>, offset: u64) {
        while let Some((next, frame)) = self.next.filter(|&(next, _)| next < offset) {
            self.around = input.head(next);
            self.next = self.around.map(|head| frame.after(&head).next_block());
        }
    }

    /// The position that the heads add up to, if they lead to `offset`.
    fn position_at(&self, offset: u64) -> Option<u64> {
        self.next.filter(|&(next, _)| next == offset).map(|(_, frame)| frame.position)
    }

    /// The block whose coding, by its head, includes `offset`.
    fn block_at(&self, offset: u64) -> Option<Head> {
        self.around.filter(|head| (head.coding..head.end).contains(&offset))
    }
}

impl Search {
    /// Begins at a place where no record passes.
    pub fn new(place: Place) -> Self {
        Self {
            believed: place,
            held: VecDeque::new(),
            offset: place.offset,
            data_end: place.offset,
            trail: Trail::new(place),
            has_dropped: false,
            is_over: false,
            tail: None,
        }
    }

    /// The next run to be written. `None` after one that is beyond doubt, and may go on further, or
    /// when the input has ended.
    pub fn next(&mut self, input: &mut Input<impl Read>) -> Option<Run> {
        loop {
            let oldest = self.held.front().map_or(self.offset, |run| run.start.offset);
            if self.is_over || self.held.len() > MAX_HELD || oldest + PATIENCE < self.offset {
                return self.held.pop_front().inspect(|run| self.believed = run.end);
            }
            input.window.forget_before(oldest.saturating_sub(LONGEST_BLOCK));
            self.try_offset(input);
        }
    }

    /// `None` unless the input has ended.
    pub fn tail(&self) -> Option<Tail> {
        self.tail
    }

    /// The end of the latest run.
    fn latest(&self) -> Place {
        self.end_of(self.held.len())
    }

    /// The end of the latest run, if only `count` were held.
    fn end_of(&self, count: usize) -> Place {
        count.checked_sub(1).map_or(self.believed, |last| self.held[last].end)
    }

    fn try_offset(&mut self, input: &mut Input<impl Read>) {
        let offset = self.offset;
        self.trail.follow(input, offset);
        let Some(&byte) = input.window.at(offset, 1).first() else {
            if !self.try_marker_before(input, self.data_end) {
                let gap = gap::rest_of_frame(input, self.latest(), offset);
                let is_zeros = self.data_end == self.latest().offset;
                (self.tail, self.is_over) = (Some(Tail { end: offset, gap, is_zeros }), true);
            }
            return;
        };
        let Some(start) = self.start_at(input, offset) else {
            self.offset += 1;
            self.data_end = if byte == 0 { self.data_end } else { self.offset };
            return;
        };
        if !frame_start(&start).is_some_and(|header| self.try_marker_before(input, header)) {
            self.consider(input, start);
        }
    }

    fn start_at(&self, input: &mut Input<impl Read>, offset: u64) -> Option<Start> {
        let (record, stated) = (input.record(offset)?, self.trail.position_at(offset));
        let frame = match record {
            Record::Header(_) => None,
            Record::Block(_) => {
                let is_promising = !self.trail.block_at(offset).is_some_and(|it| it.is_stored());
                let clues = Clues { stated, ends: [self.latest(), self.believed], is_promising };
                Some(locate(input, offset, &clues)?)
            }
            Record::Marker { total, .. } if total > 0 && stated == Some(total) => {
                Some(self.latest().next_block().1.at(total))
            }
            Record::Marker { .. } => return None,
        };
        Some(Start { place: Place { offset, frame }, record })
    }

    /// Takes an end marker that ends at `end`, if there is one. No checksum vouches for a marker,
    /// so it is looked for only where a frame should end, and its total must suit an earlier run.
    fn try_marker_before(&mut self, input: &mut Input<impl Read>, end: u64) -> bool {
        let latest = self.latest();
        let offsets = end.saturating_sub(MAX_RECORD_LEN as u64).max(latest.offset)..end;
        let marker = offsets.into_iter().find_map(|offset| match input.record(offset)? {
            record @ Record::Marker { total: total @ 1.., end: its_end } if its_end == end => {
                Some(Start {
                    place: Place::inside(offset, latest.next_block().1.at(total)),
                    record,
                })
            }
            _ => None,
        });
        marker.is_some_and(|marker| self.consider(input, marker))
    }

    /// Holds or drops the run at `start`, and moves past it. Returns `false`, and stays, only for
    /// a marker that is none.
    fn consider(&mut self, input: &mut Input<impl Read>, start: Start) -> bool {
        let proof = self.prove(input, &start);
        let around = self.trail.block_at(start.place.offset).filter(|_| proof.is_none());
        let continued = proof.map(|(kept, _)| kept).or_else(|| self.continued_by(input, &start));
        if start.is_marker() && (around.is_some() || continued.is_none()) {
            return false;
        }
        let end = extend(input, start.place);
        (self.offset, self.data_end) = (end.offset, end.offset);
        let around = around.filter(|head| {
            let is_verbatim = head.is_stored() || input.kind(head) == Some(BlockKind::Parts);
            is_verbatim && start.place.offset > head.coding
        });
        if around.is_some_and(|head| !self.escapes(input, &start, end, &head)) {
            self.has_dropped = true;
            return true;
        }

        let kept = continued.unwrap_or(self.held.len());
        self.has_dropped |= kept < self.held.len();
        self.held.truncate(kept);
        let gap = match (proof, gap::estimate(input, self.latest(), &start)) {
            (Some((_, gap)), _) => gap,
            (None, Gap::Exact(len)) if self.has_dropped => Gap::Estimated(len),
            (None, gap) => gap,
        };
        // A nested frame needs room for a head before it, and for one block to hold it.
        let is_adjacent =
            frame_start(&start).is_some_and(|at| at <= self.believed.offset + HEADER_LEN as u64);
        self.is_over = self.held.is_empty() && (proof.is_some() || is_adjacent)
            || around.is_some_and(|head| head.is_stored())
            || end.offset - start.place.offset > LONGEST_BLOCK;
        self.held.push_back(Run { start: start.place, end, gap });
        (self.trail, self.has_dropped) = (Trail::new(end), false);
        true
    }

    /// If it is certain which run `start` continues: how many held runs stay, and the gap.
    fn prove(&self, input: &mut Input<impl Read>, start: &Start) -> Option<(usize, Gap)> {
        let position = start.place.frame?.position;
        if self.trail.position_at(start.place.offset) == Some(position)
            && let Some(span) = Span::between(self.latest(), start)
        {
            return Some((self.held.len(), Gap::Exact(span.content)));
        }
        (0..=self.held.len())
            .rev()
            .find_map(|kept| Some((kept, Span::between(self.end_of(kept), start)?.prove(input)?)))
    }

    /// If `start` probably continues the frame of some run: how many held runs stay.
    fn continued_by(&self, input: &mut Input<impl Read>, start: &Start) -> Option<usize> {
        let latest = self.latest();
        // A nested run breaks off at the outer frame's next head, inside a block of its own.
        let breaks_off = input.head(latest.offset).is_some_and(|it| it.end > start.place.offset);
        let follows = Span::between(latest, start).is_some_and(|span| {
            if start.is_marker() { span.is_plausible() } else { span.content > 0 }
        });
        if follows && latest.frame.is_some() && !breaks_off {
            return Some(self.held.len());
        }
        // Of the runs that it could continue, with the later ones nested, take the earliest.
        let (mut earliest, mut longest) = (None, 0);
        for kept in (0..=self.held.len()).rev() {
            if let Some(span) = Span::between(self.end_of(kept), start)
                && span.is_plausible()
                && longest <= block_bound(span.frame.block_size.bytes()) as u64
            {
                earliest = Some(kept);
            }
            if let Some(run) = kept.checked_sub(1).map(|last| &self.held[last]) {
                longest = longest.max(run.end.offset - run.start.offset);
            }
        }
        earliest
    }

    /// Whether the run from `start` to `end` is more than content of the block `around` its start.
    fn escapes(
        &self,
        input: &mut Input<impl Read>,
        start: &Start,
        end: Place,
        around: &Head,
    ) -> bool {
        let (mut sound, mut next) = (end, end);
        for _ in 0..MAX_HOPS {
            let hop =
                next.frame.zip(input.head(next.offset)).filter(|_| sound.offset <= around.end);
            let Some(after) = hop.map(|(frame, head)| frame.after(&head)) else { break };
            next = if input.can_afford(start.place.offset) { extend(input, after) } else { after };
            sound = if next == after { sound } else { next };
        }
        let position = start.place.frame.map_or(0, |frame| frame.position);
        let is_expected = position == 0 || self.trail.position_at(around.end) == Some(position);
        sound.offset > around.end
            || is_expected && sound.frame.is_none() && input.ends_at(sound.offset)
    }
}

/// The offset of the header, sound or not, if `start` is the start of a frame.
fn frame_start(start: &Start) -> Option<u64> {
    match start.place.frame {
        None => Some(start.place.offset),
        Some(Frame { position: 0, .. }) => start.place.offset.checked_sub(HEADER_LEN as u64),
        Some(_) => None,
    }
}

/// The end of the run at `start`, or a place in it that is too far for the run to be nested.
fn extend(input: &mut Input<impl Read>, start: Place) -> Place {
    let mut end = start;
    while end.offset - start.offset <= LONGEST_BLOCK
        && (end == start || input.can_afford(end.offset))
        && let Some(next) = input.step(end)
    {
        end = next;
    }
    end
}
