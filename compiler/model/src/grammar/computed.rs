//! Features that are computed from the meaning of a token, such as the plural category of a number.
//!
//! A *class* of such a token is one choice of a value for each of its features. Classes are numbered
//! like the digits of a numeral, with the first feature the most significant.

use super::Text;
use crate::source::{Fragment, Name};

/// A feature of a token.
#[derive(Clone, Debug)]
pub struct ComputedFeature {
    /// Its name.
    pub name: Name,
    /// What gives its value.
    pub computation: Computation,
    /// The values that it can have. Checking fills them in.
    pub values: Vec<Name>,
}

/// What gives the value of a [`ComputedFeature`].
#[derive(Clone, Debug)]
pub enum Computation {
    /// `cardinal("en")`, with its locale.
    Cardinal(Text),
    /// `ordinal("en")`, with its locale.
    Ordinal(Text),
    /// `function -> Enum`.
    Function {
        /// The path of the function.
        function: Fragment,
        /// The path of the enum that it returns, whose variants are the values.
        result: Fragment,
    },
}

impl ComputedFeature {
    /// Whether only Rust code can compute it.
    pub fn needs_rust(&self) -> bool {
        matches!(self.computation, Computation::Function { .. })
    }

    /// How many classes a token with these `features` has.
    pub fn class_count(features: &[Self]) -> usize {
        let mut count = 1_usize;
        for feature in features {
            count = count.saturating_mul(feature.values.len());
        }
        count
    }
}
