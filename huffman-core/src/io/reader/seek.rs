//! Finds a place in the content by leaping from one block's head to the next.

use super::Reader;
use crate::io::blocks::Mark;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::vec::Vec;

/// Positions count the content of all frames. Of the blocks passed, only the heads are read.
///
/// A cut or a damaged head on the way is an error, and [`SeekFrom::End`] goes all the way. A seek
/// that fails leaves the position as it was. As in a file, one past the end succeeds, and reads
/// there return nothing.
impl<R: Read + Seek> Seek for Reader<R> {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        let found = self.resolve(from).and_then(|target| self.prepare(target).map(|()| target));
        match found {
            Ok(target) => self.position = target,
            // If the way back fails too, the next read says so.
            Err(_) => drop(self.prepare(self.position)),
        }
        found
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        Ok(self.position)
    }
}

impl<R: Read + Seek> Reader<R> {
    fn resolve(&mut self, from: SeekFrom) -> io::Result<u64> {
        let (origin, distance) = match from {
            SeekFrom::Start(position) => (position, 0),
            SeekFrom::Current(distance) => (self.position, distance),
            SeekFrom::End(distance) => {
                self.leap_to(u64::MAX)?;
                (self.blocks.passed(), distance)
            }
        };
        origin.checked_add_signed(distance).ok_or_else(|| {
            io::Error::new(ErrorKind::InvalidInput, "seek to a negative or overflowing position")
        })
    }

    /// Moves to the first block that reading from `target` has to decode.
    fn prepare(&mut self, target: u64) -> io::Result<()> {
        self.leap_to(if self.held.contains(&target) { self.held.end } else { target })
    }

    /// Moves to the block that holds `target`, or to the end of the input.
    fn leap_to(&mut self, target: u64) -> io::Result<()> {
        let mark = self.index.before(target);
        if !(mark.passed..=target).contains(&self.blocks.passed()) {
            self.blocks.go_to(mark)?;
        }
        while self.blocks.passed() < target
            && let Some(head) = self.blocks.head()?
            && target - self.blocks.passed() >= head.content_len as u64
        {
            self.index.offer(self.blocks.leap()?);
        }
        Ok(())
    }
}

/// Places that earlier seeks passed. It thins out as it fills, so its size is bounded.
pub(super) struct Index {
    /// In order of position, and at least `spacing` bytes of content apart.
    marks: Vec<Mark>,
    spacing: u64,
}

impl Index {
    const CAPACITY: usize = 1024;

    pub fn new() -> Self {
        Self { marks: Vec::new(), spacing: 1 }
    }

    /// The last known place at or before `target`.
    fn before(&self, target: u64) -> Mark {
        let count = self.marks.partition_point(|mark| mark.passed <= target);
        self.marks[..count].last().copied().unwrap_or_default()
    }

    fn offer(&mut self, mark: Mark) {
        let at = self.marks.partition_point(|known| known.passed <= mark.passed);
        let mut neighbours = self.marks[at.saturating_sub(1)..].iter().take(2);
        if neighbours.all(|known| known.passed.abs_diff(mark.passed) >= self.spacing)
            // The index only saves time, so a mark that finds no memory is dropped.
            && self.marks.try_reserve(1).is_ok()
        {
            self.marks.insert(at, mark);
        }
        while self.marks.len() == Self::CAPACITY {
            self.spacing *= 2;
            self.marks.dedup_by(|next, kept| next.passed - kept.passed < self.spacing);
        }
    }
}
