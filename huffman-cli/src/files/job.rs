//! Taking one action on any number of files.

use super::action::Action;
use super::batch::Inputs;
use super::format::Format;
use super::report::{Report, Verbosity};
use super::source::Source;
use super::target::{Place, Target};
use crate::failure::Failure;
use crate::message::printable;
use crate::os;
use crate::stream::is_standard_name;
use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

pub struct Job {
    pub action: Action,
    pub inputs: Inputs,
    pub outputs: Outputs,
    pub threads: NonZeroUsize,
    pub verbosity: Verbosity,
    /// Whether to act as gzip does where the named commands differ: a filter keeps off the
    /// terminal, a file is not compressed twice, and `-f` lets plain data through to standard
    /// output.
    pub like_gzip: bool,
}

#[derive(Default)]
pub struct Outputs {
    /// Where all output goes, or `None` for a name that is made from each source's.
    pub path: Option<PathBuf>,
    pub force: bool,
    /// Whether to remove each source.
    pub remove: bool,
    /// Whether zeros in decompressed files may become holes.
    pub sparse: bool,
}

impl Job {
    pub fn run(&self) -> Result<(), Failure> {
        let Self { action, inputs, .. } = self;
        let mut report = Report::new(self.verbosity);
        self.check_joining(&report)?;
        if self.like_gzip && inputs.are_standard() && self.named_output().is_none() {
            // The terminal belongs to the program that runs the filter.
            report.yield_terminal();
        }
        let outcome =
            inputs.for_each(|path| action.suits(path), |path| self.take(path, &mut report));
        match outcome {
            Err(Failure::ClosedPipe) => {}
            Ok(()) if report.is_empty() => report.warn_of_no_files(*action),
            _ => report.summarise(*action),
        }
        outcome
    }

    fn named_output(&self) -> Option<&Path> {
        self.outputs.path.as_deref().filter(|path| !is_standard_name(path))
    }

    /// One output has no place for the names of several inputs.
    fn check_joining(&self, report: &Report) -> Result<(), Failure> {
        const TAR: &str = "to keep the names, use tar: tar -I huffman -cf ARCHIVE.tar.huf FILE...";
        let Self { inputs, outputs, .. } = self;
        let compressing = matches!(self.action, Action::Compress(..));
        let is_named = self.named_output().is_some();
        if is_named && inputs.are_many() {
            let advice =
                if compressing { TAR } else { "to join several, use -c and redirect the output" };
            return Err(Failure::Usage(format!("-o takes one input; {advice}")));
        }
        let is_joined = compressing && outputs.path.is_some();
        match is_joined.then(|| inputs.folder()).flatten().map(printable) {
            Some(name) if is_named => {
                return Err(Failure::Data(format!(
                    "{name}: is a folder, and -o takes one file; {TAR}"
                )));
            }
            Some(name) if inputs.recursive => {
                report.remark(format_args!("{name}: -c joins the contents of its files; {TAR}"));
            }
            _ => {}
        }
        Ok(())
    }

    fn take(&self, path: &Path, report: &mut Report) -> Result<(), Failure> {
        let mut source = Source::open(path)?;
        let action =
            if self.passes_plain_data(&source) { Action::DecompressOrCopy } else { self.action };
        let format = self.format(action, &mut source)?;
        match action {
            Action::Test => self.test(format, source, report),
            _ => self.convert(action, format, source, report),
        }
    }

    /// The format of the compressed side, or `None` for bytes that are to be copied.
    fn format(&self, action: Action, source: &mut Source) -> Result<Option<Format>, Failure> {
        if let Action::Compress(format, _) = action {
            return Ok(Some(format));
        }
        let head = source.peek(self.outputs.force)?;
        let refusal = match (action, Format::of_magic(&head)) {
            (Action::DecompressOrCopy, _) if Format::is_absent(&head) => return Ok(None),
            (Action::Salvage, Some(Format::Gzip)) => {
                "gzip has no checksum for each block, so --salvage cannot read it"
            }
            (Action::Salvage, None) if self.place(source).is_err() => {
                "not in huffman format; if it is only damaged, name the output with -o or -c"
            }
            // The magic number may be what is damaged.
            (Action::Salvage, _) => return Ok(Some(Format::Huf)),
            _ => return source.recognise(&head).map(Some),
        };
        Err(source.stream.failure(refusal))
    }

