//! Saved and imported codebooks. One that is accepted must be a prefix code, survive saving, and
//! decode any bits as a search through its codewords does.
//!
//! Input is a byte with the number of bytes of bits, those bits, three choices (bit order, table
//! size and constructor), and what the constructor takes.

#![no_main]

use huffman_core::bits::{BitOrder, BitReader, BitWriter, Decoder, Symbol, TableSize};
use huffman_core::code::{CodeError, Codebook, Codeword};
use huffman_fuzz::Choices;

const DIRT: u64 = 0xa5a5_a5a5_a5a5_a5a5;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&len, rest)) = input.split_first() else { return };
    let Some((bits, rest)) = rest.split_at_checked(len.into()) else { return };
    let mut choices = Choices(rest);
    let order = choices.pick(&[BitOrder::MsbFirst, BitOrder::LsbFirst]);
    let size = choices.pick(&[TableSize::Fast, TableSize::Small]);
    let Ok(book) = build(choices) else { return };

    let mut codes: Vec<_> = book.iter().collect();
    codes.sort_by_key(|&(_, code)| aligned(code));
    assert!(codes.windows(2).all(|pair| !begins(aligned(pair[1].1), pair[0].1)));
    assert_eq!(Codebook::load(&book.save().unwrap()).unwrap(), book);

    let mut workspace = vec![DIRT; Decoder::workspace_len(book.alphabet_len(), size)];
    let decoder = Decoder::new_in(&book, size, &mut workspace).unwrap();
    let reader = || BitReader::new(bits, order);
    let (message, end) = search(&codes, reader());
    let mut one_by_one = reader();
    assert!(message.iter().all(|&symbol| one_by_one.read_symbol(&decoder) == Ok(symbol)));
    assert_eq!(one_by_one.read_symbol(&decoder), Err(end));
    in_bulk::<u8>(reader(), &decoder, &message, end);
    in_bulk::<u32>(reader(), &decoder, &message, end);

    let mut written = vec![0xff; book.encoded_bits(&message).unwrap().div_ceil(8) as usize];
    let mut writer = BitWriter::new(&mut written, order);
    writer.write_symbols(&book, &message).unwrap();
    let mut back = vec![0_u32; message.len()];
    BitReader::new(writer.finish(), order).read_symbols(&decoder, &mut back).unwrap();
    assert_eq!(back, message);
});

/// Calls a constructor, and its twin that works in the caller's memory.
fn build(mut choices: Choices<'_>) -> Result<Codebook<'static>, CodeError> {
    let constructor = choices.below(5);
    let bytes = choices.0;
    match constructor {
        0 => twins(Codebook::load(bytes), |memory| Codebook::load_in(bytes, memory)),
        1 => {
            twins(Codebook::from_lengths(bytes), |memory| Codebook::from_lengths_in(bytes, memory))
        }
        2 => {
            let counts: Vec<_> = (0..choices.below(64)).map(|_| choices.byte()).collect();
            twins(Codebook::from_length_counts(&counts, choices.0), |memory| {
                Codebook::from_length_counts_in(&counts, choices.0, memory)
            })
        }
        3 => {
            let mut codes = Vec::new();
            while !choices.0.is_empty() {
                let (symbol, length) = (choices.number(2) as u32 % 5000, choices.below(64));
                let bits = choices.number(length.div_ceil(8)) & !(u64::MAX << length);
                codes.push((symbol, Codeword::new(bits, length as u8)?));
            }
            twins(Codebook::from_codewords(&codes), |memory| {
                Codebook::from_codewords_in(&codes, memory)
            })
        }
        _ => {
            let limit = choices.below(64) as u8;
            let weight = |pair: &[u8; 2]| u64::from(pair[0]) << (pair[1] % 57);
            let weights: Vec<_> = choices.0.as_chunks().0.iter().map(weight).collect();
            twins(Codebook::from_weights(&weights, limit), |memory| {
                Codebook::from_weights_in(&weights, limit, memory)
            })
            .inspect(|book| assert!(book.max_length() <= limit))
        }
    }
}

/// Gives `build_in` exactly the workspace that it asks for, and compares its result.
fn twins(
    allocated: Result<Codebook<'static>, CodeError>,
    build_in: impl Fn(&mut [u64]) -> Result<Codebook<'_>, CodeError>,
) -> Result<Codebook<'static>, CodeError> {
    let needed = match build_in(&mut []) {
        Err(CodeError::WorkspaceTooSmall { needed }) => needed,
        _ => 0,
    };
    assert_eq!(build_in(&mut vec![DIRT; needed]).as_ref(), allocated.as_ref());
    allocated
}

fn aligned(code: Codeword) -> u64 {
    code.bits() << (64 - code.length())
}

/// Whether the highest bits of `word` are `code`.
fn begins(word: u64, code: Codeword) -> bool {
    word >> (64 - code.length()) == code.bits()
}

/// Decodes a bit at a time among `codes` in dictionary order, until that fails.
fn search(codes: &[(u32, Codeword)], mut reader: BitReader<'_>) -> (Vec<u32>, CodeError) {
    let mut message = Vec::new();
    loop {
        let (position, mut candidates) = (reader.position(), codes);
        for depth in 0.. {
            match candidates {
                // With no bit to read, none is invalid, even under an empty code.
                [] if depth == 0 && reader.remaining() == 0 => {}
                [] => return (message, CodeError::InvalidBits { position }),
                &[(symbol, code)] if code.length() == depth => {
                    message.push(symbol);
                    break;
                }
                _ => {}
            }
            let Ok(bit) = reader.read_bits(1) else {
                return (message, CodeError::OutOfBits { position });
            };
            let zeros = candidates.partition_point(|&(_, code)| aligned(code) << depth >> 63 == 0);
            candidates = if bit == 0 { &candidates[..zeros] } else { &candidates[zeros..] };
        }
    }
}

fn in_bulk<S: Symbol>(
    mut reader: BitReader<'_>,
    decoder: &Decoder<'_>,
    message: &[u32],
    end: CodeError,
) {
    let fitting = message.iter().take_while(|&&symbol| S::try_from(symbol).is_ok()).count();
    let expected = match (message.get(fitting), end) {
        (Some(&symbol), _) => Err(CodeError::SymbolTooWide { symbol }),
        (None, CodeError::OutOfBits { .. }) => Ok(message.len()),
        (None, _) => Err(end),
    };
    let mut symbols = vec![S::from(0); message.len() + 1];
    assert_eq!(reader.read_available(decoder, &mut symbols), expected);
    assert!(symbols.iter().zip(&message[..fitting]).all(|(&read, &symbol)| read.into() == symbol));
}
