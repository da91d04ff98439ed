//! The engine behind `find`: a quick, lossless filter proposes places, and a check decides them.
//!
//! A place is a *diagonal*: the text position that a needle's first letter lies over. It may be
//! negative or run off a record, since the filters see the chunk as one text.

mod check;
mod long;
mod planes;
mod probe;
mod tile;

use std::ops::Range;

use super::{Crowded, Matcher, Reach, Searcher};
use crate::chunk::{Chunk, Hit};
use crate::pattern::Needles;
use crate::simd::Level;
use check::{Candidate, Checker};
use planes::Planes;

pub struct Sieve {
    needles: Needles,
    planes: Planes,
    level: Level,
}

impl Sieve {
    pub fn new(needles: Needles, level: Level) -> Sieve {
        let all: Vec<u32> = (0..needles.len() as u32).collect();
        Sieve { planes: Planes::new(&needles, &all), needles, level }
    }
}

impl Matcher for Sieve {
    fn name(&self) -> String {
        "bit planes".into()
    }

    fn reach(&self) -> Reach {
        Reach { before: 0, after: self.needles.longest() }
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        Box::new(SieveSearcher { sieve: self, tile: Vec::new(), candidates: Vec::new() })
    }
}

struct SieveSearcher<'s> {
    sieve: &'s Sieve,
    tile: Vec<u64>,
    candidates: Vec<Candidate>,
}

impl Searcher for SieveSearcher<'_> {
    fn search(
        &mut self,
        chunk: &Chunk,
        starts: Range<usize>,
        hits: &mut Vec<Hit>,
        limit: usize,
    ) -> Result<(), Crowded> {
        let Sieve { needles, planes, level } = self.sieve;
        let mut checker = Checker::new(needles, chunk, starts, &mut self.candidates, hits, limit);
        planes.scan(*level, &mut self.tile, &mut checker)?;
        checker.finish()
    }
}
