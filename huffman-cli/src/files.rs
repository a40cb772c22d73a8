//! The commands that work on files: `compress`, `decompress`, `test`, `info`, and the filter.

mod action;
mod batch;
mod format;
mod gunzip;
mod info;
mod report;
mod signals;
mod source;
mod stream;
mod target;
mod temporary;

pub use format::Format;
pub use info::info;

use crate::args::{Coding, Compress, Decompress, Effort, Filter, Inputs, Outputs, Test};
use crate::failure::Failure;
use action::{Action, Part};
use report::Report;
use source::Source;
use std::io;
use std::num::NonZeroUsize;
use std::path::Path;
use target::{Place, Target};

/// The name that stands for standard input or standard output.
const STANDARD: &str = "-";

pub fn compress(args: &Compress) -> Result<(), Failure> {
    let action = compression(&args.coding)?;
    Job::new(action, &args.outputs, &args.effort).run(&args.inputs)
}

pub fn decompress(args: &Decompress) -> Result<(), Failure> {
    let action = match (args.offset, args.length) {
        (None, None) => Action::Decompress,
        (offset, length) => Action::Extract(Part {
            offset: offset.unwrap_or(0),
            length: length.unwrap_or(u64::MAX),
        }),
    };
    Job::new(action, &args.outputs, &args.effort).run(&args.inputs)
}

pub fn test(args: &Test) -> Result<(), Failure> {
    let outputs = Outputs { remove: args.remove, ..Outputs::default() };
    Job::new(Action::Test, &outputs, &args.effort).run(&args.inputs)
}

pub fn filter(args: &Filter) -> Result<(), Failure> {
    // tar repeats the options of compression when it adds -d.
    let action = if args.decompress { Action::Decompress } else { compression(&args.coding)? };
    let outputs = Outputs { force: args.force, ..Outputs::default() };
    let mut job = Job::new(action, &outputs, &args.effort);
    // The terminal belongs to the program that runs the filter.
    job.report.yield_terminal();
    job.run(&Inputs { paths: vec![STANDARD.into()], recursive: false })
}

fn compression(coding: &Coding) -> Result<Action, Failure> {
    match coding.unsupported_option() {
        Some(option) => Err(Failure::Usage(format!("{option} does not apply to --format gzip"))),
        None => Ok(Action::Compress(coding.format, coding.options())),
    }
}

/// One action, to be taken on any number of files.
struct Job<'a> {
    action: Action,
    outputs: &'a Outputs,
    threads: NonZeroUsize,
    report: Report,
}

impl<'a> Job<'a> {
    fn new(action: Action, outputs: &'a Outputs, effort: &Effort) -> Self {
        Self { action, outputs, threads: effort.threads(), report: Report::new(effort) }
    }

    fn run(mut self, inputs: &Inputs) -> Result<(), Failure> {
        let many = inputs.paths.len() > 1 || inputs.recursive && inputs.paths[0].is_dir();
        if many && self.outputs.output.as_deref().is_some_and(|path| path != Path::new(STANDARD)) {
            let advice = "-o takes one input; to join several, use -c and redirect the output";
            return Err(Failure::Usage(advice.into()));
        }
        let action = self.action;
        let outcome = batch::for_each(inputs, |path| action.suits(path), |path| self.take(path));
        match outcome {
            Err(Failure::ClosedPipe) => {}
            Ok(()) if self.report.is_empty() => self.report.warn_of_no_files(action),
            _ => self.report.summarise(action),
        }
        outcome
    }

    fn take(&mut self, path: &Path) -> Result<(), Failure> {
        let Outputs { force, remove, .. } = *self.outputs;
        let mut source = Source::open(path)?;
        let format = match self.action {
            Action::Compress(format, _) => format,
            _ => source.recognise(force)?,
        };

        if let Action::Test = self.action {
            source.progress = self.report.progress(&source);
            let written = self.action.run(format, &mut source, &mut io::sink(), self.threads)?;
            self.report.done(self.action, &mut source, None, written);
            if remove {
                self.report.warn(&source, "kept: test removes nothing");
            }
            return Ok(());
        }

        let mut target = Target::open(self.place(&source)?, &source, force)?;
        if target.stream.is_terminal() {
            if matches!(self.action, Action::Compress(..)) && !force {
                return Err(target.stream.failure(
                    "compressed bytes are not written to a terminal; redirect them, or use -f",
                ));
            }
            self.report.yield_terminal();
        }
        let obstacle = remove.then(|| self.obstacle_to_removal(&source, &target));

        source.progress = self.report.progress(&source);
        let written = self.action.run(format, &mut source, &mut target.stream, self.threads)?;
        let name = target.stream.name.clone();
        target.finish(&source, obstacle == Some(None))?;
        self.report.done(self.action, &mut source, Some(&name), written);

        match obstacle {
            Some(None) => source.remove()?,
            Some(Some(reason)) if source.path.is_some() => self.report.warn(&source, reason),
            _ => {}
        }
        Ok(())
    }

    fn place(&self, source: &Source) -> Result<Place, Failure> {
        Ok(match (&self.outputs.output, source.path, self.action) {
            (Some(path), ..) if path == Path::new(STANDARD) => Place::Stdout,
            (Some(path), ..) => Place::Named(path.clone()),
            _ if self.outputs.stdout => Place::Stdout,
            // A part must not pass for the whole by taking its name.
            (_, None, _) | (.., Action::Extract(_)) => Place::Stdout,
            (_, Some(path), Action::Compress(format, _)) => Place::Derived(format.name(path)),
            (_, Some(path), _) => Place::Derived(Format::plain_name(path).ok_or_else(|| {
                let advice = "the name does not end in .huf or .gz; name the output with -o or -c";
                source.stream.failure(advice)
            })?),
        })
    }

    /// Why `--rm` cannot be honoured, if the output would not stand in for the source.
    fn obstacle_to_removal(&self, source: &Source, target: &Target) -> Option<&'static str> {
        if let Action::Extract(_) = self.action {
            Some("kept: only a part was asked for")
        } else if !target.is_new_file() {
            Some("kept: --rm needs a file as output")
        } else if source.regular_file().is_none() {
            Some("kept: not a regular file")
        } else {
            None
        }
    }
}
