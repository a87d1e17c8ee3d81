//! Just enough of NLTK's `.cfg` format for the ATIS and CommandTalk grammars.

/// A context-free grammar, borrowed from its source.
pub struct Rules<'source> {
    pub(crate) start: &'source str,
    pub(crate) rules: Vec<Rule<'source>>,
}

pub(crate) struct Rule<'source> {
    pub category: &'source str,
    /// A word keeps its double quotes, which tell it from a category of the same name.
    pub daughters: Vec<&'source str>,
}

impl<'source> Rules<'source> {
    /// Reads one rule a line, with white space around every name, word, `->` and `|`.
    pub fn read(source: &'source str) -> Result<Self, String> {
        let mut start = None;
        let mut rules = Vec::new();
        for (number, line) in (1..).zip(source.lines()) {
            let fields: Vec<_> =
                line.split_whitespace().take_while(|field| !field.starts_with('#')).collect();
            match fields[..] {
                [] => {}
                ["%start", category] => start = Some(category),
                [category, "->", ref choices @ ..] => {
                    rules.extend(
                        choices
                            .split(|&field| field == "|")
                            .map(|daughters| Rule { category, daughters: daughters.to_vec() }),
                    );
                }
                _ => return Err(format!("line {number} is not a rule")),
            }
        }
        let start = start.ok_or("the grammar has no `%start` line")?;
        Ok(Rules { start, rules })
    }
}
