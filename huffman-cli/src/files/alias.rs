//! Finds that two names lead to one file, even where the file system numbers them apart.
//!
//! A FUSE or SMB mount that ignores case may give `a.huf` and `A.HUF` different inodes. Which
//! spellings it takes for the same is its own affair, but it lists only one of them.

use crate::os::Status;
use std::fs;
use std::path::Path;

/// Whether two regular files are alike in length and time, and cannot be shown to be two.
pub fn may_be_one_file(first: (&Path, &Status), second: (&Path, &Status)) -> bool {
    let alike = matches!(first.1.stamp(), Some((1.., _))) && first.1.stamp() == second.1.stamp();
    alike && !are_listed_apart(first.0, second.0)
}

/// Whether the paths part ways, and from there on each is spelled as its folders list it.
fn are_listed_apart(first: &Path, second: &Path) -> bool {
    let (Ok(first), Ok(second)) = (fs::canonicalize(first), fs::canonicalize(second)) else {
        return false;
    };
    let is_listed_up_to = |path: &Path, other: &Path| {
        path.ancestors().take_while(|step| !other.starts_with(step)).all(is_listed)
    };
    first != second && is_listed_up_to(&first, &second) && is_listed_up_to(&second, &first)
}

fn is_listed(path: &Path) -> bool {
    let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return true };
    fs::read_dir(folder).is_ok_and(|list| list.flatten().any(|entry| entry.file_name() == name))
}
