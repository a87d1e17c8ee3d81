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

use super::trial::{Shape, TrialStack};
use crate::lexer::{END, Lexeme, Lexer};
use alloc::vec::Vec;
use ambigram_format::sort::sort_by;

/// How many tokens a fix must let through.
const FEWEST_TOKENS: usize = 2;
/// About how many tokens a fix is followed for, to compare it with its rivals.
const HORIZON: usize = 10_000;

/// What each change to the text costs.
mod cost {
    /// Putting in `error`.
    pub const ERROR: usize = 1;
    /// Each daughter or token that `error` stands for.
    pub const LOST: usize = 2;
    /// Adding a token, or dropping the lookahead.
    pub const ADDED_OR_DROPPED: usize = 4;
    /// Putting another token in place of the lookahead.
    pub const CHANGED: usize = 5;
    /// Dropping or changing the token before the lookahead.
    pub const TAKEN_BACK: usize = 7;
    /// Adding a token and then `error`, as for an opening bracket that was left out.
    pub const OPENED: usize = 8;
    /// How much more than the cheapest fix a rival may cost.
    pub const SLACK: usize = 24;
}

/// How many daughters may be given up for a token that should have stood before them.
const MOST_OPENED: usize = 3;

/// At how many depths of the stack `error` is tried.
const MOST_DEPTHS: usize = 24;

/// A change to the stack and the coming tokens, after which the parse may go on.
#[derive(Clone, Copy)]
pub(super) struct Fix {
    /// How many frames stay.
    pub kept: usize,
    /// How many tokens are passed over.
    pub skipped: usize,
    /// A token that seems to be missing, and is put in.
    pub missing: Option<u32>,
    /// Whether `error` is put in, after any missing token.
    pub adds_error: bool,
    cost: usize,
}

/// How far a fix leads.
#[derive(Clone, Copy, Default, PartialEq)]
struct Outcome {
    /// The index of the first token that is not taken.
    reach: usize,
    /// The stack there. It is the default if the text is accepted, or the fix itself does not fit.
    shape: Shape,
}

/// A token that lies ahead.
pub(super) struct Peeked {
    pub lexeme: Lexeme,
    /// The index of the token after it.
    pub next: usize,
    /// Whether no text is left. A contextual lexer may still supply a last `newline`.
    pub is_at_end: bool,
    /// The limit on work, which grows with each token that is read.
    pub work_limit: usize,
}

