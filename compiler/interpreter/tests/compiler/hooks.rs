//! Mistakes in conversions and conditions, and what the interpreter makes of sound ones.

use crate::{compile, messages};
use ambigram_interpreter::{Interpreter, Limits};

const NUMBER: &str = r#"token n: u32 = "[0-9]+";"#;

#[test]
fn each_mistake_gets_one_message_that_names_it() {
    let cases = [
        (r#"pub s = n with m::f;"#, "cannot tell the type of `s`"),
        (r#"pub s: u8 = "a" x:(n with m::f) <=> A(x);"#, "cannot tell the type of `(n)`"),
        (r#"pub s: T = "a" <=> 1 with m;"#, "cannot tell the type of the parts"),
        (r#"pub s: T = n n with m;"#, "mark the head with `^`, or add `<=> pattern`"),
        (r#"pub s = "a" if f;"#, "this rule has no meaning"),
        (r#"pub s: T = x:n => { x } with m;"#, "both an action and a conversion"),
        (r#"pub s: T = x:n <=> x if f with m;"#, "`with` comes before `if`"),
        (r#"pub s: u32 = n if m::f <=> 1;"#, "ends its rule"),
        (r#"pub s: u32 = x:n if x > 3;"#, "a condition is the path of a function"),
        (r#"pub s: u32 = x:n <=> x if |x| x > 3;"#, "a condition is the path of a function"),
        (r#"pub s = t[k: A] if m::f; t[k: A] = n;"#, "has no `with` or `if`"),
    ];
    for (rules, expected) in cases {
        let all = messages(&compile(&format!("{NUMBER} {rules}")));
        assert!(matches!(&all[..], [only] if only.contains(expected)), "{rules}: {all:?}");
    }
}

#[test]
fn a_hook_cannot_be_printed_without_a_value() {
    let text = format!(r#"{NUMBER} pub s: u32 = ^n c; c = "a" <=> true if m::f;"#);
    let compiled = compile(&text).compiled.unwrap();
    assert!(compiled.unusable[0].message.ends_with("for a `with` or `if` of `c`"));
}

#[test]
fn the_interpreter_names_a_hook_that_it_cannot_run() {
    let text = format!(r#"{NUMBER} pub s: T = x:n <=> A(x) if m::f | "b" <=> B;"#);
    let compilation = compile(&text);
    let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
    assert!(!interpreter.has_meanings());
    let obstacle = interpreter.obstacle().unwrap().to_string();
    assert_eq!(obstacle, "`s` has a conversion or a condition in Rust");
}
