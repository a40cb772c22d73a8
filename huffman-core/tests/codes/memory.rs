//! Workspaces, and what happens when the allocator says no.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use huffman_core::bits::{Decoder, TableSize};
use huffman_core::code::{
    CodeError, Codebook, lengths_workspace_len, limited_lengths, limited_lengths_in,
};
use huffman_core::tree::{self, Tree};
use huffman_core::{Compressor, Decompressor, Error, Level};

use crate::support::{lengths_of, numbered};

#[derive(Clone, Copy, Default)]
pub struct Allocations {
    pub count: usize,
    /// Which one is to fail, counting from 1.
    failing: usize,
}

thread_local!(static SEEN: Cell<Allocations> = const { Cell::new(Allocations { count: 0, failing: 0 }) });

struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;

#[allow(unsafe_code, reason = "an allocator cannot be written without it")]
// SAFETY: every block comes from the system allocator and goes back to it.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let seen = Allocations { count: SEEN.get().count + 1, ..SEEN.get() };
        SEEN.set(seen);
        if seen.count == seen.failing {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises are the ones that `System` asks for.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as for `alloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

pub fn allocations(job: impl FnOnce()) -> Allocations {
    SEEN.take();
    job();
    SEEN.take()
}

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
    SEEN.set(Allocations { count: 0, failing: 1 });
    assert_eq!(round_trip(), Err(Error::OutOfMemory));
    assert_eq!(round_trip(), Ok(content.len()));
    assert_eq!(allocations(|| assert_eq!(round_trip(), Ok(content.len()))).count, 0);
}

#[test]
fn any_failed_allocation_is_an_error() {
    let (weights, leaves) = (skewed(50), numbered(&skewed(50)));
    let job = || {
        limited_lengths(&weights, 7)?;
        Codebook::load(&Tree::new(&leaves)?.codebook()?.save()?)?;
        Decoder::new(&Codebook::from_weights(&weights, 7)?).map(drop)
    };
    let count = allocations(|| job().unwrap()).count;
    assert!(count > 10);
    for failing in 1..=count {
        SEEN.set(Allocations { count: 0, failing });
        let result = job();
        SEEN.take();
        assert_eq!(result, Err(CodeError::OutOfMemory));
    }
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
            limited_lengths_in(&weights, 13, found, workspace).map(|()| *found == lengths)
        });
        assert_needs(Codebook::workspace_len(count), |w| {
            Ok(Codebook::from_weights_in(&weights, 13, w)? == book)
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
