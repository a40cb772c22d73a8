//! Blocks with no frame.

use crate::data::Source;
use huffman_core::internals::blocks;
use huffman_core::{Damage, Element, Error, Level, Options, bare, compress_to_vec};

const LEVELS: [Level; 3] = [Level::Fastest, Level::Default, Level::Smallest];

/// Compresses in dirty, unaligned memory of just the stated sizes.
pub fn compress(content: &[u8], options: impl Into<Options>) -> Vec<u8> {
    let options = options.into();
    let mut workspace = vec![0xee; 1 + bare::compress_workspace_size(content.len(), options)];
    let mut block = vec![0xee; bare::compress_bound(content.len())];
    let len = bare::compress(content, &mut block, options, &mut workspace[1..]).unwrap();
    block[..len].to_vec()
}

/// Decompresses likewise, and checks that a refusal leaves zeros.
pub fn decompress(block: &[u8], len: usize) -> Result<Vec<u8>, Error> {
    let mut workspace = vec![0xee; 1 + bare::decompress_workspace_size(len)];
    let mut content = vec![0xee; len];
    let outcome = bare::decompress(block, &mut content, &mut workspace[1..]);
    assert!(outcome.is_ok() || content.iter().all(|&byte| byte == 0));
    outcome.map(|()| content)
}

#[test]
fn a_bare_block_is_the_coding_of_a_frames_block() {
    let mut source = Source(1);
    for (index, len) in (1..70).chain([255, 256, 511, 512, 1023, 1024, 4096, 20_000]).enumerate() {
        let options = Options::from(LEVELS[index % 3]).bit_stream_only(index % 7 == 0);
        let options = if index % 5 == 0 { options.element(Element::I16) } else { options };
        let content = source.any(len);
        let block = compress(&content, options);
        assert_eq!(decompress(&block, len).as_ref(), Ok(&content));
        assert_eq!(blocks(&compress_to_vec(&content, options).unwrap()), [(len, block)]);
    }
}

#[test]
fn no_content_is_no_block_and_noise_costs_one_byte() {
    assert_eq!((compress(&[], Level::Default), decompress(&[], 0)), (vec![], Ok(vec![])));
    assert_eq!(compress(&Source(2).noise(300), Level::Default).len(), 301);
    assert_eq!(bare::compress_bound(usize::MAX), usize::MAX);
}

#[test]
fn the_longest_content_works_and_longer_is_refused() {
    let mut content = Source(3).uniform(bare::MAX_LEN, 5);
    let block = compress(&content, Level::Fastest);
    assert!(decompress(&block, bare::MAX_LEN).unwrap() == content);

    content.push(0);
    let workspace = &mut vec![0; bare::compress_workspace_size(usize::MAX, Options::new())];
    let output = &mut vec![0; 2 * bare::MAX_LEN];
    let refusal = Some(Error::BlockTooLong);
    assert_eq!(bare::compress(&content, output, Options::new(), workspace).err(), refusal);
    assert_eq!(bare::decompress(&block, &mut content, workspace).err(), refusal);
}

#[test]
fn a_workspace_for_some_length_serves_every_shorter_one() {
    let lens = || (0..5000).chain((5000..bare::MAX_LEN).step_by(997));
    assert!(lens().map(bare::decompress_workspace_size).is_sorted());
    for options in LEVELS.map(Options::from) {
        for options in [options, options.element(Element::F32)] {
            assert!(lens().map(|len| bare::compress_workspace_size(len, options)).is_sorted());
        }
    }
}

#[test]
fn too_little_memory_is_refused() {
    let (content, options) = ([b'a'; 100], Options::new());
    let needed = bare::compress_workspace_size(100, options);
    let workspace = &mut vec![0; needed];
    assert_eq!(
        bare::compress(&content, &mut [0; 101], options, &mut workspace[1..]),
        Err(Error::WorkspaceTooSmall { needed })
    );
    assert_eq!(
        bare::compress(&content, &mut [0; 100], options, workspace),
        Err(Error::OutputTooSmall)
    );
    let needed = bare::decompress_workspace_size(100);
    assert_eq!(
        bare::decompress(&[1, b'a'], &mut [0; 100], &mut workspace[..needed - 1]),
        Err(Error::WorkspaceTooSmall { needed })
    );
}

#[test]
fn a_block_of_the_wrong_length_is_refused() {
    let wrong_length = Err(Error::Damaged { offset: 0, cause: Damage::Length });
    let block = compress(&Source(4).text(300), Level::Default);
    assert!((0..block.len()).all(|len| decompress(&block[..len], 300).is_err()));
    assert_eq!(decompress(&[&block[..], &[0]].concat(), 300), wrong_length);
    assert_eq!(decompress(&[0], 0), wrong_length);
    // One part that is a run: a valid node, but longer than its content stored.
    assert_eq!(decompress(&[6, 0, 1, b'a'], 3), Ok(b"aaa".to_vec()));
    assert_eq!(decompress(&[6, 0, 1, b'a'], 2), wrong_length);
    assert_eq!(decompress(&[0xff, 0], 9), Err(Error::NewerVersion { offset: 0 }));
}

#[test]
fn damage_is_safe_and_may_pass_unnoticed() {
    let (mut source, mut refused, mut wrong) = (Source(5), 0, 0);
    for round in 0..40 {
        let content = source.any(200 + 100 * round);
        let block = compress(&content, LEVELS[round % 3]);
        for _ in 0..30 {
            let mut damaged = block.clone();
            let reach = 1 + source.below(block.len());
            damaged[source.below(reach)] ^= 1 << source.below(8);
            match decompress(&damaged, content.len()) {
                Ok(back) => wrong += usize::from(back != content),
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 0 && wrong > 0);
}

#[test]
#[ignore = "needs HUFFMAN_DATA"]
fn the_corpus_round_trips_in_small_pieces() {
    for (path, file) in crate::corpus("bytes") {
        for piece in file.chunks(256).step_by(7).chain(file.chunks(4096)) {
            let block = compress(piece, Level::Default);
            assert!(decompress(&block, piece.len()).unwrap() == piece, "{path:?}");
        }
    }
}
