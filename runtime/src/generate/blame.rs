//! Naming the part of a value that cannot be said.
//!
//! A failed search may have tried many ways. The error follows just one, the likeliest to have been
//! meant: from the whole value, the first pivot that matches, and the first of its needs that is not
//! met.

use super::search::{Need, Search, Status, Way};
use super::value::{NodeId, Parts, WHOLE};
use super::{Generator, Piece};
use crate::error::{GenerateError, GenerateErrorKind};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// The first way to say a part as `wanted`, and the first of its needs that is not known to be met.
fn first_failure(
    search: &mut Search<'_>,
    parts: &mut dyn Parts,
    node: NodeId,
    wanted: u32,
) -> Option<(Way, Need)> {
    let mut matches = search.graph.matches_of(parts, node);
    let way = loop {
        if let Some(way) = search.first_way(matches.next()?, wanted) {
            break way;
        }
    };
    let mut needs = Vec::new();
    search.push_needs(way, &mut needs);
    loop {
        let need = needs.pop()?;
        if search.status(parts, need) != Status::Met {
            return Some((way, need));
        }
    }
}

/// The error for a value that `search` has failed to say as `wanted`.
#[cold]
pub(super) fn blame(
    search: &mut Search<'_>,
    parts: &mut dyn Parts,
    mut wanted: u32,
) -> GenerateError {
    let Generator { lexer, tables, .. } = search.generator;
    let mut node = WHOLE;
    let mut path = Vec::new();
    while let Some((way, need)) = first_failure(search, parts, node, wanted) {
        let place = tables.place(way.plan.rule, need.slot);
        path.push(match need.item {
            Some(item) => format!("item {item} of {place}"),
            None => place.into(),
        });
        match need.piece {
            Piece::Category(category) => {
                node = need.node;
                wanted = category;
            }
            Piece::Token(token) => {
                let mut text = String::new();
                parts.print(need.node, lexer, token, &mut text);
                let part = if text.is_empty() { parts.describe(need.node) } else { Some(text) };
                let name = lexer.name(token);
                return GenerateError::new(GenerateErrorKind::BadToken, part, name).at(path);
            }
            Piece::List(list) if need.item.is_none() => {
                let part = Some("[]".into());
                let name = tables.names.at(list as usize);
                return GenerateError::new(GenerateErrorKind::EmptyList, part, name).at(path);
            }
            // The list has no rule for an item in this place.
            _ => break,
        }
    }
    let name = tables.names.at(wanted as usize);
    GenerateError::new(GenerateErrorKind::NoRule, parts.describe(node), name).at(path)
}
