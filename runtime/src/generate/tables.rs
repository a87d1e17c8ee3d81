//! What the compiler works out for the generator.

use super::printer::Printed;
use super::{Piece, in_context};
use crate::error::GenerateError;
use crate::lexer::Lexeme;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::table::{Lists, NONE, Sections, Texts, U32s};

/// How a pivot is said as a wanted category.
#[derive(Clone, Copy)]
pub struct Plan {
    /// The variant of the pivot's rule to print.
    pub(super) rule: u32,
    /// The innermost head rule that prints something, as an index into the links.
    pub(super) link: u32,
}

impl Plan {
    /// The plan of a pivot that has no links, and whose rule the emitted code knows.
    pub(super) const PLAIN: Self = Self { rule: NONE, link: NONE };
}

/// A head rule that a plan prints.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub rule: u32,
    /// The link around it, or [`NONE`].
    pub outer: u32,
}

/// A rule that passes up the meaning of its head.
#[derive(Clone, Copy)]
pub(super) struct HeadRule {
    pub rule: u32,
    /// The category of the head.
    pub head: u32,
    /// 1 if the rule is a bracket, and else 0.
    pub brackets: u32,
}

/// The kinds of place in a list: sole, first, middle and last.
const ITEM_PLACES: usize = 4;

/// [`Scan::guess`](crate::lexer::Scan::guess).
type Guess = fn(u16, &[u8], usize) -> Lexeme;

type Finish = fn(Printed<'_>) -> Result<String, GenerateError>;

/// The tables of a generator.
pub struct Tables<'t> {
    /// The most daughters that one category and its links can put before a part.
    pub(super) widest: usize,
    /// Whether a space is printed between tokens that are not glued.
    pub spaced: bool,
    /// Whether any rule has a [`Mark`](super::Mark).
    pub(super) has_marks: bool,
    /// Whether a rule ends in `!token`. That counts as a mark.
    pub(super) has_restrictions: bool,
    /// Whether two rules may say one value in the same words, and with different brackets.
    pub has_rivals: bool,
    /// Texts that are skipped, to try between tokens that would run together.
    pub separators: Texts<'t>,
    /// For each token, its fixed text.
    pub spellings: Texts<'t>,
    /// For each token, whether the lexer might read it and the next as one.
    pub may_merge: &'t [u8],
    /// For each rule, its pieces.
    scripts: Lists<'t>,
    /// For each rule, the entry in `places` of each piece that says a part.
    parts: Lists<'t>,
    /// Places in patterns, as an error names them.
    places: Texts<'t>,
    /// For each rule, its category.
    pub mothers: U32s<'t>,
    /// For each category, its name.
    pub names: Texts<'t>,
    /// For each category, the rules that say it as a filler, the preferred first.
    pub(super) fillers: Lists<'t>,
    /// For each category: its head rules.
    heads: Lists<'t>,
    /// The head rules that are brackets, in order.
    brackets: U32s<'t>,
    /// For each rule, whether a later one may be its rival. It is empty if none has one.
    contested: &'t [u8],
    /// For each list category: the pieces for a sole, first, middle and last item, then those of
    /// the separator.
    lists: Lists<'t>,
    /// For each wanted category: a rule and a link for each pivot of its family.
    plans: Lists<'t>,
    /// For each wanted category: a pivot, a rule and a link for each detour, the shortest first.
    detours: Lists<'t>,
    /// Pairs of a head rule and the link outside it.
    links: U32s<'t>,
    /// The constraints on each kind of row of free daughters.
    pub orders: Lists<'t>,
    /// How the text of a contextual grammar is finished. [`read`](Self::read) runs at compile time, so
    /// the programs of other grammars do not hold the code.
    pub(super) finish_in_context: Option<Finish>,
    /// The emitted scanners of such a grammar, which confirm most tokens sooner than its tables do.
    pub(super) guess: Option<Guess>,
}

impl<'t> Tables<'t> {
    /// Reads the tables.
    pub const fn read(table: &'t [u8]) -> Self {
        let mut sections = Sections::new(table);
        Self {
            widest: sections.number() as usize,
            spaced: sections.number() != 0,
            has_marks: sections.number() != 0,
            has_restrictions: sections.number() != 0,
            has_rivals: sections.number() != 0,
            separators: sections.texts(),
            spellings: sections.texts(),
            may_merge: sections.bytes(),
            scripts: sections.lists(),
            parts: sections.lists(),
            places: sections.texts(),
            mothers: sections.u32s(),
            names: sections.texts(),
            fillers: sections.lists(),
            heads: sections.lists(),
            brackets: sections.u32s(),
            contested: sections.bytes(),
            lists: sections.lists(),
            plans: sections.lists(),
            detours: sections.lists(),
            links: sections.u32s(),
            orders: sections.lists(),
            guess: None,
            finish_in_context: if sections.number() != 0 { Some(in_context::finish) } else { None },
        }
    }

