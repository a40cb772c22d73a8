//! Trains a code on some lines of a text, and sends each of the others as a message of its own.
//!
//! `cargo run --example messages < lines.txt`

use std::error::Error;

use huffman_core::message::MessageCode;

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;

    let sender = MessageCode::train(text.lines().step_by(2))?;
    // The code goes to the other side once.
    let saved = sender.save()?;
    let receiver = MessageCode::load(&saved)?;

    let (mut before, mut after) = (0, 0);
    for line in text.lines().skip(1).step_by(2) {
        let coded = sender.encode_to_vec(line.as_bytes())?;
        assert_eq!(receiver.decode_to_vec(&coded)?, line.as_bytes());
        (before, after) = (before + line.len(), after + coded.len());
    }
    println!("{before} bytes of messages to {after}, with a code of {}", saved.len());
    Ok(())
}
