//! A whole question, and the needles that answer it on the forward strand.

use std::ops::Range;

use anyhow::{Result, ensure};

use super::{Alphabet, LetterTable, Patterns, Rules, iupac};
use crate::simd::pages;
use crate::simd::prefetch;
use crate::text::{counted, excerpt, grouped};

/// Aligning with K edits takes a table of K² cells.
pub const MAX_EDITS: usize = 2000;

/// Keeps the letters of all needles countable in 32 bits.
const MAX_PAM: usize = 50;

/// The strand that a hit is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strand {
    /// The text as written: `+`.
    Forward,
    /// Its reverse complement: `-`.
    Reverse,
    /// Both at once, as for a pattern that is its own reverse complement: `.`.
    Both,
}

impl Strand {
    pub(crate) fn sign(self) -> u8 {
        match self {
            Strand::Forward => b'+',
            Strand::Reverse => b'-',
            Strand::Both => b'.',
        }
    }
}

/// How a hit may differ from its pattern.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tolerance {
    pub errors: usize,
    /// Whether insertions and deletions count, beside substitutions.
    pub indels: bool,
    /// How many letters at the 5′ end admit no error.
    pub exact_start: usize,
    /// The same at the 3′ end.
    pub exact_end: usize,
}

/// A whole question for `find` or `filter`: the patterns, and what counts as a hit of one.
#[derive(Clone, Debug)]
pub struct Query {
    pub patterns: Patterns,
    pub rules: Rules,
    /// The strand, or strands, to search.
    pub strand: Strand,
    pub tolerance: Tolerance,
    /// Follows each pattern, beyond its exact end, and admits no error.
    pub pam: Vec<u8>,
    pub regex: bool,
    /// Whether hits may cross a record's origin.
    pub circular: bool,
}

/// One pattern on one strand, spelled as it reads on the forward strand.
#[derive(Clone, Debug)]
pub struct Needle<'a> {
    pub letters: &'a [u8],
    pub pattern: u32,
    pub strand: Strand,
    /// The letters that admit errors.
    pub free: Range<usize>,
    /// How many errors they admit.
    pub errors: usize,
}

/// Every needle of a query, and what its letters match.
pub struct Needles {
    letters: Vec<u8>,
    origins: Vec<Origin>,
    pub rules: Rules,
    /// Here `exact_end` includes the PAM.
    pub tolerance: Tolerance,
    pub table: LetterTable,
}

/// Whose a needle is, and where its letters are: all in one cache line.
struct Origin {
    start: u32,
    length: u32,
    pattern: u32,
    strand: Strand,
}

impl Query {
    /// An exact search of every strand that the alphabet has.
    pub fn new(patterns: Patterns, rules: Rules) -> Query {
        let strand = if rules.alphabet == Alphabet::Dna { Strand::Both } else { Strand::Forward };
        Query {
            patterns,
            rules,
            strand,
            tolerance: Tolerance::default(),
            pam: Vec::new(),
            regex: false,
            circular: false,
        }
    }

    /// Refuses what cannot be answered.
    pub fn check(&self) -> Result<()> {
        let Tolerance { errors, indels, exact_start, exact_end } = self.tolerance;
        ensure!(
            self.rules.alphabet == Alphabet::Dna || self.strand == Strand::Forward,
            "only DNA has a reverse strand; leave out --strand"
        );
        ensure!(
            !self.regex || (errors.max(exact_start).max(exact_end) == 0 && self.pam.is_empty()),
            "a regular expression matches exactly, so --regex cannot be combined with \
             --mismatches, --edits, --exact-start, --exact-end or --pam"
        );
        ensure!(!indels || errors <= MAX_EDITS, "the limit for --edits is {}", grouped(MAX_EDITS as u64));
        ensure!(self.pam.len() <= MAX_PAM, "the limit for --pam is {MAX_PAM} letters");
        for pattern in 0..self.patterns.len() {
            let length = self.patterns.letters(pattern).len();
            let described = || {
                format!(
                    "the pattern {} has {}",
                    excerpt(self.patterns.name(pattern)),
                    counted(length as u64, "letter")
                )
            };
            ensure!(
                errors < length,
                "{}, so with {} it would match everywhere; allow fewer",
                described(),
                counted(errors as u64, "error")
            );
            ensure!(
                exact_start.max(exact_end) <= length,
                "{}, fewer than its exact end asks for",
                described()
            );
        }
        Ok(())
    }

    pub fn needles(&self) -> Needles {
        let tolerance = Tolerance { exact_end: self.tolerance.exact_end + self.pam.len(), ..self.tolerance };
        let count = self.patterns.len();
        let mut letters = pages::with_capacity(2 * (self.patterns.total_letters() + count * self.pam.len()));
        let mut origins = pages::with_capacity(2 * count);
        let folded: [u8; 256] = std::array::from_fn(|letter| self.rules.fold_pattern(letter as u8));
        let (mut forward, mut reverse) = (Vec::new(), Vec::new());
        for pattern in 0..self.patterns.len() {
            forward.clear();
            for spelled in [self.patterns.letters(pattern), &self.pam] {
                forward.extend(spelled.iter().map(|&letter| folded[letter as usize]));
            }
            reverse.clear();
            reverse.extend(iupac::reverse_complement(&forward));
            let same_both_ways = forward == reverse
                && tolerance.free(forward.len(), Strand::Forward)
                    == tolerance.free(forward.len(), Strand::Reverse);
            let strands: &[Strand] = match self.strand {
                Strand::Both if !same_both_ways => &[Strand::Forward, Strand::Reverse],
                _ => &[self.strand],
            };
            for &strand in strands {
                origins.push(Origin {
                    start: letters.len() as u32,
                    length: forward.len() as u32,
                    pattern: pattern as u32,
                    strand,
                });
                letters.extend_from_slice(if strand == Strand::Reverse { &reverse } else { &forward });
            }
        }
        let table = LetterTable::new(self.rules, letters.iter().copied());
        Needles { letters, origins, rules: self.rules, tolerance, table }
    }
}

impl Tolerance {
    /// The letters of a needle that admit errors.
    #[inline]
    pub(super) fn free(&self, length: usize, strand: Strand) -> Range<usize> {
        match strand {
            _ if self.errors == 0 || self.exact_start + self.exact_end >= length => 0..0,
            Strand::Reverse => self.exact_end..length - self.exact_start,
            _ => self.exact_start..length - self.exact_end,
        }
    }

    /// How far insertions and deletions can move a letter.
    pub fn drift(&self) -> usize {
        if self.indels { self.errors } else { 0 }
    }
}

impl Needle<'_> {
    /// Cuts the needle into `count` pieces of about the same size. One has at most `errors / count` errors.
    pub fn pieces(&self, count: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let length = self.letters.len();
        (0..count).map(move |piece| length * piece / count..length * (piece + 1) / count)
    }
}

impl Needles {
    pub fn len(&self) -> usize {
        self.origins.len()
    }

    #[inline(always)]
    pub fn get(&self, index: u32) -> Needle<'_> {
        let Origin { start, length, pattern, strand } = self.origins[index as usize];
        let letters = &self.letters[start as usize..(start + length) as usize];
        let free = self.tolerance.free(letters.len(), strand);
        let errors = if free.is_empty() { 0 } else { self.tolerance.errors };
        Needle { letters, pattern, strand, free, errors }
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

    pub fn iter(&self) -> impl Iterator<Item = Needle<'_>> {
        (0..self.len() as u32).map(|index| self.get(index))
    }

    pub fn longest(&self) -> usize {
        self.iter().map(|needle| needle.letters.len()).max().unwrap_or(0)
    }
}
