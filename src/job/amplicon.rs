//! A search for what pairs of primers would amplify.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};

use super::search::read_file;
use super::{BadPattern, Criteria, FrontEnd, Search};
use crate::matcher::Amplicons;
use crate::pattern::files::Expected;
use crate::pattern::{Alphabet, Patterns, Primers, Query, Strand};
use crate::simd::Level;
use crate::text::Strings;

/// Where primer pairs come from.
pub enum PrimerSource {
    /// The forward and the reverse primer, as they were typed or pasted.
    Typed([Vec<u8>; 2]),
    File(PathBuf),
}

/// Which products are hits, and how much of each.
pub struct Products {
    /// With the primers.
    pub lengths: RangeInclusive<usize>,
    /// Whether hits leave the primers out.
    pub trim: bool,
}

impl Search {
    /// The criteria apply to each primer, but the strand is that of the product.
    pub fn amplicons(
        source: &PrimerSource,
        Products { lengths, trim }: Products,
        criteria: &Criteria,
        front_end: &dyn FrontEnd,
    ) -> Result<Search> {
        let Criteria { rules, within, .. } = *criteria;
        ensure!(rules.alphabet == Alphabet::Dna, "only DNA is amplified; leave out --alphabet");
        ensure!(!lengths.is_empty(), "--min-length is above --max-length, which is {}", lengths.end());
        let (mut patterns, mut names, mut pattern_files) =
            (Patterns::default(), Strings::default(), Vec::new());
        let mut add = |name: &[u8], pair: &[&[u8]]| {
            for (typed, which) in pair.iter().zip(["the forward primer", "the reverse primer"]) {
                patterns.push(b"", typed, rules).context(which)?;
            }
            let letters =
                [patterns.letters(patterns.len() - 2), patterns.letters(patterns.len() - 1)].join(&b'/');
            names.push(if name.is_empty() { &letters } else { name });
            Ok(())
        };
        match source {
            PrimerSource::Typed([forward, reverse]) => add(b"", &[forward, reverse]).map_err(BadPattern)?,
            PrimerSource::File(path) => {
                read_file(path, Expected { rules, regex: false, width: 2 }, &mut add, front_end)?;
                pattern_files.push(path.clone());
            }
        }
        let (query, level) = (criteria.query(patterns)?, Level::detect()?);
        let (strand, query) = (query.strand, Query { strand: Strand::Both, ..query });
        let primers = Arc::new(Primers { query, names, strand, lengths, trim });
        let matcher = Box::new(Amplicons::new(primers.clone(), level)?);
        Ok(Search { subject: primers, matcher, level, within, pattern_files })
    }
}
