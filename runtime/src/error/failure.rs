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
use core::ops::Range;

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

/// The error type of a fallible action (`=>?`) that uses `?`, or of a conversion or a condition that
/// says [where](Self::at) the fault is. Anything with `Display` converts into it.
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
    // The box keeps each action's `Result` small.
    Box<Details>,
);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    message: String,
    /// The error itself, if it is kept.
    custom: Option<Custom>,
    /// The text at fault, if that is not the whole rule.
    span: Option<Range<usize>>,
}

impl Failure {
    /// Keeps the error itself as well as its message, for
    /// [`ParseError::downcast_ref`](super::ParseError::downcast_ref).
    #[cold]
    pub fn keeping<E: Display + Send + Sync + 'static>(error: E) -> Self {
        let message = error.to_string();
        Self(Box::new(Details { message, custom: Some(Custom::new(error)), span: None }))
    }

    /// Points the parse error at these bytes of the input, and not at the whole rule. A range that
    /// is no slice of the input is ignored.
    #[must_use]
    #[inline]
    pub fn at(mut self, span: Range<usize>) -> Self {
        self.0.span = Some(span);
        self
    }

    /// Where the error is, if it came from the text at `whole` in `input`.
    pub(super) fn span(&self, input: &str, whole: Range<usize>) -> Range<usize> {
        // The user's own tokens may come without their text.
        let has_text = input.get(whole.clone()).is_some();
        match self.0.span.clone() {
            Some(span) if !has_text || input.get(span.clone()).is_some() => span,
            _ => whole,
        }
    }

    pub(super) fn into_parts(self) -> (ParseErrorKind, Option<Custom>) {
        let Details { message, custom, .. } = *self.0;
        (ParseErrorKind::Invalid { message }, custom)
    }
}

impl<E: Display> From<E> for Failure {
    #[cold]
    fn from(error: E) -> Self {
        Self(Box::new(Details { message: error.to_string(), custom: None, span: None }))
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
