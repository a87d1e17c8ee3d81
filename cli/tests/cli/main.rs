//! Runs the real `ambigram` command.

mod calls;
mod check;
mod clashes;
mod command;
mod contextual;
mod corpus;
mod diff;
mod doc;
mod expand;
mod facts;
mod features;
mod files;
mod format;
mod format_files;
mod generate;
mod json;
mod language;
mod lattices;
#[cfg(target_os = "linux")]
mod lexical_advice;
mod limits;
mod manual;
mod parse;
mod pictures;
mod plurals;
mod rank;
mod repair;
mod repl;
mod saved;
mod streams;
mod suites;
mod train;
mod train_random;
mod update;
mod words;
