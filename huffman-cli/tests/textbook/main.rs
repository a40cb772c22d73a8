//! `codes`, `tree`, `stats`, `encode` and `decode`, run as a user runs them.

mod answers;
mod codes;
mod encodings;
mod exercises;
mod forms;
mod rule;
mod stats;
mod tables;
mod transcode;
mod tree;
mod usage;

use std::io::Write;
use std::process::{Command, Stdio};
use tempfile::NamedTempFile;

const SIX_WEIGHTS: &str = "a=5 b=9 c=12 d=13 e=16 f=45";
const SIX_CODES: &str = "f: 0\nc: 100\nd: 101\na: 1100\nb: 1101\ne: 111\n";

struct Outcome {
    status: Option<i32>,
    stdout: Vec<u8>,
    stderr: String,
}

impl Outcome {
    #[track_caller]
    fn bytes(&self) -> &[u8] {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        &self.stdout
    }

    #[track_caller]
    fn text(&self) -> String {
        String::from_utf8(self.bytes().to_vec()).unwrap()
    }

    #[track_caller]
    fn json(&self) -> serde_json::Value {
        serde_json::from_slice(self.bytes()).unwrap()
    }

    #[track_caller]
    fn says(&self, phrases: &[&str]) {
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "{phrase:?} is not in {:?}", self.stderr);
        }
    }

    /// Status 1, no output, and a message that has all these phrases.
    #[track_caller]
    fn refused(&self, phrases: &[&str]) {
        assert_eq!(
            (self.status, &*String::from_utf8_lossy(&self.stdout)),
            (Some(1), ""),
            "{}",
            self.stderr
        );
        self.says(phrases);
    }
}

fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_huffman"));
    command.args(args).stdin(Stdio::null());
    command
}

fn huffman(args: &[&str], stdin: impl AsRef<[u8]>) -> Outcome {
    let output = command(args).stdin(file(stdin).reopen().unwrap()).output().unwrap();
    Outcome {
        status: output.status.code(),
        stdout: output.stdout,
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Runs the words of `line` on a table of weights.
fn on_table(line: &str, table: impl AsRef<[u8]>) -> Outcome {
    huffman(&line.split(' ').chain(["--table", "-"]).collect::<Vec<_>>(), table)
}

fn file(content: impl AsRef<[u8]>) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(content.as_ref()).unwrap();
    file
}

fn path(file: &NamedTempFile) -> &str {
    file.path().to_str().unwrap()
}

/// A table of symbols `s0`, `s1`, ... with these weights.
fn numbered(weights: impl IntoIterator<Item = u64>) -> String {
    weights.into_iter().enumerate().map(|(index, weight)| format!("s{index},{weight}\n")).collect()
}

fn fibonacci(count: usize) -> impl Iterator<Item = u64> {
    std::iter::successors(Some((1, 1)), |&(a, b): &(u64, u64)| Some((b, a + b)))
        .map(|(a, _)| a)
        .take(count)
}
