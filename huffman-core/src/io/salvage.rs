//! Decompresses what is left of a damaged stream.
//!
//! Records are copied for as long as they pass their checks. Where one fails, [`search`] finds the
//! next *run* of sound records, [`locate`] finds which position in its frame the run has, and
//! [`gap`] says how much content is missing before it. [`input`] reads and checks the records,
//! through a [`window`] that lets all of them look ahead in a pipe.

mod gap;
mod input;
mod locate;
mod search;
mod window;

use super::{ReadOptions, Sink, Totals};
use crate::Error;
use gap::Gap;
use input::{Input, LONGEST_BLOCK, Place};
use search::{Run, Search};
use std::io::{self, Read, Write};
use std::ops::Range;

/// The zeros that any input may be given in place of lost content, in bytes.
const FREE_ZEROS: u64 = 64 << 20;
/// The further zeros that each byte of input allows. A forged position gets no more than these.
const ZEROS_PER_BYTE: u64 = 1024;

/// A damaged stretch that [`ReadOptions::salvage`] has passed over.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss {
    /// The compressed bytes that failed their checks. Empty if bytes are only missing there.
    pub input: Range<u64>,
    /// The zeros that stand in the output for the lost content.
    pub output: Range<u64>,
    /// Whether just that much content was lost. If not, all later content may be displaced.
    ///
    /// Frames have no names, so damage that covers the end of one and the start of the next can by
    /// chance pass for an exact loss within one frame.
    pub exact: bool,
}

impl ReadOptions {
    /// Writes every block of a damaged stream that passes its checksum, and zeros in place of the
    /// others. `report` is told of each loss, in order; if it is never called, the input was sound.
    ///
    /// It takes one thread, memory that does not grow with the input, and time in proportion to
    /// input and output. It fails only if a stream does, or if the input has no trace of a frame.
    ///
    /// ```
    /// use huffman_core::{BlockSize, Options, compress_to_vec, io::ReadOptions};
    ///
    /// let mut frame = compress_to_vec(&[7; 600], Options::new().block_size(BlockSize::MIN))?;
    /// frame[15] ^= 1;
    /// let (mut content, mut losses) = (Vec::new(), Vec::new());
    /// ReadOptions::new().salvage(&frame[..], &mut content, |loss| losses.push(loss))?;
    /// assert_eq!((losses[0].output.clone(), losses[0].exact), (0..256, true));
    /// assert_eq!(content[256..], [7; 344]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn salvage(
        self,
        reader: impl Read,
        writer: impl Write,
        report: impl FnMut(Loss),
    ) -> io::Result<Totals> {
        let (input, sink) = (Input::new(reader), Sink::new(writer));
        let mut salvage = Salvage { input, sink, report, place: Place::START, zeros: 0 };
        let outcome = salvage.run(self.ignore_trailing_zeros);
        salvage.sink.close(outcome, salvage.input.window.end())
    }
}

struct Salvage<R, W, F> {
    input: Input<R>,
    sink: Sink<W>,
    report: F,
    /// All content before this place has been written.
    place: Place,
    /// How many zeros have been written in place of content.
    zeros: u64,
}

impl<R: Read, W: Write, F: FnMut(Loss)> Salvage<R, W, F> {
    fn run(&mut self, ignore_trailing_zeros: bool) -> io::Result<()> {
        loop {
            while self.input.can_afford(self.place.offset) && self.copy_record()? {}
            let mut search = Search::new(self.place);
            while let Some(run) = search.next(&mut self.input) {
                self.resume(&run)?;
            }
            self.input.window.check()?;
            let Some(tail) = search.tail() else { continue };
            if self.place == Place::START {
                let is_empty = tail.end == 0;
                let (cut, foreign) =
                    (Error::Truncated { offset: 0 }, Error::NotAFrame { offset: 0 });
                return Err(if is_empty { cut } else { foreign }.into());
            }
            let is_padding = ignore_trailing_zeros && tail.is_zeros;
            if self.place.frame.is_none() && (self.place.offset == tail.end || is_padding) {
                return Ok(());
            }
            return self.fill(tail.gap, tail.end);
        }
    }

    /// Passes the next record and writes its content, unless it fails its checks.
    fn copy_record(&mut self) -> io::Result<bool> {
        self.input.window.forget_before(self.place.offset.saturating_sub(LONGEST_BLOCK));
        let Some(next) = self.input.step(self.place) else { return Ok(false) };
        self.place = next;
        self.sink.put(self.input.content())?;
        if next.frame.is_none() {
            self.sink.flush()?;
        }
        Ok(true)
    }

    /// Writes what stands for the input before `run`, and then the run.
    fn resume(&mut self, run: &Run) -> io::Result<()> {
        self.input.window.check()?;
        if self.place != run.start {
            self.fill(run.gap, run.start.offset)?;
            self.place = run.start;
        }
        while self.place.offset < run.end.offset && self.copy_record()? {}
        Ok(())
    }

    /// Writes and reports what stands for the input from here to `end`.
    fn fill(&mut self, gap: Gap, end: u64) -> io::Result<()> {
        let allowed = FREE_ZEROS.saturating_add(end.saturating_mul(ZEROS_PER_BYTE)) - self.zeros;
        let (len, exact) = match gap {
            Gap::Exact(len) if len <= allowed => (len, true),
            Gap::Estimated(len) if len <= allowed => (len, false),
            Gap::Repaired(head) if self.input.decode(&head) => (0, true),
            _ => (0, false),
        };
        let output = self.sink.written..self.sink.written + len;
        (self.report)(Loss { input: self.place.offset..end, output, exact });
        if let (Gap::Repaired(_), true) = (gap, exact) {
            return self.sink.put(self.input.content());
        }
        self.zeros += len;
        self.sink.written += io::copy(&mut io::repeat(0).take(len), &mut self.sink.writer)?;
        Ok(())
    }
}
