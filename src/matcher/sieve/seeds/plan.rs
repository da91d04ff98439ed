//! Decides which needles are seeded, and how. Costs are in cycles for each letter of text.
//!
//! A table costs one pass however many needles it holds, and bit planes cost a little for each
//! needle. Needles that suit no table, such as one short pattern in a large set, stay with the planes.

use std::ops::Range;

use super::gate::{self, WIDEST_STRIDE};
use super::words::{SeedShape, SeedWords};
use crate::matcher::furthest::MAX_EDITS;
use crate::matcher::sieve::{check, probe};
use crate::pattern::Needle;

/// Shapes are tried on this many needles.
const SAMPLE: usize = 48;
/// Kinds of needle that a sample misses are left for the next round.
const ROUNDS: usize = 4;
/// Building a word's entry, and each of its words in the gate, spread over a chromosome or more.
const ENTRY_COST: f32 = 6e-7;
const GATE_COST: f32 = 5e-8;
/// Words with errors take longer to spell.
const SPELLING_COST: f32 = 1.4e-6;
/// These take some 250 MB.
const MOST_ENTRIES: f32 = 16e6;
const LEAST_PASS_COST: f32 = 0.3;

pub fn pass_cost(shape: SeedShape) -> f32 {
    // Without a gate, the table's own filter is asked at every place, and lets more through.
    LEAST_PASS_COST + if shape.stride == 1 { 15.0 } else { 8.0 / shape.stride as f32 }
}

fn shapes(errors: usize, indels: bool) -> impl Iterator<Item = SeedShape> {
    let sizes = || {
        (3..=32)
            .flat_map(|length| [1, 2, 3, 4, 6, 8, 9, 12, 16, WIDEST_STRIDE].map(|stride| (length, stride)))
    };
    let all = (0..=errors.min(2))
        .flat_map(move |errors| sizes().map(move |(length, stride)| SeedShape { length, stride, errors }));
    // An insertion or a deletion would move a word off the sampled positions.
    all.filter(move |shape| {
        shape.stride < shape.length
            && shape.gate_length() <= gate::LONGEST
            && (!indels || shape.errors == 0 || shape.stride == 1)
    })
}

/// Prices a shape of seed for a needle.
struct CostModel<'s, 'n> {
    seed_words: &'s SeedWords<'n>,
    /// How many words a needle may have, which bounds the memory.
    allowance: f32,
}

/// The shapes that pay for a list of needles.
struct Choice {
    shapes: Vec<SeedShape>,
    /// What a needle typically costs with probes.
    probe_cost: f32,
    /// What they all cost, each in its cheapest way.
    total: f32,
}

impl<'s, 'n> CostModel<'s, 'n> {
    fn new(seed_words: &'s SeedWords<'n>, needles: usize) -> CostModel<'s, 'n> {
        CostModel { seed_words, allowance: MOST_ENTRIES / needles as f32 }
    }

    fn cost(&self, needle: &Needle, windows: impl Iterator<Item = Range<usize>>, shape: SeedShape) -> f32 {
        let (mut words, mut least_allowance) = (0.0, 0.0);
        for window in windows {
            let Some((_, count)) = self.seed_words.place(needle, window, shape) else { return f32::INFINITY };
            words += count;
            least_allowance += 4.0;
        }
        if words > self.allowance.max(least_allowance) {
            return f32::INFINITY;
        }
        // Genomes repeat themselves, so a word is commoner than one in 4 to the power of its length.
        let chance = |length: usize| 0.28_f32.powi(length as i32);
        let gate = if shape.stride > 1 { chance(shape.gate_length()) * 40.0 } else { 0.0 };
        let spelling = if shape.errors > 0 { SPELLING_COST } else { 0.0 };
        let check = match self.seed_words.needles.tolerance.drift() {
            errors @ 0..=MAX_EDITS => 50.0 + 1.5 * (errors * errors) as f32,
            _ => check::cost(self.seed_words.needles),
        };
        words
            * (gate + chance(shape.length) * check + spelling + ENTRY_COST + GATE_COST * shape.stride as f32)
    }

