//! The table-driven writer and reader against strings of 0s and 1s.

use fastrand::Rng;
use huffman_core::bits::{BitOrder, BitReader, BitWriter, Decoder, Symbol, TableSize};
use huffman_core::code::{CodeError, Codebook};

use crate::support::{ORDERS, assert_round_trip, encode, pack, random_book};

/// Random symbols, sometimes mostly the ones with short codewords.
fn random_message(book: &Codebook, rng: &mut Rng) -> Vec<u32> {
    let codes: Vec<_> = book.iter().collect();
    let draws = rng.choice([1, 30]).unwrap();
    let len = rng.usize(..150);
    let mut pick =
        || (0..draws).map(|_| codes[rng.usize(..codes.len())]).min_by_key(|c| c.1.length());
    (0..len).map(|_| pick().unwrap().0).collect()
}

fn spell(book: &Codebook, symbols: &[u32]) -> String {
    symbols.iter().map(|&symbol| book.get(symbol).unwrap().to_string()).collect()
}

/// What `read_symbols` should give and where it should stop, when asked for more than there is.
fn read_slowly<S: Symbol>(book: &Codebook, bits: &str) -> (Vec<u32>, u64, CodeError) {
    let codes: Vec<_> = book.iter().map(|(symbol, code)| (symbol, code.to_string())).collect();
    let (mut symbols, mut position) = (Vec::new(), 0);
    loop {
        let rest = &bits[position as usize..];
        let error = match codes.iter().find(|(_, code)| rest.starts_with(code)) {
            Some(&(symbol, _)) if S::try_from(symbol).is_err() => {
                CodeError::SymbolTooWide { symbol }
            }
            Some((symbol, code)) => {
                symbols.push(*symbol);
                position += code.len() as u64;
                continue;
            }
            None if codes.iter().any(|(_, code)| code.starts_with(rest)) => {
                CodeError::OutOfBits { position }
            }
            None => CodeError::InvalidBits { position },
        };
        return (symbols, position, error);
    }
}

fn assert_reads<S: Symbol>(book: &Codebook, decoder: &Decoder, bits: &str, rng: &mut Rng) {
    let (expected, position, error) = read_slowly::<S>(book, bits);
    for order in ORDERS {
        let noise: String = (0..rng.usize(..20)).map(|_| rng.digit(2)).collect();
        let bytes = pack(&format!("{bits}{noise}"), order);
        let mut reader = BitReader::new(&bytes, order).take(bits.len() as u64);
        let mut symbols = vec![S::from(0); expected.len() + rng.usize(1..40)];
        let (first, second) = symbols.split_at_mut(rng.usize(..=expected.len()));
        reader.read_symbols(decoder, first).unwrap();
        assert_eq!(reader.read_symbols(decoder, second), Err(error), "{book:?} {bits}");
        assert_eq!(reader.position(), position);
        assert!(
            symbols.into_iter().map(Into::into).take(expected.len()).eq(expected.iter().copied())
        );
    }
}

#[test]
fn any_code_writes_the_bits_it_spells() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..300 {
        let book = random_book(&mut rng);
        let message = random_message(&book, &mut rng);
        for order in ORDERS {
            assert_eq!(encode(&book, &message, order), pack(&spell(&book, &message), order));
        }
        assert_round_trip(&book, &message);
    }
}

#[test]
fn whole_cut_and_damaged_bits_read_as_a_plain_search_reads_them() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..400 {
        let book = random_book(&mut rng);
        let mut bits = spell(&book, &random_message(&book, &mut rng));
        if rng.bool() {
            bits.truncate(rng.usize(..=bits.len()));
            bits.extend((0..rng.choice([0, 3, 300]).unwrap()).map(|_| rng.digit(2)));
        }
        let size = rng.choice([TableSize::Small, TableSize::Fast, TableSize::Fast]).unwrap();
        let mut workspace = vec![u64::MAX; Decoder::workspace_len(book.alphabet_len(), size)];
        let decoder = Decoder::new_in(&book, size, &mut workspace).unwrap();
        assert_reads::<u8>(&book, &decoder, &bits, &mut rng);
        assert_reads::<u16>(&book, &decoder, &bits, &mut rng);
    }
}

#[test]
fn raw_fields_go_between_symbols() {
    let mut rng = Rng::with_seed(6);
    for order in ORDERS.repeat(50) {
        let book = random_book(&mut rng);
        let message = random_message(&book, &mut rng);
        let items: Vec<_> =
            message.into_iter().map(|symbol| (symbol, rng.u64(..), rng.u8(..=56))).collect();
        let (mut buffer, mut bits) = ([0xff; 150 * 14], String::new());
        let mut writer = BitWriter::new(&mut buffer, order);
        for &(symbol, value, count) in &items {
            writer.write_symbols(&book, &[symbol]).unwrap();
            writer.write_bits(value, count).unwrap();
            let place = |at| if order == BitOrder::MsbFirst { count - 1 - at } else { at };
            bits += &spell(&book, &[symbol]);
            bits.extend((0..count).map(|at| if value >> place(at) & 1 == 1 { '1' } else { '0' }));
        }
        assert_eq!(writer.position(), bits.len() as u64);
        let bytes = writer.finish();
        assert_eq!(bytes, pack(&bits, order));

        let (decoder, mut reader) = (Decoder::new(&book).unwrap(), BitReader::new(bytes, order));
        for (symbol, value, count) in items {
            assert_eq!(reader.read_symbol(&decoder), Ok(symbol));
            assert_eq!(reader.read_bits(count), Ok(value & ((1 << count) - 1)));
        }
        assert_eq!(reader.read_bits(8), Err(CodeError::OutOfBits { position: bits.len() as u64 }));
        assert_eq!(reader.read_bits(57), Err(CodeError::TooLong));
    }
}

#[test]
fn a_full_buffer_keeps_every_symbol_that_fitted() {
    let book = Codebook::from_lengths(&[3; 8]).unwrap();
    for room in 0..40 {
        let mut buffer = vec![0; room];
        let mut writer = BitWriter::new(&mut buffer, BitOrder::MsbFirst);
        assert_eq!(writer.write_symbols(&book, &[5u8; 200]), Err(CodeError::OutputTooSmall));
        assert_eq!(writer.write_bits(0, 57), Err(CodeError::TooLong));
        assert_eq!(writer.finish(), pack(&"101".repeat(room * 8 / 3), BitOrder::MsbFirst));
    }
}

#[test]
fn a_large_alphabet_round_trips_canonical_or_not() {
    let weights: Vec<u64> = (1..=70_000).map(|rank| 10_000_000 / rank).collect();
    let symbols: Vec<u32> = (0..70_000).collect();
    assert_round_trip(&Codebook::from_weights(&weights, 20).unwrap(), &symbols);
    let leaves = crate::support::numbered(&weights);
    assert_round_trip(
        &huffman_core::tree::Tree::new(&leaves).unwrap().codebook().unwrap(),
        &symbols,
    );
}
