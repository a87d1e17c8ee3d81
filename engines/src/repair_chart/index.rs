//! The rules as a tree of prefixes, and which symbols can stand side by side.
//!
//! It is worked out from the table of rules at run time, so that it costs a build nothing. Cost: the
//! size of the grammar, times its logarithm. A *column* is the number of a [`Column`](ambigram_format::index::Column).

use super::groups::Groups;
use crate::packed::Rules;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::index::{CategoryId, RuleId};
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
    pub tokens: u32,
    pub columns: u32,
    /// The column of the category that a sentence is.
    pub goal: u32,
    pub prefixes: Vec<Prefix>,
    /// For each prefix, the column of its last daughter.
    pub last: Vec<u32>,
    /// Rules, each with the column of its mother.
    wholes: Vec<(RuleId, u32)>,
    /// Sets of columns, as pairs of the index of a word of bits and that word.
    mothers: Vec<(u32, u64)>,
    /// For each column: the fewest rules between it and the goal, or `NONE` if no sentence has it;
    /// whether it can be empty; and whether it is the goal or has a sister anywhere.
    pub depths: Vec<u32>,
    pub is_nullable: Vec<bool>,
    pub is_joined: Vec<bool>,
    /// For each column: the categories that it can start with, those that can start with it, the
    /// columns that it can end with, and its sisters to the left. All look past what can be empty.
    pub corners: Groups<u32>,
    pub starts: Groups<u32>,
    pub ends: Groups<u32>,
    pub sisters: Groups<u32>,
}

impl Index {
    /// The rules under the category `goal`. They share no prefixes unless it `merges` them.
    pub fn new(rules: &Rules<'_>, goal: CategoryId, merges: bool) -> Self {
        let (tokens, count) =
            (rules.layout.tokens, rules.layout.tokens as usize + rules.category_count());
        let goal = rules.layout.column(goal).0;
        let numbered = rules.all().map(|rule| (rules.mother_column(rule).0, rule));
        let by_mother = Groups::new(count, &numbered.collect::<Vec<_>>());
        let is_nullable: Vec<_> = (0..count as u32)
            .map(|column| column.checked_sub(tokens))
            .map(|category| {
                category.is_some_and(|id| !rules.empty_rules.at(id as usize).is_empty())
            })
            .collect();

        let (mut depths, mut is_joined) = (vec![NONE; count], vec![false; count]);
        (depths[goal as usize], is_joined[goal as usize]) = (0, true);
        let (mut reached, mut done, mut used) = (vec![goal], 0, Vec::new());
        let (mut corners, mut ends, mut sisters) = (Vec::new(), Vec::new(), Vec::new());
        let mut before = Vec::new();
        while let Some(&mother) = reached.get(done) {
            for &rule in by_mother.at(mother) {
                let (daughters, mut is_first) = (rules.daughters(rule).numbers(), true);
                for column in daughters.iter() {
                    if depths[column as usize] == NONE {
                        depths[column as usize] = depths[mother as usize] + 1;
                        reached.push(column);
                    }
                    is_joined[column as usize] |= daughters.len() > 1;
                    corners.extend(is_first.then_some((mother, column)));
                    sisters.extend(before.iter().map(|&sister| (column, sister)));
                    if !is_nullable[column as usize] {
                        is_first = false;
                        before.clear();
                    }
                    before.extend((!before.contains(&column)).then_some(column));
                }
                ends.extend(before.drain(..).map(|column| (mother, column)));
                used.push((0, mother, rule));
            }
            done += 1;
        }
        let starts: Vec<_> = corners.iter().map(|&(mother, corner)| (corner, mother)).collect();
        corners.retain(|&(_, corner)| corner >= tokens);
        let [corners, starts, ends, sisters] =
            [corners, starts, ends, sisters].map(|edges| Groups::graph(count, &edges));
        let mut index = Self {
            tokens,
            columns: count as u32,
            goal,
            prefixes: Vec::new(),
            last: vec![NONE],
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
        mut used: Vec<(u32, u32, RuleId)>,
        merges: bool,
    ) {
        let mut stretches = vec![(0..used.len(), 0_u32)];
        used.sort_unstable();
        while let Some((stretch, length)) = stretches.get(self.prefixes.len()).cloned() {
            let own = &mut used[stretch.clone()];
            let (first_mother, first_whole) = (self.mothers.len(), self.wholes.len());
            for (key, mother, rule) in own.iter_mut() {
                let (word, bit) = (*mother / 64, 1 << (*mother % 64));
                match self.mothers[first_mother..].last_mut() {
                    Some(last) if last.0 == word => last.1 |= bit,
                    _ => self.mothers.push((word, bit)),
                }
                *key = rules.daughters(*rule).numbers().iter().nth(length as usize).unwrap_or(NONE);
                self.wholes.extend((*key == NONE).then_some((*rule, *mother)));
            }
            own.sort_unstable();
            let (first, mut start) = (stretches.len(), stretch.start);
            for run in own.chunk_by(|a, b| merges && a.0 == b.0).filter(|run| run[0].0 != NONE) {
                stretches.push((start..start + run.len(), length + 1));
                self.last.push(run[0].0);
                start += run.len();
            }
            self.prefixes.push(Prefix {
                rule: own.first().map_or(RuleId(NONE), |first| first.2),
                place: length.wrapping_sub(1),
                longer: first as u32..stretches.len() as u32,
                can_skip: self.last[first..].iter().any(|&next| self.is_nullable[next as usize]),
                wholes: first_whole as u32..self.wholes.len() as u32,
                mothers: first_mother as u32..self.mothers.len() as u32,
            });
        }
    }

    /// The rules that `prefix` is the whole of, each with the column of its mother.
    #[inline(always)]
    pub fn wholes(&self, prefix: &Prefix) -> &[(RuleId, u32)] {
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
