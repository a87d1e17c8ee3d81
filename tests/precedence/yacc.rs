//! Levels settle shift/reduce conflicts as in yacc.

use crate::random::{self, Rule, WORDS, all_inputs, mention, spell};
use crate::{Language, generate, meanings};
use ambigram_compiler::grammar::Engine;
use ambigram_runtime::{lexer::Lexer, lr};
use fastrand::Rng;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

/// The levels from the loosest, each with its associativity and its members.
type Levels = Vec<(&'static str, Vec<char>)>;

/// A rule and how many of its daughters are read, each with the tokens that can follow.
type Items = BTreeMap<(usize, usize), BTreeSet<char>>;

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Shift(usize),
    Reduce(usize),
}

/// An LALR(1) parser, built in the plainest way. The last rule is the start and then `$`.
struct Yacc {
    rules: Vec<Rule>,
    actions: BTreeMap<(usize, char), Vec<Action>>,
    /// How many conflicts the levels have settled.
    settled: usize,
}

/// The tokens that `symbols` can start with, and `ε` if they can be empty.
fn first(symbols: &[char], known: &BTreeMap<char, BTreeSet<char>>) -> BTreeSet<char> {
    let mut tokens = BTreeSet::from(['ε']);
    for symbol in symbols {
        if !tokens.remove(&'ε') {
            break;
        }
        tokens.extend(known.get(symbol).cloned().unwrap_or([*symbol].into()));
    }
    tokens
}

fn close(rules: &[Rule], firsts: &BTreeMap<char, BTreeSet<char>>, items: &mut Items) {
    loop {
        let before = items.clone();
        for (&(rule, dot), follow) in &before {
            let [next, rest @ ..] = &rules[rule].daughters[dot..] else { continue };
            let mut tokens = first(rest, firsts);
            if tokens.remove(&'ε') {
                tokens.extend(follow);
            }
            for index in (0..rules.len()).filter(|&index| rules[index].mother == *next) {
                items.entry((index, 0)).or_default().extend(&tokens);
            }
        }
        if *items == before {
            return;
        }
    }
}

impl Yacc {
    /// The parser, unless a conflict is left.
    fn new(rules: &[Rule], levels: &Levels) -> Option<Self> {
        let start = Rule { mother: 'S', daughters: vec!['0', '$'], ..Rule::default() };
        let rules = [rules, &[start]].concat();
        let mut firsts: BTreeMap<_, _> = rules.iter().map(|own| (own.mother, [].into())).collect();
        for rule in rules.iter().cycle().take(rules.len().pow(2)) {
            let tokens = first(&rule.daughters, &firsts);
            firsts.entry(rule.mother).or_default().extend(tokens);
        }
        let mut states = vec![Items::from([((rules.len() - 1, 0), [].into())])];
        let mut actions = BTreeMap::new();
        let mut before = Vec::new();
        while states != before {
            before.clone_from(&states);
            for state in 0..states.len() {
                close(&rules, &firsts, &mut states[state]);
                let mut moves = BTreeMap::<char, Items>::new();
                for (&(rule, dot), follow) in &states[state] {
                    let Some(&next) = rules[rule].daughters.get(dot) else { continue };
                    moves.entry(next).or_default().insert((rule, dot + 1), follow.clone());
                }
                for (symbol, kernel) in moves {
                    let is_same = |own: &Items| own.keys().filter(|it| it.1 > 0).eq(kernel.keys());
                    let target = states.iter().position(is_same).unwrap_or(states.len());
                    states.resize(states.len().max(target + 1), Items::new());
                    for (item, follow) in kernel {
                        states[target].entry(item).or_default().extend(follow);
                    }
                    actions.insert((state, symbol), vec![Action::Shift(target)]);
                }
            }
        }
        for (state, items) in states.iter().enumerate() {
            for (&(rule, _), follow) in
                items.iter().filter(|(own, _)| own.1 == rules[own.0].daughters.len())
            {
                for &token in follow {
                    actions.entry((state, token)).or_default().push(Action::Reduce(rule));
                }
            }
        }
        Self { rules, actions, settled: 0 }.settle(levels)
    }

