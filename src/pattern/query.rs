//! A whole question: the patterns, and what counts as a hit.

use std::ops::Range;

use anyhow::{Result, ensure};

use super::{Alphabet, Patterns, Rules};
use crate::input::Topology;
use crate::text::{counted, excerpt, grouped};

/// Aligning with K edits takes a table of K² cells.
pub const MAX_EDITS: usize = 2000;

const MAX_PAM_LENGTH: usize = 50;
const MAX_PAMS: usize = 64;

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
    /// One of these follows each pattern, beyond its exact end, and admits no error.
    pub pams: Vec<Vec<u8>>,
    pub regex: bool,
    pub topology: Topology,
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
            pams: Vec::new(),
            regex: false,
            topology: Topology::default(),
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
            !self.regex || (errors.max(exact_start).max(exact_end) == 0 && self.pams.is_empty()),
            "a regular expression matches exactly, so --regex cannot be combined with \
             --mismatches, --edits, --exact-start, --exact-end or --pam"
        );
        ensure!(!indels || errors <= MAX_EDITS, "the limit for --edits is {}", grouped(MAX_EDITS as u64));
        ensure!(
            self.pams.len() <= MAX_PAMS && self.pams().all(|pam| pam.len() <= MAX_PAM_LENGTH),
            "the limit for --pam is {MAX_PAM_LENGTH} letters, and {MAX_PAMS} PAMs"
        );
        ensure!(
            self.needle_letters() <= u32::MAX as usize,
            "with each PAM and on both strands the patterns pass the limit of {} letters; give fewer at a time",
            grouped(u32::MAX.into())
        );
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

    /// The PAMs, or else an empty one.
    pub fn pams(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.pams.iter().map(Vec::as_slice).chain(self.pams.is_empty().then_some(&[][..]))
    }

    /// The most letters that its needles can have.
    pub(super) fn needle_letters(&self) -> usize {
        let Query { patterns, .. } = self;
        self.pams().map(|pam| 2 * (patterns.total_letters() + patterns.total_spellings() * pam.len())).sum()
    }
}

impl Tolerance {
    /// The letters that admit errors, of a needle that has this length with its PAM.
    #[inline]
    pub(super) fn free(&self, length: usize, pam_length: usize, strand: Strand) -> Range<usize> {
        let exact_end = self.exact_end + pam_length;
        match strand {
            _ if self.errors == 0 || self.exact_start + exact_end >= length => 0..0,
            Strand::Reverse => exact_end..length - self.exact_start,
            _ => self.exact_start..length - exact_end,
        }
    }

    /// How far insertions and deletions can move a letter.
    pub fn drift(&self) -> usize {
        if self.indels { self.errors } else { 0 }
    }
}
