//! Numbers that select their plural forms, in every command.

use crate::command::{Folder, run};

const FILES: &str = r#"
    token count[num: cardinal("ru")]: u32 = "[0-9]+";
    pub s = c:count[num: n] file[num: n] <=> Files(c);
    file[num: One] = "файл";
    file[num: Few] = "файла";
    file[num: Many] = "файлов";
"#;

const PLACES: &str = r##"
    contextual;
    token count[num: cardinal("en"), rank: ordinal("en")]: f64 = r"[0-9]+(\.[0-9]+)?";
    pub s = "#" %tight c:count[rank: r] %tight suffix[rank: r] <=> Place(c)
        | c:count[num: One] "file" <=> Files(c)
        | c:count[num: Other] "files" <=> Files(c);
    suffix[rank: One] = "st";
    suffix[rank: Two] = "nd";
    suffix[rank: Few] = "rd";
    suffix[rank: Other] = "th";
"##;

#[test]
fn every_command_heeds_the_form() {
    let folder = Folder::new();
    for header in ["", "contextual;"] {
        let grammar = &folder.file("files.gram", &format!("{header}{FILES}"));
        assert_eq!(run(&["parse", grammar, "22 файла"]).clean(), "Files(22)\n");
        assert_eq!(run(&["generate", grammar, "Files(11)"]).clean(), "11 файлов\n");
        assert_eq!(run(&["complete", grammar, "21 "]).clean(), "файл\n");
        run(&["parse", grammar, "21 файлов"]).saying(1, "expected `файл`");
        run(&["parse", grammar, "21 файлов"]).saying(1, "`num`");
        assert_eq!(run(&["parse", grammar, "--repair", "5 файла"]).clean(), "1\t5 файлов\n");
        assert_eq!(run(&["parse", grammar, "--repair", "файла"]).clean(), "1\t2 файла\n");
        assert_eq!(run(&["sentences", grammar]).clean().lines().count(), 3);
        let samples = run(&["sample", grammar, "-n", "40"]).clean();
        assert!(["файл\n", "файла\n", "файлов\n"].iter().all(|noun| samples.contains(noun)));
    }
}

#[test]
fn ordinals_and_decimals_have_their_forms() {
    let folder = Folder::new();
    let grammar = &folder.file("places.gram", PLACES);
    for (place, text) in [(1, "#1st\n"), (12, "#12th\n"), (22, "#22nd\n"), (103, "#103rd\n")] {
        assert_eq!(run(&["generate", grammar, &format!("Place({place}.0)")]).clean(), text);
    }
    assert_eq!(run(&["complete", grammar, "#23"]).clean(), "rd\n");
    assert_eq!(run(&["parse", grammar, "1.0 files"]).clean(), "Files(1.0)\n");
    run(&["parse", grammar, "1.0 file"]).saying(1, "expected `files`");
    for text in run(&["sentences", grammar]).clean().lines() {
        run(&["parse", grammar, text]).clean();
    }
}

#[test]
fn a_wrong_form_is_refused_before_its_sisters_are_said() {
    let source = r#"
        token count[num: cardinal("en")]: u32 = "[0-9]+";
        pub s = "none" <=> Nothing
            | a:s c:amount[num: One] "file" <=> And(a, c)
            | a:s c:amount[num: Other] "files" <=> And(a, c);
        amount[num: n] = "and" ^count[num: n];
    "#;
    let folder = Folder::new();
    let meaning = format!("{}Nothing{}", "And(".repeat(100), ", 2)".repeat(100));
    let text = run(&["generate", &folder.file("nested.gram", source), &meaning]).clean();
    assert_eq!(text, format!("none{}\n", " and 2 files".repeat(100)));
}

#[test]
fn a_mistake_says_what_to_do() {
    let folder = Folder::new();
    for (declarations, advice) in [
        (r#"token n[num: cardinal("xx")]: u8"#, "a language tag such as `en`"),
        (r#"token n[num: cardinal("English!")]: u8"#, "no plural rules are known"),
        (r#"token n[num: plural("en")]: u8"#, "write `cardinal(\"en\")`"),
        (r#"feature num: One | Other; token n[num: cardinal("fr")]: u8"#, "One | Other | Many;"),
        (r#"token n[num: cardinal("en")]"#, "needs a type"),
        (r#"token n[num: cardinal("en"), num: ordinal("en")]: u8"#, "given twice"),
        (r#"token n[num: of -> Num]: u8"#, "add `feature num: A | B;`"),
    ] {
        let source = format!(r#"{declarations} = "[0-9]+"; pub s = n[num: One];"#);
        run(&["check", &folder.file("wrong.gram", &source)]).saying(2, advice);
    }
    // Japanese has one category, as an unknown language would have by default.
    let source = r#"token n[num: cardinal("ja")]: u8 = "[0-9]+"; pub s = n[num: Other];"#;
    assert_eq!(run(&["parse", &folder.file("ja.gram", source), "1"]).clean(), "1\n");
}
