//! Naming the index that a text is about (Kay's distinguished index).

use crate::{sorted, terms};
use ambigram::{GenerateErrorKind, Index, Meaning, Term};

ambigram::grammar! {
    mod dogs;

    pub s[e: e, x: x] = np[x: x] vp[e: e, x: x];
    pub bare = s;
    pub nested[x: {e: e}] = s[e: e];
    np[x: x] = "the" "dog" says Dog(x) | np[x: x] "that" vp[x: x];
    vp[e: e, x: x] = "barked" says Bark(e, x) | "slept" says Sleep(e, x);
}

const FACTS: &str = "Dog(d), Bark(b, d), Sleep(s, d)";

#[test]
fn the_distinguished_index_chooses_the_main_clause() {
    let (facts, about) = (terms(FACTS), Term::variable);
    assert_eq!(dogs::s::say_all(&facts).count(), 2);
    assert_eq!(sorted(dogs::s::say_all_about(&facts, about("s"))), ["the dog that barked slept"]);
    assert_eq!(dogs::s::say_about(&facts, about("b")).unwrap(), "the dog that slept barked");
    assert_eq!(dogs::nested::say_about(&facts, about("b")).unwrap(), "the dog that slept barked");
}

#[test]
fn a_typed_index_is_distinguished() {
    #[derive(Meaning)]
    enum Fact {
        Dog(Index),
        Bark(Index, Index),
        Sleep(Index, Index),
    }
    let [dog, bark, sleep] = [7, 8, 9].map(Index);
    let facts = [Fact::Dog(dog), Fact::Bark(bark, dog), Fact::Sleep(sleep, dog)];
    assert_eq!(dogs::s::say_about(&facts, sleep).unwrap(), "the dog that barked slept");
    assert_eq!(dogs::s::say_about(&facts, bark).unwrap(), "the dog that slept barked");
}

#[test]
fn an_index_that_no_text_is_about_is_an_error() {
    let (facts, about) = (terms(FACTS), Term::variable);
    let error = dogs::s::say_about(&facts, about("d")).unwrap_err();
    assert_eq!(error.to_string(), "cannot say `d`: every `s` with these facts is about `b` or `s`");
    let error = dogs::bare::say_about(&facts, about("s")).unwrap_err();
    assert_eq!(*error.kind(), GenerateErrorKind::OtherIndex { about: Vec::new() });
    let error = dogs::s::say_about(&facts, about("z")).unwrap_err();
    assert_eq!((error.kind(), error.part()), (&GenerateErrorKind::UnknownIndex, Some("z")));
}
