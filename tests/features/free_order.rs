//! Free daughters against their expansion into a rule for each order, and what is refused.

use crate::{compile, messages, term};
use ambigram::{Count, Sentences, Term};
use ambigram_interpreter::with_start;
use ambigram_interpreter::{Interpreter, Limits, Wanted};
use fastrand::Rng;
use std::collections::BTreeSet;

/// Three words, and then three categories. A rule uses only those after its own, so all is finite.
const SYMBOLS: [&str; 6] = ["\"a\"", "\"b\"", "\"c\"", "n0", "n1", "n2"];

#[derive(Clone, Copy)]
struct Daughter {
    symbol: usize,
    is_optional: bool,
    is_named: bool,
    features: &'static str,
}

struct Rule {
    mother: usize,
    features: &'static str,
    daughters: Vec<Daughter>,
    is_free: bool,
}

struct Grammar {
    header: &'static str,
    rules: Vec<Rule>,
    constraints: Vec<(usize, usize)>,
}

fn permutations(items: &[usize]) -> Vec<Vec<usize>> {
    let with_first = |first: usize| {
        let rest = [&items[..first], &items[first + 1..]].concat();
        permutations(&rest).into_iter().map(move |rest| [vec![items[first]], rest].concat())
    };
    if items.is_empty() {
        vec![Vec::new()]
    } else {
        (0..items.len()).flat_map(with_first).collect()
    }
}

impl Daughter {
    fn text(self, index: usize, repeat: &str) -> String {
        let name = if self.is_named { format!("x{index}:") } else { String::new() };
        format!(" {name}{}{}{repeat}", SYMBOLS[self.symbol], self.features)
    }
}

impl Rule {
    fn text(&self, index: usize, body: &str, part: impl Fn(usize, Daughter) -> String) -> String {
        let named = self.daughters.iter().enumerate().filter(|own| own.1.is_named);
        let parts: Vec<_> = named.map(|(at, &own)| part(at, own)).collect();
        let parts =
            if parts.is_empty() { String::new() } else { format!("({})", parts.join(", ")) };
        format!("{}{} = {body} <=> R{index}{parts};\n", SYMBOLS[self.mother], self.features)
    }
}

impl Grammar {
    fn random(rng: &mut Rng, header: &'static str) -> Self {
        let features = |rng: &mut Rng| match header.contains("feature") {
            true => ["", "[f: A]", "[f: B]", "[f: _v]", "[f: _v]"][rng.usize(..5)],
            false => "",
        };
        let mut rules = Vec::new();
        for mother in 3..6 {
            for round in 0..rng.usize(1..=2) {
                let count = rng.usize([2..5, 1..4, 0..3][mother - 3].clone());
                let daughter = |_| {
                    let symbol =
                        Some(rng.usize(..6)).filter(|&own| own > mother).unwrap_or(rng.usize(..3));
                    let (is_optional, is_category) = (rng.u32(..4) == 0, symbol > 2);
                    let features = if is_category { features(rng) } else { "" };
                    Daughter { symbol, is_optional, is_named: is_category, features }
                };
                let daughters = (0..count).map(daughter).collect();
                // Some rule of each category must be able to match any daughter.
                let own = Some(features(rng))
                    .filter(|own| round > 0 || own.contains('_'))
                    .unwrap_or_default();
                rules.push(Rule { mother, features: own, daughters, is_free: rng.u32(..5) > 0 });
            }
        }
        let mut ranked: Vec<_> = (0..6).collect();
        rng.shuffle(&mut ranked);
        let constraint = |_| {
            let first = rng.usize(..5);
            (ranked[first], ranked[rng.usize(first + 1..6)])
        };
        let constraints = (0..rules.len() - 3).map(constraint).collect::<Vec<_>>();
        let is_used =
            |symbol| rules.iter().any(|rule| rule.daughters.iter().any(|own| own.symbol == symbol));
        let constraints =
            constraints.into_iter().filter(|own| is_used(own.0) && is_used(own.1)).collect();
        Self { header, rules, constraints }
    }

