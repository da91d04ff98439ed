//! Knuth-Morris-Pratt as an automaton: one table entry holds all the fallbacks that a letter
//! causes in a state, and their count. For DNA a second table holds four such steps in one.

use std::sync::OnceLock;

use super::is_long;
use crate::matcher::textbook::Kmp;
use crate::simd::{Kernel, Level, Simd};

const LANES: usize = 8;
/// Steps that each lane takes between looks for a hit.
const BURST: usize = 64;
/// A row takes 1 KiB, so longer patterns use the plain form.
const MAX_STATES: usize = 4096;

pub struct TunedKmp {
    pub plain: Kmp,
    /// Built when the first long text comes.
    table: OnceLock<Table>,
    fours: OnceLock<Option<Fours>>,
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

    /// Reads `text[from..]` in one lane, reporting the end of each hit.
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
    fn burst(&self, mut states: [u32; LANES], letters: &[[u16; BURST]; LANES]) -> ([u32; LANES], u32) {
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

/// Indexed by `1024 * state + word`, where a word is four letters as a number in base 5.
struct Fours {
    table: Table,
    /// The pattern's different letters are the digits 1 to 4, and all others are 0.
    letters: [u8; 4],
}

impl Fours {
    /// A row takes 8 KiB.
    const MAX_STATES: usize = 256;

    fn new(pattern: &[u8], steps: &Table) -> Option<Fours> {
        let (mut letters, others): (Vec<u8>, Vec<u8>) =
            (0..=255).partition(|letter| pattern.contains(letter));
        if letters.len() > 4 || pattern.len() >= Fours::MAX_STATES {
            return None;
        }
        letters.extend(&others[1..5 - letters.len()]);
        let (mut next, mut cost) = (vec![0; 4 * steps.next.len()], vec![0; 4 * steps.next.len()]);
        for (state, word) in (0..=pattern.len()).flat_map(|state| (0..625).map(move |word| (state, word))) {
            let mut row = 256 * state;
            for digit in [1, 5, 25, 125].map(|weight| word / weight % 5_usize) {
                let entry = row + usize::from(digit.checked_sub(1).map_or(others[0], |index| letters[index]));
                cost[1024 * state + word] += steps.cost[entry];
                row = steps.next[entry] as usize;
            }
            next[1024 * state + word] = 4 * row as u32;
        }
        Some(Fours { table: Table { next, cost }, letters: letters.try_into().ok()? })
    }
}

/// Turns a burst of each lane's letters into words.
struct Spell<'a> {
    letters: [u8; 4],
    lanes: [&'a [u8]; LANES],
    words: &'a mut [[u16; BURST]; LANES],
}

impl Kernel for Spell<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let [a, b, c, d] = self.letters;
        for (lane, words) in self.lanes.into_iter().zip(self.words) {
            let mut digits = [0; 4 * BURST];
            for (digit, &letter) in digits.iter_mut().zip(&lane[..4 * BURST]) {
                let is = |wanted: u8, digit: u8| if letter == wanted { digit } else { 0 };
                *digit = is(a, 1) | is(b, 2) | is(c, 3) | is(d, 4);
            }
            for (word, &four) in words.iter_mut().zip(digits.as_chunks().0) {
                let four = u32::from_le_bytes(four);
                let pairs = (four & 0x00ff_00ff) + 5 * (four >> 8 & 0x00ff_00ff);
                *word = (pairs + 25 * (pairs >> 16)) as u16;
            }
        }
    }
}

impl TunedKmp {
    pub fn new(pattern: &[u8]) -> TunedKmp {
        TunedKmp { plain: Kmp::new(pattern), table: OnceLock::new(), fours: OnceLock::new() }
    }

    /// `amount` is how much text this one comes with, which decides whether the table pays.
    pub fn search(&self, level: Level, text: &[u8], amount: usize, hit: &mut impl FnMut(usize)) -> u64 {
        let m = self.plain.pattern.len();
        if m >= MAX_STATES || !is_long(amount, &self.plain.pattern) {
            return self.plain.search(text, hit);
        }
        let table = self.table.get_or_init(|| Table::new(&self.plain));
        let hit_end = &mut |end: usize| hit(end - m);
        if !is_long(text.len(), &self.plain.pattern) {
            return table.walk(&mut 0, text, 0, hit_end);
        }

        let fours = if text.len() < 4 * LANES * BURST {
            &None
        } else {
            self.fours.get_or_init(|| Fours::new(&self.plain.pattern, table))
        };
        let span = if fours.is_some() { 4 * BURST } else { BURST };
        let width = text.len() / (LANES * span) * span;
        // A state depends only on the last m letters, so reading them again restores it.
        let mut states = [0; LANES];
        for (lane, state) in states.iter_mut().enumerate() {
            table.walk(state, &text[..lane * width], (lane * width).saturating_sub(m), &mut |_| {});
        }
        let mut comparisons = 0;
        let mut words = [[0; BURST]; LANES];
        for at in (0..width).step_by(span) {
            let lanes: [&[u8]; LANES] = std::array::from_fn(|lane| &text[lane * width + at..][..span]);
            let (after, cost) = match fours {
                Some(Fours { table, letters }) => {
                    level.run(Spell { letters: *letters, lanes, words: &mut words });
                    let (after, cost) = table.burst(states.map(|row| 4 * row), &words);
                    (after.map(|row| row / 4), cost)
                }
                None => {
                    for (words, lane) in words.iter_mut().zip(lanes) {
                        words.iter_mut().zip(lane).for_each(|(word, &letter)| *word = letter.into());
                    }
                    table.burst(states, &words)
                }
            };
            if cost >= Table::HIT {
                for (lane, state) in states.iter_mut().enumerate() {
                    table.walk(state, &text[..lane * width + at + span], lane * width + at, hit_end);
                }
            }
            comparisons += u64::from(cost % Table::HIT);
            states = after;
        }
        comparisons + table.walk(&mut states[LANES - 1], text, LANES * width, hit_end)
    }
}
