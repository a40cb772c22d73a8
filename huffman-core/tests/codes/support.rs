//! Slow, plain versions to check against, and random codes to check with.

use fastrand::Rng;
use huffman_core::bits::{BitOrder, BitReader, BitWriter, Decoder, Symbol};
use huffman_core::code::{Codebook, Codeword, MAX_CODE_LEN};

pub const ORDERS: [BitOrder; 2] = [BitOrder::MsbFirst, BitOrder::LsbFirst];

/// A file from the folder of outside data.
pub fn data(name: &str) -> Vec<u8> {
    let folder = std::env::var_os("HUFFMAN_DATA").expect("HUFFMAN_DATA names the data folder");
    std::fs::read(std::path::Path::new(&folder).join(name)).expect(name)
}

pub fn text(name: &str) -> String {
    String::from_utf8(data(name)).unwrap()
}

pub fn cost(weights: &[u64], lengths: &[u8]) -> u128 {
    weights
        .iter()
        .zip(lengths)
        .map(|(&weight, &length)| u128::from(weight) * u128::from(length))
        .sum()
}

/// The least cost of any code within the limit, by trying every number of leaves at every depth.
pub fn least_cost(weights: &[u64], limit: u8) -> Option<u128> {
    fn search(heaviest_first: &[u64], places: usize, levels: u8) -> Option<u128> {
        if heaviest_first.is_empty() {
            return Some(0);
        }
        let (levels, here) =
            (levels.checked_sub(1)?, heaviest_first.iter().map(|&w| u128::from(w)));
        let leaves = 0..=places.min(heaviest_first.len());
        let below = leaves.filter_map(|n| search(&heaviest_first[n..], 2 * (places - n), levels));
        Some(below.min()? + here.sum::<u128>())
    }
    let mut used: Vec<u64> = weights.iter().copied().filter(|&weight| weight > 0).collect();
    used.sort_by(|a, b| b.cmp(a));
    search(&used, 2, limit)
}

pub fn fibonacci(count: usize) -> Vec<u64> {
    let pairs = std::iter::successors(Some((1u128, 1)), |&(a, b)| Some((b, a + b)));
    pairs.take(count).map(|pair| pair.0.try_into().unwrap()).collect()
}

pub fn numbered(weights: &[u64]) -> Vec<(usize, u64)> {
    weights.iter().copied().enumerate().collect()
}

/// A code from its codewords as text, in symbol order.
pub fn spelled(codes: &[&str]) -> Vec<(u32, Codeword)> {
    (0..).zip(codes).map(|(symbol, code)| (symbol, code.parse().unwrap())).collect()
}

/// A code of any shape: shallow or deep, canonical or not, complete or not, dense or sparse.
pub fn random_book(rng: &mut Rng) -> Codebook<'static> {
    let mut codes = vec![String::from("0"), String::from("1")];
    let (most, deep) = (rng.choice([3, 20, 250, 900]).unwrap(), rng.u8(..4));
    for _ in 0..rng.usize(..most) {
        let at = if rng.u8(..4) < deep { codes.len() - 1 } else { rng.usize(..codes.len()) };
        if codes[at].len() < MAX_CODE_LEN.into() {
            let parent = codes.swap_remove(at);
            let last = rng.u8(..2);
            codes.extend([format!("{parent}{}", 1 - last), format!("{parent}{last}")]);
        }
    }
    rng.shuffle(&mut codes);
    if rng.bool() {
        codes.truncate(codes.len() - rng.usize(..codes.len().min(4)));
    }
    let stride = rng.choice([1, 1, 3]).unwrap();
    let codes: Vec<_> =
        (0..).step_by(stride).zip(codes.iter().map(|code| code.parse().unwrap())).collect();
    let book = Codebook::from_codewords(&codes).unwrap();
    if rng.bool() { book } else { Codebook::from_lengths(&lengths_of(&book)).unwrap() }
}

pub fn lengths_of(book: &Codebook) -> Vec<u8> {
    (0..book.alphabet_len() as u32)
        .map(|symbol| book.get(symbol).map_or(0, Codeword::length))
        .collect()
}

/// Packs 0s and 1s into bytes.
pub fn pack(bits: &str, order: BitOrder) -> Vec<u8> {
    let place = |at: usize| if order == BitOrder::MsbFirst { 7 - at } else { at };
    let byte =
        |bits: &[u8]| bits.iter().enumerate().map(|(at, bit)| (bit - b'0') << place(at)).sum();
    bits.as_bytes().chunks(8).map(byte).collect()
}

/// Encodes into a buffer of exactly the right size.
pub fn encode<S: Symbol>(book: &Codebook, symbols: &[S], order: BitOrder) -> Vec<u8> {
    let mut buffer = vec![0xa5; book.encoded_bits(symbols).unwrap().div_ceil(8) as usize];
    let mut writer = BitWriter::new(&mut buffer, order);
    writer.write_symbols(book, symbols).unwrap();
    writer.finish().to_vec()
}

pub fn assert_round_trip<S: Symbol + PartialEq>(book: &Codebook, symbols: &[S]) {
    let decoder = Decoder::new(book).unwrap();
    for order in ORDERS {
        let mut decoded = vec![S::from(0xa5); symbols.len()];
        BitReader::new(&encode(book, symbols, order), order)
            .read_symbols(&decoder, &mut decoded)
            .unwrap();
        assert!(decoded == symbols, "{order:?}");
    }
}
