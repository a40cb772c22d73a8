//! Faults that users have met in other Huffman libraries.

use huffman_core::bits::BitOrder::MsbFirst;
use huffman_core::bits::{BitReader, BitWriter, Decoder};
use huffman_core::code::{CodeError, Codebook, MAX_CODE_LEN, limited_lengths};
use huffman_core::tree::{Tree, count};

use crate::allocator::allocations;
use crate::support::{assert_round_trip, cost, encode, fibonacci, least_cost, numbered};

#[test]
fn equal_weights_follow_the_documented_tie_rules() {
    assert_eq!(limited_lengths(&[7u8; 5], 8).unwrap(), [2, 2, 2, 3, 3]);
    assert_eq!(limited_lengths(&[1u64 << 60; 5], 8).unwrap(), [2, 2, 2, 3, 3]);
    for text in ["abc", "cba", "bca"] {
        let leaves = count(text.chars());
        assert_eq!(format!("{:?}", Tree::new(&leaves).unwrap()), "{'b': 0, 'a': 10, 'c': 11}");
    }
}

#[test]
fn no_symbols_or_only_zero_weights_give_an_error_or_an_empty_code() {
    assert_eq!(Tree::<u8>::new(&[]).unwrap_err(), CodeError::NoSymbols);
    assert_eq!(Tree::<u8>::from_sorted(&[]).unwrap_err(), CodeError::NoSymbols);
    assert_eq!(Tree::new(&numbered(&[0; 3])).unwrap().codes().count(), 3);
    for weights in [&[][..], &[0u32; 3]] {
        let book = Codebook::from_weights(weights, 8).unwrap();
        assert_eq!((book.iter().len(), book.max_length()), (0, 0));
        assert_eq!(Codebook::load(&book.save().unwrap()).unwrap(), book);
        assert_round_trip::<u8>(&book, &[]);
        let decoder = Decoder::new(&book).unwrap();
        let read = BitReader::new(&[0; 20], MsbFirst).read_symbols(&decoder, &mut [0u8; 20]);
        assert_eq!(read, Err(CodeError::InvalidBits { position: 0 }));
    }
}

#[test]
fn one_symbol_round_trips_at_every_level() {
    for tree in [Tree::new(&[('a', 3)]).unwrap(), Tree::from_sorted(&[('a', 3)]).unwrap()] {
        assert_eq!(tree.path(0).unwrap().to_string(), "");
        let decoded: Vec<_> = tree.decode([false, false, true, false]).collect();
        assert_eq!(decoded, [Ok(&'a'), Ok(&'a'), Err(CodeError::InvalidBits { position: 2 })]);
        let book = tree.codebook().unwrap();
        assert_eq!(book, Codebook::from_weights(&[3u8], 8).unwrap());
        assert_eq!(Codebook::load(&book.save().unwrap()).unwrap(), book);
        assert_eq!(book.encoded_bits(&[0u8; 100]), Ok(100));
        assert_round_trip(&book, &[0u8; 100]);
    }
}

#[test]
fn limited_codes_are_optimal_not_just_valid() {
    let weights = [1, 1, 1, 3, 4];
    assert_eq!(cost(&weights, &limited_lengths(&weights, 3).unwrap()), 22);

    let lucas = [1, 1, 1, 3, 4, 7, 11, 18, 29, 47, 76, 123, 199, 322, 521, 843, 1364];
    assert_eq!(limited_lengths(&lucas, MAX_CODE_LEN).unwrap().iter().max(), Some(&16));
    for limit in [5, 11, 15] {
        let lengths = limited_lengths(&lucas, limit).unwrap();
        assert!(lengths.iter().all(|&length| length <= limit));
        assert_eq!(Some(cost(&lucas, &lengths)), least_cost(&lucas, limit));
    }
}

#[test]
fn too_many_symbols_for_the_limit_gives_the_smallest_that_works() {
    for (symbols, smallest) in [(1, 1), (2, 1), (8, 3), (9, 4), (257, 9)] {
        let weights = vec![1u8; symbols];
        assert_eq!(
            limited_lengths(&weights, smallest - 1),
            Err(CodeError::LimitTooSmall { smallest })
        );
        assert!(limited_lengths(&weights, smallest).is_ok());
    }
}

#[test]
fn many_codes_of_one_length_wrap_no_counter() {
    for length in [8, 16] {
        let symbols: Vec<u32> = (0..1 << length).collect();
        let book = Codebook::from_lengths(&vec![length; symbols.len()]).unwrap();
        assert!(
            book.iter().all(|(symbol, code)| code.bits() == u64::from(symbol))
                && book.is_complete()
        );
        assert_eq!(Codebook::from_weights(&vec![1u8; symbols.len()], length).unwrap(), book);
        assert_eq!(Codebook::load(&book.save().unwrap()).unwrap(), book);
        assert_round_trip(&book, &symbols);
    }
}

#[test]
fn the_last_symbol_of_the_longest_code_works() {
    let lengths: Vec<u8> = (1..=MAX_CODE_LEN).chain([MAX_CODE_LEN]).collect();
    let book = Codebook::from_lengths(&lengths).unwrap();
    assert_eq!(book.get(56).unwrap().to_string(), "1".repeat(56));
    assert_eq!(Codebook::load(&book.save().unwrap()).unwrap(), book);
    assert_round_trip(
        &book,
        &(0..=56u8).flat_map(|symbol| [symbol, 56, 56, 55]).collect::<Vec<_>>(),
    );
}

