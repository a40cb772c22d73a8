//! Caller-owned workspaces, and the stack.

use crate::data::Source;
use crate::{LEVELS, block_size, every_option, round_trip, streaming};
use huffman_core::{
    Compressor, Decompressor, Error, Options, StreamCompressor, StreamDecompressor,
};

#[test]
fn workspaces_of_the_stated_size_suffice_at_any_alignment() {
    let mut source = Source(1);
    for (index, options) in every_option().enumerate() {
        let size = block_size(256 << (index % 7));
        let (options, skew) = (options.block_size(size), index % 64);
        let content: Vec<u8> = (0..4).flat_map(|_| source.any(size.bytes())).collect();
        let frame = round_trip(&content, options);
        let workspace = |len: usize| vec![0xee; skew + len];

        let (mut memory, mut output) =
            (workspace(Compressor::workspace_size(options)), frame.clone());
        let mut compressor = Compressor::with_workspace(options, &mut memory[skew..]).unwrap();
        assert_eq!(
            (compressor.compress(&content, &mut output), &output),
            (Ok(frame.len()), &frame)
        );

        let (mut memory, mut output) =
            (workspace(Decompressor::workspace_size(size)), vec![0; content.len()]);
        Decompressor::with_workspace(&mut memory[skew..]).decompress(&frame, &mut output).unwrap();
        assert_eq!(output, content);

        let mut memory = workspace(StreamCompressor::workspace_size(options));
        let mut stream = StreamCompressor::with_workspace(options, &mut memory[skew..]).unwrap();
        assert_eq!(streaming::compress(&mut stream, &content, 100, 100), frame);

        let mut memory = workspace(StreamDecompressor::workspace_size(size));
        let mut stream = StreamDecompressor::with_workspace(&mut memory[skew..]);
        assert_eq!(streaming::decompress(&mut stream, &frame, 100, 100), (content, Ok(())));
    }
}

#[test]
fn a_small_workspace_is_refused_with_the_size_that_is_needed() {
    let size = block_size(8192);
    let options = Options::new().block_size(size);
    let frame = round_trip(&Source(2).text(20_000), options);
    let small = &mut [0; 8192];

    let refusal = |needed| Some(Error::WorkspaceTooSmall { needed });
    assert_eq!(
        Compressor::with_workspace(options, small).err(),
        refusal(Compressor::workspace_size(options))
    );
    let result = Decompressor::with_workspace(small).decompress(&frame, &mut vec![0; 20_000]);
    assert_eq!(result.err(), refusal(Decompressor::workspace_size(size)));
    let (_, result) =
        streaming::decompress(&mut StreamDecompressor::with_workspace(small), &frame, 50, 50);
    assert_eq!(result.err(), refusal(StreamDecompressor::workspace_size(size)));
}

#[test]
fn blocks_of_4_kib_decode_in_8_kib() {
    assert!(Decompressor::workspace_size(block_size(4096)) <= 8192);
}

/// `.ci/run` also runs this without optimisation, where frames are largest.
#[test]
fn large_state_stays_off_the_stack() {
    let work = || {
        let mut source = Source(3);
        let content =
            [source.runs(140_000, 9, 40), source.floats(140_000, 8), source.walk(140_000, 2, 1, 9)]
                .concat();
        LEVELS.map(|level| round_trip(&content, level).len() < content.len())
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap();
    assert_eq!(thread.join().unwrap(), [true; 3]);
}
