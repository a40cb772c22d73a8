use crate::{huffman, numbered, on_table};

#[test]
fn the_classroom_example() {
    let report = huffman(&["stats", "--text", "BCAADDDCCACACAC"], "").text();
    let expected = "\
symbol  count   share  code  bits
C           6  40.00%  0        6
B           1   6.67%  100      3
D           3  20.00%  101      9
A           5  33.33%  11      10

Entropy             1.7819 bits per symbol
Mean length         1.8667 bits per symbol
Efficiency          95.46%
Redundancy          0.0847 bits per symbol
Variance            0.6489
Kraft sum           1.0000

Raw                 120 bits
Coded               28 bits, 23.33% of raw
Classroom estimate  32 + 15 + 28 = 75 bits";
    assert!(report.starts_with(expected), "{report}");
}

#[test]
fn the_fixed_length_comparison() {
    let report = on_table("stats", "A=3 B=5 C=6 D=4 E=2").text();
    assert!(
        report.contains("20 x 3 = 60 bits, plus a table of 5 x 8 + 5 x 3 = 55, so 115 bits"),
        "{report}"
    );
    assert!(!report.contains("Compressed"));
}

#[test]
fn the_compressed_size_is_that_of_a_real_frame() {
    let data = "abracadabra".repeat(500);
    let frame =
        huffman_core::compress_to_vec(data.as_bytes(), huffman_core::Level::Default).unwrap();
    assert_eq!(
        huffman(&["stats", "--format", "json"], &data).json()["compressed_size"],
        frame.len()
    );
}

#[test]
fn probabilities_have_a_mean_length_but_no_sizes() {
    let stats = on_table("stats --format json", "a=0.5 b=0.25 c=0.25").json();
    assert_eq!([&stats["entropy"], &stats["mean_length"], &stats["efficiency"]], [1.5, 1.5, 1.0]);
    assert!(stats["coded_bits"].is_null());
}

#[test]
fn one_symbol_has_no_entropy_and_costs_a_bit() {
    let report = huffman(&["stats"], "aaaa").text();
    assert!(
        report.contains(" 0.0000 bits per symbol") && report.contains("Coded               4 bits"),
        "{report}"
    );
    on_table("stats", "a=0 b=0").refused(&["every weight is zero"]);
}

#[test]
fn sizes_past_64_bits_are_exact() {
    let report = on_table("stats", numbered([u64::MAX / 3; 3])).text();
    assert!(report.contains(&format!(" {} bits", u128::from(u64::MAX / 3) * 5)), "{report}");
}
