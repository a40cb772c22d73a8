//! `decompress --offset --length`.

use crate::sandbox::{Outcome, Sandbox, damage, text};

/// Standard input is a pipe that carries `a.huf`.
fn part(sandbox: &Sandbox, input: &str, args: &str) -> Outcome {
    sandbox.pipe(&format!("decompress {input} {args}"), &sandbox.read("a.huf"))
}

#[test]
fn a_part_is_the_same_from_files_pipes_and_gzip() {
    let sandbox = Sandbox::new();
    for (name, format) in [("a.huf", "huf"), ("a.gz", "gzip")] {
        let joined = sandbox.run(&format!("compress -c --format {format} a a")).succeeds();
        sandbox.write(name, [joined, vec![0; 100]].concat());
    }
    let content = text().repeat(2);
    for input in ["a.huf", "a.gz", "-"] {
        let part = |args| part(&sandbox, input, args);
        for (args, range) in [
            ("--length 10", 0..10),
            ("--offset 1 --length 0", 1..1),
            ("--offset 128K --length 1", 131_072..131_073),
            ("--offset 131071 --length 200000", 131_071..331_071),
            ("--offset 599990", 599_990..600_000),
            ("--offset 599990 --length 1G", 599_990..600_000),
            ("--offset 600000", 600_000..600_000),
        ] {
            assert!(part(args).succeeds() == content[range], "{input} {args}");
        }
        part("--offset 600001").says(1, "past the end: the content is 600000 bytes");
        part("--offset 1T").says(1, "past the end: the content is 600000 bytes");
    }
}

#[test]
fn other_blocks_are_not_decoded() {
    let sandbox = Sandbox::new();
    sandbox.run("compress a").succeeds();
    damage(&sandbox, "a.huf", sandbox.read("a.huf").len() - 1000);
    for input in ["a.huf", "-"] {
        assert!(part(&sandbox, input, "--offset 128K").succeeds() == text()[131_072..]);
        assert_eq!(part(&sandbox, input, "--offset 131071").says(1, "damaged"), b"");
    }
}
