//! The least solution of `x = Ax + b` where nothing is negative, by Gauss's elimination on
//! logarithms. An unknown whose sum has no limit is infinite. Cost: at worst cubic.

use super::Halt;
use super::math::{NEVER, beats, exp, ln, plus, times};
use alloc::vec::Vec;
use ambigram_format::budget::Budget;

/// The logarithms of `A` and `b`.
pub struct Equations {
    size: usize,
    /// Each row of `A`, and then its part of `b`.
    cells: Vec<f64>,
}

impl Equations {
    /// So many equations, which each say that an unknown is 0.
    pub fn new(size: usize, budget: &mut Budget) -> Result<Self, Halt> {
        budget.charge(size.saturating_mul(size) / 4)?;
        Ok(Self { size, cells: alloc::vec![NEVER; size * (size + 1)] })
    }

    /// Adds to the sum for `row` a multiple of the unknown in `column`, or else a constant.
    pub fn add(&mut self, row: usize, column: Option<usize>, log: f64) {
        let cell = &mut self.cells[row * (self.size + 1) + column.unwrap_or(self.size)];
        *cell = plus(*cell, log);
    }

    /// The logarithms of the unknowns.
    pub fn solve(mut self, budget: &mut Budget) -> Result<Vec<f64>, Halt> {
        let (size, width) = (self.size, self.size + 1);
        for pivot in 0..size {
            let (row, below) = self.cells[pivot * width..].split_at_mut(width);
            // The sum of all the powers of the way back to itself.
            let rounds =
                if beats(0.0, row[pivot]) { -ln(1.0 - exp(row[pivot])) } else { f64::INFINITY };
            let rest = &mut row[pivot + 1..];
            rest.iter_mut().for_each(|cell| *cell = times(*cell, rounds));
            for other in below.chunks_mut(width).filter(|other| other[pivot] != NEVER) {
                budget.charge(rest.len() / 8)?;
                let factor = other[pivot];
                for (cell, &term) in other[pivot + 1..].iter_mut().zip(&*rest) {
                    *cell = plus(*cell, times(factor, term));
                }
            }
        }
        let mut values = alloc::vec![NEVER; size];
        for (index, row) in self.cells.chunks(width).enumerate().rev() {
            let terms = (index + 1..size).map(|later| times(row[later], values[later]));
            values[index] = terms.fold(row[size], plus);
        }
        Ok(values)
    }
}
