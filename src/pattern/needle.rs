//! One run of letters to look for.

use std::ops::Range;

use super::{LetterTable, Strand};

/// A run of letters to look for, spelled as it reads on the forward strand.
#[derive(Clone, Debug)]
pub struct Needle<'a> {
    pub letters: &'a [u8],
    pub pattern: u32,
    pub strand: Strand,
    /// The letters that admit errors.
    pub free: Range<usize>,
    /// How many errors they admit.
    pub errors: usize,
    /// Which of the query's choices of PAMs it has, and how many of its letters they are at its left and its right.
    pub pam: u8,
    pub pam_lengths: [u8; 2],
}

impl<'a> Needle<'a> {
    /// These of its letters, with this many errors if any of them admits one.
    pub fn part(&self, inside: Range<usize>, errors: usize) -> Needle<'a> {
        let free = clipped(&self.free, &inside);
        let (free, errors) = if !free.is_empty() && errors > 0 { (free, errors) } else { (0..0, 0) };
        Needle { letters: &self.letters[inside], free, errors, ..*self }
    }

    /// Cuts the needle into `count` pieces of about the same size. One has at most `errors / count` errors.
    pub fn pieces(&self, count: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let length = self.letters.len();
        (0..count).map(move |piece| length * piece / count..length * (piece + 1) / count)
    }

    /// The mismatches between `window` and the start of the needle, or else how many letters it
    /// took to rule the window out.
    #[inline]
    pub fn mismatches(&self, window: &[u8], table: &LetterTable) -> Result<usize, usize> {
        let mut errors = 0;
        let mut check = |at: usize| {
            let is_error = !table.accepts(self.letters[at], window[at]);
            errors += usize::from(is_error);
            if is_error && (errors > self.errors || !self.free.contains(&at)) { Err(at + 1) } else { Ok(()) }
        };
        if window.len() < 8 {
            return (0..window.len()).try_for_each(check).map(|()| errors);
        }
        // Eight at a time, and only letters that are spelled differently need the table. The last eight overlap.
        let word = |letters: &[u8], at: usize| {
            u64::from_le_bytes(*letters[at..].first_chunk().expect("eight letters"))
        };
        for first in (0..window.len()).step_by(8) {
            let at = first.min(window.len() - 8);
            let mut different =
                ((word(window, at) ^ word(self.letters, at)) & table.significant_bits) >> (8 * (first - at));
            while different != 0 {
                let letter = different.trailing_zeros() as usize / 8;
                check(first + letter)?;
                different &= !(0xff << (8 * letter));
            }
        }
        Ok(errors)
    }
}

/// Those of the letters that lie `inside`, counted from its start.
pub(super) fn clipped(letters: &Range<usize>, inside: &Range<usize>) -> Range<usize> {
    let [start, end] =
        [letters.start, letters.end].map(|at| at.clamp(inside.start, inside.end) - inside.start);
    start..end
}
