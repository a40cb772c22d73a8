//! Python's memory, as the core may see it.
//!
//! While a buffer is exported its owner neither frees nor moves it, but any thread may write to it.
//! The core reads its input more than once, and what it finds the first time steers the addresses
//! and the checksum that come after. So the core is lent only input that cannot change. The rest
//! is read once, a block at a time, into memory of our own.

#![allow(unsafe_code)]

use huffman_core::BlockSize;
use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::{PyMemoryError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};
use pyo3::{ffi, intern};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ptr::{self, NonNull};
use std::slice;

/// An exported run of bytes.
struct Export(PyUntypedBuffer);

impl Export {
    fn new(view: &Bound<'_, PyMemoryView>) -> PyResult<Self> {
        let buffer = PyUntypedBuffer::get(view)?;
        if !buffer.is_c_contiguous() {
            return Err(PyValueError::new_err("the buffer is not contiguous"));
        }
        Ok(Self(buffer))
    }

    fn len(&self) -> usize {
        self.0.len_bytes()
    }

    /// Never null, though an empty buffer's own pointer may be.
    fn start(&self) -> *mut u8 {
        NonNull::new(self.0.buf_ptr().cast()).unwrap_or(NonNull::dangling()).as_ptr()
    }
}

/// Bytes to read.
pub struct Input {
    export: Export,
    immutable: bool,
}

impl Input {
    pub fn new(view: &Bound<'_, PyMemoryView>) -> PyResult<Self> {
        // That a view is read-only proves nothing: there may be another of the same memory.
        let owner = view.getattr(intern!(view.py(), "obj"))?;
        Ok(Self { export: Export::new(view)?, immutable: owner.is_exact_instance_of::<PyBytes>() })
    }

    pub fn len(&self) -> usize {
        self.export.len()
    }

    /// The bytes where they lie, if nothing can change them.
    pub fn immutable(&self) -> Option<&[u8]> {
        // SAFETY: the export keeps a `bytes` object alive, and its contents never change.
        self.immutable.then(|| unsafe { slice::from_raw_parts(self.export.start(), self.len()) })
    }

    pub fn copier(&self) -> Copier<'_> {
        Copier { export: &self.export, position: 0 }
    }

    /// Gives `writer` all the bytes, in pieces that hold still.
    pub fn write_to(&self, writer: &mut impl Write) -> io::Result<()> {
        if let Some(bytes) = self.immutable() {
            return writer.write_all(bytes);
        }
        let mut block = vec![0; self.len().min(BlockSize::DEFAULT.bytes())];
        let mut copier = self.copier();
        while let len @ 1.. = copier.read(&mut block)? {
            writer.write_all(&block[..len])?;
        }
        Ok(())
    }
}

/// Reads an [`Input`] by copying from it.
pub struct Copier<'a> {
    export: &'a Export,
    position: u64,
}

impl Read for Copier<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let offset = self.position.min(self.export.len() as u64) as usize;
        let len = into.len().min(self.export.len() - offset);
        // SAFETY: both ranges are in bounds, and an `Output` never overlaps its input. No reference
        // to the source is made, so a write that races with this decides only what is copied.
        unsafe {
            ptr::copy_nonoverlapping(self.export.start().add(offset), into.as_mut_ptr(), len)
        };
        self.position += len as u64;
        Ok(len)
    }
}

impl Seek for Copier<'_> {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        let (origin, distance) = match from {
            SeekFrom::Start(position) => (position, 0),
            SeekFrom::Current(distance) => (self.position, distance),
            SeekFrom::End(distance) => (self.export.len() as u64, distance),
        };
        self.position = origin.checked_add_signed(distance).ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

/// Bytes of the caller's to decode into.
pub struct Output(Export);

impl Output {
    pub fn new(view: &Bound<'_, PyMemoryView>, input: Option<&Input>) -> PyResult<Self> {
        let export = Export::new(view)?;
        if export.0.readonly() {
            return Err(PyTypeError::new_err("out is read-only"));
        }
        let span = |export: &Export| (export.start().addr(), export.start().addr() + export.len());
        if let Some(input) = input {
            let ((start, end), (input_start, input_end)) = (span(&export), span(&input.export));
            if start.max(input_start) < end.min(input_end) {
                return Err(PyValueError::new_err("out overlaps data"));
            }
        }
        Ok(Self(export))
    }

    pub fn bytes(&mut self) -> &mut [u8] {
        // SAFETY: the export is writable, and apart from the input. That no other thread uses it
        // meanwhile is the caller's duty, as with any `readinto`. If one does, the decoder still
        // stays in bounds, for no unchecked length or address comes from its output, and it
        // checksums each block where that finally lies.
        unsafe { slice::from_raw_parts_mut(self.0.start(), self.0.len()) }
    }
}

/// A new `bytes`, all of which `fill` writes while other threads run.
///
/// Unlike [`PyBytes::new_with`] this clears nothing first, so a length that damaged input declares
/// takes addresses but no memory.
pub fn new_bytes(
    py: Python<'_>,
    len: u64,
    fill: impl FnOnce(&mut [u8]) -> PyResult<()> + Send,
) -> PyResult<Bound<'_, PyBytes>> {
    let no_room = || PyMemoryError::new_err(format!("no memory for a result of {len} bytes"));
    let size = isize::try_from(len).map_err(|_| no_room())?;
    // SAFETY: given null, Python returns a new `bytes` for its maker to fill, or null. Nothing else
    // can reach that memory until the object is returned, and it is dropped if `fill` fails.
    let (bytes, content) = unsafe {
        let object = ffi::PyBytes_FromStringAndSize(ptr::null(), size);
        let bytes = Bound::from_owned_ptr_or_err(py, object).map_err(|_| no_room())?;
        let start = ffi::PyBytes_AsString(object).cast();
        (bytes.cast_into_unchecked(), slice::from_raw_parts_mut(start, size.cast_unsigned()))
    };
    advise_huge_pages(content);
    py.detach(|| fill(content))?;
    Ok(bytes)
}

/// Asks for huge pages under `memory`, which is new and about to be written.
///
/// Taking a page fault for every 4 KiB costs more than decoding them does. This is only advice, and
/// only Linux takes it.
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
pub fn advise_huge_pages(memory: &mut [u8]) {
    #[cfg(target_os = "linux")]
    {
        /// A huge page of x86 and of most ARM systems, and a multiple of every ordinary page.
        const HUGE_PAGE: usize = 2 << 20;

        let unaligned = memory.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
        let Some(aligned) = memory.get_mut(unaligned..) else { return };
        let len = aligned.len() - aligned.len() % HUGE_PAGE;
        if len > 0 {
            // SAFETY: the range lies within `memory`, and this advice changes no content.
            unsafe { libc::madvise(aligned.as_mut_ptr().cast(), len, libc::MADV_HUGEPAGE) };
        }
    }
}
