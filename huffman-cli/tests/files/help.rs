//! Usage errors, hints, completions and the manual page.

use crate::sandbox::Sandbox;

#[test]
fn wrong_usage_has_status_2_and_says_what_to_type() {
    let sandbox = Sandbox::new();
    for (args, message) in [
        ("comprss a", "did you mean 'huffman compress'"),
        ("--rm Compress a", "did you mean 'huffman compress'"),
        ("tset a", "did you mean 'huffman test'"),
        ("hlep", "did you mean 'huffman help'"),
        ("-t -o b a", "cannot be used with"),
        ("--byte-order big a", "--element"),
        ("compress --channels 2 a", "--element"),
        ("compress --row-length 2 a", "--element"),
        ("compress --readable-by 0.9 a", "1.0, 1.1"),
        ("compres a", "did you mean 'huffman compress'"),
        ("-3 compress a", "options go after the command"),
        ("compress -c -o b a", "cannot be used with"),
        ("compress -o b a a", "-o takes one input"),
        ("compress -r -o b .", "-o takes one input"),
        ("compress -T many a", "invalid value"),
        ("compress --element i128 a", "bf16"),
        ("compress --block-size 5000 a", "power of two from 256 to 1048576"),
        ("compress --block-size 2M a", "power of two"),
        ("compress --format gzip --element f32 a", "--element does not apply"),
        ("decompress --offset 1.5K a", "whole number"),
        ("decompress --length 99999999T a", "64 bits"),
    ] {
        sandbox.run(args).says(2, message);
    }
    assert_eq!(sandbox.names(), ["a"]);
}

#[test]
fn help_completions_and_the_manual_cover_the_commands() {
    let sandbox = Sandbox::new();
    let manual = sandbox.run("man").text();
    assert!(manual.contains(".TH huffman 1") && manual.contains(r"\-\-block\-size"));
    for command in ["compress", "decompress", "test", "info"] {
        assert!(sandbox.run(&format!("{command} -h")).text().contains("Examples:"));
        assert!(manual.contains(&format!(".SH \"HUFFMAN {}\"", command.to_uppercase())));
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(sandbox.run(&format!("completions {shell}")).text().contains("bit-stream-only"));
    }
}

#[test]
fn no_hint_leads_to_something_that_was_not_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.write("b", b"\xfd7zXZ\0");
    for (args, expected, misleading) in [
        ("--name a", "'--name'", "--no-name"),
        ("decompress -d a", "'-d'", "-- -d"),
        ("-dc b", "xz does", "xz -d"),
    ] {
        let message = String::from_utf8(sandbox.run(args).0.stderr).unwrap();
        assert!(message.contains(expected) && !message.contains(misleading), "{message}");
    }
}

#[test]
fn the_manual_has_every_option_that_help_shows() {
    let sandbox = Sandbox::new();
    let manual = sandbox.run("man").text().replace(r"\-", "-");
    for command in ["", "compress", "decompress", "test", "info", "codes", "tree", "decode"] {
        let title = format!("\"HUFFMAN {}\"", command.to_uppercase());
        let title = if command.is_empty() { "OPTIONS" } else { &title };
        let section = manual.split("\n.SH ").find(|section| section.starts_with(title)).unwrap();
        let help = sandbox.run(&format!("{command} -h")).text();
        let options = help.lines().filter(|line| line.trim_start().starts_with('-'));
        let names: Vec<_> = options
            .filter_map(|line| line.split([' ', ',']).find(|word| word.starts_with("--")))
            .collect();
        assert!(names.len() > 1);
        for name in names {
            assert!(section.contains(name), "{command} {name}");
        }
    }
    assert!(manual.contains("EXIT STATUS") && !manual.contains("huffman-compress"));
}

#[test]
fn zsh_is_told_that_any_word_may_be_a_file() {
    let script = Sandbox::new().run("completions zsh").text();
    assert!(
        script.contains("_huffman_commands files:FILE:_files") && script.contains("(*) _files")
    );
    assert!(!script.contains("$line[2]"));
}
