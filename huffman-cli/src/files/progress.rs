//! How far the reading of a file has come.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::time::Instant;

/// A bar that is cleared when dropped.
pub struct Progress {
    bar: ProgressBar,
    due: Instant,
}

impl Progress {
    /// Nothing is shown before `due`.
    pub fn new(name: &str, len: Option<u64>, due: Instant) -> Self {
        let template = match len {
            Some(_) => "{msg:30!} {wide_bar} {percent:>3}%  {binary_bytes_per_sec}  {eta} left",
            None => "{msg}: {binary_bytes}  {binary_bytes_per_sec}",
        };
        let bar = len.map_or_else(ProgressBar::no_length, ProgressBar::new);
        let style = ProgressStyle::with_template(template).unwrap_or_else(|_| bar.style());
        let bar = bar.with_style(style).with_message(name.to_owned());
        Self { bar: bar.with_finish(ProgressFinish::AndClear), due }
    }

    pub fn show(&self, position: u64) {
        if Instant::now() >= self.due {
            self.bar.set_position(position);
        }
    }
}
