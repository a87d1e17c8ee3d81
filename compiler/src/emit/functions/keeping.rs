//! The functions that keep the user's text. With the LR parser, the body of `syntax` is:
//!
//! ```text
//! __rt::syntax::Syntax { lexer: &super::__LEXER, tables: &super::__SYNTAX, entry: 0 }
//!     .by_lr::<super::__Scanner>(&super::__LR, input, options)
//! ```

use super::function::{Function, Parameter, Target};
use crate::syntax::number;
use quote::quote;

pub(super) fn functions(target: &Target<'_>) -> Vec<Function> {
    vec![syntax(target), format()]
}

fn format() -> Function {
    Function {
        name: "format",
        docs: "The tokens of `input` as they were spelt, laid out by the grammar's marks, with \
               every comment. No action is run.",
        errors: "Where `input` first goes wrong, or two of its trees if no one is best.",
        generics: quote!(),
        parameters: vec![Parameter::text("input")],
        output: quote!(__rt::Result<__rt::String, __rt::ParseError>),
        body: quote! {
            let read: __rt::formatter::ReadTree<'_, _> = &|options, text| syntax_with(text, options);
            __rt::formatter::format(options, read, &super::__SPEECH, input, options)
        },
    }
}

fn syntax(target: &Target<'_>) -> Function {
    let entry = number(target.index);
    let syntax = quote! {
        __rt::syntax::Syntax { lexer: &super::__LEXER, tables: &super::__SYNTAX, entry: #entry }
    };
    let body = if target.compiled.is_some_and(|compiled| compiled.parsing.steps.is_some()) {
        quote!(#syntax.by_lr::<super::__Scanner>(&super::__LR, input, options))
    } else {
        quote!(#syntax.tree(input, |text| __rt::only_tree(&forest_with(text, options)?)))
    };
    Function {
        name: "syntax",
        docs: "A tree that holds every byte of `input`, comments included. No action is run.",
        errors: "Where `input` goes wrong, or two of its trees if no one is best. With `error` \
                 rules, a broken text has a tree too, which holds its errors.",
        generics: quote!('input),
        parameters: vec![Parameter::input()],
        output: quote!(__rt::Result<__rt::syntax::SyntaxTree<'input>, __rt::ParseError>),
        body,
    }
}
