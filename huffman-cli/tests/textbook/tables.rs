use crate::{SIX_CODES, huffman, numbered, on_table};
use serde_json::json;
use std::fs;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/textbook/tables");

/// Checks the symbols and weights that `table` gives, and returns what was said about it.
#[track_caller]
pub fn reads(flags: &str, table: impl AsRef<[u8]>, expected: &[(&str, f64)]) -> String {
    let outcome = on_table(format!("tree --format json {flags}").trim(), table);
    let tree = outcome.json();
    let nodes = tree["nodes"].as_array().unwrap().iter();
    let leaves: Vec<_> = nodes
        .filter_map(|node| Some((node["symbol"].as_str()?, node["weight"].as_f64()?)))
        .collect();
    assert_eq!(leaves, expected);
    outcome.stderr
}

#[test]
fn every_way_of_typing_the_table_gives_the_same_codes() {
    let files: Vec<_> = fs::read_dir(format!("{FOLDER}/same"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(files.len() >= 15);
    for file in files {
        assert_eq!(
            huffman(&["codes", "--table", file.to_str().unwrap()], "").text(),
            SIX_CODES,
            "{file:?}"
        );
    }
}

#[test]
fn faulty_tables_are_refused_with_the_line_and_the_cause() {
    for (name, phrases) in [
        ("duplicate-symbol.csv", ["line 3", "duplicate symbol 'a', first given on line 1"]),
        ("header-only.csv", ["line 1", "no rows of data"]),
        ("missing-weight.csv", ["line 2", "weight of 'b' is missing"]),
        ("negative.csv", ["line 2", "'-9' is negative"]),
        ("not-a-number.csv", ["line 2", "'nine' is not a number"]),
        ("thousands-or-decimal.txt", ["line 1", "--decimal point"]),
    ] {
        huffman(&["codes", "--table", &format!("{FOLDER}/refused/{name}")], "").refused(&phrases);
    }
}

#[test]
fn layouts() {
    for table in [
        "a,5\rb,9\r",
        "a , 5\n\n   \nb , 9",
        "a = 5\nb = 9",
        "a -> 5\nb -> 9",
        "a:5,b:9",
        "a\u{a0}5\nb\u{a0}9",
        "sep=;\na;5;\nb;9;",
        ",a,5\n,b,9",
        "\"a\", \"5\"\n\"b\", \"9\"",
        "# my table\n'a' 5\n'b' 9",
        "Exercise 3\n\na 5\nb 9",
        "Exercise 3\nletter count\n------ -----\na 5\nb 9\nSum 14",
        "Year,2024\nsymbol,count\n,(n)\na,5\nb,9\n,14",
        "country,count\n,-\na,5\nb,9",
        "x,p\na,5\nb,9",
        "id,share,count,symbol\n1,0.36,5,a\n2,0.64,9,b",
        "symbol,a,b\ncount,5,9",
        "```\n|a|5|\n|b|9|\n```",
        "{'a': 5, 'b': 9,}",
        "[[\"a\", 5], [\"b\", 9]]",
        "[{\"symbol\": \"a\", \"count\": 5}, {\"count\": \"9\", \"symbol\": \"b\"}]",
        "a,5.0\nb,０.9e1",
    ] {
        println!("{table:?}");
        reads("", table, &[("a", 5.0), ("b", 9.0)]);
    }
}

#[test]
fn separators_quotes_and_digits_can_be_symbols() {
    for (row, symbol) in [
        ("\",\",5", ","),
        (",,5", ","),
        ("\" \",5", " "),
        (" ,5", " "),
        ("\\x20,5", " "),
        ("\"\"\"\",5", "\""),
        ("\",5", "\""),
        ("\"\n\",5", "\n"),
        ("\" a\",5", " a"),
        ("\\,5", "\\"),
        ("#,5", "#"),
        ("{,5", "{"),
        (":,5", ":"),
        ("7,5", "7"),
    ] {
        println!("{row:?}");
        reads("", format!("{row}\nb,9\n"), &[(symbol, 5.0), ("b", 9.0)]);
        reads("", format!("b,9\n{row}\n"), &[("b", 9.0), (symbol, 5.0)]);
    }
    reads(
        "",
        "      3  \n      2 ,\n      4 1\n      1 %\n",
        &[(" ", 3.0), (",", 2.0), ("1", 4.0), ("%", 1.0)],
    );
    reads("", "1=5,2=9,==3 ,=4", &[("1", 5.0), ("2", 9.0), ("=", 3.0), (",", 4.0)]);
    assert!(reads("", "1,5\n2,9", &[("1", 5.0), ("2", 9.0)]).contains("--columns"));
    reads("--columns 2,1", "5 1\n9 2", &[("1", 5.0), ("2", 9.0)]);
}

#[test]
fn encodings() {
    let expected = [("é", 5.0), ("b", 9.0)];
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    reads("", utf16("\u{feff}é,5\nb,9", u16::to_be_bytes), &expected);
    reads("", utf16("é,5\nb,9", u16::to_le_bytes), &expected);
    reads("--encoding windows-1252", b"\xe9,5\nb,9", &expected);
    on_table("codes", b"b,9\n\xe9,5").refused(&["line 2", "--encoding"]);
    on_table("codes", b"PK\x03\x04").refused(&["CSV"]);
}

#[test]
fn what_is_ambiguous_names_the_flag_that_settles_it() {
    for (table, flag, [first, second], weight) in [
        ("a;1,250\nb;9", "--decimal point", ["a", "b"], 1250.0),
        ("a;1,250\nb;9", "--decimal comma", ["a", "b"], 1.25),
        ("a;1.250\nb;9", "--decimal comma", ["a", "b"], 1250.0),
        ("      5 1\n      9 2", "--columns 2,1", ["1", "2"], 5.0),
        ("a,5,7\nb,1,9", "--columns 1,3", ["a", "b"], 7.0),
        ("a 1,5\nb 9,0", "--separator space", ["a", "b"], 1.5),
    ] {
        on_table("codes", table).refused(&["line 1", "ambiguous", flag]);
        reads(flag, table, &[(first, weight), (second, 9.0)]);
    }
    on_table("codes", "symbol,count\nb,900\na,1,250").refused(&["line 3", "ambiguous"]);
    on_table("codes", "a,5%\nb,9").refused(&["line 2", "ambiguous"]);
}

#[test]
fn one_row_settles_the_decimal_mark_for_all() {
    reads("", "a;1,250\nb;0,5", &[("a", 1.25), ("b", 0.5)]);
    reads("", "a;1,250\nb;2,000,000\nc;3 000", &[("a", 1250.0), ("b", 2e6), ("c", 3e3)]);
    reads("", "a 0,25\nb 0,75", &[("a", 0.25), ("b", 0.75)]);
    on_table("codes", "a;0,5\nb;0.5").refused(&["line 2", "decimal mark"]);
}

#[test]
fn a_faulty_first_row_is_not_taken_for_a_header() {
    for table in [
        "a,five\nb,9",
        "a,\nb,9",
        "a\nb,9",
        "the,5x\ncat,9",
        "the,N/A\ncat,9",
        "-:\nb: 9",
        "\"a,5\nb,9\nc,1",
    ] {
        on_table("codes", table).refused(&["line 1"]);
    }
    on_table("codes", "word,count\nthe,\ncat,9").refused(&["line 2", "missing"]);
}

#[test]
fn skipped_rows_are_reported() {
    let outcome = huffman(&["codes", "--table", &format!("{FOLDER}/same/title-and-total.csv")], "");
    outcome.says(&[
        "line 1: skipped",
        "line 3: skipped the header",
        "line 11: skipped the total 'Total 100'",
    ]);
    let words = [("the", 1.0), ("cat", 2.0), ("total", 3.0)];
    reads("", "the,1\ncat,2\ntotal,3", &words[..2]);
    reads("--all-rows", "the,1\ncat,2\ntotal,3", &words);
    assert!(reads("", "the,1\ntotal,3", &[words[0], words[2]]).contains("not the sum"));
}

#[test]
fn decimal_weights_are_exact() {
    let whole = on_table("codes", "a=1 b=2 c=3 d=3 e=6").text();
    for table in ["a=0.1 b=0.2 c=0.3 d=0.3 e=0.6", "a=1/30 b=1/15 c=0.1 d=10% e=2e-1"] {
        assert_eq!(on_table("codes", table).text(), whole);
    }
    assert!(on_table("tree --steps", "a=0.1 b=0.2").text().contains("0.1 + 0.2 = 0.3\n"));
    assert_eq!(
        on_table("tree --format json", numbered([u64::MAX - 1, 1])).json()["nodes"][2]["weight"],
        json!(u64::MAX)
    );
}

#[test]
fn what_cannot_be_exact_is_rounded_with_one_remark() {
    let harmonic: String = (1..200).map(|n| format!("s{n},1/{n}\n")).collect();
    let tiny = ["1e-999999999", "1/99999999999999999999", "2.5131942699170645e-25"];
    for table in tiny.map(|weight| format!("a,1\nb,{weight}\nc,0")).into_iter().chain([harmonic]) {
        let outcome = on_table("stats --format json --max-length 20", &table);
        assert_eq!(outcome.stderr.matches("rounded").count(), 1);
        for row in outcome.json()["codes"].as_array().unwrap() {
            assert_eq!(row["weight"].as_f64() > Some(0.0), row["symbol"] != "c", "{row}");
        }
    }
    reads("", "a,3e20\nb,1e20", &[("a", 3e20), ("b", 1e20)]);
    for weight in ["1e999999999", "1e99999999999999999999", &"9".repeat(100_000)] {
        on_table("codes", format!("a,1\nb,{weight}")).refused(&["line 2", "1e308"]);
    }
}

#[test]
fn what_is_no_number_is_refused() {
    for weight in ["1/0", "NaN", "inf", "1e", "1.2.3", "5 5", "."] {
        on_table("codes", format!("a,1\nb,{weight}")).refused(&["line 2", "not a number"]);
    }
}

#[test]
fn tables_past_the_limits_are_refused() {
    on_table("codes", vec![b' '; (16 << 20) + 1]).refused(&["16 MiB"]);
    on_table("codes", "a\n".repeat(1_000_001)).refused(&["1000000 rows"]);
}

#[test]
#[ignore = "slow"]
fn a_grid_may_have_more_numbers_than_a_list() {
    let rest = ",0".repeat(999);
    let rows: String = (0..1001).map(|symbol| format!("{symbol},1{rest}\n")).collect();
    let table = format!("byte,count{}\n{rows}", ",other".repeat(999));
    assert_eq!(on_table("codes", table).text().lines().count(), 1001);
}

#[test]
fn jumbled_tables_are_read_or_refused() {
    let pieces = [
        "a", "é", "1", "0", "25", ",", ",", ".", ";", ":", "=", "|", " ", "\t", "\n", "\n", "\"",
        "'", "\\", "%", "/", "e", "-", "{", "}", "[", "]", "count", "symbol", "Total",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let table: String = (0..rng.usize(1..16)).filter_map(|_| rng.choice(pieces)).collect();
        let outcome = on_table("stats", &table);
        assert!(matches!(outcome.status, Some(0 | 1)), "{table:?}: {}", outcome.stderr);
    }
}
