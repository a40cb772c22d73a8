//! What users of gzip and zstd expect on Unix.

use crate::sandbox::{Sandbox, run, text};

#[test]
fn the_mode_carries_over() {
    let sandbox = Sandbox::new();
    sandbox.set_mode("a", 0o451);
    sandbox.sh("huffman a; huffman -d a.huf -o b").succeeds();
    assert_eq!([sandbox.mode("a.huf"), sandbox.mode("b")], [0o451; 2]);
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn gnu_tar_can_use_it() {
    let sandbox = Sandbox::new();
    sandbox.sh("tar -I 'huffman -3' -cf t a; rm a; tar -I 'huffman -3' -xf t").succeeds();
    assert!(sandbox.read("t").starts_with(&huffman_core::MAGIC) && sandbox.read("a") == text());
    // Into a pipe, tar pads what the filter writes with zeros.
    sandbox.sh("tar -I huffman -cf /dev/stdout a | cat > t; rm a; tar -I huffman -xf t").succeeds();
    assert!(sandbox.read("t").len().is_multiple_of(512) && sandbox.read("a") == text());
}

#[test]
fn recursion_takes_the_regular_files_that_suit() {
    let sandbox = Sandbox::new();
    let tree = "mkdir -p d/e; cp a d/.b; cp a d/e/c; ln -s ../a d/link; ln -s .. d/up; mkfifo d/p";
    sandbox.sh(tree).succeeds();
    sandbox.run("test -r d").says(0, "no .huf or .gz files were found");
    for warning in ["", "no uncompressed files were found"] {
        sandbox.run("compress -r --rm d").says(0, warning);
        assert_eq!(sandbox.names(), ["a", "d/.b.huf", "d/e/c.huf", "d/link", "d/p", "d/up"]);
    }
    sandbox.write("d/plain", "");
    sandbox.run("test -rv d").says(0, "2 files: OK");
    sandbox.run("decompress -r --rm d").succeeds();
    assert_eq!(sandbox.names(), ["a", "d/.b", "d/e/c", "d/link", "d/p", "d/plain", "d/up"]);
    assert!(sandbox.read("d/e/c") == text());
}

#[test]
fn errors_tell_reading_from_writing() {
    let sandbox = Sandbox::new();
    sandbox.sh("huffman compress 0> b").says(1, "standard input: cannot read: Bad file");
    sandbox.sh("huffman compress -c a 1< b").says(1, "standard output: cannot write: Bad file");
}

#[test]
fn bash_completes_commands_options_and_files() {
    let sandbox = Sandbox::new();
    sandbox.write("data set", "");
    let script = r#"eval "$(huffman completions bash)"
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _huffman huffman "${COMP_WORDS[COMP_CWORD]}" "${COMP_WORDS[COMP_CWORD - 1]}"
        printf '%s\n' "${COMPREPLY[@]}" | sort"#;
    for (line, offers) in [
        ("d", "data set,decode,decompress"),
        ("-d d", "data set"),
        ("a ", "a,data set"),
        ("compress ", "a,data set"),
        ("compress --bit", "--bit-stream-only"),
        ("--format ", "gzip,huf"),
    ] {
        let mut shell = sandbox.script(r#"exec bash -c "$0" - huffman "$@""#);
        let listed = run(shell.arg(script).args(line.split(' '))).text();
        assert_eq!(listed.lines().collect::<Vec<_>>().join(","), offers, "{line}");
    }
}
