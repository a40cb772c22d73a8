//! The commands that work on files, run as the real binary.

mod formats;
mod habits;
mod parts;
mod pitfalls;
mod sandbox;
mod terminal;
