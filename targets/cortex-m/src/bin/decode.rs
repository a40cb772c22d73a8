//! The least that a device needs: decodes `input.huf`, of 4 KiB blocks, to `output`.

#![no_std]
#![no_main]

use huffman_core::Decompressor;
use huffman_cortex_m::{BLOCK_SIZE, FILE_LEN, exit, or_exit, read, report, with_gauge, write};

#[cortex_m_rt::entry]
fn main() -> ! {
    let (input, output) = (&mut [0; FILE_LEN], &mut [0; FILE_LEN]);
    let frame = read(c"input.huf", input);

    let workspace = &mut [0; Decompressor::workspace_size(BLOCK_SIZE)];
    report("decode-workspace", workspace.len());
    let len = with_gauge("decode-stack", || {
        Decompressor::with_workspace(workspace).decompress(frame, output)
    });

    write(c"output", &output[..or_exit(len, "the frame was refused")]);
    semihosting::process::exit(0)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    exit("panic")
}
