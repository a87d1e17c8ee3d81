//! The scanner's control-flow graph as Rust, which has no `goto`.
//!
//! Jumps become nested blocks and loops by way of the dominator tree (Ramsey, "Beyond Relooper"):
//!
//! - A node with one forward edge into it is written where that edge leaves.
//! - A node with several is written after a labelled block round the code of its dominator, and
//!   each of those edges is a `break`.
//! - An edge back to a dominator is a `continue`. Any other edge back is left to the tables.
//!
//! ```text
//! match text.get(at) {
//!     __rt::Some(b'0'..=b'9') => {
//!         at += 1;
//!         at = __rt::run::within(text, at, [(b'0', b'9')]);
//!         return __rt::Lexeme { token: 2, start, end: at }
//!     }
//!     _ => break 'token start,
//! }
//! ```

use super::flow::{END, FlowGraph, NOT_ASCII, Outcome, distinct};
use super::keywords::{self, MOST_KEYWORDS};
use super::source::Source;
use crate::syntax::number;
use ambigram_format::lexer::SKIP;
use ambigram_format::table::NONE;
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

/// How many ranges of bytes one of the functions in `__rt::run` is given.
const MOST_RANGES: usize = 5;

/// The code that scans from `at` to the end of one token, within the loop `'token`.
pub(super) fn scan_token(source: &Source<'_>) -> TokenStream {
    let graph = FlowGraph::new(source);
    let is_loop = vec![false; graph.nodes.len()];
    Writer { source, graph: &graph, is_loop }.node(0)
}

struct Writer<'a> {
    source: &'a Source<'a>,
    graph: &'a FlowGraph,
    /// For each node, whether a `continue` to it has been written.
    is_loop: Vec<bool>,
}

impl Writer<'_> {
    /// The code of a node and of all that it dominates.
    fn node(&mut self, node: usize) -> TokenStream {
        let nodes = &self.graph.nodes;
        let outcomes = &nodes[node].outcomes;
        let mut arms = TokenStream::new();
        for &outcome in &distinct(outcomes) {
            // The last arm serves the first of these, and the run leaves no byte for the second.
            if outcome != outcomes[END] && outcome != Outcome::Go(node) {
                let pattern = byte_pattern(&ranges(outcomes, &|other| other == outcome));
                let code = self.follow(node, outcome);
                arms.extend(quote!(__rt::Some(#pattern) => #code,));
            }
        }
        let run = run(node, outcomes);
        let otherwise = self.follow(node, outcomes[END]);
        let mut code = if arms.is_empty() {
            quote!(#run #otherwise)
        } else {
            quote! {
                #run
                match text.get(at) {
                    #arms
                    _ => #otherwise
                }
            }
        };
        // A later join encloses the earlier ones, since their code may jump to it.
        let mut join = node + 1;
        while join < nodes.len() {
            if nodes[join].dominator == node && nodes[join].entries > 1 {
                let label = label("to", join);
                let after = self.node(join);
                code = quote! { #label: { #code } #after };
            }
            join += 1;
        }
        if self.is_loop[node] {
            let label = label("again", node);
            code = quote! { #label: loop { #code } };
        }
        code
    }

    /// The code that goes on from `node` by `outcome`.
    fn follow(&mut self, node: usize, outcome: Outcome) -> TokenStream {
        let next = match outcome {
            Outcome::Stop(token) => return self.stop(token),
            Outcome::Go(next) => next,
        };
        let jump = if next > node && self.graph.nodes[next].entries == 1 {
            self.node(next)
        } else if next > node {
            let label = label("to", next);
            quote!(break #label)
        } else if self.graph.common_dominator(node, next) == next {
            self.is_loop[next] = true;
            let label = label("again", next);
            quote!(continue #label)
        } else {
            return self.stop(NONE);
        };
        quote! {{
            at += 1;
            #jump
        }}
    }

    /// The code that ends the scan with a token, with `SKIP`, or with `NONE` if it is unsure.
    fn stop(&self, token: u32) -> TokenStream {
        if token == SKIP {
            return quote!(continue 'token);
        }
        // The user's function for scanning a token is called only by way of the tables.
        if token == NONE
            || self.source.grammar.tokens[token as usize].scan.is_some()
            || self.source.form(token) == NONE
        {
            return quote!(break 'token start);
        }
        let constant = number(self.source.form(token));
        let keywords = self.source.keywords.get(token as usize).map_or(0, Vec::len);
        let token = match keywords {
            0 => quote!(#constant),
            1..=MOST_KEYWORDS => {
                let function = keywords::function_name(self.source, token as usize);
                quote!(#function(text, start, at))
            }
            // The table of keywords is the plain lexer's.
            _ if self.source.mode.is_some() => return quote!(break 'token start),
            _ => quote!(__LEXER.keyword(#constant, text, start, at)),
        };
        quote!(return __rt::Lexeme { token: #token, start, end: at })
    }
}

/// The code that takes a run of the bytes that lead from `node` to itself, if there are any.
fn run(node: usize, outcomes: &[Outcome]) -> Option<TokenStream> {
    let stay = Outcome::Go(node);
    let staying = ranges(outcomes, &|outcome| outcome == stay);
    if staying.is_empty() {
        return None;
    }
    let leaving;
    let mut tested = &staying;
    let function = if outcomes[NOT_ASCII] == stay {
        leaving = ranges(outcomes, &|outcome| outcome != stay);
        tested = &leaving;
        quote!(until)
    } else if outcomes[usize::from(b' ')] == stay && outcomes[END] == Outcome::Stop(SKIP) {
        quote!(blanks)
    } else {
        quote!(within)
    };
    if tested.len() > MOST_RANGES {
        let pattern = byte_pattern(&staying);
        return Some(quote! {
            while let __rt::Some(#pattern) = text.get(at) {
                at += 1;
            }
        });
    }
    let mut pairs = Vec::new();
    for range in tested {
        let first = byte_literal(range.first);
        let last = byte_literal(range.last);
        pairs.push(quote!((#first, #last)));
    }
    Some(quote! { at = __rt::run::#function(text, at, [#(#pairs),*]); })
}

/// An inclusive range of bytes.
struct ByteRange {
    first: u8,
    last: u8,
}

/// The bytes whose outcomes are `wanted`.
fn ranges(outcomes: &[Outcome], wanted: &dyn Fn(Outcome) -> bool) -> Vec<ByteRange> {
    let mut ranges: Vec<ByteRange> = Vec::new();
    for (index, &outcome) in outcomes[..END].iter().enumerate() {
        if !wanted(outcome) {
            continue;
        }
        let first = index as u8;
        let last = if index == NOT_ASCII { u8::MAX } else { first };
        match ranges.last_mut() {
            Some(range) if range.last + 1 == first => range.last = last,
            _ => ranges.push(ByteRange { first, last }),
        }
    }
    ranges
}

fn byte_pattern(ranges: &[ByteRange]) -> TokenStream {
    let mut patterns = Vec::new();
    for range in ranges {
        let first = byte_literal(range.first);
        let last = byte_literal(range.last);
        patterns.push(if range.first == range.last {
            quote!(#first)
        } else {
            quote!(#first..=#last)
        });
    }
    quote!(#(#patterns)|*)
}

fn byte_literal(byte: u8) -> Literal {
    if byte.is_ascii() { Literal::byte_character(byte) } else { Literal::u8_unsuffixed(byte) }
}

fn label(stem: &str, node: usize) -> Lifetime {
    Lifetime::new(&format!("'{stem}{node}"), Span::call_site())
}
