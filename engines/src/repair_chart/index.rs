//! The rules as a tree of prefixes, and which symbols can stand side by side.
//!
//! It is worked out from the table of rules at run time, so that it costs a build nothing. Cost: the
//! size of the grammar, times its logarithm.

use super::groups::{ColumnGraph, Groups};
use crate::packed::Rules;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::index::{CategoryId, Column, ColumnLayout, RuleId};
use ambigram_format::table::NONE;
use core::ops::Range;

/// The first daughters of some rules. Prefix 0 has none.
#[derive(Clone)]
pub(crate) struct Prefix {
    /// One of its rules, and the place there of its last daughter.
    pub rule: RuleId,
    pub place: u32,
    /// The prefixes that are one daughter longer, and whether any such daughter can be empty.
    pub longer: Range<u32>,
    pub can_skip: bool,
    /// Where its entries lie in [`Index::wholes`] and [`Index::mothers`].
    wholes: Range<u32>,
    mothers: Range<u32>,
}

pub(crate) struct Index {
    pub layout: ColumnLayout,
    pub columns: u32,
    /// The column of the category that a sentence is.
    pub goal: Column,
    pub prefixes: Vec<Prefix>,
    /// For each prefix, the column of its last daughter.
    pub last: Vec<Column>,
    /// Rules, each with the column of its mother.
    wholes: Vec<(RuleId, Column)>,
    /// Sets of columns, as pairs of the index of a word of bits and that word.
    mothers: Vec<(u32, u64)>,
    /// For each column: the fewest rules between it and the goal, or `NONE` if no sentence has it;
    /// whether it can be empty; and whether it is the goal or has a sister anywhere.
    pub depths: Vec<u32>,
    pub is_nullable: Vec<bool>,
    pub is_joined: Vec<bool>,
    /// For each column: the categories that it can start with, those that can start with it, the
    /// columns that it can end with, and its sisters to the left. All look past what can be empty.
    pub corners: ColumnGraph,
    pub starts: ColumnGraph,
    pub ends: ColumnGraph,
    pub sisters: ColumnGraph,
}

impl Index {
    /// The rules under the category `goal`. They share no prefixes unless it `merges` them.
    pub fn new(rules: &Rules<'_>, goal: CategoryId, merges: bool) -> Self {
        let layout = rules.layout;
        let count = layout.tokens as usize + rules.category_count();
        let goal = layout.column(goal);
        let numbered = rules.all().map(|rule| (rules.mother_column(rule), rule));
        let by_mother = Groups::new(count, &numbered.collect::<Vec<_>>());
        let is_nullable: Vec<_> = (0..count)
            .map(|column| layout.category(Column::new(column)))
            .map(|category| category.is_some_and(|id| !rules.empty_rules.at(id.index()).is_empty()))
            .collect();

        let (mut depths, mut is_joined) = (vec![NONE; count], vec![false; count]);
        (depths[goal.index()], is_joined[goal.index()]) = (0, true);
        let (mut reached, mut done, mut used) = (vec![goal], 0, Vec::new());
        let (mut corners, mut ends, mut sisters) = (Vec::new(), Vec::new(), Vec::new());
        let mut before = Vec::new();
        while let Some(&mother) = reached.get(done) {
            for &rule in by_mother.at(mother) {
                let (daughters, mut is_first) = (rules.daughters(rule), true);
                for column in daughters.iter() {
                    if depths[column.index()] == NONE {
                        depths[column.index()] = depths[mother.index()] + 1;
                        reached.push(column);
                    }
                    is_joined[column.index()] |= daughters.len() > 1;
                    corners.extend(is_first.then_some((mother, column)));
                    sisters.extend(before.iter().map(|&sister| (column, sister)));
                    if !is_nullable[column.index()] {
                        is_first = false;
                        before.clear();
                    }
                    before.extend((!before.contains(&column)).then_some(column));
                }
                ends.extend(before.drain(..).map(|column| (mother, column)));
                used.push((Column::NONE, mother, rule));
            }
            done += 1;
        }
        let starts: Vec<_> = corners.iter().map(|&(mother, corner)| (corner, mother)).collect();
        corners.retain(|&(_, corner)| !layout.is_token(corner));
        let [corners, starts, ends, sisters] =
            [corners, starts, ends, sisters].map(|edges| Groups::graph(count, &edges));
        let mut index = Self {
            layout,
            columns: count as u32,
            goal,
            prefixes: Vec::new(),
            last: vec![Column::NONE],
            wholes: Vec::new(),
            mothers: Vec::new(),
            depths,
            is_nullable,
            is_joined,
            corners,
            starts,
            ends,
            sisters,
        };
        index.grow_prefixes(rules, used, merges);
        index
    }

    /// `used` has room for a key, a mother and a rule. Each prefix sorts its own stretch of it.
    fn grow_prefixes(
        &mut self,
        rules: &Rules<'_>,
        mut used: Vec<(Column, Column, RuleId)>,
        merges: bool,
    ) {
        let mut stretches = vec![(0..used.len(), 0_u32)];
        used.sort_unstable();
        while let Some((stretch, length)) = stretches.get(self.prefixes.len()).cloned() {
            let own = &mut used[stretch.clone()];
            let (first_mother, first_whole) = (self.mothers.len(), self.wholes.len());
            for (key, mother, rule) in own.iter_mut() {
                let (word, bit) = (mother.0 / 64, 1 << (mother.0 % 64));
                match self.mothers[first_mother..].last_mut() {
                    Some(last) if last.0 == word => last.1 |= bit,
                    _ => self.mothers.push((word, bit)),
                }
                *key = rules.daughters(*rule).iter().nth(length as usize).unwrap_or(Column::NONE);
                self.wholes.extend((*key == Column::NONE).then_some((*rule, *mother)));
            }
            own.sort_unstable();
            let (first, mut start) = (stretches.len(), stretch.start);
            for run in
                own.chunk_by(|a, b| merges && a.0 == b.0).filter(|run| run[0].0 != Column::NONE)
            {
                stretches.push((start..start + run.len(), length + 1));
                self.last.push(run[0].0);
                start += run.len();
            }
            self.prefixes.push(Prefix {
                rule: own.first().map_or(RuleId::NONE, |first| first.2),
                place: length.wrapping_sub(1),
                longer: first as u32..stretches.len() as u32,
                can_skip: self.last[first..].iter().any(|&next| self.is_nullable[next.index()]),
                wholes: first_whole as u32..self.wholes.len() as u32,
                mothers: first_mother as u32..self.mothers.len() as u32,
            });
        }
    }

    /// The rules that `prefix` is the whole of, each with the column of its mother.
    #[inline(always)]
    pub fn wholes(&self, prefix: &Prefix) -> &[(RuleId, Column)] {
        &self.wholes[prefix.wholes.start as usize..prefix.wholes.end as usize]
    }

    /// Whether the mother of some rule with `prefix` is in a set of columns.
    #[inline(always)]
    pub fn has_mother_in(&self, prefix: u32, set: &[u64]) -> bool {
        let Range { start, end } = self.prefixes[prefix as usize].mothers;
        let mothers = &self.mothers[start as usize..end as usize];
        mothers.iter().fold(0, |any, &(word, bits)| any | (set[word as usize] & bits)) != 0
    }
}