    fn settle(mut self, levels: &Levels) -> Option<Self> {
        let rank = |symbol| levels.iter().position(|level| level.1.contains(&symbol));
        for (&(_, token), actions) in &mut self.actions {
            let (shift @ Action::Shift(_), reduce @ Action::Reduce(rule)) = (match actions[..] {
                [_] => continue,
                [first, second] => (first, second),
                _ => return None,
            }) else {
                return None;
            };
            let rule = &self.rules[rule];
            let last = rule.daughters.iter().copied().rfind(|symbol| WORDS.contains(symbol));
            let next = rank(token)?;
            *actions = match (rank(rule.prec.or(last)?)?.cmp(&next), levels[next].0) {
                (Ordering::Greater, _) | (Ordering::Equal, "left") => vec![reduce],
                (Ordering::Less, _) | (Ordering::Equal, "right") => vec![shift],
                _ => Vec::new(),
            };
            self.settled += 1;
        }
        Some(self)
    }

    fn parse(&self, words: &[char]) -> Option<String> {
        let mut rest = words;
        // Each state, with the meaning of the category that led to it.
        let mut stack = vec![(0, None)];
        // Levels can make such a parser reduce for ever.
        for _ in 0..1000 {
            let action = |stack: &[(usize, _)], symbol| {
                self.actions.get(&(stack.last()?.0, symbol))?.first().copied()
            };
            match action(&stack, rest.first().copied().unwrap_or('$'))? {
                Action::Shift(_) if rest.is_empty() => return stack.pop()?.1,
                Action::Shift(target) => {
                    stack.push((target, None));
                    rest = &rest[1..];
                }
                Action::Reduce(index) => {
                    let rule = &self.rules[index];
                    let frames = stack.split_off(stack.len() - rule.daughters.len());
                    let parts: Vec<_> = frames.into_iter().filter_map(|frame| frame.1).collect();
                    let Action::Shift(target) = action(&stack, rule.mother)? else { return None };
                    stack.push((target, Some(random::meaning(index, &parts))));
                }
            }
        }
        None
    }
}

fn random_levels(rng: &mut Rng, rules: &mut [Rule]) -> Levels {
    let mut levels: Levels =
        (0..4).map(|_| (["left", "right", "nonassoc"][rng.usize(..3)], Vec::new())).collect();
    for member in WORDS.into_iter().chain(['p', 'q']) {
        levels[rng.usize(..4)].1.push(member);
    }
    levels.retain(|level| !level.1.is_empty());
    // On an infix or postfix rule `#[prec]` is also the level of its first operand, unlike `%prec`.
    let is_infix = |rule: &Rule| rule.daughters.len() > 1 && rule.daughters[0].is_ascii_digit();
    for rule in rules.iter_mut().filter(|rule| !is_infix(rule)) {
        rule.prec = rng.bool().then(|| ['p', 'q'][rng.usize(..2)]);
    }
    levels
}

/// Whether operators of two categories are each other's operands. Levels rank those even where yacc
/// has no conflict, as the manual says.
fn has_crossed_operators(rules: &[Rule]) -> bool {
    let operators = || rules.iter().filter(|rule| rule.daughters.len() > 1);
    operators().any(|earlier| {
        operators().any(|later| {
            earlier.mother != later.mother
                && earlier.daughters.last() == Some(&later.mother)
                && later.daughters.first() == Some(&earlier.mother)
        })
    })
}

fn declare(levels: &Levels) -> String {
    let members = |level: &[char]| level.iter().map(|&own| mention(own)).collect::<Vec<_>>();
    levels.iter().map(|level| format!("{} {};\n", level.0, members(&level.1).join(" "))).collect()
}

#[test]
fn random_grammars_get_the_parser_that_yacc_builds() {
    let mut rng = Rng::with_seed(1);
    let inputs = all_inputs(5);
    let mut compared = 0;
    for _ in 0..random::rounds(400) {
        let mut rules = random::rules(&mut rng);
        let levels = random_levels(&mut rng, &mut rules);
        if has_crossed_operators(&rules) {
            continue;
        }
        let source = declare(&levels) + &random::text(&rules);
        let Some(yacc) = Yacc::new(&rules, &levels).filter(|yacc| yacc.settled > 0) else {
            continue;
        };
        let sentences: Vec<_> =
            inputs.iter().filter_map(|own| Some((own, yacc.parse(own)?))).collect();
        let ours = Language::attempt(&source, None);
        if sentences.is_empty() || ours.messages().iter().any(|own| own.contains("derives")) {
            continue;
        }
        let compiled = ours.compilation.compiled.as_ref();
        let compiled = compiled.unwrap_or_else(|| panic!("{source}{:?}", ours.messages()));
        let lexer = Lexer::read(compiled.lexer_table());
        let tables = lr::Tables::read(compiled.lr_table().unwrap());
        let chart = Language::attempt(&source, Some(Engine::Chart));
        assert!(chart.is_sound() || chart.messages().concat().contains("the chart cannot"));
        let engines: Vec<_> = [&ours, &chart]
            .into_iter()
            .filter(|own| own.is_sound())
            .map(Language::interpreter)
            .collect();
        for words in &inputs {
            let text = spell(words);
            let meaning = yacc.parse(words);
            let is_sentence = lr::recognise(&lexer, &tables, 1, &text).is_ok();
            assert_eq!(is_sentence, meaning.is_some(), "{source}{text}");
            for engine in engines.iter().filter(|_| is_sentence || words.len() < 5) {
                assert_eq!(meanings(engine, &text), meaning.as_slice(), "{source}{text}");
            }
        }
        assert_says_only_what_yacc_reads(&ours, &rules, &yacc, &sentences);
        compared += 1;
    }
    assert!(compared > 60, "{compared}");
}

