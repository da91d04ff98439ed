//! The words of text that can stand at a needle's seeds.

use std::ops::Range;

use crate::matcher::sieve::probe::{most_telling_window, pieces};
use crate::matcher::tile::code_set;
use crate::pattern::{Needle, Needles, Rules};

/// How needles are seeded: each is cut into pieces of which one must have at most `errors`, and
/// `stride` neighbouring words of each piece are listed. Then every `stride`-th word of the text
/// is enough to look up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Design {
    /// Letters in a word, up to 32.
    pub length: usize,
    pub stride: usize,
    pub errors: usize,
}

/// A word has each letter's low bit in its low half, and the high bits in its high half.
pub type Word = u64;

pub struct Speller<'n> {
    pub needles: &'n Needles,
    /// For each needle letter, the two-bit codes of the text letters that it matches.
    codes: [u8; 256],
}

impl<'n> Speller<'n> {
    pub fn new(needles: &'n Needles) -> Speller<'n> {
        // With --ambiguous-text every letter would have every code. The sieve treats such text apart.
        let rules = Rules { ambiguous_text: false, ..needles.rules };
        let is_used = |letter: u8| needles.table.chance(letter) > 0.0;
        Speller {
            needles,
            codes: std::array::from_fn(
                |letter| if is_used(letter as u8) { code_set(rules, letter as u8) } else { 0 },
            ),
        }
    }

    /// The stretch of each piece that its seed is taken from.
    pub fn windows(&self, needle: &Needle, errors: usize) -> impl Iterator<Item = Range<usize>> {
        let pieces = pieces(needle.letters.len(), needle.errors / (errors + 1) + 1);
        pieces.map(|piece| most_telling_window(needle.letters, piece, &self.needles.table))
    }

    /// Where in the window the seed has the fewest words, and about how many. `None` if it does not fit.
    pub fn place(&self, needle: &Needle, window: Range<usize>, design: Design) -> Option<(usize, f32)> {
        let indels = self.needles.tolerance.indels;
        let span = design.length + design.stride - 1 + if indels { design.errors } else { 0 };
        let spare = window.len().checked_sub(span)?;
        let per_error = (design.length * if indels { 7 } else { 3 }) as f32;
        let variants = [1.0, 1.0 + per_error, 1.0 + per_error * (1.0 + per_error / 2.0)][design.errors];
        let choices = |letter: &u8| self.codes[*letter as usize].count_ones();
        let letters = &needle.letters[window.clone()];
        if letters.iter().all(|letter| self.codes[*letter as usize].is_power_of_two()) {
            return Some((window.start + spare / 2, design.stride as f32 * variants));
        }
        let words = letters
            .windows(design.length)
            .map(|word| word.iter().map(|letter| choices(letter) as f32).product());
        let words: Vec<f32> = words.collect();
        let seeds =
            words.windows(design.stride).take(spare + 1).map(|words| words.iter().sum::<f32>() * variants);
        (window.start..).zip(seeds).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Each word of the needle's seeds, with its offset in the needle. The design must fit.
    pub fn spell(
        &self,
        needle: &Needle,
        design: Design,
        variants: &mut Vec<Word>,
        mut take: impl FnMut(Word, usize),
    ) {
        for window in self.windows(needle, design.errors) {
            let (start, _) =
                self.place(needle, window, design).expect("the planner chose a design that fits");
            if let Some(words) = self.plain_words(&needle.letters[start..], design) {
                words.zip(start..).for_each(|(word, offset)| take(word, offset));
                continue;
            }
            for offset in start..start + design.stride {
                variants.clear();
                self.vary(&needle.letters[offset..], 0..design.length, design.errors, 0, variants);
                variants.sort_unstable();
                variants.dedup();
                variants.iter().for_each(|&word| take(word, offset));
            }
        }
    }

    /// The usual case, quickly: an exact seed without degenerate letters.
    fn plain_words(&self, letters: &[u8], design: Design) -> Option<impl Iterator<Item = Word>> {
        let (mut low, mut high, mut is_plain) = (0_u64, 0_u64, design.errors == 0);
        for &letter in letters[..design.length + design.stride - 1].iter().rev() {
            let set = self.codes[letter as usize];
            is_plain &= set.is_power_of_two();
            (low, high) = (low << 1 | u64::from(set & 0b1010 != 0), high << 1 | u64::from(set & 0b1100 != 0));
        }
        let mask = (1 << design.length) - 1;
        is_plain
            .then(|| (0..design.stride).map(move |shift| low >> shift & mask | (high >> shift & mask) << 32))
    }

    /// Every way to fill the word's `places` that is within `errors` of how `letters` begin.
    fn vary(&self, letters: &[u8], places: Range<usize>, errors: usize, word: Word, out: &mut Vec<Word>) {
        if places.is_empty() {
            return out.push(word);
        }
        let may_slip = self.needles.tolerance.indels && errors > 0;
        for code in 0..4 {
            let (longer, rest) =
                (word | (code & 1 | (code & 2) << 31) << places.start, places.start + 1..places.end);
            if let Some(errors) =
                errors.checked_sub(usize::from(self.codes[letters[0] as usize] >> code & 1 == 0))
            {
                self.vary(&letters[1..], rest.clone(), errors, longer, out);
            }
            if may_slip {
                self.vary(letters, rest, errors - 1, longer, out);
            }
        }
        if may_slip {
            self.vary(&letters[1..], places, errors - 1, word, out);
        }
    }
}
