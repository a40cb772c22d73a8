//! What new users type, and the advice that they get.

use crate::sandbox::{Sandbox, run};

/// Besides `a`, it holds a file of each kind that the commands take.
fn furnished() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("a -o data.huf").succeeds();
    sandbox.write("notes.txt", "Meet at 5, in room 12.\nBring 2 pens.\n");
    sandbox.write("freq.csv", "symbol,count\na,5\nb,9\nc,12\n");
    sandbox.write("freq.json", r#"{"a": 0.5, "b": 0.25, "c": 0.25}"#);
    sandbox.write("codes.txt", "a: 0\nb: 10\nc: 11\n");
    sandbox.write("ternary.txt", "a: 0\nb: 1\nc: 20\nd: 21\ne: 22\n");
    sandbox.write("bits.txt", "01011\n");
    sandbox.write("dir/b", "b");
    sandbox
}

#[test]
fn a_refusal_says_what_to_type_and_touches_nothing() {
    let sandbox = furnished();
    let names = sandbox.names();
    for (args, status, advice) in [
        ("notes.txt stats", 2, "the command goes first"),
        ("--rm notes.txt a compress", 2, "the command goes first"),
        ("notes.txt stat", 2, "'huffman stats', which goes first"),
        ("extract data.huf", 2, "'huffman -d'"),
        ("unzip data.huf", 2, "'huffman -d'"),
        ("data.huf", 1, "use -d"),
        ("-r dir -o dir.huf", 2, "tar -I huffman -cf"),
        ("compress a notes.txt -o both.huf", 2, "tar -I huffman -cf"),
        ("dir -o dir.huf", 1, "tar -I huffman -cf"),
        ("codes hello", 1, "--text"),
        ("tree hello world", 2, "--text 'hello world'"),
        ("codes --table a=5,b=9", 1, "takes a file, or -"),
        ("codes --table a=5 b=9", 2, "one file, or -"),
        ("decode --codes a=0,b=1 01", 1, "takes a file, or -"),
        ("decode --codes codes.txt bits.txt", 1, "< bits.txt"),
        ("decode data.huf", 2, "huffman -d"),
        ("decode --codes codes.txt data.huf", 1, "huffman -d"),
        ("encode --codes freq.csv --text abc", 1, "--table"),
        ("encode --codes freq.json --text abc", 1, "--table"),
        ("encode --codes ternary.txt --text abc", 1, "--radix 3"),
        ("decode --table freq.csv 0120", 1, "--radix 3"),
        ("--text hi codes", 2, "huffman codes"),
        ("-d --offset 10 data.huf", 2, "huffman decompress"),
        ("-l --json data.huf", 2, "huffman info"),
        ("codes --steps", 2, "huffman tree"),
        ("stats --format svg a", 2, "huffman tree"),
        ("tree --svg a", 2, "--format svg"),
        ("codes --json a", 2, "--format json"),
        ("-x data.huf", 2, "'huffman -d'"),
        ("decode data.huf -o b", 2, "'huffman -d'"),
        ("decode --codes codes.txt --text 01", 2, "takes the digits as they are"),
        ("test --salvage data.huf", 2, "huffman decompress"),
        ("-d notes.txt", 1, "not compressed"),
        ("decompress notes.txt", 1, "not compressed"),
    ] {
        assert_eq!(sandbox.run(args).says(status, advice), b"", "{args}");
    }
    assert_eq!(sandbox.names(), names);
}

#[test]
fn a_remark_names_the_option_that_was_probably_meant() {
    let sandbox = furnished();
    sandbox.write("tens.txt", "a 10\nb 11\nc 100\n");
    for (args, advice) in [
        ("stats freq.csv", "use --table"),
        ("tree freq.json", "use --table"),
        ("encode freq.csv", "use --table"),
        ("stats codes.txt", "use --codes"),
        ("codes --text notes.txt", "leave out --text"),
        ("encode --table codes.txt --text abc", "use --codes"),
        ("encode --table ternary.txt --text abc", "--codes with --radix 3"),
        ("stats --codes tens.txt --text abc", "use --table"),
        ("-rc dir", "tar -I huffman -cf"),
    ] {
        assert_ne!(sandbox.run(args).says(0, advice), b"", "{args}");
    }
    run(sandbox.command("codes --text").arg("a=5 b=9 c=12")).says(0, "--table");
}

#[test]
fn a_remark_changes_no_output_and_right_usage_gets_none() {
    let sandbox = furnished();
    let remarked = sandbox.run("stats freq.csv").says(0, "looks like a table");
    assert_eq!(sandbox.run("stats --symbols bytes freq.csv").succeeds(), remarked);
    for args in [
        "stats a",
        "stats notes.txt",
        "stats bits.txt",
        "codes --text abracadabra",
        "codes --table freq.json",
        "encode --codes codes.txt --text abc",
        "encode --codes ternary.txt --radix 3 --text abc",
    ] {
        sandbox.run(args).succeeds();
    }
}
