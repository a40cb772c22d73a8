//! Compiles C against the library that cargo has just built, and runs it.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use tempfile::TempDir;

pub const CRATE: &str = env!("CARGO_MANIFEST_DIR");

/// The folder that holds both this test and the libraries.
pub fn library_dir() -> PathBuf {
    env::current_exe().unwrap().parent().unwrap().to_owned()
}

/// Runs a command that must succeed.
pub fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {}\n{stderr}", output.status);
    output
}

/// The C compiler, at its strictest.
pub fn cc() -> Command {
    let mut command = Command::new(env::var_os("CC").unwrap_or("cc".into()));
    command.args(["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]);
    command.arg("-I").arg(Path::new(CRATE).join("../include"));
    command
}

pub struct Program(TempDir);

impl Program {
    /// Links the shared library. `source` is relative to this crate.
    pub fn shared(source: &str) -> Self {
        let dir = library_dir().display().to_string();
        Self::build(source, &[&format!("-L{dir}"), &format!("-Wl,-rpath,{dir}"), "-lhuffman"])
    }

    /// Links the static library, with more flags for the linker.
    pub fn fixed(source: &str, flags: &[&str]) -> Self {
        let archive = library_dir().join("libhuffman.a").display().to_string();
        Self::build(source, &[&["-lm", &archive, "-ldl", "-lm"], flags].concat())
    }

    fn build(source: &str, libraries: &[&str]) -> Self {
        let program = Self(TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap());
        let source = Path::new(CRATE).join(source);
        succeed(cc().arg(source).args(libraries).arg("-pthread").arg("-o").arg(program.file("a")));
        program
    }

    /// A path in the program's own temporary folder.
    pub fn file(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(self.file("a"));
        // Cargo's search path may lead to a library left by an earlier `cargo build`.
        command.env_remove("LD_LIBRARY_PATH");
        command
    }

    /// Runs the program, which must succeed, and returns what it printed.
    pub fn stdout(&self) -> String {
        String::from_utf8(succeed(&mut self.command()).stdout).unwrap()
    }
}
