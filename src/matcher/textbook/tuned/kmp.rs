//! Knuth-Morris-Pratt as an automaton: one table entry holds all the fallbacks that a letter
//! causes in a state, and their count.

use std::sync::OnceLock;

use super::is_long;
use crate::matcher::textbook::Kmp;

const LANES: usize = 8;
/// Steps that each lane takes between looks for a hit.
const BURST: usize = 64;
/// A row takes 1 KiB, so longer patterns use the plain form.
const MAX_STATES: usize = 4096;

pub struct TunedKmp {
    pub plain: Kmp,
    /// Built when the first long text comes.
    table: OnceLock<Table>,
}

/// Indexed by `256 * state + letter`.
struct Table {
    next: Vec<u32>,
    /// The step's comparisons, plus [`Table::HIT`] if it completes a match.
    cost: Vec<u32>,
}

impl Table {
    /// Above any sum of comparisons in a burst, and low enough for all its hits to fit.
    const HIT: u32 = 1 << 20;

    fn new(plain: &Kmp) -> Table {
        let m = plain.pattern.len();
        let size = 256 * (m + 1).next_power_of_two();
        let (mut next, mut cost) = (vec![0; size], vec![1; size]);
        for state in 0..=m {
            let row = 256 * state;
            if state > 0 {
                let fallback = 256 * plain.prefix[state - 1];
                next.copy_within(fallback..fallback + 256, row);
                (0..256).for_each(|letter| cost[row + letter] = cost[fallback + letter] + 1);
            }
            if let Some(&letter) = plain.pattern.get(state) {
                next[row + letter as usize] = row as u32 + 256;
                cost[row + letter as usize] = if state + 1 == m { 1 + Table::HIT } else { 1 };
            }
        }
        Table { next, cost }
    }

    /// Reads `text[ends]` in one lane, reporting the end of each hit.
    fn walk(&self, state: &mut u32, text: &[u8], from: usize, hit_end: &mut impl FnMut(usize)) -> u64 {
        let mut comparisons = 0;
        for (position, &letter) in text.iter().enumerate().skip(from) {
            let entry = *state as usize + letter as usize;
            *state = self.next[entry];
            comparisons += u64::from(self.cost[entry] % Table::HIT);
            if self.cost[entry] >= Table::HIT {
                hit_end(position + 1);
            }
        }
        comparisons
    }

    #[inline(never)]
    fn burst(&self, mut states: [u32; LANES], letters: &[[u8; BURST]; LANES]) -> ([u32; LANES], u32) {
        // The size is a power of two; the mask only spares the bounds checks.
        let mask = self.next.len() - 1;
        let (next, costs) = (&self.next[..=mask], &self.cost[..=mask]);
        let mut cost = 0;
        for step in 0..BURST {
            for (state, letters) in states.iter_mut().zip(letters) {
                let entry = (*state as usize + letters[step] as usize) & mask;
                *state = next[entry];
                cost += costs[entry];
            }
        }
        (states, cost)
    }
}

impl TunedKmp {
    pub fn new(pattern: &[u8]) -> TunedKmp {
        TunedKmp { plain: Kmp::new(pattern), table: OnceLock::new() }
    }

    /// `amount` is how much text this one comes with, which decides whether the table pays.
    pub fn search(&self, text: &[u8], amount: usize, hit: &mut impl FnMut(usize)) -> u64 {
        let m = self.plain.pattern.len();
        if m >= MAX_STATES || !is_long(amount, &self.plain.pattern) {
            return self.plain.search(text, hit);
        }
        let table = self.table.get_or_init(|| Table::new(&self.plain));
        let hit_end = &mut |end: usize| hit(end - m);
        if !is_long(text.len(), &self.plain.pattern) {
            return table.walk(&mut 0, text, 0, hit_end);
        }

        // A state depends only on the last m letters, so reading them again restores it.
        let width = text.len() / (LANES * BURST) * BURST;
        let mut states = [0; LANES];
        for (lane, state) in states.iter_mut().enumerate() {
            table.walk(state, &text[..lane * width], (lane * width).saturating_sub(m), &mut |_| {});
        }
        let mut comparisons = 0;
        let mut letters = [[0; BURST]; LANES];
        for at in (0..width).step_by(BURST) {
            for (lane, letters) in letters.iter_mut().enumerate() {
                letters.copy_from_slice(&text[lane * width + at..][..BURST]);
            }
            let (after, cost) = table.burst(states, &letters);
            if cost >= Table::HIT {
                for (lane, state) in states.iter_mut().enumerate() {
                    table.walk(state, &text[..lane * width + at + BURST], lane * width + at, hit_end);
                }
            }
            comparisons += u64::from(cost % Table::HIT);
            states = after;
        }
        comparisons + table.walk(&mut states[LANES - 1], text, LANES * width, hit_end)
    }
}
