//! Repairs parse and are as short as can be, and fragments lie side by side.

use super::{Case, ran_out};

pub fn check(case: &Case<'_>) {
    let (repairer, fragmenter) =
        (case.interpreter.repairer(Some(2)), case.interpreter.fragmenter());
    for (words, text) in case.inputs() {
        for repair in repairer.repair_all(&text).take(4).flatten() {
            case.assert_sentence(repair.text());
            assert!(repair.edits().iter().all(|edit| text.get(edit.span()).is_some()));
        }
        if case.grammar.uses.unspaced {
            continue;
        }
        let is_sentence = case.accepts(&text) == Some(true);
        if is_sentence {
            let shorter = words.get(1..).unwrap_or_default().join(" ");
            for (damaged, most) in [(text.clone(), 0), (shorter, 1), (format!("{text} ?"), 1)] {
                match repairer.repair(&damaged) {
                    Ok(repair) => assert!(repair.edits().len() <= most, "{damaged:?}"),
                    Err(error) => assert!(ran_out(error), "{damaged:?} has no repair"),
                }
            }
        }
        let Ok(fragments) = fragmenter.fragments(&text) else { continue };
        let mut end = 0;
        for fragment in fragments.cover() {
            assert!(end <= fragment.span().start);
            assert_eq!(&text[fragment.span()], fragment.text());
            end = fragment.span().end;
            if let Ok((best, means)) = fragmenter.best_reading(fragment) {
                assert_eq!(best.trees().count(), 1);
                means.then(|| best.meanings().next());
            }
        }
        assert!(!is_sentence || fragments.left_over().next().is_none(), "words are left over");
    }
}
