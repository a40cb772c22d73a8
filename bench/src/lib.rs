//! Timing shared by the benchmarks.

use std::time::{Duration, Instant};

/// A turn repeats its job for about this long, so that the clock's resolution does not matter.
const TURN: Duration = Duration::from_millis(2);

/// Gives the jobs `rounds` turns each, in rotation, and returns each job's best time for one run.
///
/// Taking turns exposes every job to the same noise, and the best turn is the one with the least.
pub fn race(jobs: &mut [&mut dyn FnMut()], rounds: usize) -> Vec<f64> {
    let repeats: Vec<u32> = jobs
        .iter_mut()
        .map(|job| {
            job();
            (TURN.as_secs_f64() / seconds(job, 1).max(1e-8)).ceil() as u32
        })
        .collect();
    let mut best = vec![f64::INFINITY; jobs.len()];
    for _ in 0..rounds {
        for ((job, &repeats), best) in jobs.iter_mut().zip(&repeats).zip(&mut best) {
            *best = best.min(seconds(job, repeats));
        }
    }
    best
}

fn seconds(job: &mut dyn FnMut(), repeats: u32) -> f64 {
    let start = Instant::now();
    (0..repeats).for_each(|_| job());
    start.elapsed().as_secs_f64() / f64::from(repeats)
}

/// The mean that suits ratios.
pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logs: Vec<f64> = values.into_iter().map(f64::ln).collect();
    (logs.iter().sum::<f64>() / logs.len() as f64).exp()
}
