//! What the condition of a rule may give.

use core::fmt;

/// A `bool`, or a `Result` whose error says what is wrong.
#[diagnostic::on_unimplemented(
    message = "a condition gives `bool` or `Result<(), E>`, but this one gives `{Self}`",
    note = "to change the value, use `with`"
)]
pub trait Verdict {
    /// Why the value is refused.
    type Error;

    /// The verdict of the condition with this `name`.
    fn into_result(self, name: &'static str) -> Result<(), Self::Error>;
}

/// The error of a condition that only gives `false`, with its name.
pub struct Unmet(&'static str);

impl fmt::Display for Unmet {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the condition `{}` does not hold", self.0)
    }
}

#[diagnostic::do_not_recommend]
impl Verdict for bool {
    type Error = Unmet;

    #[inline(always)]
    fn into_result(self, name: &'static str) -> Result<(), Unmet> {
        if self { Ok(()) } else { Err(Unmet(name)) }
    }
}

#[diagnostic::do_not_recommend]
impl<E> Verdict for Result<(), E> {
    type Error = E;

    #[inline(always)]
    fn into_result(self, _name: &'static str) -> Self {
        self
    }
}
