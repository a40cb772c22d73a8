//! Nothing is lost, on any system.

use crate::sandbox::{Sandbox, damage, run, text};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

#[test]
fn rm_keeps_the_source_with_stdout_with_test_and_with_a_part() {
    let sandbox = Sandbox::new();
    sandbox.write("a.huf", sandbox.run("compress --rm -c a").says(0, "a: kept"));
    sandbox.run("decompress --rm -c a.huf").says(0, "a.huf: kept");
    sandbox.run("test --rm a.huf").says(0, "a.huf: kept");
    sandbox.run("decompress --rm --length 5 -o b a.huf").says(0, "a.huf: kept");
    assert_eq!(sandbox.names(), ["a", "a.huf", "b"]);
}

#[test]
fn rm_keeps_the_source_after_any_failure() {
    let sandbox = Sandbox::new();
    sandbox.run("compress a").succeeds();
    sandbox.run("compress --rm a").says(1, "a.huf: already exists");
    sandbox.run("compress --rm a -o missing/b").says(1, "missing/b: cannot create");
    damage(&sandbox, "a.huf", 100);
    sandbox.run("decompress --rm a.huf -o b").says(1, "a.huf: damaged at byte");
    assert_eq!(sandbox.names(), ["a", "a.huf"]);
}

#[test]
fn force_with_a_missing_or_damaged_source_keeps_the_old_target() {
    let sandbox = Sandbox::new();
    sandbox.run("decompress -f a.huf").says(1, "a.huf: cannot open: ");
    sandbox.run("compress a").succeeds();
    damage(&sandbox, "a.huf", 100);
    sandbox.write("a", "old");
    sandbox.run("decompress -f a.huf").says(1, "damaged");
    assert_eq!(sandbox.read("a"), b"old");
    assert_eq!(sandbox.names(), ["a", "a.huf"]);
}

#[test]
fn a_target_that_appears_midway_is_not_replaced() {
    let sandbox = Sandbox::new();
    let paused = sandbox.pause(sandbox.command("compress -o b"));
    sandbox.write("b", "theirs");
    paused.finish().says(1, "b: already exists");
    assert_eq!(sandbox.read("b"), b"theirs");
    assert_eq!(sandbox.names(), ["a", "b"]);
}

fn closed_pipe() -> io::PipeWriter {
    io::pipe().unwrap().1
}

#[test]
fn a_reader_that_closes_the_pipe_gets_a_quiet_exit() {
    let sandbox = Sandbox::new();
    sandbox.run("compress a").succeeds();
    sandbox.run("compress --format gzip a").succeeds();
    let data = ["compress -c a a", "decompress -c a.huf", "decompress -c a.gz"];
    let listings = ["info a.huf", "info --json a.huf", "completions bash", "man"];
    for args in [&data[..], &listings, &["--help", "help compress", "--version"]].concat() {
        run(sandbox.command(args).stdout(closed_pipe())).succeeds();
    }
    run(sandbox.command("compress -c missing a").stdout(closed_pipe())).says(1, "missing");
}

#[test]
fn a_closed_standard_error_changes_no_status() {
    let sandbox = Sandbox::new();
    for (args, status) in [("compress -v a", 0), ("compress missing", 1), ("--wrong", 2)] {
        run(sandbox.command(args).stderr(closed_pipe())).says(status, "");
    }
}

#[test]
fn the_output_is_never_the_input_by_name_link_or_redirection() {
    let sandbox = Sandbox::new();
    fs::hard_link(sandbox.path("a"), sandbox.path("hard")).unwrap();
    let a = || File::options().read(true).append(true).open(sandbox.path("a")).unwrap();
    for outcome in [
        sandbox.run("-f --rm a -o a"),
        sandbox.run("-f --rm a -o ./a"),
        sandbox.run("-f --rm a -o hard"),
        run(sandbox.command("-f -o a").stdin(a())),
        run(sandbox.command("-c a").stdout(a())),
    ] {
        outcome.says(1, "same file as the input");
    }
    assert!(sandbox.read("a") == text());
}

#[test]
fn a_file_that_only_looks_like_the_input_is_replaced() {
    let sandbox = Sandbox::new();
    let time = fs::metadata(sandbox.path("a")).unwrap().modified().unwrap();
    for twin in ["b", "d/a"] {
        sandbox.write(twin, text());
        File::options().write(true).open(sandbox.path(twin)).unwrap().set_modified(time).unwrap();
        sandbox.run(&format!("-f a -o {twin}")).succeeds();
        assert!(sandbox.run(&format!("-dc {twin}")).succeeds() == text());
    }
}

#[test]
fn a_name_that_ends_in_a_slash_makes_no_file() {
    let sandbox = Sandbox::new();
    sandbox.run("--rm a -o b/").says(1, "b/: cannot create");
    assert_eq!(sandbox.names(), ["a"]);
}

#[test]
fn a_whole_frame_is_delivered_while_the_pipe_stays_open() {
    let sandbox = Sandbox::new();
    for format in ["huf", "gzip"] {
        let mut child = sandbox.command("-d -T2").stdin(Stdio::piped()).spawn().unwrap();
        let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let contents = [b"short".to_vec(), text(), text().repeat(3)];
        let lens = contents.each_ref().map(Vec::len);
        let (sender, deliveries) = mpsc::channel();
        thread::spawn(move || {
            for mut content in lens.map(|len| vec![0; len]) {
                output.read_exact(&mut content).unwrap();
                sender.send(content).unwrap();
            }
        });
        for content in contents {
            input
                .write_all(&sandbox.pipe(&format!("--format {format}"), &content).succeeds())
                .unwrap();
            assert!(deliveries.recv_timeout(Duration::from_secs(60)).unwrap() == content);
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}
