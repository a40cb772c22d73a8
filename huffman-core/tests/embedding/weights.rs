//! Every kind of weight.

use crate::data::Source;
use huffman_core::code::{CodeError, Codebook, limited_lengths};
use huffman_core::tree::count;

#[test]
fn counts_of_any_type_and_probabilities_give_the_same_code() {
    let counts = [45_u64, 13, 0, 12, 16, 9, 5];
    let book = Codebook::from_weights(&counts, 15);
    assert_eq!(Codebook::from_weights(&counts.map(|count| count as usize), 15), book);
    assert_eq!(Codebook::from_weights(&counts.map(|count| count as i64), 15), book);
    assert_eq!(Codebook::from_weights(&[45, 13, 0, 12, 16, 9, 5], 15), book);
    assert_eq!(Codebook::from_weights(&[0.45, 0.13, 0.0, 0.12, 0.16, 0.09, 0.05], 15), book);
    assert_eq!(Codebook::from_weights(&counts.map(|count| count as f32 / 100.0), 15), book);
    for unit in [f64::from_bits(1), 1e-300, 1e306] {
        assert_eq!(Codebook::from_weights(&counts.map(|count| count as f64 * unit), 15), book);
    }
}

#[test]
fn probabilities_give_codes_as_short_as_their_counts_do() {
    let mut source = Source(1);
    for symbols in (1..300).step_by(7) {
        let counts: Vec<u64> =
            (0..symbols).map(|_| source.below(1 << 20) as u64 >> source.below(20)).collect();
        let total = counts.iter().sum::<u64>().max(1) as f64;
        let shares: Vec<f64> = counts.iter().map(|&count| count as f64 / total).collect();
        let cost = |lengths: Vec<u8>| -> u64 {
            lengths.into_iter().zip(&counts).map(|(length, count)| u64::from(length) * count).sum()
        };
        assert_eq!(limited_lengths(&shares, 12).map(cost), limited_lengths(&counts, 12).map(cost));
    }
}

#[test]
fn only_a_probability_of_zero_gets_no_codeword() {
    assert_eq!(
        limited_lengths(&[f64::MAX, 1e-300, 0.0, -0.0, f64::MAX], 9).unwrap(),
        [1, 2, 0, 0, 2]
    );
    assert_eq!(limited_lengths(&[0.0, 0.0], 9).unwrap(), [0, 0]);
    assert_eq!(limited_lengths(&[1.0; 4], 9).unwrap(), [2; 4]);
}

#[test]
fn what_is_no_weight_is_refused_by_its_place() {
    let refusal = Err(CodeError::BadWeight { index: 1 });
    for bad in [-0.1, f64::NAN, f64::INFINITY] {
        assert_eq!(Codebook::from_weights(&[0.5, bad, bad], 9), refusal);
        assert_eq!(Codebook::from_weights(&[('a', 0.5), ('b', bad)], 9), refusal);
    }
    assert_eq!(Codebook::from_weights(&[3, -1], 9), refusal);
}

#[test]
fn counted_bytes_and_characters_keep_their_numbers() {
    let text = "abracadabra";
    let mut counts = [0_u32; b'r' as usize + 1];
    text.bytes().for_each(|byte| counts[usize::from(byte)] += 1);
    let book = Codebook::from_weights(&counts, 15);
    assert_eq!(Codebook::from_weights(&count(text.bytes()), 15), book);
    assert_eq!(Codebook::from_weights(&count(text.as_bytes()), 15), book);
    assert_eq!(Codebook::from_weights(&count(text.chars()), 15), book);
    assert_eq!(Codebook::from_weights(&count(text.encode_utf16()), 15), book);

    let needed = Codebook::workspace_len(counts.len());
    let (pairs, workspace) = (count(text.bytes()), &mut vec![u64::MAX; needed]);
    assert_eq!(Codebook::from_weights_in(&pairs, 15, workspace), book);
    let refusal = Codebook::from_weights_in(&pairs, 15, &mut workspace[1..]);
    assert_eq!(refusal, Err(CodeError::WorkspaceTooSmall { needed }));
}

#[test]
fn counted_words_go_by_their_place() {
    let words = || "to be or not to be to".split(' ');
    let book = Codebook::from_weights(&[2_u8, 1, 1, 3], 15);
    assert_eq!(Codebook::from_weights(&count(words()), 15), book);
    assert_eq!(Codebook::from_weights(&count(words().map(String::from)), 15), book);
}

#[test]
fn pairs_name_each_symbol_once_and_within_the_alphabet() {
    let twice = [(0_u8, 0_u64), (0, 5), (0, 1)];
    let refusal = Err(CodeError::DuplicateSymbol { symbol: 0 });
    assert_eq!(Codebook::from_weights(&twice, 9), refusal);
    assert_eq!(Codebook::from_weights_in(&twice, 9, &mut [0; Codebook::workspace_len(3)]), refusal);
    assert_eq!(Codebook::from_weights(&[(u32::MAX, 1_u64)], 9), Err(CodeError::TooManySymbols));
}

/// Each of these compiled when the only bound was `Copy + Into<u64>`.
#[test]
fn calls_written_for_release_1_0_still_compile() {
    #[derive(Clone, Copy)]
    struct Own(u8);
    impl From<Own> for u64 {
        fn from(own: Own) -> u64 {
            own.0.into()
        }
    }
    fn generic<W: Copy + Into<u64>>(weights: &[W]) -> Result<Codebook<'static>, CodeError> {
        Codebook::from_weights::<W>(weights, 9).and(Codebook::from_weights(weights, 9))
    }
    let pointer: fn(&[u16], u8) -> _ = Codebook::from_weights;

    let book = Codebook::from_lengths(&[2, 1, 2]);
    assert_eq!(generic(&[Own(1), Own(5), Own(2)]), book);
    assert_eq!(pointer(&[1, 5, 2], 9), book);
    assert_eq!(Codebook::from_weights::<u32>(&[1, 5, 2], 9), book);
    assert_eq!(Codebook::from_weights(&std::rc::Rc::new(vec![1_u8, 5, 2]), 9), book);
    assert_eq!(limited_lengths::<u64>(&[], 9), Ok(vec![]));
}
