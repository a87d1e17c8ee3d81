//! `ambigram format` on files: many at once, their encodings, `--write` and `--check`.

use crate::command::{Folder, Outcome, command, feed, finish};
use serde_json::{Value, json};
use std::fs;
use std::process::{Command, Stdio};

const PAIRS: &str = r##"skip r"\s+"; skip "#.*"; token word = "[a-zé0-9]+";
    pub file = (word ~ ":" word %line)*;"##;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.file("pairs.gram", PAIRS);
    folder
}

fn format(folder: &Folder, arguments: &[&str]) -> Outcome {
    folder.run(&[&["format", "pairs.gram"], arguments].concat())
}

fn read(folder: &Folder, name: &str) -> Vec<u8> {
    fs::read(folder.path().join(name)).unwrap()
}

fn entries(folder: &Folder) -> usize {
    fs::read_dir(folder.path()).unwrap().count()
}

/// The `text` in each encoding, with and without a byte-order mark.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let latin_1 = text.chars().map(|letter| if letter == '€' { 0x80 } else { letter as u8 });
    let mut all = vec![latin_1.collect()];
    for text in [text.into(), format!("\u{FEFF}{text}")] {
        all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        all.push(text.into_bytes());
    }
    all
}

#[test]
fn many_files_are_printed_in_order() {
    let folder = folder();
    let names: Vec<_> = (0..200).map(|number| number.to_string()).collect();
    let mut expected = String::new();
    for (index, name) in names.iter().enumerate() {
        let lines = if index % 7 == 0 { 200 } else { 1 };
        folder.file(name, &format!("a :{name} ").repeat(lines));
        expected += &format!("a: {name}\n").repeat(lines);
    }
    let names: Vec<_> = names.iter().map(String::as_str).collect();
    assert_eq!(format(&folder, &names).clean(), expected);
}

#[test]
fn the_encoding_is_kept() {
    let folder = folder();
    let formatted = encodings("a: é # 5 €\r\nb: c\r\n");
    for (old, new) in encodings("a :é   # 5 €\r\n b:c\r\n").iter().zip(formatted) {
        folder.bytes("file", old);
        let mut printing = command(&["format", "pairs.gram", "file"]);
        assert_eq!(printing.current_dir(folder.path()).output().unwrap().stdout, new);
        assert_eq!(format(&folder, &["--write", "file"]).clean(), "");
        assert_eq!(read(&folder, "file"), new);
        assert_eq!(format(&folder, &["--check", "file"]).clean(), "");
    }
}

#[test]
fn a_lone_carriage_return_ends_a_comment_and_is_kept() {
    let folder = folder();
    folder.file("file", "# one\ra :b\r");
    assert_eq!(format(&folder, &["file"]).clean(), "# one\ra: b\r");
    let tree = folder.run(&["parse", "--trees", "pairs.gram", "--file", "file"]).clean();
    assert_eq!(tree, folder.run(&["parse", "--trees", "pairs.gram", "a: b"]).clean());
}

#[test]
fn bad_files_are_left_alone_and_the_others_are_written() {
    let cases: [(&[u8], &str); 5] = [
        (b"a :b\nc d", "bad:2:3"),
        (b"\xFF\xFEa\0:\0b", "is damaged"),
        (b"\xEF\xBB\xBFa :\xE9", "marked as UTF-8"),
        (b"a :\xE9\nb :\xC3\xA9", "line 2 is in UTF-8"),
        // Without its first space, nothing would tell that this is UTF-16.
        (b" \0\xE9\0:\0b\0", "would be misread"),
    ];
    let folder = folder();
    for (bytes, words) in cases {
        folder.bytes("bad", bytes);
        folder.file("good", "a :b");
        format(&folder, &["--write", "bad", "absent", "good"]).saying(1, words);
        assert_eq!(read(&folder, "bad"), bytes);
        assert_eq!(read(&folder, "good"), b"a: b\n");
        assert_eq!(entries(&folder), 3);
    }
}

#[test]
fn a_formatted_file_is_not_touched() {
    let folder = folder();
    let path = folder.file("file", "a: b\n");
    let long_ago = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1 << 30);
    fs::File::options().write(true).open(&path).unwrap().set_modified(long_ago).unwrap();
    format(&folder, &["--write", "file"]).clean();
    assert_eq!(fs::metadata(path).unwrap().modified().unwrap(), long_ago);
}

#[test]
fn writing_needs_files() {
    for arguments in [&["--write"][..], &["--write", "-"], &["--write", "--check", "file"]] {
        format(&folder(), arguments).saying(2, "--write");
    }
}

#[test]
fn standard_input_is_checked() {
    let folder = Folder::new();
    let arguments = ["format", "--check", &folder.file("pairs.gram", PAIRS)];
    assert_eq!(feed(&arguments, "a: b\n").clean(), "");
    let diff = "--- <stdin>\n+++ <stdin>\n@@ -1,2 +1,2 @@\n a: b\n-c :d\n\
        \\ No newline at end of file\n+c: d\n";
    assert_eq!(feed(&arguments, "a: b\nc :d").saying(1, ""), diff);
}

#[test]
fn a_check_fails_even_if_nobody_reads_the_diff() {
    let folder = folder();
    folder.file("file", "a :b");
    let mut checking = command(&["format", "--check", "pairs.gram", "file"]);
    checking.current_dir(folder.path()).stdout(std::io::pipe().unwrap().1);
    assert_eq!(finish(checking, "").status, 1);
}

