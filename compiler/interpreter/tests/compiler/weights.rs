//! Weights files: how they are matched with a grammar, and what is said when they cannot be.

use crate::{compile_as, messages};
use ambigram_compiler::weights::Weights;
use ambigram_compiler::{Compilation, Settings};
use ambigram_interpreter::with_start;
use ambigram_runtime::options::Options;

fn weighted(grammar: &str, weights: &str) -> Compilation {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.weights"), weights).unwrap();
    let text = format!("{grammar}\ninclude \"a.weights\";");
    Compilation::of_file("a.gram".as_ref(), text, folder.path(), &Settings::default())
}

fn probability(grammar: &str, weights: &str, input: &str) -> String {
    let compilation = weighted(grammar, weights);
    assert_eq!(messages(&compilation), [""; 0]);
    let total = with_start(&compilation, |start| {
        start.parser.forest(0, input, &Options::new()).unwrap().probability().unwrap().to_string()
    });
    total.unwrap()
}

fn keys(grammar: &str) -> Vec<String> {
    keys_of("a.gram", grammar)
}

fn keys_of(name: &str, grammar: &str) -> Vec<String> {
    let settings = Settings { weights: Weights::Training(None), ..Settings::default() };
    let network = compile_as(name, grammar, &settings).network.unwrap();
    network.keys.into_iter().map(|key| key.text).collect()
}

const GRAMMAR: &str = r#"pub s = "a" t | "b"; t = "c"?;"#;
const RULES: &str = "ambigram weights 1\n0.75 s = \"a\" t\n0.25 s = \"b\"\n";

