//! Head-driven generation over terms (van Noord, "An Overview of Head-driven Bottom-up
//! Generation").
//!
//! A rule's *head* is the daughter that shares its meaning, and a *pivot* is a rule with no head.
//! To say a goal, the search predicts a pivot by the goal's meaning, and then connects it to the
//! goal through a chain of rules, each with the last phrase as its head. The other daughters of
//! those rules become goals.
//!
//! As in the paper, the head link table prunes each step, a daughter waits until its meaning is
//! known, and a moved head is built before its gap. Beyond that, a daughter that can only bind
//! constants waits until the whole chain of heads is built, and the form of a word is chosen last.
//! The search may take exponential time, so each text has a budget.
//!
//! | Module | Does |
//! |---|---|
//! | `goal`, `agenda`, `node` | hold what is to be said, in what order, and the derivation so far |
//! | `search`, `steps`, `lookup`, `classes` | find the derivations one after another |
//! | `repeats`, `merging`, `neighbours` | cut off branches that can give no new text |
//! | `reading`, `brackets` | check that a derivation says all of the meaning, and print it |
//! | `blame` | names the part at fault if there is no text |
//! | `sentences` | is the iterator that callers get |

mod agenda;
mod blame;
mod brackets;
mod classes;
mod goal;
mod lookup;
mod merging;
mod neighbours;
mod node;
mod reading;
mod repeats;
mod search;
mod sentences;
mod steps;

pub use sentences::Sentences;
