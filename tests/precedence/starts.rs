//! `!token` at the start of a rule.

use crate::random::{self, Rule, WORDS, all_inputs, spell};
use crate::{FEATURES, Language, generate, meanings};
use fastrand::Rng;

/// The meanings of `words` as a symbol, by trying every rule at every split.
fn brute_force(
    rules: &[Rule],
    symbol: char,
    words: &[char],
    above: &[(char, usize)],
) -> Vec<String> {
    // The grammar has no cycle, so a category is not within itself over the same words.
    if above.contains(&(symbol, words.len())) {
        return Vec::new();
    }
    let above = [above, &[(symbol, words.len())]].concat();
    let mut meanings = Vec::new();
    for (index, rule) in rules.iter().enumerate().filter(|(_, rule)| rule.mother == symbol) {
        if rule.not_first.is_none_or(|word| words.first() != Some(&word)) {
            let rows = rows(rules, &rule.daughters, words, &above);
            meanings.extend(rows.iter().map(|parts| random::meaning(index, parts)));
        }
    }
    meanings
}

fn rows(
    rules: &[Rule],
    symbols: &[char],
    words: &[char],
    above: &[(char, usize)],
) -> Vec<Vec<String>> {
    let [first, rest @ ..] = symbols else {
        return Vec::from_iter(words.is_empty().then(Vec::new));
    };
    if !first.is_ascii_digit() {
        return words
            .strip_prefix(&[*first])
            .map_or(Vec::new(), |own| rows(rules, rest, own, above));
    }
    let mut all = Vec::new();
    for split in 0..=words.len() {
        for tail in rows(rules, rest, &words[split..], above) {
            let heads = brute_force(rules, *first, &words[..split], above);
            all.extend(heads.into_iter().map(|head| [vec![head], tail.clone()].concat()));
        }
    }
    all
}

#[test]
fn random_grammars_keep_just_the_trees_that_start_as_they_may() {
    let mut rng = Rng::with_seed(3);
    let mut compared = 0;
    for _ in 0..random::rounds(80) {
        let mut rules = random::rules(&mut rng);
        if Language::new(&format!("ambiguous; {}", random::text(&rules)))
            .messages()
            .concat()
            .contains("derives")
        {
            continue;
        }
        for rule in
            rules.iter_mut().filter(|rule| rule.daughters.first().is_some_and(char::is_ascii_digit))
        {
            rule.not_first = rng.bool().then(|| WORDS[rng.usize(..WORDS.len())]);
        }
        let source = random::text(&rules);
        let mut languages = vec![Language::attempt(&source, None)];
        languages.retain(Language::is_sound);
        for engine in ["ambiguous glr;", "ambiguous chart;", FEATURES] {
            languages.push(Language::new(&format!("{source}{engine}")));
        }
        let engines: Vec<_> = languages.iter().map(Language::interpreter).collect();
        for words in all_inputs(4) {
            let text = spell(&words);
            let mut expected = brute_force(&rules, '0', &words, &[]);
            expected.sort();
            for (engine, Language { source, .. }) in engines.iter().zip(&languages) {
                assert_eq!(meanings(engine, &text), expected, "{source}{text}");
                for meaning in expected.iter().take(3) {
                    assert_eq!(
                        generate(engine, meaning).as_ref(),
                        Some(&text),
                        "{source}{meaning}"
                    );
                }
            }
        }
        compared += 1;
    }
    assert!(compared > 40, "{compared}");
}

const EXPRESSIONS: &str = r#"
    left "+"; left ".p";
    e = a:e "+" b:e <=> Add(a, b) | a:e ".p" <=> Dot(a)
      | "{" "}" <=> Object | "fn" <=> Function | "x" <=> X | "(" ^e ")";
"#;

#[test]
fn a_statement_may_not_start_with_a_brace() {
    let statement = r#"pub s = !"{" !"fn" e:e ";" <=> Do(e) | "{" all:s* "}" <=> Block(all);"#;
    for language in Language::on_each_engine(&format!("{statement} {EXPRESSIONS}")) {
        language.assert_both_ways("{ }", "Block([])");
        language.assert_both_ways("( { } ) .p + { } ;", "Do(Add(Dot(Object), Object))");
        language.assert_both_ways(
            "{ ( fn ) ; x + fn ; }",
            "Block([Do(Function), Do(Add(X, Function))])",
        );
        language.assert_both_ways("( { } + x ) .p ;", "Do(Dot(Add(Object, X)))");
        language.assert_refuses("{ } .p ;");
    }
}

#[test]
fn a_category_may_start_at_one_place_with_and_without_a_restriction() {
    let statement = r#"pub s = !"{" e:e ";" <=> Do(e) | a:e "=" b:e ";" <=> Set(a, b);"#;
    for language in Language::on_each_engine(&format!("{statement} {EXPRESSIONS}")) {
        language.assert_both_ways("{ } .p = x ;", "Set(Dot(Object), X)");
        language.assert_both_ways("( { } ) .p ;", "Do(Dot(Object))");
        language.assert_refuses("{ } .p ;");
    }
}

#[test]
fn a_group_and_a_list_keep_to_a_restriction() {
    let statement =
        r#"pub s = "=>" (!"{" e:e) <=> Arrow(e) | !"{" all:e ++ "," ";" <=> Each(all);"#;
    for language in Language::on_each_engine(&format!("{statement} {EXPRESSIONS}")) {
        language.assert_both_ways("=> ( { } ) + x", "Arrow(Add(Object, X))");
        language.assert_both_ways("( { } ) , { } ;", "Each([Object, Object])");
        language.assert_refuses("=> { }");
    }
}

#[test]
fn brackets_go_round_the_whole_where_the_first_part_can_have_none() {
    let source = r#"
        pub s = !"{" ^e ";";
        e = o:object ".p" <=> Dot(o) | "(" ^e ")";
        object = "{" "}" <=> Empty | "this" <=> This;
    "#;
    for language in Language::on_each_engine(source) {
        language.assert_both_ways("this .p ;", "Dot(This)");
        language.assert_both_ways("( { } .p ) ;", "Dot(Empty)");
    }
}

#[test]
fn a_restriction_with_no_daughter_after_it_is_still_about_the_next_token() {
    let language = Language::new(r#"pub s = a:a "x"? "y" <=> S(a); a = !"x" <=> No | "a" <=> A;"#);
    language.assert_both_ways("y", "S(No)");
    language.assert_refuses("x y");
    assert_eq!(meanings(&language.interpreter(), "a x y"), ["S(A)"]);
}

#[test]
fn what_cannot_work_is_an_error() {
    for (source, message) in [
        (r#"pub s = "a" !"b" "c";"#, "a `!` cannot stand between two daughters"),
        (r#"pub s = !t t; t = "a";"#, "only a token can stand after `!`"),
        (r#"pub s = !"a" t; t = "a" "b";"#, "no text is left for `s`"),
        (r#"pub s = !"b" t; t = #[free] "a" "b";"#, "cannot reach into free daughters"),
    ] {
        let language = Language::attempt(source, None);
        assert!(!language.is_sound() && language.messages().concat().contains(message), "{source}");
    }
}
