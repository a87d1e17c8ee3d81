//! Standard input and output: encodings, order, promptness and closed pipes.

use crate::command::{Folder, command, feed};
use std::io::{BufRead, BufReader, Write};
use std::time::Duration;

const COUNT: [&str; 3] = ["parse", "--count", "park.cfg"];

fn utf_16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn input_is_read_as_people_save_it() {
    let text = "I saw a café\n\nI saw I in the café\n";
    let (windows, marked) = (text.replace('\n', "\r\n"), format!("\u{FEFF}{text}"));
    for bytes in [
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        text.chars().map(|character| character as u8).collect(),
        utf_16(&marked, u16::to_le_bytes),
        utf_16(&marked, u16::to_be_bytes),
        utf_16(&windows, u16::to_le_bytes),
        windows.into(),
        marked.into(),
    ] {
        assert_eq!(feed(&COUNT, bytes).clean(), "1\n0\n2\n");
    }
    for nothing in [&b""[..], b"\xEF\xBB\xBF", b"\xFF\xFE"] {
        assert_eq!(feed(&COUNT, nothing).clean(), "");
    }
}

#[test]
fn one_bad_line_never_loses_the_others() {
    let outcome = feed(&["parse", "calc.gram"], b"1\n1 +\n\xFF\xFE\xC3\n\0\x1B[2J\n\xFF\0\n2");
    assert_eq!(outcome.messages.matches("error: ").count(), 4);
    assert!(!outcome.messages.contains('\u{1B}'));
    assert_eq!(outcome.saying(1, "read as Latin-1"), "Number(1)\nNumber(2)\n");
    let marked = feed(&COUNT, b"\xEF\xBB\xBFI saw I\nI \xE9\nI saw I\n");
    assert_eq!(marked.saying(1, "<stdin>:2"), "1\nerror\n1\n");
    let lone_surrogate =
        [&b"\xFF\xFE\x00\xD8"[..], &utf_16("\nI saw I", u16::to_le_bytes)].concat();
    assert_eq!(feed(&COUNT, lone_surrogate).saying(1, "damaged"), "error\n1\n");
}

#[test]
fn a_message_about_any_line_is_short() {
    let mut random = fastrand::Rng::with_seed(2);
    let pieces = ["1 + ", "é", "名", "\t", "\u{301}", "👩‍🔬", "\u{202E}", " ", "\u{7}"];
    let mut input = "1 + ".repeat(50_000) + "?\n";
    for _ in 0..300 {
        input += &"1 + ".repeat(random.usize(..60));
        input.extend((0..random.usize(..300)).map(|_| pieces[random.usize(..pieces.len())]));
        input += "?\n";
    }
    for command in ["parse", "generate"] {
        let outcome = feed(&[command, "calc.gram"], &input);
        assert!(outcome.messages.lines().all(|line| line.chars().count() < 1000));
        assert_eq!((outcome.status, outcome.messages.matches("error: ").count()), (1, 301));
    }
}

#[test]
fn slow_and_quick_lines_keep_their_order() {
    let padding = |line: usize| if line.is_multiple_of(97) { 500 } else { 0 };
    let line = |n| format!("{}{}{}\n", "(".repeat(padding(n)), n % 251, ")".repeat(padding(n)));
    let wanted: String = (0..20_000).map(|n| format!("Number({})\n", n % 251)).collect();
    assert!(
        feed(&["parse", "calc.gram"], (0..20_000).map(line).collect::<String>()).clean() == wanted
    );
}

#[test]
fn a_line_is_answered_before_the_next_comes() {
    let mut child = command(&COUNT).spawn().unwrap();
    let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, answers) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(stdout).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    for (line, count) in [("\n", "0"), ("I saw I\r", "1"), ("\nI saw I in I\n", "2")] {
        stdin.write_all(line.as_bytes()).unwrap();
        assert_eq!(answers.recv_timeout(Duration::from_secs(60)).unwrap(), count);
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_an_endless_listing_quietly() {
    let folder = Folder::new();
    let mut child = command(&["parse", &folder.file("e.cfg", "E -> E E | 'v'")]).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(("v ".repeat(30) + "\n").repeat(50).as_bytes()).unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert!(first.unwrap().unwrap().starts_with("(E "));
    let finished = child.wait_with_output().unwrap();
    assert_eq!((finished.status.code(), &finished.stderr[..]), (Some(0), &b""[..]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let finished = command(&["parse", "calc.gram", "1"]).stdout(full).output().unwrap();
    assert_eq!(finished.status.code(), Some(2));
    assert!(finished.stderr.starts_with(b"error: cannot write the output"));
}
