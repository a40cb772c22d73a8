//! Writes a file with holes where its content has pages of zeros.

use crate::stream::Stream;
use std::io::{self, Seek, SeekFrom, Write};

/// The unit in which most file systems allocate.
const PAGE: usize = 4096;
static ZEROS: [u8; PAGE] = [0; PAGE];

/// The file has its whole length only after a flush.
pub struct Sparse<'a> {
    stream: &'a mut Stream,
    /// How many bytes have been taken.
    position: u64,
    /// How many of the last of those were zeros that the file does not have yet.
    owed: i64,
}

impl<'a> Sparse<'a> {
    pub fn new(stream: &'a mut Stream) -> Self {
        Self { stream, position: 0, owed: 0 }
    }

    fn leap(&mut self) -> io::Result<()> {
        if self.owed > 0 {
            self.stream.seek(SeekFrom::Current(self.owed))?;
            self.owed = 0;
        }
        Ok(())
    }
}

impl Write for Sparse<'_> {
    /// Takes one run: of pages that are all zeros, or of pages that are not.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let is_zeros = |page: &[u8]| *page == ZEROS[..page.len()];
        let rest_of_page = PAGE - (self.position % PAGE as u64) as usize;
        let (first, others) = bytes.split_at(rest_of_page.min(bytes.len()));
        let hole = is_zeros(first);
        let alike = others.chunks(PAGE).take_while(|page| is_zeros(page) == hole);
        let mut len = first.len() + alike.map(<[u8]>::len).sum::<usize>();
        if hole {
            self.owed += len as i64;
        } else {
            self.leap()?;
            len = self.stream.write(&bytes[..len])?;
        }
        self.position += len as u64;
        Ok(len)
    }

    /// A seek alone does not lengthen a file, so the last zero is written.
    fn flush(&mut self) -> io::Result<()> {
        if self.owed > 0 {
            self.owed -= 1;
            self.leap()?;
            self.stream.write_all(&[0])?;
        }
        Ok(())
    }
}
