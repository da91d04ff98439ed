//! The needles that answer a query on the forward strand: each spelling, with each PAM, on each strand.

use std::ops::Range;

use super::{LetterTable, Query, Rules, Strand, Tolerance, iupac};
use crate::simd::{pages, prefetch};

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
    /// Which of the query's PAMs it has, and how many of its letters that is.
    pub pam: u8,
    pub pam_length: u8,
}

/// Every needle of a query, and what its letters match. With edits, those of one pattern and strand are neighbours.
pub struct Needles {
    letters: Vec<u8>,
    origins: Vec<Origin>,
    /// At least one, which may be empty.
    pams: Vec<Vec<u8>>,
    pub rules: Rules,
    pub tolerance: Tolerance,
    pub table: LetterTable,
    /// How much further apart than their errors allow two needles can start, and still compete for one site.
    pub spread: usize,
}

/// Whose a needle is, and where its letters are: all in one cache line.
struct Origin {
    start: u32,
    length: u32,
    pattern: u32,
    strand: Strand,
    pam: u8,
    pam_length: u8,
}

impl Needles {
    /// The query must have been checked.
    pub fn new(query: &Query) -> Needles {
        let Query { patterns, rules, tolerance, .. } = query;
        let folded: [u8; 256] = std::array::from_fn(|letter| rules.fold_pattern(letter as u8));
        let fold = |letter: &u8| folded[*letter as usize];
        let pams: Vec<Vec<u8>> = query.pams().map(|pam| pam.iter().map(fold).collect()).collect();
        let mut letters: Vec<u8> = pages::with_capacity(query.needle_letters());
        let mut origins = pages::with_capacity(2 * patterns.total_spellings() * pams.len());
        let (mut spellings, mut spread) = (Vec::new(), 0);
        for pattern in 0..patterns.len() {
            spellings.clear();
            spellings.extend(patterns.spellings(pattern));
            if tolerance.indels {
                spread = spread.max(spellings[spellings.len() - 1].len() - spellings[0].len());
            }
            // Spellings that can cover the same letters have their strands in common.
            for rivals in spellings.chunk_by(|a, b| tolerance.indels || a.len() == b.len()) {
                let strands: &[Strand] = match query.strand {
                    Strand::Both if !reads_same_both_ways(rivals, &pams, tolerance, &folded) => {
                        &[Strand::Forward, Strand::Reverse]
                    }
                    _ => &[query.strand],
                };
                for (&strand, spelling) in
                    strands.iter().flat_map(|strand| rivals.iter().map(move |one| (strand, one)))
                {
                    for (pam, pam_letters) in (0..).zip(&pams) {
                        let start = letters.len();
                        if strand == Strand::Reverse {
                            letters.extend(iupac::reverse_complement(pam_letters));
                            letters
                                .extend(spelling.iter().rev().map(|letter| iupac::complement(fold(letter))));
                        } else {
                            letters.extend(spelling.iter().map(fold));
                            letters.extend(pam_letters);
                        }
                        let (start, length) = (start as u32, (letters.len() - start) as u32);
                        let (pattern, pam_length) = (pattern as u32, pam_letters.len() as u8);
                        origins.push(Origin { start, length, pattern, strand, pam, pam_length });
                    }
                }
            }
        }
        let lengths = || pams.iter().map(Vec::len);
        spread += lengths().max().unwrap_or(0) - lengths().min().unwrap_or(0);
        let table = LetterTable::new(*rules, letters.iter().copied());
        Needles { letters, origins, pams, rules: *rules, tolerance: *tolerance, table, spread }
    }

    pub fn len(&self) -> usize {
        self.origins.len()
    }

    #[inline(always)]
    pub fn get(&self, index: u32) -> Needle<'_> {
        let Origin { start, length, pattern, strand, pam, pam_length } = self.origins[index as usize];
        let letters = &self.letters[start as usize..(start + length) as usize];
        let free = self.tolerance.free(letters.len(), pam_length.into(), strand);
        let errors = if free.is_empty() { 0 } else { self.tolerance.errors };
        Needle { letters, pattern, strand, free, errors, pam, pam_length }
    }

    #[inline(always)]
    pub fn prefetch_origin(&self, index: u32) {
        prefetch(&self.origins[index as usize]);
    }

    #[inline(always)]
    pub fn prefetch_letters(&self, index: u32) {
        let letters = self.get(index).letters;
        [&letters[0], &letters[letters.len() - 1]].into_iter().for_each(prefetch);
    }

    pub fn strand(&self, index: u32) -> Strand {
        self.origins[index as usize].strand
    }

    /// Whether two needles are of one pattern and strand.
    pub fn are_rivals(&self, first: u32, second: u32) -> bool {
        let [first, second] = [first, second].map(|index| &self.origins[index as usize]);
        (first.pattern, first.strand) == (second.pattern, second.strand)
    }

    /// Whether a PAM that was listed before the needle's own fits there too, and so has the site's row.
    /// The needle lies over `span` of `record`.
    pub fn has_earlier_pam(&self, needle: &Needle, record: &[u8], span: Range<usize>) -> bool {
        let own = usize::from(needle.pam_length);
        self.pams[..needle.pam.into()].iter().any(|pam| {
            let accepts = |(letter, &found): (u8, &u8)| self.table.accepts(letter, found);
            if needle.strand == Strand::Reverse {
                let text = (span.start + own)
                    .checked_sub(pam.len())
                    .and_then(|from| record.get(from..span.start + own));
                text.is_some_and(|text| iupac::reverse_complement(pam).zip(text).all(accepts))
            } else {
                let text = record.get(span.end - own..span.end - own + pam.len());
                text.is_some_and(|text| pam.iter().copied().zip(text).all(accepts))
            }
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = Needle<'_>> {
        (0..self.len() as u32).map(|index| self.get(index))
    }

    pub fn longest(&self) -> usize {
        self.origins.iter().map(|origin| origin.length as usize).max().unwrap_or(0)
    }
}

/// Whether a hit of these spellings on one strand is always a hit on the other too.
fn reads_same_both_ways(
    spellings: &[&[u8]],
    pams: &[Vec<u8>],
    tolerance: &Tolerance,
    folded: &[u8; 256],
) -> bool {
    let [pam] = pams else { return false };
    let mirrors = |one: &[u8], other: &[u8]| {
        let [forward, backward] =
            [one, other].map(|letters| letters.iter().chain(pam).map(|&letter| folded[letter as usize]));
        let free = |strand| tolerance.free(one.len() + pam.len(), pam.len(), strand);
        one.len() == other.len()
            && forward.eq(backward.rev().map(iupac::complement))
            && free(Strand::Forward) == free(Strand::Reverse)
    };
    spellings.iter().all(|one| spellings.iter().any(|other| mirrors(one, other)))
}

impl Needle<'_> {
    /// Cuts the needle into `count` pieces of about the same size. One has at most `errors / count` errors.
    pub fn pieces(&self, count: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let length = self.letters.len();
        (0..count).map(move |piece| length * piece / count..length * (piece + 1) / count)
    }
}
