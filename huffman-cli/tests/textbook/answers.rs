//! `tree --codes` and `stats --codes`.

use crate::{Outcome, file, huffman, path};
use serde_json::json;

fn check(line: &str, codes: &str) -> Outcome {
    let codes = file(codes);
    let args = line.split(' ').chain(["--table", "-", "--codes", path(&codes)]);
    huffman(&args.collect::<Vec<_>>(), "a=2 b=1 c=1")
}

#[test]
fn an_answer_is_judged() {
    for (codes, verdict, facts) in [
        ("c=01 b=00 a=1", "A prefix code, and optimal", json!([true, true, 1.0])),
        (
            "a=00 b=01 c=10",
            "not optimal: mean length 2.0000, not 1.5000",
            json!([true, false, 0.75]),
        ),
        (
            "a=0 b=1 c=10",
            "'b' (1) is a prefix of the code of 'c' (10)",
            json!([false, false, 1.25]),
        ),
    ] {
        assert!(check("stats", codes).text().contains(verdict), "{codes}");
        let stats = check("stats --format json", codes).json();
        assert_eq!(json!([stats["prefix_code"], stats["optimal"], stats["kraft_sum"]]), facts);
    }
    assert_eq!(check("stats --radix 3 --format json", "a=0 b=1 c=2").json()["optimal"], true);
}

#[test]
fn an_answer_is_drawn_with_its_unused_codewords() {
    let tree = check("tree", "a=00 b=01 c=10").text();
    assert!(tree.contains("c (1) = 10\n     └─1─ (unused)\n\nA prefix code, but not"), "{tree}");
    for format in ["svg", "dot"] {
        assert!(
            check(&format!("tree --format {format}"), "a=0 b=10 c=11")
                .text()
                .contains("and optimal")
        );
    }
    check("tree", "a=0 b=1 c=10").refused(&["not a prefix code"]);
    let alone = huffman(&["tree", "--codes", "-"], "a=0 b=1").text();
    assert_eq!(alone, "•\n├─0─ a = 0\n└─1─ b = 1\n\nA prefix code\n");
}

#[test]
fn the_symbols_must_agree() {
    check("stats", "a=0 b=1").refused(&["'c' has a weight, but no code"]);
    check("stats", "a=0 b=10 c=110 d=111").refused(&["'d' has a code, but no weight"]);
    let stats =
        huffman(&["stats", "--format", "json", "--text", "aab", "--codes", "-"], "a=0 b=10 c=11");
    assert_eq!(stats.json()["coded_bits"], 4);
}
