//! Free daughters with typed meanings.

use ambigram::{Count, Phrase};
use std::collections::BTreeSet;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Job {
    name: String,
    cores: u8,
    memory: Option<u8>,
    is_quiet: bool,
    tags: Vec<String>,
    steps: Vec<u8>,
    then: Option<Box<Job>>,
}

ambigram::grammar! {
    mod jobs;
    use super::Job;

    token word: String = "[a-z]+";
    token number: u8 = "[0-9]+";

    pub job: Job = "job" name:word "{" (#[free]
        ("cores" ~ "=" ~ cores:number) ("memory" memory:number)? is_quiet:"quiet"?
        tags:("#" ~ ^word)* steps:number+ then:job?
    ) "}" <=> Job { name, cores, memory, is_quiet, tags, steps, then };
}

ambigram::grammar! {
    mod pairs;
    token number: u8 = "[0-9]+";
    token word: &'input str = "[a-z]+";
    pub pair: (u8, &'input str, u8) = #[free] a:number b:word c:number <=> (a, b, c);
    pub sum: u32 = #[free] "+" a:number b:word? => { u32::from(a) + b.map_or(0, |b| b.len() as u32) };
}

#[derive(Debug, PartialEq)]
pub struct Twelve(u8, u8, u8, u8, u8, u8, Flags);
#[derive(Debug, PartialEq)]
pub struct Flags(bool, bool, bool, bool, bool, bool);

ambigram::grammar! {
    mod twelve;
    use super::{Flags, Twelve};
    token n: u8 = "[0-9]+";

    pub all: Twelve = #[free]
        ("a" a:n) ("b" b:n) ("c" c:n) ("d" d:n) ("e" e:n) ("f" f:n)
        g:"g"? h:"h"? i:"i"? j:"j"? k:"k"? l:"l"?
        <=> Twelve(a, b, c, d, e, f, Flags(g, h, i, j, k, l));
}

#[derive(Debug, PartialEq, ambigram::Meaning)]
pub enum Fact {
    Gives(Noun, Noun, Option<Noun>),
}

#[derive(Debug, PartialEq, ambigram::Meaning)]
pub enum Noun {
    Girl,
    Rose,
}

ambigram::grammar! {
    mod latin;
    use super::{Fact, Noun};

    order np[case: Dat] < np[case: Acc];
    pub clause: Fact = #[free]
        a:np[case: Nom, num: n] b:np[case: Acc] c:np[case: Dat]? ^verb[num: n, of: (a, b, c)];
    verb[num: Sg, of: (a, b, c)] = "dat" <=> Fact::Gives(a, b, c);
    verb[num: Pl, of: (a, b, c)] = "dant" <=> Fact::Gives(a, b, c);
    np[case: Nom, num: Sg] = "puella" <=> Noun::Girl;
    np[case: Dat, num: Sg] = "puellae" <=> Noun::Girl;
    np[case: Acc, num: Sg] = "rosam" <=> Noun::Rose;
}

#[test]
fn meanings_reach_their_variables_from_any_order() {
    let inner = Job { name: "b".into(), cores: 1, steps: vec![9], ..Job::default() };
    let job = Job {
        name: "a".into(),
        cores: 2,
        memory: Some(8),
        is_quiet: true,
        tags: vec!["x".into(), "y".into()],
        steps: vec![3, 4],
        then: Some(Box::new(inner)),
    };
    let written = "job a { cores=2 memory 8 quiet #x #y 3 4 job b { cores=1 9 } }";
    assert_eq!(jobs::job::generate(&job).unwrap(), written);
    let texts: Vec<_> = jobs::job::generate_all(&job).map(Result::unwrap).collect();
    assert_eq!((texts[0].as_str(), texts.len()), (written, 720 * 2));
    texts
        .iter()
        .step_by(7)
        .for_each(|text| assert_eq!(jobs::job::parse(text).unwrap(), job, "{text}"));
}

#[test]
fn an_error_lists_the_daughters_that_are_left() {
    let error = jobs::job::parse("job a { quiet 1 cores=2 memory 3 quiet }").unwrap_err();
    assert_eq!(error.to_string(), "1:34: expected `#`, `job` or `}`, found `quiet`");
    let next = jobs::job::complete("job a { #x 1 job b { 1 cores=1 } quiet").unwrap();
    assert_eq!(next.tokens().map(|token| token.as_str()).collect::<Vec<_>>(), ["cores", "memory"]);
}

#[test]
fn equal_daughters_keep_their_written_order() {
    for text in ["1 x 2", "x 1 2", "1 2 x"] {
        assert_eq!(pairs::pair::parse(text), Ok((1, "x", 2)));
    }
    assert_eq!(pairs::pair::generate_all(&(1, "x", 2)).count(), 3);
    assert_eq!(["abc 1 +", "2 +"].map(pairs::sum::parse), [Ok(4), Ok(2)]);
}

#[test]
fn trees_and_phrases_show_the_rule_in_the_order_of_the_text() {
    let forest = pairs::pair::forest("x 1 2").unwrap();
    assert_eq!(forest.tree(0).unwrap().to_string(), "(pair x 1 2)");
    let names =
        |row: Vec<Phrase<'_>>| row.iter().map(|own| own.name()).collect::<Vec<_>>().join(" ");
    assert_eq!(forest.root().readings().map(names).collect::<Vec<_>>(), ["word number number"]);
    let forest = latin::clause::forest("dat rosam puella").unwrap();
    assert_eq!(forest.root().readings().map(names).collect::<Vec<_>>(), ["verb np np"]);
}

#[test]
fn twelve_daughters_are_parsed_and_said_lazily() {
    let value = Twelve(1, 2, 3, 4, 5, 6, Flags(true, true, true, true, true, true));
    let text = "l f 6 k e 5 j d 4 i c 3 h b 2 g a 1";
    assert_eq!(twelve::all::forest(text).unwrap().count(), Count::Exact(1));
    assert_eq!(twelve::all::parse(text).unwrap(), value);
    let texts: BTreeSet<_> =
        twelve::all::generate_all(&value).take(200).map(Result::unwrap).collect();
    assert!(
        texts.len() == 200 && texts.iter().all(|text| twelve::all::parse(text).unwrap() == value)
    );
    let few = Twelve(1, 2, 3, 4, 5, 6, Flags(false, false, false, false, false, false));
    assert_eq!(twelve::all::generate_all(&few).count(), 720);
    assert!(twelve::all::sample(1).take(5).all(|text| twelve::all::parse(&text.unwrap()).is_ok()));
}

#[test]
fn features_agree_and_the_first_permitted_order_is_said_first() {
    let fact = Fact::Gives(Noun::Girl, Noun::Rose, Some(Noun::Girl));
    assert_eq!(latin::clause::generate(&fact).unwrap(), "puella puellae rosam dat");
    let texts: Vec<_> = latin::clause::generate_all(&fact).map(Result::unwrap).collect();
    assert!(
        texts.len() == 12 && texts.iter().all(|text| latin::clause::parse(text).unwrap() == fact)
    );
    assert_eq!(
        latin::clause::parse("rosam dat puella"),
        Ok(Fact::Gives(Noun::Girl, Noun::Rose, None))
    );
    assert!(latin::clause::parse("rosam dant puella").is_err());
    assert!(latin::clause::parse("puella rosam puellae dat").is_err());
}

#[test]
fn repair_and_fragments_know_every_order() {
    let fragments = latin::clause::fragments("dat rosam puella ?").unwrap();
    let mut names: Vec<_> = fragments.phrases().map(|fragment| fragment.name()).collect();
    names.sort_unstable();
    assert_eq!(names, ["clause", "np", "np", "verb"]);
    assert_eq!(latin::clause::repair("dat rosam puela").unwrap().text(), "dat rosam puella");
    assert_eq!(jobs::job::repair("job a { 1 cors=2 }").unwrap().text(), "job a { 1 cores=2 }");
}

ambigram::grammar! {
    mod placed;
    token number: u8 = "[0-9]+";
    pub inner: (std::ops::Range<usize>, usize, Option<u8>)
        = "(" (#[free] all:@span "x" n:number?) end:@end ")" <=> (all, end, n);
}

#[test]
fn a_span_covers_the_free_daughters_in_any_order() {
    assert_eq!(placed::inner::parse("( 12  x )"), Ok((2..7, 7, Some(12))));
    assert_eq!(placed::inner::parse("( x )"), Ok((2..3, 3, None)));
}

ambigram::grammar! {
    mod reports;
    pub s = #[free] np[x: x] verb[e: e] "now" says Agent(e, x);
    np[x: x] = "Rex" says Dog(x);
    verb[e: e] = "runs" says Run(e);
}

#[test]
fn facts_are_said_in_the_written_order_first() {
    let facts: Vec<ambigram::Term> = reports::s::facts("now runs Rex").unwrap();
    let texts: Vec<_> = reports::s::say_all(&facts).map(Result::unwrap).collect();
    assert_eq!(
        (&texts[..2], texts.len()),
        (&["Rex runs now".into(), "Rex now runs".into()][..], 6)
    );
    assert_eq!(reports::s::order_all("runs Rex now").count(), 6);
}
