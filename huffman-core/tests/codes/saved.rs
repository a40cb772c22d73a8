//! The saved form, against a second reader that follows `docs/format-codebook.md`.

use fastrand::Rng;
use huffman_core::code::{CodeError, Codebook};

use crate::support::{random_book, spelled};

/// Files of version 1, which every later version must open. Never regenerate them.
const CANONICAL: &[u8] = include_bytes!("data/v1-canonical.hcb");
const EXPLICIT: &[u8] = include_bytes!("data/v1-explicit.hcb");

/// Each symbol's codeword as text, empty if it has none. `None` if the specification refuses the bytes.
fn read_by_the_specification(bytes: &[u8]) -> Option<Vec<String>> {
    let (&[0x89, b'H', b'C', b'B', 1, kind @ 0..=1, a, b, c, d], body) =
        bytes.split_first_chunk()?
    else {
        return None;
    };
    let (count, mut body) = (u32::from_le_bytes([a, b, c, d]) as usize, body.iter());
    let mut lengths: Vec<i32> = Vec::new();
    while lengths.len() < count {
        let (token, previous) = (i32::from(*body.next()?), lengths.last().copied().unwrap_or(0));
        let stepped = previous + token / 8 % 8 - 4;
        lengths.extend(match token / 64 {
            2 => vec![previous; token as usize % 64 + 1],
            3 => vec![stepped, stepped + token % 8 - 4],
            _ => vec![token],
        });
    }
    if lengths.len() > count || lengths.iter().any(|length| !(0..=56).contains(length)) {
        return None;
    }

    let mut bits: String = body.map(|byte| format!("{byte:08b}")).collect();
    let mut codes = vec![String::new(); count];
    let mut used: Vec<_> =
        lengths.iter().map(|&l| l as usize).zip(0..).filter(|code| code.0 > 0).collect();
    if kind == 0 {
        used.sort();
    }
    let (mut next, mut last_length) = (0u64, 0);
    for (length, symbol) in used {
        if kind == 0 {
            next <<= length - last_length;
            codes[symbol] =
                Some(format!("{next:0length$b}")).filter(|code| code.len() == length)?;
            (next, last_length) = (next + 1, length);
        } else {
            codes[symbol] = bits.get(..length)?.to_owned();
            bits.drain(..length);
        }
    }
    let mut sorted: Vec<_> = codes.iter().filter(|code| !code.is_empty()).collect();
    sorted.sort();
    let clash = sorted.windows(2).any(|pair| pair[1].starts_with(pair[0]));
    (bits.len() < 8 && !bits.contains('1') && !clash).then_some(codes)
}

fn as_text(book: &Codebook) -> Vec<String> {
    let text = |symbol| book.get(symbol).map(|code| code.to_string()).unwrap_or_default();
    (0..book.alphabet_len() as u32).map(text).collect()
}

#[test]
fn version_1_files_open() {
    let canonical = ["", "", "0", "100", "101", "110", "111"];
    for (bytes, codes) in [(CANONICAL, &canonical[..]), (EXPLICIT, &["1", "01", "0000000011"])] {
        assert_eq!(as_text(&Codebook::load(bytes).unwrap()), codes);
        assert_eq!(read_by_the_specification(bytes).unwrap(), codes);
    }
}

#[test]
fn the_documented_examples_are_what_is_written() {
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/format-codebook.md");
    let page = std::fs::read_to_string(page).unwrap();
    let left_column = |listing: &str| -> Vec<u8> {
        let columns = listing.lines().skip(1).map(|line| line.split("  ").next().unwrap());
        columns
            .flat_map(str::split_whitespace)
            .map(|hex| u8::from_str_radix(hex, 16).unwrap())
            .collect()
    };
    let listings: Vec<_> = page.split("```").skip(1).step_by(2).map(left_column).collect();
    assert_eq!(listings, [CANONICAL, EXPLICIT]);

    assert_eq!(Codebook::from_lengths(&[0, 0, 1, 3, 3, 3, 3]).unwrap().save().unwrap(), CANONICAL);
    let book = Codebook::from_codewords(&spelled(&["1", "01", "0000000011"])).unwrap();
    assert_eq!(book.save().unwrap(), EXPLICIT);
    assert_eq!(book.save_into(&mut [0; 13]), Err(CodeError::OutputTooSmall));
}

#[test]
fn both_readers_agree_on_whole_and_damaged_files() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..200 {
        let book = random_book(&mut rng);
        let bytes = book.save().unwrap();
        assert_eq!(read_by_the_specification(&bytes), Some(as_text(&book)));
        assert_eq!(Codebook::load(&bytes), Ok(book));
        for _ in 0..10 {
            let mut damaged = bytes.clone();
            damaged[rng.usize(..bytes.len())] ^= 1 << rng.u8(..8);
            assert_eq!(
                Codebook::load(&damaged).ok().as_ref().map(as_text),
                read_by_the_specification(&damaged)
            );
        }
    }
}

#[test]
fn each_kind_of_damage_has_its_error() {
    for file in [CANONICAL, EXPLICIT] {
        let with =
            |at: usize, byte| Codebook::load(&[&file[..at], &[byte], &file[at + 1..]].concat());
        assert!(
            (0..file.len()).all(|len| Codebook::load(&file[..len]) == Err(CodeError::Truncated))
        );
        assert_eq!(
            Codebook::load(&[file, &[0]].concat()),
            Err(CodeError::Damaged { offset: file.len() })
        );
        assert_eq!(with(0, b'x'), Err(CodeError::NotACodebook));
        assert!(with(4, 2).unwrap_err().to_string().contains("written by a newer version"));
        assert_eq!(with(5, 2), Err(CodeError::NewerVersion));
        assert_eq!(with(9, 1), Err(CodeError::TooManySymbols));
        assert_eq!(with(10, 57), Err(CodeError::Damaged { offset: 10 }));
    }
}
