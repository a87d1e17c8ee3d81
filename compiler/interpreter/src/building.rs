//! The meaning of one tree, as a term. This interprets what `emit::parser::drafts` writes out.

use crate::error::{InputError, InputErrorKind};
use crate::order::{Gathered, Made};
use crate::tokens::Conversion;
use ambigram_engines::packed::Step;
use ambigram_model::grammar::{Edge, Hole, Meaning, Rule, RuleId, Template};
use ambigram_runtime::error::Quoted;
use ambigram_runtime::meaning::Places;
use ambigram_terms::template::{Draft, Drafts, FillError};
use ambigram_terms::term::Term;
use std::ops::Range;

/// What a grammar's rules and tokens mean.
pub(super) struct Semantics<'a> {
    pub rules: &'a [Rule],
    pub templates: Vec<Template<'a>>,
    pub conversions: Vec<Conversion<'a>>,
    pub has_places: bool,
}

/// The meaning of a phrase. That it has none is an error only if the whole tree needs it.
type Built = Result<Draft, Unbuilt>;

/// Why a phrase has no meaning here.
#[derive(Clone, Copy)]
enum Unbuilt {
    NeedsRust,
    Refused(FillError),
}

struct Builder<'a> {
    semantics: &'a Semantics<'a>,
    drafts: Drafts<'a>,
    /// The meanings of the daughters that wait for the ends of their rules.
    waiting: Vec<Built>,
    /// Their spans.
    places: Places,
    gathered: Gathered<Built>,
}

impl Semantics<'_> {
    /// The meaning of a tree, and the number of its nodes. Like emitted code, this converts even
    /// the tokens whose meanings are not used.
    pub fn meaning(
        &self,
        input: &str,
        derivation: impl Iterator<Item = Step>,
    ) -> Result<(Term, usize), InputError> {
        let mut builder = Builder {
            semantics: self,
            drafts: Drafts::default(),
            waiting: Vec::new(),
            places: Places::default(),
            gathered: Gathered::default(),
        };
        let mut nodes = 0;
        for step in derivation {
            match step {
                Step::Open(_) => continue,
                Step::Token(token, span) => builder.shift(token.0, input, span)?,
                Step::Close(rule, _) => builder.reduce(RuleId(rule.0)),
            }
            nodes += 1;
        }
        let message = match builder.waiting.pop().expect("a tree has a root") {
            Ok(whole) => return Ok((builder.drafts.finish(whole), nodes)),
            // Actions and modules are found beforehand, so in practice this is a spliced constant.
            Err(Unbuilt::NeedsRust) => {
                "the meaning needs a value that only Rust code can give, such as a list constant"
                    .into()
            }
            Err(Unbuilt::Refused(error)) => error.to_string(),
        };
        Err(InputError::new(InputErrorKind::Invalid, message))
    }
}

impl Builder<'_> {
    fn shift(&mut self, token: u32, input: &str, span: Range<usize>) -> Result<(), InputError> {
        let text = &input[span.clone()];
        let meaning = self.semantics.conversions[token as usize].read(text).map_err(|error| {
            let message = format!("{error}, in {}", Quoted(text));
            InputError::new(InputErrorKind::Invalid, message).at(span.clone())
        })?;
        self.waiting.push(meaning.map(|term| self.drafts.term(term)).ok_or(Unbuilt::NeedsRust));
        self.places.token(span);
        Ok(())
    }

    fn reduce(&mut self, id: RuleId) {
        let rule = &self.semantics.rules[id.index()];
        let count = rule.daughters.len();
        let mut daughters = self.waiting.split_off(self.waiting.len() - count);
        if let Meaning::Gathering(gathering) = &rule.meaning {
            let mut gathered = std::mem::take(&mut self.gathered);
            let given = gathered.end_rule(gathering, &daughters, |made| match made {
                Made::Absent(rule) => self.fill(rule, &[]),
                Made::Joined([earlier, later]) => {
                    self.drafts.concatenate(earlier?, later?).map_err(Unbuilt::Refused)
                }
            });
            daughters.extend(given);
            self.gathered = gathered;
        }
        let meaning = self.fill(id, &daughters);
        self.waiting.push(meaning);
        self.places.end(count);
    }

    /// The meaning of a rule that is ending, from those of its `daughters`.
    fn fill(&mut self, rule: RuleId, daughters: &[Built]) -> Built {
        let template = &self.semantics.templates[rule.index()];
        let draft = |hole: &Hole| match hole {
            Hole::Daughter(position) => daughters[*position],
            Hole::Place(edge, positions) => Ok(self.place(*edge, daughters.len(), positions)),
            Hole::Rust => Err(Unbuilt::NeedsRust),
        };
        let holes: Vec<Draft> = template.holes.iter().map(draft).collect::<Result<_, _>>()?;
        self.drafts.fill(&template.pieces, &holes).map_err(Unbuilt::Refused)
    }

    /// The place of the daughters at `positions`, in a rule that is ending with `count` of them.
    fn place(&mut self, edge: Edge, count: usize, positions: &Range<usize>) -> Draft {
        let span =
            if self.semantics.has_places { self.places.of(count, positions.clone()) } else { 0..0 };
        match edge {
            Edge::Both => self.drafts.span(span),
            Edge::Start => self.drafts.term(span.start.into()),
            Edge::End => self.drafts.term(span.end.into()),
        }
    }
}
