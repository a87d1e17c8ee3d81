//! Working through a list on all processors, in order and with a progress bar.

use crate::console::Console;
use crate::exit::Stop;
use crate::progress::Progress;
use rayon::prelude::*;

/// How many items each thread gets between two printings.
const RUN: usize = 16;

/// Gives `take` what `work` makes of each item, and the console to print it on. One item is a `noun`.
pub fn each<'i, I: Sync, T: Send>(
    items: &'i [I],
    noun: &'static str,
    work: impl Fn(&'i I) -> T + Sync + Send,
    mut take: impl FnMut(&'i I, T, &mut Console) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut console = Console::new(Progress::counting(items.len(), noun));
    let mut done = 0;
    for run in items.chunks(RUN * rayon::current_num_threads()) {
        for (item, outcome) in run.iter().zip(run.par_iter().map(&work).collect::<Vec<_>>()) {
            take(item, outcome, &mut console)?;
            done += 1;
            console.progress.advance(done);
        }
        console.flush()?;
    }
    Ok(())
}
