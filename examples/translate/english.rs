//! English: the verb stands before its object, and a question needs "do".

ambigram::grammar! {
    pub mod grammar;
    use super::super::meaning::{Fact, Noun, Sentence, Who};

    token name: String = r"\p{Lu}\p{Ll}+";

    feature num: Sg | Pl;

    pub sentence: Sentence
        = f:clause ~ "." <=> Sentence::Statement(f)
        // The bare verb has the form of the plural.
        | does[num: n] a:np[num: n] f:vp[num: Pl, subj: a] ~ "?" <=> Sentence::Question(f);

    clause = a:np[num: n] ^vp[num: n, subj: a];

    vp[num: n, subj: a]
        = sleep[num: n] <=> Fact::Sleep(a)
        | see[num: n] b:np <=> Fact::See(a, b)
        | help[num: n] b:np <=> Fact::Help(a, b)
        | call[num: n] b:np "up" <=> Fact::CallUp(a, b)
        | call[num: n] "up" b:np <=> Fact::CallUp(a, b)
        | know[num: n] "that" f:clause <=> Fact::Know(a, f);

    np[num: Sg] = x:name <=> Who::Named(x) | "the" x:noun[num: Sg] <=> Who::One(x);
    np[num: Pl] = "the" x:noun[num: Pl] <=> Who::Many(x);

    noun[num: Sg] = "man" <=> Noun::Man | "woman" <=> Noun::Woman | "child" <=> Noun::Child;
    noun[num: Pl] = "men" <=> Noun::Man | "women" <=> Noun::Woman | "children" <=> Noun::Child;

    does[num: Sg] = "does";     does[num: Pl] = "do";
    sleep[num: Sg] = "sleeps";  sleep[num: Pl] = "sleep";
    see[num: Sg] = "sees";      see[num: Pl] = "see";
    help[num: Sg] = "helps";    help[num: Pl] = "help";
    call[num: Sg] = "calls";    call[num: Pl] = "call";
    know[num: Sg] = "knows";    know[num: Pl] = "know";
}
