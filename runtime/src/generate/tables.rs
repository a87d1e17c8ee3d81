//! What the compiler works out for the generator.

use super::Piece;
use ambigram_format::table::{Lists, NONE, Sections, Texts, U32s};

/// How a pivot is said as a wanted category.
#[derive(Clone, Copy)]
pub struct Plan {
    pub(super) rule: u32,
    /// The innermost head rule that prints something, as an index into the links.
    pub(super) link: u32,
}

impl Plan {
    pub(super) const PLAIN: Self = Self { rule: NONE, link: NONE };
}

/// The tables of a generator.
pub struct Tables<'t> {
    /// The most daughters that one category and its links can put before a part.
    pub(super) widest: usize,
    /// Whether a space is printed between tokens that are not glued.
    pub spaced: bool,
    /// Whether any rule has a [`Mark`].
    pub(super) has_marks: bool,
    /// Whether a rule ends in `!token`. That counts as a mark.
    pub(super) has_restrictions: bool,
    /// Whether two rules may say one value in the same words, and with different brackets.
    pub has_rivals: bool,
    /// Texts that are skipped, to try between tokens that would run together.
    pub separators: Texts<'t>,
    /// For each token: its fixed text, and whether it may run into the next one.
    pub spellings: Texts<'t>,
    pub doubtful: &'t [u8],
    /// For each rule: its pieces, and for each piece that says a part, its entry in `places`.
    scripts: Lists<'t>,
    pub(super) parts: Lists<'t>,
    pub(super) places: Texts<'t>,
    pub mothers: U32s<'t>,
    /// For each category: its name, and the rules that say it as a filler, the preferred first.
    pub names: Texts<'t>,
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
            doubtful: sections.bytes(),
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
        }
    }

    #[inline]
    pub fn script(&self, rule: u32) -> impl DoubleEndedIterator<Item = Piece> + Clone + 't {
        self.scripts.at(rule as usize).iter().map(Piece::decode)
    }

    /// The head rules of a category, each with its head and its count of brackets.
    pub(super) fn head_rules(&self, category: u32) -> impl Iterator<Item = (u32, u32, u32)> {
        self.heads.at(category as usize).iter().filter_map(|rule| {
            self.script(rule).find_map(|piece| match piece {
                Piece::Head(head) => Some((rule, head, self.is_bracket(rule).into())),
                _ => None,
            })
        })
    }

    pub fn is_bracket(&self, rule: u32) -> bool {
        self.brackets.position(rule).is_some()
    }

    #[inline]
    pub(super) fn is_contested(&self, rule: u32) -> bool {
        self.contested.get(rule as usize) == Some(&1)
    }

    /// The other plans for a pivot, which may say a value that the first cannot.
    pub(super) fn detours(&self, wanted: u32, pivot: u32) -> impl Iterator<Item = Plan> {
        let row = self.detours.at(wanted as usize);
        let starts = (0..row.len()).step_by(3).filter(move |&start| row.at(start) == pivot);
        starts.map(move |start| Plan { rule: row.at(start + 1), link: row.at(start + 2) })
    }

    /// The head rules of a plan that print something, from the innermost outwards.
    pub(super) fn links_of(&self, plan: Plan) -> impl Iterator<Item = u32> {
        core::iter::successors(self.link(plan.link), |link| self.link(link.1)).map(|link| link.0)
    }

    /// The fixed text of a token.
    pub fn spelling(&self, token: u32) -> &'t str {
        self.spellings.at(token as usize)
    }

    /// The token or category of one piece of a rule.
    #[inline]
    pub(super) fn symbol(&self, rule: u32, index: usize) -> u32 {
        self.scripts.at(rule as usize).at(index) >> 4
    }

    #[inline]
    pub(super) fn plan(&self, wanted: u32, pivot: u32) -> Option<Plan> {
        let row = self.plans.at(wanted as usize);
        Some(Plan { rule: row.some(2 * pivot as usize)?, link: row.at(2 * pivot as usize + 1) })
    }

    /// The head rule of a link, and the link outside it.
    #[inline]
    pub(super) fn link(&self, link: u32) -> Option<(u32, u32)> {
        (link != NONE)
            .then(|| (self.links.at(2 * link as usize), self.links.at(2 * link as usize + 1)))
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

    pub(super) fn separator(
        &self,
        list: u32,
    ) -> impl DoubleEndedIterator<Item = Piece> + Clone + 't {
        let entry = self.lists.at(list as usize);
        entry.slice(4..entry.len()).iter().map(Piece::decode)
    }
}
