//! The needles that answer a query on the forward strand: each spelling, with each PAM, on each strand.

use std::ops::Range;

use super::{LetterTable, Needle, Query, Rules, Strand, Tolerance, iupac};
use crate::simd::{pages, prefetch};

/// Every needle of a query, and what its letters match. With edits, those of one pattern and strand are neighbours.
pub struct Needles {
    letters: Vec<u8>,
    origins: Vec<Origin>,
    /// Each choice of the PAMs at a needle's left and right, for the forward and for the reverse strand.
    pams: [Vec<[Vec<u8>; 2]>; 2],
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
    pam_lengths: [u8; 2],
}

impl Needles {
    /// The query must have been checked.
    pub fn new(query: &Query) -> Needles {
        let Query { patterns, rules, tolerance, .. } = query;
        let folded: [u8; 256] = std::array::from_fn(|letter| rules.fold_pattern(letter as u8));
        let fold = |letter: &u8| folded[*letter as usize];
        let forward: Vec<[Vec<u8>; 2]> =
            query.pams().map(|pams| pams.map(|pam| pam.iter().map(fold).collect())).collect();
        let turned = |[before, after]: &[Vec<u8>; 2]| {
            [after, before].map(|pam| iupac::reverse_complement(pam).collect())
        };
        let reverse = forward.iter().map(turned).collect();
        let pams = [forward, reverse];
        let mut letters: Vec<u8> = pages::with_capacity(query.needle_letters());
        let mut origins = pages::with_capacity(2 * patterns.total_spellings() * pams[0].len());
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
                    Strand::Both if !reads_same_both_ways(rivals, &pams[0], tolerance, &folded) => {
                        &[Strand::Forward, Strand::Reverse]
                    }
                    _ => &[query.strand],
                };
                for (&strand, spelling) in
                    strands.iter().flat_map(|strand| rivals.iter().map(move |one| (strand, one)))
                {
                    for (pam, [left, right]) in (0..).zip(&pams[usize::from(strand == Strand::Reverse)]) {
                        let start = letters.len();
                        letters.extend(left);
                        if strand == Strand::Reverse {
                            letters
                                .extend(spelling.iter().rev().map(|letter| iupac::complement(fold(letter))));
                        } else {
                            letters.extend(spelling.iter().map(fold));
                        }
                        letters.extend(right);
                        let (start, length) = (start as u32, (letters.len() - start) as u32);
                        let (pattern, pam_lengths) = (pattern as u32, [left.len() as u8, right.len() as u8]);
                        origins.push(Origin { start, length, pattern, strand, pam, pam_lengths });
                    }
                }
            }
        }
        let lengths = || pams[0].iter().map(|[before, after]| before.len() + after.len());
        spread += lengths().max().unwrap_or(0) - lengths().min().unwrap_or(0);
        let table = LetterTable::new(*rules, &letters);
        Needles { letters, origins, pams, rules: *rules, tolerance: *tolerance, table, spread }
    }

    pub fn len(&self) -> usize {
        self.origins.len()
    }

    #[inline(always)]
    pub fn get(&self, index: u32) -> Needle<'_> {
        let Origin { start, length, pattern, strand, pam, pam_lengths } = self.origins[index as usize];
        let letters = &self.letters[start as usize..(start + length) as usize];
        let free = self.tolerance.free(letters.len(), pam_lengths.map(usize::from), strand);
        let errors = if free.is_empty() { 0 } else { self.tolerance.errors };
        Needle { letters, pattern, strand, free, errors, pam, pam_lengths }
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
        let guide =
            span.start + usize::from(needle.pam_lengths[0])..span.end - usize::from(needle.pam_lengths[1]);
        let fits = |pam: &[u8], start: Option<usize>| {
            let text = start.and_then(|start| record.get(start..start + pam.len()));
            text.is_some_and(|text| {
                pam.iter().zip(text).all(|(&letter, &found)| self.table.accepts(letter, found))
            })
        };
        let earlier = &self.pams[usize::from(needle.strand == Strand::Reverse)][..needle.pam.into()];
        earlier.iter().any(|[left, right]| {
            fits(left, guide.start.checked_sub(left.len())) && fits(right, Some(guide.end))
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
    pams: &[[Vec<u8>; 2]],
    tolerance: &Tolerance,
    folded: &[u8; 256],
) -> bool {
    let [[before, after]] = pams else { return false };
    let mirrors = |one: &[u8], other: &[u8]| {
        let [forward, backward] = [one, other]
            .map(|letters| before.iter().chain(letters).chain(after).map(|&letter| folded[letter as usize]));
        let length = before.len() + one.len() + after.len();
        one.len() == other.len()
            && forward.eq(backward.rev().map(iupac::complement))
            && tolerance.free(length, [before.len(), after.len()], Strand::Forward)
                == tolerance.free(length, [after.len(), before.len()], Strand::Reverse)
    };
    spellings.iter().all(|one| spellings.iter().any(|other| mirrors(one, other)))
}
