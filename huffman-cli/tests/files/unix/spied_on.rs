//! The command with `spy.c` between it and the system.

use crate::sandbox::{Outcome, Sandbox, run, text};

fn spy(sandbox: &Sandbox, script: &str) -> Outcome {
    let tools = Sandbox::new();
    tools.write("spy.c", include_str!("spy.c"));
    tools.sh("cc -Wall -Wextra -pedantic -Werror -shared -fPIC spy.c -ldl -o spy.so").succeeds();
    run(sandbox.script(script).env("LD_PRELOAD", tools.path("spy.so")))
}

#[test]
fn rm_syncs_the_output_and_its_folder_while_the_source_is_there() {
    let sandbox = Sandbox::new();
    assert_eq!(spy(&sandbox, "huffman compress a -o b").text(), "");
    let calls = spy(&sandbox, "huffman compress --rm a").text();
    assert_eq!(calls, "sync file, unnamed\nsync folder, named\n");
    assert_eq!(sandbox.names(), ["a.huf", "b"]);
}

#[test]
fn rm_keeps_a_source_that_was_not_synced_or_has_grown() {
    let sandbox = Sandbox::new();
    spy(&sandbox, "FAIL_SYNC=1 huffman compress --rm a").says(1, "a.huf: cannot sync");
    assert_eq!(sandbox.names(), ["a"]);
    spy(&sandbox, "APPEND_TO_A=1 huffman compress --rm a").says(1, "a: kept: it changed");
    assert!(sandbox.read("a").ends_with(b"late"));
}

#[test]
fn a_private_source_is_never_readable_by_others() {
    let sandbox = Sandbox::new();
    sandbox.set_mode("a", 0o600);
    let calls = spy(&sandbox, "umask 0; SHOW_MODES=1 huffman compress a").text();
    assert_eq!(calls, "mode 600 to 600\n");
    assert_eq!(sandbox.mode("a.huf"), 0o600);
}

#[test]
fn rm_works_where_the_folder_cannot_be_synced_but_not_where_that_fails() {
    let sandbox = Sandbox::new();
    let script = |errno| format!("FOLDER_ERRNO={errno} huffman -f --rm a");
    spy(&sandbox, &script(libc::EIO)).says(1, "a.huf: cannot sync its folder");
    assert_eq!(sandbox.names(), ["a", "a.huf"]);
    for errno in [libc::EINVAL, libc::ENOTSUP] {
        sandbox.write("a", "again");
        assert!(spy(&sandbox, &script(errno)).text().starts_with("sync file"));
        assert_eq!(sandbox.names(), ["a.huf"]);
    }
}

#[test]
fn a_file_is_written_without_hard_links_or_exclusive_renames() {
    for lacking in ["NO_EXCLUSIVE_RENAME=1", "NO_EXCLUSIVE_RENAME=1 NO_LINKS=1"] {
        let sandbox = Sandbox::new();
        spy(&sandbox, &format!("{lacking} huffman a")).succeeds();
        assert!(sandbox.run("-dc a.huf").succeeds() == text());
        // The pipe takes less than this, so the temporary file exists before the other does.
        let late = format!("(cat a a a a a; echo theirs > b) | {lacking} huffman -o b");
        spy(&sandbox, &late).says(1, "b: already exists");
        assert_eq!(sandbox.read("b"), b"theirs\n");
        assert_eq!(sandbox.names(), ["a", "a.huf", "b"]);
    }
}

#[test]
fn the_input_is_known_under_another_spelling_with_another_inode() {
    let sandbox = Sandbox::new();
    sandbox.sh("mkdir d; huffman a -o d/a.huf").succeeds();
    for args in ["d/a.huf -o d/A.HUF", "d/a.huf -o D/a.huf", "-o d/A.HUF < d/a.huf"] {
        let script = format!("FOLD_CASE=1 huffman decompress -f --length 10 {args}");
        spy(&sandbox, &script).says(1, "same file as the input");
        assert_eq!(sandbox.names(), ["a", "d/a.huf"]);
    }
}
