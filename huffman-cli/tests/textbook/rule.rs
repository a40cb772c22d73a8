//! The rule of the table reader: what looks like the rows beside it is never skipped.

use crate::forms::leaves;
use crate::on_table;
use crate::tables::reads;
use fastrand::Rng;

#[test]
fn a_line_like_the_rows_below_must_have_a_weight() {
    for first in ["cat,", "cat,plenty", "count,", "word,", "table,"] {
        let table = format!("{first}\ndog,9\nfox,12");
        for gap in [",", ";", "\t", ": ", " = ", " | "] {
            let outcome = on_table("codes", table.replace(',', gap));
            outcome.refused(&["line 1", "has no weight", "give --header"]);
        }
        reads("--header", table, &[("dog", 9.0), ("fox", 12.0)]);
    }
    for command in ["codes", "codes --header"] {
        on_table(command, "Animal,Count\nCat,\nDog,9").refused(&["line 2", "a form that works"]);
    }
    on_table("codes", ",cat\n9,dog\n12,fox").refused(&["'cat'", "has no weight"]);
    reads("--header", "Year,2024\na,5\nb,9", &[("a", 5.0), ("b", 9.0)]);
}

#[test]
fn a_column_like_the_symbols_is_no_spare() {
    for table in ["a,b,5\nc,d,9", "cat;dog;5\nfox;owl;9", "a b 5\nc d 9", "a,5,b\nc,9,d"] {
        on_table("codes", table).refused(&["no weight of its own", "give --columns 1,"]);
    }
}

#[test]
fn a_part_of_a_word_names_no_column() {
    for name in ["Discount", "Account", "Country", "Problems", "Shareholders"] {
        let table = format!("Product,{name},Sold\nann,10,68\nbob,20,5");
        on_table("codes", table).refused(&["give --columns 1,2 or --columns 1,3"]);
    }
    for name in ["word_count", "wordCount", "Counts (all)", "Rel. frequency"] {
        reads(
            "",
            format!("Product,Age,{name}\nann,10,68\nbob,20,5"),
            &[("ann", 68.0), ("bob", 5.0)],
        );
    }
}

#[test]
fn a_total_like_the_rows_must_be_named_so_and_be_the_sum() {
    for table in ["cat,50\ndog,49\ntotal,100", "rice,5\nsoup,9\ndim sum,14", "a=.33 b=.66 Σ=1"] {
        on_table("codes", table).refused(&["may be a symbol", "give --all-rows"]);
    }
    reads("", "cat,5\ndog,9\ngrand total,14", &[("cat", 5.0), ("dog", 9.0)]);
    reads("", "cat,50\ndog,49\n---\ntotal,100", &[("cat", 50.0), ("dog", 49.0)]);
}

#[test]
fn whatever_is_skipped_names_the_flag_that_keeps_it() {
    let (a, b) = (("a", 5.0), ("b", 9.0));
    for (table, kept) in [
        ("Table 12\na 5\nb 9", [("Table", 12.0), a, b]),
        ("Year,12\nsymbol,count\na,5\nb,9", [("Year", 12.0), a, b]),
        ("# of cats,12\na,5\nb,9", [("# of cats", 12.0), a, b]),
        ("word,count\na,5\nb,9\ntotal,14", [a, b, ("total", 14.0)]),
    ] {
        let remarks = reads("", table, &[a, b]);
        assert!(!remarks.is_empty() && remarks.lines().all(|line| line.contains("--all-rows")));
        reads("--all-rows", table, &kept);
    }
    assert!(reads("", "0,a,5\n1,b,9", &[a, b]).contains("--columns"));
    assert!(reads("", "web:80,5", &[("web", 80.5)]).contains("--separator comma"));
}

