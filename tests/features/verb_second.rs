//! The gap of a moved verb passes by modifiers: figure 4 of van Noord, "An Overview of Head-driven
//! Bottom-up Generation".

use crate::language::Language;

/// The figure, with `rules` in the place of its rule for adverbs.
fn dutch(rules: &str) -> Language {
    Language::new(&format!(
        r#"gap ^v[];
        pub s = a:np v ^vp[subj: a, comps: []]/v;
        vp[subj: a, comps: t] = @h ^vp[subj: a, comps: [h, ..t]];
        vp[subj: a, comps: c] = ^v[subj: a, comps: c];
        np = "jan" <=> John | "marie" <=> Mary;
        adv[arg: m] = "vandaag" <=> Today(m) | "niet" <=> Not(m);
        v[subj: a, comps: [b:np[]]] = "kust" <=> Kisses(a, b);
        {rules};"#
    ))
}

const TODAY: &str = "Today(Kisses(John, Mary))";

#[test]
fn the_gap_passes_by_an_adverb_that_is_the_head_of_the_meaning() {
    let dutch = dutch("vp[subj: a, comps: c] = ^adv[arg: m] m:vp[subj: a, comps: c]");
    dutch.says("Kisses(John, Mary)", &["jan kust marie"]);
    dutch.says(TODAY, &["jan kust vandaag marie", "jan kust marie vandaag"]);
    dutch.says(
        "Today(Not(Kisses(John, Mary)))",
        &[
            "jan kust vandaag niet marie",
            "jan kust vandaag marie niet",
            "jan kust marie vandaag niet",
        ],
    );
    dutch.rejects(&["jan kust vandaag", "jan vandaag marie kust", "jan kust vandaag marie kust"]);
}

#[test]
fn any_modifier_lets_the_gap_pass() {
    for (rules, text) in [
        ("vp[subj: a, comps: []] = m:vp[subj: a, comps: []] ^adv[arg: m]", "marie vandaag"),
        ("vp[subj: a, comps: c] = ^adv[arg: m] m:v[subj: a, comps: c]", "marie vandaag"),
        (
            "vp[subj: a, comps: []] = adv[arg: m] m:vp[subj: a, comps: []] <=> Today(m)",
            "niet marie",
        ),
        (
            "vp[subj: a, comps: []] = ^modified[subj: a];
             modified[subj: a] = ^adv[arg: m] m:vp[subj: a, comps: []]",
            "vandaag marie",
        ),
        (
            r#"s = a:np v "," ^modified[subj: a]/v;
            modified[subj: a] = ^adv[arg: m] m:vp[subj: a, comps: []]"#,
            ", vandaag marie",
        ),
    ] {
        let (dutch, text) = (dutch(rules), format!("jan kust {text}"));
        assert_eq!(Vec::from_iter(dutch.meanings(&text)), [TODAY], "{rules}");
        assert!(dutch.texts(TODAY).unwrap().contains(&text), "{rules}");
    }
}

#[test]
fn a_clause_of_its_own_keeps_its_verb() {
    let dutch = dutch(
        r#"vp[subj: a, comps: []] = ^because[main: m, of: c] m:vp[subj: a, comps: []] c:clause
            | ^says[subj: a, of: c] c:clause;
        clause = a:np ^vp[subj: a, comps: []];
        because[main: m, of: c] = "omdat" <=> Because(m, c);
        says[subj: a, of: c] = "zegt" <=> Says(a, c);
        s = ^adv[arg: m] "," m:clause"#,
    );
    assert_eq!(dutch.count("jan kust omdat marie marie jan kust"), 1);
    dutch.rejects(&["jan kust omdat marie kust marie jan", "jan kust zegt jan marie"]);
}

#[test]
fn conjuncts_share_a_moved_verb() {
    let dutch = dutch(
        r#"vp[subj: a, comps: c] = ^adv[arg: m] m:vp[subj: a, comps: c];
        vp[subj: a, comps: []] = #[conjunct] x:vp[subj: a, comps: []] "en"
            #[conjunct] y:vp[subj: a, comps: []] <=> And(x, y)"#,
    );
    let both = "And(Kisses(John, Mary), Today(Kisses(John, Mary)))";
    dutch.says(both, &["jan kust marie en vandaag marie", "jan kust marie en marie vandaag"]);
    dutch.rejects(&["jan kust marie en marie kust"]);
}
