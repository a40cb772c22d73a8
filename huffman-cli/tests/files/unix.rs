//! What needs a shell, modes, links, signals or a terminal.

mod awkward;
mod habits;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod linux;
mod pitfalls;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod spied_on;
mod terminal;

use crate::sandbox::{HUFFMAN, Outcome, Sandbox, run};
use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use std::{env, iter};

impl Sandbox {
    pub fn mode(&self, name: &str) -> u32 {
        fs::metadata(self.path(name)).unwrap().permissions().mode() & 0o7777
    }

    pub fn set_mode(&self, name: &str, mode: u32) {
        fs::set_permissions(self.path(name), Permissions::from_mode(mode)).unwrap();
    }

    /// A shell script that has the command on its path.
    pub fn script(&self, script: &str) -> Command {
        let ours = Path::new(HUFFMAN).parent().unwrap().to_owned();
        let theirs = env::var_os("PATH").unwrap();
        let path = env::join_paths(iter::once(ours).chain(env::split_paths(&theirs))).unwrap();
        let mut command = self.prepare("sh");
        command.args(["-ec", script]).env("PATH", path);
        command
    }

    pub fn sh(&self, script: &str) -> Outcome {
        run(&mut self.script(script))
    }
}