    fn passes_plain_data(&self, source: &Source) -> bool {
        let asked =
            self.like_gzip && self.outputs.force && matches!(self.action, Action::Decompress);
        asked && matches!(self.place(source), Ok(Place::Stdout))
    }

    fn test(
        &self,
        format: Option<Format>,
        mut source: Source,
        report: &mut Report,
    ) -> Result<(), Failure> {
        source.progress = report.progress(&source);
        let written = self.action.run(format, &mut source, &mut io::sink(), self.threads)?;
        source.check_end()?;
        report.done(self.action, &mut source, None, written);
        if self.outputs.remove {
            report.warn(&source, "kept: test removes nothing");
        }
        Ok(())
    }

    fn convert(
        &self,
        action: Action,
        format: Option<Format>,
        mut source: Source,
        report: &mut Report,
    ) -> Result<(), Failure> {
        let Outputs { force, remove, sparse, .. } = self.outputs;
        let compressing = matches!(self.action, Action::Compress(..));
        let mut target = Target::open(self.place(&source)?, &source, force)?;
        if target.stream.is_terminal() {
            if compressing && !force {
                return Err(target.stream.failure(
                    "compressed bytes are not written to a terminal; redirect them, or use -f",
                ));
            }
            report.yield_terminal();
        }
        let obstacle = remove.then(|| self.obstacle_to_removal(&source, &target)).flatten();
        let doomed = if remove && obstacle.is_none() { source.entry()? } else { None };

        source.progress = report.progress(&source);
        let written = action.run(
            format,
            &mut source,
            &mut *target.writer(sparse && !compressing),
            self.threads,
        )?;
        let name = target.stream.name.clone();
        target.finish(&source, doomed.is_some())?;
        source.check_end()?;
        report.done(self.action, &mut source, Some(&name), written);

        if let (Some(reason), Some(_)) = (obstacle, source.path) {
            report.warn(&source, reason);
        }
        doomed.map_or(Ok(()), |entry| source.remove(&entry))
    }

    fn place(&self, source: &Source) -> Result<Place, Failure> {
        if let Some(path) = self.named_output() {
            return Ok(Place::Named(path.to_owned()));
        }
        // A part must not pass for the whole by taking its name.
        let is_part = matches!(self.action, Action::Extract(_));
        match source.path {
            Some(path) if self.outputs.path.is_none() && !is_part => self
                .derive(path)
                .map(Place::Derived)
                .map_err(|advice| source.stream.failure(advice)),
            _ => Ok(Place::Stdout),
        }
    }

    /// The output's name, made from the source's.
    fn derive(&self, source: &Path) -> Result<PathBuf, &'static str> {
        if os::is_device_name(source) {
            return Err("no file belongs beside it; name the output with -o, or use -c");
        }
        let Action::Compress(format, _) = self.action else {
            let advice = "the name does not end in .huf or .gz; name the output with -o or -c";
            return Format::plain_name(source).ok_or(advice);
        };
        if self.like_gzip && !self.outputs.force && Format::of_name(source) == Some(format) {
            return Err(
                "has a compressed file's name; use -d to decompress it, or add -f to compress it again",
            );
        }
        Ok(format.name(source))
    }

    /// Why `--rm` cannot be honoured, if the output would not stand in for the source.
    fn obstacle_to_removal(&self, source: &Source, target: &Target) -> Option<&'static str> {
        if let Action::Extract(_) = self.action {
            Some("kept: only a part was asked for")
        } else if let Action::Salvage = self.action {
            Some("kept: --salvage removes nothing")
        } else if !target.is_new_file() {
            Some("kept: --rm needs a file as output")
        } else if source.regular_file().is_none() || source.path.is_some_and(os::is_device_name) {
            Some("kept: not a regular file")
        } else {
            None
        }
    }
}
