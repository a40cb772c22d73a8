//! A folder to run the command in.

use std::io::Write;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Output, Stdio};
use std::time::Duration;
use std::{fs, thread};
use tempfile::TempDir;

pub const HUFFMAN: &str = env!("CARGO_BIN_EXE_huffman");

pub struct Sandbox(TempDir);

impl Sandbox {
    /// Holds `a`, which is [`text`], and nothing else.
    pub fn new() -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        sandbox.write("a", text());
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Every name but those of folders, hidden ones included, in order.
    pub fn names(&self) -> Vec<String> {
        let entries = walkdir::WalkDir::new(self.0.path()).sort_by_file_name().into_iter();
        (entries.map(Result::unwrap).filter(|entry| !entry.file_type().is_dir()))
            .map(|entry| entry.path().strip_prefix(self.0.path()).unwrap().display().to_string())
            .map(|name| name.replace(MAIN_SEPARATOR, "/"))
            .collect()
    }

    /// The command, with `args` split at spaces.
    pub fn command(&self, args: &str) -> Command {
        let mut command = self.prepare(HUFFMAN);
        command.args(args.split_whitespace());
        command
    }

    pub fn prepare(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, args: &str) -> Outcome {
        run(&mut self.command(args))
    }

    /// Runs the command with `input` coming through a pipe.
    pub fn pipe(&self, args: &str, input: &[u8]) -> Outcome {
        let mut child = self.command(args).stdin(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        thread::scope(|scope| {
            // The command need not read it all.
            scope.spawn(move || stdin.write_all(input));
            Outcome(child.wait_with_output().unwrap())
        })
    }

    /// Starts `command` on input that does not end yet, and waits for its temporary file.
    pub fn pause(&self, mut command: Command) -> Paused {
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        input.write_all(&text()).unwrap();
        let temporary = self.temporary_of(&mut child);
        Paused { child, input, temporary }
    }

    pub fn temporary_of(&self, child: &mut Child) -> String {
        loop {
            if let Some(name) = self.names().into_iter().find(|it| it.contains(".huffman-")) {
                return name;
            }
            assert_eq!(child.try_wait().unwrap(), None, "ended without a temporary file");
            thread::sleep(Duration::from_millis(2));
        }
    }
}

pub struct Paused {
    pub child: Child,
    pub input: ChildStdin,
    pub temporary: String,
}

impl Paused {
    pub fn finish(self) -> Outcome {
        drop(self.input);
        Outcome(self.child.wait_with_output().unwrap())
    }
}

pub fn run(command: &mut Command) -> Outcome {
    Outcome(command.output().unwrap())
}

#[must_use]
pub struct Outcome(pub Output);

impl Outcome {
    /// Expects status 0 and silence on standard error. Returns standard output.
    #[track_caller]
    pub fn succeeds(self) -> Vec<u8> {
        assert_eq!(String::from_utf8_lossy(&self.0.stderr), "");
        self.says(0, "")
    }

    /// Expects `status`, and `message` within standard error. Returns standard output.
    #[track_caller]
    pub fn says(self, status: i32, message: &str) -> Vec<u8> {
        let stderr = String::from_utf8(self.0.stderr).unwrap();
        assert!(stderr.contains(message), "{message:?} is not in {stderr:?}");
        assert_eq!(self.0.status.code(), Some(status), "{stderr}");
        self.0.stdout
    }

    #[track_caller]
    pub fn text(self) -> String {
        String::from_utf8(self.succeeds()).unwrap()
    }
}

/// Three blocks of skewed letters.
pub fn text() -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..300_000).map(|_| b'a' + rng.u8(..26).min(rng.u8(..26))).collect()
}

pub fn noise(len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(2).fill(&mut bytes);
    bytes
}

/// Flips a bit `distance` bytes before the end of the file.
pub fn damage(sandbox: &Sandbox, name: &str, distance: usize) {
    let mut bytes = sandbox.read(name);
    *bytes.iter_mut().nth_back(distance).unwrap() ^= 1;
    sandbox.write(name, bytes);
}
