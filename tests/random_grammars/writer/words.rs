//! Literal tokens. Many start alike, or look like parts of numbers and names, so that they run together.

use super::Writer;

/// Round brackets are not among these. They stand only in head rules that lead back to their own
/// category, which is how the checks know a pair of brackets in a text.
const WORDS: &str = "if then else do end let in of to as by on or and not is for from with a an \
    größe été X Up + ++ - -- -> * ** / < <= <> > >= = == => ! ? : :: ; , . .. & && | || ^ ~ [ ] { } → 0x";

impl Writer {
    /// A literal with its quotes. It is nearly always a new one.
    pub(super) fn word(&mut self) -> String {
        let rarity = if self.dialect.is_deterministic() { 25 } else { 10 };
        if self.one_in(rarity)
            && let Some(known) = self.known_word().filter(|word| !word.contains(['(', ')']))
        {
            return known;
        }
        self.new_word()
    }

    pub(super) fn new_word(&mut self) -> String {
        let is_new = |word: &&str| self.words.iter().all(|known| known != word);
        let unused: Vec<_> = WORDS.split_whitespace().filter(is_new).collect();
        let word = if unused.is_empty() { self.name("w") } else { self.pick(&unused).into() };
        self.words.push(word.clone());
        format!("{word:?}")
    }

    pub(super) fn known_word(&mut self) -> Option<String> {
        self.rng.choice(&self.words).map(|word| format!("{word:?}"))
    }

    /// A known literal that could also be a name.
    pub(super) fn known_keyword(&mut self) -> Option<String> {
        let is_name = |word: &&String| word.bytes().all(|byte| byte.is_ascii_lowercase());
        let keywords: Vec<_> = self.words.iter().filter(is_name).collect();
        self.rng.choice(keywords).map(|word| format!("{word:?}"))
    }

    /// The head rule that puts brackets round `category`.
    pub(super) fn brackets(&mut self, category: &str) -> String {
        if !self.words.iter().any(|word| word == "(") {
            self.words.extend(["(".into(), ")".into()]);
        }
        let glue = self.pick(&["", "~ "]);
        format!(r#""(" {glue}^{category} {glue}")""#)
    }
}
