//! Workspaces, and calls that must not allocate.

use huffman_core::bits::{Decoder, TableSize};
use huffman_core::code::{CodeError, Codebook, lengths_workspace_len, optimal_lengths_in};
use huffman_core::tree::{self, Figures, NaryTree, Radix, Ties, Tree, extension, extension_in};
use huffman_core::{Compressor, Decompressor, Error, Level};

use crate::allocator::{allocations, with_failing};
use crate::support::{lengths_of, numbered};

fn skewed(count: u64) -> Vec<u64> {
    (0..count).map(|symbol| 1 << (symbol % 40)).collect()
}

#[test]
fn frame_contexts_allocate_nothing_once_warm_and_report_a_failed_allocation() {
    let content = b"a text of some length, ".repeat(9000);
    let (mut frame, mut back) = (vec![0; content.len()], vec![0; content.len()]);
    let (mut compressor, mut decompressor) = (Compressor::new(Level::Default), Decompressor::new());
    let mut round_trip = || {
        let len = compressor.compress(&content, &mut frame)?;
        decompressor.decompress(&frame[..len], &mut back)
    };
    assert_eq!(with_failing(1, &mut round_trip), Err(Error::OutOfMemory));
    assert_eq!(round_trip(), Ok(content.len()));
    assert_eq!(allocations(|| assert_eq!(round_trip(), Ok(content.len()))).count, 0);
}

#[test]
fn a_declared_size_allocates_nothing() {
    let claim = b"\x89HCB\x01\x00\x00\x00\x00\x01\xbf\xbf";
    assert_eq!(
        allocations(|| assert_eq!(Codebook::load(claim), Err(CodeError::Truncated))).count,
        0
    );
}

/// Checks that `job` succeeds in a dirty workspace of this size with no allocation, and in no less.
fn assert_needs(needed: usize, job: impl Fn(&mut [u64]) -> Result<bool, CodeError>) {
    let mut workspace = vec![0xa5a5_a5a5_a5a5_a5a5; needed];
    assert_eq!(allocations(|| assert_eq!(job(&mut workspace), Ok(true))).count, 0);
    assert_eq!(job(&mut workspace[1..]), Err(CodeError::WorkspaceTooSmall { needed }));
}

#[test]
fn workspaces_of_the_stated_size_give_the_same_results() {
    for count in [1, 2, 3, 8, 9, 33, 256, 320, 321, 5000] {
        let (weights, leaves) = (skewed(count as u64), numbered(&skewed(count as u64)));
        let book = Codebook::from_weights(&weights, 13).unwrap();
        let (lengths, saved) = (lengths_of(&book), book.save().unwrap());
        let codes: Vec<_> = book.iter().collect();
        let symbols: Vec<_> = codes.iter().map(|code| code.0).collect();
        let counts: Vec<_> =
            (1..=13).map(|n| lengths.iter().filter(|&&l| l == n).count() as u32).collect();

        assert_needs(lengths_workspace_len(count), |workspace| {
            let found = &mut [0xff; 5000][..count];
            optimal_lengths_in(&weights, 13, found, workspace).map(|()| *found == lengths)
        });
        assert_needs(Codebook::workspace_len(count), |w| {
            Ok(Codebook::from_counts_in(&weights, 13, w)? == book)
        });
        let import = Codebook::import_workspace_len(count);
        assert_needs(import, |w| Ok(Codebook::from_lengths_in(&lengths, w)? == book));
        assert_needs(
            import,
            |w| Ok(Codebook::from_length_counts_in(&counts, &symbols, w)? == book),
        );
        assert_needs(import, |w| Ok(Codebook::from_codewords_in(&codes, w)? == book));
        assert_needs(import, |w| Ok(Codebook::load_in(&saved, w)? == book));
        for size in [TableSize::Small, TableSize::Fast] {
            assert_needs(Decoder::workspace_len(count, size), |w| {
                Decoder::new_in(&book, size, w).map(|_| true)
            });
        }

        let classic = Tree::new(&leaves).unwrap().codebook().unwrap();
        let tree_len = tree::workspace_len(count);
        assert_needs(tree_len, |w| Ok(Tree::new_in(&leaves, w)?.codes().count() == count));
        let tree = Tree::new(&leaves).unwrap();
        assert_needs(import, |w| Ok(tree.codebook_in(w)? == classic));
    }
}

#[test]
fn pairs_and_probabilities_need_a_workspace_for_the_whole_alphabet() {
    let pairs = [('z', 5), ('a', 5), ('m', 0), ('b', 1)];
    let book = Codebook::from_pairs(&pairs, 9).unwrap();
    assert_eq!(format!("{book:?}"), "{122: 0, 97: 10, 98: 11}");
    assert_needs(Codebook::workspace_len(123), |w| {
        Ok(Codebook::from_pairs_in(&pairs, 9, w)? == book)
    });
    let twice = Codebook::from_pairs(&[(0u8, 1), (0, 0)], 9);
    assert_eq!(twice, Err(CodeError::DuplicateSymbol { symbol: 0 }));

    let book = Codebook::from_counts(&[2, 7, 0, 1], 9).unwrap();
    assert_needs(Codebook::workspace_len(4), |w| {
        Ok(Codebook::from_probabilities_in(&[0.2, 0.7, 0.0, 0.1], 9, w)? == book)
    });
}

#[test]
fn the_exercises_give_the_same_results_in_a_workspace() {
    for (count, radix) in [1, 2, 3, 4, 11, 300].into_iter().flat_map(|n| [(n, 2), (n, 3), (n, 10)])
    {
        let (leaves, radix) = (numbered(&skewed(count as u64)), Radix::new(radix).unwrap());
        for ties in [Ties::Classic, Ties::MinVariance] {
            let owned = NaryTree::new(&leaves, radix, ties).unwrap();
            let last = owned.codeword(count - 1).unwrap();
            assert_needs(tree::workspace_len(count), |w| {
                let tree = NaryTree::new_in(&leaves, radix, ties, w)?;
                Ok(tree.merges().eq(owned.merges())
                    && tree.codeword_in(count - 1, &mut [9; 99])? == last)
            });
            assert_eq!(owned.codeword_in(0, &mut []), Err(CodeError::OutputTooSmall));
            assert_eq!(
                owned.codeword_in(count, &mut [0; 99]),
                Err(CodeError::NoCode { symbol: count as u32 })
            );

            let lengths: Vec<_> = owned.lengths().collect();
            let figures = Figures::new(&leaves, &lengths, radix).unwrap();
            assert_eq!(figures.cost, figures.least_cost);
            assert_needs(tree::workspace_len(count), |w| {
                Ok(Figures::new_in(&leaves, &lengths, radix, w)? == figures)
            });
        }
    }

    let (leaves, mut blocks) = ([('a', 3), ('b', 2), ('c', 7)], [([' '; 2], 0); 9]);
    assert_eq!(allocations(|| extension_in(&leaves, &mut blocks).unwrap()).count, 0);
    assert_eq!(
        extension(&leaves, 2).unwrap(),
        blocks.map(|(block, weight)| (block.to_vec(), weight))
    );
    let mismatch = CodeError::CountMismatch { expected: 9, found: 8 };
    assert_eq!(extension_in(&leaves, &mut blocks[1..]), Err(mismatch));
}
