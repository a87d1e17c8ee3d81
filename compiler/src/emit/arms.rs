//! Merging the arms of a `match` on a number, where many numbers lead to the same code.

use crate::syntax::number;
use proc_macro2::TokenStream;
use quote::quote;

/// The numbers that share one arm.
pub struct Arm {
    /// What the caller knows the arm's code by, such as the index of a type or of a method.
    pub key: usize,
    /// The numbers, in the order in which they were added. There is at least one.
    pub cases: Vec<usize>,
}

impl Arm {
    /// The pattern, such as `1 | 4 | 5`.
    pub fn pattern(&self) -> TokenStream {
        let mut cases = Vec::new();
        for &case in &self.cases {
            cases.push(number(case));
        }
        quote!(#(#cases)|*)
    }
}

/// The arms of one `match`.
#[derive(Default)]
pub struct Arms(Vec<Arm>);

impl Arms {
    /// Has `case` lead to the code that is known by `key`.
    pub fn add(&mut self, key: usize, case: usize) {
        let place = self.0.partition_point(|arm| arm.key < key);
        match self.0.get_mut(place) {
            Some(arm) if arm.key == key => arm.cases.push(case),
            _ => self.0.insert(place, Arm { key, cases: vec![case] }),
        }
    }

    /// The arms in the order of their keys.
    pub fn all(&self) -> &[Arm] {
        &self.0
    }
}
