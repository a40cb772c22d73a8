//! What `docs/limits.md` says of the library, under a cap on memory and processor time.

// The tests start their own executable again, which an emulated target cannot do.
#![cfg(all(target_os = "linux", target_arch = "x86_64"))]

mod forge;
mod refusals;
mod work;

use std::process::Command;
use std::{env, thread};

const MEMORY_KIB: usize = 128 << 10;
const PROCESSOR_SECONDS: usize = 20;
/// Set in a child process, to whatever its parent has to tell it.
const CHILD: &str = "HUFFMAN_LIMITS_CHILD";

/// Runs the calling test again, through `launcher`, and returns its standard error.
fn run_again(launcher: &mut Command, message: &str) -> String {
    let output = launcher
        .arg(env::current_exe().unwrap())
        .args(["--exact", "--include-ignored", thread::current().name().unwrap()])
        .envs([(CHILD, message), ("MALLOC_ARENA_MAX", "1"), ("RUST_BACKTRACE", "0")])
        .output()
        .unwrap_or_else(|error| panic!("{:?}: {error}", launcher.get_program()));
    let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(output.status.success() && out.contains(" 1 passed"), "{}\n{out}{err}", output.status);
    err
}

/// Runs `test` in a process of its own, under the cap.
fn capped(test: impl FnOnce()) {
    if env::var_os(CHILD).is_some() {
        return test();
    }
    let script = format!("ulimit -v {MEMORY_KIB} && ulimit -t {PROCESSOR_SECONDS} && exec \"$@\"");
    run_again(Command::new("sh").args(["-c", &script, "sh"]), "capped");
}
