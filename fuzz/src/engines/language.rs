//! What is listed or sampled parses, and completion offers each word of a sentence.

use super::Case;
use ambigram_engines::listing::Sentences;
use ambigram_engines::sample::Samples;

const MOST_LISTED: usize = 40;
const LONGEST_LISTED: usize = 4;

pub fn check(case: &Case<'_>) {
    let listed: Vec<_> = case.interpreter.with_language(|language, options| {
        let mut samples = Samples::new(language, 0, options).max_words(12);
        samples.by_ref().take(3).flatten().for_each(|text| case.assert_sentence(&text));
        samples.from_bytes(b"bytes").iter().for_each(|text| case.assert_sentence(text));
        let covering = samples.covering().into_iter().flat_map(|covering| covering.sentences);
        covering.for_each(|text| case.assert_sentence(&text));

        let sentences = || Sentences::new(language, options).max_words(LONGEST_LISTED);
        let shapes = sentences().one_word_per_class().max_recursion(1);
        shapes.take(5).flatten().for_each(|text| case.assert_sentence(&text));
        sentences().take(MOST_LISTED).collect()
    });
    listed.iter().flatten().for_each(|text| case.assert_sentence(text));
    let is_whole = listed.len() < MOST_LISTED && listed.iter().all(Result::is_ok);

    let completer = case.interpreter.completer();
    for (words, text) in case.inputs() {
        let Some(is_sentence) = case.accepts(&text) else { continue };
        if let Ok(completion) = completer.complete(&text) {
            assert_eq!(completion.is_sentence(), is_sentence);
        }
        let _ = completer.complete_word(&text);
        if !is_sentence || case.grammar.uses.unspaced {
            continue;
        }
        // A pattern is listed with one text of its own, and offered by its name.
        let is_literal = |word: &&str| !["7", "x", "zz"].contains(word);
        if is_whole && words.len() <= LONGEST_LISTED && words.iter().all(is_literal) {
            let mut texts = listed.iter().flatten();
            let is_listed = texts.any(|text| text.replace(' ', "") == words.concat());
            assert!(is_listed, "the sentence is not in {listed:?}");
        }
        for (index, word) in words.iter().enumerate().filter(|word| is_literal(word.1)) {
            let prefix = words[..index].join(" ") + " ";
            match completer.complete(&prefix) {
                Ok(next) => assert!(next.tokens().any(|next| next.as_str() == *word), "{prefix:?}"),
                Err(error) => assert!(super::ran_out(error), "{prefix:?} is refused"),
            }
        }
    }
}
