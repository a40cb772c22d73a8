//! Checks that WebAssembly writes the bytes that x86-64 wrote, and reads them back. `run.js` is
//! the host for that, and `bench.js` for timing.

#![no_std]

#[path = "../../../huffman-core/tests/same_bytes/reference.rs"]
mod reference;

use core::fmt::{self, Write};
use huffman_core::{Compressor, Decompressor, Level, Options, compress_bound};

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Fills the buffer with the next bytes of its input.
    fn read(buffer: *mut u8, len: usize);
    /// Notes the time.
    safe fn lap();
    /// Writes text to standard error.
    fn complain(text: *const u8, len: usize);
}

/// Returns how many outputs were compared, or traps at the first that is wrong.
#[unsafe(no_mangle)]
pub extern "C" fn replay() -> usize {
    // SAFETY: the host writes only to the buffer that it is given.
    let read = |buffer: &mut [u8]| unsafe { read(buffer.as_mut_ptr(), buffer.len()) };
    reference::replay(&mut [0; reference::MEMORY_LEN], read)
}

/// The longest content that [`time`] takes.
const MAX_LEN: usize = 4 << 20;

/// Reads `len` bytes, and tells the host when it has compressed them and when it has decompressed
/// them, so many `times` each. Returns the frame's length.
#[unsafe(no_mangle)]
pub extern "C" fn time(len: usize, level: u8, times: usize) -> usize {
    const WORKSPACE_LEN: usize = Compressor::workspace_size(Options::new().level(Level::Smallest));
    let (content, back) = (&mut [0; MAX_LEN][..len], &mut [0; MAX_LEN][..len]);
    let (frame, workspace) = (&mut [0; compress_bound(MAX_LEN)], &mut [0; WORKSPACE_LEN]);
    // SAFETY: the host writes only to the buffer that it is given.
    unsafe { read(content.as_mut_ptr(), len) };

    let (level, mut frame_len) = (Level::new(level).unwrap(), 0);
    let mut compressor = Compressor::with_workspace(level, workspace).unwrap();
    lap();
    (0..times).for_each(|_| frame_len = compressor.compress(content, frame).unwrap());
    lap();
    let mut decompressor = Decompressor::with_workspace(workspace);
    (0..times)
        .for_each(|_| assert_eq!(decompressor.decompress(&frame[..frame_len], back), Ok(len)));
    lap();
    assert!(content == back);
    frame_len
}

struct Stderr;

impl Write for Stderr {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // SAFETY: the host only reads the text.
        unsafe { complain(text.as_ptr(), text.len()) };
        Ok(())
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    let _ = writeln!(Stderr, "{info}");
    core::arch::wasm32::unreachable()
}
