//! Bare blocks, short messages, and the weights that people have.

mod bare;
#[allow(dead_code, reason = "shared with the frame tests")]
#[path = "../frames/data.rs"]
mod data;
mod golden;
mod messages;
mod weights;

use std::path::PathBuf;

/// The files in one folder of the corpus, by name.
fn corpus(folder: &str) -> Vec<(PathBuf, Vec<u8>)> {
    let data = PathBuf::from(std::env::var_os("HUFFMAN_DATA").expect("HUFFMAN_DATA is not set"));
    let paths = data.join("corpus").join(folder).read_dir().unwrap().map(|it| it.unwrap().path());
    let files: Vec<_> = paths.map(|path| (path.clone(), std::fs::read(path).unwrap())).collect();
    assert!(!files.is_empty());
    files
}
