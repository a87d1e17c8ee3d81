//! `!token` in the LR and GLR tables, against brute force.

use crate::brute_force::Counter;
use crate::random::{Rules, WORDS, all_inputs, spell};
use crate::{compile, messages};
use ambigram_engines::forest::Count;
use ambigram_interpreter::Tables;
use ambigram_runtime::{lexer::Lexer, lr, options::Options};
use fastrand::Rng;

#[test]
fn random_grammars_keep_just_the_trees_that_break_no_restriction() {
    let (mut rng, mut settled) = (Rng::with_seed(12), 0);
    for _ in 0..200 {
        let mut rules = Rules::random(&mut rng);
        let count = rng.usize(..=2);
        let mut restrictions: Vec<_> =
            (0..count).map(|_| (rng.usize(..rules.0.len()), WORDS[rng.usize(..2)])).collect();
        // A dangling `else`, which is the conflict that a restriction most often settles.
        let (mother, count) = (rules.0[rng.usize(..rules.0.len())].0, rules.0.len());
        rules.0.extend([(mother, vec!['c', '0']), (mother, vec!['c', '0', 'b'])]);
        restrictions.push((count, 'b'));
        if rules.0[..count].iter().any(|rule| rules.0[count..].contains(rule)) {
            continue;
        }
        let restrict = |(index, line): (usize, &str)| {
            let own = restrictions.iter().filter(|own| own.0 == index);
            own.fold(line.trim_end_matches(';').to_owned(), |line, own| {
                format!("{line} !\"{}\"", own.1)
            }) + ";\n"
        };
        let text: String = rules.text().lines().enumerate().map(restrict).collect();
        let (general, deterministic) = (compile(&format!("ambiguous; {text}")), compile(&text));
        if messages(&general).iter().any(|message| message.contains("derives")) {
            continue;
        }
        let Some(general) = &general.compiled else {
            assert!(messages(&general)[0].contains("can be empty in"), "{text}");
            continue;
        };
        settled += usize::from(
            deterministic.compiled.is_some() && compile(&rules.text()).compiled.is_none(),
        );
        for words in &all_inputs(4) {
            let (input, slow) =
                (spell(words), Counter::count_restricted(&rules, &restrictions, words).unwrap());
            let tables = Tables::new(general);
            let forest = tables.parser().forest(0, &input, &Options::new());
            assert_eq!(
                forest.map_or(Count::Exact(0), |forest| forest.count()),
                Count::Exact(slow),
                "{text}{input}"
            );
            if let Some(own) = &deterministic.compiled {
                let tables = lr::Tables::read(own.lr_table().unwrap());
                let outcome = lr::recognise(&Lexer::read(own.lexer_table()), &tables, 1, &input);
                assert_eq!(u128::from(outcome.is_ok()), slow, "{text}{input}");
            }
        }
    }
    assert!(settled > 5, "{settled}");
}
