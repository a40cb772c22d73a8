use crate::{command, file, huffman, path};

const COMMANDS: [&str; 5] = ["codes", "tree", "stats", "encode", "decode"];

#[test]
fn each_help_has_examples() {
    for name in COMMANDS {
        let help = huffman(&[name, "--help"], "").text();
        assert!(help.split_once("Examples:").unwrap().1.contains(&format!("huffman {name}")));
    }
}

#[test]
fn wrong_usage_is_status_2() {
    for line in [
        "codes --text a --table b",
        "codes --text a file",
        "codes --text a --decimal comma",
        "codes --table - --columns 0,1",
        "codes --table - --encoding klingon",
        "codes --max-length 0",
        "codes --format svg",
        "codes --radix 11",
        "codes --radix 3 --max-length 4",
        "codes --text a --encoding latin1",
        "stats --table - --codes -",
        "stats --codes b --ties classic",
        "tree --codes b --steps",
        "tree --steps --canonical",
        "encode --codes - --table b",
        "encode --codes b --canonical",
        "encode --codes -",
        "decode 0101",
    ] {
        assert_eq!(huffman(&line.split(' ').collect::<Vec<_>>(), "").status, Some(2), "{line}");
    }
}

#[test]
fn a_missing_file_is_named_with_its_control_characters_escaped() {
    huffman(&["codes", "no\x1bfile"], "").refused(&["no\\x1bfile"]);
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let table = file("a=1 b=2");
    for name in COMMANDS {
        let message: &[_] = match name {
            "encode" => &["--text", "ab"],
            "decode" => &["01"],
            _ => &[],
        };
        for format in ["text", "json"] {
            let (reader, writer) = std::io::pipe().unwrap();
            drop(reader);
            let output = command(&[name, "--table", path(&table), "--format", format])
                .args(message)
                .stdout(writer)
                .output()
                .unwrap();
            assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{name}");
        }
    }
}
