//! Compares a needle with the text at one place.

use crate::pattern::{LetterTable, Needle};

/// The mismatches between `window` and the start of the needle, or else how many letters it
/// took to rule the window out.
#[inline]
pub fn mismatches(needle: &Needle, window: &[u8], table: &LetterTable) -> Result<usize, usize> {
    let mut errors = 0;
    let mut check = |at: usize| {
        let is_error = !table.accepts(needle.letters[at], window[at]);
        errors += usize::from(is_error);
        if is_error && (errors > needle.errors || !needle.free.contains(&at)) { Err(at + 1) } else { Ok(()) }
    };
    if window.len() < 8 {
        return (0..window.len()).try_for_each(check).map(|()| errors);
    }
    // Eight at a time, and only letters that are spelled differently need the table. The last eight overlap.
    let word =
        |letters: &[u8], at: usize| u64::from_le_bytes(*letters[at..].first_chunk().expect("eight letters"));
    for first in (0..window.len()).step_by(8) {
        let at = first.min(window.len() - 8);
        let mut different =
            ((word(window, at) ^ word(needle.letters, at)) & table.significant_bits) >> (8 * (first - at));
        while different != 0 {
            let letter = different.trailing_zeros() as usize / 8;
            check(first + letter)?;
            different &= !(0xff << (8 * letter));
        }
    }
    Ok(errors)
}
