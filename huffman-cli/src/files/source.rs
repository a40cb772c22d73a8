//! What is read: a file or standard input.

use super::report::Progress;
use super::stream::{Stream, cannot};
use super::{Format, STANDARD};
use crate::failure::Failure;
use crate::message::printable;
use std::collections::VecDeque;
use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

pub struct Source<'a> {
    pub stream: Stream,
    /// `None` for standard input.
    pub path: Option<&'a Path>,
    /// How many bytes have been handed on.
    pub bytes_read: u64,
    pub progress: Option<Progress>,
    /// Bytes taken from a pipe to recognise the format, and not yet handed on.
    head: VecDeque<u8>,
}

impl<'a> Source<'a> {
    pub fn open(path: &'a Path) -> Result<Self, Failure> {
        let path = Some(path).filter(|&path| path != Path::new(STANDARD));
        let stream = match path {
            Some(path) => Stream::new(printable(path), File::open(path))?,
            None => Stream::standard("standard input", io::stdin())?,
        };
        if stream.metadata.is_dir() {
            return Err(stream.failure("is a folder; -r takes the files in it"));
        }
        Ok(Self { stream, path, bytes_read: 0, progress: None, head: VecDeque::new() })
    }

    /// Tells the format from the first bytes, which remain to be read.
    pub fn recognise(&mut self, allow_terminal: bool) -> Result<Format, Failure> {
        if !allow_terminal && self.stream.is_terminal() {
            let advice = "compressed bytes are not read from a terminal; name a file";
            return Err(self.stream.failure(advice));
        }
        let mut head = Vec::new();
        let peeked = (&mut self.stream).take(Format::HEAD_LEN as u64).read_to_end(&mut head);
        let len = peeked.map_err(|error| self.stream.blame(error))?;
        let format = Format::recognise(&head).map_err(|problem| self.stream.failure(problem))?;
        if !self.can_seek() || self.stream.file.seek_relative(-(len as i64)).is_err() {
            self.head = head.into();
        }
        Ok(format)
    }

    pub fn can_seek(&self) -> bool {
        self.stream.metadata.is_file() && self.head.is_empty()
    }

    /// The metadata of a regular file that was given by name.
    pub fn regular_file(&self) -> Option<&Metadata> {
        Some(&self.stream.metadata).filter(|metadata| self.path.is_some() && metadata.is_file())
    }

    /// Removes the name, unless it now holds something that the output may lack.
    pub fn remove(self) -> Result<(), Failure> {
        let Some(path) = self.path else { return Ok(()) };
        let failed = |error| cannot("remove", &self.stream.name, &error);
        let (then, now) = (&self.stream.metadata, fs::metadata(path).map_err(failed)?);
        let stamp = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
        if !self.stream.is(&now) || stamp(then) != stamp(&now) {
            return Err(self.stream.failure("kept: it changed while it was read"));
        }
        fs::remove_file(path).map_err(failed)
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
        self.stream.file.seek(position)
    }
}
