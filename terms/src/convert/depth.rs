//! The guard that turns deep nesting into an error.

use super::MeaningError;

/// How many terms with parts may lie one inside another.
pub const LEVELS: usize = 512;

/// Frames grow with the user's types, so counting levels is not enough for very large ones. This
/// leaves a quarter of the 2 MiB that a Rust thread has by default.
const STACK_BYTES: usize = 1536 << 10;

/// How far a conversion has gone down.
#[derive(Clone, Copy)]
pub(super) struct Depth {
    level: usize,
    /// Where the stack stood at the outermost level.
    base: usize,
}

impl Depth {
    #[inline]
    pub fn new() -> Self {
        Self { level: 0, base: stack_position() }
    }

    /// The depth one level further down, unless that is too deep.
    #[inline]
    pub fn deeper(self) -> Result<Self, MeaningError> {
        if self.level == LEVELS || self.base.abs_diff(stack_position()) > STACK_BYTES {
            return Err(MeaningError::too_deep(self.level));
        }
        Ok(Self { level: self.level + 1, ..self })
    }

    #[inline]
    pub fn shallower(self) -> Self {
        Self { level: self.level.saturating_sub(1), ..self }
    }
}

/// About where the call stack stands.
#[inline]
fn stack_position() -> usize {
    let marker = 0_u8;
    core::ptr::from_ref(core::hint::black_box(&marker)).addr()
}
