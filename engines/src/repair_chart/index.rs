//! The prefix tree of the rules, and which symbols can stand side by side.
//!
//! Both are worked out from the table of rules at run time, so a grammar that is never repaired pays
//! nothing for them. The tables of [`chart`](crate::chart) would not serve: only some grammars have
//! them, and their tree also holds the rules that the goal cannot reach.
//!
//! Cost: the size of the grammar, times its logarithm.

use super::groups::{Groups, Relation};
use crate::packed::Rules;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::index::{CategoryId, Column, ColumnLayout, RuleId};
use ambigram_format::prefixes;
use ambigram_format::table::NONE;
use core::ops::Range;

/// The number of the prefix that has no daughters.
pub(crate) const EMPTY_PREFIX: u32 = 0;

/// The first daughters of some rules.
pub(crate) struct Prefix {
    /// One of its rules. With features it has no other, since rules then share no prefixes.
    pub rule: RuleId,
    /// The position of its last daughter in that rule.
    pub position: u32,
    /// The prefixes that are one daughter longer.
    pub longer: Range<u32>,
    /// Whether any daughter that can come next is nullable.
    pub can_skip: bool,
    /// Where its entries lie in [`RuleIndex::whole_rules`] and [`RuleIndex::mothers`].
    whole_rules: Range<u32>,
    mothers: Range<u32>,
}

/// A rule that a prefix is the whole of.
#[derive(Clone, Copy)]
pub(crate) struct WholeRule {
    pub rule: RuleId,
    pub mother: Column,
}

/// One word of a bit set of columns. A sparse set lists only its words that are not 0.
#[derive(Clone, Copy)]
struct SetWord {
    index: u32,
    bits: u64,
}

/// What the chart needs to know of the rules that one category can reach.
pub(crate) struct RuleIndex {
    pub layout: ColumnLayout,
    /// How many tokens and categories there are.
    pub columns: u32,
    /// The column of the category that a sentence is.
    pub goal: Column,

    pub prefixes: Vec<Prefix>,
    /// For each prefix, its last daughter. It is kept apart so that a scan of siblings is quick.
    pub last_daughters: Vec<Column>,
    whole_rules: Vec<WholeRule>,
    /// For each prefix, the sparse set of the mothers of its rules.
    mothers: Vec<SetWord>,

    /// For each column, the fewest rules between it and the goal, or `NONE` if the goal never leads
    /// to it.
    pub depths: Vec<u32>,
    /// For each column, whether it can be empty.
    pub is_nullable: Vec<bool>,
    /// For each column, whether it is the goal or has a sister in some rule.
    pub is_joined: Vec<bool>,

    // These relations each span one rule, and look past its nullable daughters.
    /// For each category, the categories that it can start with.
    pub left_corners: Relation,
    /// For each column, the categories that can start with it.
    pub left_corner_of: Relation,
    /// For each category, the columns that it can end with.
    pub right_corners: Relation,
    /// For each column, those that can come just before it.
    pub left_sisters: Relation,
}

/// What a breadth-first search from the goal finds. The fields are as in [`RuleIndex`].
struct Reachable {
    depths: Vec<u32>,
    is_joined: Vec<bool>,
    /// Unlike the index's, these include tokens.
    left_corners: Vec<(Column, Column)>,
    right_corners: Vec<(Column, Column)>,
    left_sisters: Vec<(Column, Column)>,
}

impl Reachable {
    #[inline]
    fn search(
        rules: &Rules<'_>,
        by_mother: &Groups<RuleId, Column>,
        is_nullable: &[bool],
        goal: Column,
    ) -> Self {
        let mut found = Self {
            depths: vec![NONE; is_nullable.len()],
            is_joined: vec![false; is_nullable.len()],
            left_corners: Vec::new(),
            right_corners: Vec::new(),
            left_sisters: Vec::new(),
        };
        found.depths[goal.index()] = 0;
        found.is_joined[goal.index()] = true;
        let mut queue = vec![goal];
        let mut done = 0;
        // The daughters so far that can be the last one to have any words.
        let mut can_be_last = Vec::new();
        while let Some(&mother) = queue.get(done) {
            for &rule in by_mother.at(mother) {
                let daughters = rules.daughters(rule);
                let mut can_be_first = true;
                for daughter in daughters.iter() {
                    if found.depths[daughter.index()] == NONE {
                        found.depths[daughter.index()] = found.depths[mother.index()] + 1;
                        queue.push(daughter);
                    }
                    found.is_joined[daughter.index()] |= daughters.len() > 1;
                    if can_be_first {
                        found.left_corners.push((mother, daughter));
                    }
                    for &sister in &can_be_last {
                        found.left_sisters.push((daughter, sister));
                    }
                    if !is_nullable[daughter.index()] {
                        can_be_first = false;
                        can_be_last.clear();
                    }
                    if !can_be_last.contains(&daughter) {
                        can_be_last.push(daughter);
                    }
                }
                for &daughter in &can_be_last {
                    found.right_corners.push((mother, daughter));
                }
                can_be_last.clear();
            }
            done += 1;
        }
        found
    }
}

