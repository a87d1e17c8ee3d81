//! English about air travel: agreement, questions, relative clauses and particle verbs.

ambigram::grammar! {
    pub mod english;
    use super::super::meaning::{Fact, Kind, Leg, Noun, Sentence, Thing};

    token number: u16 = "[0-9]+";

    feature num: Sg | Pl;
    feature form: Finite | Base;

    gap np;
    island np;

    /// A statement or a question.
    pub sentence: Sentence
        = a:opening[num: n] f:vp[form: Finite, num: n, subj: a, comps: []]
            <=> Sentence::Statement(f)
        | "Does" a:np[num: Sg] f:vp[form: Base, subj: a, comps: []] <=> Sentence::Whether(f)
        | "Do" a:np[num: Pl] f:vp[form: Base, subj: a, comps: []] <=> Sentence::Whether(f)
        | "What" k:kind[num: n] f:vp[form: Finite, num: n, subj: Thing::It, comps: []]
            <=> Sentence::What(k, f)
        | "What" k:kind[num: m] does[num: n] a:np[num: n]
          f:vp[form: Base, subj: a, comps: []]/(Thing::It:np[num: m])
            <=> Sentence::What(k, f);

    clause = a:np[num: n] ^vp[form: Finite, num: n, subj: a, comps: []];

    // A verb lists its complements, and the verb phrase takes them one by one.
    vp[form: f, num: n, subj: a, comps: rest]
        = ^verb[form: f, num: n, subj: a, comps: rest]
        | ^vp[form: f, num: n, subj: a, comps: [next, ..rest]] @next;

    verb[form: f, num: n, subj: a, comps: [route:route[]]]
        = fly[form: f, num: n] <=> Fact::Fly(a, route);
    verb[form: f, num: n, subj: a, comps: [b:np[]]]
        = serve[form: f, num: n] <=> Fact::Serve(a, b);
    verb[form: f, num: n, subj: a, comps: [fact:clause[]]]
        = say[form: f, num: n] <=> Fact::Say(a, fact);
    // The object of "expect" is only known from the subject of the infinitive after it.
    verb[form: f, num: n, subj: a, comps: [b:np[], fact:infinitive[subj: b]]]
        = expect[form: f, num: n] <=> Fact::Expect(a, fact);

    // A particle has no meaning of its own, and stands before or after the object.
    verb[form: f, num: n, subj: a, comps: []]
        = take[form: f, num: n] "off" <=> Fact::TakeOff(a);
    verb[form: f, num: n, subj: a, comps: [b:np[]]]
        = call[form: f, num: n] "off" <=> Fact::CallOff(a, b)
        | pick[form: f, num: n] "up" <=> Fact::PickUp(a, b);
    verb[form: f, num: n, subj: a, comps: [b:np[], off[]]]
        = call[form: f, num: n] <=> Fact::CallOff(a, b);
    verb[form: f, num: n, subj: a, comps: [b:np[], up[]]]
        = pick[form: f, num: n] <=> Fact::PickUp(a, b);
    off = "off";
    up = "up";

    infinitive[subj: a] = "to" ^vp[form: Base, subj: a, comps: []];
    route = leg*;
    leg = "from" x:np <=> Leg::From(x) | "to" x:np <=> Leg::To(x);

    np[num: Sg] = ^name | "flight" n:number <=> Thing::Flight(n);
    np[num: n] = "the" k:kind[num: n] <=> Thing::The(k);

    // The same at the start of a sentence, with a capital.
    opening[num: Sg] = ^name | "Flight" n:number <=> Thing::Flight(n);
    opening[num: n] = "The" k:kind[num: n] <=> Thing::The(k);

    kind[num: Sg] = x:noun[num: Sg] <=> Kind::One(x);
    kind[num: Pl] = x:noun[num: Pl] <=> Kind::Many(x);
    kind[num: n] = k:kind[num: n] "that" f:clause/(Thing::It:np[num: n]) <=> Kind::Such(k, f);

    name = "American" <=> Thing::American | "United" <=> Thing::United
         | "Boston" <=> Thing::Boston | "Denver" <=> Thing::Denver;

    noun[num: Sg] = "airline" <=> Noun::Airline | "city" <=> Noun::City
                  | "flight" <=> Noun::Flight | "pilot" <=> Noun::Pilot;
    noun[num: Pl] = "airlines" <=> Noun::Airline | "cities" <=> Noun::City
                  | "flights" <=> Noun::Flight | "pilots" <=> Noun::Pilot;

    does[num: Sg] = "does";
    does[num: Pl] = "do";

    fly[form: f, num: n] = "flies" marked[form: f, num: n] | "fly" bare[form: f, num: n];
    serve[form: f, num: n] = "serves" marked[form: f, num: n] | "serve" bare[form: f, num: n];
    say[form: f, num: n] = "says" marked[form: f, num: n] | "say" bare[form: f, num: n];
    expect[form: f, num: n] = "expects" marked[form: f, num: n] | "expect" bare[form: f, num: n];
    take[form: f, num: n] = "takes" marked[form: f, num: n] | "take" bare[form: f, num: n];
    call[form: f, num: n] = "calls" marked[form: f, num: n] | "call" bare[form: f, num: n];
    pick[form: f, num: n] = "picks" marked[form: f, num: n] | "pick" bare[form: f, num: n];

    // Silent categories that say, once for all verbs, where each of the two forms is used.
    marked[form: Finite, num: Sg] = ();
    bare[form: Finite, num: Pl] = ();
    bare[form: Base] = ();
}
