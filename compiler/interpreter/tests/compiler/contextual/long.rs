//! Long texts, which would take minutes in quadratic time.

use crate::compile;
use ambigram_interpreter::{Interpreter, Limits, Wanted};

const ITEMS: usize = 20_000;

#[test]
fn long_texts_are_parsed_and_generated_again() {
    // `label` is tried at each item, and could come only after all the lists have ended.
    let recursive = r#"token name: String = "[a-z]+"; token label: String = "[a-z]+:";
        pub text = l:list e:label <=> Text(l, e);
        list = n:name l:list <=> More(n, l) | n:name <=> Last(n);"#;
    let overrunning = r#"token run: String = "a+b";
        pub text = ^(%tight item)*; item = "a" <=> A | r:run <=> Run(r);"#;
    for (rules, text) in [(recursive, "a ".repeat(ITEMS) + "z:"), (overrunning, "a".repeat(ITEMS))]
    {
        for dialect in ["", "ambiguous chart;"] {
            let compilation = compile(&format!("contextual; {dialect} {rules}"));
            let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
            let meaning = interpreter.parse(&text).unwrap().meanings().next().unwrap().unwrap();
            let again =
                interpreter.generate(&meaning, Wanted::First, |texts| texts.next().unwrap());
            assert!(again.unwrap() == text, "{dialect} {rules}");
        }
    }
}
