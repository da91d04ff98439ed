//! Puts an experiment's numbers into sentences.

use super::Measurement;
use super::catalogue::Experiment;
use super::contestant::Contestant;
use crate::text::grouped;

/// Three significant digits.
pub fn rounded(value: f64) -> String {
    let decimals = if value > 0.0 { 2 - value.log10().floor() as i32 } else { 0 };
    if decimals <= 0 { grouped(value.round() as u64) } else { format!("{value:.*}", decimals as usize) }
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{} µs", rounded(seconds * 1e6)),
        ..1.0 => format!("{} ms", rounded(seconds * 1e3)),
        _ => format!("{} s", rounded(seconds)),
    }
}

/// What the measurements of one case show.
pub fn finding(experiment: &Experiment, case: &[Measurement]) -> String {
    let (axis, width) = (experiment.axis, experiment.contestants().count());
    let (first, last) = (&case[..width], &case[case.len() - width..]);
    let mut sentences = Vec::new();
    if let Some(focus) = experiment.focus {
        let ratios = || {
            case.iter()
                .filter(|row| row.contestant == Contestant::Textbook(focus))
                .filter_map(Measurement::per_letter)
        };
        let (least, most) = (ratios().fold(f64::MAX, f64::min), ratios().fold(0.0, f64::max));
        sentences.push(format!("{} makes from {least:.3}n to {most:.3}n comparisons.", focus.name()));
    } else {
        let (from, to, bound) = (first[0].along(axis), last[0].along(axis), experiment.bounds[0]);
        let list = |describe: &dyn Fn(&Measurement, &Measurement) -> Option<String>| {
            let items = first.iter().zip(last).filter_map(|(before, after)| {
                Some(format!("{} {}", after.contestant.name(), describe(before, after)?))
            });
            items.collect::<Vec<_>>().join(", ")
        };
        let shares = list(&|_, row| Some(rounded(row.comparisons? as f64 / row.bound(bound))));
        let growth = list(&|before, after| {
            Some(format!(
                "×{}",
                rounded(after.comparisons? as f64 / before.comparisons.filter(|&count| count > 0)? as f64)
            ))
        });
        let [from, to] = [from, to].map(|value| grouped(value as u64));
        sentences.push(format!(
            "With {} at {to}, comparisons divided by {} come to: {shares}.",
            axis.name(),
            bound.name()
        ));
        sentences.push(format!("From {from} to {to} the counts change by: {growth}."));
    }
    let mut ranked: Vec<&Measurement> =
        last.iter().filter(|row| row.contestant != Contestant::Find).collect();
    ranked.sort_by(|a, b| a.median().total_cmp(&b.median()));
    let (best, worst, find) = (ranked[0], ranked[ranked.len() - 1], &last[width - 1]);
    let rival = if ranked[1].fastest() <= best.slowest() {
        format!(", though {} is within its spread", ranked[1].contestant.name())
    } else {
        String::new()
    };
    let ratio = best.median() / find.median();
    sentences.push(format!(
        "At the largest {} the quickest is {} ({}{rival}) and the slowest {} ({}); find is {} times {} than the quickest.",
        axis.name(), best.contestant.name(), duration(best.median()), worst.contestant.name(), duration(worst.median()),
        rounded(ratio.max(1.0 / ratio)), if ratio >= 1.0 { "faster" } else { "slower" }
    ));
    sentences.join(" ")
}
