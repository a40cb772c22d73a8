//! What every release must open (see `golden/README.md`), and the examples of the specification.

use crate::{bare, messages::by_the_page};
use huffman_core::Options;
use huffman_core::message::MessageCode;
use xxhash_rust::xxh3::xxh3_128;

fn from_hex(text: &str) -> Vec<u8> {
    let digits: String = text.split_whitespace().collect();
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte).collect()
}

fn rows<const N: usize>(file: &str) -> Vec<[&str; N]> {
    let rows = file.lines().map(|line| line.split(',').collect::<Vec<_>>().try_into().unwrap());
    rows.skip(1).collect()
}

#[test]
fn the_golden_blocks_open() {
    let rows = rows(include_str!("golden/blocks.csv"));
    assert!(rows.len() >= 10);
    for [name, length, digest, block] in rows {
        let content = bare::decompress(&from_hex(block), length.parse().unwrap());
        assert_eq!(format!("{:032x}", xxh3_128(&content.expect(name))), digest, "{name}");
    }
}

#[test]
fn the_golden_messages_open_and_are_what_their_codes_write() {
    let (codes, messages) =
        (rows(include_str!("golden/codes.csv")), rows(include_str!("golden/messages.csv")));
    assert!(messages.len() >= 30);
    for [name, message, coded] in messages {
        let [_, saved] = codes.iter().find(|[code, _]| *code == name).unwrap();
        let [saved, message, coded] = [saved, message, coded].map(from_hex);
        let code = MessageCode::load(&saved).unwrap();
        assert_eq!(code.decode_to_vec(&coded).as_ref(), Ok(&message));
        assert_eq!(by_the_page(&saved, &coded).as_ref(), Some(&message));
        assert_eq!(code.encode_to_vec(&message), Ok(coded));
    }
}

/// The bytes in the left column of each listing on the page.
fn listings() -> Vec<Vec<u8>> {
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/format-bare.md");
    let page = std::fs::read_to_string(page).unwrap();
    let bytes = |listing: &str| {
        listing
            .lines()
            .skip(1)
            .flat_map(|line| from_hex(line.split("  ").next().unwrap()))
            .collect()
    };
    page.split("```").skip(1).step_by(2).map(bytes).collect()
}

#[test]
fn the_pages_examples_are_true() {
    let [block, saved, coded, stored] = listings().try_into().unwrap();
    let content = b"abracadabra abracadabra";
    assert_eq!(bare::decompress(&block, content.len()).unwrap(), content);
    assert_eq!(bare::compress(content, Options::new()), block);

    let code = MessageCode::load(&saved).unwrap();
    for (message, coded) in [(&b"abacab"[..], coded), (b"xy", stored)] {
        assert_eq!(code.decode_to_vec(&coded).unwrap(), message);
        assert_eq!(code.encode_to_vec(message).unwrap(), coded);
    }
}
