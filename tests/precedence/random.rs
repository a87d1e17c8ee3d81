//! Small random grammars, in which each rule has a constructor of its own.

use fastrand::Rng;

/// The tokens. A category is a digit, and `0` is the start.
pub const WORDS: [char; 4] = ['a', 'b', 'c', 'd'];

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub mother: char,
    pub daughters: Vec<char>,
    /// The level in its `#[prec]`.
    pub prec: Option<char>,
    /// A token that it may not start with.
    pub not_first: Option<char>,
}

/// Rules of which many have the shape of an operator, or are the start of another.
pub fn rules(rng: &mut Rng) -> Vec<Rule> {
    let categories: Vec<char> = ('0'..='2').take(rng.usize(1..=3)).collect();
    let mut rules = Vec::<Rule>::new();
    for &mother in &categories {
        for index in 0..rng.u32(2..=4) {
            let shapes = ["mwm", "mwm", "mwc", "cwm", "wm", "mw", "wc", "c", "cc", "wcw", "ww", ""];
            let shape = if index == 0 { "w" } else { shapes[rng.usize(..shapes.len())] };
            let mut daughters = Vec::new();
            if index > 0 && shape.len() < 3 && rng.u32(..4) == 0 {
                daughters.clone_from(&rules[rules.len() - 1].daughters);
            }
            daughters.extend(shape.chars().map(|kind| match kind {
                'm' => mother,
                'c' => categories[rng.usize(..categories.len())],
                _ => WORDS[rng.usize(..WORDS.len())],
            }));
            if !rules.iter().any(|rule| rule.mother == mother && rule.daughters == daughters) {
                rules.push(Rule { mother, daughters, ..Rule::default() });
            }
        }
    }
    rules
}

/// A token, or the name of a level, as the notation has it.
pub fn mention(symbol: char) -> String {
    if WORDS.contains(&symbol) { format!("\"{symbol}\"") } else { symbol.to_string() }
}

/// The meaning of the rule at `index`, from those of its categories.
pub fn meaning(index: usize, parts: &[String]) -> String {
    if parts.is_empty() { format!("R{index}") } else { format!("R{index}({})", parts.join(", ")) }
}

/// The rules in the notation.
pub fn text(rules: &[Rule]) -> String {
    let mut text = String::from("pub ");
    for (index, rule) in rules.iter().enumerate() {
        text += &format!("n{} =", rule.mother);
        text.extend(rule.prec.map(|level| format!(" #[prec({})]", mention(level))));
        text.extend(rule.not_first.map(|word| format!(" !\"{word}\"")));
        let mut variables = Vec::new();
        for (position, &symbol) in rule.daughters.iter().enumerate() {
            if symbol.is_ascii_digit() {
                text += &format!(" v{position}:n{symbol}");
                variables.push(format!("v{position}"));
            } else {
                text += &format!(" \"{symbol}\"");
            }
        }
        text += &format!(" <=> {};\n", meaning(index, &variables));
    }
    text
}

/// Every row of up to `longest` words.
pub fn all_inputs(longest: usize) -> Vec<Vec<char>> {
    let mut all = vec![Vec::new()];
    let mut index = 0;
    while all[index].len() < longest {
        for word in WORDS {
            all.push([&all[index][..], &[word]].concat());
        }
        index += 1;
    }
    all
}

pub fn spell(words: &[char]) -> String {
    words.iter().map(char::to_string).collect::<Vec<_>>().join(" ")
}

/// How many grammars a test draws: `usual` times `AMBIGRAM_ROUNDS`, for a longer run by hand.
pub fn rounds(usual: usize) -> usize {
    usual * std::env::var("AMBIGRAM_ROUNDS").map_or(1, |times| times.parse().expect("a number"))
}
