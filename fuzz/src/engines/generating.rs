//! The law, in each layout, and its like for facts and for words in any order.

use super::Case;
use crate::readers::LIMITS;
use ambigram_interpreter::{InputError, Interpreter, Readings, Wanted};
use ambigram_runtime::options::Options;
use ambigram_terms::term::Term;

/// How many items of a lazy list are searched.
const MOST: usize = 40;

pub fn check(case: &Case<'_>) {
    for (words, text) in case.inputs() {
        let parsed = case.interpreter.parse(&text);
        if !case.grammar.uses.unspaced && words.len() <= 5 {
            check_orders(case, words, parsed.is_ok());
        }
        let Ok(readings) = parsed else { continue };
        check_facts(case, &readings);
        if case.interpreter.has_meanings() {
            readings.meanings().take(2).flatten().for_each(|meaning| check_law(case, &meaning));
        } else {
            let texts = generate(&case.interpreter, &Term::tuple([]), Wanted::All);
            texts.iter().flatten().for_each(|text| case.assert_sentence(text));
        }
    }
}

fn generate(
    interpreter: &Interpreter<'_>,
    meaning: &Term,
    wanted: Wanted,
) -> Vec<Result<String, InputError>> {
    interpreter.generate(meaning, wanted, |texts| texts.take(4).collect())
}

/// Whether a list is known to lack an item that `is_wanted`.
fn lacks<T>(
    items: impl Iterator<Item = Result<T, InputError>>,
    is_wanted: impl Fn(&T) -> bool,
) -> bool {
    let items: Vec<_> = items.take(MOST).collect();
    items.len() < MOST && items.iter().all(|item| item.as_ref().is_ok_and(|item| !is_wanted(item)))
}

fn check_law(case: &Case<'_>, meaning: &Term) {
    let uses = case.grammar.uses;
    // A number beside a head is in no meaning, and the generator does not make one up.
    let drops_numbers = case.grammar.text.contains('^') && case.grammar.text.contains("token n");
    let layouts = [
        (Options::new(), Wanted::All),
        (Options::new().width(4), Wanted::First),
        (Options::new().compact(), Wanted::First),
    ];
    for (layout, wanted) in layouts {
        let printer = Interpreter::new(case.compilation, LIMITS).unwrap().laying_out(layout);
        let texts = generate(&printer, meaning, wanted);
        if !(uses.features || uses.restrictions || uses.unspaced || drops_numbers) {
            assert!(texts[0].is_ok(), "{meaning} was read, and cannot be said: {texts:?}");
        }
        for text in texts.iter().flatten() {
            case.assert_sentence(text);
            let Ok(readings) = case.interpreter.parse(text) else { continue };
            let is_lost = lacks(readings.meanings(), |read| read == meaning);
            assert!(!is_lost, "{text:?} does not mean {meaning}");
        }
    }
}

fn check_facts(case: &Case<'_>, readings: &Readings<'_>) {
    let Ok(facts) = case.interpreter.facts() else { return };
    let Some(Ok(list)) = facts.of(readings).next() else { return };
    let given: Vec<_> = list.view().parts().map(|fact| fact.to_term()).collect();
    for text in facts.say(&given).take(3).flatten() {
        case.assert_sentence(&text);
        let Ok(readings) = case.interpreter.parse(&text) else { continue };
        let is_lost = lacks(facts.of(&readings), |read| read.view().parts().len() == given.len());
        assert!(!is_lost, "{text:?} does not say {list}");
    }
}

fn check_orders(case: &Case<'_>, words: &[&str], is_sentence: bool) {
    let reversed: Vec<_> = words.iter().rev().copied().collect();
    let orders: Vec<_> = case.interpreter.order(&reversed.join(" ")).take(MOST).collect();
    orders.iter().flatten().for_each(|text| case.assert_sentence(text));
    if is_sentence {
        let is_given =
            |text: &String| text.split_whitespace().collect::<String>() == words.concat();
        assert!(!lacks(orders.into_iter(), is_given), "the sentence is no order of its words");
    }
}
