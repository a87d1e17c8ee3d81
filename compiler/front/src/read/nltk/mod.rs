//! NLTK's grammar files: `.cfg`, `.pcfg` and `.fcfg`.
//!
//! A line is a comment, `%start X`, or `X -> daughters | daughters`, and goes on after a backslash.
//! Beyond what NLTK takes, a comment may end a line and `->` needs no spaces.

mod category;
mod computed;
mod cursor;
mod daughters;
mod defaults;
mod differences;
mod probabilities;
mod repeats;
mod string;

pub use category::TYPE;

use super::syntax::{Alternative, Attributes, Daughter, Element, Item, Mention, Primary, Rules};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Feature, Text};
use ambigram_model::sets::CollectVec;
use ambigram_model::source::{FileId, Loc, Name};
use category::{Role, Usage};
use cursor::{Cursor, Outcome, composed};

/// What brackets hold in a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Probabilities,
    Features,
}

impl Format {
    /// `None` if the extension is not one of NLTK's.
    pub fn of(extension: &str) -> Option<Self> {
        match extension {
            "cfg" | "pcfg" => Some(Self::Probabilities),
            "fcfg" => Some(Self::Features),
            _ => None,
        }
    }
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    diagnostics: &'a mut Diagnostics,
    format: Format,
    usage: Usage,
    start: Option<(Name, Vec<Feature>)>,
}

pub(super) fn parse(
    text: &str,
    file: FileId,
    format: Format,
    diagnostics: &mut Diagnostics,
) -> Vec<Item> {
    let mut reader = Reader {
        cursor: Cursor::new(text, file),
        diagnostics,
        format,
        usage: Usage::default(),
        start: None,
    };
    let mut items = Vec::new();
    while reader.cursor.next_line() {
        let mut line = reader.cursor;
        match reader.line() {
            Ok(rules) => items.extend(rules.map(Item::Rules)),
            Err((loc, message)) => {
                reader.diagnostics.error(loc, message);
                reader.cursor.skip_line();
                // Nothing else is to be blamed for the category that the line may have defined.
                let name = match format {
                    Format::Probabilities => line.name(),
                    Format::Features => line.word("a category"),
                };
                items.push(Item::Broken { names: name.into_iter().collect_vec(), header: None });
            }
        }
    }
    // Without a `%start`, the start is the left side of the first rule.
    let first = items.iter().find_map(|item| {
        let Item::Rules(rules) = item else { return None };
        Some((rules.name.clone(), rules.alternatives.first()?.features.clone()))
    });
    let is_declared = reader.start.is_some();
    match reader.start.or(first) {
        Some((start, features)) => items.insert(0, Item::Nltk { start, features, is_declared }),
        None => {
            if items.is_empty() {
                reader.diagnostics.error(Loc::new(Some(file), 0, 0), "this file has no rules");
            }
            items.push(Item::Unread);
        }
    }
    if format == Format::Features {
        if reader.usage.computed {
            differences::check(&items, reader.diagnostics);
        }
        defaults::fill(&mut items, &reader.usage);
        repeats::drop_all(&mut items, &reader.usage);
    } else {
        probabilities::settle(&mut items, reader.diagnostics);
    }
    items
}

fn daughter(mention: Mention) -> Daughter {
    let loc = mention.loc();
    Daughter::new(Primary::Symbol(mention), loc)
}

impl Reader<'_> {
    /// Reads a line of rules, or a directive, which gives none.
    fn line(&mut self) -> Outcome<Option<Rules>> {
        if self.cursor.eat("%") {
            let directive = self.cursor.name()?;
            if directive.text != "start" {
                return Err((
                    directive.loc,
                    format!("unknown directive `%{}`; the only one is `%start`", directive.text),
                ));
            }
            self.start = Some(self.category(Role::Sought)?);
            return if self.cursor.is_at_end() {
                Ok(None)
            } else {
                self.cursor.expected("the end of the line")
            };
        }
        let (name, features) = self.category(Role::Mother)?;
        if !self.cursor.eat("->") {
            return self.cursor.expected("`->`");
        }
        let mut alternatives = vec![self.alternative(features)?];
        while self.cursor.eat("|") {
            alternatives.push(self.alternative(alternatives[0].features.clone())?);
        }
        Ok(Some(Rules::new(name, alternatives)))
    }

    fn category(&mut self, role: Role) -> Outcome<(Name, Vec<Feature>)> {
        match self.format {
            Format::Probabilities => Ok((self.cursor.name()?, Vec::new())),
            Format::Features => category::read(&mut self.cursor, role, &mut self.usage),
        }
    }

    fn alternative(&mut self, features: Vec<Feature>) -> Outcome<Alternative> {
        let mut attributes = Attributes::default();
        let mut daughters = Vec::new();
        while !self.cursor.is_at_end() {
            match self.cursor.peek() {
                b'|' => break,
                b'[' if self.format == Format::Probabilities => {
                    attributes.weight = Some(self.probability()?);
                }
                b'"' | b'\'' => self.add_words(&mut daughters)?,
                _ => {
                    let (name, features) = self.category(Role::Sought)?;
                    daughters.push(Daughter { features, ..daughter(Mention::Name(name)) });
                }
            }
        }
        let loc = match (daughters.first(), daughters.last()) {
            (Some(first), Some(last)) => first.loc.to(last.loc),
            _ => self.cursor.here(),
        };
        let mut elements = Vec::new();
        for daughter in daughters {
            elements.push(Element::Daughter(Box::new(daughter)));
        }
        Ok(Alternative { attributes, features, elements, meaning: None, facts: Vec::new(), loc })
    }

    /// Reads a quoted text. The input is split at spaces, so each word of it is a daughter.
    fn add_words(&mut self, daughters: &mut Vec<Daughter>) -> Outcome<()> {
        let (words, loc) = self.cursor.quoted()?;
        if words.trim().is_empty() {
            self.diagnostics
                .warning(loc, "an empty word is read as no word at all")
                .note("in NLTK it is a word, which no text that is split at spaces has")
                .help("leave it out; a rule with nothing after its `->` is empty in both");
        }
        for word in words.split_whitespace() {
            daughters.push(daughter(Mention::Literal(Text { value: composed(word), loc })));
        }
        Ok(())
    }

    fn probability(&mut self) -> Outcome<f64> {
        let (inside, loc) = self.cursor.enclosed(']', "this `[` is never closed")?;
        match inside.trim().parse::<f64>() {
            Ok(probability) if (0.0..=1.0).contains(&probability) => Ok(probability),
            Ok(_) => Err((loc, "a probability lies between 0 and 1".into())),
            Err(_) => Err((loc, "expected a probability, such as `[0.5]`; a grammar with features goes in a `.fcfg` file".into())),
        }
    }
}
