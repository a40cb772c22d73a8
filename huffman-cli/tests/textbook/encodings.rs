//! Code pages, byte-order marks and accents, in tables and in data.

use crate::tables::reads;
use crate::{file, huffman, on_table, path};

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn a_code_page_matters_only_in_a_symbol() {
    reads("", b"Zeichen;H\xe4ufigkeit\na;1\xa0250\nb;\xbd", &[("a", 1250.0), ("b", 0.5)]);
    reads("", b"\x95 \x93a\x94: 5\n\x95 \x93b\x94: 9", &[("a", 5.0), ("b", 9.0)]);
    on_table("codes", b"\xe4,5\nb,9").refused(&["line 1", "--encoding"]);
}

#[test]
fn utf16_is_recognised_in_any_script() {
    reads("", utf16("一丁一丁一丁,5\n山川草木,9"), &[("一丁一丁一丁", 5.0), ("山川草木", 9.0)]);
}

#[test]
fn a_quoted_carriage_return_is_a_symbol() {
    reads("", "\"\r\",3\r\n\"\n\",4\r\na,5\r\n", &[("\r", 3.0), ("\n", 4.0), ("a", 5.0)]);
}

#[test]
fn data_is_decoded_as_tables_are() {
    let expected = huffman(&["codes", "--text", "été"], "").text();
    for marked in [utf16("\u{feff}été"), "\u{feff}été".into()] {
        assert_eq!(huffman(&["codes", "--symbols", "chars"], &marked).text(), expected);
        assert_eq!(
            huffman(&["encode", "--codes", path(&file("é=0 t=1"))], &marked).text(),
            "010\n"
        );
    }
    assert_eq!(huffman(&["codes", "--encoding", "latin1"], b"\xe9t\xe9").text(), expected);
    assert_eq!(
        huffman(&["decode", "--codes", path(&file("a=0 b=1"))], utf16("\u{feff}01\r\n")).text(),
        "ab"
    );
    huffman(&["codes", "--encoding", "shift_jis"], b"\x81").refused(&["not valid Shift_JIS"]);
}

#[test]
fn one_encoding_serves_whichever_file_needs_it() {
    for codes in [&b"\xe9=0 t=1"[..], "é=0 t=1".as_bytes()].map(file) {
        for data in [&b"\xe9t\xe9"[..], "été".as_bytes()] {
            let args =
                ["encode", "--codes", path(&codes), "--symbols", "chars", "--encoding", "latin1"];
            assert_eq!(huffman(&args, data).text(), "010\n");
        }
    }
}

#[test]
fn composed_and_decomposed_accents_match() {
    let forms = ["é", "e\u{301}"];
    for (listed, typed) in forms.iter().flat_map(|listed| forms.map(|typed| (listed, typed))) {
        let run = |command, text: &str| {
            huffman(&[command, "--codes", "-", "--text", text], format!("{listed}=0 e=1"))
        };
        assert_eq!(run("encode", &format!("e{typed}")).text(), "10\n");
        assert!(run("stats", &format!("e{typed}")).text().contains("and optimal"));
    }
    huffman(&["encode", "--codes", path(&file("é=0 t=1"))], "e\u{301}t")
        .refused(&["decomposed", "--symbols chars"]);
}
