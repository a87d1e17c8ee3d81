//! Calling rustc on the libraries that cargo has built for this test.

use crate::command::CFG;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// An error or a warning of rustc.
pub struct Message {
    pub is_error: bool,
    pub text: String,
    /// The whole of it as rustc would print it, with the names of the files.
    pub rendered: String,
}

pub struct Rustc {
    /// Where the crate `linked` and the batches are built.
    pub folder: PathBuf,
    dependencies: PathBuf,
    ambigram: PathBuf,
}

impl Rustc {
    /// Builds the crate `linked` in a new folder.
    pub fn new(folder: PathBuf) -> Self {
        let test = std::env::current_exe().expect("the test has a path");
        let dependencies = test.parent().expect("the test is in a folder").to_owned();
        fs::create_dir_all(&folder).expect("the folder can be made");
        let rustc = Self { folder, ambigram: newest_library(&dependencies), dependencies };
        let mut command = rustc.command(&rustc.folder);
        command.args(["--crate-type=rlib", "--crate-name=linked"]);
        command
            .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/random_grammars/linked/mod.rs"));
        if let Some(message) = messages(command).first() {
            panic!("the crate `linked` does not build cleanly:\n{}", message.rendered);
        }
        rustc
    }

    /// Builds `main.rs` in `folder` into the program `main` there.
    pub fn build(&self, folder: &Path, has_debug_assertions: bool) -> Vec<Message> {
        let mut command = self.command_with_linked(folder);
        command.args(["main.rs", "-Cstrip=symbols", "-Ccodegen-units=1", "-Cpanic=abort"]);
        command.arg(format!("-Cdebug-assertions={has_debug_assertions}"));
        messages(command)
    }

    /// Checks `lib.rs` in `folder`.
    pub fn check(&self, folder: &Path) -> Vec<Message> {
        let mut command = self.command_with_linked(folder);
        command.args(["lib.rs", "--crate-type=lib", "--emit=metadata"]);
        messages(command)
    }

    fn command(&self, folder: &Path) -> Command {
        let mut command = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        command.current_dir(folder).args(["--edition=2024", "--error-format=json", "--cfg", CFG]);
        command.arg("-L").arg(joined("dependency=", &self.dependencies));
        command.arg("--extern").arg(joined("ambigram=", &self.ambigram));
        command
    }

    fn command_with_linked(&self, folder: &Path) -> Command {
        let mut command = self.command(folder);
        command.arg("--extern").arg(joined("linked=", &self.folder.join("liblinked.rlib")));
        command
    }
}

fn joined(prefix: &str, path: &Path) -> OsString {
    [prefix.as_ref(), path.as_os_str()].into_iter().collect()
}

/// Cargo keeps a build of `ambigram` for each set of features. It has just renewed one of them if
/// any source had changed, so the newest is up to date.
fn newest_library(folder: &Path) -> PathBuf {
    let files = fs::read_dir(folder).expect("the folder can be read").flatten();
    let libraries = files.filter(|file| {
        let name = file.file_name().to_string_lossy().into_owned();
        name.starts_with("libambigram-") && name.ends_with(".rlib")
    });
    let newest = libraries.max_by_key(|file| file.metadata().and_then(|data| data.modified()).ok());
    newest.expect("cargo has built `ambigram`").path()
}

fn messages(mut command: Command) -> Vec<Message> {
    let output = command.output().expect("rustc can be run");
    let printed = String::from_utf8_lossy(&output.stderr);
    let messages: Vec<_> = printed.lines().filter_map(message).collect();
    let has_error = messages.iter().any(|message| message.is_error);
    assert!(output.status.success() || has_error, "rustc failed:\n{printed}");
    messages
}

/// The message in a line of JSON, unless it is a summary, which has no place.
fn message(line: &str) -> Option<Message> {
    let json: serde_json::Value = serde_json::from_str(line).ok()?;
    json["spans"].get(0)?;
    Some(Message {
        is_error: json["level"] == "error",
        text: json["message"].as_str()?.into(),
        rendered: json["rendered"].as_str()?.into(),
    })
}