/// Gives the token with an index, for the stack under trial. The lookahead has the index 0. The flag
/// says that it is the first token of a trial.
type Peek<'s> = &'s mut dyn FnMut(usize, bool, &TrialStack<'_>) -> Peeked;

/// The error of a search that has passed its limit on work.
pub(super) struct OverBudget {
    pub limit: usize,
}

/// The search for the fix of one error.
pub(super) struct FixSearch<'s, 'a> {
    pub stack: &'s mut TrialStack<'a>,
    pub lexer: &'s Lexer<'s>,
    /// The token `error`.
    pub error: u32,
    /// Whether a fix may add, drop or change a token, besides putting in `error`.
    pub may_edit: bool,
    pub peek: Peek<'s>,
}

impl FixSearch<'_, '_> {
    /// Goes on with the trial by a token that is not in the text, and says whether it fits.
    #[inline]
    fn make_up(&mut self, token: u32) -> bool {
        self.stack.take(Lexeme { token, start: 0, end: 0 })
    }

    /// Parses on after `fix`, up to the token at the index `end`.
    #[inline]
    fn follow(&mut self, fix: Fix, end: usize) -> Result<Outcome, OverBudget> {
        self.stack.rewind(fix.kept);
        self.stack.work += 1;
        let fits = fix.missing.is_none_or(|token| self.make_up(token))
            && (!fix.adds_error || self.make_up(self.error));
        if !fits {
            return Ok(Outcome::default());
        }
        let mut reach = fix.skipped;
        let mut taken = 0;
        while reach < end || taken < FEWEST_TOKENS {
            let Peeked { lexeme, next, work_limit, .. } =
                (self.peek)(reach, taken == 0, self.stack);
            let shape = self.stack.shape();
            if self.stack.work > work_limit {
                return Err(OverBudget { limit: work_limit });
            } else if !self.stack.take(lexeme) {
                return Ok(Outcome { reach: reach.min(end - 1), shape });
            } else if lexeme.token == END {
                return Ok(Outcome { reach: end, shape: Shape::default() });
            }
            reach = next;
            taken += 1;
        }
        Ok(Outcome { reach: end, shape: self.stack.shape() })
    }

    /// The numbers of frames after which `error` fits, the highest first. Of the frames with one
    /// state only the highest is tried, but the two at the bottom are tried in any case.
    #[inline]
    fn error_depths(&mut self) -> Vec<usize> {
        let mut depths = Vec::new();
        let mut tried_states = Vec::new();
        for kept in (1..self.stack.frames.len() + 1).rev() {
            let state = self.stack.frames[kept - 1].state;
            self.stack.work += 1;
            if kept <= 2 || (depths.len() < MOST_DEPTHS && !tried_states.contains(&state)) {
                self.stack.rewind(kept);
                if self.make_up(self.error) {
                    depths.push(kept);
                }
                tried_states.push(state);
            }
        }
        depths
    }

    /// The fixes that pass over `skipped` tokens. Of those that cost the same, the earlier is
    /// preferred.
    #[inline]
    fn candidates(&self, error_depths: &[usize], skipped: usize) -> Vec<Fix> {
        let all = self.stack.frames.len();
        let with_error =
            |cost, kept, missing| Fix { kept, skipped, missing, adds_error: true, cost };
        let edit = |cost, kept, missing| Fix { kept, skipped, missing, adds_error: false, cost };
        let mut fixes = Vec::new();
        for &kept in error_depths {
            let lost = all - kept + skipped;
            fixes.push(with_error(cost::ERROR + cost::LOST * lost, kept, None));
        }
        if skipped > 1 || !self.may_edit {
            return fixes;
        }
        // The token at fault may be the one before, if the latest daughter is just that.
        let can_take_back = skipped == 0 && self.stack.ends_in_token();
        if skipped == 1 {
            fixes.push(edit(cost::ADDED_OR_DROPPED, all, None));
        } else if can_take_back {
            fixes.push(edit(cost::TAKEN_BACK, all - 1, None));
        }
        for token in self.lexer.listing() {
            if !self.lexer.can_supply(token) {
                continue;
            }
            if skipped == 1 {
                fixes.push(edit(cost::CHANGED, all, Some(token)));
                continue;
            }
            fixes.push(edit(cost::ADDED_OR_DROPPED, all, Some(token)));
            if can_take_back {
                fixes.push(edit(cost::TAKEN_BACK, all - 1, Some(token)));
            }
            for lost in 1..all.min(MOST_OPENED + 1) {
                fixes.push(with_error(cost::OPENED + cost::LOST * lost, all - lost, Some(token)));
            }
        }
        fixes
    }

    /// The fixes that let a few tokens through, the cheapest first. Some may cost more than
    /// [`cost::SLACK`] allows.
    #[inline]
    fn workable_fixes(&mut self) -> Result<Vec<Fix>, OverBudget> {
        let error_depths = self.error_depths();
        let mut workable = Vec::new();
        let mut most_cost = usize::MAX;
        for skipped in 0.. {
            let end = skipped + FEWEST_TOKENS;
            for &fix in &self.candidates(&error_depths, skipped) {
                if fix.cost <= most_cost && self.follow(fix, end)?.reach == end {
                    workable.push(fix);
                    most_cost = most_cost.min(fix.cost + cost::SLACK);
                }
            }
            self.stack.rewind(self.stack.frames.len());
            let is_at_end = (self.peek)(skipped, true, self.stack).is_at_end;
            // Only `error` can stand for more than one token.
            let can_skip_more = skipped == 0 || !error_depths.is_empty();
            if is_at_end || !can_skip_more || cost::LOST * skipped > most_cost {
                break;
            }
        }
        sort_by(&mut workable, |one, other| one.cost < other.cost);
        Ok(workable)
    }

    /// The best fix, if there is any.
    #[inline]
    pub fn best(&mut self) -> Result<Option<Fix>, OverBudget> {
        let workable = self.workable_fixes()?;
        let Some((&cheapest, rivals)) = workable.split_first() else { return Ok(None) };
        let end = HORIZON + cheapest.cost;
        let mut best = cheapest;
        let mut best_outcome = self.follow(best, end)?;
        for &rival in rivals {
            if rival.cost > cheapest.cost + cost::SLACK {
                break;
            }
            // A bare `error` shows in the tree, where the change of a token leaves no trace.
            let would_show = !best.adds_error && rival.adds_error && rival.missing.is_none();
            // A fix that passed over the tokens at which another fails might hide a second error.
            let might_hide =
                rival.skipped > 1 && rival.skipped + FEWEST_TOKENS > best_outcome.reach;
            if might_hide || (best_outcome.reach == end && !would_show) {
                continue;
            }
            let outcome = self.follow(rival, end)?;
            // The more it gives up, the further it has to get.
            let margin =
                if outcome.reach == end { 0 } else { (rival.cost - best.cost) / cost::LOST };
            if outcome.reach > best_outcome.reach + margin {
                best = rival;
                best_outcome = outcome;
            } else if outcome == best_outcome && would_show {
                // It comes to the same, so later rivals are still measured against the lower cost.
                best = Fix { cost: best.cost, ..rival };
            }
        }
        Ok(Some(best))
    }
}
