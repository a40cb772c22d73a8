//! Tables as they are pasted from books and programs: each is read rightly or refused.

use crate::tables::reads;
use crate::{Outcome, on_table};
use std::{env, fs, path::Path};

pub fn leaves(outcome: &Outcome) -> Vec<(String, f64)> {
    let leaf = |node: &serde_json::Value| {
        Some((node["symbol"].as_str()?.into(), node["weight"].as_f64()?))
    };
    outcome.json()["nodes"].as_array().unwrap().iter().filter_map(leaf).collect()
}

#[test]
fn each_form_has_its_reading_or_is_refused_with_an_example() {
    let mut reading = "";
    for case in include_str!("forms.txt").split("\n>>>").skip(1) {
        let (heading, table) = case.split_once('\n').unwrap();
        reading = if heading.trim().is_empty() { reading } else { heading.trim() };
        println!("{table}\n");
        if reading == "refused" {
            on_table("codes", table).refused(&["line ", "a form that works"]);
        } else {
            let pairs = reading.split(' ').map(|pair| pair.rsplit_once('=').unwrap());
            reads(
                "",
                table,
                &pairs
                    .map(|(symbol, weight)| (symbol, weight.parse().unwrap()))
                    .collect::<Vec<_>>(),
            );
        }
    }
}

#[test]
fn choosing_columns_keeps_every_part_of_a_table_set_side_by_side() {
    let all = [("a", 5.0), ("b", 9.0), ("c", 12.0), ("d", 13.0)];
    let table = "letter,x,y,letter,x,y\na,1,5,c,3,12\nb,2,9,d,4,13";
    on_table("codes", table).refused(&["give --columns 1,2 or --columns 1,3"]);
    reads("--columns 1,3", table, &all);
    reads("--columns 3,4", "a,1,a,5\nb,2,b,9", &all[..2]);
}

#[test]
fn uniq_counts_whole_lines() {
    let table = "      3 Level 2 cache\n   4617 Route 66 West\n      7 Paris\n";
    for flags in ["", "--columns 2,1"] {
        reads(flags, table, &[("Level 2 cache", 3.0), ("Route 66 West", 4617.0), ("Paris", 7.0)]);
    }
}

#[test]
fn a_row_of_symbols_may_open_with_one_of_several_words() {
    reads("", "end of text,a,b\n1,5,9", &[("end of text", 1.0), ("a", 5.0), ("b", 9.0)]);
}

#[test]
fn a_whole_number_in_parentheses_may_be_a_weight_or_a_symbol() {
    on_table("codes", "5 (1)\n9 (2)").refused(&["ambiguous", "give --columns 2,1"]);
    reads("--columns 2,1", "5 (1)\n9 (2)", &[("(1)", 5.0), ("(2)", 9.0)]);
}

#[test]
fn a_comma_after_a_sign_may_end_a_cell() {
    for (first, second) in [("10:30", "11:45"), ("2024-01-31 9:00", "2024-01-31 12:15")] {
        let table = format!("Hits by hour\n{first},3\n{second},5");
        on_table("codes", &table).refused(&["line 2", "give --separator comma or --decimal comma"]);
        reads("--separator comma", &table, &[(first, 3.0), (second, 5.0)]);
    }
    reads("", "web:80,5\nmail:25,9", &[("web", 80.5), ("mail", 25.9)]);
    assert!(on_table("codes", "web:80,5\nmail:25,9").stderr.contains("--separator comma"));
    for (command, table) in [("codes --decimal comma", "a:1,5\nb:2,5"), ("codes", "a:0,5\nb:0,5")] {
        assert_eq!(on_table(command, table).stderr, "");
    }
}

#[test]
fn the_members_of_records_are_counted_in_the_order_of_their_names() {
    let table = r#"[{"z": "a", "y": 5, "x": 7}, {"z": "b", "y": 9, "x": 8}]"#;
    on_table("codes", table).refused(&["give --columns 3,1 or --columns 3,2"]);
    reads("--columns 3,2", table, &[("a", 5.0), ("b", 9.0)]);
}

#[test]
fn advice_is_only_what_leads_to_a_reading() {
    on_table("codes", "a;1,250;7\nb;9;8")
        .refused(&["--columns 1,2 --decimal point", "or --columns 1,3"]);
    let outcome = on_table("codes", "a,5,7\na,1,9");
    outcome.refused(&["ambiguous", "a form that works"]);
    assert!(!outcome.stderr.contains("--columns"));
    on_table("codes", "Symbol,2\nCount,22").refused(&["give --all-rows"]);
}

#[test]
#[ignore = "needs HUFFMAN_DATA"]
fn the_pasted_tables_have_their_weights() {
    let folder = Path::new(&env::var_os("HUFFMAN_DATA").unwrap()).join("tables");
    let answers: serde_json::Value =
        serde_json::from_slice(&fs::read(folder.join("pasted.json")).unwrap()).unwrap();
    for (name, weights) in answers.as_object().unwrap() {
        let found = leaves(&on_table(
            "tree --format json",
            fs::read(folder.join("pasted").join(name)).unwrap(),
        ));
        assert!(found.iter().map(|leaf| &leaf.0).eq(weights.as_object().unwrap().keys()), "{name}");
        for (symbol, weight) in found {
            assert!((weight / weights[symbol].as_f64().unwrap() - 1.0).abs() < 1e-12, "{name}");
        }
    }
}
