//! Runs the real `ambigram` command.

mod calls;
mod check;
mod command;
mod corpus;
mod features;
mod generate;
mod json;
mod parse;
mod streams;
