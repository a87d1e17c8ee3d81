//! The least solution of `x = Ax + b` where nothing is negative, by Gauss's elimination on
//! logarithms. An unknown whose sum has no limit is infinite. Cost: at worst cubic.

use super::RankError;
use super::math::{NEVER, beats, exp, ln, plus, times};
use alloc::vec::Vec;
use ambigram_format::budget::Budget;

/// How many cells can be made, and how many updated, in one step of work.
const CELLS_MADE_PER_STEP: usize = 4;
const CELLS_UPDATED_PER_STEP: usize = 8;

/// The logarithms of `A` and `b`.
pub struct Equations {
    size: usize,
    /// Each row of `A`, and then its part of `b`.
    cells: Vec<f64>,
}

impl Equations {
    /// So many equations, which each say that an unknown is 0.
    #[inline]
    pub fn new(size: usize, budget: &mut Budget) -> Result<Self, RankError> {
        budget.charge(size.saturating_mul(size) / CELLS_MADE_PER_STEP)?;
        Ok(Self { size, cells: alloc::vec![NEVER; size * (size + 1)] })
    }

    /// Adds to the sum for `row` a multiple of the unknown in `column`, or else a constant.
    #[inline]
    pub fn add(&mut self, row: usize, column: Option<usize>, log: f64) {
        let cell = &mut self.cells[row * (self.size + 1) + column.unwrap_or(self.size)];
        *cell = plus(*cell, log);
    }

    /// The logarithms of the unknowns.
    #[inline]
    pub fn solve(mut self, budget: &mut Budget) -> Result<Vec<f64>, RankError> {
        let size = self.size;
        let width = size + 1;
        for pivot in 0..size {
            let (row, below) = self.cells[pivot * width..].split_at_mut(width);
            // The equation `x = ax + rest` is solved by `x = rest / (1 - a)` if `a` is below 1.
            let scale =
                if beats(0.0, row[pivot]) { -ln(1.0 - exp(row[pivot])) } else { f64::INFINITY };
            let rest = &mut row[pivot + 1..];
            for cell in rest.iter_mut() {
                *cell = times(*cell, scale);
            }
            // That solution is put in for `x` in each later equation.
            for other in below.chunks_mut(width) {
                let factor = other[pivot];
                if factor == NEVER {
                    continue;
                }
                budget.charge(rest.len() / CELLS_UPDATED_PER_STEP)?;
                for (cell, &term) in other[pivot + 1..].iter_mut().zip(&*rest) {
                    *cell = plus(*cell, times(factor, term));
                }
            }
        }
        // Each unknown depends only on later ones by now.
        let mut values = alloc::vec![NEVER; size];
        for index in (0..size).rev() {
            let row = &self.cells[index * width..][..width];
            let mut value = row[size];
            for later in index + 1..size {
                value = plus(value, times(row[later], values[later]));
            }
            values[index] = value;
        }
        Ok(values)
    }
}
