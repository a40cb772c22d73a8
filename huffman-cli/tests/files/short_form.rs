//! The command with no subcommand, typed as gzip and zstd are.

use crate::sandbox::{Sandbox, damage, text};

#[test]
fn files_go_there_and_back_and_sources_stay_unless_removed() {
    let sandbox = Sandbox::new();
    sandbox.write("b", "more");
    sandbox.run("a b").succeeds();
    assert_eq!(sandbox.names(), ["a", "a.huf", "b", "b.huf"]);
    sandbox.run("-d a.huf").says(1, "a: already exists");
    sandbox.run("-dkf a.huf").succeeds();
    sandbox.run("--uncompress --force --rm a.huf b.huf").succeeds();
    assert_eq!(sandbox.names(), ["a", "b"]);
    sandbox.run("-9n --rm a").succeeds();
    sandbox.run("-dz b --no-name --keep -o c").succeeds();
    assert_eq!(sandbox.names(), ["a.huf", "b", "c"]);
    for args in ["-dc a.huf", "a.huf --decompress --stdout", "-d --to-stdout a.huf"] {
        assert!(sandbox.run(args).succeeds() == text());
    }
    assert_eq!(sandbox.names(), ["a.huf", "b", "c"]);
}

#[test]
fn test_and_list_are_the_commands_and_write_nothing() {
    let sandbox = Sandbox::new();
    sandbox.run("--rm a").succeeds();
    let listing = sandbox.run("info a.huf").text();
    for args in ["-l", "--list", "-dl --rm"] {
        assert_eq!(sandbox.run(&format!("{args} a.huf")).text(), listing);
    }
    for args in ["-t", "--test", "-dt", "-tcf", "-tq --rm"] {
        assert_eq!(sandbox.run(&format!("{args} a.huf")).text(), "");
    }
    damage(&sandbox, "a.huf", 100);
    sandbox.run("-t a.huf").says(1, "a.huf: damaged");
    assert_eq!(sandbox.names(), ["a.huf"]);
}

#[test]
fn folders_need_r() {
    let sandbox = Sandbox::new();
    sandbox.write("d/b", "one");
    sandbox.write("d/e/c", "two");
    sandbox.run("d").says(1, "d: is a folder; -r");
    sandbox.run("-r --rm d").succeeds();
    assert_eq!(sandbox.names(), ["a", "d/b.huf", "d/e/c.huf"]);
    assert_eq!(sandbox.run("-drc d").text(), "onetwo");
    sandbox.run("-d --recursive --rm d").succeeds();
    assert_eq!(sandbox.names(), ["a", "d/b", "d/e/c"]);
}

#[test]
fn plain_data_passes_through_only_by_force_and_only_to_standard_output() {
    let sandbox = Sandbox::new();
    sandbox.run("a").succeeds();
    sandbox.run("--format gzip a").succeeds();
    assert!(sandbox.run("-dcf a a.huf a.gz").succeeds() == text().repeat(3));
    for plain in [&b""[..], b"x", b"\x89PNG", b"BZh is text", &[0; 99]] {
        assert_eq!(sandbox.pipe("-dcf", plain).succeeds(), plain);
        assert_eq!(sandbox.pipe("-df", plain).succeeds(), plain);
    }
    for args in ["-dc a", "-df a -o b", "-tf a", "decompress -cf a"] {
        assert_eq!(sandbox.run(args).says(1, "not in huffman format"), b"");
    }
    for len in [3, 1000] {
        sandbox.pipe("-dcf", &sandbox.read("a.huf")[..len]).says(1, "truncated");
    }
}

#[test]
fn a_file_is_compressed_twice_only_by_force() {
    let sandbox = Sandbox::new();
    sandbox.run("--rm a").succeeds();
    sandbox.run("a.huf").says(1, "add -f to compress it again");
    assert_eq!(sandbox.names(), ["a.huf"]);
    sandbox.run("-f a.huf").succeeds();
    sandbox.run("compress a.huf.huf").succeeds();
    assert_eq!(sandbox.names(), ["a.huf", "a.huf.huf", "a.huf.huf.huf"]);
}

#[test]
fn a_command_wins_over_a_file_and_a_file_over_a_guess() {
    let sandbox = Sandbox::new();
    for name in ["test", "tests"] {
        sandbox.write(name, name);
    }
    sandbox.run("test a").says(1, "a: not in huffman format");
    sandbox.run("--rm test a").says(2, "a file of that name is ./test");
    assert_eq!(sandbox.names(), ["a", "test", "tests"]);
    for args in ["-c ./test", "-c -- test"] {
        assert_eq!(sandbox.pipe("-d", &sandbox.run(args).succeeds()).text(), "test");
    }
    sandbox.run("--rm tests test").succeeds();
    assert_eq!(sandbox.names(), ["a", "test.huf", "tests.huf"]);
    sandbox.run("-d compress.huf").says(1, "compress.huf: cannot open");
}
