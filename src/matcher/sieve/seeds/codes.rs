//! Text and needles at two bits a letter, where 32 letters compare in a few instructions.

use std::ops::Range;

use crate::matcher::tile::code_planes;
use crate::simd::Simd;

/// Up to 32 letters: their low bits in the low half, and their high bits in the high half.
pub type Word = u64;

/// A needle's first 32 letters.
#[derive(Clone, Copy, Default)]
pub struct Fingerprint {
    pub word: Word,
    /// Those of them that match only one code.
    pub known: u32,
}

/// A stretch of text. Positions count from its start.
#[derive(Default)]
pub struct Codes {
    /// For each 32 letters, the low and the high bits of the 64 that begin with them.
    windows: Vec<[u64; 2]>,
}

impl Codes {
    #[inline(always)]
    pub fn fill<S: Simd>(&mut self, simd: S, text: &[u8], range: Range<isize>) {
        const WORDS: usize = 64;
        self.windows.clear();
        let (mut low, mut high) = ([0; WORDS + 1], [0; WORDS + 1]);
        for base in range.step_by(64 * WORDS) {
            code_planes(simd, text, base, &mut low, &mut high);
            let halfway = |plane: &[u64], word: usize| plane[word] >> 32 | plane[word + 1] << 32;
            let windows: [_; WORDS] = std::array::from_fn(|word| {
                [[low[word], high[word]], [halfway(&low, word), halfway(&high, word)]]
            });
            self.windows.extend_from_slice(windows.as_flattened());
        }
    }

    #[inline(always)]
    pub fn word(&self, at: usize) -> Word {
        let [low, high] = self.windows[at / 32];
        (low >> (at % 32)) & 0xffff_ffff | (high >> (at % 32)) << 32
    }

    /// The letters of the fingerprint that differ from the text at `at`.
    #[inline(always)]
    fn differences(&self, fingerprint: Fingerprint, at: usize) -> u32 {
        let different = self.word(at) ^ fingerprint.word;
        (different | different >> 32) as u32 & fingerprint.known
    }

    #[inline(always)]
    pub fn mismatches(&self, fingerprint: Fingerprint, at: usize) -> usize {
        self.differences(fingerprint, at).count_ones() as usize
    }

    /// Whether the fingerprint is within `N / 2` edits of the text, on the `N` diagonals around `at`.
    #[inline(always)]
    pub fn is_within_edits<const N: usize>(&self, fingerprint: Fingerprint, at: usize) -> bool {
        // Each diagonal keeps the letters aligned so far as a run of low ones. The carry of an
        // addition runs on through the matches that follow.
        let matches: [u32; N] = std::array::from_fn(|d| !self.differences(fingerprint, at + d - N / 2));
        let extend = |aligned: u32, matches: u32| (aligned | matches) & !(aligned | matches).wrapping_add(1);
        let mut aligned = matches.map(|matches| extend(0, matches));
        for _ in 0..N / 2 {
            aligned = std::array::from_fn(|d| {
                extend(
                    (aligned[d] | aligned[(d + 1).min(N - 1)]) << 1 | 1 | aligned[d.saturating_sub(1)],
                    matches[d],
                )
            });
        }
        aligned.into_iter().fold(0, |any, aligned| any | aligned) == !0
    }
}

/// The first `length` letters of a word.
pub fn mask(length: usize) -> Word {
    ((1 << length) - 1) * (1 << 32 | 1)
}