/// Stored files have these, so they can never change.
#[test]
fn keys_are_the_rules_as_written_with_or_without_features() {
    let grammar = r#"ambiguous; token n: u8 = r"[0-9]";
        pub s = "a b" ~ n* ("\"" | t ++ (~ ",") | ()) (t "x")? | t ** ";";
        t = "y" | "y";"#;
    let expected = [
        "n+ = n",
        "n+ = n+ n",
        "n* = ()",
        "n* = n+",
        r#"t ++ "," = t"#,
        r#"t ++ "," = t ++ "," "," t"#,
        r#"("\"" | t ++ "," | ()) = "\"""#,
        r#"("\"" | t ++ "," | ()) = t ++ ",""#,
        r#"("\"" | t ++ "," | ()) = ()"#,
        r#"(t "x")? = ()"#,
        r#"(t "x")? = (t "x")"#,
        r#"t ++ ";" = t"#,
        r#"t ++ ";" = t ++ ";" ";" t"#,
        r#"t ** ";" = ()"#,
        r#"t ** ";" = t ++ ";""#,
        r#"s = "a\u{20}b" n* ("\"" | t ++ "," | ()) (t "x")?"#,
        r#"s = t ** ";""#,
        r#"t = "y""#,
        r#"t = "y" #2"#,
    ];
    let grammar = grammar.replace(": u8", "");
    assert_eq!(keys(&grammar), expected);
    assert_eq!(keys(&format!("feature f: A | B; {grammar}")), expected);
    let alike = r#"pub s = t[n: Sg | Pl, l: [x, ..x]] <=> One("1") | t[n: F(2)] <=> Two; t[n: _, l: _] = "t";"#;
    let details = [r#"[l: [x, ..x], n: Sg | Pl] <=> One("1")"#, "[n: F(2)] <=> Two"];
    assert_eq!(keys(alike)[..2], details.map(|it| format!("s = t with [] = {it}")));
}

#[test]
fn keys_have_the_formulas_of_nltk_as_they_were_written() {
    let grammar = r"S[SEM=<\x.?v(x)>] -> V[SEM=?v, +AUX]/V
        S[SEM=(?a + ?a), N={a,  b}] -> V[SEM=?a]/?x
        V[F=[G=sg]] -> 'a'";
    let expected = [
        r"S = V with [SEM: <\x.?v(x)>] = [/: V[], AUX: true, SEM: v]",
        "S = V with [N: {a, b}, SEM: (?a + ?a)] = [/: ?x[], SEM: a]",
        r#"V = "a""#,
    ];
    assert_eq!(keys_of("a.fcfg", grammar), expected);
}

#[test]
fn a_file_outlasts_edits_that_keep_the_rules() {
    let file = format!("# A note.\n{}\n  end", RULES.replace(' ', " \t"));
    assert_eq!(probability(GRAMMAR, &file, "a c"), "0.75");
    let edited =
        r#"ambiguous chart; pub s = #[weight(9)] "b" | "a" %line t; t = #[weight(0.5)] "c" | "d";"#;
    assert_eq!(probability(edited, &file, "a c"), "0.375");
}

#[test]
fn a_changed_grammar_is_told_where_it_differs() {
    let found =
        messages(&weighted(r#"pub s = "a" t | "b" "b"; t = "c"?;"#, &format!("{RULES}end")));
    assert_eq!(found.len(), 2, "{found:?}");
    assert!(
        found[0].starts_with("a.gram:1:17: the weights file has no weight for `s = \"b\" \"b\"`")
    );
    assert!(found[1].starts_with("a.weights:3:6: the grammar has no rule `s = \"b\"`"));
    assert!(found.iter().all(|message| message.contains("run `ambigram train` again")));
    let many: String = (0..100).map(|index| format!("1 x{index} = y\n")).collect();
    let found = messages(&weighted(GRAMMAR, &format!("{RULES}{many}end")));
    assert!(found.len() == 3 && found[2].contains("97 more"), "{found:?}");
}

#[test]
fn a_damaged_file_gets_one_error_at_its_place() {
    let moves = |lines| format!("{RULES}moves smoothing 1\nstate 0\nitem . s\n{lines}\nend");
    for (file, expected) in [
        (String::new(), "1:1: expected `ambigram weights 1`"),
        ("ambigram weights 2\nend".into(), "1:18: this weights file is of version 2"),
        (RULES.into(), "3:13: this weights file is cut short"),
        (format!("{RULES}end\n1 t = ()"), "5:1: expected nothing after `end`"),
        (format!("{RULES}0,5 t = \"c\"?\nend"), "4:1: expected a number"),
        (format!("{RULES}-1 t = \"c\"?\nend"), "4:1: expected a number"),
        (format!("{RULES}NaN t = \"c\"?\nend"), "4:1: expected a number"),
        (format!("{RULES}0.5\nend"), "4:1: expected a weight and a rule"),
        (format!("{RULES}1 s = \"b\"\nend"), "4:3: this rule is given a weight twice"),
        (moves("1 on \"z\" shift"), "7:6: the grammar has no token `\"z\"`"),
        (moves("1 on $ jump"), "7:8: expected `shift`"),
        (moves("1 on $ reduce to 9 by s = \"b\""), "7:18: the file has no state `9`"),
        (moves("1 on $ reduce to 0 by s = t"), "7:23: the grammar has no rule `s = t`"),
        (moves("state 1\nitem s = t ."), "7:7: no state of the grammar has the items of `1`"),
    ] {
        let found = messages(&weighted(GRAMMAR, &file));
        assert!(
            found.len() == 1 && found[0].starts_with(&format!("a.weights:{expected}")),
            "{found:?}"
        );
    }
}

#[test]
fn no_part_of_a_file_makes_the_compiler_panic() {
    let read = |name| std::fs::read_to_string(format!("../../tests/macro/{name}")).unwrap();
    let (grammar, file) = (read("pronouns.gram"), read("pronouns.weights"));
    let mut rng = fastrand::Rng::with_seed(5);
    let accepted = (0..150).filter(|_| {
        let start = rng.usize(..file.len());
        let end = (start + rng.usize(1..20)).min(file.len());
        let compilation = weighted(&grammar, &[&file[..start], &file[end..]].concat());
        let rank = |start: ambigram_interpreter::Start<'_>| {
            let forest = start.parser.forest(0, "one sees one", &Options::new()).unwrap();
            assert!(!forest.best_tree().unwrap().probability().ln().is_nan());
        };
        assert_eq!(with_start(&compilation, rank).is_some(), messages(&compilation).is_empty());
        compilation.compiled.is_some()
    });
    assert!((1..75).contains(&accepted.count()));
}
