//! The lexer's DFA as straight code over bytes.
//!
//! Jumps become nested blocks and loops by way of the dominator tree (Ramsey, "Beyond Relooper").
//! The code covers ASCII, and runs that take any other character. It leaves the rest to the
//! tables: other non-ASCII text, going back to a shorter match, states past a budget, and whatever
//! starts like a literal of the dictionary.

use super::keywords::{self, MOST_KEYWORDS};
use super::{Emitter, number};
use ambigram_format::lexer::{DEAD, SKIP, START};
use ambigram_format::table::NONE;
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use ambigram_tables::Compiled;
use ambigram_tables::tables::lexer::Lexicon;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

/// Budgets: states in all, bytes into a token, and ranges in a run.
const MOST_STATES: usize = 400;
const DEEPEST: usize = 32;
const MOST_RANGES: usize = 4;

/// The place in a row of outcomes for bytes that are not ASCII, and for the end of the text.
const WIDE: usize = 128;
const END: usize = 129;

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    /// Take the byte and go to the node.
    Go(usize),
    /// Stop before the byte with this token, `SKIP`, or `NONE` for unsure.
    Stop(u32),
}

struct Scanner<'a> {
    compiled: &'a Compiled,
    /// The outcomes of each node, in reverse postorder.
    nodes: Vec<Vec<Outcome>>,
    dominators: Vec<usize>,
    /// How many nodes jump forward to each.
    entries: Vec<usize>,
}

/// The outcomes of the states nearest the start, which are numbered as they are met.
fn outcomes(lexicon: &Lexicon) -> Vec<Vec<Outcome>> {
    let dfa = &lexicon.dfa;
    let ascii = ('\0'..='\x7F').map(|character| dfa.alphabet.class(character)).collect_vec();
    let mut wide = dfa.alphabet.wide().into_iter().map(|range| range.1 as usize).collect_vec();
    wide.merge_sort();
    wide.dedup();
    let after_wide = |state: u16| {
        Some(dfa.row(state)[wide[0]])
            .filter(|&next| wide.iter().all(|&class| dfa.row(state)[class] == next))
    };
    let (mut states, mut node_of, mut nodes) =
        (vec![(START, 0)], vec![None; dfa.labels.len()], Vec::new());
    node_of[usize::from(START)] = Some(0);
    while let Some(&(state, depth)) = states.get(nodes.len()) {
        let ([plain, before_word], row) = (dfa.labels[usize::from(state)], dfa.row(state));
        let mut go = |next: u16| {
            if node_of[usize::from(next)].is_none() && states.len() < MOST_STATES && depth < DEEPEST
            {
                node_of[usize::from(next)] = Some(states.len());
                states.push((next, depth + 1));
            }
            node_of[usize::from(next)].map_or(Outcome::Stop(NONE), Outcome::Go)
        };
        let may_be_listed = |byte: u8| {
            state == START && lexicon.continuations[usize::from(START)].contains(byte.into())
        };
        let mut outcomes = Vec::with_capacity(END + 1);
        for (byte, &class) in (0_u8..).zip(&ascii) {
            outcomes.push(if may_be_listed(byte) {
                Outcome::Stop(NONE)
            } else if row[class] != DEAD {
                go(row[class])
            } else {
                Outcome::Stop(if byte.is_ascii_alphanumeric() { before_word } else { plain })
            });
        }
        // One byte of a character can be taken only where the rest of it will be.
        outcomes.push(match after_wide(state) {
            _ if may_be_listed(0x7F) => Outcome::Stop(NONE),
            Some(DEAD) if plain == before_word => Outcome::Stop(plain),
            Some(next) if next != DEAD && after_wide(next) == Some(next) => go(next),
            _ => Outcome::Stop(NONE),
        });
        outcomes.push(Outcome::Stop(plain));
        nodes.push(outcomes);
    }
    nodes
}

fn distinct(outcomes: &[Outcome]) -> Vec<Outcome> {
    let mut found = Vec::new();
    for (index, outcome) in outcomes.iter().enumerate() {
        if (index == 0 || outcomes[index - 1] != *outcome) && !found.contains(outcome) {
            found.push(*outcome);
        }
    }
    found
}

fn targets(outcomes: &[Outcome]) -> Vec<usize> {
    distinct(outcomes)
        .into_iter()
        .filter_map(|outcome| if let Outcome::Go(node) = outcome { Some(node) } else { None })
        .collect_vec()
}

