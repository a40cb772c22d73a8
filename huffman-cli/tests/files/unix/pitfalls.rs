//! Ways in which compression commands have lost or leaked data.

use crate::sandbox::{Sandbox, run, text};
use rustix::process::{Pid, Signal, kill_process};
use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileTypeExt, symlink};
use std::os::unix::process::ExitStatusExt;

#[test]
fn the_umask_applies_from_the_start_to_output_from_standard_input() {
    for (umask, mode) in [("077", 0o600), ("027", 0o640), ("022", 0o644)] {
        let sandbox = Sandbox::new();
        let paused =
            sandbox.pause(sandbox.script(&format!("umask {umask}; huffman compress -o b")));
        assert_eq!(sandbox.mode(&paused.temporary), mode);
        paused.finish().succeeds();
        assert_eq!(sandbox.mode("b"), mode);
    }
}

#[test]
fn the_output_is_never_the_input() {
    let sandbox = Sandbox::new();
    symlink("a", sandbox.path("a.huf")).unwrap();
    fs::hard_link(sandbox.path("a"), sandbox.path("hard")).unwrap();
    for args in ["a -o a", "a -o ./a", "a", "a.huf -o a", "a -o hard", "-o a < a", "-c a >> a"] {
        sandbox.sh(&format!("huffman compress -f --rm {args}")).says(1, "same file as the input");
        assert!(sandbox.read("a") == text());
    }
}

#[test]
fn a_write_that_fails_midway_leaves_nothing() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.sh("ulimit -f 16; huffman compress --rm a");
    outcome.says(1, "a.huf: cannot write: File too large");
    assert_eq!(sandbox.names(), ["a"]);
}

#[test]
fn a_signal_leaves_nothing_even_if_the_input_ends_with_it() {
    let usual = [Signal::INT, Signal::TERM, Signal::HUP, Signal::QUIT, Signal::XCPU];
    let rare = [Signal::USR1, Signal::USR2, Signal::ALARM, Signal::VTALARM, Signal::PROF];
    let crashes = [Signal::ABORT, Signal::SEGV, Signal::BUS, Signal::SYS, Signal::TRAP];
    for signal in [usual, rare, crashes].concat() {
        for input_ends in [false, true] {
            let sandbox = Sandbox::new();
            let mut command = sandbox.script("ulimit -c 0; exec huffman compress -T2 -o b");
            heed(&mut command, signal);
            let mut paused = sandbox.pause(command);
            kill_process(Pid::from_child(&paused.child), signal).unwrap();
            let status =
                if input_ends { paused.finish().0.status } else { paused.child.wait().unwrap() };
            assert_eq!(status.signal(), Some(signal.as_raw()));
            assert_eq!(sandbox.names(), ["a"]);
        }
    }
}

/// Tests that run in the background or under `nohup` would pass an ignored signal on.
#[allow(unsafe_code)]
fn heed(command: &mut std::process::Command, signal: Signal) {
    use std::os::unix::process::CommandExt;
    // SAFETY: `signal` may be called between fork and exec, and the default action is always valid.
    unsafe {
        command.pre_exec(move || {
            libc::signal(signal.as_raw(), libc::SIG_DFL);
            Ok(())
        });
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let sandbox = Sandbox::new();
    let paused = sandbox.pause(sandbox.script("trap '' HUP; exec huffman compress -o b"));
    kill_process(Pid::from_child(&paused.child), Signal::HUP).unwrap();
    paused.finish().succeeds();
    assert!(sandbox.run("decompress -c b").succeeds() == text());
}

#[test]
fn a_fifo_is_written_to_and_left_as_it_is() {
    let sandbox = Sandbox::new();
    sandbox.sh("mkfifo -m 622 fifo").succeeds();
    for options in ["", "-f --rm -q"] {
        let script = format!("huffman compress {options} a -o fifo & huffman -d < fifo; wait $!");
        assert!(sandbox.sh(&script).succeeds() == text());
        assert!(fs::metadata(sandbox.path("fifo")).unwrap().file_type().is_fifo());
        assert_eq!(sandbox.mode("fifo"), 0o622);
        assert_eq!(sandbox.names(), ["a", "fifo"]);
    }
}

#[test]
fn a_link_to_standard_output_is_not_renamed_over() {
    let sandbox = Sandbox::new();
    symlink("/dev/fd/1", sandbox.path("link")).unwrap();
    sandbox.sh("huffman compress -f a -o link > b").succeeds();
    assert!(sandbox.path("link").is_symlink());
    assert!(sandbox.run("decompress -c b").succeeds() == text());
}

#[test]
fn a_symlink_is_read_through() {
    let sandbox = Sandbox::new();
    symlink("a", sandbox.path("link")).unwrap();
    sandbox.run("compress --rm link").succeeds();
    assert_eq!(sandbox.names(), ["a", "link.huf"]);
    assert!(sandbox.run("decompress -c link.huf").succeeds() == text());
}

#[test]
fn a_symlink_at_the_derived_name_is_never_written_through() {
    for pointee in ["precious", "absent", "fifo"] {
        let sandbox = Sandbox::new();
        sandbox.sh("printf mine > precious; mkfifo fifo").succeeds();
        symlink(pointee, sandbox.path("a.huf")).unwrap();
        sandbox.run("compress a").says(1, "a.huf: already exists");
        sandbox.run("compress -f a").succeeds();
        assert!(!sandbox.path("a.huf").is_symlink());
        assert_eq!(sandbox.read("precious"), b"mine");
        assert_eq!(sandbox.names(), ["a", "a.huf", "fifo", "precious"]);
    }
}

#[test]
fn odd_names_work_and_print_escaped() {
    let names: [(&[u8], &str); 5] = [
        (b"caf\xe9", r"caf\xe9"),
        (b"-rf", "-rf"),
        (b"two\nlines\x1b[2J", r"two\nlines\u{1b}[2J"),
        ("gpj.\u{202e}exe".as_bytes(), r"gpj.\u{202e}exe"),
        ("l'été 東京".as_bytes(), "l'été 東京"),
    ];
    for (name, shown) in names {
        let sandbox = Sandbox::new();
        let packed = [name, b".huf"].concat();
        let (name, packed) = (OsStr::from_bytes(name), OsStr::from_bytes(&packed));
        sandbox.write(name, "content");
        let line = format!("{shown} -> {shown}.huf: ");
        run(sandbox.command("compress -v --rm --").arg(name)).says(0, &line);
        let listing = run(sandbox.command("info --").arg(packed)).text();
        assert!(listing.starts_with(&format!("{shown}.huf\n")));
        run(sandbox.command("decompress --").arg(packed)).succeeds();
        assert_eq!(sandbox.read(name), b"content");
        run(sandbox.command("decompress --").arg(packed)).says(1, &format!("{shown}: already"));
    }
    let sandbox = Sandbox::new();
    run(sandbox.command("compress").arg("--\x07bell")).says(2, r"'--\u{7}bell'");
}

#[test]
fn the_longest_name_leaves_room_for_its_temporary_file() {
    let sandbox = Sandbox::new();
    let name = "n".repeat(255);
    sandbox.run(&format!("compress a -o {name}")).succeeds();
    sandbox.run(&format!("compress {name}")).says(1, "cannot create: File name too long");
}
