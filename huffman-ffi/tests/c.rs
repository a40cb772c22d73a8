//! The library as C programs see it. The programs in `c/` make their own assertions.

#![cfg(unix)]

mod support;

use huffman_core::{ByteOrder, Element, Level, Options, compress_to_vec, decompress_to_vec};
use std::fs::{self, File};
use support::{CRATE, Program, cc, succeed};

/// Each name is both a test and a program in `c/`.
macro_rules! programs {
    ($($name:ident),* $(,)?) => {$(
        #[test]
        fn $name() {
            Program::shared(concat!("tests/c/", stringify!($name), ".c")).stdout();
        }
    )*};
}

programs! {
    null_and_impossible_lengths_are_decided_first,
    integers_out_of_range_are_refused,
    buffers_round_trip,
    damage_is_named_and_located,
    streams_take_pieces_of_any_size,
    codebooks_are_built_saved_and_used,
    imports_name_their_faults,
    bare_blocks_round_trip,
    messages_need_only_their_code,
    workspaces_stand_in_for_the_heap,
    trailing_zeros_are_a_choice,
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_is_a_status() {
    let wrap = "-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free";
    Program::fixed("tests/c/running_out_of_memory_is_a_status.c", &[wrap]).stdout();
}

#[test]
fn the_version_is_the_crates() {
    let version = env!("CARGO_PKG_VERSION");
    assert_eq!(Program::shared("tests/c/version.c").stdout(), format!("{version} {version}\n"));
}

#[test]
fn the_header_can_leave_the_classic_names_to_the_caller() {
    succeed(cc().arg("-fsyntax-only").arg(format!("{CRATE}/tests/c/own_classic_names.c")));
}

#[test]
fn the_buffer_example_runs() {
    assert!(Program::fixed("../examples-c/buffer.c", &[]).stdout().ends_with(" and back\n"));
}

#[test]
fn the_bare_and_messages_examples_run() {
    for example in ["../examples-c/bare.c", "../examples-c/messages.c"] {
        assert!(Program::shared(example).stdout().ends_with(" and back\n"));
    }
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn cargos_archive_leaves_the_c_librarys_maths_alone_if_that_comes_first() {
    Program::fixed("tests/c/maths.c", &[]).stdout();
}

#[test]
fn array_options_give_the_cores_frame() {
    let program = Program::shared("tests/c/array_options.c");
    let sample = |at: u32| at % 2 * 70_000 + at % 100 * 301 + at / 100 * 7;
    let content =
        Vec::from_iter((0..9000).flat_map(|at| sample(at).to_be_bytes().into_iter().skip(1)));
    fs::write(program.file("input"), &content).unwrap();
    let frame = succeed(program.command().stdin(File::open(program.file("input")).unwrap())).stdout;
    let options = Options::new().element(Element::I24).byte_order(ByteOrder::Big);
    assert!(frame == compress_to_vec(&content, options.channels(2).row_length(50)).unwrap());
}

#[test]
fn the_codebook_example_runs() {
    let printed = Program::shared("../examples-c/codebook.c").stdout();
    assert_eq!(
        printed,
        "north: 0\neast: 100\nsouth: 101\nwest: 110\nwait: 111\n8 moves in 14 bits\n"
    );
}

#[test]
fn the_stream_example_and_rust_read_each_other() {
    let program = Program::shared("../examples-c/stream.c");
    let filter = |args: &[&str], input: &[u8]| {
        fs::write(program.file("input"), input).unwrap();
        succeed(program.command().args(args).stdin(File::open(program.file("input")).unwrap()))
            .stdout
    };
    for content in [Vec::new(), include_bytes!("c.rs").repeat(150)] {
        assert!(decompress_to_vec(&filter(&[], &content), content.len()).unwrap() == content);
        assert!(filter(&["-d"], &compress_to_vec(&content, Level::Fastest).unwrap()) == content);
    }
}

#[test]
fn gzip_output_is_the_cores() {
    let (program, path) = (Program::shared("tests/c/gzip.c"), format!("{CRATE}/tests/c.rs"));
    let file = succeed(program.command().stdin(File::open(&path).unwrap())).stdout;
    assert_eq!(file, huffman_core::gzip::compress_to_vec(&fs::read(path).unwrap()).unwrap());
}

#[cfg(feature = "classic")]
mod classic {
    use super::*;

    const SIX_LINES: &str = "f: 0\nc: 100\nd: 101\na: 1100\nb: 1101\ne: 111\n";

    #[test]
    fn the_driver_prints_the_six_lines() {
        assert_eq!(Program::fixed("../examples-c/classic.c", &[]).stdout(), SIX_LINES);
    }

    /// A case is `byte:frequency` pairs, a tab, and `byte:code` pairs in printed order.
    #[test]
    fn every_case_prints_what_the_classic_program_prints() {
        let driver = Program::shared("tests/c/classic_driver.c");
        for case in include_str!("data/classic-cases.tsv").lines() {
            let (table, codes) = case.split_once('\t').unwrap();
            let mut lines = Vec::new();
            for (byte, code) in codes.split(' ').map(|pair| pair.split_once(':').unwrap()) {
                lines.push(byte.parse::<u8>().unwrap());
                lines.extend(format!(": {code}\n").bytes());
            }
            let printed = succeed(driver.command().args(table.split(' '))).stdout;
            assert_eq!(printed, lines.repeat(2), "{table}");
        }
    }

    #[test]
    fn piped_lines_come_out_in_call_order() {
        let printed = Program::shared("tests/c/classic_order.c").stdout();
        assert_eq!(printed, format!("before\n{SIX_LINES}after\n"));
    }

    #[test]
    fn trees_have_the_classic_shape_at_any_depth() {
        let printed = Program::shared("tests/c/classic_tree.c").stdout();
        assert_eq!(printed, format!("x: 1010\n$: 1011\ny: {}\n", "0".repeat(300_000)));
    }

    #[test]
    fn what_breaks_the_classic_program_gets_a_message_or_the_right_codes() {
        let output = succeed(&mut Program::shared("tests/c/classic_refusals.c").command());
        assert_eq!(String::from_utf8_lossy(&output.stdout), "b: 0\na: 10\nc: 11\n");
        let both = |cause| format!("HuffmanCodes: {cause}\nbuildHuffmanTree: {cause}\n");
        let expected = [
            both("size must be at least 1").repeat(2),
            both("data or freq is NULL").repeat(2),
            both("a frequency is negative"),
            "buildHuffmanTree: the frequencies add up to more than UINT_MAX\n".into(),
            "printCodes: root is NULL\nprintCodes: arr is NULL\nprintCodes: top is negative\n"
                .into(),
        ];
        assert_eq!(String::from_utf8_lossy(&output.stderr), expected.concat());
    }
}
