//! Times several jobs against each other.
//!
//! The jobs take turns, round after round, so that a slow spell of the machine hits them alike.
//! Each one's figure is its median.

use std::env;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Something to time. Dropping its result is not timed.
pub struct Job<'a>(Box<dyn FnMut() -> Duration + 'a>);

impl<'a> Job<'a> {
    /// A job that runs once untimed before each timed run, so that it meets the caches and the
    /// heap as it leaves them itself, whichever job came before.
    pub fn new<T>(mut work: impl FnMut() -> T + 'a) -> Self {
        Job(Box::new(move || {
            time(&mut work);
            time(&mut work)
        }))
    }

    /// A job with no warm-up, for work that a program does only once.
    pub fn cold<T>(mut work: impl FnMut() -> T + 'a) -> Self {
        Job(Box::new(move || time(&mut work)))
    }
}

/// The median seconds of each job, in order. `AMBIGRAM_ROUNDS` caps the rounds, for a quick look.
pub fn race<'a>(rounds: usize, jobs: impl IntoIterator<Item = Job<'a>>) -> Vec<f64> {
    let cap = env::var("AMBIGRAM_ROUNDS").ok().and_then(|cap| cap.parse().ok());
    let rounds = rounds.min(cap.unwrap_or(rounds)).max(1);

    // glibc hands memory back to the system less eagerly once a large block has been freed.
    // Freeing one now keeps the figures from depending on whether some job happens to do so.
    allocate_and_free(30 << 20);

    let mut lanes: Vec<_> = jobs.into_iter().map(|job| (job, Vec::with_capacity(rounds))).collect();
    for _ in 0..rounds {
        for (Job(run), times) in &mut lanes {
            times.push(run());
        }
    }
    lanes.into_iter().map(|(_, times)| median(times)).collect()
}

fn time<T>(work: &mut impl FnMut() -> T) -> Duration {
    // glibc puts off merging small freed blocks until the next large request. That is part of
    // dropping the last result, so it has to happen before the clock starts.
    allocate_and_free(64 << 10);
    let start = Instant::now();
    let result = black_box(work());
    let elapsed = start.elapsed();
    drop(result);
    elapsed
}

fn allocate_and_free(bytes: usize) {
    drop(black_box(Vec::<u8>::with_capacity(bytes)));
}

fn median(mut times: Vec<Duration>) -> f64 {
    times.sort_unstable();
    times[times.len() / 2].as_secs_f64()
}
