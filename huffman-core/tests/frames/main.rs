//! Compressed frames, through the public API and on every set of kernels.

mod arrays;
mod damage;
mod data;
mod mapped;
mod memory;
mod numeric;
mod round_trip;
mod streaming;
mod typed;

use huffman_core::internals::Kernels;
use huffman_core::{BlockKind, BlockSize, Element, Level, Options};

const LEVELS: [Level; 3] = [Level::Fastest, Level::Default, Level::Smallest];
const ELEMENTS: [Element; 10] = {
    use Element::*;
    [U8, I16, I24, I32, I64, Rgb, Bf16, F16, F32, F64]
};

fn block_size(bytes: usize) -> BlockSize {
    BlockSize::new(bytes).unwrap()
}

/// Every level, with and without each element and bit streams only.
fn every_option() -> impl Iterator<Item = Options> {
    let hinted = |options: Options| ELEMENTS.map(|element| options.element(element));
    let levels = LEVELS.into_iter().map(Options::from);
    levels
        .flat_map(|options| [options, options.bit_stream_only(true)])
        .flat_map(move |options| hinted(options).into_iter().chain([options]))
}

/// Compresses `content`, and checks that all kernels write the same frame and read it back.
fn round_trip(content: &[u8], options: impl Into<Options>) -> Vec<u8> {
    let options = options.into();
    let frame = huffman_core::compress_to_vec(content, options).unwrap();
    assert!(frame.len() <= options.compress_bound(content.len()));
    for kernels in Kernels::available() {
        let case = format!("{} bytes, {options:?}, {}", content.len(), kernels.name());
        let mut exact = vec![0; frame.len()];
        assert_eq!(
            kernels.compressor(options).compress(content, &mut exact),
            Ok(frame.len()),
            "{case}"
        );
        assert!(exact == frame, "{case}");
        let mut back = vec![0; content.len()];
        assert_eq!(
            kernels.decompressor().decompress(&frame, &mut back),
            Ok(content.len()),
            "{case}"
        );
        assert!(back == content, "{case}");
    }
    frame
}

/// The kinds of block in `frame`.
fn kinds(frame: &[u8]) -> Vec<BlockKind> {
    huffman_core::io::inspect(frame).unwrap().kinds.into_keys().collect()
}
