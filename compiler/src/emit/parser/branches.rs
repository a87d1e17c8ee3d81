//! The columns of a dense LR table as branches, which are the method `Reduce::shift_directly` of the runtime.
//!
//! For each token this writes out the cells that take it, and the reductions that follow at once.
//! Each branch gives the cell that the parser goes on from. The tokens with the least code go
//! first, until a budget is spent, and the table serves the others.
//!
//! ```text
//! match token {
//!     4 => match state { 2 | 5 => { 7 }, _ => __rt::lr::ERROR },
//!     1 => match state {
//!         1 | 7 => {
//!             self.rule0(spelling)?;
//!             match frames.end(__rt::Reduction(…)) { 1 => 2, _ => 5 }
//!         }
//!         _ => __rt::lr::ERROR,
//!     },
//!     _ => __rt::lr::ERROR,
//! }
//! ```
//!
//! A cell below the number of rows is a state to go to. Any other is that number plus a step.

use super::lr::has_spans;
use super::methods::Methods;
use crate::emit::arms::{Arm, Arms};
use crate::syntax::number;
use ambigram_format::cells::{DENSE_MARK, ERROR};
use ambigram_model::grammar::{Grammar, Symbol};
use ambigram_model::sets::MergeSort;
use ambigram_tables::tables::lr::steps::LrTables;
use proc_macro2::TokenStream;
use quote::quote;

/// How many arms are written in all.
const MOST_ARMS: usize = 160;

/// A category with more different gotos than this leaves them to the table.
const MOST_GOTOS: usize = 8;

/// How many rules one branch may end.
const MOST_IN_A_ROW: usize = 3;

/// The bit that marks a cell whose step takes the lookahead as its last daughter.
const TAKES_TOKEN: usize = DENSE_MARK as usize;

/// The arm of `match token` for one token.
struct Branch {
    code: TokenStream,
    /// How many arms it has within it.
    size: usize,
}

/// The method `lead`, unless the table is too large for it.
pub(super) fn lead_method(
    grammar: &Grammar,
    steps: &LrTables,
    methods: &Methods<'_>,
) -> Option<TokenStream> {
    let cells = steps.dense.as_deref()?;
    if steps.rows > MOST_ARMS {
        return None;
    }
    let has_spans = has_spans(grammar);
    let mut branches = Vec::new();
    // Token 0 is the end of the text.
    for token in 1..grammar.tokens.len() {
        let mut writer = Writer { grammar, steps, cells, methods, has_spans, arm_count: 0 };
        let code = writer.token(token);
        branches.push(Branch { code, size: writer.arm_count });
    }
    branches.merge_sort_by(|first, second| first.size.cmp(&second.size));
    let mut arms = Vec::new();
    let mut spent = 0;
    for branch in &branches {
        spent += branch.size;
        if spent <= MOST_ARMS {
            arms.push(branch.code.clone());
        }
    }
    Some(quote! {
        #[inline(always)]
        fn shift_directly(
            &mut self,
            token: ::core::primitive::u32,
            state: ::core::primitive::u16,
            frames: &mut __rt::lr::Frames<'_>,
            spelling: __rt::Spelling<'input>,
        ) -> __rt::Result<::core::primitive::u32, __rt::Fault> {
            __rt::Ok(match token {
                #(#arms)*
                _ => __rt::lr::ERROR,
            })
        }
    })
}

struct Writer<'a> {
    grammar: &'a Grammar,
    steps: &'a LrTables,
    /// The cells of the table, row by row.
    cells: &'a [u16],
    methods: &'a Methods<'a>,
    has_spans: bool,
    arm_count: usize,
}

impl Writer<'_> {
    fn token(&mut self, token: usize) -> TokenStream {
        let constant = number(token);
        let has_meaning = self.grammar.tokens[token].ty.is_some();
        let shift = has_meaning.then(|| quote!(__rt::Build::shift(self, #constant, spelling)?;));
        let place = self.has_spans.then(|| quote!(__rt::Build::place_token(self, spelling);));
        let mut arms = TokenStream::new();
        // A cell that ends a rule before the token is taken is left to the table.
        for states in self.column(token).all() {
            let cell = states.key;
            if cell & TAKES_TOKEN != 0 {
                let mut code = self.follow(cell, MOST_IN_A_ROW);
                if self.has_spans {
                    code = quote!({ #place #code });
                }
                arms.extend(self.arm(states, &code));
            } else if cell < self.steps.rows {
                let next = number(cell);
                arms.extend(self.arm(states, &quote!({ #shift #place #next })));
            }
        }
        quote! {
            #constant => match state {
                #arms
                _ => __rt::lr::ERROR
            },
        }
    }

    /// An expression that acts on `cell` and gives the next cell, with up to `more` rules ended.
    fn follow(&mut self, cell: usize, more: usize) -> TokenStream {
        let unmarked = cell & !TAKES_TOKEN;
        if unmarked < self.steps.rows || more == 0 {
            let cell = number(cell);
            return quote!(#cell);
        }
        let index = unmarked - self.steps.rows;
        let (step, reduction) = self.steps.steps[index];
        let call = self.methods.name_of_step(index).map(|method| quote!(self.#method(spelling)?;));
        let daughters = number(reduction.daughters());
        let place = self.has_spans.then(|| quote!(__rt::Build::place_rule(self, #daughters);));
        let reduction = number(reduction.0);
        let uncovered = quote!(frames.end(__rt::Reduction(#reduction)));
        let mother = Symbol::Category(self.grammar.rules[step.rule.index()].mother);
        let next = self.goto(&uncovered, self.grammar.column(mother), more - 1);
        quote!({ #call #place #next })
    }

    /// An expression that follows the cell of a category's `column` in the `uncovered` state.
    fn goto(&mut self, uncovered: &TokenStream, column: usize, more: usize) -> TokenStream {
        let gotos = self.column(column);
        match gotos.all() {
            // A goto is never an error, so the last arm need not list its states.
            [others @ .., last] if others.len() < MOST_GOTOS => {
                let mut arms = TokenStream::new();
                for states in others {
                    let code = self.follow(states.key, more);
                    arms.extend(self.arm(states, &code));
                }
                let last = self.follow(last.key, more);
                quote! {
                    match #uncovered {
                        #arms
                        _ => #last
                    }
                }
            }
            _ => {
                let column = number(column);
                quote!(__LR.dense_cell(#uncovered, #column))
            }
        }
    }

    /// The states that have a cell in a column, with the cells as their keys.
    fn column(&self, column: usize) -> Arms {
        let mut by_cell = Arms::default();
        let columns = self.cells.len() / self.steps.rows;
        for state in 1..self.steps.rows {
            let cell = self.cells[state * columns + column];
            if u32::from(cell) != ERROR {
                by_cell.add(cell.into(), state);
            }
        }
        by_cell
    }

    fn arm(&mut self, states: &Arm, code: &TokenStream) -> TokenStream {
        self.arm_count += 1;
        let states = states.pattern();
        quote!(#states => #code,)
    }
}
