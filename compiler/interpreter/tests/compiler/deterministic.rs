//! The LR tables, against brute force and the canonical construction.

use crate::brute_force::{Language, is_lr1};
use crate::random::{Rules, WORDS, all_inputs, spell};
use crate::{compile, messages};
use ambigram_runtime::{lexer::Lexer, lr};
use fastrand::Rng;

/// Checks the verdict on the grammar and on every short input, and says whether it was accepted.
fn check(rules: &Rules) -> bool {
    let compilation = compile(&rules.text());
    let messages = messages(&compilation);
    if messages.iter().any(|message| message.contains("derives")) {
        return false;
    }
    assert_eq!(compilation.compiled.is_some(), is_lr1(rules), "{}{messages:?}", rules.text());
    let language = Language::new(rules, 4);
    let Some(compiled) = &compilation.compiled else {
        for example in messages
            .iter()
            .filter(|message| message.contains("` can be read"))
            .filter_map(|message| message.split('`').nth(1))
        {
            let words: Vec<_> = example.chars().filter(|word| *word != ' ').collect();
            assert!(words.len() > 4 || language.has(&words), "{}{example}", rules.text());
        }
        return false;
    };
    let (lexer, tables) =
        (Lexer::read(compiled.lexer_table()), lr::Tables::read(compiled.lr_table().unwrap()));
    for words in all_inputs(4) {
        let outcome = lr::recognise(&lexer, &tables, 1, &spell(&words));
        assert_eq!(outcome.is_ok(), language.has(&words), "{}{words:?}", rules.text());
        if let Err(error) = outcome {
            let read = error.span().start.div_ceil(2);
            let expected: Vec<_> = error.expected().iter().map(|token| token.as_str()).collect();
            assert_eq!(expected, language.next(&words[..read]), "{}{words:?}", rules.text());
            assert!(!expected.contains(&error.found().unwrap_or_default()));
        }
    }
    true
}

#[test]
fn random_grammars_accept_and_expect_what_brute_force_does() {
    let mut rng = Rng::with_seed(7);
    let accepted = (0..1200).filter(|_| check(&Rules::random(&mut rng))).count();
    assert!(accepted > 250, "{accepted}");
}

#[test]
fn grammars_that_tempt_lalr_to_merge_are_judged_as_canonical_lr1_judges_them() {
    let (mut rng, mut accepted) = (Rng::with_seed(8), 0);
    for _ in 0..300 {
        let mut rules = vec![
            ('1', vec!['c']),
            ('2', vec!['c']),
            ('3', vec!['c', ['1', '2'][rng.usize(..2)]]),
            ('4', vec!['c', '2']),
        ];
        for _ in 0..rng.u32(3..6) {
            let rule =
                ('0', vec![WORDS[rng.usize(..2)], rng.char('1'..='4'), WORDS[rng.usize(..2)]]);
            if !rules.contains(&rule) {
                rules.insert(0, rule);
            }
        }
        accepted += usize::from(check(&Rules(rules)));
    }
    assert!(accepted > 50, "{accepted}");
}

#[test]
fn only_the_states_that_need_it_are_split() {
    let states = |rules: &str| {
        compile(&format!(r#"{rules} m = "w"; n = "w"; e = e "+" t | t; t = "x" | "(" e ")";"#))
            .compiled
            .unwrap()
            .sizes()
            .states
            .unwrap()
    };
    let lalr = states(r#"pub s = "p" m "." e | "p" n "!" e | "q" n "?" e | "q" m ";" e;"#);
    assert_eq!(
        states(r#"pub s = "p" m "." e | "p" n "!" e | "q" n "." e | "q" m "!" e;"#),
        lalr + 1
    );
}

#[test]
fn precedence_costs_about_as_many_states_as_one_category_a_level() {
    let operators: Vec<_> = (0..15).map(|level| format!("\"op{level}\"")).collect();
    let levels: String = operators.iter().map(|operator| format!("left {operator};")).collect();
    let rules: String = operators.iter().map(|operator| format!("e {operator} e | ")).collect();
    let states = compile(&format!(r#"{levels} pub e = {rules} "x" | "(" e ")";"#))
        .compiled
        .unwrap()
        .sizes()
        .states
        .unwrap();
    assert!(states < 60, "{states}");
}
