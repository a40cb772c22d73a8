//! Limits and rights, as Linux applies them.

use crate::sandbox::{HUFFMAN, Sandbox, noise, run, text};
use rustix::pipe::fcntl_getpipe_size;
use rustix::process::{Pid, Resource, Rlimit, geteuid, setrlimit};
use std::fs;
use std::io::Write;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Stdio};

/// Neither modes nor limits bind root, so root's script runs as nobody, with a copy of the command.
fn unprivileged(sandbox: &Sandbox, script: &str) -> Command {
    const NOBODY: u32 = 65534;
    sandbox.set_mode(".", 0o777);
    sandbox.set_mode("a", 0o644);
    // A process of its own does the copying, or another test's child could hold the copy open.
    run(sandbox.script(r#"test -e huffman || install "$0" huffman"#).arg(HUFFMAN)).succeeds();
    let mut command = sandbox.script(&format!("PATH=$PWD:$PATH; {script}"));
    if geteuid().is_root() {
        command.uid(NOBODY).gid(NOBODY);
    }
    command
}

#[test]
fn little_address_space_means_fewer_threads() {
    let sandbox = Sandbox::new();
    sandbox.write("b", text().repeat(80));
    for limit in ["-v 1000000", "-v 300000", "-v 100000", "-d 40000"] {
        let script = "huffman -1 -T32 --block-size 1M -c b | huffman -d -T32 | cmp - b";
        sandbox.sh(&format!("ulimit {limit}; {script}")).succeeds();
    }
}

#[test]
#[allow(unsafe_code)]
fn no_thread_is_needed_but_the_first() {
    let sandbox = Sandbox::new();
    sandbox.write("b", text().repeat(8));
    sandbox.set_mode("b", 0o644);
    for args in ["-T8 b", "-d -T8 b.huf -o c"] {
        let mut command = unprivileged(&sandbox, &format!("exec huffman {args}"));
        let one = Rlimit { current: Some(1), maximum: Some(1) };
        // SAFETY: this is one system call, which may be made between fork and exec.
        unsafe { command.pre_exec(move || Ok(setrlimit(Resource::Nproc, one)?)) };
        run(&mut command).succeeds();
    }
    assert!(sandbox.read("c") == sandbox.read("b"));
}

#[test]
fn the_current_folder_serves_under_a_parent_that_cannot_be_searched() {
    let sandbox = Sandbox::new();
    let script = r#"mkdir -p p/d; cp a p/d; top=$PWD; cd p/d; trap 'chmod 755 "$top/p"' EXIT
                    chmod 0 ..; huffman --rm a; huffman -d --rm a.huf; cmp a "$top/a""#;
    run(&mut unprivileged(&sandbox, script)).succeeds();
    assert_eq!(sandbox.names(), ["a", "huffman", "p/d/a"]);
}

#[test]
fn rm_works_in_a_folder_that_cannot_be_listed() {
    let sandbox = Sandbox::new();
    let script = "mkdir d; cp a d; chmod 333 d; trap 'chmod 755 d' EXIT; huffman --rm d/a";
    run(&mut unprivileged(&sandbox, script)).succeeds();
    assert_eq!(sandbox.names(), ["a", "d/a.huf", "huffman"]);
}

/// It runs without the right to write in `/dev`, where a failure would leave a file.
#[test]
fn nothing_is_created_in_dev() {
    let sandbox = Sandbox::new();
    for args in ["compress /dev/stdin < a", "/dev/null", "/proc/self/fd/0 < a"] {
        let outcome = run(&mut unprivileged(&sandbox, &format!("huffman {args}")));
        outcome.says(1, "name the output with -o, or use -c");
    }
}

#[test]
fn the_signals_of_linux_leave_nothing() {
    for signal in [libc::SIGPWR, libc::SIGIO, libc::SIGRTMIN(), libc::SIGRTMAX()] {
        let sandbox = Sandbox::new();
        let mut paused = sandbox.pause(sandbox.command("-o b"));
        let pid = Pid::from_child(&paused.child).as_raw_nonzero();
        sandbox.sh(&format!("kill -{signal} {pid}")).succeeds();
        assert_eq!(paused.child.wait().unwrap().signal(), Some(signal));
        assert_eq!(sandbox.names(), ["a"]);
    }
}

#[test]
fn many_filters_leave_most_of_the_pipe_quota() {
    let sandbox = Sandbox::new();
    let content = noise(400_000);
    let start = |_| {
        let mut filter = sandbox.command("-1");
        let mut filter = filter.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
        filter.stdin.as_ref().unwrap().write_all(&content).unwrap();
        (filter.stdin.take().unwrap(), filter)
    };
    let filters: Vec<_> = (0..96).map(start).collect();
    let taken: usize = filters.iter().map(|(pipe, _)| fcntl_getpipe_size(pipe).unwrap()).sum();
    let pages = fs::read_to_string("/proc/sys/fs/pipe-user-pages-soft").unwrap_or("0".into());
    let quota = pages.trim().parse::<usize>().unwrap() * rustix::param::page_size();
    assert!(quota == 0 || taken < quota / 2, "{taken} of {quota} bytes");
    for (pipe, mut filter) in filters {
        drop(pipe);
        assert!(filter.wait().unwrap().success());
    }
}
