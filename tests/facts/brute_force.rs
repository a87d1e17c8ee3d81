//! The chart against a list of all the trees of seeded random grammars.

use crate::{compile, sorted, terms};
use ambigram_interpreter::{Interpreter, Limits};
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};

const CATEGORIES: usize = 3;
const VARIABLES: usize = 3;
const MOST_WORDS: usize = 5;
/// Comparing more facts than this by brute force takes too long.
const MOST_FACTS: usize = 7;

/// A predicate or a category, and its two variables.
type Atom = (usize, [usize; 2]);

enum Daughter {
    Word(char),
    Category(Atom),
}

struct Rule {
    mother: Atom,
    daughters: Vec<Daughter>,
    facts: Vec<Atom>,
}

/// No rule is empty, and one with a single daughter has a word or a later category. So a text of
/// some length has only so many trees.
fn random_rule(random: &mut Rng, mother: usize, is_lexical: bool) -> Rule {
    let atom = |random: &mut Rng, name| (name, [0; 2].map(|_| random.usize(..VARIABLES)));
    let length = if is_lexical { 1 } else { random.usize(1..=3) };
    let least = if length == 1 { mother + 1 } else { 0 };
    let daughter = |random: &mut Rng| {
        if is_lexical || least == CATEGORIES || random.u8(..3) == 0 {
            return Daughter::Word(random.char('a'..='c'));
        }
        let category = random.usize(least..CATEGORIES);
        Daughter::Category(atom(random, category))
    };
    let daughters = (0..length).map(|_| daughter(random)).collect();
    let predicates: Vec<_> = (0..random.usize(..3)).map(|_| random.usize(..3)).collect();
    let facts = predicates.into_iter().map(|name| atom(random, name)).collect();
    Rule { mother: atom(random, mother), daughters, facts }
}

fn show_facts(facts: &[Atom], prefix: &str) -> String {
    let show = |(name, [a, b]): &Atom| format!("P{name}({prefix}{a}, {prefix}{b})");
    facts.iter().map(show).collect::<Vec<_>>().join(", ")
}

fn show(rules: &[Rule], has_features: bool) -> String {
    let category = |(name, [a, b]): Atom| match has_features {
        true => format!("c{name}[a: _v{a}, b: _v{b}] "),
        false => format!("c{name} "),
    };
    let mut text = String::from("ambiguous; pub s = c0;\n");
    for rule in rules {
        text += &(category(rule.mother) + "= ");
        for daughter in &rule.daughters {
            text += &match *daughter {
                Daughter::Word(word) => format!("\"{word}\" "),
                Daughter::Category(atom) => category(atom),
            };
        }
        if has_features && !rule.facts.is_empty() {
            text += &format!("says {}", show_facts(&rule.facts, "_v"));
        }
        text += ";\n";
    }
    text
}

/// A tree that is finished from the left.
#[derive(Clone, Default)]
struct Tree {
    words: Vec<String>,
    facts: Vec<Atom>,
    /// For each variable, the least that it equals.
    classes: Vec<usize>,
}

fn finish(rules: &[Rule], mut tree: Tree, goals: &[Daughter], found: &mut Vec<Tree>) {
    let copy = |daughter: &Daughter, base: usize| match *daughter {
        Daughter::Word(word) => Daughter::Word(word),
        Daughter::Category((name, own)) => Daughter::Category((name, own.map(|v| v + base))),
    };
    match goals {
        _ if tree.words.len() + goals.len() > MOST_WORDS => {}
        [] => {
            tree.facts.iter_mut().for_each(|fact| fact.1 = fact.1.map(|v| tree.classes[v]));
            found.push(tree);
        }
        [Daughter::Word(word), rest @ ..] => {
            tree.words.push(word.to_string());
            finish(rules, tree, rest, found);
        }
        [Daughter::Category((name, wanted)), rest @ ..] => {
            for rule in rules.iter().filter(|rule| rule.mother.0 == *name) {
                let (mut tree, base) = (tree.clone(), tree.classes.len());
                tree.classes.extend(base..base + VARIABLES);
                for (&a, b) in wanted.iter().zip(rule.mother.1) {
                    let (a, b) = (tree.classes[a], tree.classes[base + b]);
                    tree.classes.iter_mut().filter(|v| **v == a.max(b)).for_each(|v| *v = a.min(b));
                }
                tree.facts.extend(rule.facts.iter().map(|fact| (fact.0, fact.1.map(|v| v + base))));
                let own = rule.daughters.iter().map(|daughter| copy(daughter, base));
                let goals: Vec<_> = own.chain(rest.iter().map(|goal| copy(goal, 0))).collect();
                finish(rules, tree, &goals, found);
            }
        }
    }
}

