use crate::{SIX_WEIGHTS, file, huffman, on_table, path};
use serde_json::json;

const FIVE: &str = "0.4 0.2 0.2 0.1 0.1";
const SIX: &str = "a=0.25 b=0.25 c=0.2 d=0.1 e=0.1 f=0.1";

fn lengths(flags: &str, table: &str) -> Vec<usize> {
    let listing = on_table(&format!("codes {flags}"), table).text();
    let mut lengths: Vec<_> =
        listing.lines().map(|line| line.split_once(": ").unwrap().1.len()).collect();
    lengths.sort();
    lengths
}

#[test]
fn minimum_variance() {
    assert_eq!(lengths("--ties min-variance", FIVE), [2, 2, 2, 3, 3]);
    assert_eq!(on_table("codes --ties classic", FIVE).text(), on_table("codes", FIVE).text());
    let report = on_table("stats --ties min-variance", FIVE).text();
    assert!(
        report.contains(
            "0.0781 bits per symbol\nVariance            0.1600\nKraft sum           1.0000"
        ),
        "{report}"
    );
}

#[test]
fn a_ternary_code_has_a_dummy_leaf() {
    assert_eq!(lengths("--radix 3", SIX), [1, 1, 2, 2, 3, 3]);
    assert_eq!(
        on_table("codes --radix 3 --canonical", "a=5 b=4 c=2 d=1").text(),
        "a: 0\nb: 1\nc: 20\nd: 21\n"
    );
    let expected = "12\n├─0─ 3\n│    ├─0─ d (1) = 00\n│    ├─1─ c (2) = 01\n│    └─2─ (unused)\n├─1─ b (4) = 1\n└─2─ a (5) = 2\n";
    assert_eq!(on_table("tree --radix 3", "a=5 b=4 c=2 d=1").text(), expected);
    let tree = on_table("tree --radix 3 --steps --format json", "a=5 b=4 c=2 d=1").json();
    assert_eq!(tree["steps"][0]["queue"], json!([4, 3, 2, 1, 0]));
    assert_eq!(tree["nodes"][5], json!({"id": 5, "weight": 3, "children": [3, 2, 4]}));
    let report = on_table("stats --radix 3", SIX).text();
    assert!(
        report.contains("1.7000 digits per symbol")
            && report.contains("Kraft sum           0.9630"),
        "{report}"
    );
}

#[test]
fn blocks_have_figures_for_each_source_symbol() {
    assert_eq!(lengths("--extension 2", "0.9 0.1"), [1, 2, 3, 3]);
    for table in ["a=0.9 b=0.1", "a=18 b=2"] {
        let stats = on_table("stats --extension 2 --format json", table).json();
        assert_eq!([&stats["mean_length"], &stats["fixed_length"]], [0.645, 1.0]);
        assert!((stats["entropy"].as_f64().unwrap() - 0.468_996).abs() < 1e-6);
        assert!(on_table("tree --extension 2", table).text().contains("aa (0.81)"));
    }
    let rounded = on_table("stats --extension 10 --format json", "a=0.99 b=0.01");
    rounded.says(&["rounded"]);
    assert!(
        rounded.json()["codes"]
            .as_array()
            .unwrap()
            .iter()
            .all(|row| row["weight"].as_f64() > Some(0.0))
    );
    assert!(on_table("codes --extension 2", "1=1 11=1").text().contains("1\\x2011"));
}

#[test]
fn every_kind_of_code_is_decoded_from_its_table_and_its_listing() {
    let table = file(SIX_WEIGHTS);
    for (flags, rule) in [
        ("--radix 3", "classic"),
        ("--radix 10", "min-variance"),
        ("--extension 2", "min-variance"),
        ("--radix 4 --extension 3", "classic"),
    ] {
        let run = |args: &[&str]| {
            huffman(&[args, &flags.split(' ').collect::<Vec<_>>()].concat(), "").text()
        };
        let made = ["--table", path(&table), "--ties", rule];
        let listing = file(run(&[&["codes"], &made[..]].concat()));
        let digits = run(&[&["encode", "--text", "facade"], &made[..]].concat());
        assert_eq!(run(&["encode", "--text", "facade", "--codes", path(&listing)]), digits);
        assert_eq!(run(&[&["decode", &digits], &made[..]].concat()), "facade");
        assert_eq!(run(&["decode", &digits, "--codes", path(&listing)]), "facade");
    }
    on_table("encode --extension 2 --text fad", SIX_WEIGHTS).refused(&["last block of 2"]);
    on_table("decode --radix 3 013", SIX_WEIGHTS).refused(&["digit 3 is not 0 to 2"]);
}

#[test]
fn blocks_of_words_keep_their_spaces() {
    let words = ["--table", "-", "--extension", "2", "--symbols", "words"];
    let bits =
        huffman(&[&["encode", "--text", "to be be to"], &words[..]].concat(), "to=3 be=1").text();
    assert_eq!(
        huffman(&[&["decode", &bits], &words[..]].concat(), "to=3 be=1").text(),
        "to be be to"
    );
}

#[test]
fn fractions_are_in_lowest_terms() {
    let steps = on_table("tree --steps", "a=1/2 b=1/3 c=1/6").text();
    assert!(steps.contains("1/6 + 1/3 = 1/2") && steps.contains("1/2 + 1/2 = 1\n"), "{steps}");
}

#[test]
fn weights_that_are_not_probabilities_are_named_and_shared_out() {
    let outcome = on_table("stats", "a=0.4 b=0.2 c=0.2");
    outcome.says(&["add up to 0.8, not to 1"]);
    let report = outcome.text();
    let bits = report
        .lines()
        .skip(1)
        .take(3)
        .map(|row| row.rsplit(' ').next().unwrap().parse::<f64>().unwrap());
    assert!(bits.sum::<f64>() == 1.5 && report.contains("Mean length         1.5000"), "{report}");
    assert_eq!(on_table("stats", "a=0.30000000000000004 b=0.7").stderr, "");
}
