//! Weights by expectation and maximisation: the inside-outside algorithm.
//!
//! A *key* is a choice that has a weight, such as a written rule. A *family* is the keys that are
//! alternatives to one another, so its weights add up to 1.
//!
//! Each round counts how often the examples are expected to use each key under the present weights.
//! It adds the smoothing to each count, and makes the weights of each family proportional to the
//! sums. The smoothed likelihood never falls from one round to the next.

use super::corpus::{self, Sample};
use super::expect;
use super::fit::{Fit, Fitter, Misfit};
use super::local::Local;
use crate::arguments::Style;
use crate::console::{Console, tell, write_output};
use crate::exit::Stop;
use crate::message::{Message, Severity, by_severity};
use crate::parallel;
use crate::progress::Progress;
use ambigram_engines::rank::Hypergraph;
use ambigram_format::budget::Budget;
use ambigram_runtime::options::Options;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// How many edges are kept from round to round, at about 30 bytes each. The rest are parsed again.
const KEPT_EDGES: usize = 16 << 20;

/// The examples are summed in so many runs, so that the result does not depend on the processors.
const RUNS: usize = 64;

/// A round that gains less than this share of the log likelihood is the last.
const SETTLED: f64 = 1e-7;

/// No key starts with less than this share of its family, since one with none could never gain any.
const LEAST_SHARE: f64 = 1e-9;

/// No weight of the grammar counts for more than this at the start, so that sums stay finite.
const LARGEST_WEIGHT: f64 = 1e100;

enum Example<'s> {
    /// The graph of its trees, and how often it was met.
    Kept(Hypergraph, f64),
    /// There was no room for its graph, so it is parsed again in each round.
    Dropped(&'s Sample<'s>),
}

/// What is trained on.
pub struct Examples<'s> {
    /// The samples that the grammar gives.
    pub used: Vec<&'s Sample<'s>>,
    all: Vec<Example<'s>>,
}

impl<'s> Examples<'s> {
    /// Reports the first samples that are skipped, up to `most_warnings`.
    pub fn gather(
        samples: &'s [Sample<'s>],
        fitter: &Fitter,
        most_warnings: usize,
        style: Style,
    ) -> Result<Self, Stop> {
        let noun = corpus::noun(samples);
        let mut used = Vec::new();
        let mut all = Vec::new();
        // A treebank repeats few local trees many times, so each is kept once, with its count.
        let mut local_counts = BTreeMap::<Local, f64>::new();
        let mut edges = 0;
        let mut skipped = 0;
        let take = |sample, fit: Result<Fit, Misfit<'s>>, console: &mut Console| {
            match fit {
                Ok(Fit::Locals(locals)) => {
                    for local in locals {
                        *local_counts.entry(local).or_default() += 1.0;
                    }
                }
                Ok(Fit::Hypergraph(graph)) => {
                    edges += graph.edges.len();
                    if edges <= KEPT_EDGES {
                        all.push(Example::Kept(graph, 1.0));
                    } else {
                        all.push(Example::Dropped(sample));
                    }
                }
                Err(misfit) => {
                    skipped += 1;
                    if skipped > most_warnings {
                        return Ok(());
                    }
                    return warn_of_skipping(*misfit, noun, style, console);
                }
            }
            used.push(sample);
            Ok(())
        };
        parallel::each(samples, noun, |sample| fitter.fit(sample), take)?;
        if skipped > most_warnings && most_warnings > 0 {
            let note =
                Message::new(Severity::Note, format!("skipped {} more", skipped - most_warnings));
            tell(&[note.help("`--all-warnings` shows all")], style.json);
        }
        for (local, times) in local_counts {
            if let Some(paths) = local.paths(fitter.network) {
                all.push(Example::Kept(paths.graph, times));
            }
        }
        Ok(Self { used, all })
    }
}

fn warn_of_skipping(
    reason: Message<'_>,
    noun: &str,
    style: Style,
    console: &mut Console,
) -> Result<(), Stop> {
    let warning = reason.note(format!("this {noun} is skipped"));
    let text = if style.json {
        format!("{}\n", serde_json::Value::from(by_severity(&[warning])))
    } else {
        warning.render()
    };
    console.print("", &text)
}

/// The uses of each label in some examples, and their log likelihood.
struct Tally {
    uses: Vec<f64>,
    likelihood: f64,
}

/// The weights as they are trained.
pub struct Estimator<'f> {
    pub fitter: &'f Fitter,
    /// By key.
    pub weights: Vec<f64>,
    smoothing: f64,
    /// For each label of an edge, the keys that it stands for.
    labels: Vec<Vec<u32>>,
    /// The logarithm of the weight of each label.
    logs: Vec<f64>,
}

