//! NLTK's `.fcfg` files. The expected trees and meanings are those of NLTK 3.10.

use crate::{compile_as, messages};
use ambigram_compiler::{Compilation, Settings};

fn compile(text: &str) -> Compilation {
    compile_as("test.fcfg", text, &Settings::default())
}

#[test]
fn each_bad_line_is_reported_with_its_place() {
    let cases = [
        ("A[F=a -> 'a'", "7: expected `,` or `]`, found `-`"),
        ("A[F] -> 'a'", "4: expected `=`, found `]`"),
        ("A[F=] -> 'a'", "5: expected a value, found `]`"),
        ("A[F=“a”] -> 'a'", "5: expected a value, found the typographic quote `“`"),
        ("A[+F, F=b] -> 'a'", "7: the feature `F` is given twice"),
        ("A[F=3sg] -> 'a'", "5: `3sg` is no integer; put it in quotes"),
        ("A[F=\"a] -> 'a'", "5: this quote is never closed"),
        (r"A[F='\x4'] -> 'a'", "6: this escape spells no character"),
        ("A[F=<f(x)] -> 'a'", "5: this `<` is never closed"),
        ("A[F=<f(é y)>] -> 'a'", "10: expected `,` or `)`, found `y`"),
        ("A[F=(a b)] -> 'a'", "8: expected `,`, `+` or `)`, found `b`"),
        ("A[F=(1)[], G=(1)[]] -> 'a'", "14: `(1)` labels two structures"),
        ("A[F=(1)[G->(1)]] -> 'a'", "12: `(1)` lies within its own structure"),
        ("A[F=(1)[]] -> A[F->(1)]", "20: `(1)` labels nothing earlier in this category"),
        ("A -> A [+F]", "8: a category needs a name, with no space before its `[`"),
        ("A -> ?x", "6: a variable can name only a structure"),
        ("A -> A/", "8: expected a category, found the end of the line"),
        ("A -> A[F=(?a + ?b)]", "10: only the left side of a rule can compute a value"),
        ("A[*type*=B] -> 'a'", "3: `*type*` is reserved"),
    ];
    let lines = cases.map(|(line, _)| line).join("\n");
    let found = messages(&compile(&format!("S -> A\n{lines}")));
    assert_eq!(found.len(), cases.len(), "{found:#?}");
    for (index, (found, (_, wanted))) in found.iter().zip(cases).enumerate() {
        assert!(found.starts_with(&format!("test.fcfg:{}:{wanted}", index + 2)), "{found}");
    }
}

#[test]
fn nesting_is_bounded() {
    for (open, middle, close) in [("[F=", "a", "]"), ("(", "a", ")"), ("[", "a", "]")] {
        let nested = |depth| {
            compile(&format!("S[F={}{middle}{}] -> 'a'", open.repeat(depth), close.repeat(depth)))
        };
        assert!(nested(63).compiled.is_some());
        assert!(messages(&nested(64))[0].ends_with("values are nested more than 64 deep"));
        assert_eq!(messages(&nested(100_000)).len(), 1);
    }
    for value in [format!("<{}a>", "-".repeat(100_000)), format!("[{}]", "a,".repeat(100_000))] {
        assert!(messages(&compile(&format!("S[F={value}] -> 'a'")))[0].contains("nested"));
    }
}

#[test]
fn a_damaged_file_compiles_or_has_a_located_error() {
    let whole: Vec<_> = r#"% start S[+F]
        S[SEM=<\x.?f(x) -> é>, A=(1)n[B=-1], C->(1)]/?x -> A[F=?f, L=[r'\'', "\u00e9"]]/?x | 'é'
        A[F=(?a + {b, c} + ()), G={/}]/B -> A[F=?a] \
            'a'"#
        .chars()
        .collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let mut text = whole.clone();
        for _ in 0..random.usize(1..4) {
            text[random.usize(..whole.len())] = whole[random.usize(..whole.len())];
        }
        text.truncate(random.usize(1..whole.len() * 2));
        let compilation = compile(&String::from_iter(text));
        let messages = messages(&compilation);
        assert!(compilation.compiled.is_some() || !messages.is_empty());
        assert!(messages.iter().all(|message| message.starts_with("test.fcfg:")), "{messages:?}");
    }
}
