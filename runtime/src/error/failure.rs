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

/// The error type of a fallible action (`=>?`) that uses `?`. Anything with `Display` converts into it.
///
/// The parse then fails with [`ParseErrorKind::Invalid`], which has the error's message.
///
/// ```
/// ambigram::grammar! {
///     mod bytes;
///     token number: u32 = "[0-9]+";
///     pub byte: u8 = n:number =>? {
///         let byte = u8::try_from(n).map_err(|_| "too large for a byte")?;
///         Ok::<_, ambigram::Failure>(byte)
///     };
/// }
///
/// assert_eq!(bytes::byte::parse("255").unwrap(), 255);
/// let error = bytes::byte::parse("256").unwrap_err();
/// assert_eq!(error.to_string(), "1:1: too large for a byte, in `256`");
/// ```
#[doc(alias = "user error")]
#[doc(alias = "custom error")]
#[doc(alias = "semantic error")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure(
    // The message, and the error itself if it is kept. The box keeps each action's `Result` small.
    Box<(String, Option<Custom>)>,
);

impl Failure {
    /// Keeps the error itself as well as its message, for a grammar that declares the error's type.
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
