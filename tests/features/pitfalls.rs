//! Faults that users of other tools have met with features.

use crate::language::Language;

#[test]
fn a_second_value_of_a_feature_is_predicted_too() {
    let rules = [r#""sees" np[case: Dat] "!""#, r#""sees" np[case: Acc]"#];
    for declaration in ["", "feature case: Dat | Acc;"] {
        for (first, second) in [(rules[0], rules[1]), (rules[1], rules[0])] {
            let german = Language::new(&format!(
                r#"{declaration}
                pub s = {first} | {second};
                np[case: c] = pro[case: c];
                pro[case: Dat] = "ihm";
                pro[case: Acc] = "ihn";"#
            ));
            assert_eq!((german.count("sees ihn"), german.count("sees ihm !")), (1, 1));
            german.rejects(&["sees ihm", "sees ihn !"]);
        }
    }
}

#[test]
fn trees_show_what_was_bound_higher_up() {
    for declaration in ["", "feature num: Sg | Pl;"] {
        let english = Language::new(&format!(
            r#"{declaration}
            pub s = np[num: n] vp[num: n];
            vp[num: n] = v[num: n];
            np[num: Pl] = "we";
            np[num: Sg] = "she";
            v = "slept";"#
        ));
        let tree = "(s (np[num=Pl] we) (vp[num=Pl] (v[num=Pl] slept)))";
        assert_eq!(english.trees("we slept"), [tree.into()].into());
    }
}

#[test]
fn the_generator_keeps_agreement_in_a_recursive_grammar() {
    let english = Language::new(
        r#"pub s = who:pro[num: n] v[num: n] times:tail <=> Hum(who, times);
        pro[num: Sg] = "it" <=> It;
        pro[num: Pl] = "they" <=> They;
        v[num: Sg] = "hums";
        v[num: Pl] = "hum";
        tail = "again" more:tail <=> Again(more) | () <=> Once;"#,
    );
    for times in [0, 1, 2, 200] {
        let count = format!("{}Once{}", "Again(".repeat(times), ")".repeat(times));
        let tail = " again".repeat(times);
        english.says(&format!("Hum(It, {count})"), &[&format!("it hums{tail}")]);
        english.says(&format!("Hum(They, {count})"), &[&format!("they hum{tail}")]);
        english.rejects(&[&format!("it hum{tail}"), &format!("they hums{tail}")]);
    }
}

#[test]
fn the_generator_keeps_agreement_without_meanings() {
    let english = Language::new(
        r#"pub s = pro[num: n] v[num: n] tail;
        pro[num: Sg] = "it";
        pro[num: Pl] = "they";
        v[num: Sg] = "hums";
        v[num: Pl] = "hum";
        tail = "again" tail | ();"#,
    );
    assert_eq!(english.count(&english.text("()").unwrap()), 1);
    let texts = english.first_texts("()", 20).unwrap();
    assert!(texts.iter().all(|text| english.count(text) == 1), "{texts:?}");
    assert!(texts.contains(&"it hums".into()) && texts.contains(&"they hum".into()), "{texts:?}");
}