#[test]
fn a_tree_of_any_depth_prints_without_recursion() {
    let leaves = numbered(&fibonacci(90));
    let tree = Tree::new(&leaves).unwrap();
    assert_eq!(tree.codes().map(|(_, path)| path.to_string().len()).max(), Some(89));
    assert_eq!(tree.codebook(), Err(CodeError::TooLong));
    assert_eq!(Codebook::from_weights(&fibonacci(90), u8::MAX).unwrap().max_length(), MAX_CODE_LEN);

    // With every weight zero, the heap hands each new branch straight back.
    let leaves = numbered(&vec![0; 200_000]);
    let tree = Tree::new(&leaves).unwrap();
    let (symbol, path) = tree.codes().max_by_key(|(_, path)| path.len()).unwrap();
    assert!(path.to_string().len() > 100_000);
    assert!(tree.decode(path).eq([Ok(symbol)]));
}

#[test]
fn huge_weights_are_exact_or_refused() {
    let weights = [1 << 32, (1 << 32) + 1, 1 << 33, 1];
    assert_eq!(Tree::new(&numbered(&weights)).unwrap().root().weight(), (1 << 34) + 2);
    assert_eq!(limited_lengths(&[u32::MAX; 4], 8).unwrap(), [2; 4]);

    let mut weights = vec![1, 2, 4, 8, 1 << 20, 1 << 61, 1 << 62];
    weights.push(u64::MAX - weights.iter().sum::<u64>());
    for limit in 3..8 {
        assert_eq!(
            Some(cost(&weights, &limited_lengths(&weights, limit).unwrap())),
            least_cost(&weights, limit)
        );
    }
    weights.push(1);
    assert_eq!(limited_lengths(&weights, 8), Err(CodeError::WeightOverflow));
    assert_eq!(Tree::new(&numbered(&weights)).unwrap_err(), CodeError::WeightOverflow);
}

#[test]
fn overfull_is_refused_and_the_gaps_of_an_incomplete_code_are_errors() {
    assert_eq!(Codebook::from_lengths(&[1, 1, 1]), Err(CodeError::Overfull { length: 1 }));
    let book = Codebook::from_lengths(&[2, 2]).unwrap();
    assert!(!book.is_complete());
    let mut reader = BitReader::new(&[0b0001_1000], MsbFirst);
    let read = reader.read_symbols(&Decoder::new(&book).unwrap(), &mut [0u8; 4]);
    assert_eq!(read, Err(CodeError::InvalidBits { position: 4 }));
}

#[test]
fn a_symbol_without_a_code_is_named() {
    let book = Codebook::from_lengths(&[1, 0, 1]).unwrap();
    for (symbol, at) in
        [1, 3, u32::MAX].into_iter().flat_map(|symbol| (0..20).map(move |at| (symbol, at)))
    {
        let (mut message, mut buffer) = ([2; 20], [0; 64]);
        message[at] = symbol;
        let mut writer = BitWriter::new(&mut buffer, MsbFirst);
        assert_eq!(writer.write_symbols(&book, &message), Err(CodeError::NoCode { symbol }));
        assert_eq!(writer.position(), at as u64);
        assert_eq!(book.encoded_bits(&message), Err(CodeError::NoCode { symbol }));
    }
}

#[test]
fn padding_is_not_decoded() {
    let book = Codebook::from_weights(&[1u8, 1], 8).unwrap();
    let bytes = encode(&book, &[0u8, 1], MsbFirst);
    assert_eq!((book.iter().len(), &bytes[..]), (2, &[0b0100_0000][..]));
    let (decoder, mut symbols) = (Decoder::new(&book).unwrap(), [9u8; 16]);
    assert_eq!(
        BitReader::new(&bytes, MsbFirst).take(2).read_available(&decoder, &mut symbols),
        Ok(2)
    );
    assert_eq!(symbols[..2], [0, 1]);
}

#[test]
fn tiny_messages_share_tables_and_need_no_header_or_allocation() {
    let book = Codebook::from_lengths(&[2; 4]).unwrap();
    let decoder = Decoder::new(&book).unwrap();
    let exchange = |seed: usize| {
        let message =
            &std::array::from_fn::<u8, 10, _>(|at| (seed >> at) as u8 % 4)[..2 + seed % 9];
        let (mut buffer, mut decoded) = ([0; 3], [0; 10]);
        let mut writer = BitWriter::new(&mut buffer, MsbFirst);
        writer.write_symbols(&book, message).unwrap();
        let bytes = writer.finish();
        assert_eq!(bytes.len(), message.len().div_ceil(4));
        BitReader::new(bytes, MsbFirst)
            .read_symbols(&decoder, &mut decoded[..message.len()])
            .unwrap();
        assert!(decoded.starts_with(message));
    };
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| assert_eq!(allocations(|| (0..1_000_000).for_each(exchange)).count, 0));
        }
    });
}

#[test]
fn every_valid_table_is_saved_and_loaded() {
    let middle: [u8; 256] = std::array::from_fn(|byte| (126..=129).contains(&byte).into());
    for book in [Codebook::from_lengths(&[2, 2, 2, 2, 0]), Codebook::from_weights(&middle, 8)] {
        assert_eq!(Codebook::load(&book.as_ref().unwrap().save().unwrap()), book);
    }
}
