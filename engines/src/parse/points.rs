//! Numbering the points of a [`Net`], from the cuts of an input.

use super::cuts::Cuts;
use crate::net::{Link, Net, Point};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use ambigram_runtime::error::ParseError;
use ambigram_runtime::lexer::{Adjacency, END, UNKNOWN};
use core::cmp::Reverse;

/// The net whose paths are the rows of `cuts` in which each word may follow the one before.
pub(super) fn net_of(cuts: &Cuts<'_>, adjacency: &Adjacency<'_>) -> Result<Net, ParseError> {
    let (mut net, mut next, mut work) = (Net::default(), Vec::new(), 0);
    // The words whose ends are yet to be numbered: a place and a class, and the order of arrivals.
    let mut under_way = BinaryHeap::<Reverse<((u32, u32), [u32; 3])>>::new();
    let mut ahead = Some((0, 0));
    while let Some((place, class)) = ahead {
        let (point, first_arrival) = (net.points.len() as u32, net.arrivals.len());
        while let Some(&Reverse((end, [_, _, word]))) = under_way.peek()
            && end == (place, class)
        {
            under_way.pop();
            net.links[word as usize].to = point;
            net.arrivals.push(word);
        }
        let (steps, to_the_end) = cuts.next(place, &mut next);
        work += 2 * steps;
        if work > cuts.limit {
            return Err(cuts.too_much_work(place as usize));
        }
        // The weight of silence before the end goes to the word before that.
        let moved = to_the_end.filter(|_| point > 0).unwrap_or(0.0);
        for &word in &net.arrivals[first_arrival..] {
            net.links[word as usize].log_weight += moved;
        }
        let first_word = net.words.len() as u32;
        for cut in &next {
            let token = cut.word.token.0;
            if token != UNKNOWN && adjacency.allows(class, token) {
                let order = [point, token, net.words.len() as u32];
                under_way.push(Reverse(((cut.to, adjacency.class(token)), order)));
                net.words.push(cut.word);
                net.links.push(Link { from: point, to: 0, log_weight: cut.log_weight - moved });
            }
        }
        net.points.push(Point {
            place,
            class,
            is_final: to_the_end.is_some() && adjacency.allows(class, END),
            leaving: first_word..net.words.len() as u32,
            arriving: first_arrival as u32..net.arrivals.len() as u32,
        });
        ahead = under_way.peek().map(|word| word.0.0);
    }
    Ok(net)
}
