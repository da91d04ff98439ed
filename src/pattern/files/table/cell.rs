//! What one cell of a table seems to be.

use super::headings::is_only_heading_words;
use crate::pattern::notation::Syntax;
use crate::pattern::{Alphabet, Rules};
use crate::text::{count_usual_bases, is_plain_dna, is_usual_base};

/// From the least like a pattern to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Empty,
    /// It is no pattern.
    Text,
    /// It reads as one, but is written as a word is: `Data`, `sgRNA`.
    Word,
    /// The name of a restriction enzyme.
    Enzyme,
    /// It reads as one, but is too short or too degenerate to tell from a name: `CG`, `KRAS`.
    Codes,
    /// Sequence with a slip in it.
    Garbled,
    /// DNA beyond doubt.
    Sequence,
}

/// Whether it is four or more of A, C, G and T, and nothing else.
pub fn is_plain(cell: &[u8]) -> bool {
    cell.len() >= 4 && is_plain_dna(cell)
}

/// Whether it is what people and programs write for a missing value.
pub fn is_missing(cell: &[u8]) -> bool {
    ["", "-", ".", "NA", "N/A", "#N/A", "NaN", "ND", "n.d.", "TBD", "none", "null"]
        .iter()
        .any(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
}

impl Kind {
    /// With `--literal` anything would read as a pattern, so that is left aside.
    pub fn of(cell: &[u8], syntax: Syntax) -> Kind {
        let is_dna = syntax.rules.alphabet == Alphabet::Dna;
        match cell {
            [] => return Kind::Empty,
            _ if syntax.is_verbatim() => return Kind::Codes,
            _ if is_dna && is_plain(cell) => return Kind::Sequence,
            _ => {}
        }
        let letters = cell.iter().filter(|sign| sign.is_ascii_alphabetic()).count();
        let has_lower = cell.iter().any(u8::is_ascii_lowercase);
        let is_mixed = has_lower && cell.iter().any(u8::is_ascii_uppercase);
        let strict =
            Syntax { rules: Rules { literal: false, ..syntax.rules }, is_textbook: false, regex: false };
        let reading = match Some(cell).filter(|_| letters > 0).map(|cell| strict.read(cell)) {
            Some(Ok(reading)) if !reading.letters().is_empty() => reading,
            _ if is_dna && is_garbled(cell, letters, is_mixed) => return Kind::Garbled,
            _ => return Kind::Text,
        };
        let searched = &reading.spellings[0];
        let percent = 100 * count_usual_bases(searched) / searched.len().max(1);
        let is_word = (is_mixed && percent < if searched.len() < 12 { 90 } else { 75 })
            || ((is_mixed || percent < 100) && is_only_heading_words(cell));
        match () {
            _ if !reading.name.is_empty() => Kind::Enzyme,
            _ if !is_dna => {
                if is_mixed {
                    Kind::Word
                } else {
                    Kind::Codes
                }
            }
            _ if is_word => Kind::Word,
            _ if searched.len() >= 4 && percent >= if has_lower { 66 } else { 50 } => Kind::Sequence,
            _ if searched.len() >= 12 && !has_lower => Kind::Sequence,
            _ => Kind::Codes,
        }
    }

    /// Whether the cell could be searched for.
    pub fn is_readable(self) -> bool {
        matches!(self, Kind::Word | Kind::Enzyme | Kind::Codes | Kind::Sequence)
    }
}

/// Names such as `GATA1` are mostly bases too, but short.
fn is_garbled(cell: &[u8], letters: usize, is_mixed: bool) -> bool {
    let shortest = if is_mixed || !cell.iter().all(u8::is_ascii_alphabetic) { 8 } else { 4 };
    let has_run = cell.split(|&sign| !is_usual_base(sign)).any(|run| run.len() >= 10);
    (letters >= shortest && 4 * count_usual_bases(cell) >= 3 * letters) || (has_run && !cell.contains(&b' '))
}
