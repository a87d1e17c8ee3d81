//! `ambigram facts`, `say` and `order`.

use crate::command::{Folder, feed, run};

const GRAMMAR: &str = r#"
    pub s = np[x: x] vp[e: _, x: x];
    np[x: x] = "John" says Name(x, John);
    vp[e: e, x: x] = "ran" says Run(e, x) | vp[e: e, x: x] ("fast" | "quickly") says Fast(e);
"#;

#[test]
fn say_takes_what_facts_prints() {
    let folder = Folder::new();
    let grammar = &folder.file("english.gram", GRAMMAR);
    let facts = run(&["facts", grammar, "John ran quickly"]).clean();
    assert_eq!(facts, "[Name(x1, John), Fast(x2), Run(x2, x1)]\n");
    assert_eq!(feed(&["say", grammar], &facts).clean(), "John ran fast\n");
    let all = feed(&["say", "--all", grammar], &facts).clean();
    assert_eq!(all, "John ran fast\nJohn ran quickly\n");
    let cut = feed(&["say", "--all", "--limit", "1", grammar], &facts);
    assert_eq!(cut.saying(0, "printed only 1"), "John ran fast\n");
}

#[test]
fn what_cannot_be_said_or_read_is_named() {
    let folder = Folder::new();
    let grammar = &folder.file("english.gram", GRAMMAR);
    run(&["say", grammar, "[Run(e, j), Tall(j), Name(j, John)]"]).saying(1, "cannot say `Tall(j)`");
    run(&["say", grammar, "Run(e, j)"]).saying(1, "expected a list of facts");
    run(&["say", "--work-limit", "3", grammar, "[Run(e, j), Name(j, John)]"]).saying(1, "budget");
    run(&["facts", grammar, "John John"]).saying(1, "ran");
    run(&["facts", "calc.gram", "1"]).saying(2, "none of its rules has `says`");
}

#[test]
fn order_takes_any_grammar() {
    let folder = Folder::new();
    let grammar = &folder.file("english.gram", GRAMMAR);
    assert_eq!(run(&["order", grammar, "fast ran John"]).clean(), "John ran fast\n");
    let plain = &folder.file("plain.cfg", "S -> N 'saw' N\nN -> 'I' | 'you'\n");
    let all = run(&["order", "--all", plain, "I you saw"]).clean();
    assert_eq!(all.lines().count(), 2);
    assert!(all.contains("I saw you\n") && all.contains("you saw I\n"));
    run(&["order", plain, "I saw them"]).saying(1, "`them`: the grammar has no such word");
}

#[test]
fn order_keeps_to_a_restriction() {
    let folder = Folder::new();
    let either = folder.file("either.gram", r#"pub s = a "b" | "b" a | a "c"; a = "a" !"b";"#);
    assert_eq!(run(&["order", "--all", &either, "a b"]).saying(0, ""), "b a\n");
    let never = folder.file("never.gram", r#"pub s = a "b" | a "c"; a = "a" !"b";"#);
    assert_eq!(run(&["order", &never, "a b"]).saying(1, "a, b"), "");
}

#[test]
fn say_takes_the_index_that_the_text_is_about() {
    let folder = Folder::new();
    let grammar = &folder.file(
        "dogs.gram",
        r#"pub s[e: e] = np[x: x] vp[e: e, x: x];
        np[x: x] = "the" "dog" says Dog(x) | np[x: x] "that" vp[x: x];
        vp[e: e, x: x] = "barked" says Bark(e, x) | "slept" says Sleep(e, x);"#,
    );
    let facts = "[Dog(d), Bark(b, d), Sleep(s, d)]";
    let say = |index| run(&["say", "--all", "--about", index, grammar, facts]);
    assert_eq!(say("s").clean(), "the dog that barked slept\n");
    assert_eq!(say("b").clean(), "the dog that slept barked\n");
    say("d").saying(1, "is about `b` or `s`");
}
