//! Prefetches the next block while this one is decoded, for buffers that no cache holds.

/// The next block's coding and the room for its content, which no cache may hold yet.
///
/// The decoding kernels ask for a few lines of each at every step, so that memory works while the
/// CPU does. Asked for all at once, the lines would only queue.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ahead<'a> {
    #[cfg(x86_vectors)]
    parts: [&'a [u8]; 2],
    #[cfg(not(x86_vectors))]
    parts: core::marker::PhantomData<&'a [u8]>,
}

impl<'a> Ahead<'a> {
    /// Only x86 has a prefetch instruction in stable Rust.
    #[cfg_attr(not(x86_vectors), allow(unused_variables))]
    pub fn new(coding: &'a [u8], content: &'a [u8]) -> Self {
        #[cfg(x86_vectors)]
        return Self { parts: [coding, content] };
        #[cfg(not(x86_vectors))]
        Self::default()
    }

    /// Prefetches the next 64 bytes of coding and 128 of content. Kernels call it for each 256
    /// bytes that they write, and write each byte of a block about three times, so it covers the
    /// next block.
    #[cfg(all(vectors, any(x86_vectors, test, fuzzing)))]
    #[inline(always)]
    pub(super) fn step(&mut self) {
        #[cfg(x86_vectors)]
        for (part, len) in self.parts.iter_mut().zip([64, 128]) {
            for line in part.split_off(..len).unwrap_or_default().chunks_exact(64) {
                use super::x86::{_MM_HINT_T1, _mm_prefetch};
                // SAFETY: `x86_vectors` means SSE2, and a prefetch has no effect that can be seen.
                unsafe { _mm_prefetch::<_MM_HINT_T1>(line.as_ptr().cast()) };
            }
        }
    }
}
