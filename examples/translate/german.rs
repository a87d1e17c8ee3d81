//! German: articles show gender and case, and the verb stands last unless it is moved to the front.

ambigram::grammar! {
    pub mod grammar;
    use super::super::meaning::{Fact, Noun, Sentence, Who};

    token name: String = r"\p{Lu}\p{Ll}+";

    feature num: Sg | Pl;
    feature case: Nom | Acc | Dat;
    feature gender: Masc | Fem | Neut;
    feature order: Main | Sub;

    gap ^verb;

    pub sentence: Sentence = f:statement ~ "." <=> Sentence::Statement(f)
                           | f:question ~ "?" <=> Sentence::Question(f);

    statement = a:np[case: Nom, num: n] verb ^vp[order: Main, num: n, subj: a]/verb;
    question = verb ^clause[order: Main]/verb;
    clause[order: o] = a:np[case: Nom, num: n] ^vp[order: o, num: n, subj: a];

    vp[order: o, num: n, subj: a]
        = ^verb[order: o, num: n, subj: a, takes: Nothing]
        | b:np[case: c] ^verb[order: o, num: n, subj: a, takes: Object(b:np[case: c])]
        | b:np[case: Acc] "an" ^verb[order: o, num: n, subj: a, takes: ObjectAndPrefix(b)]
        | ^verb[order: o, num: n, subj: a, takes: Clause(f)] ~ "," "dass" f:clause[order: Sub];

    verb[num: n, subj: a, takes: Nothing] = schlafen[num: n] <=> Fact::Sleep(a);
    verb[num: n, subj: a, takes: Object(b:np[case: Acc])] = sehen[num: n] <=> Fact::See(a, b);
    verb[num: n, subj: a, takes: Object(b:np[case: Dat])] = helfen[num: n] <=> Fact::Help(a, b);
    verb[num: n, subj: a, takes: Clause(f)] = wissen[num: n] <=> Fact::Know(a, f);

    // "anrufen" leaves its prefix behind when it moves.
    verb[order: Main, num: n, subj: a, takes: ObjectAndPrefix(b)]
        = rufen[num: n] <=> Fact::CallUp(a, b);
    verb[order: Sub, num: n, subj: a, takes: Object(b:np[case: Acc])]
        = anrufen[num: n] <=> Fact::CallUp(a, b);

    np[num: Sg] = x:name <=> Who::Named(x);
    np[num: Sg, case: c] = the[num: Sg, gender: g, case: c] x:singular[gender: g] <=> Who::One(x);
    np[num: Pl, case: c] = the[num: Pl, case: c] x:plural[case: c] <=> Who::Many(x);

    the[num: Sg, gender: Masc, case: Nom] = "der";
    the[num: Sg, gender: Masc, case: Acc] = "den";
    the[num: Sg, gender: Fem, case: Nom | Acc] = "die";
    the[num: Sg, gender: Fem, case: Dat] = "der";
    the[num: Sg, gender: Neut, case: Nom | Acc] = "das";
    the[num: Sg, gender: Masc | Neut, case: Dat] = "dem";
    the[num: Pl, case: Nom | Acc] = "die";
    the[num: Pl, case: Dat] = "den";

    singular[gender: Masc] = "Mann" <=> Noun::Man;
    singular[gender: Fem] = "Frau" <=> Noun::Woman;
    singular[gender: Neut] = "Kind" <=> Noun::Child;

    plural = "Frauen" <=> Noun::Woman;
    plural[case: Nom | Acc] = "Männer" <=> Noun::Man | "Kinder" <=> Noun::Child;
    plural[case: Dat] = "Männern" <=> Noun::Man | "Kindern" <=> Noun::Child;

    schlafen[num: Sg] = "schläft";  schlafen[num: Pl] = "schlafen";
    sehen[num: Sg] = "sieht";       sehen[num: Pl] = "sehen";
    helfen[num: Sg] = "hilft";      helfen[num: Pl] = "helfen";
    wissen[num: Sg] = "weiß";       wissen[num: Pl] = "wissen";
    rufen[num: Sg] = "ruft";        rufen[num: Pl] = "rufen";
    anrufen[num: Sg] = "anruft";    anrufen[num: Pl] = "anrufen";
}
