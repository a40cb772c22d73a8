use crate::{SIX_CODES, SIX_WEIGHTS, fibonacci, huffman, numbered, on_table};
use serde_json::json;

fn lengths(listing: &str) -> Vec<usize> {
    listing.lines().map(|line| line.split_once(": ").unwrap().1.len()).collect()
}

#[test]
fn the_six_symbol_example() {
    let outcome = on_table("codes", SIX_WEIGHTS);
    assert_eq!((&*outcome.text(), &*outcome.stderr), (SIX_CODES, ""));
}

#[test]
fn the_classic_program_is_reproduced_ties_included() {
    for case in include_str!("classic.tsv").lines() {
        let (weights, codes) = case.split_once('\t').unwrap();
        let pairs = |text: &str| {
            text.split(' ')
                .map(|pair| format!("s{}\n", pair.replace(':', ": ")))
                .collect::<String>()
        };
        // The classic program prints nothing for a lone symbol, which cannot be written or read.
        assert_eq!(on_table("codes", pairs(weights)).text(), pairs(codes).replace(": \n", ": 0\n"));
    }
}

#[test]
fn counts_enter_in_ascending_order_of_symbol() {
    assert_eq!(
        huffman(&["codes", "--text", "BCAADDDCCACACAC"], "").text(),
        "C: 0\nB: 100\nD: 101\nA: 11\n"
    );
    assert_eq!(
        huffman(&["codes"], "edcba").text(),
        on_table("codes", "a=1 b=1 c=1 d=1 e=1").text()
    );
}

#[test]
fn text_is_split_into_characters_and_files_into_bytes() {
    assert_eq!(huffman(&["codes", "--text", "é"], "").text(), "é: 0\n");
    assert_eq!(huffman(&["codes"], "é").text(), "\\xa9: 0\n\\xc3: 1\n");
    assert_eq!(
        huffman(&["codes", "--symbols", "words"], "to be to ").text(),
        "\\x20: 0\nbe: 10\nto: 11\n"
    );
    huffman(&["codes", "--symbols", "chars"], b"ab\xff").refused(&["offset 2", "--symbols bytes"]);
}

#[test]
fn no_symbols_is_an_error() {
    huffman(&["codes"], "").refused(&["empty"]);
    on_table("codes", "\n\n").refused(&["empty"]);
}

#[test]
fn canonical_codes_ascend_by_length_then_symbol() {
    let listing = on_table("codes --canonical", "f=45 e=16 d=13 c=12 b=9 a=5").text();
    assert_eq!(listing, "f: 0\nc: 100\nd: 101\ne: 110\na: 1110\nb: 1111\n");
}

#[test]
fn a_length_limit_is_met_at_the_least_cost() {
    let stats = on_table("stats --format json --max-length 3", numbered([1, 1, 1, 3, 4])).json();
    assert_eq!(stats["coded_bits"], 22);
    assert_eq!(lengths(&on_table("codes --max-length 3", SIX_WEIGHTS).text()), [2, 2, 3, 3, 3, 3]);
    assert_eq!(on_table("codes --max-length 4", SIX_WEIGHTS).text(), SIX_CODES);
    on_table("codes --max-length 2", SIX_WEIGHTS).refused(&["smallest that works is 3"]);
}

#[test]
fn zero_weights_keep_their_codes_under_a_limit() {
    let listing = on_table("codes --max-length 3", numbered([0, 0, 0, 0, 1])).text();
    assert_eq!(lengths(&listing), [1, 3, 3, 3, 3]);
    assert!(listing.starts_with("s4: 0\n"));
}

#[test]
fn sixty_five_thousand_codes_of_one_length() {
    assert_eq!(
        lengths(&on_table("codes --canonical", numbered(vec![1; 1 << 16])).text()),
        vec![16; 1 << 16]
    );
}

#[test]
fn a_tree_deeper_than_64_prints() {
    let table = numbered(fibonacci(90));
    assert_eq!(lengths(&on_table("codes", &table).text()).into_iter().max(), Some(89));
    assert_eq!(on_table("tree", &table).text().lines().count(), 179);
    on_table("codes --canonical", &table).refused(&["--max-length 56"]);
}

#[test]
fn a_chain_of_zero_weights_cannot_flood_the_output() {
    on_table("codes", numbered(vec![0; 20_000])).refused(&["--max-length"]);
}

#[test]
fn json_has_symbols_as_they_are() {
    let codes = json!([{"symbol": [255], "weight": 1, "code": "0"}, {"symbol": "\n", "weight": 2, "code": "1"}]);
    assert_eq!(
        huffman(&["codes", "--format", "json"], b"\n\n\xff").json(),
        json!({"codes": codes})
    );
}
