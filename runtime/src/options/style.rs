//! What a caller may choose of the layout.

use super::Options;

/// Which of a grammar's marks are heeded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// All.
    Lines,
    /// Those for spaces.
    OneLine,
    /// None, and no space is printed unasked.
    Compact,
}

/// How generated text is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    /// Which marks are heeded.
    pub mode: Mode,
    /// How many characters a line should have at most.
    pub width: usize,
    /// How many spaces each `%indent` adds.
    pub indent: usize,
}

impl Style {
    /// The layout of a call that has no options.
    pub const DEFAULT: Self =
        Self { mode: Mode::Lines, width: Options::WIDTH, indent: Options::INDENT };
}

impl Default for Style {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl Options {
    /// The default for [`width`](Self::width).
    pub const WIDTH: usize = 80;

    /// The default for [`indent`](Self::indent).
    pub const INDENT: usize = 4;

    /// Sets how many characters a generated line may have before a `%break` is taken.
    #[must_use]
    pub const fn width(mut self, characters: usize) -> Self {
        self.style.width = characters;
        self
    }

    /// Sets how many spaces each `%indent` adds. No line is indented by more than 256.
    #[must_use]
    pub const fn indent(mut self, spaces: usize) -> Self {
        self.style.indent = spaces;
        self
    }

    /// Generates with the grammar's spacing, but takes none of its line breaks. It undoes
    /// [`compact`](Self::compact).
    #[must_use]
    pub const fn one_line(mut self) -> Self {
        self.style.mode = Mode::OneLine;
        self
    }

    /// Generates only the spaces without which tokens would be read as something else. It undoes
    /// [`one_line`](Self::one_line).
    #[must_use]
    pub const fn compact(mut self) -> Self {
        self.style.mode = Mode::Compact;
        self
    }
}
