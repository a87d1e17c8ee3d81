//! What the passes share besides the grammar.

use crate::diagnostic::Diagnostics;
use crate::grammar::Types;
use crate::read::Conditions;
use crate::source::Sources;

/// The sources of one compilation, and what has been said about them.
#[derive(Default)]
pub struct Context {
    /// What was read.
    pub sources: Sources,
    /// The errors and warnings so far.
    pub diagnostics: Diagnostics,
    pub(crate) types: Types,
    pub(crate) conditions: Conditions,
}
