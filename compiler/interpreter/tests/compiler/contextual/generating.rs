//! The generator keeps the law in context, with no needless space and no needless failure.

use super::grammar::Grammar;
use super::sentence::Sentence;
use super::{Dialect, for_grammars};
use ambigram_compiler::Compilation;
use ambigram_interpreter::{Interpreter, Limits, Wanted};
use ambigram_runtime::options::Options;
use fastrand::Rng;

/// Gives the number of texts that were generated.
fn check_sentence(
    grammar: &Grammar,
    compilation: &Compilation,
    sentence: &Sentence,
) -> Result<usize, String> {
    let meaning = &sentence.meaning;
    let interpreter = || Interpreter::new(compilation, Limits::default()).unwrap();
    let parser = interpreter();
    let reads_back = |text: &String| {
        let Ok(readings) = parser.parse(text) else { return false };
        readings.meanings().any(|reading| reading.is_ok_and(|reading| reading == *meaning))
    };
    let gap = if grammar.skips.iter().any(|skip| skip.is_match(" ")) { " " } else { "-" };
    // No gap stands before the first word.
    let spacings = (0..1 << sentence.words.len()).step_by(2);
    let spacings: Vec<_> = spacings.map(|gaps| (gaps, sentence.spaced(gaps, gap))).collect();
    let mut generated = 0;
    for (options, is_compact) in [(Options::new(), false), (Options::new().compact(), true)] {
        let generator = interpreter().laying_out(options);
        let text = match generator.generate(meaning, Wanted::First, |texts| texts.next().unwrap()) {
            Ok(text) => text,
            Err(_) if sentence.has_reserved_word => continue,
            Err(error) => match spacings.iter().find(|(_, text)| reads_back(text)) {
                Some((_, text)) => {
                    return Err(format!("FAILS {error}, but {text:?} says {meaning}"));
                }
                None => continue,
            },
        };
        if !reads_back(&text) {
            return Err(format!("LAW {meaning} is generated as {text:?}"));
        }
        for (gaps, _) in spacings.iter().filter(|spacing| is_compact && spacing.1 == text) {
            let fewer = (0..32).map(|bit| sentence.spaced(gaps & !(1 << bit), gap));
            if let Some(shorter) = fewer.filter(|other| *other != text).find(reads_back) {
                return Err(format!("SPACE {meaning} is generated as {text:?}, not {shorter:?}"));
            }
        }
        generated += 1;
    }
    Ok(generated)
}

fn check(grammar: &Grammar, rng: &mut Rng) -> Result<usize, String> {
    let sentences = (0..8).map(|_| Sentence::random(grammar, rng));
    let sentences: Vec<_> = sentences.filter(|sentence| sentence.words.len() <= 5).collect();
    let dialects = Dialect::all_for(grammar);
    let mut generated = 0;
    for dialect in [Dialect::Deterministic, dialects[rng.usize(1..dialects.len())]] {
        let compilation = dialect.compile(grammar)?;
        for sentence in sentences.iter().filter(|_| compilation.compiled.is_some()) {
            generated += check_sentence(grammar, &compilation, sentence)
                .map_err(|fault| format!("{dialect:?}: {fault}"))?;
        }
    }
    Ok(generated)
}

#[test]
fn a_meaning_is_generated_if_some_spacing_of_its_words_reads_back() {
    let generated = for_grammars(0..150, check);
    assert!(generated > 500, "{generated}");
}
