//! The errors of users' own code: tokens' conversions, fallible actions and lexers.

use super::ParseErrorKind;
use alloc::boxed::Box;
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
use alloc::string::{String, ToString};
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;
use core::any::Any;
use core::fmt::{self, Display};
use core::marker::PhantomData;

/// An error of the user's, kept as it was. It takes no part in comparisons.
#[derive(Clone)]
pub struct Custom(Shared<dyn Any + Send + Sync>);

impl Custom {
    #[cold]
    pub(crate) fn new(error: impl Any + Send + Sync) -> Self {
        Self(Shared::new(error))
    }

    pub(super) fn downcast_ref<E: Any>(&self) -> Option<&E> {
        self.0.downcast_ref()
    }
}

impl PartialEq for Custom {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl Eq for Custom {}

impl fmt::Debug for Custom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// The error of a fallible action that uses `?`. Anything with `Display` converts into it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure(Box<(String, Option<Custom>)>);

impl Failure {
    /// The error of a grammar that declares its type.
    #[cold]
    #[doc(hidden)]
    pub fn keeping<E: Display + Send + Sync + 'static>(error: E) -> Self {
        Self(Box::new((error.to_string(), Some(Custom::new(error)))))
    }

    pub(super) fn into_parts(self) -> (ParseErrorKind, Option<Custom>) {
        let (message, custom) = *self.0;
        (ParseErrorKind::Invalid { message }, custom)
    }
}

impl<E: Display> From<E> for Failure {
    #[cold]
    fn from(error: E) -> Self {
        Self(Box::new((error.to_string(), None)))
    }
}

/// A token's error `E`, in a grammar that declares the error type `D`.
///
/// An inherent method whose bounds do not hold is passed over, so the call falls to [`Unkept`].
pub struct Kept<D, E>(pub E, pub PhantomData<D>);

impl<D: From<E> + Display + Send + Sync + 'static, E> Kept<D, E> {
    /// The error, converted to the declared type.
    pub fn failure(self) -> Failure {
        Failure::keeping(D::from(self.0))
    }
}

/// For a token's error that does not convert to the declared type.
pub trait Unkept {
    /// Its message alone.
    fn failure(self) -> Failure;
}

impl<D, E: Into<Failure>> Unkept for Kept<D, E> {
    fn failure(self) -> Failure {
        self.0.into()
    }
}
