//! A set of byte strings, none of which starts another, as a minimal acyclic automaton.
//!
//! A state is the offset of its arcs, which stand in the order of their labels. An arc is its label
//! and then a number of seven bits a byte, low bits first. That number holds two flags and the
//! target, either as an offset or as a distance back from the arc, whichever is shorter.

use alloc::vec::Vec;

/// The state in which every string ends. It has no arcs.
pub const FINAL: usize = 0;

/// An arc's flag: its state has no further arc.
pub const LAST: usize = 1;
/// An arc's flag: its target is a distance.
pub const RELATIVE: usize = 2;
/// How many bits the flags take.
pub const FLAG_BITS: u32 = 2;

/// The arcs of all states.
#[derive(Clone, Copy)]
pub struct Automaton<'t>(pub &'t [u8]);

/// The arcs that are left of one state, each as its label and its target.
pub struct Arcs<'t> {
    bytes: &'t [u8],
    /// The offset of the next arc, or [`FINAL`] if there is none.
    at: usize,
}

impl Iterator for Arcs<'_> {
    type Item = (u8, usize);

    #[inline]
    fn next(&mut self) -> Option<(u8, usize)> {
        let start = self.at;
        if start == FINAL {
            return None;
        }
        let mut number = 0;
        let mut shift = 0;
        loop {
            self.at += 1;
            let byte = self.bytes[self.at];
            number |= usize::from(byte & 0x7F) << shift;
            shift += 7;
            if byte < 0x80 {
                break;
            }
        }
        self.at = if number & LAST == 0 { self.at + 1 } else { FINAL };
        let value = number >> FLAG_BITS;
        Some((self.bytes[start], if number & RELATIVE == 0 { value } else { start - value }))
    }
}

impl<'t> Automaton<'t> {
    /// The arcs of a state.
    #[inline]
    pub fn arcs(self, state: usize) -> Arcs<'t> {
        Arcs { bytes: self.0, at: state }
    }

    /// The state that `labels` lead to from `state`.
    #[inline]
    pub fn follow(self, mut state: usize, labels: &[u8]) -> Option<usize> {
        for &wanted in labels {
            let (label, target) = self.arcs(state).find(|&(label, _)| label >= wanted)?;
            if label != wanted {
                return None;
            }
            state = target;
        }
        Some(state)
    }

    /// The labels of the first way from `state` to the end.
    #[inline]
    pub fn rest(self, mut state: usize) -> Vec<u8> {
        let mut labels = Vec::with_capacity(16);
        while let Some((label, target)) = self.arcs(state).next() {
            labels.push(label);
            state = target;
        }
        labels
    }
}
