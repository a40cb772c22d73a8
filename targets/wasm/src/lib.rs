//! Checks that WebAssembly writes the bytes that x86-64 wrote, and reads them back. `run.js` is
//! the host.

#![no_std]

#[path = "../../../huffman-core/tests/same_bytes/reference.rs"]
mod reference;

use core::fmt::{self, Write};

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Fills the buffer with the next bytes of the reference.
    fn read(buffer: *mut u8, len: usize);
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
