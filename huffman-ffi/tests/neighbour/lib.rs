//! Somebody else's Rust library, which embeds its own version of the core.

/// The length of the content of a frame, or 0 if it cannot be decoded.
///
/// # Safety
///
/// `frame` points to `len` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neighbour_content_len(frame: *const u8, len: usize) -> usize {
    // SAFETY: the caller vouches.
    let frame = unsafe { std::slice::from_raw_parts(frame, len) };
    std::panic::catch_unwind(|| huffman_core::decompress_to_vec(frame, 1 << 20).unwrap().len())
        .unwrap_or(0)
}
