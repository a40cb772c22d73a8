//! The reader of typed tables. It keeps its promises about what it accepts, and its remarks are
//! safe on a terminal. Input is six choices of options, and a table.

#![no_main]

#[path = "../../huffman-cli/src/textbook"]
mod textbook {
    #![allow(dead_code, unused_imports, reason = "the command uses the rest")]
    pub mod spelling;
    pub mod table;
    pub mod unit;
}

use encoding_rs::{ISO_2022_JP, SHIFT_JIS, UTF_8, UTF_16BE, WINDOWS_1252};
use huffman_fuzz::Choices;
use std::collections::HashSet;
use textbook::spelling::{escape, unescape};
use textbook::table::{self, DecimalMark, Options, Remark, Separator};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut choices = Choices(input);
    let options = options(&mut choices);
    let bytes = choices.0;

    let spelled = escape(bytes);
    assert!(!spelled.contains(|c: char| c.is_whitespace() || c.is_control()));
    assert_eq!(unescape(&spelled), bytes);

    match table::read_weights(bytes, &options) {
        Ok(((rows, unit), notes)) => {
            check(&rows, &notes);
            let total = rows.iter().try_fold(0, |sum, row| row.1.checked_add(sum));
            assert!(!unit.show(total.unwrap().into()).is_empty());
        }
        Err(refusal) => check_remark(&refusal),
    }
    match table::read_codes(bytes, 2, &options) {
        Ok((rows, notes)) => {
            check(&rows, &notes);
            let binary = |code: &str| !code.is_empty() && code.trim_matches(['0', '1']).is_empty();
            assert!(rows.iter().all(|(_, code)| binary(code)));
            check_listing(&rows);
        }
        Err(refusal) => check_remark(&refusal),
    }
});

/// Most values of each byte leave the option to be worked out.
fn options(choices: &mut Choices<'_>) -> Options {
    fn seldom<T: Copy>(choices: &mut Choices<'_>, items: &[T]) -> Option<T> {
        items.get(usize::from(!choices.byte())).copied()
    }
    let [comma, tab, colon] = [b',', b'\t', b':'].map(Separator::Byte);
    Options {
        encoding: seldom(choices, &[UTF_8, UTF_16BE, WINDOWS_1252, SHIFT_JIS, ISO_2022_JP]),
        separator: seldom(choices, &[Separator::Spaces, comma, tab, colon]),
        decimal: seldom(choices, &[DecimalMark::Point, DecimalMark::Comma]),
        columns: seldom(choices, &[(0, 1), (1, 0), (0, 2), (3, 1), (0, usize::MAX - 1)]),
        all_rows: choices.flag(),
        header: seldom(choices, &[true]).is_some(),
    }
}

fn check<T>(rows: &[(Vec<u8>, T)], notes: &[Remark]) {
    let mut seen = HashSet::new();
    assert!(!rows.is_empty());
    assert!(rows.iter().all(|(symbol, _)| !symbol.is_empty() && seen.insert(symbol)));
    notes.iter().for_each(check_remark);
}

fn check_remark(remark: &Remark) {
    let text = remark.to_string();
    assert!(!text.contains(char::is_control), "{text:?}");
}

/// What `huffman codes` would print for these rows must read back as them.
fn check_listing(rows: &[(Vec<u8>, String)]) {
    let line = |(symbol, code): &(Vec<u8>, String)| format!("{}: {code}\n", escape(symbol));
    let listing: String = rows.iter().map(line).collect();
    let back = table::read_codes(listing.as_bytes(), 2, &Options::default());
    assert_eq!(back.ok().expect(&listing).0, rows, "{listing}");
}
