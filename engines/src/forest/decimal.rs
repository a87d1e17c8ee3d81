//! Counting the trees of a forest exactly when a `u128` cannot hold their number.
//!
//! A number here is a list of digits in the base [`BASE`], with the least significant first.

use super::{Count, Forest};
use crate::packed::readings;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Write;

/// How many decimal digits one digit stands for.
const DECIMALS: usize = 9;
const BASE: u64 = 10_u64.pow(DECIMALS as u32);
const ONE: &[u32] = &[1];

/// Adds `left` times `right` to `sum`, by long multiplication.
fn add_product(sum: &mut Vec<u32>, left: &[u32], right: &[u32]) {
    for (shift, &factor) in left.iter().enumerate() {
        let mut carry = 0;
        let mut place = 0;
        while place < right.len() || carry > 0 {
            sum.resize(sum.len().max(shift + place + 1), 0);
            let digit = right.get(place).copied().unwrap_or(0);
            carry += u64::from(sum[shift + place]) + u64::from(factor) * u64::from(digit);
            sum[shift + place] = (carry % BASE) as u32;
            carry /= BASE;
            place += 1;
        }
    }
}

impl Forest<'_, '_> {
    /// The number of trees in decimal, however large it is, or `inf` if there are infinitely many.
    #[must_use]
    pub fn count_in_decimal(&self) -> String {
        if self.count() != Count::TooLarge {
            return self.count().to_string();
        }
        let mut text = String::new();
        for digit in self.large_count().iter().rev() {
            let width = if text.is_empty() { 0 } else { DECIMALS };
            // Writing to a string cannot fail.
            let _ = write!(text, "{digit:0width$}");
        }
        text
    }

    /// The number of trees of a forest without cycles.
    fn large_count(&self) -> Vec<u32> {
        let entries = self.entries();
        let order = self.all_in_postorder();

        // Keeping every count of a long text would take memory in the square of its length. So each
        // is freed after its last use.
        let mut uses_left = alloc::vec![0_u32; entries.len()];
        for &node in &order {
            for entry in readings(entries, node) {
                for child in [entry.left, entry.right] {
                    let Some(child) = child.index() else { continue };
                    uses_left[child] += 1;
                }
            }
        }
        let mut counts: Vec<Vec<u32>> = alloc::vec![Vec::new(); entries.len()];
        for &node in &order {
            let mut sum = Vec::new();
            for entry in readings(entries, node) {
                let left = entry.left.index().map_or(ONE, |child| &counts[child]);
                let right = entry.right.index().map_or(ONE, |child| &counts[child]);
                add_product(&mut sum, left, right);
                for child in [entry.left, entry.right] {
                    let Some(child) = child.index() else { continue };
                    uses_left[child] -= 1;
                    if uses_left[child] == 0 {
                        counts[child] = Vec::new();
                    }
                }
            }
            counts[node] = sum;
        }
        counts.swap_remove(self.root.0 as usize)
    }
}
