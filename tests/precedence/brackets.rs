//! No pair of brackets can be removed with the meaning kept, whatever the order of the rules.

use crate::{FEATURES, Language, generate, meanings, random};
use ambigram_interpreter::Wanted;
use fastrand::Rng;

#[test]
fn a_copy_of_a_rule_is_used_where_it_needs_no_brackets() {
    let source = r#"
        pub stat = ^lead ";";
        e = a:e ".p" <=> Dot(a) | ^atom | "{}" <=> Obj;
        lead = a:lead ".p" <=> Dot(a) | ^atom;
        atom = "x" <=> X | "(" ^e ")";
    "#;
    for language in Language::on_each_engine(source) {
        language.assert_both_ways("x .p ;", "Dot(X)");
        language.assert_both_ways("( {} .p ) ;", "Dot(Obj)");
        let all = |texts: &mut ambigram_interpreter::Texts<'_>| {
            texts.map(|text| text.ok()).collect::<Vec<_>>()
        };
        let texts = language.interpreter().generate(&"Dot(X)".parse().unwrap(), Wanted::All, all);
        assert_eq!(texts, [Some("x .p ;".into())], "{}", language.source);
    }
}

#[test]
fn brackets_that_do_not_lead_back_are_left_out_too() {
    let source = r#"pub lead = "(" ^e ")" | "x" <=> X; e = "x" <=> X | "{}" <=> Obj;"#;
    let source = format!(r#"pub top = ^lead; e = "y" <=> Y; {}"#, &source[4..]);
    for language in Language::on_each_engine(&source) {
        language.assert_both_ways("x", "X");
        language.assert_both_ways("( {} )", "Obj");
    }
}

#[test]
fn the_first_rule_still_chooses_the_words() {
    let source = r#"
        left "+"; left "*";
        pub e = a:e "+" b:e <=> Add(a, b) | a:e "*" b:e <=> Mul(a, b) | "x" <=> X | "(" ^e ")"
            | "sum" a:e "+" b:e "end" <=> Add(a, b);
    "#;
    let language = Language::new(&format!("ambiguous; {source}"));
    language.assert_both_ways("( x + x ) * x", "Mul(Add(X, X), X)");
}

/// Expressions in up to three categories, each of which has some of the same rules.
fn random_grammar(rng: &mut Rng) -> String {
    const RULES: [&str; 8] = [
        r#"a:SELF "+" b:ANY <=> Add(a, b)"#,
        r#"a:ANY "*" b:SELF <=> Mul(a, b)"#,
        r#""-" a:ANY <=> Neg(a)"#,
        r#"a:SELF ".p" <=> Dot(a)"#,
        r#"a:ANY ".p" <=> Dot(a)"#,
        r#""-" "{}" ".p" <=> Neg(Dot(Obj))"#,
        r#""{}" <=> Obj"#,
        r#""[" all:ANY ++ "," "]" <=> List(all)"#,
    ];
    let count = rng.usize(1..=3);
    let mut rules = Vec::new();
    for category in 0..count {
        let mut own: Vec<_> =
            RULES.iter().filter(|_| rng.u32(..5) < 3).map(|&own| own.to_owned()).collect();
        own.push(r#""x" <=> X"#.into());
        own.push(r#""(" ^ANY ")""#.into());
        for mut rule in own {
            if rule.starts_with("a:") && rng.u32(..6) == 0 {
                rule.insert_str(0, ["!\"{}\" ", "!\"-\" ", "#[above(\"+\")] "][rng.usize(..3)]);
            }
            let any = if rng.bool() { category } else { rng.usize(..count) };
            let rule =
                rule.replace("SELF", &format!("e{category}")).replace("ANY", &format!("e{any}"));
            rules.push(format!("e{category} = {rule};\n"));
        }
    }
    rng.shuffle(&mut rules);
    let mut levels = ["+", "*", "-", ".p"]
        .map(|token| format!("{} \"{token}\";", ["left", "right"][rng.usize(..2)]));
    rng.shuffle(&mut levels);
    let start = ["", "!\"{}\""][rng.usize(..2)];
    format!("pub s = {start} ^e0 \";\"; {}\n{}", levels.concat(), rules.concat())
}

fn random_meaning(rng: &mut Rng, depth: u32) -> String {
    let choice = rng.usize(..if depth == 0 { 2 } else { 7 });
    let mut part = || random_meaning(rng, depth - 1);
    match choice {
        0 => "X".into(),
        1 => "Obj".into(),
        2 => format!("Neg({})", part()),
        3 => format!("Dot({})", part()),
        4 => format!("Add({}, {})", part(), part()),
        5 => format!("Mul({}, {})", part(), part()),
        _ => format!("List([{}, {}])", part(), part()),
    }
}

/// The text without each of its pairs of brackets in turn.
pub fn without_a_pair(text: &str) -> Vec<String> {
    let mut open = Vec::new();
    let mut texts = Vec::new();
    for (end, character) in text.char_indices() {
        if character == '(' {
            open.push(end);
        } else if character == ')' {
            let start = open.pop().unwrap();
            texts.push(format!(
                "{} {} {}",
                &text[..start],
                &text[start + 1..end],
                &text[end + 1..]
            ));
        }
    }
    texts
}

#[test]
fn random_grammars_print_no_pair_that_can_be_removed() {
    let mut rng = Rng::with_seed(5);
    let mut pairs = 0;
    let mut failures = 0;
    for _ in 0..random::rounds(100) {
        let source = random_grammar(&mut rng);
        for engine in ["", "ambiguous;", FEATURES] {
            let language = Language::attempt(&format!("{source}{engine}"), None);
            if !language.is_sound() {
                assert!(engine.is_empty(), "{source}{:?}", language.messages());
                continue;
            }
            let interpreter = language.interpreter();
            let all: Vec<_> = (0..30).map(|_| random_meaning(&mut rng, 3)).collect();
            failures += usize::from(
                std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
                    for meaning in all {
                        let Some(text) = generate(&interpreter, &meaning) else { continue };
                        let means = |text: &str| meanings(&interpreter, text).contains(&meaning);
                        assert!(means(&text), "{}{meaning}: {text}", language.source);
                        for shorter in without_a_pair(&text) {
                            assert!(!means(&shorter), "{}{meaning}: {text}", language.source);
                            pairs += 1;
                        }
                    }
                }))
                .is_err(),
            );
        }
    }
    assert_eq!(failures, 0, "{pairs}");
    assert!(pairs > 500, "{pairs}");
}
