//! Going through the files of a command line.

use crate::failure::Failure;
use crate::message::{cause, complain, printable};
use crate::stream::is_standard_name;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

pub struct Inputs {
    pub paths: Vec<PathBuf>,
    /// Whether a folder stands for the files in it.
    pub recursive: bool,
}

impl Inputs {
    pub fn are_many(&self) -> bool {
        self.paths.len() > 1 || self.paths.iter().any(|path| self.descends_into(path))
    }

    pub fn are_standard(&self) -> bool {
        self.paths.iter().all(|path| is_standard_name(path))
    }

    /// The first input that is a folder.
    pub fn folder(&self) -> Option<&PathBuf> {
        self.paths.iter().find(|path| !is_standard_name(path) && path.is_dir())
    }

    fn descends_into(&self, path: &Path) -> bool {
        self.recursive && !is_standard_name(path) && path.is_dir()
    }

    /// Calls `take` on each file named, and on each file that `suits` in the folders named.
    ///
    /// A failure is reported at once and does not stop the rest. Only a closed pipe does.
    pub fn for_each(
        &self,
        suits: impl Fn(&Path) -> bool,
        mut take: impl FnMut(&Path) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut outcome = Ok(());
        for path in &self.paths {
            let files: Box<dyn Iterator<Item = _>> = if self.descends_into(path) {
                Box::new(files_under(path, &suits))
            } else {
                Box::new([Ok(path.clone())].into_iter())
            };
            for file in files {
                match file.and_then(|file| take(&file)) {
                    Ok(()) => continue,
                    Err(Failure::ClosedPipe) => return outcome.and(Err(Failure::ClosedPipe)),
                    Err(Failure::Data(message) | Failure::Usage(message)) => complain(message),
                    Err(Failure::Reported) => {}
                }
                outcome = Err(Failure::Reported);
            }
        }
        outcome
    }
}

/// Regular files only: a link could lead out of the folder, and a FIFO could block for ever.
///
/// Sorting reads each folder whole before its first file is taken, so no new output is met.
fn files_under(
    folder: &Path,
    suits: impl Fn(&Path) -> bool,
) -> impl Iterator<Item = Result<PathBuf, Failure>> {
    WalkDir::new(folder).sort_by_file_name().into_iter().filter_map(move |entry| match entry {
        Ok(entry) => {
            (entry.file_type().is_file() && suits(entry.path())).then(|| Ok(entry.into_path()))
        }
        Err(error) => {
            let name = printable(error.path().unwrap_or(folder));
            let cause = error.io_error().map_or_else(|| error.to_string(), cause);
            Some(Err(Failure::Data(format!("{name}: cannot list: {cause}"))))
        }
    })
}
