//! Compiling features away, for listing, sampling and completion.
//!
//! The chart is run on all words at once and with no positions, the shortest edges first (Erbach,
//! "A Bottom-Up Algorithm for Parsing and Generation"). But an edge keeps no words: each
//! different edge becomes a category of a plain grammar, and each way to make it a rule. Meanings
//! would make them endless, so those, and whatever lies too deep, become *blanks*: variables that
//! are watched. The result is exact unless some unification binds a blank. If one does, the
//! result may have sentences that the grammar lacks.
//!
//! Cost: the pairs of an active and a passive edge for one category that are short enough together,
//! within a budget.

mod grounder;
mod viable;

pub(crate) use grounder::ground;
pub(crate) use viable::viable;
