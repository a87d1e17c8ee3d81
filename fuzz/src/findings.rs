//! Going on after a panic, so that one run finds many faults.
//!
//! For each line that panics, the folder `AMBIGRAM_FUZZ_FINDINGS` gets the input with the shortest
//! description, and that description. Without the variable, each case is described as it is run,
//! and a panic ends the program.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex};

/// What is being tried, as a person would write it.
static CASE: Mutex<String> = Mutex::new(String::new());

/// The place and the message of the latest panic.
static PANIC: Mutex<(String, String)> = Mutex::new((String::new(), String::new()));

/// The length of the description that is kept for each place.
static SHORTEST: LazyLock<Mutex<HashMap<String, usize>>> = LazyLock::new(Mutex::default);

static FOLDER: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    let folder = std::env::var_os("AMBIGRAM_FUZZ_FINDINGS")?;
    std::panic::set_hook(Box::new(|panic| {
        let place = panic.location().map(|at| format!("{}-{}", at.file(), at.line()));
        let name = place.unwrap_or_default().replace(['/', '\\', '.'], "_");
        *PANIC.lock().unwrap() = (name, panic.to_string());
    }));
    Some(folder.into())
});

/// Says what is about to be tried.
pub fn describe(case: String) {
    if FOLDER.is_none() {
        eprintln!("{case}\n");
    }
    *CASE.lock().unwrap() = case;
}

pub fn watch(bytes: &[u8], target: fn(&[u8])) {
    match &*FOLDER {
        Some(folder) if std::panic::catch_unwind(|| target(bytes)).is_err() => keep(folder, bytes),
        Some(_) => {}
        None => target(bytes),
    }
}

fn keep(folder: &Path, bytes: &[u8]) {
    let (case, (name, message)) = (CASE.lock().unwrap(), &*PANIC.lock().unwrap());
    let mut lengths = SHORTEST.lock().unwrap();
    let shortest = lengths.entry(name.clone()).or_insert(usize::MAX);
    if case.len() < *shortest {
        *shortest = case.len();
        let path = folder.join(name);
        std::fs::write(path.with_extension("txt"), format!("{case}\n{message}\n")).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
}
