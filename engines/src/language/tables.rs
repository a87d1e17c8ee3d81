//! What the compiler tells of the rules besides their daughters, which the generator's tables have.

use super::Language;
use alloc::format;
use alloc::string::String;
use ambigram_format::index::RuleId;
use ambigram_format::table::{Sections, Texts, U32s};
use ambigram_runtime::generate::Piece;

/// The weights of the lowered rules, and the rules that they were written as.
pub struct Tables<'t> {
    /// The category of each entry.
    pub(super) entries: U32s<'t>,
    /// For each category, the one that it is a variant of.
    pub(super) kinds: U32s<'t>,
    /// For each rule, its *form*: the rule that it is a variant of. That is `NONE` if it only joins
    /// two variants of a category.
    pub(crate) forms: U32s<'t>,
    /// For each rule, the written rule that it comes from, or `NONE` if it is a helper's.
    origins: U32s<'t>,
    /// For each rule, the bits of its `f32` weight.
    pub(super) weights: U32s<'t>,
    /// Whether the user gave any weight.
    pub(crate) is_weighted: bool,
    /// For each written rule: a lowered rule that reads the same, or else `NONE` and its text.
    doubles: U32s<'t>,
    texts: Texts<'t>,
    /// For each entry: why its rules derive nothing, or an empty text if they derive something.
    pub(super) empty_reasons: Texts<'t>,
    /// The tokens that have an `#[example]`, which is their spelling in the generator's tables.
    pub(super) with_examples: U32s<'t>,
}

impl<'t> Tables<'t> {
    /// Reads the tables.
    #[inline]
    pub const fn read(table: &'t [u8]) -> Self {
        let mut sections = Sections::new(table);
        Self {
            entries: sections.u32s(),
            kinds: sections.u32s(),
            forms: sections.u32s(),
            origins: sections.u32s(),
            weights: sections.u32s(),
            is_weighted: sections.number() != 0,
            doubles: sections.u32s(),
            texts: sections.texts(),
            empty_reasons: sections.texts(),
            with_examples: sections.u32s(),
        }
    }

    /// How many rules were written.
    #[inline]
    pub(crate) fn written_count(&self) -> usize {
        self.doubles.len()
    }
}

impl Language<'_> {
    /// The written rule that a lowered one, or `NONE`, comes from.
    #[inline]
    pub(crate) fn written(self, rule: RuleId) -> Option<u32> {
        if rule == RuleId::NONE { None } else { self.tables.origins.some(rule.index()) }
    }

    /// The form of a lowered rule, or `NONE`, if it has one (see [`Tables::forms`]).
    #[inline]
    pub(crate) fn form(self, rule: RuleId) -> Option<u32> {
        if rule == RuleId::NONE { None } else { self.tables.forms.some(rule.index()) }
    }

    /// A written rule without its variables and meaning, as in `np = "the" noun`.
    #[inline]
    pub(crate) fn show_rule(self, written: u32) -> String {
        let Some(rule) = self.tables.doubles.some(written as usize) else {
            return self.tables.texts.at(written as usize).into();
        };
        let lexer = self.generator.lexer;
        let tables = self.generator.tables;
        let mother = tables.mothers.at(rule as usize);
        let mut text = format!("{} =", tables.names.at(mother as usize));
        for piece in tables.script(rule) {
            text += &match piece {
                Piece::Glue | Piece::Mark(_) => continue,
                Piece::Word(token) if lexer.is_literal(token) => {
                    format!(" {:?}", lexer.name(token))
                }
                Piece::Word(token) | Piece::Token(token) => format!(" {}", lexer.name(token)),
                Piece::Head(id) | Piece::Filler(id) | Piece::Category(id) | Piece::List(id) => {
                    format!(" {}", tables.names.at(id as usize))
                }
            };
        }
        if text.ends_with('=') { text + " ()" } else { text }
    }
}
