//! What a person at a terminal sees.

use crate::sandbox::{Sandbox, text};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use std::fs::File;
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::thread;

/// Connects all three streams of `command` to a new terminal, and returns its other end.
fn attach(command: &mut Command) -> File {
    let screen = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    rustix::io::fcntl_setfd(&screen, rustix::io::FdFlags::CLOEXEC).unwrap();
    pty::grantpt(&screen).unwrap();
    pty::unlockpt(&screen).unwrap();
    let name = pty::ptsname(&screen, []).unwrap();
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let end = || rustix::fs::open(&name, flags, Mode::empty()).unwrap();
    command.stdin(end()).stdout(end()).stderr(end()).env("TERM", "xterm").env("NO_COLOR", "1");
    screen.into()
}

/// Linux reports the closing of a terminal as an error.
fn read_all(mut screen: File) -> String {
    let mut shown = Vec::new();
    let _ = screen.read_to_end(&mut shown);
    String::from_utf8_lossy(&shown).replace("\r\n", "\n")
}

/// Nothing is typed, so a prompt would never return.
fn at_terminal(sandbox: &Sandbox, args: &str, status: i32) -> String {
    let mut command = sandbox.command(args);
    let screen = attach(&mut command);
    let mut child = command.spawn().unwrap();
    drop(command);
    let shown = read_all(screen);
    assert_eq!(child.wait().unwrap().code(), Some(status), "{shown}");
    shown
}

#[test]
fn compressed_bytes_go_to_a_terminal_only_by_force() {
    let sandbox = Sandbox::new();
    sandbox.write("b", "some text");
    for args in ["compress -c b", "compress", "-3", "compress --format gzip -c b"] {
        assert!(at_terminal(&sandbox, args, 1).contains("not written to a terminal"));
    }
    assert!(at_terminal(&sandbox, "compress -cf b", 0).contains("HUF"));
    sandbox.run("compress b").succeeds();
    assert_eq!(at_terminal(&sandbox, "decompress -c b.huf", 0), "some text");
}

#[test]
fn nothing_prompts_or_waits_for_compressed_bytes_to_be_typed() {
    let sandbox = Sandbox::new();
    sandbox.write("a.huf", "old");
    assert!(at_terminal(&sandbox, "compress a", 1).contains("already exists"));
    for args in ["-d", "decompress", "test", "info"] {
        assert!(at_terminal(&sandbox, args, 1).contains("not read from a terminal"));
    }
}

#[test]
fn a_bare_command_shows_help() {
    assert!(at_terminal(&Sandbox::new(), "", 0).contains("Examples:"));
}

#[test]
fn the_summary_is_one_line_unless_quiet() {
    let sandbox = Sandbox::new();
    sandbox.write("b", "");
    sandbox.write("c", "");
    let shown = at_terminal(&sandbox, "compress b", 0);
    assert!(shown.contains("b -> b.huf: 0 B -> ") && shown.lines().count() == 1, "{shown}");
    let shown = at_terminal(&sandbox, "compress -f b c", 0);
    assert!(shown.contains("2 files: 0 B -> ") && shown.lines().count() == 1, "{shown}");
    assert!(at_terminal(&sandbox, "test b.huf", 0).contains("b.huf: OK"));
    assert_eq!(at_terminal(&sandbox, "compress -q a", 0), "");
}

#[test]
fn long_work_shows_progress() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("compress");
    let mut screen = attach(&mut command);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
    drop(command);
    let watcher = thread::spawn(move || {
        screen.read_exact(&mut [0]).unwrap();
        screen
    });
    // The work lasts until something is shown, or for at least 20 s.
    let mut input = child.stdin.take().unwrap();
    for _ in (0..2000).take_while(|_| !watcher.is_finished()) {
        input.write_all(&[0; 1000]).unwrap();
        thread::sleep(std::time::Duration::from_millis(10));
    }
    input.write_all(&text()).unwrap();
    drop(input);
    let shown = read_all(watcher.join().unwrap());
    assert!(shown.contains("B/s"), "{shown}");
    assert!(child.wait().unwrap().success());
}
