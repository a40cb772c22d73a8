//! Prints the scores.

use crate::measure::{Input, Score};
use huffman_bench::geometric_mean;

/// Prints a row for each input and codec, then the geometric means, which it returns.
///
/// `table[i]` holds the scores for `inputs[i]`. Ratios are to the first codec.
pub fn print(title: &str, inputs: &[Input], table: &[Vec<Score>]) -> Vec<Score> {
    println!("\n{title}: size, then encoding and decoding in MB/s; each also as a ratio\n");
    for (input, scores) in inputs.iter().zip(table) {
        println!("{} ({} bytes)", input.name, input.bytes.len());
        scores.iter().for_each(|score| println!("{}", row(score, &scores[0])));
    }

    let column = |codec: usize| table.iter().map(move |scores| &scores[codec]);
    let mean = |codec: usize| Score {
        codec: table[0][codec].codec.clone(),
        size: geometric_mean(column(codec).map(|score| score.size)),
        encode: geometric_mean(column(codec).map(|score| score.encode)),
        decode: geometric_mean(column(codec).map(|score| score.decode)),
    };
    let means: Vec<Score> = (0..table[0].len()).map(mean).collect();
    println!("Geometric means, against {}", means[0].codec);
    for (codec, mean) in means.iter().enumerate() {
        let sizes = column(codec).zip(column(0)).map(|(score, base)| score.size / base.size);
        let decodes = column(codec).zip(column(0)).map(|(score, base)| score.decode / base.decode);
        let (size, decode) = (sizes.fold(0.0, f64::max), decodes.fold(f64::INFINITY, f64::min));
        println!("{}   worst size {size:.3}, decoding {decode:.2}x", row(mean, &means[0]));
    }
    means
}

fn row(score: &Score, base: &Score) -> String {
    let Score { codec, size, encode, decode } = score;
    format!(
        "  {codec:<28} {:6.2}% {:6.3}  {encode:6.0} {:5.2}x  {decode:6.0} {:5.2}x",
        100.0 * size,
        size / base.size,
        encode / base.encode,
        decode / base.decode,
    )
}
