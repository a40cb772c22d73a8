//! The classic algorithm.

use fastrand::Rng;
use huffman_core::code::{CodeError, MAX_CODE_LEN, limited_lengths};
use huffman_core::tree::{Forest, Tree, count};

use crate::support::{cost, numbered};

fn depths<S>(tree: &Tree<S>) -> Vec<u8> {
    (0..).map_while(|leaf| tree.path(leaf)).map(|path| path.len() as u8).collect()
}

#[test]
fn codes_are_those_of_the_classic_program_ties_included() {
    let cases = include_str!("data/classic.tsv");
    assert!(cases.lines().count() > 100);
    for (table, expected) in cases.lines().map(|line| line.split_once('\t').unwrap()) {
        let pairs = table.split(' ').map(|pair| pair.split_once(':').unwrap());
        let leaves: Vec<_> =
            pairs.map(|(symbol, weight)| (symbol, weight.parse().unwrap())).collect();
        let tree = Tree::new(&leaves).unwrap();
        let codes: Vec<_> = tree.codes().map(|(symbol, path)| format!("{symbol}:{path}")).collect();
        assert_eq!(codes.join(" "), expected);
    }
}

#[test]
fn each_merge_can_be_watched() {
    let leaves = numbered(&[5, 9, 12, 13, 16, 45]);
    let mut forest = Forest::new(&leaves).unwrap();
    let mut steps = Vec::new();
    while let Some(node) = forest.merge() {
        let children = node.children().unwrap();
        assert!(children.iter().all(|child| child.parent().unwrap().id() == node.id()));
        steps.push(children.map(|child| child.weight()));
        assert_eq!(forest.queue().len(), 6 - steps.len());
        assert_eq!(forest.queue().map(|root| root.weight()).sum::<u64>(), 100);
    }
    assert_eq!(steps, [[5, 9], [12, 13], [14, 16], [25, 30], [45, 55]]);
    assert!(forest.finish().merges().map(|node| node.weight()).eq([14, 25, 30, 55, 100]));
}

#[test]
fn heap_two_queues_and_lengths_agree_on_the_cost() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let top = 1 << rng.u32(1..30);
        let mut weights: Vec<u64> = (0..rng.usize(2..200)).map(|_| rng.u64(1..=top)).collect();
        let least = cost(&weights, &limited_lengths(&weights, MAX_CODE_LEN).unwrap());
        assert_eq!(cost(&weights, &depths(&Tree::new(&numbered(&weights)).unwrap())), least);
        weights.sort();
        assert_eq!(
            cost(&weights, &depths(&Tree::from_sorted(&numbered(&weights)).unwrap())),
            least
        );
    }
}

#[test]
fn two_queues_refuse_unsorted_weights() {
    let error = Tree::from_sorted(&numbered(&[1, 3, 2])).unwrap_err();
    assert_eq!(error, CodeError::NotSorted { index: 2 });
}

#[test]
fn walking_decodes_words_and_says_where_bits_run_out() {
    let words: Vec<_> = "the cat and the dog and the bird".split(' ').collect();
    let leaves = count(words.iter().copied());
    let tree = Tree::new(&leaves).unwrap();
    let path = |word| tree.path(leaves.iter().position(|leaf| leaf.0 == word).unwrap()).unwrap();
    let mut bits: Vec<bool> = words.iter().copied().flat_map(path).collect();
    assert!(tree.decode(bits.clone()).map(Result::unwrap).eq(&words));

    let position = (bits.len() - path("bird").len()) as u64;
    bits.pop();
    assert_eq!(tree.decode(bits).last(), Some(Err(CodeError::OutOfBits { position })));
}

#[test]
fn the_codebook_of_a_tree_has_its_paths() {
    let leaves = count("she sells sea shells".bytes());
    let tree = Tree::new(&leaves).unwrap();
    let paths = tree.codes().map(|(_, path)| (path.leaf().id() as u32, path.to_string()));
    assert!(
        tree.codebook().unwrap().iter().map(|(symbol, code)| (symbol, code.to_string())).eq(paths)
    );
}
