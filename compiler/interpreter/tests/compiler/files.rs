//! Grammar files, as people save them.

use crate::{compile, messages};
use ambigram_compiler::{Compilation, encoding, load};
use std::path::Path;

#[test]
fn every_common_encoding_and_line_end_gives_the_same_text() {
    let text = "pub s = \"café\";\n// ’\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{FEFF}{text}");
    let saved: [Vec<u8>; 8] = [
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        b"pub s = \"caf\xC3\xA9\";\n// \x92\n".into(),
        b"pub s = \"caf\xE9\";\n// \x92\n".into(),
    ];
    for bytes in saved {
        assert_eq!(encoding::decode(&bytes).as_deref(), Ok(text));
    }
    assert!(encoding::decode(b"\x7FELF\x02\0\0").is_err());
}

#[test]
fn errors_in_a_file_have_its_line_and_column() {
    for (text, message) in [
        ("pub s = \"é\"\n  t;", "test.gram:2:3: unknown category `t`"),
        ("pub s = 'word';", "test.gram:1:9: a literal is written in double quotes"),
        ("token t = \"\\d\";", "test.gram:1:12: unknown escape `\\d`"),
        ("pub s = (\"a\";", "test.gram:1:9: this `(` is never closed"),
        ("pub s = \"a;", "test.gram:1:9: this string is never closed"),
    ] {
        let found = messages(&compile(text));
        assert!(found.len() == 1 && found[0].starts_with(message), "{found:?}");
    }
}

#[test]
fn a_file_is_included_once_and_may_not_include_itself() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("includes");
    std::fs::create_dir_all(&folder).unwrap();
    let compile = |name: &str, text: &str| {
        let path = folder.join(name);
        std::fs::write(&path, text).unwrap();
        messages(&Compilation::of_file(
            Path::new(&path),
            load(&path).unwrap(),
            &folder,
            &Default::default(),
        ))
    };
    compile("words.gram", "word = \"w\";");
    assert_eq!(
        compile("twice.gram", "include \"words.gram\"; include \"./words.gram\"; pub s = word;"),
        [""; 0]
    );
    compile("back.gram", "include \"loop.gram\";");
    assert_eq!(
        compile("loop.gram", "include \"back.gram\";"),
        ["back.gram:1:9: `loop.gram` includes itself"]
    );
}