impl<'f> Estimator<'f> {
    /// It starts from the grammar's weights, or from random ones if there is a seed.
    pub fn new(fitter: &'f Fitter, smoothing: f64, seed: Option<u64>) -> Self {
        let mut start = vec![1.0; fitter.network.keys.len()];
        let weights = vec![1.0; start.len()];
        let mut estimator =
            Self { fitter, weights, smoothing, labels: fitter.labels(), logs: Vec::new() };
        // A family whose given weights are all 0 keeps these equal ones.
        estimator.normalise(&start);
        for (rule, key) in fitter.checked.rules.iter().zip(&fitter.network.key_of_rule) {
            if let Some(key) = *key {
                start[key as usize] = rule.weight.unwrap_or(1.0).min(LARGEST_WEIGHT);
            }
        }
        if let Some(mut random) = seed.map(fastrand::Rng::with_seed) {
            start.fill_with(|| random.f64());
        }
        estimator.normalise(&start);
        let lifted: Vec<_> = estimator.weights.iter().map(|it| it.max(LEAST_SHARE)).collect();
        estimator.normalise(&lifted);
        estimator
    }

    /// Makes the weights of each family proportional to `counts`, unless those are all 0.
    fn normalise(&mut self, counts: &[f64]) {
        let keys = &self.fitter.network.keys;
        let mut sums = vec![0.0; self.fitter.network.family_count()];
        for (key, count) in keys.iter().zip(counts) {
            sums[key.family] += count;
        }
        for ((weight, key), count) in self.weights.iter_mut().zip(keys).zip(counts) {
            if sums[key.family] > 0.0 {
                *weight = count / sums[key.family];
            }
        }
        let log = |keys: &Vec<u32>| keys.iter().map(|&key| self.weights[key as usize].ln()).sum();
        self.logs = self.labels.iter().map(log).collect();
    }

    /// Puts the present weights on the edges of a graph.
    pub fn weigh(&self, graph: &mut Hypergraph) {
        for edge in &mut graph.edges {
            edge.log_weight = self.logs.get(edge.label as usize).copied().unwrap_or(0.0);
        }
    }

    /// The expectation step for some examples. It is `None` if the trees of one cannot be summed.
    fn tally(&self, examples: &mut [Example<'_>]) -> Option<Tally> {
        let mut tally = Tally { uses: vec![0.0; self.labels.len()], likelihood: 0.0 };
        for example in examples {
            let mut again;
            let (graph, times) = match example {
                Example::Kept(graph, times) => (graph, *times),
                Example::Dropped(sample) => {
                    again = self.fitter.fit(sample).ok()?;
                    let Fit::Hypergraph(graph) = &mut again else { return None };
                    (graph, 1.0)
                }
            };
            self.weigh(graph);
            let mut budget = Budget::allowing(Options::WORK_LIMIT);
            let log = expect::uses(graph, &mut budget, |edge, uses| {
                if let Some(sum) = tally.uses.get_mut(edge.label as usize) {
                    *sum += times * uses;
                }
            });
            tally.likelihood += times * log.ok().filter(|log| log.is_finite())?;
        }
        Some(tally)
    }

    /// The uses of each key with the smoothing, and the log likelihood without it.
    fn count(
        &self,
        examples: &mut [Example<'_>],
        console: &mut Console,
    ) -> Result<(Vec<f64>, f64), Stop> {
        let mut counts = vec![self.smoothing; self.weights.len()];
        let mut likelihood = 0.0;
        let run = examples.len().div_ceil(RUNS);
        for runs in examples.chunks_mut(run * 2 * rayon::current_num_threads()) {
            for tally in runs.par_chunks_mut(run).map(|run| self.tally(run)).collect::<Vec<_>>() {
                let tally = tally.ok_or_else(|| {
                    Message::error(
                        "the trees of a cycle cannot be summed, so no weights were written",
                    )
                    .help("remove the rules by which a category derives itself")
                })?;
                for (keys, uses) in self.labels.iter().zip(tally.uses) {
                    for &key in keys {
                        counts[key as usize] += uses;
                    }
                }
                likelihood += tally.likelihood;
            }
            console.flush()?;
        }
        Ok((counts, likelihood))
    }

    /// Prints the log likelihood before the first round and after each, without the smoothing and
    /// with it.
    pub fn train(
        &mut self,
        examples: &mut Examples<'_>,
        rounds: usize,
        style: Style,
    ) -> Result<(), Stop> {
        let mut console = Console::new(Progress::counting(rounds, "round"));
        let mut before = f64::NEG_INFINITY;
        for round in 0..=rounds {
            let (counts, plain) = self.count(&mut examples.all, &mut console)?;
            // Smoothing stands for made-up uses of every key. Without it, a weight may be 0.
            let mut smoothed = plain;
            if self.smoothing > 0.0 {
                smoothed +=
                    self.smoothing * self.weights.iter().map(|weight| weight.ln()).sum::<f64>();
            }
            let line = if style.json {
                serde_json::json!({"round": round, "ln": plain, "smoothed_ln": smoothed})
                    .to_string()
            } else {
                format!("{round}\t{plain:.6}\t{smoothed:.6}")
            };
            console.progress.clear();
            report(&line)?;
            if round == rounds || smoothed - before <= SETTLED * smoothed.abs() {
                break;
            }
            before = smoothed;
            self.normalise(&counts);
            console.progress.advance(round as u64 + 1);
        }
        Ok(())
    }
}

/// Prints a line. The file is the result, so training goes on if nobody reads it.
pub fn report(line: &str) -> Result<(), Stop> {
    match write_output(&format!("{line}\n")) {
        Err(Stop::OutputClosed) => Ok(()),
        outcome => outcome,
    }
}
