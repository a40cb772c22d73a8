use crate::{SIX_CODES, SIX_WEIGHTS, fibonacci, file, huffman, numbered, on_table, path};
use serde_json::json;

const CLASHING: &str = "a=00 b=01 c=0 d=1";

#[track_caller]
fn round_trip(data: &[u8], symbols: &str) {
    let bits = huffman(&["encode", "--symbols", symbols], data).text();
    for format in ["text", "json"] {
        let codes =
            file(huffman(&["codes", "--symbols", symbols, "--format", format], data).bytes());
        assert_eq!(
            huffman(&["encode", "--symbols", symbols, "--codes", path(&codes)], data).text(),
            bits
        );
        let decoded = huffman(&["decode", "--codes", path(&codes)], &bits);
        assert_eq!((decoded.bytes(), &*decoded.stderr), (data, ""));
    }
}

#[test]
fn encode_prints_only_bits() {
    assert_eq!(
        huffman(&["encode", "--text", "BCAADDDCCACACAC"], "").text(),
        "1000111110110110100110110110\n"
    );
    assert_eq!(huffman(&["encode", "--text", "aaa"], "").text(), "000\n");
    assert_eq!(huffman(&["encode"], "").text(), "\n");
    assert_eq!(on_table("encode --text face", SIX_WEIGHTS).text(), "01100100111\n");
    assert_eq!(
        on_table("encode --text face --format json", SIX_WEIGHTS).json(),
        json!({"bits": "01100100111"})
    );
}

#[test]
fn decode_reverses_it_without_padding() {
    assert_eq!(on_table("decode 0 1100 100111", SIX_WEIGHTS).text(), "face");
    assert_eq!(huffman(&["decode", "--codes", "-", "01"], "a=0, b=1").text(), "ab");
    assert_eq!(
        on_table("decode 00 --format json", SIX_WEIGHTS).json(),
        json!({"text": "ff", "symbol_count": 2})
    );
}

#[test]
fn every_byte_is_read_back() {
    round_trip(&(0..=255).collect::<Vec<u8>>(), "bytes");
    for byte in *b"a0 \n\",:=#{[|\\-'" {
        round_trip(&[byte; 3], "bytes");
    }
}

#[test]
fn awkward_characters_and_words_are_read_back() {
    let text = "\"quoted\" \u{feff} 'a' `b` “c” Total symbol count sep=; a: 1 0 \\x41 \\n ``` --- # // {\"a\": e\u{301}\u{202e}\u{fffd} 漢字\u{85}\r\n\t \0";
    round_trip(text.as_bytes(), "chars");
    round_trip(text.as_bytes(), "words");
}

#[test]
fn codes_may_be_typed_like_any_table() {
    for codes in
        ["symbol,count,code\na,7,0\nb,3,10", "{\"a\": \"0\", \"b\": \"10\"}", "a\t0\r\nb\t10\r\n"]
    {
        assert_eq!(huffman(&["decode", "--codes", "-", "100"], codes).text(), "ba");
    }
    huffman(&["decode", "--codes", "-", "0"], "a: 0\nb: 12").refused(&["line 2", "0s and 1s"]);
}

#[test]
fn a_table_of_words_needs_no_code_for_spaces() {
    let codes = "the=0 cat=1";
    assert_eq!(
        huffman(&["encode", "--codes", "-", "--symbols", "words", "--text", "the cat"], codes)
            .text(),
        "01\n"
    );
    assert_eq!(
        huffman(&["decode", "--codes", "-", "--symbols", "words", "01"], codes).text(),
        "the cat"
    );
}

#[test]
fn the_longest_codeword_works_and_a_longer_one_is_refused() {
    let bits = on_table("encode --symbols words --text s0", numbered(fibonacci(57))).text();
    assert_eq!(bits.trim().len(), 56);
    assert_eq!(on_table(&format!("decode {}", bits.trim()), numbered(fibonacci(57))).text(), "s0");
    on_table("decode 0", numbered(fibonacci(58))).refused(&["--max-length 56"]);
}

#[test]
fn a_symbol_without_a_code_is_named() {
    huffman(&["encode", "--codes", "-", "--text", "fax"], SIX_CODES).refused(&["symbol 3", "'x'"]);
}

#[test]
fn bad_bits_are_located() {
    huffman(&["decode", "--codes", "-", "0110"], SIX_CODES).refused(&[
        "run out",
        "'110' at bit 2",
        "after 'f'",
    ]);
    huffman(&["decode", "--codes", "-", "0011"], "a=00 b=01")
        .refused(&["no code matches '11' at bit 3"]);
    huffman(&["decode", "--codes", "-", "01x"], SIX_CODES).refused(&["bit 3", "'x'"]);
}

#[test]
fn a_clash_is_named_and_the_readings_are_listed() {
    let outcome = huffman(&["decode", "--codes", "-", "0001"], CLASHING);
    assert_eq!((outcome.status, &outcome.stdout[..]), (Some(1), &b"cccd\nccb\ncad\nacd\nab\n"[..]));
    outcome.says(&["'c' (0) is a prefix of the code of 'a' (00)", "5 readings"]);
    huffman(&["encode", "--codes", "-", "--text", "ab"], "a=0 b=0").refused(&["the same as"]);
}

#[test]
fn readings_are_found_without_trying_them_all() {
    let zeros = "0".repeat(5000);
    let outcome = huffman(&["decode", "--codes", "-", &zeros], CLASHING);
    assert_eq!(outcome.stdout.iter().filter(|&&byte| byte == b'\n').count(), 10);
    outcome.says(&["more than 10 readings"]);
    // Every one of the countless ways through the zeros ends at a 1 that has no code.
    huffman(&["decode", "--codes", "-", &zeros, "1"], "a=0 b=00").refused(&["no reading"]);
}
