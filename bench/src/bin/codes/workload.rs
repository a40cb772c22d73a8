//! What the libraries are given to code.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::path::Path;
use std::{fs, io};

use crate::coders::Symbol;

const VOCABULARY: usize = 50_000;

/// Messages that share one code. The symbols are numbered without gaps, since not every library
/// leaves out a symbol of weight zero.
pub struct Workload<S> {
    pub weights: Vec<u64>,
    pub symbols: Vec<S>,
    pub message_len: usize,
}

impl<S: Symbol> Workload<S> {
    /// Numbers the tokens in order of first appearance. `None` if there is nothing to choose between.
    fn new<T: Eq + std::hash::Hash>(
        tokens: impl Iterator<Item = T>,
        message_len: usize,
    ) -> Option<Self> {
        let (mut numbers, mut weights, mut symbols) = (HashMap::new(), Vec::new(), Vec::new());
        for token in tokens {
            let number = *numbers.entry(token).or_insert_with(|| {
                weights.push(0);
                weights.len() - 1
            });
            weights[number] += 1;
            symbols.push(S::at(number));
        }
        let message_len = message_len.min(symbols.len());
        (weights.len() > 1).then_some(Self { weights, symbols, message_len })
    }
}

impl Workload<u8> {
    pub fn bytes(file: &[u8], message_len: usize) -> Option<Self> {
        Self::new(file.iter(), message_len)
    }
}

impl Workload<u16> {
    /// One message: every use of the commonest words in the files. A word is a run of ASCII letters
    /// and digits.
    pub fn words(files: &[Vec<u8>]) -> Option<Self> {
        let pieces = files.iter().flat_map(|file| file.split(|byte| !byte.is_ascii_alphanumeric()));
        let words = pieces.filter(|word| !word.is_empty());
        let mut counts = huffman_core::tree::count(words.clone());
        counts.sort_by_key(|&(_, count)| Reverse(count));
        let common: HashMap<_, _> = counts.into_iter().take(VOCABULARY).collect();
        Self::new(words.filter(|word| common.contains_key(word)), usize::MAX)
    }
}

/// The contents of a file, or of each file in a folder.
pub fn read(path: &Path) -> io::Result<Vec<Vec<u8>>> {
    if !path.is_dir() {
        return Ok(vec![fs::read(path)?]);
    }
    let mut paths =
        fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    paths.iter().filter(|path| path.is_file()).map(fs::read).collect()
}
