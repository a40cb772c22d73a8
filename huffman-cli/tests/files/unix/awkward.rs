//! Awkward places to run the command.

use crate::sandbox::{Sandbox, noise, run, text};
use rustix::fs::{OFlags, fcntl_setfl};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::thread;
use std::time::Duration;

#[test]
fn an_image_that_is_mostly_a_hole_is_restored_sparse() {
    const LEN: u64 = 16 << 20;
    let sandbox = Sandbox::new();
    let image = File::create(sandbox.path("image")).unwrap();
    image.set_len(LEN).unwrap();
    for at in [5, 3_000_001, LEN - 100_000] {
        image.write_all_at(&noise(10_000), at).unwrap();
    }
    let stored = |name| fs::metadata(sandbox.path(name)).unwrap().blocks() * 512;
    let content = sandbox.read("image");
    sandbox.sh("huffman image; huffman --format gzip image").succeeds();
    for script in ["-df image.huf -o b", "decompress -f image.gz -o b", "-d < image.huf > b"] {
        sandbox.sh(&format!("huffman {script}")).succeeds();
        assert!(sandbox.read("b") == content, "{script}");
        // A file system without holes stores the original whole as well.
        assert!(stored("b") < stored("image") + LEN / 16, "{script}");
    }
    sandbox.run("-df --no-sparse image.huf -o b").succeeds();
    assert!(sandbox.read("b") == content);
}

#[test]
fn zeros_are_written_where_a_seek_would_not_leave_them() {
    let sandbox = Sandbox::new();
    let content = [vec![0; 20_000], b"x".into(), vec![0; 20_000]].concat();
    sandbox.write("z.huf", sandbox.pipe("", &content).succeeds());
    sandbox.sh("huffman -dc z.huf z.huf >> appended; huffman -dc z.huf z.huf > joined").succeeds();
    assert!(["appended", "joined"].iter().all(|name| sandbox.read(name) == content.repeat(2)));
    sandbox.sh("huffman -dc z.huf 1<> a").succeeds();
    assert!(sandbox.read("a") == [&content, &text()[content.len()..]].concat());
}

#[test]
fn a_folder_may_be_renamed_during_the_run() {
    for script in ["cd d; huffman -o b", "huffman -o d/b"] {
        let sandbox = Sandbox::new();
        fs::create_dir(sandbox.path("d")).unwrap();
        let paused = sandbox.pause(sandbox.script(script));
        fs::rename(sandbox.path("d"), sandbox.path("e")).unwrap();
        paused.finish().succeeds();
        assert_eq!(sandbox.names(), ["a", "e/b"]);
        assert!(sandbox.run("-dc e/b").succeeds() == text());
    }
}

#[test]
fn a_closed_standard_stream_is_an_error_where_it_is_needed() {
    let sandbox = Sandbox::new();
    sandbox.sh("huffman a <&- >&- 2>&-").succeeds();
    for args in
        ["compress -c a", "-dc a.huf", "a -o /dev/stdout", "-l a.huf", "codes a", "man", "-V"]
    {
        sandbox.sh(&format!("huffman {args} >&-")).says(1, "standard output: cannot write");
    }
    sandbox.sh("huffman -o b <&-").says(1, "standard input: cannot read");
    sandbox.sh("huffman -c a 1<> /dev/null").succeeds();
    assert_eq!(sandbox.names(), ["a", "a.huf"]);
}

#[test]
fn non_blocking_streams_are_waited_for() {
    let sandbox = Sandbox::new();
    let content = noise(3_000_000);
    let frame = sandbox.pipe("", &content).succeeds();
    for (args, input, expected) in [("", &content, &frame), ("-d", &frame, &content)] {
        let ((stdin, mut feed), (mut drain, stdout)) = (io::pipe().unwrap(), io::pipe().unwrap());
        fcntl_setfl(&stdin, OFlags::NONBLOCK).unwrap();
        fcntl_setfl(&stdout, OFlags::NONBLOCK).unwrap();
        let mut child = sandbox.command(args).stdin(stdin).stdout(stdout).spawn().unwrap();
        let mut output = Vec::new();
        // The pauses let the command find its input empty, and then its output full.
        let pause = || thread::sleep(Duration::from_millis(200));
        pause();
        thread::scope(|scope| {
            scope.spawn(move || feed.write_all(input).unwrap());
            pause();
            drain.read_to_end(&mut output).unwrap();
        });
        assert!(child.wait().unwrap().success() && output == *expected);
    }
}

#[test]
fn no_name_is_made_from_that_of_an_open_stream() {
    let sandbox = Sandbox::new();
    for script in ["huffman compress /dev/fd/0 < a", "cat a 2>&- | huffman -f /dev/fd/3 3<&0"] {
        sandbox.sh(script).says(1, "name the output with -o, or use -c");
    }
    sandbox.sh("huffman --rm /dev/fd/0 -o b < a").says(0, "kept: not a regular file");
    assert!(run(&mut sandbox.command("-dc b")).succeeds() == text());

    sandbox.sh("mkfifo fifo; cat a > fifo & huffman fifo; wait").succeeds();
    assert_eq!(sandbox.names(), ["a", "b", "fifo", "fifo.huf"]);
}