    fn precedes(&self, first: usize, second: usize) -> bool {
        let mut from_first = self.constraints.iter().filter(|own| own.0 == first);
        from_first.any(|own| own.1 == second || self.precedes(own.1, second))
    }

    fn written(&self) -> String {
        let mut text = format!("{} pub n0;\n", self.header);
        for &(first, second) in &self.constraints {
            text += &format!("order {} < {};\n", SYMBOLS[first], SYMBOLS[second]);
        }
        for (index, rule) in self.rules.iter().enumerate() {
            let mut body = String::from(if rule.is_free { "#[free]" } else { "" });
            for (at, own) in rule.daughters.iter().enumerate() {
                body += &own.text(at, if own.is_optional { "?" } else { "" });
            }
            text += &rule.text(index, &body, |at, _| format!("x{at}"));
        }
        text
    }

    /// A rule for each choice of the optional daughters of a free rule, in each permitted order.
    fn expanded(&self) -> String {
        let mut text = format!("{} pub n0;\n", self.header);
        for (index, rule) in self.rules.iter().enumerate() {
            let (daughters, mut seen) = (&rule.daughters, BTreeSet::new());
            let may_precede = |first: usize, second: usize| {
                let (own, other) = (daughters[first], daughters[second]);
                let is_tied =
                    !rule.is_free || (own.symbol, own.features) == (other.symbol, other.features);
                if is_tied { first < second } else { !self.precedes(other.symbol, own.symbol) }
            };
            for chosen in 0..1 << daughters.len() {
                let is_present = |at: usize| chosen >> at & 1 != 0;
                if (0..daughters.len()).any(|at| !is_present(at) && !daughters[at].is_optional) {
                    continue;
                }
                let present: Vec<_> = (0..daughters.len()).filter(|&at| is_present(at)).collect();
                for order in permutations(&present) {
                    let body: String = order.iter().map(|&at| daughters[at].text(at, "")).collect();
                    let form = rule.text(index, &body, |at, own| {
                        match (own.is_optional, is_present(at)) {
                            (false, _) => format!("x{at}"),
                            (true, true) => format!("Some(x{at})"),
                            (true, false) => "None".into(),
                        }
                    });
                    let fits = |at: usize| {
                        order[at + 1..].iter().all(|&later| may_precede(order[at], later))
                    };
                    if (0..order.len()).all(fits) && (seen.insert(form.clone()) || !rule.is_free) {
                        text += &form;
                    }
                }
            }
        }
        text
    }
}

fn texts(interpreter: &Interpreter<'_>, meaning: &Term, wanted: Wanted) -> Vec<String> {
    interpreter.generate(meaning, wanted, |texts| texts.take(500).map(Result::unwrap).collect())
}

fn sorted(items: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}

/// The trees, the meanings and what may come next.
fn outcome(interpreter: &Interpreter<'_>, text: &str) -> (Vec<String>, Vec<String>) {
    let Ok(readings) = interpreter.parse(text) else { return Default::default() };
    let trees = sorted(readings.trees().map(Result::unwrap));
    assert_eq!(readings.count(), Count::Exact(trees.len() as u128));
    (trees, sorted(readings.meanings().map(|meaning| meaning.unwrap().to_string())))
}

