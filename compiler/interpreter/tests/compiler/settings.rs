//! Mistakes in keywords, spans, restrictions, contexts and the user's own tokens.

use crate::{compile, messages};

#[test]
fn each_mistake_gets_one_message_that_names_it() {
    let cases = [
        (r#"keywords upper "a"; pub s = "a";"#, "this is no form of `keywords`"),
        (r#"keywords as t "a"; pub s = t; t = "b";"#, "`t` is a category"),
        (r#"token n; pub s = n;"#, "the token `n` has no pattern"),
        (r#"#[example("x")] token n = "[0-9]+"; pub s = n;"#, "this text is not read as `n`"),
        (r#"pub s = "a" @span;"#, "only given to a variable"),
        (r#"pub s = "a" at:@span;"#, "the variable `at` is not used"),
        (r#"pub s: usize = "a" at:@start at:@end <=> at;"#, "two variables are named `at`"),
        (r#"pub s = "a" !"b" "b";"#, "a `!` cannot stand between two daughters"),
        (r#"pub s = t !t; t = "a";"#, "only a token can stand after `!`"),
        (r#"ambiguous chart; pub s = "a" !"a";"#, "the chart cannot parse a rule with `!`"),
        (r#"context input: u8; pub s = "a";"#, "already have an argument `input`"),
        (r#"error A; error B; pub s = "a";"#, "one error type"),
        (r#"display "b" = "a bee"; pub s = "a";"#, r#"no rule has the literal "b""#),
        (r#"display s s = "it"; pub s = "a";"#, "already has a display name"),
        (r#"extern T { "a" = T::A }; pub s = "a" "b";"#, r#"none of these tokens is `"b"`"#),
        (r#"token n: u8; extern T { n = T::N(_) }; pub s = n;"#, "no variable here names it"),
        (r#"extern T { "a" = T::A(x) }; pub s = "a";"#, "has no meaning for this variable"),
        (r#"extern T { "a" = T::A }; pub s = t[n: A]; t[n: A] = "a";"#, "parsed by unification"),
        (r#"unspaced; extern T { "a" = T::A }; pub s = "a";"#, "cannot be used with `unspaced`"),
    ];
    for (text, wanted) in cases {
        let found = messages(&compile(text));
        assert!(matches!(&found[..], [only] if only.contains(wanted)), "{text}: {found:?}");
    }
}

#[test]
fn a_conflict_that_no_precedence_settles_suggests_a_restriction() {
    let found = messages(&compile(r#"pub s = t+; t = e; e = "x" | "(" e ")" | e "(" e ")";"#));
    assert!(found[0].contains(r#"`!"("` at the end of `t = e`"#), "{found:?}");
}

#[test]
fn the_words_of_declarations_are_names_elsewhere() {
    let text = r#"pub context = error keywords display scan extern;
        error = "a"; keywords = "b"; display = "c"; scan = "d"; extern = "e";"#;
    assert_eq!(messages(&compile(text)), [""; 0]);
}
