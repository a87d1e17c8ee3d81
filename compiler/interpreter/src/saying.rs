//! The parts of a term, for the runtime's generator.
//!
//! This interprets what `emit::generator` writes out, so both offer the generator the same choices.
//! A *family* is the categories whose meanings have one type. A *pivot* is some rules of a family
//! that share a pattern, and the *script* of a rule is the pieces that it prints.

use crate::tokens::Conversion;
use ambigram_model::grammar::{Hole, Template};
use ambigram_runtime::generate::{Items, Part, Piece, Plan, Speaker, Stop};
use ambigram_runtime::lexer::ByTable;
use ambigram_tables::tables::generator::{GeneratorTables, Pivot};
use ambigram_terms::template::Subject;

/// A term to be generated, and the tables that are needed for that.
pub(super) struct TermSource<'a> {
    pub generator: &'a GeneratorTables,
    /// For each token, its fixed text.
    pub examples: &'a [Option<String>],
    pub conversions: &'a [Conversion<'a>],
    /// For each rule of the generator's grammar.
    pub templates: &'a [Template<'a>],
    pub value: Subject<'a>,
}

/// What a part is said as, in the place of a Rust type.
#[derive(Clone, Copy)]
enum Sort {
    Family(usize),
    Token(u32),
    /// Something that has no meaning, and so can say none.
    Nothing,
}

/// A part of the term, which stands where emitted code has a reference to a typed value.
#[derive(Clone, Copy)]
pub(super) struct TermPart<'a> {
    source: &'a TermSource<'a>,
    sort: Sort,
    subject: Subject<'a>,
}

impl<'a> TermSource<'a> {
    /// The whole value, to be said as `category`.
    pub fn whole(&'a self, category: u32) -> TermPart<'a> {
        self.part(Piece::Category(category), self.value)
    }

    fn part(&'a self, piece: Piece, subject: Subject<'a>) -> TermPart<'a> {
        let sort = match piece {
            Piece::Token(token) => Sort::Token(token),
            Piece::Category(category) => {
                self.generator.family_of[category as usize].map_or(Sort::Nothing, Sort::Family)
            }
            _ => Sort::Nothing,
        };
        TermPart { source: self, sort, subject }
    }

    /// Says a piece that takes no part of the value.
    fn fixed(&self, speaker: &mut impl Speaker<TermPart<'a>>, piece: Piece) {
        match piece {
            Piece::Word(token) => {
                let text = self.examples[token as usize].as_deref().unwrap_or_default();
                speaker.word(token, text, self.generator.may_merge[token as usize]);
            }
            Piece::Filler(category) => speaker.filler(category),
            Piece::Mark(mark) => speaker.mark(mark),
            _ => speaker.glue(),
        }
    }

    /// Says the pieces of a pivot whose template has these subjects in its `holes`.
    fn pivot(
        &'a self,
        speaker: &mut impl Speaker<TermPart<'a>>,
        pivot: &Pivot,
        plan: Plan,
        holes: &[Option<Subject<'a>>],
    ) -> Result<(), Stop> {
        let rule = pivot.rules[0].index();
        let script = &self.generator.scripts[rule];
        for (index, &(piece, position)) in script.iter().enumerate() {
            let hole = self.templates[rule].hole_of(position);
            let subject = hole.and_then(|hole| holes[hole]).ok_or(Stop);
            // The variants of a rule differ in their categories, so those come from the plan.
            let wanted = speaker.wanted(plan, index);
            match piece {
                Piece::Token(token) => {
                    let may_merge = self.generator.may_merge[token as usize];
                    speaker.token(self.part(piece, subject?), token, may_merge)?;
                }
                Piece::Category(_) => speaker.category(self.part(piece, subject?), wanted)?,
                Piece::List(_) => self.list(speaker, pivot, index, wanted, subject?)?,
                Piece::Filler(_) => speaker.filler(wanted),
                _ => self.fixed(speaker, piece),
            }
        }
        Ok(())
    }

    /// Says the list that is the piece at `index` of a pivot.
    fn list(
        &'a self,
        speaker: &mut impl Speaker<TermPart<'a>>,
        pivot: &Pivot,
        index: usize,
        wanted: u32,
        subject: Subject<'a>,
    ) -> Result<(), Stop> {
        let variants = pivot.rules.iter().filter_map(|rule| {
            let Piece::List(list) = self.generator.scripts[rule.index()][index].0 else {
                return None;
            };
            self.generator.lists[list as usize].as_ref()
        });
        let item = variants.clone().flat_map(|list| list.items).flatten().next();
        let separator = variants.map(|list| &list.separator[..]).max_by_key(|pieces| pieces.len());
        let item = item.ok_or(Stop)?;
        let items = match item {
            Piece::Token(token) => Items::Token(token, self.generator.may_merge[token as usize]),
            _ => Items::ByPlace(wanted),
        };
        let parts = subject.items().map(|subject| self.part(item, subject));
        speaker.list(parts, items, |speaker| {
            for &piece in separator.unwrap_or_default() {
                self.fixed(speaker, piece);
            }
        })
    }
}

impl Part for TermPart<'_> {
    type Scanner = ByTable;
    const DROP_RECURSES: bool = false;

    fn say<S: Speaker<Self>>(self, speaker: &mut S, wanted: u32) -> Result<(), Stop> {
        let Self { source, sort: Sort::Family(family), subject } = self else { return Err(Stop) };
        let mut holes = Vec::new();
        for (pivot, number) in source.generator.families[family].pivots.iter().zip(0..) {
            let Some(rule) = pivot.rules.first() else { continue };
            let template = &source.templates[rule.index()];
            if template.holes.contains(&Hole::Rust) {
                continue;
            }
            holes.clear();
            holes.resize(template.holes.len(), None);
            if subject.matches(&template.pieces, &mut holes)
                && let Some(plan) = speaker.open(wanted, number)
            {
                source.pivot(speaker, pivot, plan, &holes)?;
                if speaker.close(plan) {
                    return Ok(());
                }
            }
        }
        Err(Stop)
    }

    fn print(self, out: &mut String) -> bool {
        let Self { source, sort: Sort::Token(token), subject: Subject::Term(term) } = self else {
            return false;
        };
        let Some(text) = source.conversions[token as usize].print(term) else {
            return false;
        };
        out.push_str(&text);
        true
    }

    /// Every type that is printed here reads back what it prints.
    fn reads_back(self, _text: &str) -> bool {
        true
    }

    fn is_spelt(self, text: &str) -> bool {
        let Self { source, sort: Sort::Token(token), subject: Subject::Term(term) } = self else {
            return false;
        };
        // Both are printed, since the term `2` stands for the float `2.0` too.
        let conversion = source.conversions[token as usize];
        let again = conversion.read(text).ok().flatten();
        again.is_some_and(|again| conversion.print(again.view()) == conversion.print(term))
    }

    fn identity(self) -> (u32, usize, usize) {
        // Each sort gets a number of its own: families the odd ones, and tokens the even ones.
        let sort = match self.sort {
            Sort::Nothing => 0,
            Sort::Family(family) => 2 * family as u32 + 1,
            Sort::Token(token) => 2 * token + 2,
        };
        self.subject.identity(sort)
    }

    fn describe(self) -> Option<String> {
        Some(self.subject.describe())
    }
}
