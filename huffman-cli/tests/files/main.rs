//! The commands that work on files, run as the real binary.

mod formats;
mod habits;
mod help;
mod mistakes;
mod options;
mod parts;
mod safety;
mod salvage;
mod sandbox;
mod short_form;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;