impl RuleIndex {
    /// Indexes the rules under `goal`. Rules that start alike share prefixes if `shares_prefixes`.
    #[inline]
    pub fn new(rules: &Rules<'_>, goal: CategoryId, shares_prefixes: bool) -> Self {
        let layout = rules.layout;
        let count = layout.tokens as usize + rules.category_count();
        let goal = layout.column(goal);

        let mut with_mothers = Vec::with_capacity(rules.count());
        for rule in rules.all() {
            with_mothers.push((rules.mother_column(rule), rule));
        }
        let by_mother = Groups::new(count, &with_mothers);
        let mut is_nullable = vec![false; count];
        for category in 0..rules.category_count() {
            let column = layout.column(CategoryId::new(category));
            is_nullable[column.index()] = !rules.empty_rules.at(category).is_empty();
        }

        let reachable = Reachable::search(rules, &by_mother, &is_nullable, goal);
        let mut left_corners = Vec::new();
        let mut left_corner_of = Vec::with_capacity(reachable.left_corners.len());
        for &(mother, corner) in &reachable.left_corners {
            left_corner_of.push((corner, mother));
            if !layout.is_token(corner) {
                left_corners.push((mother, corner));
            }
        }
        let mut index = Self {
            layout,
            columns: count as u32,
            goal,
            prefixes: Vec::new(),
            last_daughters: vec![Column::NONE],
            whole_rules: Vec::new(),
            mothers: Vec::new(),
            depths: reachable.depths,
            is_nullable,
            is_joined: reachable.is_joined,
            left_corners: Relation::without_repeats(count, &left_corners),
            left_corner_of: Relation::without_repeats(count, &left_corner_of),
            right_corners: Relation::without_repeats(count, &reachable.right_corners),
            left_sisters: Relation::without_repeats(count, &reachable.left_sisters),
        };

        // The rules go into the tree by their mothers, so each set of mothers is made in order.
        let mut used = Vec::with_capacity(rules.count());
        for mother in layout.tokens..index.columns {
            let mother = Column(mother);
            if index.is_reachable(mother) {
                for &rule in by_mother.at(mother) {
                    used.push(WholeRule { rule, mother });
                }
            }
        }
        let daughter = |number: u32, position: usize| {
            let daughters = rules.daughters(used[number as usize].rule);
            if position < daughters.len() { daughters.at(position) } else { Column::NONE }
        };
        prefixes::walk(used.len(), shares_prefixes, daughter, |prefix| {
            index.add_prefix(&prefix, &used);
        });
        index
    }

    /// Adds the next prefix, whose rules are numbered by their places in `used`.
    #[inline]
    fn add_prefix(&mut self, prefix: &prefixes::Prefix<'_>, used: &[WholeRule]) {
        let first_mother = self.mothers.len();
        for &number in prefix.rules {
            let mother = used[number as usize].mother;
            let index = mother.0 / u64::BITS;
            let bits = 1 << (mother.0 % u64::BITS);
            match self.mothers[first_mother..].last_mut() {
                Some(last) if last.index == index => last.bits |= bits,
                _ => self.mothers.push(SetWord { index, bits }),
            }
        }
        let first_whole = self.whole_rules.len();
        for &number in prefix.whole_rules {
            self.whole_rules.push(used[number as usize]);
        }
        debug_assert_eq!(self.last_daughters.len(), prefix.first_child as usize);
        self.last_daughters.extend_from_slice(prefix.children);
        self.prefixes.push(Prefix {
            rule: prefix.rules.first().map_or(RuleId::NONE, |&first| used[first as usize].rule),
            position: (prefix.length as u32).wrapping_sub(1),
            longer: prefix.first_child..self.last_daughters.len() as u32,
            can_skip: prefix.children.iter().any(|next| self.is_nullable[next.index()]),
            whole_rules: first_whole as u32..self.whole_rules.len() as u32,
            mothers: first_mother as u32..self.mothers.len() as u32,
        });
    }

    /// Whether the goal leads to `column`. It never leads to the column of an unknown word.
    #[inline]
    pub fn is_reachable(&self, column: Column) -> bool {
        self.depths.get(column.index()).is_some_and(|&depth| depth != NONE)
    }

    /// The rules that `prefix` is the whole of.
    #[inline(always)]
    pub fn whole_rules(&self, prefix: u32) -> &[WholeRule] {
        let Range { start, end } = self.prefixes[prefix as usize].whole_rules;
        &self.whole_rules[start as usize..end as usize]
    }

    /// Whether the mother of some rule with `prefix` is in a bit set of columns.
    #[inline(always)]
    pub fn has_mother_in(&self, prefix: u32, set: &[u64]) -> bool {
        let Range { start, end } = self.prefixes[prefix as usize].mothers;
        let mut common = 0;
        for word in &self.mothers[start as usize..end as usize] {
            common |= set[word.index as usize] & word.bits;
        }
        common != 0
    }
}
