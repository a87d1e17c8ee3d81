use std::collections::{BTreeMap, BTreeSet};

pub struct Wrong(BTreeSet<String>);

pub fn gives_a_number(number: &u32) -> u32 {
    *number
}

mod other_parts {
    pub fn parse(number: u8) -> Result<u32, String> {
        Ok(number.into())
    }

    pub fn print(number: &u32) -> Option<u32> {
        Some(*number)
    }
}

ambigram::grammar! {
    mod mismatched;
    use crate::Wrong;
    token number: u32 = "[0-9]+";

    pub members: Wrong = all:number* <=> Wrong(all);
    pub tested = number if crate::gives_a_number;
    pub converted: u32 = number with crate::other_parts;
}

#[derive(ambigram::Meaning)]
pub struct Table(BTreeMap<u32, u32>);

fn main() {}
