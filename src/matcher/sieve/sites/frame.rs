//! A needle's letters nearest to its exact end, one to each *column* of a word.

use std::ops::{BitAnd, BitXor};

use crate::matcher::sieve::text::code;
use crate::pattern::{Needle, Needles, Rules};

pub const COLUMNS: usize = 32;

/// The way in which needles and text are read, so that the needles' exact end comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn of(needle: &Needle) -> Direction {
        let [left, right] = match needle.free.is_empty() {
            true => needle.pam_lengths.map(usize::from),
            false => [needle.free.start, needle.letters.len() - needle.free.end],
        };
        if right > left { Direction::Backward } else { Direction::Forward }
    }

    /// Where in the chunk a needle of this length begins if it lies at a site of the text from `origin` on.
    #[inline(always)]
    pub fn diagonal(self, origin: isize, site: u32, length: usize) -> isize {
        match self {
            Direction::Forward => origin + site as isize,
            Direction::Backward => origin - site as isize - length as isize,
        }
    }

    /// The columns that admit errors.
    #[inline(always)]
    pub fn free(self, needle: &Needle) -> u32 {
        let (free, length) = (&needle.free, needle.letters.len());
        match self {
            Direction::Forward => first_columns(free.end) & !first_columns(free.start),
            Direction::Backward => first_columns(length - free.start) & !first_columns(length - free.end),
        }
    }
}

#[inline(always)]
pub fn first_columns(count: usize) -> u32 {
    ((1_u64 << count.min(COLUMNS)) - 1) as u32
}

/// The lowest `count` of the columns.
pub fn first_of(columns: u32, count: u32) -> u32 {
    columns ^ (0..count).fold(columns, |rest, _| rest & rest.wrapping_sub(1))
}

/// For each of the four codes, the columns that it does not match. Beyond the needle's end all match.
#[derive(Clone, Copy, Default)]
pub struct Frame(pub [u32; 4]);

impl Frame {
    /// The set of codes that a column matches.
    pub fn codes(self, column: usize) -> u8 {
        self.0.iter().rfold(0, |set, refusing| set << 1 | (!refusing >> column & 1) as u8)
    }

    /// The columns that match at least two codes, at least three, and all four.
    #[inline]
    pub fn degenerate(self) -> [u32; 3] {
        let [a, c, g, t] = self.0.map(|refusing| !refusing);
        [(a & c) | (g & t) | ((a | c) & (g | t)), (a & c & (g | t)) | (g & t & (a | c)), a & c & g & t]
    }

    /// How many words of text match these columns.
    #[inline]
    pub fn words(self, columns: u32) -> f32 {
        match self.degenerate().map(|degenerate| (degenerate & columns).count_ones() as i32) {
            [0, ..] => 1.0,
            [two, three, four] => 2_f32.powi(two) * 1.5_f32.powi(three) * (4.0_f32 / 3.0).powi(four),
        }
    }

    /// The form in which [`mismatches`] takes it.
    #[inline]
    pub fn terms(self) -> [u32; 4] {
        let [a, c, g, t] = self.0;
        [a, a ^ c, a ^ g, a ^ c ^ g ^ t]
    }

    /// The low and the high bits of its codes, in the columns that have only one.
    #[inline]
    pub fn bits(self) -> [u32; 2] {
        let [_, c, g, t] = self.0.map(|refusing| !refusing);
        [c | t, g | t]
    }

    /// What matches either.
    pub fn or(self, other: Frame) -> Frame {
        Frame(std::array::from_fn(|code| self.0[code] & other.0[code]))
    }
}

/// The columns in which a frame does not match the codes with these low and high bits.
#[inline(always)]
pub fn mismatches<T>([always, if_low, if_high, if_both]: [T; 4], low: T, high: T) -> T
where
    T: Copy + BitAnd<Output = T> + BitXor<Output = T>,
{
    always ^ (if_low & low) ^ (high & (if_high ^ (if_both & low)))
}

/// Makes the frames of a query's needles.
pub struct Framer<'n> {
    pub needles: &'n Needles,
    /// For each needle letter, its frame with the codes side by side in pairs.
    letters: [[u64; 2]; 256],
    /// Whether a frame tells just what matches where the text has only plain bases.
    pub is_exact: bool,
}

impl<'n> Framer<'n> {
    pub fn new(needles: &'n Needles) -> Framer<'n> {
        // With --ambiguous-text every letter would have every code. The sieve treats such text apart.
        let rules = Rules { ambiguous_text: false, ..needles.rules };
        let (mut letters, mut is_exact) = ([[0; 2]; 256], true);
        for letter in (0..=255).filter(|&letter| needles.table.chance(letter) > 0.0) {
            let codes = rules.class(letter).into_iter().fold(0, |set, text| set | 1 << code(text));
            let refuses = |code: u8| u64::from(codes >> code & 1 == 0);
            letters[letter as usize] = [refuses(0) | refuses(1) << 32, refuses(2) | refuses(3) << 32];
            is_exact &=
                b"ACGTUacgtu".iter().all(|&text| rules.accepts(letter, text) == (refuses(code(text)) == 0));
        }
        Framer { needles, letters, is_exact }
    }

    #[inline]
    pub fn frame(&self, index: u32, direction: Direction) -> Frame {
        let letters = self.needles.get(index).letters;
        let push = |[first, second]: [u64; 2], &letter: &u8| {
            [first << 1 | self.letters[letter as usize][0], second << 1 | self.letters[letter as usize][1]]
        };
        let [first, second] = match direction {
            Direction::Forward => letters[..letters.len().min(COLUMNS)].iter().rfold([0; 2], push),
            Direction::Backward => letters[letters.len().saturating_sub(COLUMNS)..].iter().fold([0; 2], push),
        };
        Frame([first as u32, (first >> 32) as u32, second as u32, (second >> 32) as u32])
    }
}
