//! Each fault of a file is reported, and nothing else.

use crate::grammar::lua::chunk;
use crate::penlight;
use crate::tree::{Expr, Statement};
use std::ops::Range;

#[test]
fn three_faults_give_three_errors_and_a_tree() {
    let text =
        "local a = (1 + )\nif a = 2 then\n  print(a)\nend\nfor i = 1, 3 print(i) end\nreturn a";
    let recovered = chunk::recover(text);
    let messages: Vec<_> = recovered.errors.iter().map(ToString::to_string).collect();
    let expected = [
        "1:16: expected an expression, found `)`",
        "2:6: expected arguments, an operator, `.`, `:`, `[` or `then`, found `=`",
        "5:14: expected an operator, `,` or `do`, found `print`",
    ];
    assert_eq!(messages, expected);
    let tree = chunk::recover("x = = 1\ny = \nz = ) 3").meaning.unwrap();
    assert!(
        tree.statements
            .iter()
            .any(|own| matches!(own, Statement::Assign(_, values) if values == &[Expr::Error]))
    );
}

/// The spans of the tokens of a sound program.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let forest = chunk::forest(text).unwrap();
    let tree = forest.tree(0).unwrap();
    let (mut open, mut spans) = (vec![tree.root()], Vec::new());
    while let Some(node) = open.pop() {
        spans.extend(node.is_token().then(|| node.span()));
        open.extend(node.daughters());
    }
    spans.sort_by_key(|span| span.start);
    spans
}

/// A token dropped, added or changed, which by itself gives an error within a few lines.
fn plant(
    text: &str,
    tokens: &[Range<usize>],
    random: &mut fastrand::Rng,
) -> Option<(Range<usize>, String)> {
    const WORDS: [&str; 16] =
        ["=", "==", "(", ")", ",", "+", ".", "{", "}", "]", "then", "end", "local", "x", "1", "@"];
    let (token, word) = (random.choice(tokens)?.clone(), format!(" {} ", random.choice(WORDS)?));
    let (span, new) = match random.usize(..3) {
        0 => (token, " ".into()),
        1 => (token.start..token.start, word),
        _ => (token, word),
    };
    let faulty = [&text[..span.start], &new, &text[span.end..]].concat();
    let error = chunk::parse(&faulty).err()?;
    (faulty.get(span.start..error.span().start.max(span.start))?.lines().count() <= 2)
        .then_some((span, new))
}

#[needs::variable("AMBIGRAM_PENLIGHT")]
#[test]
fn three_faults_planted_in_penlight_are_nearly_always_all_that_is_reported() {
    let (mut random, mut exact, mut all) = (fastrand::Rng::with_seed(3), 0, 0);
    let rounds = std::env::var("AMBIGRAM_ROUNDS").map_or(3, |rounds| rounds.parse().unwrap());
    for (name, text) in penlight().iter().filter(|file| file.1.len() > 3000) {
        let tokens = tokens(text);
        for _ in 0..rounds {
            // One fault in each third, from the last to the first, with some tokens between.
            let (mut faulty, mut expected) = (text.clone(), Vec::new());
            for part in tokens.chunks_exact(tokens.len() / 3).take(3).rev() {
                let part = &part[..part.len() - 15];
                let (span, new) = std::iter::repeat_with(|| plant(text, part, &mut random))
                    .flatten()
                    .next()
                    .unwrap();
                let alone = [&text[..span.start], &new, &text[span.end..]].concat();
                expected.insert(0, chunk::parse(&alone).unwrap_err().line());
                faulty.replace_range(span, &new);
            }
            let recovered = chunk::recover(&faulty);
            let lines: Vec<_> = recovered.errors.iter().map(|error| error.line()).collect();
            assert!(recovered.meaning.is_some() && lines[0] == expected[0], "{name}");
            (exact, all) = (exact + usize::from(lines == expected), all + 1);
        }
    }
    println!("{exact} of {all} files with three faults got exactly those three errors");
    assert!(exact * 100 >= all * 88, "{exact} of {all}");
}