#[test]
fn json_says_what_has_changed() {
    let folder = folder();
    folder.file("file", "a :b\n");
    let object = |flag| format(&folder, &["--json", flag, "file"]).output.parse::<Value>().unwrap();
    assert_eq!(object("--quiet")["text"], "a: b\n");
    assert_eq!(object("--check")["diff"], "--- file\n+++ file\n@@ -1,1 +1,1 @@\n-a :b\n+a: b\n");
    assert_eq!(object("--write"), json!({"file": "file", "changed": true, "ok": true}));
    assert_eq!(object("--write")["changed"], false);
}

/// A text in which a few lines are not formatted.
fn random_text(random: &mut fastrand::Rng) -> String {
    let tidy = ["a: b\n", "c: é\n", "# d\n", "\n"];
    let untidy = ["a :b\n", "a: b c: é\n", "a:\nb\n", "\n\n\n", "a:\rb ", " "];
    let mut text = String::from("a: b\n");
    for _ in 0..random.usize(..60) {
        let lines = if random.usize(..8) == 0 { &untidy[..] } else { &tidy[..] };
        text += lines[random.usize(..lines.len())];
    }
    if random.bool() {
        text += "a: b";
    }
    if random.bool() { text.replace('\n', "\r\n") } else { text }
}

#[needs::program("patch")]
#[test]
fn patch_makes_of_the_diff_what_writing_makes() {
    let patched = folder();
    let written = folder();
    let mut random = fastrand::Rng::with_seed(1);
    let mut files = vec![("in/a \"name\" é".to_owned(), b"\n\n".to_vec())];
    for _ in 0..20 {
        for bytes in encodings(&random_text(&mut random)) {
            files.push((files.len().to_string(), bytes));
        }
    }
    let mut paths = Vec::new();
    for (name, bytes) in &files {
        written.bytes(name, bytes);
        paths.push(patched.bytes(name, bytes));
    }
    let names: Vec<_> = files.iter().map(|file| file.0.as_str()).collect();
    format(&written, &[&["--write"], &names[..]].concat()).clean();

    // Each file is named twice, first by its absolute path.
    let mut checking = command(&["format", "--check", "pairs.gram"]);
    let check = checking.current_dir(patched.path()).args(paths).args(&names).output().unwrap();
    assert_eq!(check.status.code(), Some(1));
    let mut patch = Command::new("patch");
    patch.args(["-p0", "--force", "--fuzz=0"]).current_dir(patched.path());
    patch.stdin(Stdio::piped()).stdout(Stdio::piped());
    let log = finish(patch, check.stdout);
    assert!(log.status == 0 && !log.output.contains("offset"), "{}", log.output);
    for name in names {
        assert_eq!(read(&patched, name), read(&written, name), "{name}");
    }
}

#[cfg(unix)]
mod unix {
    use super::*;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
    use std::path::Path;

    fn set_mode(path: impl AsRef<Path>, mode: u32) {
        fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
    }

    #[test]
    fn a_file_is_replaced_whole_and_keeps_its_permissions() {
        let folder = folder();
        let path = folder.file("file", "a :b");
        set_mode(&path, 0o751);
        let reader = fs::File::open(&path).unwrap();
        format(&folder, &["--write", "file"]).clean();
        assert_eq!(std::io::read_to_string(reader).unwrap(), "a :b");
        assert_eq!(read(&folder, "file"), b"a: b\n");
        assert_eq!(fs::metadata(path).unwrap().mode() & 0o7777, 0o751);
    }

    #[test]
    fn a_link_is_followed_and_its_file_is_done_once() {
        let folder = folder();
        folder.file("in/file", "a :b");
        symlink("in/file", folder.path().join("link")).unwrap();
        let names = ["link", "in/file", "./in/../link"];
        let diff = format(&folder, &[&["--check"], &names[..]].concat()).saying(1, "");
        assert!(diff.starts_with("--- in/file\n") && diff.matches("+++").count() == 1, "{diff}");
        format(&folder, &[&["--write"], &names[..]].concat()).clean();
        assert!(folder.path().join("link").is_symlink());
        assert_eq!(read(&folder, "in/file"), b"a: b\n");
    }

    #[test]
    fn a_read_only_file_is_refused_unless_it_is_formatted() {
        let folder = folder();
        set_mode(folder.file("untidy", "a :b"), 0o444);
        set_mode(folder.file("tidy", "a: b\n"), 0o444);
        format(&folder, &["--write", "tidy"]).clean();
        format(&folder, &["--write", "untidy"]).saying(1, "`untidy`: it is read-only");
        assert_eq!(read(&folder, "untidy"), b"a :b");
    }

    #[test]
    fn a_file_in_a_read_only_folder_is_refused() {
        let folder = folder();
        let is_root = fs::metadata(folder.file("file", "a :b")).unwrap().uid() == 0;
        set_mode(folder.path(), 0o555);
        let outcome = format(&folder, &["--write", "file"]);
        set_mode(folder.path(), 0o755);
        if is_root {
            // No folder is closed to the superuser.
            outcome.clean();
        } else {
            outcome.saying(1, "no file can be made in its folder");
            assert_eq!(read(&folder, "file"), b"a :b");
        }
        assert_eq!(entries(&folder), 2);
    }
}
