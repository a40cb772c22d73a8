//! The worked examples, taken from the text of the page itself.

use crate::reference::Tally;
use crate::{decode_coding, decode_file};

/// The first quotation under `heading`, and the bytes in the left column of the listing after it.
fn example(heading: &str) -> (String, Vec<u8>) {
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/format.md");
    let page = std::fs::read_to_string(page).unwrap();
    let (_, section) = page.split_once(heading).unwrap();
    let quotation = section.split('`').nth(1).unwrap();
    let listing = section.split("```").nth(1).unwrap().lines().skip(1);
    let hex = listing.flat_map(|line| line.split("  ").next().unwrap().split_whitespace());
    (quotation.into(), hex.map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect())
}

#[test]
fn the_frame_decodes_as_the_page_says_and_is_what_the_library_writes() {
    let (command, frame) = example("## A frame, byte by byte");
    let content = command.split('\'').nth(1).unwrap().as_bytes();
    assert_eq!(decode_file(&frame, &mut Tally::new()), Ok(content.to_vec()));
    assert_eq!(huffman_core::compress_to_vec(content, huffman_core::Options::new()), Ok(frame));
}

#[test]
fn the_pivot_node_decodes_as_the_page_says() {
    let (string, coding) = example("## A pivot node, byte by byte");
    assert_eq!(decode_coding(&coding, string.len(), &mut Tally::new()), Ok(string.into_bytes()));
}

#[test]
fn the_array_node_decodes_as_the_page_says() {
    let (string, coding) = example("## An array node, byte by byte");
    assert_eq!(decode_coding(&coding, string.len(), &mut Tally::new()), Ok(string.into_bytes()));
}

#[test]
fn the_mapped_node_decodes_as_the_page_says() {
    let (floats, coding) = example("## A mapped node, byte by byte");
    let bytes = |float: &str| float.parse::<f64>().unwrap().to_le_bytes();
    let string: Vec<u8> = floats.split(", ").flat_map(bytes).collect();
    assert_eq!(decode_coding(&coding, string.len(), &mut Tally::new()), Ok(string));
}
