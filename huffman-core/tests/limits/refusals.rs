//! Each limit: what stands at it is accepted, and what lies past it gets its own error.

use crate::capped;
use crate::forge::{MAX_BLOCK, MAX_DEPTH, Node, bit_stream, frame, group, parts, run};
use huffman_core::code::{CodeError, Codebook, Codeword, MAX_CODE_LEN, MAX_SYMBOLS};
use huffman_core::{BlockSize, Damage, Error, decompress_to_vec, io};
use std::num::NonZeroUsize;

/// What is wrong with a frame of this block, to the readers of slices and of streams alike.
fn damage(block: &Node) -> Option<Damage> {
    let frame = frame(block, 1);
    let error = decompress_to_vec(&frame, usize::MAX).err();
    let streamed = io::decompress(&frame[..], std::io::sink(), NonZeroUsize::MIN).err();
    assert_eq!(streamed.map(|error| error.downcast().unwrap()), error);
    error.map(|error| match error {
        Error::Damaged { cause, .. } => cause,
        other => panic!("{other}"),
    })
}

#[test]
fn block_size() {
    capped(|| {
        assert_eq!(damage(&run(0, MAX_BLOCK)), None);
        assert_eq!(damage(&run(0, MAX_BLOCK + 1)), Some(Damage::BlockSize));
        assert_eq!([128, 1000, 2 * MAX_BLOCK].map(BlockSize::new), [None; 3]);
        for log2 in [7, 21, 40, 255] {
            let header = [&huffman_core::MAGIC[..], &[1, log2, 0, 0]].concat();
            assert_eq!(decompress_to_vec(&header, 0), Err(Error::NewerVersion { offset: 0 }));
        }
    });
}

#[test]
fn depth_and_nesting() {
    capped(|| {
        let chain = |depth| (0..depth).fold(run(0, MAX_BLOCK), |node, _| parts(&[node]));
        assert_eq!(damage(&chain(MAX_DEPTH)), None);
        assert_eq!(damage(&chain(MAX_DEPTH + 1)), Some(Damage::Depth));
        assert_eq!(damage(&chain(50_000)), Some(Damage::Depth));
        assert_eq!(damage(&group(MAX_BLOCK, 64, 2)), None);
        assert_eq!(damage(&group(MAX_BLOCK, 64, 3)), Some(Damage::Depth));
    });
}

#[test]
fn tables_in_a_block() {
    capped(|| {
        for (len, longest) in [(16, 5), (511, 9), (512, 10), (4096, 10), (4097, 11)] {
            assert_eq!(damage(&bit_stream(len, longest)), None);
            assert_eq!(damage(&bit_stream(len, longest + 1)), Some(Damage::Table));
        }
        assert_eq!(damage(&group(1000, 64, 0)), None);
        assert_eq!(damage(&group(1000, 128, 0)), Some(Damage::Table));
    });
}

#[test]
fn content_larger_than_memory() {
    capped(|| {
        let bomb = frame(&run(0, MAX_BLOCK), 1).repeat(300);
        assert_eq!(decompress_to_vec(&bomb, MAX_BLOCK), Err(Error::OutputTooSmall));
        assert_eq!(decompress_to_vec(&bomb, usize::MAX).err(), Some(Error::OutOfMemory));
        let totals = io::decompress(&bomb[..], std::io::sink(), NonZeroUsize::MIN).unwrap();
        assert_eq!(totals.written, 300 * MAX_BLOCK as u64);
    });
}

#[test]
fn alphabet() {
    capped(|| {
        let too_many = Some(CodeError::TooManySymbols);
        let lengths = vec![25_u8; MAX_SYMBOLS + 1];
        assert_eq!(Codebook::from_lengths(&lengths).err(), too_many);
        assert_eq!(Codebook::from_weights(&lengths, MAX_CODE_LEN).err(), too_many);
        // One fewer is allowed, but needs more than the cap.
        assert_eq!(Codebook::from_lengths(&lengths[1..]).err(), Some(CodeError::OutOfMemory));
        for symbol in [MAX_SYMBOLS as u32, u32::MAX] {
            assert_eq!(Codebook::from_length_counts(&[1_u8], &[symbol]).err(), too_many);
            assert_eq!(Codebook::from_codewords(&[(symbol, "0".parse().unwrap())]).err(), too_many);
        }
        assert_eq!(load(MAX_SYMBOLS + 1, 1).err(), too_many);
        assert_eq!(load(MAX_SYMBOLS, 1).err(), Some(CodeError::Truncated));
    });
}

/// Loads a saved codebook that claims so many symbols, and gives the length of the first.
fn load(symbols: usize, length: u8) -> Result<Codebook<'static>, CodeError> {
    Codebook::load(&[&b"\x89HCB\x01\x00"[..], &(symbols as u32).to_le_bytes(), &[length]].concat())
}

#[test]
fn code_length_and_weights() {
    capped(|| {
        assert_eq!(load(1, MAX_CODE_LEN), Ok(Codebook::from_lengths(&[MAX_CODE_LEN]).unwrap()));
        assert_eq!(load(1, MAX_CODE_LEN + 1), Err(CodeError::Damaged { offset: 10 }));
        assert_eq!(Codebook::from_lengths(&[MAX_CODE_LEN + 1]), Err(CodeError::TooLong));
        assert_eq!(Codeword::new(0, MAX_CODE_LEN + 1), Err(CodeError::TooLong));
        assert!(Codebook::from_weights(&[u64::MAX - 1, 1], 8).is_ok());
        assert_eq!(Codebook::from_weights(&[u64::MAX, 1], 8), Err(CodeError::WeightOverflow));
    });
}
