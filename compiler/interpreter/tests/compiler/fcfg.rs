//! NLTK's `.fcfg` files. The expected trees and meanings are those of NLTK 3.10.

use crate::{compile_as, messages};
use ambigram_compiler::{Compilation, Settings};
use ambigram_engines::unify::Verbatim;
use ambigram_interpreter::Tables;
use ambigram_runtime::options::Options;
use std::path::Path;

fn compile(text: &str) -> Compilation {
    compile_as("test.fcfg", text, &Settings::default())
}

/// The meaning of each tree.
fn meanings(grammar: &str, input: &str) -> Vec<String> {
    let (compilation, options) = (compile(grammar), Options::new());
    let Some(compiled) = &compilation.compiled else { panic!("{:?}", messages(&compilation)) };
    let tables = Tables::new(compiled);
    let grammar = tables.features(&Verbatim).unwrap();
    let Ok(forest) = grammar.parser().forest(0, input, &options) else { return Vec::new() };
    let meaning = |tree| grammar.meaning(&forest, tree, &options).unwrap().to_string();
    forest.derivations().map(meaning).collect()
}

/// Whether two values unify.
fn agree(first: &str, second: &str) -> bool {
    let grammar = format!("S -> A[F=?x] B[F=?x]\nA[F={first}] -> 'a'\nB[F={second}] -> 'b'");
    meanings(&grammar, "a b").len() == 1
}

#[test]
fn values_unify_as_in_nltk() {
    for (first, second, wanted) in [
        ("sg", "'sg'", true),
        ("007", "7", true),
        ("7", "'7'", false),
        ("None", "'None'", false),
        ("[+G]", "[G=True, H=a,]", true),
        ("[+G]", "[-G]", false),
        ("n[G=a]", "[H=b]", true),
        ("n[G=a]", "m[G=a]", false),
        ("?t[G=?t]", "n[G=n]", true),
        ("?t[G=?t]", "n[G=m]", false),
        ("n[]/m", "n[]", false),
        ("n[]/m", "n[]/m[+G]", true),
        ("[G=(1)[], H->(1)]", "[G=[I=a], H=[J=b]]", true),
        ("[G=(1)[], H->(1)]", "[G=[I=a], H=[I=b]]", false),
        ("[a, ?y]", "[?z, b]", true),
        ("[a, b]", "[a]", false),
        ("{a, b}", "{b + {a, b}}", true),
        ("(a + (b, c))", "(a, b, c)", true),
        (r"<\x.f(x) and a>", r"<(\x.f(x)) & a>", true),
    ] {
        assert_eq!(agree(first, second), wanted, "{first} and {second}");
    }
}