fn agrees_with_its_expansion(header: &'static str, seeds: std::ops::Range<u64>) {
    let (mut parsed, mut reordered) = (0, 0);
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let grammar = Grammar::random(rng, header);
        let source = grammar.written();
        let compilations = [compile(&source), compile(&grammar.expanded())];
        let both =
            compilations.each_ref().map(|own| Interpreter::new(own, Limits::default()).unwrap());
        let [free, expanded] = &both;
        let [listed, expected] = both.each_ref().map(|own| {
            own.with_language(|language, options| {
                sorted(Sentences::new(language, options).max_words(4).map(Result::unwrap))
            })
        });
        assert_eq!(listed, expected, "{source}");
        let completers = both.each_ref().map(Interpreter::completer);
        for round in 0..8 {
            let words = (0..rng.usize(..5)).map(|_| ["a ", "b ", "c "][rng.usize(..3)]).collect();
            let text: String = rng.choice(&listed).filter(|_| round < 4).cloned().unwrap_or(words);
            let (trees, meanings) = outcome(free, &text);
            assert_eq!((trees, meanings.clone()), outcome(expanded, &text), "{source}{text}");
            let [next, expected] = completers.each_ref().map(|completer| {
                let completion = completer.complete(&text).ok();
                completion.map(|all| all.tokens().map(|token| token.as_str()).collect::<Vec<_>>())
            });
            assert_eq!(next, expected, "{source}{text}");
            let Some(meaning) = rng.choice(&meanings).map(|meaning| term(meaning)) else {
                continue;
            };
            let said = texts(free, &meaning, Wanted::All);
            assert_eq!(texts(free, &meaning, Wanted::First), said[..1], "{source}{meaning}");
            if said.len() < 500 {
                assert_eq!(
                    sorted(said.clone()),
                    sorted(texts(expanded, &meaning, Wanted::All)),
                    "{source}{meaning}"
                );
            }
            (parsed, reordered) = (parsed + 1, reordered + usize::from(said[0] != text.trim()));
        }
        if !listed.is_empty() {
            free.with_language(|language, options| {
                for text in ambigram::Samples::new(language, seed, options).take(2) {
                    assert!(expanded.parse(&text.unwrap()).is_ok(), "{source}");
                }
            });
        }
    }
    assert!(parsed > 80 && reordered > 40, "{parsed} {reordered}");
}

#[test]
fn free_rules_equal_their_expansion_on_lr_and_glr() {
    agrees_with_its_expansion("ambiguous glr;", 0..40);
}

#[test]
fn free_rules_equal_their_expansion_on_the_chart() {
    agrees_with_its_expansion("ambiguous chart;", 100..140);
}

#[test]
fn free_rules_with_features_equal_their_expansion() {
    agrees_with_its_expansion("feature f: A | B;", 200..240);
}

fn sentences(source: &str) -> Vec<String> {
    let list = |start: ambigram_interpreter::Start<'_>| {
        sorted(Sentences::new(start.language, &Default::default()).map(Result::unwrap))
    };
    with_start(&compile(source), list).unwrap()
}