#[test]
fn a_faulty_record_or_member_is_named() {
    for (table, cause) in [
        (r#"[{"name":null,"count":5},{"name":"b","count":9}]"#, "it has no symbol"),
        ("[{'name':'a','count':5},{'name':None,'count':9}]", "record 2 has no 'name'"),
        (r#"[{"count":5},{"name":"b","count":9}]"#, "record 1 has no 'name'"),
        (r#"[{"name":"a","count":5},{}]"#, "record 2 has no 'name'"),
        (r#"[{"name":"a"},{"name":"b","count":9}]"#, "record 1 has no 'count'"),
        (r#"[[null,5],["b",9]]"#, "a record has no symbol"),
        (r#"{"a":null,"b":9}"#, "the weight of 'a': 'null' is not a number"),
        (r#"{"a":5,"b":true}"#, "the weight of 'b': 'true' is not a number"),
        (r#"{"a":[],"b":9}"#, "the weight of 'a': '[]' is not a number"),
        (r#"{"a":5,"b":{}}"#, "the weight of 'b': '{}' is not a number"),
        (r#"{"a":[5],"b":9}"#, "the weight of 'a': '[5]' is not a number"),
        ("a=five, b=9", "the weight of 'a': 'five' is not a number"),
    ] {
        on_table("codes", table).refused(&[cause]);
    }
    reads(
        "",
        r#"[{"name":"null","count":5},{"name":"b","count":9}]"#,
        &[("null", 5.0), ("b", 9.0)],
    );
}

#[test]
fn aligned_columns_may_hold_symbols_of_several_words() {
    let cities = [("New York", 14.0), ("Paris", 2.0), ("Rome", 13.0)];
    for table in [
        "New York  14\nParis     2\nRome      13",
        "New York 14\nParis     2\nRome     13",
        "Exercise 3\nNew York   14\n   Paris    2\n    Rome   13",
        "City name  Count  Rank\nNew York      14     1\nParis          2     3\nRome          13     2",
        "14  New York\n2   Paris\n13  Rome",
        "City   New York  Paris  Rome\nCount  14        2      13",
    ] {
        println!("{table}");
        reads("", table, &cities);
    }
    reads("", "Room 101  5\nRoom 102  9", &[("Room 101", 5.0), ("Room 102", 9.0)]);
    reads("", "Main Street  5\nHigh Street  9", &[("Main Street", 5.0), ("High Street", 9.0)]);
}

/// Symbols of one kind each, with the words and signs that mean something to the reader.
const ALPHABETS: [&str; 7] = [
    "cat dog the count weight word symbol letter code total sum mean average table exercise page \
     name value null none one and or have is with times probability size return new",
    "Cat Dog The Count Weight Word Symbol Letter Code Total Sum Mean Table Exercise Page Figure \
     Name Value None One And Have Frequency",
    "a b c e f i k n p s w x α σ",
    "A B F N P S W X Α Σ ∑",
    "a 1 , ; : = | # % - + * / ( ) [ ] { } . ' ?",
    "s1 s2 s3 a_1 x2 p_i f_i é 中",
    "0 1 2 3 4 7 10 255",
];

/// The items, each written by `write`, with `between` between them.
fn joined<T>(
    items: impl IntoIterator<Item = T>,
    between: &str,
    write: impl Fn(T) -> String,
) -> String {
    items.into_iter().map(write).collect::<Vec<_>>().join(between)
}

/// One of the shapes of the grammar, in one of its styles.
fn written(rng: &mut Rng, rows: &[(&str, f64)]) -> String {
    let quoted = |symbol: &str| serde_json::to_string(symbol).unwrap();
    let is_plain = rng.u8(..4) > 0;
    let name = |symbol: &str| match symbol.chars().all(char::is_alphanumeric) && is_plain {
        true => symbol.to_string(),
        false => quoted(symbol),
    };
    let each = |between: &str, write: &dyn Fn(&str, f64) -> String| {
        joined(rows, between, |&(symbol, weight)| write(symbol, weight))
    };
    let names = |between| each(between, &|symbol, _| name(symbol));
    let numbers = |between| each(between, &|_, weight| weight.to_string());
    let sign = rng.choice(["=", ": ", " = ", " -> "]).unwrap();
    let gap = rng.choice([",", ";", "\t", " ", " | "]).unwrap();
    let pair = |symbol: &str, weight| format!("{}{sign}{weight}", name(symbol));
    let row = |symbol: &str, weight| format!("{}{gap}{weight}", name(symbol));
    let strings = each(", ", &|symbol, _| quoted(symbol));
    let title = rng.choice(["", "", "", "Exercise 3\n\n", "# from the book\n"]).unwrap();
    let table = match rng.u8(..20) {
        0 if rows.iter().all(|row| row.1.fract() == 0.0) => {
            return each("\n", &|symbol, weight| format!("{weight:7} {}", name(symbol)));
        }
        1 | 2 => each(rng.choice([", ", " ", "; ", "\n", ",\n"]).unwrap(), &pair),
        3 => format!("freq = Counter({{{}}})", each(", ", &pair)),
        4 => each("\n", &|symbol, weight| format!("• {}", pair(symbol, weight))),
        5 => format!("[{}]", each(", ", &|s, w| format!("({}, {w})", quoted(s)))),
        6 => format!("[{}]", each(",", &|s, w| format!(r#"{{"name":{},"n":{w}}}"#, quoted(s)))),
        7 => format!("char s[] = {{{strings}}};\nint w[] = {{{}}};", numbers(", ")),
        8 => format!("prob = [{}];\nsymbols = [{}];", numbers(" "), names(", ")),
        9 => format!("The symbols {} have the frequencies {}.", names(", "), numbers(", ")),
        10..=12 => each("\n", &row),
        13 => format!("Symbol{gap}Count\n{}", each("\n", &row)),
        14 => each("\n", &|symbol, weight| format!("{:12}{weight:5}", name(symbol))),
        15 => each("\n", &|symbol, weight| format!("| {} | {weight} |", name(symbol))),
        // Of two numbers, the symbol is written first.
        16 if rows.iter().all(|row| row.0.parse::<u8>().is_err()) => {
            each("\n", &|symbol, weight| format!("{weight}{gap}{}", name(symbol)))
        }
        17 => format!("Symbol{gap}{}\nCount{gap}{}", names(gap), numbers(gap)),
        // Two names of columns over two numbers are a header and a row.
        18 if rows.len() > 2 && rows.iter().all(|row| row.0.parse::<u8>().is_err()) => {
            format!("{}\n{}", names(gap), numbers(gap))
        }
        _ => {
            let half = rows.len().div_ceil(2);
            let line = |at| joined(rows[at..].iter().step_by(half), gap, |&(s, w)| row(s, w));
            format!("Letter{gap}Count{gap}Letter{gap}Count\n{}", joined(0..half, "\n", line))
        }
    };
    format!("{title}{table}\n").replace('\n', rng.choice(["\n", "\r\n"]).unwrap())
}

#[test]
fn a_table_has_the_symbols_and_weights_that_were_written_or_is_refused() {
    const ROUNDS: usize = 1000;
    let (mut rng, mut read, mut misread) = (Rng::with_seed(1), 0, Vec::new());
    for _ in 0..ROUNDS {
        let mut symbols = Vec::from_iter(rng.choice(ALPHABETS).unwrap().split(' '));
        rng.shuffle(&mut symbols);
        symbols.truncate(rng.usize(2..7));
        let (scale, top) = (rng.choice([1.0, 100.0]).unwrap(), rng.choice([5, 99, 5000]).unwrap());
        let rows = Vec::from_iter(symbols.iter().map(|&s| (s, f64::from(rng.u32(1..top)) / scale)));
        // The rule's one exception.
        let sum: f64 = rows.iter().map(|row| row.1).sum();
        let is_total = |&(symbol, weight): &(&str, f64)| {
            ["total", "Total", "sum", "Sum", "Σ", "∑"].contains(&symbol)
                && (2.0 * weight - sum).abs() < 1e-9
        };
        let table = written(&mut rng, &rows);
        let outcome = on_table("tree --format json", &table);
        if outcome.status == Some(1) {
            outcome.refused(&["line "]);
        } else if leaves(&outcome).iter().map(|(s, w)| (&**s, *w)).eq(rows.iter().copied()) {
            read += 1;
        } else if !rows.iter().any(is_total) {
            misread.push(format!("{table:?} gave {:?}", leaves(&outcome)));
        }
    }
    assert!(misread.is_empty(), "{}", misread.join("\n"));
    assert!(read > ROUNDS * 85 / 100, "only {read} tables were read");
}