/// Whether the facts are the same but for order and names, given some `pairs` of names.
fn are_alike(first: &[Atom], second: &[Atom], pairs: &[(usize, usize)]) -> bool {
    let [fact, rest @ ..] = first else { return second.is_empty() };
    first.len() == second.len()
        && (0..second.len()).filter(|&index| second[index].0 == fact.0).any(|index| {
            let mut others = second.to_vec();
            let new = fact.1.into_iter().zip(others.remove(index).1);
            let pairs: Vec<_> = pairs.iter().copied().chain(new).collect();
            pairs.iter().all(|a| pairs.iter().all(|b| (a.0 == b.0) == (a.1 == b.1)))
                && are_alike(rest, &others, &pairs)
        })
}

fn grammar_and_trees(seed: u64) -> (Vec<Rule>, Vec<Tree>, Rng) {
    let mut random = Rng::with_seed(seed);
    let rules: Vec<_> = (0..3 * CATEGORIES)
        .map(|index| random_rule(&mut random, index % CATEGORIES, index < CATEGORIES))
        .collect();
    let (start, mut trees) = (Tree { classes: vec![0, 1], ..Tree::default() }, Vec::new());
    finish(&rules, start, &[Daughter::Category((0, [0, 1]))], &mut trees);
    (rules, trees, random)
}

#[test]
fn the_texts_of_some_facts_are_those_of_the_trees_that_have_them() {
    let (mut said, mut refused, mut skipped) = (0, 0, 0);
    for seed in 0..80 {
        let (rules, trees, mut random) = grammar_and_trees(seed);
        let compilation = compile(&show(&rules, true));
        let limits = Limits { work: Some(20_000), ..Limits::default() };
        let interpreter = Interpreter::new(&compilation, limits).expect("a sound grammar");
        let Ok(engine) = interpreter.facts() else { continue };
        let parser = crate::interpret(&compilation);
        let small: Vec<_> = trees.iter().filter(|tree| tree.facts.len() <= MOST_FACTS).collect();
        for round in 0..8 {
            let tree = small[random.usize(..small.len())];
            let (text, mut facts) = (tree.words.join(" "), tree.facts.clone());
            let readings = parser.parse(&text).unwrap();
            let is_own = |list: ambigram::Term| are_alike(&atoms(&list), &facts, &[]);
            assert!(
                parser.facts().unwrap().of(&readings).any(|list| is_own(list.unwrap())),
                "{seed}: {text}"
            );

            random.shuffle(&mut facts);
            if let ([first, .., last], 1) = (&mut facts[..], round % 2) {
                first.1[0] = last.1[1];
            }
            let same = trees.iter().filter(|other| are_alike(&other.facts, &facts, &[]));
            let expected: BTreeSet<_> = same.map(|other| other.words.join(" ")).collect();
            let given = show_facts(&facts, "i");
            let (mut found, mut is_whole) = (BTreeSet::new(), true);
            for (index, text) in engine.say(&terms(&given)).take(60).enumerate() {
                let is_spent = |error: &_| format!("{error}").contains("budget");
                is_whole &= index < 59 && !text.as_ref().is_err_and(is_spent);
                found.extend(text.ok().filter(|text| text.split(' ').count() <= MOST_WORDS));
            }
            assert!(found.is_subset(&expected), "{seed}: {given}");
            assert!(!is_whole || found == expected, "{seed}: {given}");
            *match (is_whole, found.is_empty()) {
                (false, _) => &mut skipped,
                (true, false) => &mut said,
                (true, true) => &mut refused,
            } += 1;
        }
    }
    assert!(said > 200 && refused > 50 && skipped < said, "{said}, {refused}, {skipped}");
}

/// Reads back a list of facts such as `P1(x2, x1)`.
fn atoms(list: &ambigram::Term) -> Vec<Atom> {
    let atom = |fact: ambigram::TermRef<'_>| {
        let text = fact.to_string();
        let mut numbers = text.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok());
        let [name, a, b] = [(); 3].map(|()| numbers.next().unwrap());
        (name, [a, b])
    };
    list.view().parts().map(atom).collect()
}

#[test]
fn the_orders_of_some_words_are_those_of_the_trees_that_have_them() {
    for seed in 0..60 {
        let (rules, trees, _) = grammar_and_trees(seed);
        let mut by_bag = BTreeMap::<_, BTreeSet<_>>::new();
        for mut tree in trees {
            let text = tree.words.join(" ");
            tree.words.sort();
            by_bag.entry(tree.words.join(" ")).or_default().insert(text);
        }
        let compilation = compile(&show(&rules, seed % 2 == 0));
        let interpreter = crate::interpret(&compilation);
        for bag in ["a", "a b", "a a c", "a b c", "a b b c", "a a b c c"] {
            let is_refused = interpreter.order(bag).next().unwrap().is_err();
            assert_eq!(is_refused, !by_bag.contains_key(bag), "{seed}: {bag}");
        }
        for (bag, texts) in by_bag {
            assert_eq!(sorted(interpreter.order(&bag)), Vec::from_iter(texts), "{seed}: {bag}");
        }
    }
}
