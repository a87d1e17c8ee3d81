//! Small random context-free grammars.

use fastrand::Rng;

/// The tokens. A category is a digit.
pub const WORDS: [char; 3] = ['a', 'b', 'c'];

/// Rules as a mother and her daughters. Category `0` is the start, and every category has a rule.
#[derive(Clone, Debug)]
pub struct Rules(pub Vec<(char, Vec<char>)>);

impl Rules {
    pub fn random(rng: &mut Rng) -> Self {
        let categories: Vec<char> = ('0'..='3').take(rng.usize(1..=4)).collect();
        // Fewer words and more categories make for more ambiguity.
        let (mut rules, words, odds) = (Vec::new(), rng.usize(1..=3), rng.u32(2..=3));
        for &mother in &categories {
            for _ in 0..rng.u32(1..=3) {
                let length = [0, 1, 1, 2, 2, 2, 3, 3, 4][rng.usize(..9)];
                let symbol = |_| {
                    if rng.u32(..5) < odds {
                        WORDS[rng.usize(..words)]
                    } else {
                        categories[rng.usize(..categories.len())]
                    }
                };
                let rule = (mother, (0..length).map(symbol).collect());
                if !rules.contains(&rule) {
                    rules.push(rule);
                }
            }
        }
        Self(rules)
    }

    pub fn of(&self, mother: char) -> impl Iterator<Item = &[char]> {
        self.0.iter().filter(move |rule| rule.0 == mother).map(|rule| &rule.1[..])
    }

    /// The rules in the notation.
    pub fn text(&self) -> String {
        let symbol = |symbol: &char| {
            if symbol.is_ascii_digit() { format!(" n{symbol}") } else { format!(" \"{symbol}\"") }
        };
        let rule = |(mother, daughters): &(char, Vec<char>)| {
            format!("n{mother} ={};\n", daughters.iter().map(symbol).collect::<String>())
        };
        format!("pub {}", self.0.iter().map(rule).collect::<String>())
    }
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
