//! Writes `.gz` files (RFC 1952) that any gunzip opens, with Huffman coding alone.
//!
//! No repeats are looked for, so this is far faster than gzip, and on repetitive data far larger.
//! Noise is stored. The file has no name and no time in it: the same input gives the same bytes.
//! To write one from a stream or on several threads, use `io::compress_gzip`.

mod bit_writer;
mod block;
mod code;
mod description;
mod split;

use crate::Error;
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use bit_writer::BitWriter;
use split::PIECE_LEN;

/// The magic number, the DEFLATE method, no flags, no time, the fastest setting, an unknown system.
pub(crate) const HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 4, 0xff];
const TRAILER_LEN: usize = 8;
/// Content is coded in chunks of this length. Each ends on a byte, so threads can code them apart.
pub(crate) const CHUNK_LEN: usize = 256 << 10;

const _: () = assert!(CHUNK_LEN.is_multiple_of(PIECE_LEN) && PIECE_LEN <= block::MAX_STORED_LEN);

/// The most bytes that [`compress`] writes for `len` bytes. Saturates at `usize::MAX`.
pub const fn compress_bound(len: usize) -> usize {
    // At worst each piece is stored by itself, and each chunk ends with an empty block.
    let blocks = len.div_ceil(PIECE_LEN) + len / CHUNK_LEN + 1;
    len.saturating_add(HEADER.len() + blocks * block::STORED_HEAD_LEN + TRAILER_LEN)
}

/// Compresses `input` into `output` as a gzip file, and returns the file's length.
///
/// Any output that can hold the file will do, and [`compress_bound`] bytes always can. No byte of
/// `output` is read before it is written; those after the file may change. Nothing is allocated:
/// the tables take about 24 KiB of stack.
///
/// ```
/// use huffman_core::gzip;
///
/// let mut file = [0; gzip::compress_bound(1000)];
/// let len = gzip::compress(&[b'a'; 1000], &mut file)?;
/// assert!(file.starts_with(&[0x1f, 0x8b]) && len < 160);
/// # Ok::<(), huffman_core::Error>(())
/// ```
pub fn compress(input: &[u8], output: &mut [u8]) -> Result<usize, Error> {
    let mut writer = BitWriter::new(output);
    let mut crc = crc32fast::Hasher::new();
    writer.put_bytes(&HEADER);
    let (chunks, last) = input.as_chunks::<CHUNK_LEN>();
    for chunk in chunks.iter().map(|chunk| &chunk[..]).chain([last]) {
        crc.update(chunk);
        write_chunk(chunk, &mut writer);
        writer.written()?;
    }
    writer.put_bytes(&trailer(crc.finalize(), input.len() as u64));
    writer.written()
}

/// Compresses `input` into a new vector, as a gzip file.
///
/// Needs the feature `alloc`.
///
/// ```
/// let file = huffman_core::gzip::compress_to_vec(b"abracadabra")?;
/// assert!(file.ends_with(&11u32.to_le_bytes()));
/// # Ok::<(), huffman_core::Error>(())
/// ```
#[cfg(feature = "alloc")]
pub fn compress_to_vec(input: &[u8]) -> Result<Vec<u8>, Error> {
    let bound = compress_bound(input.len());
    let mut file = crate::code::memory::filled_vec(bound, 0).map_err(|_| Error::OutOfMemory)?;
    let len = compress(input, &mut file)?;
    crate::headroom::trim(&mut file, len);
    Ok(file)
}

/// Writes the blocks of one chunk to `output`, and returns their length.
#[cfg(feature = "std")]
pub(crate) fn compress_chunk(chunk: &[u8], output: &mut [u8]) -> Result<usize, Error> {
    let mut writer = BitWriter::new(output);
    write_chunk(chunk, &mut writer);
    writer.written()
}

/// The last chunk of a file is the only one shorter than `CHUNK_LEN`, and may be empty.
fn write_chunk(chunk: &[u8], writer: &mut BitWriter<'_>) {
    let last_chunk = chunk.len() < CHUNK_LEN;
    split::for_each_block(chunk, |range, counts| {
        let last = last_chunk && range.end == chunk.len();
        block::write(&chunk[range], counts, last, writer);
    });
    if last_chunk {
        writer.align();
    } else if !writer.is_aligned() {
        block::write_stored(&[], false, writer);
    }
}

/// The CRC-32 of the content, and its length modulo 2^32.
pub(crate) fn trailer(crc: u32, content_len: u64) -> [u8; TRAILER_LEN] {
    (u64::from(crc) | content_len << 32).to_le_bytes()
}
