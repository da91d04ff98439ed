//! In-silico PCR: pairs the hits of primers that face each other.

use std::ops::Range;
use std::sync::Arc;

use anyhow::Result;

use super::{Lookup, Matcher, Reach, Searcher, TooManyHits, plan};
use crate::input::Chunk;
use crate::matcher::Hit;
use crate::pattern::{Primers, Strand};
use crate::simd::Level;

/// The engine of `amplicon`: another engine finds the primers, and this one pairs them.
pub struct Amplicons {
    primers: Arc<Primers>,
    sites: Box<dyn Matcher>,
}

impl Amplicons {
    pub fn new(primers: Arc<Primers>, level: Level) -> Result<Amplicons> {
        Ok(Amplicons { sites: plan(&primers.query, level)?, primers })
    }

    /// The product between a primer on the forward strand and one further on.
    fn product(&self, left: &Hit, right: &Hit) -> Option<Hit> {
        let Primers { strand: wanted, lengths, trim, .. } = &*self.primers;
        let faces =
            left.pattern ^ right.pattern == 1 && right.strand != Strand::Forward && right.end >= left.end;
        if !faces || !lengths.contains(&(right.end - left.start)) {
            return None;
        }
        let strand = match left.pattern % 2 {
            _ if *wanted == Strand::Both && self.primers.is_one_primer(left.pattern as usize / 2) => {
                Strand::Both
            }
            0 => Strand::Forward,
            _ => Strand::Reverse,
        };
        let span = if *trim { left.end..right.start } else { left.start..right.end };
        let is_wanted = !span.is_empty() && (*wanted == strand || *wanted == Strand::Both);
        is_wanted.then(|| Hit::new(span, left.pattern / 2, strand, (left.errors + right.errors) as usize))
    }
}

impl Matcher for Amplicons {
    fn name(&self) -> String {
        format!("primer pairs by {}", self.sites.name())
    }

    fn reach(&self) -> Reach {
        let sites = self.sites.reach();
        Reach {
            before: if self.primers.trim { sites.after } else { 0 },
            after: *self.primers.lengths.end(),
            past_turn: Some(sites.after),
            ..sites
        }
    }

    fn lookup(&self) -> Option<Lookup<'_>> {
        self.sites.lookup().map(|sites| Lookup { lag: self.reach().before, ..sites })
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        Box::new(AmpliconSearcher {
            amplicons: self,
            reach: self.reach(),
            searcher: self.sites.searcher(),
            sites: Vec::new(),
        })
    }
}

struct AmpliconSearcher<'a> {
    amplicons: &'a Amplicons,
    reach: Reach,
    searcher: Box<dyn Searcher + 'a>,
    sites: Vec<Hit>,
}

impl Searcher for AmpliconSearcher<'_> {
    fn search(
        &mut self,
        chunk: &Chunk,
        starts: Range<usize>,
        hits: &mut Vec<Hit>,
        limit: usize,
    ) -> Result<(), TooManyHits> {
        let Reach { before, after, .. } = self.reach;
        let around = starts.start.saturating_sub(before).max(chunk.parts[0].letters.start)
            ..(starts.end + after).min(chunk.letters().len());
        self.sites.clear();
        // Asking for fewer starts would not make the sites within one product's length fewer.
        self.searcher.search(
            chunk,
            around,
            &mut self.sites,
            if starts.len() > after { limit } else { usize::MAX },
        )?;
        self.sites.sort_unstable_by_key(|site| (site.pattern, site.strand == Strand::Forward, *site));
        self.sites.dedup();
        for left in self.sites.iter().filter(|site| site.strand != Strand::Reverse) {
            let part = &chunk.parts[chunk.part_at(left.start)];
            if !starts.contains(if self.amplicons.primers.trim { &left.end } else { &left.start }) {
                continue;
            }
            // On a circle the second primer starts within one turn of the first.
            let furthest =
                left.start + part.record_length().map_or(after, |length| after.min(length as usize));
            let key = |site: &Hit| (site.pattern, site.strand == Strand::Forward, site.start);
            let [from, to] = [left.start, furthest]
                .map(|start| self.sites.partition_point(|site| key(site) < (left.pattern ^ 1, false, start)));
            let rights = self.sites[from..to].iter().filter(|right| right.end <= part.letters.end);
            hits.extend(rights.filter_map(|right| self.amplicons.product(left, right)));
            if hits.len() > limit {
                return Err(TooManyHits);
            }
        }
        Ok(())
    }
}
