//! The texts and values that a grammar is tried on.

use crate::linked::Function;
use crate::subject::{Fault, Subject, text_of};
use ambigram::Term;
use fastrand::Rng;

const RANDOM_VALUES: usize = 12;

pub struct Inputs {
    pub sentences: Vec<String>,
    /// Sentences with a piece or some spaces dropped, or a piece replaced. Most of them do not parse.
    pub damaged: Vec<String>,
    /// Meanings of those texts.
    pub parsed_values: Vec<Term>,
    /// Values of the grammar's type, which it need not be able to say.
    pub random_values: Vec<Term>,
}

impl Inputs {
    pub fn new(emitted: &dyn Subject, command: &dyn Subject) -> Result<Self, Fault> {
        let grammar = emitted.grammar();
        let mut rng = Rng::with_seed(grammar.seed);
        // Sampling is compiled only where the command cannot do it.
        let sampler = if grammar.has("scanned_token") { emitted } else { command };
        let mut sentences = Vec::new();
        for sample in sampler.read(Function::Sample, "")? {
            let sample = sample.map_err(|error| format!("sampling fails: {error}"))?;
            sentences.push(text_of(&sample).to_owned());
        }
        let mut damaged: Vec<_> =
            sentences.iter().map(|text| damage(text, &grammar.words, &mut rng)).collect();
        if grammar.dialect.is_contextual {
            damaged.extend(sentences.iter().map(|text| close_up(text, &mut rng)));
        }
        let mut parsed_values = Vec::new();
        for text in sentences.iter().chain(&damaged) {
            let meanings = emitted.read(Function::ParseAll, text)?.into_iter().flatten();
            let new: Vec<_> = meanings.filter(|one| !parsed_values.contains(one)).collect();
            parsed_values.extend(rng.choice(new));
        }
        let value = |_| grammar.types.random_value(&grammar.meaning, &grammar.words, &mut rng);
        let random_values = (0..RANDOM_VALUES).map(value).collect();
        Ok(Self { sentences, damaged, parsed_values, random_values })
    }

    pub fn texts(&self) -> impl Iterator<Item = &String> {
        self.sentences.iter().chain(&self.damaged)
    }

    pub fn values(&self) -> impl Iterator<Item = &Term> {
        self.parsed_values.iter().chain(&self.random_values)
    }
}

/// The same text without about a third of its spaces.
fn close_up(text: &str, rng: &mut Rng) -> String {
    text.chars().filter(|&character| character != ' ' || rng.u8(..3) > 0).collect()
}

fn damage(text: &str, words: &[String], rng: &mut Rng) -> String {
    let mut pieces: Vec<_> = text.split(' ').collect();
    let place = rng.usize(..pieces.len());
    pieces[place] = match rng.u8(..6) {
        0 | 1 => "",
        2 => "¿",
        3 => "99999999999",
        _ => &words[rng.usize(..words.len())],
    };
    pieces.join(" ")
}
