//! Making a [`Net`] from the cuts of an input.
//!
//! A point is a place together with the class of the word that ends there. Points are numbered in
//! the order of their places and classes, and only those that some words lead to are made.

use super::cuts::{Cuts, STEPS_PER_CUT};
use crate::net::{Link, Net, Point};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use ambigram_runtime::error::ParseError;
use ambigram_runtime::lexer::{Adjacency, END, UNKNOWN};
use core::cmp::Reverse;

/// A word whose end has no number yet. The order of the fields is that of [`Net::arrivals`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    /// The point at which it ends.
    place: u32,
    class: u32,
    /// The point at which it starts.
    from: u32,
    token: u32,
    /// Its index in the net.
    word: u32,
}

/// The net whose paths are the rows of `cuts` in which each word may follow the one before.
pub(super) fn net_of(cuts: &Cuts<'_>, adjacency: &Adjacency<'_>) -> Result<Net, ParseError> {
    let mut net = Net::default();
    let mut under_way = BinaryHeap::<Reverse<Arrival>>::new();
    let mut next = Vec::new();
    let mut work = 0;
    let mut place = 0;
    let mut class = 0;
    loop {
        let point = net.points.len() as u32;
        let first_arrival = net.arrivals.len();
        while let Some(&Reverse(arrival)) = under_way.peek()
            && (arrival.place, arrival.class) == (place, class)
        {
            under_way.pop();
            net.links[arrival.word as usize].to = point;
            net.arrivals.push(arrival.word);
        }

        let onward = cuts.next(place, &mut next);
        work += STEPS_PER_CUT * onward.passed;
        if work > cuts.limit {
            return Err(cuts.too_much_work(cuts.offset(place)));
        }
        // Only words have weights in a net. So the weight of a pause before the end is added to the
        // words that arrive here, and taken off those that leave, whose paths do not have the pause.
        let pause = if point > 0 { onward.to_the_end.unwrap_or(0.0) } else { 0.0 };
        for &word in &net.arrivals[first_arrival..] {
            net.links[word as usize].log_weight += pause;
        }

        let first_word = net.words.len() as u32;
        for cut in &next {
            let token = cut.word.token.0;
            if token != UNKNOWN && adjacency.allows(class, token) {
                under_way.push(Reverse(Arrival {
                    place: cut.to,
                    class: adjacency.class(token),
                    from: point,
                    token,
                    word: net.words.len() as u32,
                }));
                net.words.push(cut.word);
                net.links.push(Link { from: point, to: 0, log_weight: cut.log_weight - pause });
            }
        }
        net.points.push(Point {
            place,
            class,
            is_final: onward.to_the_end.is_some() && adjacency.allows(class, END),
            leaving: first_word..net.words.len() as u32,
            arriving: first_arrival as u32..net.arrivals.len() as u32,
        });

        let Some(Reverse(nearest)) = under_way.peek() else { return Ok(net) };
        place = nearest.place;
        class = nearest.class;
    }
}
