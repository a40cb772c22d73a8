//! Length-limited codes, and the checks on imported ones.

use fastrand::Rng;
use huffman_core::code::{
    CodeError, Codebook, Codeword, MAX_SYMBOLS, limited_lengths, limited_lengths_in,
};

use crate::support::{cost, least_cost, spelled};

#[test]
fn lengths_match_brute_force() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..1500 {
        let bits = rng.choice([2, 8, 20, 60]).unwrap();
        let weights: Vec<u64> =
            (0..rng.usize(1..11)).map(|_| rng.u64(..1 << bits) >> rng.u32(..bits)).collect();
        let limit = rng.u8(0..7);
        let lengths = limited_lengths(&weights, limit).ok();
        assert_eq!(
            lengths.as_ref().map(|lengths| cost(&weights, lengths)),
            least_cost(&weights, limit)
        );
        let Some(lengths) = lengths else { continue };
        assert!(weights.iter().zip(&lengths).all(|(&w, &l)| (w == 0) == (l == 0) && l <= limit));
        Codebook::from_lengths(&lengths).unwrap();
    }
}

/// The least cost by dynamic programming, for more symbols than brute force can take.
fn least_cost_by_levels(mut weights: Vec<u64>, limit: u8) -> u128 {
    weights.sort();
    let count = weights.len();
    // By the number of symbols still to place, then the number of places at this depth.
    let at_the_bottom =
        |left| (0..=count).map(move |places| if left <= places { 0 } else { u64::MAX });
    let mut best: Vec<Vec<u64>> = (0..=count).map(|left| at_the_bottom(left).collect()).collect();
    for _ in 0..limit {
        let below = best.clone();
        for left in 1..=count {
            let passing: u64 = weights[..left].iter().sum();
            for places in 1..=count {
                let descend = below[left][count.min(2 * places)].saturating_add(passing);
                best[left][places] = descend.min(best[left - 1][places - 1]);
            }
        }
    }
    best[count][1].into()
}

#[test]
fn limited_lengths_of_larger_alphabets_are_optimal() {
    let mut rng = Rng::with_seed(3);
    for count in [31, 32, 33, 63, 64, 65, 97, 128, 286] {
        let weights: Vec<u64> =
            (0..count).map(|_| 1 + (rng.u64(..1 << 30) >> rng.u32(..30))).collect();
        for limit in (count as f64).log2().ceil() as u8..16 {
            let book = Codebook::from_weights(&weights, limit).unwrap();
            assert!(book.is_complete() && book.max_length() <= limit);
            let least = least_cost_by_levels(weights.clone(), limit);
            assert_eq!(cost(&weights, &crate::support::lengths_of(&book)), least);
        }
    }
}

#[test]
fn a_million_symbols() {
    let weights: Vec<u64> = (1..=1_000_000).map(|rank| (1 << 40) / rank).collect();
    let free = limited_lengths(&weights, u8::MAX).unwrap();
    let limited = limited_lengths(&weights, 21).unwrap();
    assert!(free.iter().max() > Some(&21) && limited.iter().max() == Some(&21));
    assert!(cost(&weights, &free) < cost(&weights, &limited));
    assert!(limited.is_sorted() && Codebook::from_lengths(&limited).unwrap().is_complete());
}

#[test]
fn a_clash_names_both_codes() {
    let codes = spelled(&["110", "00", "10", "1101"]);
    let clash = CodeError::Clash { prefix: codes[0], other: codes[3] };
    assert_eq!(Codebook::from_codewords(&codes), Err(clash));
    let twins = Codebook::from_codewords(&spelled(&["1", "01", "01"])).unwrap_err();
    assert_eq!(twins.to_string(), "code 01 of symbol 1 is the same as code 01 of symbol 2");
}

#[test]
fn bad_imports_are_refused_with_the_cause() {
    use CodeError::*;
    let code = Codeword::new(0, 1).unwrap();
    assert_eq!(Codebook::from_lengths(&[1, 57]), Err(TooLong));
    assert_eq!(Codebook::from_lengths(&vec![0; MAX_SYMBOLS + 1]), Err(TooManySymbols));
    assert_eq!(Codebook::from_codewords(&[(u32::MAX, code)]), Err(TooManySymbols));
    assert_eq!(
        Codebook::from_codewords(&[(4, code), (4, code)]),
        Err(DuplicateSymbol { symbol: 4 })
    );
    assert_eq!(Codebook::from_length_counts(&[2u8], &[9u8, 9]), Err(DuplicateSymbol { symbol: 9 }));
    assert_eq!(
        Codebook::from_length_counts(&[1u8, 3], &[0u8, 1, 2, 3]),
        Err(Overfull { length: 2 })
    );
    let mismatch = CountMismatch { expected: 1 << 32, found: 0 };
    assert_eq!(Codebook::from_length_counts::<_, u8>(&[u32::MAX, 1], &[]), Err(mismatch));
    let mismatch = CountMismatch { expected: 2, found: 1 };
    assert_eq!(limited_lengths_in(&[1u8, 1], 8, &mut [0], &mut []), Err(mismatch));

    assert_eq!(Codeword::new(4, 2), Err(BadCodeword));
    for (text, error) in [("", BadCodeword), ("012", BadCodeword), (&"1".repeat(200), TooLong)] {
        assert_eq!(text.parse::<Codeword>(), Err(error));
    }
}
