//! Running the command, and making files for it.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use tempfile::TempDir;

pub struct Outcome {
    pub status: i32,
    pub output: String,
    pub messages: String,
}

/// The command, in the folder of the tests' grammars.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ambigram"));
    command.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/grammars"));
    command.args(arguments).env_remove("CLICOLOR_FORCE").env("RAYON_NUM_THREADS", "4");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn run(arguments: &[&str]) -> Outcome {
    feed(arguments, "")
}

pub fn feed(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    let mut child = command(arguments).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let finished = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    Outcome {
        status: finished.status.code().expect("an exit, not a signal"),
        output: String::from_utf8(finished.stdout).unwrap(),
        messages: String::from_utf8(finished.stderr).unwrap(),
    }
}

impl Outcome {
    /// The output of a run that succeeded with no message.
    #[track_caller]
    pub fn clean(self) -> String {
        assert_eq!((self.status, self.messages.as_str()), (0, ""));
        self.output
    }

    /// The output of a run that ended with `status`, and said `words` on standard error.
    #[track_caller]
    pub fn saying(self, status: i32, words: &str) -> String {
        assert!(self.messages.contains(words), "{}", self.messages);
        assert_eq!(self.status, status, "{}", self.messages);
        self.output
    }
}

/// A folder of files that lasts as long as this does.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// Writes a file, and gives its path.
    pub fn file(&self, name: &str, text: &str) -> String {
        self.bytes(name, text.as_bytes())
    }

    /// The same for any bytes.
    pub fn bytes(&self, name: &str, bytes: &[u8]) -> String {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, bytes).unwrap();
        path.to_str().unwrap().into()
    }
}
