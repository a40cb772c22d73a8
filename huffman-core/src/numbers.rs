//! Slices of numbers in, and the same type back out. Needs the feature `alloc`.
//!
//! These calls write and read ordinary frames. The type is the hint, and the content is the numbers
//! in little-endian order on every CPU. A frame does not record the type: name the one you wrote.
//!
//! ```
//! use huffman_core::{Level, numbers};
//!
//! // An array is an element with so many channels.
//! let stereo: Vec<[i16; 2]> = (0..10_000).map(|at| [at, -3 * at]).collect();
//! let frame = numbers::compress_to_vec(&stereo, Level::Fastest)?;
//! assert!(frame.len() < 200);
//!
//! let back: Vec<[i16; 2]> = numbers::decompress_to_vec(&frame, 10_000)?;
//! assert_eq!(back, stereo);
//! # Ok::<(), huffman_core::Error>(())
//! ```

use crate::frame::parser::Parser;
use crate::{ByteOrder, Decompressor, Element, Error, Options};
use alloc::borrow::Cow;
use alloc::vec::Vec;

/// `u8` to `u64`, `i8` to `i64`, `f32`, `f64`, or an array of those. `usize` is left out because its
/// width depends on the CPU.
pub trait Number: sealed::Layout {}

mod sealed {
    pub trait Layout: bytemuck::Pod {
        const ELEMENT: crate::Element;
        /// The bytes in one scalar.
        const SIZE: usize;
    }
}

macro_rules! numbers {
    ($($element:ident: $($type:ty),*;)*) => {$($(
        impl Number for $type {}
        impl sealed::Layout for $type {
            const ELEMENT: Element = Element::$element;
            const SIZE: usize = size_of::<Self>();
        }
    )*)*};
}

numbers! {
    U8: u8, i8;
    I16: u16, i16;
    I32: u32, i32;
    I64: u64, i64;
    F32: f32;
    F64: f64;
}

impl<T: Number, const N: usize> Number for [T; N] {}
impl<T: Number, const N: usize> sealed::Layout for [T; N] {
    const ELEMENT: Element = T::ELEMENT;
    const SIZE: usize = {
        assert!(N > 0, "an element has at least one channel");
        T::SIZE
    };
}

/// Compresses `numbers` into `output` as one frame, and returns the frame's length.
///
/// An element or channels that the `options` state take the place of the type's.
/// [`Options::compress_bound`] of the numbers' length in bytes is always enough room.
pub fn compress<T: Number>(
    numbers: &[T],
    output: &mut [u8],
    options: impl Into<Options>,
) -> Result<usize, Error> {
    crate::compress(&content(numbers)?, output, hinted::<T>(options.into()))
}

/// As [`compress`], into a new vector.
pub fn compress_to_vec<T: Number>(
    numbers: &[T],
    options: impl Into<Options>,
) -> Result<Vec<u8>, Error> {
    crate::compress_to_vec(&content(numbers)?, hinted::<T>(options.into()))
}

/// Decompresses one or more joined frames into `output`, and returns how many it filled.
pub fn decompress<T: Number>(input: &[u8], output: &mut [T]) -> Result<usize, Error> {
    let bytes = bytemuck::cast_slice_mut(output);
    let len = crate::decompress(input, bytes)?;
    reorder::<T>(&mut bytes[..len]);
    count::<T>(len)
}

/// Decompresses one or more joined frames into a new vector of at most `limit` numbers.
///
/// The vector grows as blocks pass their checks, never from a size that the input declares.
pub fn decompress_to_vec<T: Number>(input: &[u8], limit: usize) -> Result<Vec<T>, Error> {
    let (mut decompressor, mut numbers, mut len) = (Decompressor::new(), Vec::new(), 0);
    Parser::default().for_each_block(input, |head, coding| {
        let end = len + head.content_len;
        if end / size_of::<T>() > limit {
            return Err(Error::OutputTooSmall);
        }
        let count = end.div_ceil(size_of::<T>());
        numbers.try_reserve(count - numbers.len()).map_err(|_| Error::OutOfMemory)?;
        numbers.resize(count, T::zeroed());
        let start = core::mem::replace(&mut len, end);
        decompressor.block(head, coding, &mut bytemuck::cast_slice_mut(&mut numbers)[start..end])
    })?;
    reorder::<T>(bytemuck::cast_slice_mut(&mut numbers));
    count::<T>(len).map(|_| numbers)
}

fn hinted<T: Number>(options: Options) -> Options {
    let channels = size_of::<T>() / T::SIZE;
    let options = options.element(options.element.unwrap_or(T::ELEMENT));
    let options = options.byte_order(ByteOrder::Little);
    // A flat slice may hold channels all the same.
    if options.channels == 0 && channels > 1 { options.channels(channels) } else { options }
}

fn content<T: Number>(numbers: &[T]) -> Result<Cow<'_, [u8]>, Error> {
    let bytes = bytemuck::cast_slice(numbers);
    if ByteOrder::NATIVE == ByteOrder::Little {
        return Ok(Cow::Borrowed(bytes));
    }
    let mut copy = Vec::new();
    copy.try_reserve_exact(bytes.len()).map_err(|_| Error::OutOfMemory)?;
    copy.extend_from_slice(bytes);
    reorder::<T>(&mut copy);
    Ok(Cow::Owned(copy))
}

/// Between little-endian order and the CPU's, either way.
fn reorder<T: Number>(bytes: &mut [u8]) {
    if ByteOrder::NATIVE == ByteOrder::Big {
        bytes.chunks_exact_mut(T::SIZE).for_each(<[u8]>::reverse);
    }
}

fn count<T: Number>(len: usize) -> Result<usize, Error> {
    match len % size_of::<T>() {
        0 => Ok(len / size_of::<T>()),
        extra => Err(Error::PartialNumber { extra }),
    }
}
