//! Words that are added at run time. Each test has a grammar of its own, since the words are shared.

use ambigram::{Next, Word, WordErrorKind};

macro_rules! calls {
    () => {
        ambigram::grammar! {
            #[local]
            mod calls;
            feature gender: F | M;
            #[open]
            lexicon contact = "tests/words/contacts.tsv";
            pub s: String = ^contact[gender: g] "lost" owner[gender: g] "phone";
            owner[gender: F] = "her";
            owner[gender: M] = "his";
        }
    };
}

fn man(name: &str) -> Word {
    Word::new(name).feature("gender", "M")
}

#[test]
fn added_words_agree_as_rows_do() {
    calls!();
    assert!(calls::s::parse("Bob lost his phone").is_err());
    let words =
        [man("Robert"), man("Bob").lemma("Robert"), man("Jose\u{301} Luis"), Word::new("Kim")];
    calls::contact_words().add(words).unwrap();
    assert_eq!(calls::s::parse("Bob lost his phone").unwrap(), "Robert");
    assert!(calls::s::parse("Bob lost her phone").is_err());
    assert_eq!(calls::s::parse("José  Luis lost his phone").unwrap(), "José Luis");
    let texts =
        |name: &str| calls::s::generate_all(&name.into()).map(Result::unwrap).collect::<Vec<_>>();
    assert_eq!(texts("Robert"), ["Robert lost his phone", "Bob lost his phone"]);
    assert_eq!(texts("Kim"), ["Kim lost her phone", "Kim lost his phone"]);
    assert_eq!(texts("Eve"), ["Eve lost her phone"]);

    calls::contact_words().replace([man("Al")]).unwrap();
    assert!(calls::s::parse("Bob lost his phone").is_err());
    assert!(calls::s::parse("Al lost his phone").is_ok());
    assert!(calls::s::parse("Eve lost her phone").is_ok());
}

#[test]
fn a_bad_word_keeps_all_from_being_added() {
    calls!();
    let error = calls::contact_words()
        .add([man("Al"), Word::new("Bo").feature("gender", "N")])
        .unwrap_err();
    assert_eq!(error.index(), 1);
    assert_eq!(error.to_string(), "cannot add the word `Bo`: `N` is not a value of `gender`");
    let kind = |word| calls::contact_words().add([word]).unwrap_err().kind().clone();
    assert_eq!(kind(man(" ")), WordErrorKind::BadForm);
    assert_eq!(kind(man("Al").meaning(3.into())), WordErrorKind::BadMeaning);
    assert_eq!(kind(man("Al").feature("age", "3")), WordErrorKind::UnknownFeature("age".into()));

    let namesakes = (0..5).map(|number| man("Al").lemma(&format!("Al {number}")));
    let error = calls::contact_words().add(namesakes).unwrap_err();
    assert_eq!(*error.kind(), WordErrorKind::TooManyAlike { limit: 4 });
    assert!(calls::s::parse("Al lost his phone").is_err());
}

#[test]
fn threads_share_their_words() {
    calls!();
    std::thread::scope(|scope| {
        for thread in 0..4 {
            scope.spawn(move || {
                for number in 0..20 {
                    let name = format!("T{thread}N{number}");
                    calls::contact_words().add([man(&name)]).unwrap();
                    assert_eq!(calls::s::parse(&format!("{name} lost his phone")).unwrap(), name);
                }
            });
        }
    });
    assert!(calls::s::parse("T3N19 lost his phone").is_ok());
}

#[test]
fn added_words_are_listed_sampled_completed_and_repaired() {
    calls!();
    calls::contact_words().add([man("Edward"), man("Van Morrison")]).unwrap();
    let mut listed: Vec<String> = calls::s::sentences().map(Result::unwrap).collect();
    listed.sort();
    assert_eq!(
        listed,
        ["Edward lost his phone", "Eve lost her phone", "Van Morrison lost his phone"]
    );
    assert!(calls::s::sample(1).take(20).all(|text| listed.contains(&text.unwrap())));

    let completion = calls::s::complete("E").unwrap();
    assert_eq!(completion.tokens().collect::<Vec<_>>(), [Next::Token("contact")]);
    assert_eq!(completion.words(Next::Token("contact")), ["Edward", "Eve"]);

    let repair = calls::s::repair("Van Morison lost his phone").unwrap();
    assert_eq!((repair.text(), repair.edits().len()), ("Van Morrison lost his phone", 1));
    let error = calls::s::parse("Edwrad lost his phone").unwrap_err();
    assert_eq!(error.suggestion(), Some("Edward"));
}
