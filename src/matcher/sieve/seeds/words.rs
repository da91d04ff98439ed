//! The words of text that can stand at a needle's seeds.

use std::ops::Range;

use crate::matcher::codes::Coder;
use crate::matcher::sieve::probe::most_telling_window;
use crate::matcher::table::Word;
use crate::pattern::{Needle, Needles, Rules};
use crate::text::is_plain_dna;

const SEVERAL: u8 = 4;

/// How needles are seeded: each is cut into pieces of which one must have at most `errors`, and
/// each piece gives a seed of `length` letters, up to 32.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SeedShape {
    pub length: usize,
    pub errors: usize,
    /// The gate looks at one position in this many.
    pub stride: usize,
}

impl SeedShape {
    /// Wherever a seed lies, a word this long at one of the gate's positions lies inside it.
    pub fn gate_length(self) -> usize {
        self.length + 1 - self.stride
    }
}

/// Spells the seeds of a query's needles.
pub struct SeedWords<'n> {
    pub needles: &'n Needles,
    pub coder: Coder,
    /// For each needle letter, the one code that it matches, or [`SEVERAL`].
    only_codes: [u8; 256],
    /// Whether A, C, G and T each match one code.
    has_plain_bases: bool,
}

impl<'n> SeedWords<'n> {
    pub fn new(needles: &'n Needles) -> SeedWords<'n> {
        // With --ambiguous-text every letter would have every code. The sieve treats such text apart.
        let coder = Coder::new(Rules { ambiguous_text: false, ..needles.rules }, &needles.table);
        let only_codes = std::array::from_fn(|letter| match coder.codes(letter as u8) {
            codes if codes.is_power_of_two() => codes.ilog2() as u8,
            _ => SEVERAL,
        });
        let has_plain_bases = b"ACGT".iter().all(|&base| coder.codes(base).is_power_of_two());
        SeedWords { needles, coder, only_codes, has_plain_bases }
    }

    /// The stretch of each piece that its seed is taken from.
    pub fn windows(&self, needle: &Needle, errors: usize) -> impl Iterator<Item = Range<usize>> {
        let pieces = needle.pieces(needle.errors / (errors + 1) + 1);
        pieces.map(|piece| most_telling_window(needle.letters, piece, &self.needles.table))
    }

    /// Where in the window the seed has the fewest words, and about how many. `None` if it does not fit.
    pub fn place(&self, needle: &Needle, window: Range<usize>, shape: SeedShape) -> Option<(usize, f32)> {
        let indels = self.needles.tolerance.indels;
        let spare = window.len().checked_sub(shape.length)?;
        let per_error = (shape.length * if indels { 8 } else { 3 }) as f32;
        let variants = [1.0, 1.0 + per_error, 1.0 + per_error * (1.0 + per_error / 2.0)][shape.errors];
        let letters = &needle.letters[window.clone()];
        if self.has_one_word(letters) {
            return Some((window.start + spare / 2, variants));
        }
        let choices = |letter: &u8| self.coder.codes(*letter).count_ones() as f32;
        let seeds = letters
            .windows(shape.length)
            .take(spare + 1)
            .map(|seed| variants * seed.iter().map(choices).product::<f32>());
        (window.start..).zip(seeds).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Whether each of the letters matches only one code.
    pub fn has_one_word(&self, letters: &[u8]) -> bool {
        (self.has_plain_bases && is_plain_dna(letters))
            || letters.iter().all(|&letter| self.only_codes[usize::from(letter)] < SEVERAL)
    }

    /// Replaces `words` with those of the seed that `letters` begin with. Where a deletion leaves
    /// too few of them, any letters may follow.
    pub fn spell(&self, letters: &[u8], shape: SeedShape, words: &mut Vec<Word>) {
        words.clear();
        if shape.errors == 0
            && let Some(word) = self.only_word(&letters[..shape.length])
        {
            return words.push(word);
        }
        self.vary(letters, 0..shape.length, shape.errors, 0, words);
        words.sort_unstable();
        words.dedup();
    }

    /// The word of up to 32 letters, unless they match several.
    pub fn only_word(&self, letters: &[u8]) -> Option<Word> {
        let (mut word, mut any) = (0, 0);
        for &letter in letters.iter().rev() {
            let code = self.only_codes[usize::from(letter)];
            (word, any) = (word << 2 | Word::from(code), any | code);
        }
        (any < SEVERAL).then_some(word)
    }

    /// Every way to fill the word's `places` that is within `errors` of how `letters` begin.
    fn vary(&self, letters: &[u8], places: Range<usize>, errors: usize, word: Word, out: &mut Vec<Word>) {
        if places.is_empty() {
            return out.push(word);
        }
        let may_slip = self.needles.tolerance.indels && errors > 0;
        let (codes, later) = letters
            .split_first()
            .map_or((0b1111, letters), |(&first, later)| (self.coder.codes(first), later));
        for code in 0..4 {
            let (longer, rest) = (word | code << (2 * places.start), places.start + 1..places.end);
            if let Some(errors) = errors.checked_sub(usize::from(codes >> code & 1 == 0)) {
                self.vary(later, rest.clone(), errors, longer, out);
            }
            if may_slip {
                self.vary(letters, rest, errors - 1, longer, out);
            }
        }
        if may_slip {
            self.vary(later, places, errors - 1, word, out);
        }
    }
}
