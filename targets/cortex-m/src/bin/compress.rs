//! Compresses `input` at each level in 4 KiB blocks, and nothing else: the compressor's costs.

#![no_std]
#![no_main]

use core::hint::black_box;
use huffman_core::{Compressor, Level, Options};
use huffman_cortex_m::{BLOCK_SIZE, FILE_LEN, exit, or_exit, read, report, with_gauge, write};

const OPTIONS: Options = Options::new().block_size(BLOCK_SIZE);

#[cortex_m_rt::entry]
fn main() -> ! {
    let (input, output) = (&mut [0; FILE_LEN], &mut [0; OPTIONS.compress_bound(FILE_LEN)]);
    let content = read(c"input", input);

    let workspace = &mut [0; Compressor::workspace_size(OPTIONS.level(Level::Smallest))];
    for (level, names, file) in [
        (Level::Fastest, ["level-1-workspace", "level-1-stack"], c"output-1.huf"),
        (Level::Default, ["level-2-workspace", "level-2-stack"], c"output-2.huf"),
        (Level::Smallest, ["level-3-workspace", "level-3-stack"], c"output-3.huf"),
    ] {
        // Hidden from the optimiser, so that the image holds the code for every option.
        let options = black_box(OPTIONS.level(level));
        let workspace = &mut workspace[..Compressor::workspace_size(options)];
        report(names[0], workspace.len());
        let len = with_gauge(names[1], || {
            Compressor::with_workspace(options, workspace)?.compress(content, output)
        });
        write(file, &output[..or_exit(len, "cannot compress")]);
    }
    semihosting::process::exit(0)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    exit("panic")
}
