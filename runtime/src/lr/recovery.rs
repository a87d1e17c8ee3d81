//! Choosing how to go on after an error.
//!
//! A *fix* gives up some waiting daughters and some tokens, and puts `error` in their place. Or, as
//! in Burke and Fisher, "A Practical Method for LR and LL Syntactic Error Diagnosis and Recovery", it
//! adds, drops or changes one token, which keeps a block whole whose `then` is missing. Each is
//! judged by parsing on. The cheapest that gets a few tokens further is taken, unless a rival reads
//! past the token at which that one fails: then that failure would have been of its own making.
//! Where `error` comes to the same as such a change it is preferred, since it shows in the tree.
//!
//! Cost: no trial gets further than the one that is taken, so the time is linear in the text. Only
//! a very deep stack could spoil that, and a budget that grows with the text guards against it.

use super::trial::Trial;
use crate::lexer::{END, Lexeme, Lexer};
use alloc::vec::Vec;

/// How many tokens a fix must let through, and how far it is followed.
const FEWEST: usize = 2;
const HORIZON: usize = 10_000;

/// What each change costs.
const ERROR: usize = 1;
const LOST: usize = 2;
const ADDED_OR_DROPPED: usize = 4;
const CHANGED: usize = 5;
const TAKEN_BACK: usize = 7;
/// A token that is added before `error`.
const OPENED: usize = 8;
/// How much more than the cheapest fix a rival may cost.
const SLACK: usize = 24;

/// How many daughters may be given up for a token that should have stood before them.
const MOST_OPENED: usize = 3;

/// At how many depths of the stack `error` is tried.
const MOST_DEPTHS: usize = 24;

#[derive(Clone, Copy)]
pub(super) struct Fix {
    /// How many frames stay, and how many tokens are passed over.
    pub kept: usize,
    pub skipped: usize,
    /// The tokens that are put between them: one that seems to be missing, and then `error`.
    pub missing: Option<u32>,
    pub is_marked: bool,
}

/// How far a fix leads.
#[derive(Clone, Copy, PartialEq)]
struct Outcome {
    /// The index of the first token that is not taken.
    reach: usize,
    /// The depth and the top state there.
    stack: (usize, u32),
}

pub(super) struct Search<'s, 'a> {
    pub trial: &'s mut Trial<'a>,
    pub lexer: &'s Lexer<'s>,
    /// The token `error`.
    pub error: u32,
    /// The token so far ahead, and the limit on work once that is read.
    pub peek: &'s mut dyn FnMut(usize) -> (Lexeme, usize),
}

impl Search<'_, '_> {
    /// Parses on after `fix`, up to the token at the index `end`.
    #[inline]
    fn follow(&mut self, fix: Fix, end: usize) -> Result<Outcome, usize> {
        self.trial.rewind(fix.kept);
        self.trial.work += 1;
        let mut added = fix.missing.into_iter().chain(fix.is_marked.then_some(self.error));
        if !added.all(|token| self.trial.take(Lexeme { token, start: 0, end: 0 })) {
            return Ok(Outcome { reach: 0, stack: (0, 0) });
        }
        for reach in fix.skipped..end {
            let ((lexeme, limit), stack) = ((self.peek)(reach), self.trial.shape());
            if self.trial.work > limit {
                return Err(limit);
            } else if !self.trial.take(lexeme) {
                return Ok(Outcome { reach, stack });
            } else if lexeme.token == END {
                return Ok(Outcome { reach: end, stack: (0, 0) });
            }
        }
        Ok(Outcome { reach: end, stack: self.trial.shape() })
    }

    /// The numbers of frames after which `error` fits: the highest for each state, and the lowest.
    #[inline]
    fn depths(&mut self) -> Vec<usize> {
        let (mut depths, mut states) = (Vec::new(), Vec::new());
        for kept in (1..=self.trial.frames.len()).rev() {
            let state = self.trial.frames[kept - 1].state;
            self.trial.work += 1;
            if kept <= 2 || (depths.len() < MOST_DEPTHS && !states.contains(&state)) {
                self.trial.rewind(kept);
                if self.trial.take(Lexeme { token: self.error, start: 0, end: 0 }) {
                    depths.push(kept);
                }
                states.push(state);
            }
        }
        depths
    }

    /// The fixes that pass over so many tokens, each with its cost.
    #[inline]
    fn fixes(&self, depths: &[usize], skipped: usize) -> Vec<(usize, Fix)> {
        let all = self.trial.frames.len();
        let fix = |kept, missing, is_marked| Fix { kept, skipped, missing, is_marked };
        let by_error = |&kept| (ERROR + LOST * (all - kept + skipped), fix(kept, None, true));
        let mut fixes: Vec<_> = depths.iter().map(by_error).collect();
        if skipped == 1 {
            fixes.push((ADDED_OR_DROPPED, fix(all, None, false)));
        }
        // The token at fault may be the one before, if the latest daughter is just that.
        let before = (skipped == 0 && self.trial.ends_in_token()).then(|| all - 1);
        fixes.extend(before.map(|kept| (TAKEN_BACK, fix(kept, None, false))));
        let tokens =
            self.lexer.listing().filter(|&token| skipped <= 1 && self.lexer.can_supply(token));
        for token in tokens.map(Some) {
            fixes.push((
                if skipped == 0 { ADDED_OR_DROPPED } else { CHANGED },
                fix(all, token, false),
            ));
            fixes.extend(before.map(|kept| (TAKEN_BACK, fix(kept, token, false))));
            for lost in (1..all.min(MOST_OPENED + 1)).filter(|_| skipped == 0) {
                fixes.push((OPENED + LOST * lost, fix(all - lost, token, true)));
            }
        }
        fixes
    }

    /// The best fix, if there is any, or the limit on work that was passed.
    #[inline]
    pub fn best(&mut self) -> Result<Option<Fix>, usize> {
        let (depths, mut sound) = (self.depths(), Vec::new());
        let mut cheapest = usize::MAX - SLACK;
        for skipped in 0.. {
            for (cost, fix) in self.fixes(&depths, skipped) {
                let end = skipped + FEWEST;
                if cost <= cheapest + SLACK && self.follow(fix, end)?.reach == end {
                    sound.push((cost, fix));
                    cheapest = cheapest.min(cost);
                }
            }
            let is_over = (self.peek)(skipped).0.token == END || (skipped > 0 && depths.is_empty());
            if is_over || LOST * skipped > cheapest + SLACK {
                break;
            }
        }
        sound.sort_by_key(|&(cost, _)| cost);
        let (mut best, end) =
            (None::<(Fix, usize, Outcome)>, HORIZON + cheapest.min(usize::MAX / 2));
        for (cost, fix) in sound.into_iter().take_while(|&(cost, _)| cost <= cheapest + SLACK) {
            let Some((known, known_cost, outcome)) = best else {
                best = Some((fix, cost, self.follow(fix, end)?));
                continue;
            };
            let would_show = !known.is_marked && fix.is_marked && fix.missing.is_none();
            // A fix that passed over the tokens at which another fails might hide a second error.
            let might_hide = fix.skipped > 1 && fix.skipped + FEWEST > outcome.reach;
            if might_hide || (outcome.reach == end && !would_show) {
                continue;
            }
            let own = self.follow(fix, end)?;
            // The more it gives up, the further it has to get.
            let margin = if own.reach == end { 0 } else { (cost - known_cost) / LOST };
            if own.reach > outcome.reach + margin || (own == outcome && would_show) {
                best = Some((fix, if own == outcome { known_cost } else { cost }, own));
            }
        }
        Ok(best.map(|(fix, ..)| fix))
    }
}
