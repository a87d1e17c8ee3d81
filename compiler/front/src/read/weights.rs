//! Which weights file a grammar is read with. Its lines are read once the grammar is checked.

use std::path::{Path, PathBuf};

/// What the first line of a weights file starts with.
pub const WEIGHTS_FORMAT: &str = "ambigram weights";

/// Where a grammar's weights come from, besides its own rules.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Weights {
    /// The file that it includes, if any.
    #[default]
    Included,
    /// This file instead.
    File(PathBuf),
    /// They are to be trained, perhaps starting from a file. One that is included is not read.
    Training(Option<PathBuf>),
}

/// Whether a file is meant to be a weights file, by its extension or by how its text starts.
pub fn is_weights_file(path: &Path, text: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("weights"))
        || text.trim_start().starts_with(WEIGHTS_FORMAT)
}
