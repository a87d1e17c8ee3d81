//! The LR table's columns as branches (see `Reduce::lead` in the runtime).
//!
//! For each token this writes out the cells that take it, and the reductions that follow at once.
//! Tokens with the least code go first, until a budget is spent; the table serves the others.

use super::number;
use ambigram_format::cells::{DENSE_MARK, ERROR};
use ambigram_model::grammar::{Grammar, Symbol};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use ambigram_tables::tables::lr::steps::Steps;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

/// How many arms are written in all, how many a category may have, and how many rules end in a row.
const MOST_ARMS: usize = 160;
const MOST_GOTOS: usize = 8;
const MOST_IN_A_ROW: usize = 3;

/// Marks a cell whose reduction takes the lookahead as its last daughter.
const TAKES_TOKEN: u32 = DENSE_MARK;

struct Writer<'a> {
    grammar: &'a Grammar,
    steps: &'a Steps,
    /// Those of the table, row by row.
    cells: &'a [u16],
    methods: &'a [Option<Ident>],
    arms: usize,
}

impl Writer<'_> {
    /// The different cells of a column, each with its states.
    fn column(&self, column: usize) -> BTreeMap<u32, Vec<usize>> {
        let mut cells = BTreeMap::<_, Vec<_>>::new();
        let columns = self.cells.len() / self.steps.rows;
        for state in 1..self.steps.rows {
            let cell = self.cells[state * columns + column].into();
            if cell != ERROR {
                cells.entry(cell).or_default().push(state);
            }
        }
        cells
    }

    fn arm(&mut self, states: Vec<usize>, code: &TokenStream) -> TokenStream {
        self.arms += 1;
        let states = states.into_iter().map(number);
        quote!(#(#states)|* => #code,)
    }

    /// An expression that acts on `cell` and gives the next, with up to `more` rules ended.
    fn follow(&mut self, cell: u32, more: usize) -> TokenStream {
        let (grammar, steps, as_it_is) = (self.grammar, self.steps, number(cell));
        let Some(index) =
            ((cell & !TAKES_TOKEN) as usize).checked_sub(steps.rows).filter(|_| more > 0)
        else {
            return quote!(#as_it_is);
        };
        let (step, reduction) = steps.steps[index];
        let column = grammar.column(Symbol::Category(grammar.rules[step.rule.index()].mother));
        let (method, reduction, mut gotos) = (
            self.methods.get(index).into_iter().flatten(),
            number(reduction.0),
            self.column(column),
        );
        let below = quote!(frames.end(__rt::Reduction(#reduction)));
        let next = match gotos.pop_last().filter(|_| gotos.len() < MOST_GOTOS) {
            Some((last, _)) => {
                let arm = |(cell, states)| {
                    let code = self.follow(cell, more - 1);
                    self.arm(states, &code)
                };
                let arms: TokenStream = gotos.into_iter().map(arm).collect();
                let last = self.follow(last, more - 1);
                quote!(match #below { #arms _ => #last })
            }
            None => {
                let column = number(column);
                quote!(__LR.dense_cell(#below, #column))
            }
        };
        quote!({ #(self.#method(spelling)?;)* #next })
    }

    fn token(&mut self, token: usize) -> TokenStream {
        let (rows, constant) = (self.steps.rows, number(token));
        let shift = self.grammar.tokens[token]
            .ty
            .map(|_| quote!(__rt::Build::shift(self, #constant, spelling)?;));
        let mut arms = TokenStream::new();
        for (cell, states) in self.column(token) {
            if cell >= TAKES_TOKEN {
                let code = self.follow(cell, MOST_IN_A_ROW);
                arms.extend(self.arm(states, &code));
            } else if (cell as usize) < rows {
                let cell = number(cell);
                arms.extend(self.arm(states, &quote!({ #shift #cell })));
            }
        }
        quote!(#constant => match state { #arms _ => __rt::lr::ERROR },)
    }
}

/// The method `lead`, given the method of each step. A large table gets none.
pub(super) fn emit(
    grammar: &Grammar,
    steps: &Steps,
    methods: &[Option<Ident>],
) -> Option<TokenStream> {
    let cells = steps.dense.as_deref().filter(|_| steps.rows <= MOST_ARMS)?;
    let write = |token| {
        let mut writer = Writer { grammar, steps, cells, methods, arms: 0 };
        (writer.token(token), writer.arms)
    };
    let mut columns = (1..grammar.tokens.len()).map(write).collect_vec();
    columns.merge_sort_by_key(|column| column.1);
    let mut spent = 0;
    let arms = columns.into_iter().map_while(|(code, arms)| {
        spent += arms;
        (spent <= MOST_ARMS).then_some(code)
    });
    Some(quote! {
        #[inline(always)]
        fn lead(&mut self, token: ::core::primitive::u32, state: ::core::primitive::u16, frames: &mut __rt::lr::Frames<'_>, spelling: __rt::Spelling<'input>) -> __rt::Result<::core::primitive::u32, __rt::Fault> {
            __rt::Ok(match token {
                #(#arms)*
                _ => __rt::lr::ERROR,
            })
        }
    })
}