    /// The tables with the emitted scanners of a contextual grammar.
    #[must_use]
    pub const fn guessing(self, guess: Guess) -> Self {
        Self { guess: Some(guess), ..self }
    }

    /// The pieces of a rule.
    #[inline]
    pub fn script(&self, rule: u32) -> impl DoubleEndedIterator<Item = Piece> + Clone + 't {
        self.scripts.at(rule as usize).iter().map(Piece::decode)
    }

    /// The head rules of a category.
    pub(super) fn head_rules(&self, category: u32) -> Vec<HeadRule> {
        let mut head_rules = Vec::new();
        for rule in self.heads.at(category as usize).iter() {
            for piece in self.script(rule) {
                if let Piece::Head(head) = piece {
                    head_rules.push(HeadRule {
                        rule,
                        head,
                        brackets: self.is_bracket(rule).into(),
                    });
                    break;
                }
            }
        }
        head_rules
    }

    /// Whether `rule` is a head rule that only encloses its head.
    pub fn is_bracket(&self, rule: u32) -> bool {
        self.brackets.position(rule).is_some()
    }

    /// Whether a later rule may say the same words as `rule` with fewer brackets.
    #[inline]
    pub(super) fn is_contested(&self, rule: u32) -> bool {
        self.contested.get(rule as usize) == Some(&1)
    }

    /// Whether the lexer might read `token` and the next as one.
    #[inline(always)]
    pub(super) fn may_merge(&self, token: u32) -> bool {
        self.may_merge[token as usize] != 0
    }

    /// Where in its pattern a rule has the part with the index `part`, as an error names it.
    pub(super) fn place(&self, rule: u32, part: usize) -> &'t str {
        self.places.at(self.parts.at(rule as usize).at(part) as usize)
    }

    /// The other plans for a pivot, which may say a value that the first cannot.
    pub(super) fn detours(&self, wanted: u32, pivot: u32) -> Vec<Plan> {
        let row = self.detours.at(wanted as usize);
        let mut plans = Vec::new();
        for detour in 0..row.len() / 3 {
            let entry = 3 * detour;
            if row.at(entry) == pivot {
                plans.push(Plan { rule: row.at(entry + 1), link: row.at(entry + 2) });
            }
        }
        plans
    }

    /// The head rules of a plan that print something, from the innermost outwards.
    pub(super) fn links_of(&self, plan: Plan) -> impl Iterator<Item = u32> {
        let mut next = plan.link;
        core::iter::from_fn(move || {
            let link = self.link(next)?;
            next = link.outer;
            Some(link.rule)
        })
    }

    /// How many of the links of a plan are brackets.
    pub(super) fn bracket_count(&self, plan: Plan) -> usize {
        let mut count = 0;
        for rule in self.links_of(plan) {
            count += usize::from(self.is_bracket(rule));
        }
        count
    }

    /// The fixed text of a token.
    pub fn spelling(&self, token: u32) -> &'t str {
        self.spellings.at(token as usize)
    }

    /// The token or category of one piece of a rule.
    #[inline]
    pub(super) fn symbol(&self, rule: u32, index: usize) -> u32 {
        self.scripts.at(rule as usize).at(index) >> Piece::KIND_BITS
    }

    /// The first plan by which `pivot` is said as `wanted`, if there is any.
    #[inline]
    pub(super) fn plan(&self, wanted: u32, pivot: u32) -> Option<Plan> {
        let row = self.plans.at(wanted as usize);
        let entry = 2 * pivot as usize;
        Some(Plan { rule: row.some(entry)?, link: row.at(entry + 1) })
    }

    /// The link with this index, unless the index is [`NONE`].
    #[inline]
    pub(super) fn link(&self, link: u32) -> Option<Link> {
        if link == NONE {
            return None;
        }
        let entry = 2 * link as usize;
        Some(Link { rule: self.links.at(entry), outer: self.links.at(entry + 1) })
    }

    /// How the item at `index` of `count` is said, unless no such list can be.
    #[inline]
    pub(super) fn item(&self, list: u32, index: usize, count: usize) -> Option<Piece> {
        let place = match (index == 0, index + 1 == count) {
            (true, true) => 0,
            (true, false) => 1,
            (false, false) => 2,
            (false, true) => 3,
        };
        self.lists.at(list as usize).some(place).map(Piece::decode)
    }

    /// The pieces between two items of a list.
    pub(super) fn separator(
        &self,
        list: u32,
    ) -> impl DoubleEndedIterator<Item = Piece> + Clone + 't {
        let entry = self.lists.at(list as usize);
        entry.slice(ITEM_PLACES..entry.len()).iter().map(Piece::decode)
    }
}
