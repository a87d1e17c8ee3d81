#[derive(Debug, PartialEq, ambigram::Meaning)]
pub enum Fact { Sleep(Who), See(Who, Who) }
#[derive(Debug, PartialEq, ambigram::Meaning)]
pub enum Who { Ann }

ambigram::grammar! {
    mod english;
    use crate::{Fact, Who};

    pub s: Fact = who:np ^vp[subj: who];
    vp[subj: a] = "sleeps" <=> Fact::Slep(a);
    vp[subj: a] = "sees" "herself" <=> Fact::See(a);
    np = "Ann" <=> Who::Ann;
}

ambigram::grammar! {
    mod action;
    pub s: u32 = np[num: n] vp[num: n] => { 1 };
    np[num: Sg] = "Ann";
    vp[num: Sg] = "sleeps";
}

fn main() {}
