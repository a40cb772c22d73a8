use crate::{SIX_WEIGHTS, fibonacci, huffman, numbered, on_table};
use serde_json::json;

/// The left, top, right and bottom of each node and each edge label.
fn boxes(svg: &str) -> Vec<[f64; 4]> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let bounds = |node: roxmltree::Node| {
        let number = |name| node.attribute(name)?.parse::<f64>().ok();
        if let Some(r) = number("r") {
            return Some([
                number("cx")? - r,
                number("cy")? - r,
                number("cx")? + r,
                number("cy")? + r,
            ]);
        }
        Some([
            number("x")?,
            number("y")?,
            number("x")? + number("width")?,
            number("y")? + number("height")?,
        ])
    };
    document.descendants().filter_map(bounds).collect()
}

#[test]
fn in_the_terminal() {
    let expected = "\
100
├─0─ f (45) = 0
└─1─ 55
     ├─0─ 25
     │    ├─0─ c (12) = 100
     │    └─1─ d (13) = 101
     └─1─ 30
          ├─0─ 14
          │    ├─0─ a (5) = 1100
          │    └─1─ b (9) = 1101
          └─1─ e (16) = 111
";
    assert_eq!(on_table("tree", SIX_WEIGHTS).text(), expected);
}

#[test]
fn steps_show_each_merge_in_every_format() {
    for format in ["text", "svg", "dot"] {
        let steps = on_table(&format!("tree --steps --format {format}"), SIX_WEIGHTS).text();
        for merge in [
            "1: 5 + 9 = 14",
            "2: 12 + 13 = 25",
            "3: 14 + 16 = 30",
            "4: 25 + 30 = 55",
            "5: 45 + 55 = 100",
        ] {
            assert!(steps.contains(merge), "{steps}");
        }
    }
    assert!(
        on_table("tree --steps", SIX_WEIGHTS)
            .text()
            .contains("Queue: c:12  d:13  14  e:16  f:45\n")
    );
    let tree = on_table("tree --steps --format json", SIX_WEIGHTS).json();
    assert_eq!(tree["steps"][1], json!({"merged": 6, "queue": [2, 3, 6, 4, 5]}));
    assert_eq!(tree["nodes"][6], json!({"id": 6, "weight": 14, "left": 0, "right": 1}));
}

#[test]
fn the_picture_in_the_manual_is_current() {
    let stored =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/tree.svg")).unwrap();
    let remedy =
        format!("run: echo '{SIX_WEIGHTS}' | huffman tree --table - --format svg > docs/tree.svg");
    assert!(
        on_table("tree --format svg", SIX_WEIGHTS).text().lines().eq(stored.lines()),
        "{remedy}"
    );
}

#[test]
fn nothing_overlaps() {
    let mut rng = fastrand::Rng::with_seed(3);
    let random = numbered((0..100).map(|_| rng.u64(1..1000).pow(3)));
    for (table, radix, nodes) in [
        (random.clone(), 2, 199),
        (random.clone(), 3, 151),
        (random, 10, 111),
        (numbered([1; 100]), 2, 199),
        (numbered(fibonacci(80)), 2, 159),
        (numbered([1]), 2, 1),
    ] {
        let boxes = boxes(&on_table(&format!("tree --format svg --radix {radix}"), table).text());
        assert_eq!(boxes.len(), 2 * nodes - 1);
        for (index, a) in boxes.iter().enumerate() {
            for b in &boxes[..index] {
                assert!(
                    a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1],
                    "{a:?} overlaps {b:?}"
                );
            }
        }
    }
}

#[test]
fn symbols_stay_text() {
    let draw = |format| {
        huffman(&["tree", "--symbols", "words", "--format", format], "<b>&amp;\"\\N \x1b\u{ffff}")
            .text()
    };
    let svg = draw("svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    for label in ["<b>&amp;\"\\\\N", "␣", "\\x1b\\u{ffff}"] {
        assert!(
            document.descendants().any(|node| node.text() == Some(label)),
            "{label} is not in {svg}"
        );
    }
    assert!(draw("dot").contains(r#"label="<b>&amp;amp;\"\\\\N\n1\n"#));
    assert!(!draw("text").contains('\x1b'));
}

#[test]
fn a_canonical_tree_follows_its_codewords() {
    let tree = on_table("tree --canonical", SIX_WEIGHTS).text();
    assert!(tree.contains("└─1─ 14\n               ├─0─ a (5) = 1110\n"), "{tree}");
}

#[test]
fn drawings_have_limits() {
    on_table("tree --steps", numbered([1; 257])).refused(&["at most 256 symbols"]);
    on_table("tree", numbered(vec![1; 10_001])).refused(&["at most 10000 symbols"]);
}