    /// Adds the shape that saves the most, for as long as one pays for its pass.
    fn choose(&self, members: impl ExactSizeIterator<Item = u32>) -> Choice {
        let (needles, count) = (self.seed_words.needles, members.len());
        let sample: Vec<Needle> =
            members.step_by(count.div_ceil(SAMPLE) | 1).map(|index| needles.get(index)).collect();
        let weight = count as f32 / sample.len() as f32;
        let mut costs: Vec<f32> = sample.iter().map(|needle| probe::choose(needle, needles).1).collect();
        let (mut chosen, total) = (Vec::new(), costs.iter().sum::<f32>());
        if total * weight < 2.0 * LEAST_PASS_COST {
            return Choice { shapes: chosen, probe_cost: 0.0, total: total * weight };
        }
        let windows: Vec<[Vec<Range<usize>>; 3]> = sample
            .iter()
            .map(|needle| [0, 1, 2].map(|errors| self.seed_words.windows(needle, errors).collect()))
            .collect();
        let offer = |shape: SeedShape| {
            let prices = sample
                .iter()
                .zip(&windows)
                .map(|(needle, windows)| self.cost(needle, windows[shape.errors].iter().cloned(), shape));
            (shape, prices.collect::<Vec<f32>>())
        };
        let offers: Vec<_> = shapes(needles.tolerance.errors, needles.tolerance.indels).map(offer).collect();
        loop {
            let saving = |(shape, prices): &(SeedShape, Vec<f32>)| {
                costs.iter().zip(prices).map(|(now, then)| (now - then).max(0.0)).sum::<f32>() * weight
                    - pass_cost(*shape)
            };
            let best = offers.iter().max_by(|a, b| saving(a).total_cmp(&saving(b)));
            let Some((shape, prices)) = best.filter(|offer| saving(offer) > 0.0) else {
                let passes: f32 = chosen.iter().copied().map(pass_cost).sum();
                let probe_cost = total / sample.len() as f32;
                return Choice {
                    shapes: chosen,
                    probe_cost,
                    total: passes + costs.iter().sum::<f32>() * weight,
                };
            };
            costs.iter_mut().zip(prices).for_each(|(now, then)| *now = now.min(*then));
            chosen.push(*shape);
        }
    }
}

/// What all the needles would cost, by a sample of them.
pub fn estimate(seed_words: &SeedWords) -> f32 {
    let count = seed_words.needles.len();
    CostModel::new(seed_words, count).choose(0..count as u32).total
}

/// The needles of each table, and those that are left, in order.
pub fn plan(seed_words: &SeedWords, mut rest: Vec<u32>) -> (Vec<(SeedShape, Vec<u32>)>, Vec<u32>) {
    let needles = seed_words.needles;
    let mut tables: Vec<(SeedShape, Vec<u32>)> = Vec::new();
    for _ in 0..ROUNDS {
        if rest.is_empty() {
            break;
        }
        let model = CostModel::new(seed_words, rest.len());
        let Choice { shapes, probe_cost, .. } = model.choose(rest.iter().copied());
        if shapes.is_empty() {
            break;
        }
        let first = tables.len();
        tables.extend(shapes.iter().map(|&shape| (shape, Vec::new())));
        let cheapest = |needle: &Needle| {
            let prices = shapes
                .iter()
                .map(|&shape| model.cost(needle, seed_words.windows(needle, shape.errors), shape));
            let best = (first..).zip(prices).min_by(|a, b| a.1.total_cmp(&b.1));
            best.filter(|&(_, cost)| cost < probe_cost).map(|(table, _)| table)
        };
        let mut last = (None, None);
        rest.retain(|&index| {
            let needle = needles.get(index);
            // Needles without codes cost the same if they are alike in these.
            let kind =
                seed_words.has_one_word(needle.letters).then_some((needle.letters.len(), needle.errors));
            if kind.is_none() || kind != last.0 {
                last = (kind, cheapest(&needle));
            }
            last.1.map(|table| tables[table].1.push(index)).is_none()
        });
        // A rare needle that got into the sample seemed commoner than it is.
        let is_idle = |(shape, members): &mut (SeedShape, Vec<u32>)| {
            members.len() as f32 * probe_cost <= pass_cost(*shape) / 2.0
        };
        rest.extend(tables.extract_if(first.., is_idle).flat_map(|(_, members)| members));
    }
    rest.sort_unstable();
    (tables, rest)
}