#[test]
fn values_become_terms() {
    for (value, term) in [
        (r"'\x41\u00e9\101\n\d#]'", r#""AéA\n\\d#]""#),
        (r#"(r'\n', """a"b""", -03, None, False)"#, r#"("\\n", "a\"b", -3, None, false)"#),
        ("[a, (/), {/}]", r#"["a", (), Set()]"#),
        ("(?a + b + ?t)", r#"("a", "b", 1, 2)"#),
        ("{?s + a + c}", r#"Set("a", "b", "c")"#),
        ("<app(?f, ?c)>", "<all x.(p(x) -> q(x,c))>"),
        (
            "<exists x.?f(x) \\\n <-> r(@v,@v)>",
            "<(exists x.all z1.(p(z1) -> q(z1,x)) <-> r(z2,z2))>",
        ),
    ] {
        let grammar = format!(
            "S[SEM={value}] -> A[A=?a, T=?t, S=?s, F=?f, C=?c]
            A[A=a, T=(1, 2), S={{b, a}}, F=<\\y.all x.(p(x) -> q(x,y))>, C=<c>] -> 'a'"
        );
        assert_eq!(meanings(&grammar, "a"), [term]);
    }
}

#[test]
fn a_category_without_a_slash_has_none() {
    let grammar = "S -> NP VP | 'who' S/NP
        S/?x -> NP VP/?x
        VP -> 'saw' NP
        VP/?x -> 'saw' NP/?x
        NP -> 'we'
        NP/NP ->";
    let inputs = ["we saw we", "who we saw", "we saw", "who we saw we", "who saw we"];
    assert_eq!(inputs.map(|input| meanings(grammar, input).len()), [1, 1, 0, 0, 0]);
}

#[test]
fn the_start_has_its_features() {
    for (start, counts) in [("", [1, 0]), ("% start S[-F]", [0, 1]), ("%start S", [1, 1])] {
        let grammar = format!("{start}\nS[+F] -> 'a'\nS[-F] -> 'b'");
        assert_eq!(["a", "b"].map(|input| meanings(&grammar, input).len()), counts);
    }
}

#[test]
fn rules_that_become_equal_give_one_tree() {
    let rules =
        "S -> P\nP[F=a] -> N[F=a]\nP[F=?x] -> N[F=?x]\nP[F=?x] -> N[F=?x]\nN[F=a] -> 'a' | 'a'";
    assert_eq!(meanings(rules, "a").len(), 1);
    assert_eq!(meanings(&format!("{rules}\nN -> 'any'"), "any").len(), 2);
}

#[test]
fn a_repeated_rule_gives_one_tree_however_it_is_spelt() {
    for (first, second, trees) in [
        ("F=(1)[H=1], G->(1)", "F=(1)[H=1], G->(1)", 1),
        ("F=(1)[H=1], G->(1)", "G=(2)[H=1], F->(2)", 1),
        ("F=(1)[a], G->(1)", "F=(1)[a], G->(1)", 1),
        ("F=(1)[H=1]", "F=[H=1]", 1),
        (r"F=<\x.dog(x)>", r"F=<\y.dog(y)>", 1),
        ("F=(1)[H=1], G->(1)", "F=(1)[H=2], G->(1)", 2),
        ("F=(1)[H=1], G->(1)", "F=[H=1], G=[H=1]", 2),
        ("F=(1)[], G=(2)[], H->(1), I->(2)", "F=(1)[], G=(2)[], H->(2), I->(1)", 2),
        (r"F=<\x y.see(x,y)>", r"F=<\y x.see(x,y)>", 2),
        ("F=?x", "F=?y", 2),
    ] {
        let grammar = format!("S -> A\nA[{first}] -> 'a'\nA[{second}] -> 'a'");
        assert_eq!(meanings(&grammar, "a").len(), trees, "{first} and {second}");
    }
    for value in ["a", "(a, b)", "[G=1]", "<ann>"] {
        let grammar = format!("S -> A[F=?x] | A[F=?y]\nA[F={value}] -> 'a'");
        assert_eq!(meanings(&grammar, "a").len(), 1, "{value}");
    }
}

/// The first line of each message, without the name of the file.
fn warnings(rules: &str) -> Vec<String> {
    let found = messages(&compile(&format!("%start S\n{rules}")));
    found.iter().map(|text| text.lines().next().unwrap().replace("test.fcfg:", "")).collect()
}

#[test]
fn values_that_nltk_would_compare_and_not_unify_get_a_warning() {
    for (rules, wanted) in [
        ("S -> A[F=(?y, b)]\nA[F=(a, b)] -> 'a'", "2:10: this tuple holds a variable"),
        ("S -> A[F=[G=(?y, b)]]\nA -> 'a'", "2:13: this tuple holds a variable"),
        ("S -> A[F=(a, b)]\nA[F=(?y, b)] -> 'a'", "3:5: this tuple holds a variable"),
        ("S -> A[F={[G=1]}]\nA -> 'a'", "2:10: this set holds a structure"),
        (
            "S -> A[F=?x] A[F=?x]\nA[F=?v] -> B[G=?v]\nB[G=<dog(?y)>] -> 'a'",
            "4:5: this formula holds a variable",
        ),
    ] {
        assert_eq!(warnings(rules), [format!("{wanted}, so it may match more than in NLTK")]);
    }
    for rules in [
        "S -> A[F=[?y, b]]\nA[F=[a, b]] -> 'a'",
        "S -> A[F=(a, b)]\nA[F=(?y, b)] -> B[G=?y]\nB[G=a] -> 'a'",
        "S[SEM=?x] -> A[F=?x]\nA[F=(?y, [G=1])] -> 'a'",
    ] {
        assert_eq!(warnings(rules), [""; 0], "{rules}");
        assert_eq!(meanings(&format!("%start S\n{rules}"), "a").len(), 1);
    }
}

#[test]
fn a_free_variable_of_a_formula_gets_a_warning_whose_advice_works() {
    let rules = |noun| format!("S[SEM=<?a & ?b>] -> A[SEM=?a] A[SEM=?b]\nA[SEM=<{noun}>] -> 'a'");
    assert_eq!(warnings(&rules("dog(x)")), ["3:7: nothing in this formula binds `x`"]);
    assert_eq!(
        warnings(&rules("all x.P(x,e1)")),
        ["3:7: nothing in this formula binds `P` and `e1`"]
    );
    for (noun, meaning) in [
        ("dog(@x)", "<(dog(z1) & dog(z2))>"),
        ("dog(rex)", "<(dog(rex) & dog(rex))>"),
        ("all x.p(x)", "<(all x.p(x) & all x.p(x))>"),
    ] {
        assert_eq!(warnings(&rules(noun)), [""; 0]);
        assert_eq!(meanings(&format!("%start S\n{}", rules(noun)), "a a"), [meaning]);
    }
}

#[needs::variable("AMBIGRAM_CORPUS")]
#[test]
fn the_grammars_of_the_book_give_what_nltk_gives() {
    let corpus = std::env::var_os("AMBIGRAM_CORPUS").expect("AMBIGRAM_CORPUS is set");
    let gift = "<all x.(dog(x) -> exists z1.(bone(z1) & give(angus,z1,x)))>";
    let query = r#"("SELECT", "City FROM city_table", "WHERE", "", "", "Country=\"china\"")"#;
    let cases: [(_, _, &[&str]); 9] = [
        ("feat0", "Kim likes children", &["()"]),
        ("feat0", "this dogs walk", &[]),
        ("feat1", "who do you claim that you like", &["()"]),
        ("feat1", "you like", &[]),
        ("german", "ich folge den Katzen", &["()"]),
        ("german", "ich folge die Katzen", &[]),
        ("simple-sem", "Angus gives a bone to every dog", &[gift]),
        ("sql0", "What cities are located in China", &[query]),
        ("sql1", "What cities are located in China", &[query]),
    ];
    for (name, input, wanted) in cases {
        let path = Path::new(&corpus).join(format!("nltk/book/{name}.fcfg"));
        let grammar = ambigram_compiler::load(&path).unwrap();
        assert_eq!(meanings(&grammar, input), wanted, "{input}");
        assert!(!messages(&compile(&grammar)).concat().contains("NLTK"), "{name}");
    }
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
