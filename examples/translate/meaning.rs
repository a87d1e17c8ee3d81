//! The meanings that both languages share. They know nothing of gender, case or word order.

use ambigram::Meaning;

#[derive(Debug, PartialEq, Meaning)]
pub enum Sentence {
    Statement(Fact),
    Question(Fact),
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Fact {
    Sleep(Who),
    See(Who, Who),
    Help(Who, Who),
    CallUp(Who, Who),
    Know(Who, Box<Fact>),
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Who {
    Named(String),
    One(Noun),
    Many(Noun),
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Noun {
    Man,
    Woman,
    Child,
}
