//! The engine behind `find`: quick, lossless filters propose places, and a check decides them.
//!
//! A place is a *diagonal*: the text position that a needle's first letter lies over. It may be
//! negative or run off a record, since the filters see the chunk as one text.

mod check;
mod edits;
mod long;
mod mismatches;
mod planes;
mod probe;
mod seeds;

use std::ops::Range;

use super::{Lookup, Matcher, Reach, Searcher, TooManyHits};
use crate::input::Chunk;
use crate::matcher::Hit;
use crate::pattern::{Needles, Query, iupac};
use crate::simd::Level;
use check::{Checker, Scratch};
use planes::Planes;
use seeds::Seeds;

/// A query's needles, each given to the filter that suits it.
pub struct Sieve {
    needles: Needles,
    seeds: Option<Seeds>,
    planes: Planes,
    /// The seeded needles once more, for where the text has codes that match more than seeds list.
    ambiguous: Option<Planes>,
    reach: Reach,
    level: Level,
}

impl Sieve {
    pub fn new(query: &Query, level: Level) -> Sieve {
        let needles = Needles::new(query);
        let (seeds, rest) = Seeds::plan(&needles);

        let ambiguous = seeds
            .as_ref()
            .filter(|_| needles.rules.ambiguous_text)
            .map(|seeds| Planes::new(&needles, &seeds.members));
        let drift = needles.tolerance.drift();
        let reach = Reach {
            before: 3 * drift + needles.spread,
            after: needles.longest() + 2 * drift,
            topology: query.topology,
            ..Reach::default()
        };
        Sieve { planes: Planes::new(&needles, &rest), seeds, ambiguous, needles, reach, level }
    }
}

impl Matcher for Sieve {
    fn name(&self) -> String {
        let planes = (!self.planes.is_empty()).then(|| "bit planes".into());
        self.seeds.iter().map(Seeds::describe).chain(planes).collect::<Vec<_>>().join(" and ")
    }

    fn reach(&self) -> Reach {
        self.reach
    }

    fn lookup(&self) -> Option<Lookup<'_>> {
        Some(Lookup {
            needles: &self.needles,
            lag: 0,
            cost: self.planes.cost + self.seeds.as_ref().map_or(0.0, Seeds::cost),
        })
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        Box::new(SieveSearcher {
            sieve: self,
            tile: Vec::new(),
            ambiguous_tile: Vec::new(),
            words: Default::default(),
            scratch: Scratch::default(),
        })
    }
}

struct SieveSearcher<'s> {
    sieve: &'s Sieve,
    tile: Vec<u64>,
    ambiguous_tile: Vec<u64>,
    words: seeds::Scratch,
    scratch: Scratch,
}

impl Searcher for SieveSearcher<'_> {
    fn search(
        &mut self,
        chunk: &Chunk,
        starts: Range<usize>,
        hits: &mut Vec<Hit>,
        limit: usize,
    ) -> Result<(), TooManyHits> {
        let Sieve { needles, seeds, planes, ambiguous, reach, level } = self.sieve;
        let mut checker = Checker::new(needles, chunk, starts, &mut self.scratch, hits, limit);
        let diagonals = checker.diagonals.clone();
        planes.scan(*level, diagonals.clone(), &mut self.tile, &mut checker)?;
        if let Some(seeds) = seeds {
            seeds.scan(*level, &mut self.words, &mut checker)?;
        }
        if let Some(planes) = ambiguous {
            for diagonals in near_codes(chunk.letters(), diagonals, *reach) {
                planes.scan(*level, diagonals, &mut self.ambiguous_tile, &mut checker)?;
            }
        }
        checker.finish()
    }
}

/// Those of the diagonals on which a needle can touch a letter that stands for several bases.
fn near_codes(text: &[u8], diagonals: Range<isize>, reach: Reach) -> Vec<Range<isize>> {
    /// Scanning a gap this short costs no more than starting again after it.
    const GAP: isize = 2048;
    let (before, after) = (reach.before as isize, reach.after as isize);
    let mut near: Vec<Range<isize>> = Vec::new();
    for at in (diagonals.start - before).max(0)..(diagonals.end + after).min(text.len() as isize) {
        if iupac::is_ambiguous(text[at as usize]) {
            let end = diagonals.end.min(at + before + 1);
            match near.last_mut() {
                Some(last) if at - after < last.end + GAP => last.end = end,
                _ => near.push(diagonals.start.max(at - after)..end),
            }
        }
    }
    near
}
