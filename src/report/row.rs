//! One hit, with everything that a format may want to say about it.

use std::ops::Range;

use super::Subject;
use crate::input::{Chunk, Part};
use crate::matcher::Hit;
use crate::pattern::{Strand, iupac};
use crate::pipeline::Step;
use crate::text::{push_field, push_short};

/// A hit in the coordinates of its record, with the names that go with it.
pub struct Row<'a> {
    pub record: &'a [u8],
    pub start: u64,
    pub end: u64,
    pub pattern: &'a [u8],
    /// Set when rows name their file.
    pub file: Option<&'a [u8]>,
    pub hit: &'a Hit,
    pub part: &'a Part,
    pub chunk: &'a Chunk,
    pub subject: &'a dyn Subject,
}

/// An output format.
pub trait RowFormat: Send + Sync {
    /// What comes before the first row, even if there is none.
    fn header(&self, _names_files: bool) -> String {
        String::new()
    }

    /// Appends one row.
    fn row(&self, row: &Row, out: &mut Vec<u8>);
}

impl<'a> Row<'a> {
    /// The rows of a step's hits.
    #[inline(always)]
    pub fn of(step: &'a Step, subject: &'a dyn Subject, names_file: bool) -> impl Iterator<Item = Row<'a>> {
        let (chunk, file) = (step.chunk(), names_file.then_some(&*step.file));
        let (mut named_part, mut record) = (u32::MAX, &[][..]);
        let mut pattern = (u32::MAX, &[][..]);
        step.hits().iter().map(move |hit| {
            let part = &chunk.parts[hit.part as usize];
            if hit.part != named_part {
                (named_part, record) = (hit.part, chunk.name(part));
            }
            if hit.pattern != pattern.0 {
                pattern = (hit.pattern, subject.name(hit.pattern as usize));
            }
            let (start, end) = (part.coordinate(hit.start), part.coordinate(hit.end));
            Row { record, start, end, pattern: pattern.1, file, hit, part, chunk, subject }
        })
    }

    fn on_strand(&self, span: Range<usize>) -> Vec<u8> {
        let letters = &self.chunk.letters()[span];
        if self.hit.strand == Strand::Reverse {
            iupac::reverse_complement(letters).collect()
        } else {
            letters.to_vec()
        }
    }

    /// The text of the hit, as read on its strand.
    pub fn matched(&self) -> Vec<u8> {
        self.on_strand(self.hit.start..self.hit.end)
    }

    /// Up to `width` letters upstream and downstream, as read on the hit's strand.
    pub fn flanks(&self, width: usize) -> [Vec<u8>; 2] {
        let (Hit { start, end, .. }, record) = (*self.hit, &self.part.letters);
        let [left, right] =
            [start.saturating_sub(width).max(record.start)..start, end..record.end.min(end + width)]
                .map(|span| self.on_strand(span));
        if self.hit.strand == Strand::Reverse { [right, left] } else { [left, right] }
    }

    /// The alignment, along the pattern.
    pub fn cigar(&self) -> String {
        let columns = self.subject.columns(self.hit, &self.matched());
        columns.chunk_by(|a, b| a == b).map(|run| format!("{}{}", run.len(), run[0] as u8 as char)).collect()
    }

    /// Appends the text of the hit, as read on its strand.
    #[inline]
    pub fn push_matched(&self, out: &mut Vec<u8>) {
        let letters = &self.chunk.letters()[self.hit.start..self.hit.end];
        match self.hit.strand {
            Strand::Reverse => out.extend(iupac::reverse_complement(letters)),
            _ => push_field(out, letters),
        }
    }
}

/// Appends a number in decimal. Dense output spends most of its time here, so eight digits are
/// worked out at once in a register.
#[inline(always)]
pub fn push_number(out: &mut Vec<u8>, number: u64) {
    const EIGHT_DIGITS: u64 = 100_000_000;
    if number < 10 {
        return out.push(b'0' + number as u8);
    }
    if number >= EIGHT_DIGITS {
        push_short(out, itoa::Buffer::new().format(number / EIGHT_DIGITS).as_bytes());
    }
    // Each step splits every field in two; multiplying and shifting divides.
    let fours = (number % EIGHT_DIGITS / 10_000) | (number % 10_000) << 32;
    let hundreds = (fours * 10_486) >> 20 & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (twos * 103) >> 10 & 0x000f_000f_000f_000f;
    let digits = tens | (twos - 10 * tens) << 8;
    let zeros = if number < EIGHT_DIGITS { digits.trailing_zeros() / 8 } else { 0 };
    out.extend_from_slice(&((digits | 0x3030_3030_3030_3030) >> (8 * zeros)).to_le_bytes());
    out.truncate(out.len() - zeros as usize);
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_are_written_as_by_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(1);
        let powers = (0..20).flat_map(|power| [10_u64.pow(power) - 1, 10_u64.pow(power)]);
        for number in (0..20_000).chain(powers).chain((0..20_000).map(|_| random.u64(..) >> random.u8(..64)))
        {
            let mut out = Vec::new();
            super::push_number(&mut out, number);
            assert_eq!(out, number.to_string().as_bytes());
        }
    }
}
