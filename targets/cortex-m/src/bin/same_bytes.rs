//! Checks that this CPU writes the bytes in `reference`, which x86-64 wrote.

#![no_std]
#![no_main]

#[path = "../../../../huffman-core/tests/same_bytes/reference.rs"]
mod reference;

use semihosting::io::Read;
use semihosting::{eprintln, fs::File, println, process};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut file = File::open(c"reference").unwrap();
    let memory = &mut [0; reference::MEMORY_LEN];
    let outputs = reference::replay(memory, |bytes| file.read_exact(bytes).unwrap());
    println!("{outputs} outputs are the same");
    process::exit(0)
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    eprintln!("{info}");
    process::exit(1)
}
