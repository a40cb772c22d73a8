//! The commands that work on files: `compress`, `decompress`, `test` and `info`.

mod action;
mod alias;
mod batch;
mod format;
mod gunzip;
mod info;
mod job;
mod mixed;
mod progress;
mod report;
mod salvage;
mod source;
mod sparse;
mod target;

pub use action::{Action, Part};
pub use batch::Inputs;
pub use format::Format;
pub use info::{Layout, info};
pub use job::{Job, Outputs};
pub use report::Verbosity;
