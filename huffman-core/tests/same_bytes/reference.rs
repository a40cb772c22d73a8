//! Everything that the crate can write for a content, and a comparison with what another target
//! wrote. It needs neither `std` nor an allocator, so the programs in `targets/` share it.
//!
//! A *reference* is a string of records, each a 32-bit little-endian length and that many bytes:
//! a content, each of its outputs, the next content, and so on. An empty content ends it.

use core::fmt::Arguments;
use huffman_core::bits::{BitOrder, BitReader, BitWriter, Decoder, TableSize};
use huffman_core::code::Codebook;
use huffman_core::tree::{self, Tree};
use huffman_core::{BlockSize, Compressor, Decompressor, Element, Level, Options, Release, gzip};

/// Holds any content, or any output.
const BUFFER_LEN: usize = 1200 << 10;
const WORKSPACE_LEN: usize =
    Compressor::workspace_size(Options::new().level(Level::Smallest).block_size(BlockSize::MAX));
/// The memory that [`replay`] and [`for_each_output`] need.
pub const MEMORY_LEN: usize = 3 * BUFFER_LEN + WORKSPACE_LEN;

/// Panics unless this target writes the reference that `read` gives, and reads it all back.
/// Returns how many outputs that was.
pub fn replay(memory: &mut [u8], mut read: impl FnMut(&mut [u8])) -> usize {
    let (buffer, memory) = memory.split_at_mut(BUFFER_LEN);
    let mut outputs = 0;
    loop {
        let content = &mut buffer[..read_len(&mut read)];
        if content.is_empty() {
            return outputs;
        }
        read(content);
        for_each_output(content, memory, |name, output| {
            let mut theirs = [0; 4096];
            let same = read_len(&mut read) == output.len()
                && output.chunks(theirs.len()).all(|ours| {
                    read(&mut theirs[..ours.len()]);
                    *ours == theirs[..ours.len()]
                });
            assert!(same, "output {outputs} differs: {} bytes as {name}", content.len());
            outputs += 1;
        });
    }
}

fn read_len(read: &mut impl FnMut(&mut [u8])) -> usize {
    let mut len = [0; 4];
    read(&mut len);
    u32::from_le_bytes(len) as usize
}

/// Calls `emit` with the name and the bytes of each output.
pub fn for_each_output(content: &[u8], memory: &mut [u8], mut emit: impl FnMut(Arguments, &[u8])) {
    let (output, memory) = memory.split_at_mut(BUFFER_LEN);
    let (back, workspace) = memory.split_at_mut(BUFFER_LEN);
    let back = &mut back[..content.len()];

    for options in options_for(content.len()) {
        let mut compressor = Compressor::with_workspace(options, workspace).unwrap();
        let len = compressor.compress(content, output).unwrap();
        emit(format_args!("{options:?}"), &output[..len]);
        back.fill(0xee);
        let read = Decompressor::with_workspace(workspace).decompress(&output[..len], back);
        assert!(read == Ok(content.len()) && back == content, "{options:?} does not round-trip");
    }

    let len = gzip::compress(content, output).unwrap();
    emit(format_args!("gzip"), &output[..len]);

    let mut counts = [0_u64; 256];
    content.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    let leaves = counts.map(|count| ((), count + 1));
    let memory = &mut [[0; Codebook::workspace_len(256)]; 2];
    let [for_limited, for_textbook] = memory;
    let for_tree = &mut [0; tree::workspace_len(256)];
    let limited = Codebook::from_weights_in(&counts, 9, for_limited).unwrap();
    let textbook = Tree::new_in(&leaves, for_tree).unwrap().codebook_in(for_textbook).unwrap();
    use_codebook("limited", &limited, content, output, back, &mut emit);
    use_codebook("textbook", &textbook, content, output, back, &mut emit);
}

/// Short contents get every option, in blocks of many sizes. Long ones get the large blocks.
fn options_for(len: usize) -> impl Iterator<Item = Options> {
    use Element::*;
    let (elements, sizes): (&[Element], &[usize]) = match len {
        ..=0x1_0000 => (&[U8, I16, I24, I32, Rgb, Bf16, F32, F64], &[256, 1024, 4096, 1 << 17]),
        0x1_0001..0x10_0000 => (&[], &[1 << 17]),
        _ => (&[], &[1 << 20]),
    };
    let plain = [Level::Fastest, Level::Default, Level::Smallest]
        .into_iter()
        .flat_map(|level| [false, true].map(|only| Options::from(level).bit_stream_only(only)));
    let hinted =
        plain.clone().flat_map(|options| elements.iter().map(move |&e| options.element(e)));
    let sized = |options: Options, &size| options.block_size(BlockSize::new(size).unwrap());
    plain
        .flat_map(move |options| sizes.iter().map(move |size| sized(options, size)))
        .chain([Options::new().readable_by(Release::V1_0)])
        .chain(hinted.zip(sizes.iter().skip(1).cycle()).map(move |(o, size)| sized(o, size)))
}

/// Saves `book`, writes `content` with it in both bit orders, and reads that with the saved copy.
fn use_codebook(
    name: &str,
    book: &Codebook,
    content: &[u8],
    output: &mut [u8],
    back: &mut [u8],
    emit: &mut impl FnMut(Arguments, &[u8]),
) {
    let len = book.save_into(output).unwrap();
    emit(format_args!("the {name} codebook"), &output[..len]);
    let for_loaded = &mut [0; Codebook::import_workspace_len(256)];
    let loaded = Codebook::load_in(&output[..len], for_loaded).unwrap();

    for order in [BitOrder::MsbFirst, BitOrder::LsbFirst] {
        let mut writer = BitWriter::new(output, order);
        writer.write_symbols(book, content).unwrap();
        let bytes = writer.finish();
        emit(format_args!("{order:?} bits of the {name} codebook"), bytes);
        for size in [TableSize::Small, TableSize::Fast] {
            let for_decoder = &mut [0; Decoder::workspace_len(256, TableSize::Fast)];
            let decoder = Decoder::new_in(&loaded, size, for_decoder).unwrap();
            back.fill(0xee);
            BitReader::new(bytes, order).read_symbols(&decoder, back).unwrap();
            assert!(back == content, "{order:?} bits of the {name} codebook do not round-trip");
        }
    }
}
