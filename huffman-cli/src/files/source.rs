//! What is read: a file or standard input.

use super::format::Format;
use super::progress::Progress;
use crate::failure::Failure;
use crate::message::printable;
use crate::os::{self, Entry, Kind, Standard};
use crate::stream::{SALVAGE, Stream, cannot, is_standard_name};
use huffman_core::Error;
use std::collections::VecDeque;
use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

const FOLDER: &str = "is a folder; -r takes the files in it";

pub struct Source<'a> {
    pub stream: Stream,
    /// `None` for standard input.
    pub path: Option<&'a Path>,
    /// How many bytes have been handed on.
    pub bytes_read: u64,
    pub progress: Option<Progress>,
    pub flaw: Option<Flaw>,
    /// Bytes taken from a pipe to recognise the format, and not yet handed on.
    head: VecDeque<u8>,
    /// The last read and a few bytes before it, if they may have to be handed on again.
    recent: Option<Vec<u8>>,
}

/// What is wrong with a source whose output is kept all the same.
pub enum Flaw {
    /// Bytes from this offset follow whole gzip members, and are neither a member nor zeros.
    StrayData(u64),
    /// Damage was passed over. From the offset `doubt` in the output, content may be displaced.
    Losses { salvaged: u64, zeros: u64, doubt: Option<u64> },
}

impl<'a> Source<'a> {
    pub fn open(path: &'a Path) -> Result<Self, Failure> {
        let path = Some(path).filter(|path| !is_standard_name(path));
        let stream = match path.map(|path| (path, File::open(path))) {
            // Not every system opens a folder.
            Some((path, Err(_))) if os::status_of(path).is_ok_and(|it| it.kind == Kind::Folder) => {
                return Err(Failure::Data(format!("{}: {FOLDER}", printable(path))));
            }
            Some((path, opened)) => Stream::new(printable(path), opened)?,
            None => Stream::standard(Standard::Input)?,
        };
        if stream.status.kind == Kind::Folder {
            return Err(stream.failure(FOLDER));
        }
        let head = VecDeque::new();
        Ok(Self { stream, path, bytes_read: 0, progress: None, flaw: None, head, recent: None })
    }

    /// The first bytes of what should be compressed. They remain to be read.
    pub fn peek(&mut self, allow_terminal: bool) -> Result<Vec<u8>, Failure> {
        if !allow_terminal && self.stream.is_terminal() {
            let advice = "compressed bytes are not read from a terminal; name a file";
            return Err(self.stream.failure(advice));
        }
        self.head().map_err(|error| self.stream.blame(error))
    }

    /// The next bytes, enough to tell a format. They remain to be read.
    pub fn head(&mut self) -> io::Result<Vec<u8>> {
        let mut head: Vec<_> = self.head.iter().copied().take(Format::HEAD_LEN).collect();
        let held = head.len();
        let len =
            (&mut self.stream).take((Format::HEAD_LEN - held) as u64).read_to_end(&mut head)?;
        if !self.can_seek() || self.stream.seek_relative(-(len as i64)).is_err() {
            self.head.extend(&head[held..]);
        }
        Ok(head)
    }

    /// The format that begins with `head`. It fails if the source is clearly in neither.
    pub fn recognise(&self, head: &[u8]) -> Result<Format, Failure> {
        let format = Format::recognise(head).map_err(|problem| self.stream.failure(problem))?;
        if !Format::is_absent(head) {
            return Ok(format);
        }
        let foreign = Error::NotAFrame { offset: 0 };
        Err(match self.path.map(Format::of_name) {
            _ if head.is_empty() => self.stream.failure(Error::Truncated { offset: 0 }),
            Some(None) if !Format::is_nearly_huf(head) => {
                self.stream.failure(format_args!("{foreign}: it is not compressed"))
            }
            Some(Some(Format::Gzip)) => {
                self.stream.failure(format_args!("{foreign}, nor in gzip's"))
            }
            _ => self.stream.failure(format_args!("{foreign}; if it is only damaged, {SALVAGE}")),
        })
    }

    /// Makes [`Self::go_back_to`] possible.
    pub fn remember_reads(&mut self) {
        self.recent = Some(Vec::new());
    }

    /// Hands on the bytes from `offset` again, where a decoder has read ahead into a tail.
    ///
    /// A decoder stops within a magic number of the first byte that is not zero. So whatever is too
    /// far back to be remembered is zeros, and their number is returned instead.
    pub fn go_back_to(&mut self, offset: u64) -> u64 {
        let recent = self.recent.replace(Vec::new()).unwrap_or_default();
        let again = (self.bytes_read - offset).min(recent.len() as u64);
        recent.iter().rev().take(again as usize).for_each(|&byte| self.head.push_front(byte));
        self.bytes_read -= again;
        self.bytes_read - offset
    }

    /// Fails if what was written, though sound, was not all that there was.
    pub fn check_end(&self) -> Result<(), Failure> {
        Err(match self.flaw {
            None => return Ok(()),
            Some(Flaw::StrayData(start)) => self.stream.failure(format_args!(
                "trailing data at byte {start} is not in gzip format; the content before it is sound"
            )),
            Some(Flaw::Losses { salvaged, zeros, doubt }) => {
                let sum = format!("salvaged {salvaged} bytes, with {zeros} zeros for lost ones");
                let moved = |at| format!("offsets from byte {at} on may not be the original ones");
                self.stream.failure(format_args!("damaged: {sum}")).hint(doubt.map(moved))
            }
        })
    }

    pub fn can_seek(&self) -> bool {
        self.stream.status.kind == Kind::File && self.head.is_empty()
    }

    /// The metadata of a regular file that was given by name.
    pub fn regular_file(&self) -> Option<&Metadata> {
        self.path.and(self.stream.status.metadata.as_ref())
    }

    /// The name in its folder, for [`Self::remove`].
    pub fn entry(&self) -> Result<Option<Entry>, Failure> {
        let entry = self.path.map(Entry::new).transpose();
        entry.map_err(|error| cannot("open its folder", &self.stream.name, &error))
    }

    /// Removes the name, unless it now holds something that the output may lack.
    pub fn remove(self, entry: &Entry) -> Result<(), Failure> {
        let failed = |error| cannot("remove", &self.stream.name, &error);
        let (then, now) = (&self.stream.status, entry.status().map_err(failed)?);
        if (then.identity, then.stamp()) != (now.identity, now.stamp()) {
            return Err(self.stream.failure("kept: it changed while it was read"));
        }
        entry.remove().map_err(failed)
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len =
            if self.head.is_empty() { self.stream.read(buffer) } else { self.head.read(buffer) }?;
        self.bytes_read += len as u64;
        if let Some(recent) = &mut self.recent {
            recent.drain(..recent.len().saturating_sub(Format::HEAD_LEN));
            recent.extend(&buffer[..len]);
        }
        if let Some(progress) = &self.progress {
            progress.show(self.bytes_read);
        }
        Ok(len)
    }
}

/// For use only where [`Source::can_seek`].
impl Seek for Source<'_> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.stream.seek(position)
    }
}
