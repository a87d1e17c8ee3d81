//! Mistakes in marks and in `layout`.

use crate::{compile, messages};

#[test]
fn each_mistake_gets_one_located_message() {
    for (grammar, message) in [
        (r#"pub s = "a" %lines;"#, "1:14: unknown mark `%lines`\n= help: did you mean `%line`?"),
        (r#"pub s = %indent "a";"#, "1:10: `%indent` needs a block"),
        (r#"pub s = %line { "a" };"#, "1:10: `%line` takes no block"),
        (r#"layout ~ s; pub s = "a";"#, "1:10: `layout` is for tokens, and `s` is a category"),
        (r#"layout ~ "a", "a" ~; pub s = "a";"#, "1:15: `\"a\"` is given a layout twice"),
        (r#"layout ~ "b"; pub s = "a";"#, "1:10: no rule uses the token \"b\""),
        (r#"layout ~ b; pub s = "a";"#, "1:10: unknown category `b`"),
    ] {
        let found = messages(&compile(grammar));
        assert!(found.len() == 1 && found[0].contains(message), "{grammar}: {found:?}");
    }
}

#[test]
fn marks_cause_no_conflict() {
    let grammar = r#"
        token word: String = "[a-z]+";
        layout word %line;
        pub layout = ^word+ "!" | %indent { ^word ++ (%blank) } "?" | w:word ";" <=> [w];"#;
    assert_eq!(messages(&compile(grammar)), [""; 0]);
}
