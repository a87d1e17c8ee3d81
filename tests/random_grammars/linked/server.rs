//! The main loop of a compiled batch, which calls the functions of its grammars on request.
//!
//! A request is a line with the term `(grammar, function, layout, argument)`. The reply is a line
//! with a list of terms such as `Ok(value)` and `Err("message")`.

use super::Lasting;
use ambigram::{GenerateError, Meaning, Options, ParseError, ParseErrorKind, Samples};
use ambigram::{Term, TermKind};
use std::fmt::Debug;

/// The most meanings of a text that are listed.
pub const MOST_MEANINGS: usize = 64;

/// The most texts of a value that are listed.
pub const MOST_TEXTS: usize = 5;

/// How the message of an error starts if a token's conversion or an action failed.
pub const INVALID: &str = "invalid: ";

/// A function of a grammar's module.
#[derive(Clone, Copy, Debug, PartialEq, Meaning)]
pub enum Function {
    Parse,
    ParseAll,
    ParseTokens,
    Recover,
    FactsAll,
    Generate,
    GenerateAll,
    Sample,
}

/// A way to lay a text out.
#[derive(Clone, Copy, Debug, PartialEq, Meaning)]
pub enum Layout {
    OneLine,
    Compact,
    Pretty,
    Narrow,
}

impl Layout {
    pub const ALL: [Self; 4] = [Self::OneLine, Self::Compact, Self::Pretty, Self::Narrow];

    pub fn options(self) -> Options {
        match self {
            Self::OneLine => Options::new().one_line(),
            Self::Compact => Options::new().compact(),
            Self::Pretty => Options::new(),
            Self::Narrow => Options::new().width(8).indent(1),
        }
    }
}

/// A request, and its results so far.
pub struct Call {
    pub function: Function,
    pub options: Options,
    /// A text or a value.
    pub argument: Lasting,
    results: Vec<String>,
}

impl Call {
    pub fn text(&self) -> &'static str {
        if let TermKind::Text(text) = self.argument.kind() { text } else { "" }
    }

    /// Adds the result of parsing, and says whether another is wanted.
    pub fn parsed(&mut self, result: Result<&dyn Debug, &ParseError>) -> bool {
        self.results.push(format!("{:?}", result.map_err(describe)));
        self.results.len() < MOST_MEANINGS
    }

    /// Adds the result of generating, and says whether another is wanted.
    pub fn generated(&mut self, result: Result<String, GenerateError>) -> bool {
        self.results.push(format!("{:?}", result.map_err(|error| error.to_string())));
        self.results.len() < MOST_TEXTS
    }

    /// Adds some random sentences.
    pub fn sampled(&mut self, samples: Samples<'_>) {
        for sample in sentences(samples) {
            self.generated(sample);
        }
    }
}

/// Random sentences of several sizes.
pub fn sentences(mut samples: Samples<'_>) -> Vec<Result<String, GenerateError>> {
    let mut sentences = Vec::new();
    for words in [1, 3, 4, 6, 8, 10, 12, 15] {
        samples = samples.size(words);
        sentences.extend(samples.next());
    }
    sentences
}

/// Hides the type of a meaning, so that little code is compiled for each grammar.
pub fn erase<T: Debug>(result: &Result<T, ParseError>) -> Result<&dyn Debug, &ParseError> {
    match result {
        Ok(meaning) => Ok(meaning),
        Err(error) => Err(error),
    }
}

fn describe(error: &ParseError) -> String {
    let expected: Vec<_> = error.expected().iter().map(ambigram::Expected::as_str).collect();
    let kind = if matches!(error.kind(), ParseErrorKind::Invalid { .. }) { INVALID } else { "" };
    format!("{kind}{:?} {} {expected:?}", error.span(), error.message())
}

/// The function that answers the requests for one grammar.
type Answer = fn(&mut Call);

/// Answers requests until the input ends.
pub fn serve(grammars: &[(&str, Answer)]) {
    for line in std::io::stdin().lines() {
        let request: Term = line.expect("a request is text").parse().expect("a request is a term");
        let (name, function, layout, argument) =
            <(String, Function, Layout, Term)>::from_term(request.view()).expect("it is a request");
        let argument = Box::leak(Box::new(argument)).view();
        let mut call = Call { function, options: layout.options(), argument, results: Vec::new() };
        let grammar = grammars.iter().find(|grammar| grammar.0 == name);
        grammar.expect("the batch has the grammar").1(&mut call);
        println!("[{}]", call.results.join(", "));
    }
}
