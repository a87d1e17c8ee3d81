//! Building a minimal acyclic automaton from sorted strings (Daciuk, Mihov, Watson and Watson,
//! "Incremental Construction of Minimal Acyclic Finite-State Automata").
//!
//! Only the states along the latest string can still get arcs. When the next string leaves that
//! path, the states past the fork are finished: each is written, unless an equal one has been.
//!
//! Cost: linear in the bytes of the strings. It runs unoptimised on millions of those.

use ambigram_format::hash::{self, mix};
use ambigram_format::words::automaton::{Automaton, FINAL, FLAG_BITS, LAST, RELATIVE};

pub(super) struct Builder {
    /// The finished states. None starts at 0, which is [`FINAL`].
    pub bytes: Vec<u8>,
    /// The offsets of those states, by the hashes of their arcs.
    register: hash::Interner<u32>,
    /// The arcs of the states along the latest string, one state after another. The last arc of each
    /// leads to the next, and has no target yet.
    arcs: Vec<(u8, usize)>,
    /// Where the arcs of each of those states start.
    path: Vec<usize>,
}

impl Builder {
    pub fn new() -> Self {
        Self { bytes: vec![0], register: Default::default(), arcs: Vec::new(), path: Vec::new() }
    }

    /// Adds a set of strings in increasing order, of which none starts another, and gives its root.
    pub fn add_set(&mut self, strings: &[&[u8]]) -> usize {
        let mut latest: &[u8] = &[];
        self.path.push(0);
        for &string in strings {
            let mut fork = 0;
            while fork < latest.len() && latest[fork] == string[fork] {
                fork += 1;
            }
            self.finish_past(fork);
            while fork < string.len() {
                self.arcs.push((string[fork], FINAL));
                self.path.push(self.arcs.len());
                fork += 1;
            }
            latest = string;
        }
        self.finish_past(0);
        self.path.clear();
        self.finish_state(0)
    }

    /// Finishes the states that are more than `depth` arcs from the root.
    fn finish_past(&mut self, depth: usize) {
        while self.path.len() > depth + 1
            && let Some(start) = self.path.pop()
        {
            self.arcs[start - 1].1 = self.finish_state(start);
        }
    }

    /// Takes the arcs from `start` on, and gives the state that has just those.
    fn finish_state(&mut self, start: usize) -> usize {
        let arcs = &self.arcs[start..];
        if arcs.is_empty() {
            return FINAL;
        }
        let mut hash = 0;
        for &(label, target) in arcs {
            hash = mix(hash, (target as u64) << 8 | label as u64);
        }
        let fresh = self.bytes.len();
        let known = self.register.intern(hash, fresh as u32, |state| {
            has_arcs(Automaton(&self.bytes), state as usize, arcs)
        });
        if known.is_none() {
            write_state(arcs, &mut self.bytes);
        }
        self.arcs.truncate(start);
        known.map_or(fresh, |state| state as usize)
    }
}

fn has_arcs(automaton: Automaton<'_>, state: usize, arcs: &[(u8, usize)]) -> bool {
    let mut written = automaton.arcs(state);
    for &(label, target) in arcs {
        if !matches!(written.next(), Some(own) if own.0 == label && own.1 == target) {
            return false;
        }
    }
    written.next().is_none()
}

fn write_state(arcs: &[(u8, usize)], bytes: &mut Vec<u8>) {
    for (index, &(label, target)) in arcs.iter().enumerate() {
        let distance = bytes.len() - target;
        let mut number =
            if distance < target { distance << FLAG_BITS | RELATIVE } else { target << FLAG_BITS };
        if index + 1 == arcs.len() {
            number |= LAST;
        }
        bytes.push(label);
        while number >= 0x80 {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
}
