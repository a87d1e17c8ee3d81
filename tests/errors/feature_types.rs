#[derive(ambigram::Meaning)]
pub enum Fact { Sleep(Who), Name(String), Several(Vec<Who>), Shout(bool) }
#[derive(ambigram::Meaning)]
pub enum Who { Ann }
#[derive(ambigram::Meaning)]
pub enum Said { Is(ambigram::Index, String) }

ambigram::grammar! {
    mod english;
    use crate::{Fact, Said, Who};
    token n: u32 = "[0-9]+";

    pub s: Fact
        = "token" x:n <=> Fact::Name(x)
        | "category" x:np <=> Fact::Name(x)
        | "list" x:n* <=> Fact::Several(x)
        | "option" x:"a"? <=> Fact::Name(x)
        | "literal" <=> Fact::Shout(1)
        | "constant" <=> Fact::Name(u32::MAX)
        | "constructor" <=> Who::Ann
        | "feature" who:n ^vp[subj: who]
        | "complement" ^verb[comps: [next]] @next
        | "fact" x:n thing[is: i] <=> Fact::Shout(true) says Said::Is(i, x);
    vp[subj: a] = "sleeps" <=> Fact::Sleep(a);
    verb[comps: [b:np[]]] = "names" <=> Fact::Name(b);
    thing[is: _] = "it";
    np = "Ann" <=> Who::Ann;
}

ambigram::grammar! {
    mod questions;
    use crate::{Fact, Who};
    token time: u32 = "[0-9]+";
    gap np[];

    pub q: Fact = x:time ^s/(x:np[]);
    s: Fact = x:np "sleeps" <=> Fact::Sleep(x);
    np: Who = "Ann" <=> Who::Ann;
}

fn main() {}
