//! Running tests of the same program again, under a cap on memory and time.

use std::process::Command;

/// Runs the tests whose names have `name` in them. They are killed if they take 1 GiB of memory or
/// 20 seconds of a processor.
#[track_caller]
pub fn pass(name: &str) {
    let outcome = Command::new("sh")
        .args(["-c", r#"ulimit -v 1048576 && ulimit -t 20 && exec "$0" --test-threads 1 "$1""#])
        .arg(std::env::current_exe().unwrap())
        .arg(name)
        // Each thread's arena would take a share of the addresses.
        .env("MALLOC_ARENA_MAX", "1")
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&outcome.stdout);
    assert!(outcome.status.success(), "{}\n{report}", outcome.status);
    assert!(!report.contains("running 0 tests"), "no test is called `{name}`");
}
