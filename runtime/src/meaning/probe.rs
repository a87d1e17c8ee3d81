//! Using `Debug` and `PartialEq` where a user's type has them, without asking for them.
//!
//! An inherent method whose bounds do not hold is passed over, so the call falls to [`Lacking`].

use crate::error::excerpt;
use alloc::string::String;
use core::fmt::Debug;

/// A value whose type may or may not have a trait.
pub struct Probe<'v, T: ?Sized>(pub &'v T);

impl<T: Debug + ?Sized> Probe<'_, T> {
    /// The start of the value's `Debug` form.
    pub fn describe(&self) -> Option<String> {
        Some(excerpt(format_args!("{:?}", self.0)))
    }
}

impl<T: PartialEq + ?Sized> Probe<'_, T> {
    /// Whether the value equals `other`.
    pub fn equals(&self, other: &T) -> Option<bool> {
        Some(self.0 == other)
    }
}

/// The answers for a type without the trait.
pub trait Lacking<T: ?Sized> {
    /// Nothing can be shown.
    fn describe(&self) -> Option<String> {
        None
    }

    /// It cannot be told.
    fn equals(&self, _other: &T) -> Option<bool> {
        None
    }
}

impl<T: ?Sized> Lacking<T> for Probe<'_, T> {}
