//! The experiments' counts against the theory.

use std::time::Duration;

use super::catalogue::Data;
use super::{Contestant, EXPERIMENTS, Measurement};
use crate::matcher::textbook::Algorithm::{BoyerMoore, Kmp, Naive, RabinKarp};

fn run(name: &str, contestant: Contestant, case: &str) -> Vec<Measurement> {
    let experiment = EXPERIMENTS.iter().find(|experiment| experiment.name == name).unwrap();
    let trials =
        (experiment.trials)(&mut Data { rng: fastrand::Rng::with_seed(1), unit: 8000, own_text: [].into() });
    let trials = trials.iter().filter(|trial| trial.case.contains(case));
    let rows = trials.flat_map(|trial| experiment.measure(trial, Duration::ZERO).unwrap());
    let rows: Vec<Measurement> = rows.filter(|row| row.contestant == contestant).collect();
    assert!(!rows.is_empty());
    rows
}

#[test]
fn kmp_stays_between_n_and_2n_and_comes_near_both() {
    let ratios: Vec<f64> =
        run("kmp-bound", Contestant::Textbook(Kmp), "").iter().filter_map(Measurement::per_letter).collect();
    assert!(ratios.iter().all(|ratio| (1.0..2.0).contains(ratio)));
    assert!(ratios.iter().any(|&ratio| ratio < 1.01) && ratios.iter().any(|&ratio| ratio > 1.99));
}

#[test]
fn the_worst_cases_compare_every_letter_at_every_alignment() {
    for (algorithm, case) in [(Naive, "A…AC"), (BoyerMoore, "A…A in"), (RabinKarp, "A…A in")] {
        for row in run("worst-case", Contestant::Textbook(algorithm), case) {
            assert_eq!(row.comparisons, Some(((row.n - row.m + 1) * row.m) as u64));
        }
    }
}

#[test]
fn the_galil_rule_makes_boyer_moore_linear() {
    assert!(
        run("bm-rules", Contestant::Galil, "A…A").iter().all(|row| row.comparisons == Some(row.n as u64))
    );
}

#[test]
fn boyer_moore_skips_most_of_random_dna_with_a_long_pattern() {
    let rows = run("pattern-length", Contestant::Textbook(BoyerMoore), "");
    assert!(rows.iter().filter(|row| row.m >= 64).all(|row| row.per_letter() < Some(0.5)));
}

#[test]
fn the_rare_pattern_occurs_once() {
    assert!(run("repetitive-rare", Contestant::Find, "").iter().all(|row| row.hits == 1));
}
