//! Runs the real `ambigram` command.

mod calls;
mod check;
mod command;
mod corpus;
mod facts;
mod features;
mod generate;
mod json;
mod language;
mod parse;
mod repair;
mod streams;
