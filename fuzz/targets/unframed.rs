//! Bare blocks and messages, which no checksum guards: any bytes are safe to decode, and whatever is
//! coded comes back.

#![no_main]

use huffman_core::bits::TableSize;
use huffman_core::code::CodeError;
use huffman_core::message::{MessageCode, encode_bound};
use huffman_core::{Error, Level, Options, bare};
use huffman_fuzz::{Choices, Workspace};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut choices = Choices(input);
    let (mode, dirt, number) = (choices.below(3), choices.byte(), choices.number(2) as usize);
    let bytes = choices.0;
    let (first, second) = bytes.split_at(number.min(bytes.len()));
    match mode {
        0 => blocks(bytes, number, dirt),
        1 => messages(&MessageCode::train([first]).unwrap().save().unwrap(), second),
        _ => messages(first, second),
    }
});

/// Takes `bytes` for a block of `len` bytes, and then for content.
fn blocks(bytes: &[u8], len: usize, dirt: u8) {
    // What the output and the workspace held must not show.
    assert!(decompress(bytes, len, dirt) == decompress(bytes, len, !dirt));

    let options = Options::from(Level::new(1 + dirt % 3).unwrap());
    let mut workspace = Workspace::new(bare::compress_workspace_size(bytes.len(), options), dirt);
    let mut block = vec![dirt; bare::compress_bound(bytes.len())];
    match bare::compress(bytes, &mut block, options, workspace.bytes()) {
        Ok(len) => assert!(decompress(&block[..len], bytes.len(), dirt).unwrap() == bytes),
        Err(error) => assert!(error == Error::BlockTooLong && bytes.len() > bare::MAX_LEN),
    }
}

fn decompress(block: &[u8], len: usize, dirt: u8) -> Result<Vec<u8>, Error> {
    let mut workspace = Workspace::new(bare::decompress_workspace_size(len), dirt);
    let mut content = vec![dirt; len];
    bare::decompress(block, &mut content, workspace.bytes()).map(|()| content)
}

/// Takes `bytes` for a coded message, and then for a plain one, with tables of each size.
fn messages(saved: &[u8], bytes: &[u8]) {
    let workspace = &mut [u64::MAX; MessageCode::load_workspace_len(TableSize::Small)];
    let codes =
        (MessageCode::load(saved), MessageCode::load_in(saved, TableSize::Small, workspace));
    let (Ok(fast), Ok(small)) = &codes else {
        return assert_eq!(codes.0.err(), codes.1.err());
    };

    let verdict = fast.decode_to_vec(bytes);
    assert_eq!(verdict, small.decode_to_vec(bytes));
    assert!(matches!(verdict, Ok(_) | Err(CodeError::NotAMessage)));

    let coded = fast.encode_to_vec(bytes).unwrap();
    assert!(coded.len() <= encode_bound(bytes.len()));
    for code in [fast, small] {
        let mut exact = vec![0; bytes.len()];
        assert_eq!(code.decode(&coded, &mut exact), Ok(bytes.len()));
        assert!(exact == bytes);
    }
}
