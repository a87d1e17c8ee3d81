//! What the compiler works out for the generator.

use crate::table::{Lists, NONE, Sections, Texts, U32s};

/// A mark of layout other than `~`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    /// `%space`.
    Space,
    /// `%break`.
    Break,
    /// `%line`.
    Line,
    /// `%blank`.
    Blank,
    /// The start of an `%indent`.
    Indent,
    /// The end of an `%indent`.
    EndIndent,
    /// The start of a `%group`.
    Group,
    /// The start of a `%fill`.
    Fill,
    /// The end of a `%group` or `%fill`.
    End,
    /// `!token`, which is no layout: that token must not be the next.
    NotBefore(u32),
    /// The start of some free daughters, with the index of their order.
    Free(u32),
    /// What stands between two of them.
    NextFree,
    /// Their end.
    EndFree,
    /// What stands between two items of a free list that is scattered.
    NextItem,
}

impl Mark {
    /// Those with no number of their own, in the order of their codes.
    const ALL: [Self; 12] = {
        use Mark::*;
        [
            Space, Break, Line, Blank, Indent, EndIndent, Group, Fill, End, NextFree, EndFree,
            NextItem,
        ]
    };

    /// Whether it sets off free daughters, and so is nothing to a printer.
    pub fn is_order(self) -> bool {
        matches!(self, Self::Free(_) | Self::NextFree | Self::EndFree | Self::NextItem)
    }

    /// A small number for any but [`NotBefore`](Self::NotBefore).
    pub(crate) fn code(self) -> u32 {
        match self {
            Self::Free(order) => Self::ALL.len() as u32 + order,
            _ => Self::ALL.iter().take_while(|&&other| other != self).count() as u32,
        }
    }

    fn of_code(code: u32) -> Self {
        Self::ALL
            .get(code as usize)
            .copied()
            .unwrap_or_else(|| Self::Free(code - Self::ALL.len() as u32))
    }
}

/// One step in saying a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// No space here.
    Glue,
    /// The head, which a link wraps.
    Head(u32),
    /// A token with a fixed text.
    Word(u32),
    /// A category that says nothing of the value.
    Filler(u32),
    /// A token that says the next part.
    Token(u32),
    /// A category that says the next part.
    Category(u32),
    /// A list category that says the next parts.
    List(u32),
    /// A mark of layout.
    Mark(Mark),
}

impl Piece {
    /// The piece as a table holds it.
    pub fn encode(self) -> u32 {
        let (kind, symbol) = match self {
            Self::Glue => (0, 0),
            Self::Head(category) => (1, category),
            Self::Word(token) => (2, token),
            Self::Filler(category) => (3, category),
            Self::Token(token) => (4, token),
            Self::Category(category) => (5, category),
            Self::List(category) => (6, category),
            Self::Mark(Mark::NotBefore(token)) => (8, token),
            Self::Mark(mark) => (7, mark.code()),
        };
        symbol << 4 | kind
    }

    #[inline]
    pub(super) fn decode(code: u32) -> Self {
        let symbol = code >> 4;
        match code & 15 {
            0 => Self::Glue,
            1 => Self::Head(symbol),
            2 => Self::Word(symbol),
            3 => Self::Filler(symbol),
            4 => Self::Token(symbol),
            5 => Self::Category(symbol),
            6 => Self::List(symbol),
            7 => Self::Mark(Mark::of_code(symbol)),
            _ => Self::Mark(Mark::NotBefore(symbol)),
        }
    }

    /// Whether it says a part of the value, or the items of a list.
    pub(super) fn says_part(self) -> bool {
        matches!(self, Self::Token(_) | Self::Category(_) | Self::List(_))
    }

    /// Whether it stands for a daughter, and so counts towards nesting.
    pub fn is_daughter(self) -> bool {
        !matches!(self, Self::Glue | Self::Mark(_))
    }
}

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
    pub(crate) spaced: bool,
    /// Whether any rule has a [`Mark`].
    pub(super) has_marks: bool,
    /// Whether a rule ends in `!token`. That counts as a mark.
    pub(super) has_restrictions: bool,
    /// Whether two rules may say one value in the same words, and with different brackets.
    pub(crate) has_rivals: bool,
    /// Texts that are skipped, to try between tokens that would run together.
    pub(crate) separators: Texts<'t>,
    /// For each token: its fixed text, and whether it may run into the next one.
    pub(crate) spellings: Texts<'t>,
    pub(crate) doubtful: &'t [u8],
    /// For each rule: its pieces, and for each piece that says a part, its entry in `places`.
    scripts: Lists<'t>,
    pub(super) parts: Lists<'t>,
    pub(super) places: Texts<'t>,
    pub(crate) mothers: U32s<'t>,
    /// For each category: its name, and the rules that say it as a filler, the preferred first.
    pub(crate) names: Texts<'t>,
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
    pub(crate) orders: Lists<'t>,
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
    pub(crate) fn script(&self, rule: u32) -> impl DoubleEndedIterator<Item = Piece> + Clone + 't {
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

    pub(crate) fn is_bracket(&self, rule: u32) -> bool {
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
    pub(crate) fn spelling(&self, token: u32) -> &'t str {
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
