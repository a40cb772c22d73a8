//! What is read: a file or standard input.

use super::format::Format;
use super::progress::Progress;
use crate::failure::Failure;
use crate::message::printable;
use crate::os::{self, Entry, Kind, Standard};
use crate::stream::{Stream, cannot, is_standard_name};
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
    /// Where bytes began that follow whole gzip members, and are neither a member nor zeros.
    pub stray_data: Option<u64>,
    /// Bytes taken from a pipe to recognise the format, and not yet handed on.
    head: VecDeque<u8>,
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
        Ok(Self { stream, path, bytes_read: 0, progress: None, stray_data: None, head })
    }

    /// The first bytes of what should be compressed. They remain to be read.
    pub fn peek(&mut self, allow_terminal: bool) -> Result<Vec<u8>, Failure> {
        if !allow_terminal && self.stream.is_terminal() {
            let advice = "compressed bytes are not read from a terminal; name a file";
            return Err(self.stream.failure(advice));
        }
        let mut head = Vec::new();
        let peeked = (&mut self.stream).take(Format::HEAD_LEN as u64).read_to_end(&mut head);
        let len = peeked.map_err(|error| self.stream.blame(error))?;
        if !self.can_seek() || self.stream.seek_relative(-(len as i64)).is_err() {
            self.head = head.clone().into();
        }
        Ok(head)
    }

    pub fn recognise(&self, head: &[u8]) -> Result<Format, Failure> {
        Format::recognise(head).map_err(|problem| self.stream.failure(problem))
    }

    /// Fails if the content, though sound, was not all that there was.
    pub fn check_end(&self) -> Result<(), Failure> {
        let Some(start) = self.stray_data else { return Ok(()) };
        Err(self.stream.failure(format_args!(
            "trailing data at byte {start} is not in gzip format; the content before it is sound"
        )))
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