/// The inclusive ranges of the bytes that are `wanted`, the last of which may be all of non-ASCII.
fn ranges(outcomes: &[Outcome], wanted: impl Fn(Outcome) -> bool) -> Vec<(u8, u8)> {
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for byte in (0..=WIDE as u8)
        .filter(|&byte| outcomes.get(usize::from(byte)).is_some_and(|&outcome| wanted(outcome)))
    {
        let last = if usize::from(byte) == WIDE { u8::MAX } else { byte };
        match ranges.last_mut() {
            Some(range) if range.1 + 1 == byte => range.1 = last,
            _ => ranges.push((byte, last)),
        }
    }
    ranges
}

fn byte(byte: u8) -> Literal {
    if byte.is_ascii() { Literal::byte_character(byte) } else { Literal::u8_unsuffixed(byte) }
}

fn byte_pattern(ranges: &[(u8, u8)]) -> TokenStream {
    let range = |&(first, last): &(u8, u8)| match (byte(first), byte(last)) {
        (only, _) if first == last => quote!(#only),
        (first, last) => quote!(#first..=#last),
    };
    let ranges = ranges.iter().map(range);
    quote!(#(#ranges)|*)
}

fn label(kind: &str, node: usize) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'{kind}{node}"), Span::call_site())
}

impl<'a> Scanner<'a> {
    fn new(compiled: &'a Compiled) -> Self {
        fn visit(edges: &[Vec<usize>], node: usize, seen: &mut [bool], order: &mut Vec<usize>) {
            if !std::mem::replace(&mut seen[node], true) {
                edges[node].iter().rev().for_each(|&next| visit(edges, next, seen, order));
                order.push(node);
            }
        }
        let (found, mut order) = (outcomes(&compiled.lexicon), Vec::new());
        let count = found.len();
        visit(
            &found.iter().map(|outcomes| targets(outcomes)).collect_vec(),
            0,
            &mut vec![false; count],
            &mut order,
        );
        let mut place = vec![0; count];
        order.iter().rev().enumerate().for_each(|(index, &node)| place[node] = index);
        let renumber = |outcome: &Outcome| {
            if let Outcome::Go(node) = outcome { Outcome::Go(place[*node]) } else { *outcome }
        };
        let nodes = order
            .iter()
            .rev()
            .map(|&node| found[node].iter().map(renumber).collect_vec())
            .collect_vec();

        // With only forward jumps counted, one pass finds the dominators.
        let mut scanner =
            Self { compiled, nodes, dominators: vec![0; count], entries: vec![0; count] };
        for node in 0..count {
            for next in targets(&scanner.nodes[node]).into_iter().filter(|&next| next > node) {
                scanner.entries[next] += 1;
                scanner.dominators[next] = if scanner.entries[next] == 1 {
                    node
                } else {
                    scanner.common(node, scanner.dominators[next])
                };
            }
        }
        scanner
    }

    fn common(&self, mut first: usize, mut second: usize) -> usize {
        while first != second {
            (first, second) = (first.min(second), self.dominators[first.max(second)]);
        }
        first
    }

    fn stop(&self, token: u32) -> TokenStream {
        let lexeme = |token| quote!(return __rt::Lexeme { token: #token, start, end: at });
        let (keywords, constant) = (
            self.compiled.lexicon.keywords.get(token as usize).map_or(&[][..], Vec::as_slice),
            number(token),
        );
        match token {
            SKIP => quote!(continue 'token),
            NONE => quote!(break 'token start),
            _ if self.compiled.grammar.tokens[token as usize].scan.is_some() => self.stop(NONE),
            _ if keywords.is_empty() => lexeme(quote!(#constant)),
            _ if keywords.len() > MOST_KEYWORDS => {
                lexeme(quote!(__LEXER.keyword(#constant, text, start, at)))
            }
            _ => lexeme({
                let function = quote::format_ident!("__keyword{token}");
                quote!(#function(text, start, at))
            }),
        }
    }

    /// Code that goes on from `node` by `outcome`. `loops` gains the nodes that are jumped back to.
    fn follow(&self, node: usize, outcome: Outcome, loops: &mut Vec<usize>) -> TokenStream {
        let jump = match outcome {
            Outcome::Stop(token) => return self.stop(token),
            Outcome::Go(next) if next > node && self.entries[next] == 1 => self.node(next, loops),
            Outcome::Go(next) if next > node => {
                let label = label("to", next);
                quote!(break #label)
            }
            Outcome::Go(next) if self.common(node, next) != next => return self.stop(NONE),
            Outcome::Go(next) => {
                loops.push(next);
                let label = label("again", next);
                quote!(continue #label)
            }
        };
        quote!({ at += 1; #jump })
    }

    /// Code that takes the bytes that lead from a node to itself.
    fn run(&self, node: usize) -> Option<TokenStream> {
        let outcomes = &self.nodes[node];
        let staying = ranges(outcomes, |outcome| outcome == Outcome::Go(node));
        let (function, ranges) = match staying.last()? {
            (_, u8::MAX) => {
                (quote!(until), ranges(outcomes, |outcome| outcome != Outcome::Go(node)))
            }
            _ if outcomes[usize::from(b' ')] == Outcome::Go(node)
                && outcomes[END] == Outcome::Stop(SKIP) =>
            {
                (quote!(blanks), staying.clone())
            }
            _ => (quote!(within), staying.clone()),
        };
        if ranges.len() > MOST_RANGES {
            let pattern = byte_pattern(&staying);
            return Some(quote!(while let __rt::Some(#pattern) = text.get(at) { at += 1; }));
        }
        let (firsts, lasts): (Vec<_>, Vec<_>) =
            ranges.into_iter().map(|(first, last)| (byte(first), byte(last))).unzip();
        Some(quote!(at = __rt::run::#function(text, at, [#((#firsts, #lasts)),*]);))
    }

    fn node(&self, node: usize, loops: &mut Vec<usize>) -> TokenStream {
        let outcomes = &self.nodes[node];
        let mut arms = TokenStream::new();
        for outcome in distinct(outcomes)
            .into_iter()
            .filter(|&outcome| outcome != outcomes[END] && outcome != Outcome::Go(node))
        {
            let (pattern, code) = (
                byte_pattern(&ranges(outcomes, |other| other == outcome)),
                self.follow(node, outcome, loops),
            );
            arms.extend(quote!(__rt::Some(#pattern) => #code,));
        }
        let (run, otherwise) = (self.run(node), self.follow(node, outcomes[END], loops));
        let mut code = if arms.is_empty() {
            quote!(#run #otherwise)
        } else {
            quote!(#run match text.get(at) { #arms _ => #otherwise })
        };
        for join in (node + 1..self.nodes.len())
            .filter(|&join| self.dominators[join] == node && self.entries[join] > 1)
        {
            let (label, after) = (label("to", join), self.node(join, loops));
            code = quote!(#label: { #code } #after);
        }
        let label = label("again", node);
        if loops.contains(&node) { quote!(#label: loop { #code }) } else { code }
    }
}

impl Emitter<'_> {
    /// The lexer's tables, with the functions that scan tokens, and its scanner.
    pub(super) fn scanner(&self, compiled: &Compiled) -> TokenStream {
        let scanned = compiled.grammar.tokens.iter().enumerate().filter_map(|(index, token)| {
            let (function, span, index) =
                (self.fragment(token.scan?), self.at(token.name.loc), number(index));
            Some(quote_spanned!(span=> #index => #function(text),))
        });
        let (scanned, bytes) =
            (scanned.collect::<TokenStream>(), Literal::byte_string(&compiled.lexicon.table));
        let scanning = (!scanned.is_empty())
            .then(|| quote!(.scanning(|token, text| match token { #scanned _ => __rt::None })));
        let code = emit(compiled);
        quote! {
            static __LEXER: __rt::Lexer<'static> = __rt::Lexer::read(#bytes) #scanning;
            #code
        }
    }
}

fn emit(compiled: &Compiled) -> TokenStream {
    if compiled.grammar.adjacency.is_some() {
        return quote!(
            type __Scanner = __rt::ByTable;
        );
    }
    let scanner = Scanner::new(compiled);
    let (keywords, code) = (keywords::functions(compiled), scanner.node(0, &mut Vec::new()));
    let has_keywords = compiled.lexicon.keywords.iter().any(|keywords| !keywords.is_empty())
        || compiled.lexicon.has_dictionary()
        || compiled
            .lexicon
            .dfa
            .labels
            .iter()
            .any(|accepts| accepts[0] != accepts[1] && accepts[1] != NONE);
    quote! {
        #keywords

        struct __Scanner;

        impl __rt::Scan for __Scanner {
            const HAS_KEYWORDS: ::core::primitive::bool = #has_keywords;
            const MAY_BE_UNSPACED: ::core::primitive::bool = false;

            #[inline(always)]
            fn scan(text: &[::core::primitive::u8], mut at: ::core::primitive::usize) -> __rt::Lexeme {
                let start = 'token: loop {
                    let start = at;
                    if at >= text.len() {
                        return __rt::Lexeme { token: __rt::END, start, end: start };
                    }
                    #code
                };
                __rt::Lexeme { token: __rt::UNSURE, start, end: start }
            }
        }
    }
}