/// Each meaning has just one row of words, so the generator must print that if yacc reads it back,
/// and must refuse otherwise.
fn assert_says_only_what_yacc_reads(
    ours: &Language,
    rules: &[Rule],
    yacc: &Yacc,
    sentences: &[(&Vec<char>, String)],
) {
    let interpreter = ours.interpreter();
    for (words, meaning) in sentences {
        assert_eq!(generate(&interpreter, meaning), Some(spell(words)), "{}", ours.source);
    }
    let mut rng = Rng::with_seed(2);
    for _ in 0..30 {
        let mut words = Vec::new();
        let meaning = derive(&mut rng, rules, '0', 3, &mut words);
        let text = (yacc.parse(&words) == Some(meaning.clone())).then(|| spell(&words));
        assert_eq!(generate(&interpreter, &meaning), text, "{}{meaning}", ours.source);
    }
}

/// A random tree, whatever the levels say. The first rule of each category is a word.
fn derive(
    rng: &mut Rng,
    rules: &[Rule],
    mother: char,
    depth: u32,
    words: &mut Vec<char>,
) -> String {
    let own: Vec<_> = (0..rules.len()).filter(|&index| rules[index].mother == mother).collect();
    let index = own[if depth == 0 { 0 } else { rng.usize(..own.len()) }];
    let mut parts = Vec::new();
    for &symbol in &rules[index].daughters {
        match symbol.is_ascii_digit() {
            true => parts.push(derive(rng, rules, symbol, depth - 1, words)),
            false => words.push(symbol),
        }
    }
    random::meaning(index, &parts)
}

const UPDATE: &str = r#"
    pub statement = "update" t:table "set" "x" <=> Update(t);
    table = #[prec(high)] "t" <=> Table | "t" a:alias <=> Aliased(a);
    alias = "u" <=> U | "set" <=> Set;
"#;

#[test]
fn a_rule_above_the_next_token_ends_there() {
    for language in Language::on_each_engine(&format!(r#"nonassoc "set"; left high; {UPDATE}"#)) {
        language.assert_both_ways("update t set x", "Update(Table)");
        language.assert_both_ways("update t u set x", "Update(Aliased(U))");
        language.assert_refuses("update t set set x");
        assert_eq!(generate(&language.interpreter(), "Update(Aliased(Set))"), None);
    }
}

#[test]
fn a_rule_below_the_next_token_goes_on() {
    let source = format!(r#"left high; nonassoc "set"; {UPDATE} table = "(" ^table ")";"#);
    for language in Language::on_each_engine(&source) {
        language.assert_both_ways("update t set set x", "Update(Aliased(Set))");
        language.assert_both_ways("update ( t ) set x", "Update(Table)");
        language.assert_refuses("update t set x");
    }
}

#[test]
fn a_grammar_that_is_declared_ambiguous_keeps_what_one_token_cannot_tell() {
    let source = r#"
        ambiguous; left "+";
        pub s = short "+" "x" <=> Short | long <=> Long;
        short = "k" "+" "k";
        long = "k" "+" "k" "+" "y";
        nonassoc "set"; left high;
        s = table "set" <=> Update;
        table = #[prec(high)] "t" | "t" "set";
    "#;
    Language::new(source).assert_both_ways("k + k + x", "Short");
    Language::new(source).assert_both_ways("k + k + y", "Long");
}

#[test]
fn a_rule_that_always_loses_is_reported() {
    let source = r#"left "else"; left "if"; pub s = "go" | "if" s | "if" s "else" "stop";"#;
    let source = source.replace(r#"pub s"#, r#"pub top = s | "do" s "else"; s"#);
    let messages = Language::new(&source).messages();
    assert!(
        messages.len() == 1 && messages[0].contains("no text can use this rule"),
        "{messages:?}"
    );
}
