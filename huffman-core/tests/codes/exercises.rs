//! Other radixes, minimum variance and extensions, against brute force.

use fastrand::Rng;
use huffman_core::code::CodeError;
use huffman_core::tree::{NaryTree, Radix, Ties, Tree, extension};

use crate::support::{fibonacci, numbered};

fn tree(weights: &[u64], radix: u8, ties: Ties) -> NaryTree {
    NaryTree::new(&numbered(weights), Radix::new(radix).unwrap(), ties).unwrap()
}

/// The sums of weight times length and of weight times its square, which orders codes by variance.
fn moments(weights: &[u64], lengths: impl IntoIterator<Item = usize>) -> (u64, u64) {
    let terms = weights.iter().zip(lengths).map(|(w, n)| (w * n as u64, w * (n * n) as u64));
    terms.fold((0, 0), |sum, term| (sum.0 + term.0, sum.1 + term.1))
}

/// The least moments of any ascending lengths that satisfy Kraft's inequality.
fn best(heaviest_first: &[u64], radix: u64, lengths: &mut Vec<usize>) -> Option<(u64, u64)> {
    let longest = heaviest_first.len();
    if lengths.len() == longest {
        let room = |length: usize| radix.pow((longest - length) as u32);
        let fits = lengths.iter().map(|&length| room(length)).sum::<u64>() <= room(0);
        return fits.then(|| moments(heaviest_first, lengths.iter().copied()));
    }
    let choices = lengths.last().copied().unwrap_or(1)..=longest;
    let search = |length| {
        lengths.push(length);
        let found = best(heaviest_first, radix, lengths);
        lengths.pop();
        found
    };
    choices.filter_map(search).min()
}

#[test]
fn every_radix_is_optimal_and_min_variance_varies_least() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..400 {
        let (radix, top) =
            (rng.choice([2, 2, 3, 3, 4, 5, 6, 7, 8, 9, 10]).unwrap(), rng.u64(1..12));
        let weights: Vec<_> = (0..rng.usize(1..9)).map(|_| rng.u64(0..=top)).collect();
        let mut sorted = weights.clone();
        sorted.sort_by(|a, b| b.cmp(a));
        let least = best(&sorted, radix.into(), &mut Vec::new()).unwrap();
        let of = |ties| moments(&weights, tree(&weights, radix, ties).lengths());
        assert_eq!(of(Ties::Classic).0, least.0, "{weights:?} in radix {radix}");
        assert_eq!(of(Ties::MinVariance), least, "{weights:?} in radix {radix}");
    }
}

#[test]
fn codewords_are_a_prefix_code_with_a_gap_for_each_dummy() {
    for (radix, count) in (2..=10).flat_map(|radix| (2..40).map(move |count| (radix, count))) {
        let tree = tree(&fibonacci(count), radix, Ties::Classic);
        let mut words: Vec<_> = (0..).map_while(|leaf| tree.codeword(leaf)).collect();
        assert!(words.iter().map(Vec::len).eq(tree.lengths()));
        assert!(words.iter().flatten().all(|&digit| digit < radix));
        words.sort();
        assert!(words.windows(2).all(|two| !two[1].starts_with(&two[0])));
        let gaps: usize = tree.merges().map(|children| usize::from(radix) - children.len()).sum();
        assert!(gaps == tree.dummies() && gaps < usize::from(radix) - 1);
    }
}

#[test]
fn in_binary_the_classic_rule_gives_the_classic_codes() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let weights: Vec<_> = (0..rng.usize(2..60)).map(|_| rng.u64(0..6)).collect();
        let (leaves, nary) = (numbered(&weights), tree(&weights, 2, Ties::Classic));
        for (&leaf, path) in Tree::new(&leaves).unwrap().codes() {
            assert!(path.map(u8::from).eq(nary.codeword(leaf).unwrap()));
        }
    }
}

#[test]
fn what_has_no_tree_is_an_error() {
    let error = |weights: &[u64]| {
        NaryTree::new(&numbered(weights), Radix::BINARY, Ties::Classic).unwrap_err()
    };
    assert_eq!(error(&[]), CodeError::NoSymbols);
    assert_eq!(error(&[u64::MAX, 1]), CodeError::WeightOverflow);
    assert_eq!([0, 1, 11].map(Radix::new), [None; 3]);
    assert_eq!(tree(&[7], 3, Ties::MinVariance).codeword(0), Some(vec![0]));
}

#[test]
fn an_extension_has_every_block_or_is_refused() {
    let blocks = extension(&[('a', 3), ('b', 2)], 3).unwrap();
    let names: Vec<String> = blocks.iter().map(|block| block.0.iter().collect()).collect();
    assert_eq!(names, ["aaa", "aab", "aba", "abb", "baa", "bab", "bba", "bbb"]);
    assert!(blocks.iter().map(|block| block.1).eq([27, 18, 18, 12, 18, 12, 12, 8]));
    assert_eq!(extension(&numbered(&[1; 3]), 16), Err(CodeError::TooManySymbols));
    assert_eq!(extension(&numbered(&[1]), u32::MAX), Err(CodeError::TooManySymbols));
    assert_eq!(extension(&numbered(&[99, 1]), 10), Err(CodeError::WeightOverflow));
}

#[test]
#[cfg(feature = "std")]
fn figures_of_good_and_bad_codes() {
    use huffman_core::tree::Figures;

    let leaves = numbered(&[4, 2, 2, 1, 1]);
    let of = |lengths: &[usize]| Figures::new(&leaves, lengths, Radix::BINARY);
    for (lengths, variance) in [([1, 2, 3, 4, 4], 1.36), ([2, 2, 2, 3, 3], 0.16)] {
        let figures = of(&lengths).unwrap();
        assert_eq!((figures.cost, figures.least_cost, figures.kraft_sum), (22, 22, 1.0));
        assert!((figures.variance - variance).abs() < 1e-12);
        assert!((figures.redundancy() - 0.078_072).abs() < 1e-6);
    }
    assert_eq!(of(&[1, 1, 1, 1, usize::MAX]).unwrap().kraft_sum, 2.0);
    assert_eq!(of(&[1]), Err(CodeError::CountMismatch { expected: 5, found: 1 }));
    let ternary = Figures::new(&numbered(&[1; 27]), &[3; 27], Radix::new(3).unwrap()).unwrap();
    assert!(ternary.kraft_sum == 1.0 && ternary.redundancy().abs() < 1e-12);
}
