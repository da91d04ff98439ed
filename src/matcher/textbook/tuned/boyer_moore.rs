//! Boyer-Moore in lanes.
//!
//! Which alignments get tried depends on where the search came in, so a lane that begins at a
//! guess tries the wrong ones at first. No shift skips a hit, so only its count is off. Two paths
//! that meet stay together, and [`TunedBoyerMoore::correct`] mends the count up to there.

use std::ops::Range;
use std::sync::OnceLock;

use super::is_long;
use crate::matcher::textbook::BoyerMoore;
use crate::simd::{Kernel, Level, Simd};

const LANES: usize = 8;

pub struct TunedBoyerMoore {
    pub plain: BoyerMoore,
    /// The shift after a mismatch in the last eight letters, by how many matched and the letter.
    shifts: OnceLock<Box<[[u32; 256]; 8]>>,
}

/// The result of trying some alignments.
#[derive(Clone, Copy, Debug, Default)]
pub struct Walk {
    pub comparisons: u64,
    /// The first alignment left untried.
    pub exit: usize,
}

impl TunedBoyerMoore {
    pub fn new(pattern: &[u8]) -> TunedBoyerMoore {
        TunedBoyerMoore { plain: BoyerMoore::new(pattern), shifts: OnceLock::new() }
    }

    /// How many alignments fit in `text`.
    pub fn alignments(&self, text: &[u8]) -> usize {
        (text.len() + 1).saturating_sub(self.plain.pattern.len())
    }

    pub fn search(&self, level: Level, text: &[u8], hit: &mut impl FnMut(usize)) -> Walk {
        let end = self.alignments(text);
        if !is_long(text.len(), &self.plain.pattern) {
            return self.walk(text, 0..end, hit);
        }
        // The lanes read eight letters back from the pattern's end, so they start that far in.
        let lane_start = |lane: usize| 8 + (end - 8) * lane / LANES;
        let mut lanes = std::array::from_fn(|lane| lane_start(lane)..lane_start(lane + 1));
        let together = level.run(Lanes { tuned: self, text, lanes: &mut lanes, hit });
        let mut total = self.walk(text, 0..8, hit);
        total.comparisons += together;
        for (lane, rest) in lanes.into_iter().enumerate() {
            let Walk { comparisons, exit } = self.walk(text, rest, hit);
            let guessed = Walk { comparisons: total.comparisons + comparisons, exit };
            total = self.correct(text, guessed, lane_start(lane)..lane_start(lane + 1), total.exit);
        }
        total
    }

    fn walk(&self, text: &[u8], alignments: Range<usize>, hit: &mut impl FnMut(usize)) -> Walk {
        let mut walk = Walk { comparisons: 0, exit: alignments.start };
        while walk.exit < alignments.end {
            let step = self.plain.step(text, walk.exit, 0, hit);
            walk.comparisons += step.comparisons as u64;
            walk.exit += step.shift;
        }
        walk
    }

    /// Turns a walk over `alignments` from their start into the one that enters them at `entry`.
    pub fn correct(&self, text: &[u8], mut walk: Walk, alignments: Range<usize>, entry: usize) -> Walk {
        let (mut guessed, mut real) = (alignments.start, entry);
        while guessed != real {
            if guessed.min(real) >= alignments.end {
                return Walk { exit: real, ..walk };
            }
            let step = self.plain.step(text, guessed.min(real), 0, &mut |_| {});
            if guessed < real {
                walk.comparisons -= step.comparisons as u64;
                guessed += step.shift;
            } else {
                walk.comparisons += step.comparisons as u64;
                real += step.shift;
            }
        }
        walk
    }

    fn shifts(&self) -> &[[u32; 256]; 8] {
        self.shifts.get_or_init(|| {
            let shift = |matched: usize, letter: usize| {
                let index = (self.plain.pattern.len() - 1).saturating_sub(matched);
                self.plain.bad_character(index, letter as u8).max(self.plain.good_suffix(index)) as u32
            };
            Box::new(std::array::from_fn(|matched| std::array::from_fn(|letter| shift(matched, letter))))
        })
    }
}

/// Advances all lanes until one ends, and returns their comparisons. It needs no vectors, only
/// the bit-counting instructions that come with them.
struct Lanes<'a, F> {
    tuned: &'a TunedBoyerMoore,
    text: &'a [u8],
    lanes: &'a mut [Range<usize>; LANES],
    hit: &'a mut F,
}

impl<F: FnMut(usize)> Kernel for Lanes<'_, F> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> u64 {
        let Lanes { tuned, text, lanes, hit } = self;
        let (pattern, shifts) = (&tuned.plain.pattern, tuned.shifts());
        let m = pattern.len();
        // As big-endian words, a window's last letter is the lowest byte.
        let tail = pattern.iter().fold(0, |word, &letter| word << 8 | u64::from(letter));
        let mask = u64::MAX >> (8 * 8_usize.saturating_sub(m));
        let mut ends = lanes.each_ref().map(|lane| lane.start + m);
        let mut comparisons = 0;
        loop {
            let room = lanes.iter().zip(ends).map(|(lane, end)| (lane.end + m).saturating_sub(end)).min();
            let rounds = room.unwrap_or(0).div_ceil(m);
            if rounds == 0 {
                break;
            }
            for _ in 0..rounds {
                for end in &mut ends {
                    let word = text[..*end].last_chunk().map_or(0, |&letters| u64::from_be_bytes(letters));
                    let differences = (word ^ tail) & mask;
                    if differences == 0 {
                        let step = rare_step(&tuned.plain, text, *end - m, hit);
                        comparisons += step.0;
                        *end += step.1;
                    } else {
                        let matched = differences.trailing_zeros() as usize / 8;
                        comparisons += matched + 1;
                        *end += shifts[matched][(word >> (8 * matched)) as u8 as usize] as usize;
                    }
                }
            }
        }
        lanes.iter_mut().zip(ends).for_each(|(lane, end)| lane.start = end - m);
        comparisons as u64
    }
}

#[cold]
#[inline(never)]
fn rare_step(plain: &BoyerMoore, text: &[u8], start: usize, hit: &mut impl FnMut(usize)) -> (usize, usize) {
    let step = plain.step(text, start, 0, hit);
    (step.comparisons, step.shift)
}
