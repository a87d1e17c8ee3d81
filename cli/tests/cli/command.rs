//! Running the command, and making files for it.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_ambigram");

pub struct Outcome {
    pub status: i32,
    pub output: String,
    pub messages: String,
}

/// The command, in the folder of the tests' grammars.
pub fn command(arguments: &[&str]) -> Command {
    prepared(Command::new(PROGRAM), arguments)
}

/// The same, but it is killed if it takes 1 GiB of memory or 20 seconds of a processor.
#[cfg(target_os = "linux")]
pub fn capped(arguments: &[&str]) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ulimit -v 1048576 && ulimit -t 20 && exec "$0" "$@""#, PROGRAM]);
    // Each thread's arena would take a share of the addresses.
    shell.env("MALLOC_ARENA_MAX", "1");
    prepared(shell, arguments)
}

fn prepared(mut command: Command, arguments: &[&str]) -> Command {
    command.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/grammars"));
    command.args(arguments).env_remove("CLICOLOR_FORCE").env("RAYON_NUM_THREADS", "4");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn run(arguments: &[&str]) -> Outcome {
    feed(arguments, "")
}

pub fn feed(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    finish(command(arguments), input)
}

#[track_caller]
pub fn finish(mut command: Command, input: impl AsRef<[u8]>) -> Outcome {
    let mut child = command.spawn().unwrap();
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

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Runs the command in this folder.
    pub fn run(&self, arguments: &[&str]) -> Outcome {
        let mut command = command(arguments);
        command.current_dir(self.path());
        finish(command, "")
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
