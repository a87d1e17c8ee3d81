//! What the sentences about air travel mean.

use ambigram::Meaning;

#[derive(Debug, PartialEq, Meaning)]
pub enum Sentence {
    Statement(Fact),
    Whether(Fact),
    /// Asks for the things of a kind that make the fact true in the place of [`Thing::It`].
    What(Kind, Fact),
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Fact {
    Fly(Thing, Vec<Leg>),
    Serve(Thing, Thing),
    TakeOff(Thing),
    CallOff(Thing, Thing),
    PickUp(Thing, Thing),
    Say(Thing, Box<Fact>),
    Expect(Thing, Box<Fact>),
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Leg {
    From(Thing),
    To(Thing),
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Thing {
    American,
    United,
    Boston,
    Denver,
    Flight(u16),
    The(Kind),
    /// What the nearest question or relative clause is about.
    It,
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Kind {
    One(Noun),
    Many(Noun),
    /// Those of a kind that make the fact true in the place of [`Thing::It`].
    Such(Box<Kind>, Box<Fact>),
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Noun {
    Airline,
    City,
    Flight,
    Pilot,
}