#[test]
fn a_wildcard_puts_a_daughter_first_or_last() {
    let rule = r#"pub s = #[free] "a" "b" "c" "d";"#;
    let list = |order| sentences(&format!("{rule} {order}"));
    assert_eq!(list(r#"order "d" < _ < "a";"#), ["d b c a", "d c b a"]);
    assert_eq!(list(r#"order _ < "b"; order "b" < "a";"#), ["c d b a", "d c b a"]);
    assert_eq!(list(r#"order "c" | "d" < _; order "b" < "a";"#), ["c d b a", "d c b a"]);
}

#[test]
fn constraints_hold_across_a_daughter_that_is_absent() {
    let source = r#"pub s = #[free] "c" "b"? "a"; order "a" < "b"; order "b" < "c";"#;
    assert_eq!(sentences(source), ["a b c", "a c"]);
}

#[test]
fn a_group_stays_together_and_is_ordered_as_its_daughters() {
    let source =
        r#"pub s = "<" (#[free] ("a" ~ "+") (#[free] "c" "d") "e") ">"; order "e" < "+" < "c";"#;
    assert_eq!(sentences(source), ["< e a+ c d >", "< e a+ d c >"]);
}

#[test]
fn constraints_tell_daughters_apart_by_their_features() {
    let source = r#"
        order np[case: Nom] < np[case: Acc | Dat];
        pub s = #[free] np[case: Acc] np[case: Nom] np[case: Dat];
        np[case: Nom] = "er"; np[case: Acc] = "es"; np[case: Dat] = "ihm";"#;
    assert_eq!(sentences(source), ["er es ihm", "er ihm es"]);
}

#[test]
fn a_gap_may_be_any_free_daughter() {
    let source = r#"
        gap np;
        pub s = ^clause | x:np[case: c] "," ^clause/(x:np[case: c]);
        clause = #[free] a:np[case: Nom] b:np[case: Acc] ^verb[subj: a, obj: b];
        order _ < verb;
        verb[subj: a, obj: b] = "videt" <=> Sees(a, b);
        np[case: Nom] = "puer" <=> Boy;
        np[case: Acc] = "canem" <=> Dog;"#;
    let compilation = compile(source);
    let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
    let said = texts(&interpreter, &term("Sees(Boy, Dog)"), Wanted::All);
    assert_eq!(said[..2], ["puer canem videt", "canem puer videt"]);
    assert_eq!(sorted(said.clone()), sentences(source));
    assert_eq!(said.len(), 4);
    said.iter().for_each(|text| assert_eq!(outcome(&interpreter, text).1, ["Sees(Boy, Dog)"]));
    assert!(interpreter.parse("canem , canem videt").is_err());
}

#[test]
fn a_clash_names_the_rule_and_no_helper() {
    let compilation = compile(
        r#"pub s = #[free] np[num: n] verb[num: n] "non"?;
        verb[num: Sg] = "videt"; verb[num: Pl] = "vident"; np[num: Sg] = "puer";"#,
    );
    let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
    let clashes = |text| {
        let clashes = interpreter.clashes(text, &interpreter.parse(text).err().unwrap());
        clashes
            .iter()
            .map(|own| format!("{} in {}", own.0.feature(), own.0.rule().unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(clashes("vident puer"), [r#"num in s = (#[free] np verb "non"?)"#]);
    assert_eq!([clashes("videt"), clashes("videt puer puer")], [[""; 0]; 2]);
}

fn many(count: usize, repeat: &str) -> String {
    format!(
        "pub s = #[free]{};",
        (0..count).map(|at| format!(" \"w{at}\"{repeat}")).collect::<String>()
    )
}

#[test]
fn twelve_equal_daughters_have_one_tree_and_few_rules() {
    let compilation = compile(&format!("pub s = #[free] \"b\" {};", "\"a\"? ".repeat(12)));
    assert!(compilation.compiled.as_ref().unwrap().grammar.rules.len() < 100);
    let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
    assert_eq!(outcome(&interpreter, "a a a b a a").0, ["(s a a a b a a)"]);
    assert!(interpreter.parse(&format!("b{}", " a".repeat(13))).is_err());
}

#[test]
fn with_features_thirty_two_daughters_are_free() {
    let compilation = compile(&format!("feature f: A; {}", many(32, "?")));
    let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
    assert_eq!(outcome(&interpreter, "w31 w0 w17").0, ["(s w31 w0 w17)"]);
    assert!(interpreter.parse("w31 w0 w31").is_err());
}

#[test]
fn mistakes_are_located() {
    let cyclic = "the constraints on order are cyclic";
    let (too_free, too_many) = (many(15, ""), many(33, ""));
    for (source, place, message) in [
        (r#"pub s = #[free] a b; a = "a"; b = "b"; order a < b; order b < a;"#, "b", cyclic),
        (r#"pub s = #[free] "a" "b"; order "a" < "a";"#, r#""a""#, cyclic),
        (r#"pub s = #[free] ("a" "c") "b"; order "a" < "b" < "c";"#, r#"("a" "c") "b""#, cyclic),
        (r#"pub s = #[free] "a" "b"; order "a" < c;"#, "c", "unknown category"),
        (r#"pub s = #[free] "a" "b" | c; c = "c"; order "a" < c;"#, "c", "no free daughter"),
        (r#"left "+"; pub s = #[free] #[prec("+")] "a" "+";"#, r#""+""#, "no precedence"),
        (r#"pub s = #[free] %group { "a" "b" };"#, r#"%group { "a" "b" }"#, "a block of layout"),
        (&too_free, &too_free[16..too_free.len() - 1], "too free"),
        (&too_many, &too_many[16..too_many.len() - 1], "may have 32 free daughters"),
    ] {
        let found = messages(source);
        assert!(
            matches!(&found[..], [one] if one.0 == place && one.1.contains(message)),
            "{source}: {found:?}"
        );
    }
}
