//! What the programs need from the board: the host's files and console, and a gauge for the stack.

#![no_std]

use core::arch::asm;
use core::ffi::CStr;
use huffman_core::BlockSize;
use semihosting::fs::{self, File};
use semihosting::io::{self, Read, Write};
use semihosting::process;

/// As in `huffman --block-size 4096`.
pub const BLOCK_SIZE: BlockSize = BlockSize::new(4096).unwrap();
/// The longest file that the programs take.
pub const FILE_LEN: usize = 256 << 10;

/// Reads a file of the host's into the start of `buffer`.
pub fn read<'b>(name: &CStr, buffer: &'b mut [u8]) -> &'b [u8] {
    let mut file = or_exit(File::open(name), "cannot open the input");
    let len = or_exit(file.metadata(), "cannot measure the input").len() as usize;
    let bytes = or_exit(buffer.get_mut(..len).ok_or(()), "the input is too long");
    or_exit(file.read_exact(bytes), "cannot read the input");
    bytes
}

/// Writes a file of the host's.
pub fn write(name: &CStr, bytes: &[u8]) {
    or_exit(fs::write(name, bytes), "cannot write the output");
}

/// Like `expect`, but it links no code to format the error.
pub fn or_exit<T, E>(result: Result<T, E>, message: &str) -> T {
    result.unwrap_or_else(|_| exit(message))
}

/// Stops the emulator with a message and a status of 1.
pub fn exit(message: &str) -> ! {
    if let Ok(mut console) = io::stderr() {
        let _ = console.write_all(message.as_bytes()).and_then(|()| console.write_all(b"\n"));
    }
    process::exit(1)
}

/// Prints a figure on a line of its own.
pub fn report(name: &str, bytes: usize) {
    semihosting::println!("{name} {bytes}");
}

/// Runs `job`, and reports the stack that it took.
///
/// The free stack is painted first. The lowest word that has lost its paint is how far the job got.
#[inline(always)]
pub fn with_gauge<R>(name: &str, job: impl FnOnce() -> R) -> R {
    const PAINT: u32 = 0xc5ac_ce55;
    const WORDS: usize = 16 << 10;

    #[inline(never)]
    fn below<R>(job: impl FnOnce() -> R) -> R {
        job()
    }

    let top: *mut u32;
    // SAFETY: the stack has the 16 MiB of RAM nearly to itself, and with no interrupt enabled
    // nothing lives below its pointer. The loop is in assembly so that it uses no stack itself.
    unsafe {
        asm!(
            "mov {top}, sp",
            "2: str {paint}, [{top}, {offset}]",
            "adds {offset}, #4",
            "bne 2b",
            top = out(reg) top,
            paint = in(reg) PAINT,
            offset = inout(reg) -4 * WORDS as isize => _,
        );
    }
    let result = below(job);
    let mut words = WORDS;
    // SAFETY: these are the words that were painted.
    while words > 0 && unsafe { top.sub(words).read_volatile() } == PAINT {
        words -= 1;
    }
    if words == WORDS {
        exit("the stack grew past the paint");
    }
    report(name, 4 * words);
    result
}
