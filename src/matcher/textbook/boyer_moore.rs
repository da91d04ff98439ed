//! Boyer-Moore: compare right to left, and shift by the larger of the bad-character rule and the
//! strong good-suffix rule.
//!
//! O(m) preprocessing with the Z algorithm, in the notation of Gusfield's *Algorithms on Strings,
//! Trees and Sequences*. Often fewer than n comparisons; n · m when the pattern occurs everywhere.

use super::{Observer, Rule};

/// The tables count pattern positions from 1, so that 0 can mean "none".
pub struct BoyerMoore {
    pub pattern: Vec<u8>,
    /// R(x): the rightmost position of the letter x.
    pub rightmost: [usize; 256],
    /// L′(i): the right end of the rightmost other copy of the suffix from i that a different
    /// letter precedes.
    pub copy_end: Vec<usize>,
    /// l′(i): the length of the longest suffix, starting at i or later, that is also a prefix.
    pub border: Vec<usize>,
}

/// What happened at one alignment.
pub struct Step {
    pub comparisons: usize,
    pub matched: bool,
    pub shift: usize,
}

impl BoyerMoore {
    pub fn new(pattern: &[u8]) -> BoyerMoore {
        let m = pattern.len();
        let mut rightmost = [0; 256];
        for (position, &letter) in (1..).zip(pattern) {
            rightmost[letter as usize] = position;
        }
        let common_suffix = common_suffixes(pattern);
        let (mut copy_end, mut border) = (vec![0; m + 2], vec![0; m + 2]);
        for j in 1..m {
            copy_end[m + 1 - common_suffix[j]] = j;
        }
        for i in (1..=m).rev() {
            let length = m + 1 - i;
            border[i] = if common_suffix[length] == length { length } else { border[i + 1] };
        }
        BoyerMoore { pattern: pattern.to_vec(), rightmost, copy_end, border }
    }

    /// Reports every hit, and returns the number of comparisons.
    pub fn search(&self, text: &[u8], observer: &mut impl Observer) -> u64 {
        let (mut start, mut comparisons) = (0, 0);
        while start + self.pattern.len() <= text.len() {
            let step = self.step(text, start, 0, observer);
            comparisons += step.comparisons as u64;
            start += step.shift;
        }
        comparisons
    }

    /// Tries the alignment at `start`, whose first `known` letters are taken to match.
    #[inline]
    pub fn step(&self, text: &[u8], start: usize, known: usize, observer: &mut impl Observer) -> Step {
        let m = self.pattern.len();
        let window = &text[start..start + m];
        for index in (known..m).rev() {
            let equal = self.pattern[index] == window[index];
            observer.compared(index, start + index, equal);
            if !equal {
                let (bad_character, good_suffix) =
                    (self.bad_character(index, window[index]), self.good_suffix(index));
                let shift = bad_character.max(good_suffix);
                observer.shifted(shift, Rule::Larger { bad_character, good_suffix });
                return Step { comparisons: m - index, matched: false, shift };
            }
        }
        observer.hit(start);
        observer.shifted(self.period(), Rule::Period);
        Step { comparisons: m - known, matched: true, shift: self.period() }
    }

    /// The shift that brings the pattern's rightmost `letter` under a mismatch at `index` (from 0).
    pub fn bad_character(&self, index: usize, letter: u8) -> usize {
        (index + 1).saturating_sub(self.rightmost[letter as usize]).max(1)
    }

    /// The shift that brings another copy of the letters after `index` (from 0) under them.
    pub fn good_suffix(&self, index: usize) -> usize {
        let (m, i) = (self.pattern.len(), index + 2);
        match self.copy_end[i] {
            _ if i > m => 1, // nothing has matched yet
            0 => m - self.border[i],
            end => m - end,
        }
    }

    pub fn period(&self) -> usize {
        self.pattern.len() - self.border[2]
    }
}

/// N(j): the length of the longest suffix of the first j letters that is a suffix of them all.
pub fn common_suffixes(pattern: &[u8]) -> Vec<usize> {
    let reversed: Vec<u8> = pattern.iter().rev().copied().collect();
    [0].into_iter().chain(z_values(&reversed).into_iter().rev()).collect()
}

/// `z[i]` is the length of the longest prefix of `text` that also starts at `i`.
fn z_values(text: &[u8]) -> Vec<usize> {
    let mut z = vec![text.len(); text.len()];
    let (mut left, mut right) = (0, 0);
    for i in 1..text.len() {
        let mut length = if i < right { z[i - left].min(right - i) } else { 0 };
        while text.get(i + length) == Some(&text[length]) {
            length += 1;
        }
        z[i] = length;
        if i + length > right {
            (left, right) = (i, i + length);
        }
    }
    z
}
