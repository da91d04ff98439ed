//! Chooses which letters of a needle the bit planes look at.

use std::ops::Range;

use super::check;
use crate::pattern::{LetterTable, Needle, Needles};

/// A probe's letters lie within one word of each other.
const WIDTH: usize = 64;
/// The most errors that one probe allows.
pub const MAX_ERRORS: usize = 23;
/// Looking for survivors pays once a position is this unlikely to be one.
const RARE: f32 = 1.0 / 16384.0;

/// A few letters of a needle, matched with up to `errors` errors.
///
/// A needle with K errors is cut into P pieces, of which one must have at most K / P. So probing
/// each piece, or any part of it, loses nothing.
pub struct Probe {
    /// Where in the needle the probe begins.
    pub offset: usize,
    /// Each letter and its distance from `offset`, in the order to test them.
    pub letters: Vec<(u8, usize)>,
    /// How many of the first letters admit no error.
    pub strict: usize,
    /// How many letters to test before looking whether any position survives.
    pub unchecked: usize,
    pub errors: usize,
    /// How often a position of typical text passes.
    pub chance: f32,
}

/// The cheapest set of probes for a needle, and its cost in cycles for each letter of text.
pub fn choose(needle: &Needle, needles: &Needles) -> (Vec<Probe>, f32) {
    let indels = needles.tolerance.indels;
    // Getting from a set bit to its check takes a few mispredicted branches.
    let check_cost = 170.0 + check::cost(needles);
    let cost = |probe: &Probe| {
        let per_letter = 4.0 + probe.errors as f32 * if indels { 6.5 } else { 0.7 };
        per_letter * (probe.unchecked + 1) as f32 / 512.0 + probe.chance * check_cost
    };
    let mut piece_counts: Vec<usize> =
        (0..=needle.errors.min(MAX_ERRORS)).map(|errors| needle.errors / (errors + 1) + 1).collect();
    piece_counts.dedup();
    let plans = piece_counts.into_iter().map(|count| {
        let probes: Vec<Probe> = needle
            .pieces(count)
            .map(|piece| Probe::new(needle, piece, needle.errors / count, indels, &needles.table))
            .collect();
        let total = probes.iter().map(cost).sum::<f32>();
        (probes, total)
    });
    plans.min_by(|a, b| a.1.total_cmp(&b.1)).expect("there is a plan without errors")
}

impl Probe {
    fn new(needle: &Needle, piece: Range<usize>, errors: usize, indels: bool, table: &LetterTable) -> Probe {
        let window = most_telling_window(needle.letters, piece, table);
        let mut letters: Vec<(u8, usize)> = needle.letters[window.clone()].iter().copied().zip(0..).collect();
        let is_free = |distance: usize| errors > 0 && needle.free.contains(&(window.start + distance));
        let indels = indels && errors > 0;
        let mut strict = 0;
        if !indels {
            // Any order will do, so the rarest go first, and far apart: neighbours are alike.
            letters.retain(|&(letter, _)| table.chance(letter) < 1.0);
            let rarity = |letter: u8| (table.chance(letter).to_bits(), !b"CG".contains(&letter));
            letters.sort_by_key(|&(letter, distance)| {
                (is_free(distance), rarity(letter), distance.reverse_bits())
            });
            strict =
                if errors == 0 { 0 } else { letters.partition_point(|&(_, distance)| !is_free(distance)) };
        }

        // with[d]: the chance of exactly d errors so far. An error has more ways to be an edit.
        let mut with = vec![0.0; errors + 1];
        with[0] = 1.0;
        let mut unchecked = 0;
        for (tested, &(letter, _)) in letters.iter().enumerate() {
            unchecked += usize::from(with.iter().sum::<f32>() > RARE);
            let hit = table.chance(letter);
            let miss = if tested < strict { 0.0 } else { (1.0 - hit) * if indels { 2.0 } else { 1.0 } };
            for d in (0..=errors).rev() {
                with[d] = with[d] * hit + if d > 0 { with[d - 1] * miss } else { 0.0 };
            }
        }
        let chance = with.iter().sum::<f32>().min(1.0);
        Probe { offset: window.start, letters, strict, unchecked: unchecked.max(strict), errors, chance }
    }
}

/// The window of `piece` least likely to match by chance, in random text or in a repeat.
pub fn most_telling_window(letters: &[u8], piece: Range<usize>, table: &LetterTable) -> Range<usize> {
    if piece.len() <= WIDTH {
        return piece;
    }
    let score = |&start: &usize| {
        let (mut seen, mut recent, mut score) = ([false; 256], 0_u8, 0);
        for &letter in &letters[start..start + WIDTH] {
            recent = recent << 2 | (letter >> 1 & 3);
            let is_new = !std::mem::replace(&mut seen[recent as usize], true);
            score += ((1.0 - table.chance(letter)) * if is_new { 32.0 } else { 4.0 }) as u32;
        }
        score
    };
    let last = piece.end - WIDTH;
    let starts = (piece.start..last).step_by(WIDTH / 2).chain([last]);
    let start = starts.min_by_key(|start| std::cmp::Reverse(score(start))).unwrap_or(last);
    start..start + WIDTH
}
