//! Measures the algorithms, and writes the report.

mod catalogue;
mod chart;
mod contestant;
mod findings;
mod page;
mod run;
#[cfg(test)]
mod theory;

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::matcher::textbook::Algorithm;
use catalogue::{Axis, Bound, Trial};
pub use catalogue::{EXPERIMENTS, Experiment};
use contestant::Contestant;
pub use run::{Run, Settings};

/// One algorithm on one trial.
struct Measurement {
    contestant: Contestant,
    case: String,
    n: usize,
    m: usize,
    alphabet: usize,
    hits: usize,
    comparisons: Option<u64>,
    /// Of each timed run, ascending.
    seconds: Vec<f64>,
}

/// An experiment that has been run.
struct Outcome {
    experiment: &'static Experiment,
    measurements: Vec<Measurement>,
}

impl Experiment {
    fn contestants(&self) -> impl Iterator<Item = Contestant> {
        Algorithm::ALL
            .map(Contestant::Textbook)
            .into_iter()
            .chain(self.variants.iter().copied())
            .chain([Contestant::Find])
    }

    /// Each algorithm runs once to warm up and to list its hits, and then three to nine times.
    fn measure(&self, trial: &Trial, patience: Duration) -> Result<Vec<Measurement>> {
        let (text, pattern, mut seen) = (trial.text(), &trial.pattern, [false; 256]);
        text.iter().for_each(|&letter| seen[letter as usize] = true);
        let alphabet = seen.iter().filter(|&&is_seen| is_seen).count();
        let is_dna = b"ACGTN".iter().filter(|&&letter| seen[letter as usize]).count() == alphabet;
        let mut agreed: Option<Vec<u32>> = None;
        let measure = |contestant: Contestant| {
            let mut hits = Vec::new();
            let comparisons = contestant.run(pattern, text, is_dna, &mut |start| hits.push(start as u32))?;
            let count = hits.len();
            ensure!(
                *agreed.get_or_insert_with(|| hits.clone()) == hits,
                "{}, {}: {} and naive disagree on the hits; this is a bug in dnafind",
                self.name,
                trial.case,
                contestant.key()
            );
            let (mut seconds, began) = (Vec::new(), Instant::now());
            while seconds.len() < 3
                || (seconds.len() < 9 && began.elapsed() < patience)
                || seconds.len() % 2 == 0
            {
                let (started, mut found) = (Instant::now(), 0_u64);
                black_box(contestant.run(black_box(pattern), black_box(text), is_dna, &mut |_| found += 1)?);
                black_box(found);
                seconds.push(started.elapsed().as_secs_f64());
            }
            seconds.sort_by(f64::total_cmp);
            Ok(Measurement {
                contestant,
                case: trial.case.clone(),
                n: text.len(),
                m: pattern.len(),
                alphabet,
                hits: count,
                comparisons,
                seconds,
            })
        };
        self.contestants().map(measure).collect()
    }
}

impl Measurement {
    fn median(&self) -> f64 {
        self.seconds[self.seconds.len() / 2]
    }

    fn fastest(&self) -> f64 {
        self.seconds[0]
    }

    fn slowest(&self) -> f64 {
        self.seconds[self.seconds.len() - 1]
    }

    fn per_letter(&self) -> Option<f64> {
        self.comparisons.map(|count| count as f64 / self.n as f64)
    }

    fn along(&self, axis: Axis) -> f64 {
        (match axis {
            Axis::TextLength => self.n,
            Axis::PatternLength => self.m,
            Axis::AlphabetSize => self.alphabet,
        }) as f64
    }

    fn bound(&self, bound: Bound) -> f64 {
        self.n as f64
            * match bound {
                Bound::N => 1.0,
                Bound::TwoN => 2.0,
                Bound::NTimesM => self.m as f64,
            }
    }
}

impl Axis {
    fn name(self) -> &'static str {
        match self {
            Axis::TextLength => "text length n",
            Axis::PatternLength => "pattern length m",
            Axis::AlphabetSize => "alphabet size",
        }
    }
}

impl Bound {
    fn name(self) -> &'static str {
        match self {
            Bound::N => "n",
            Bound::TwoN => "2n",
            Bound::NTimesM => "n·m",
        }
    }
}

impl Outcome {
    fn cases(&self) -> Vec<&[Measurement]> {
        self.measurements.chunk_by(|a, b| a.case == b.case).collect()
    }
}

fn csv(outcomes: &[Outcome]) -> Result<Vec<u8>> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(
        "experiment,algorithm,case,n,m,hits,comparisons,seconds,seconds_min,seconds_max,runs,alphabet"
            .split(','),
    )?;
    for Outcome { experiment, measurements } in outcomes {
        for row in measurements {
            let words = [experiment.name, row.contestant.key(), &row.case].map(String::from);
            let sizes = [row.n, row.m, row.hits].map(|number| number.to_string());
            let comparisons = [row.comparisons.map_or(String::new(), |count| count.to_string())];
            let times = [row.median(), row.fastest(), row.slowest()].map(|seconds| format!("{seconds:.9}"));
            table.write_record(
                [
                    &words[..],
                    &sizes,
                    &comparisons,
                    &times,
                    &[row.seconds.len(), row.alphabet].map(|number| number.to_string()),
                ]
                .concat(),
            )?;
        }
    }
    Ok(table.into_inner()?)
}
