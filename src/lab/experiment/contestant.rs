//! The algorithms that an experiment runs.

use anyhow::Result;

use crate::input::{Input, ReadOptions};
use crate::matcher;
use crate::matcher::textbook::{Algorithm, BoyerMoore, Observer, Rule};
use crate::pattern::{Alphabet, Patterns, Query, Rules, Strand};
use crate::pipeline::{Flow, Options, Pipeline, Step};
use crate::simd::Level;

/// One curve of a chart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Contestant {
    Textbook(Algorithm),
    /// Boyer-Moore with the bad-character rule alone.
    BadCharacter,
    /// Boyer-Moore that does not compare again what a match has shown.
    Galil,
    /// Boyer-Moore that first shifts by the last few letters together.
    QGram,
    Find,
}

impl Contestant {
    pub fn key(self) -> &'static str {
        match self {
            Contestant::Textbook(algorithm) => algorithm.key(),
            Contestant::BadCharacter => "bm-bad-character",
            Contestant::Galil => "bm-galil",
            Contestant::QGram => "bm-q-gram",
            Contestant::Find => "find",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Contestant::Textbook(algorithm) => algorithm.name(),
            Contestant::BadCharacter => "BM bad character only",
            Contestant::Galil => "BM with Galil rule",
            Contestant::QGram => "BM with q-grams",
            Contestant::Find => "find",
        }
    }

    /// Prepares the pattern and searches the text. Returns the comparisons, which `find` does not count.
    pub fn run(
        self,
        pattern: &[u8],
        text: &[u8],
        is_dna: bool,
        hit: &mut (impl FnMut(usize) + Send),
    ) -> Result<Option<u64>> {
        Ok(Some(match self {
            Contestant::Textbook(algorithm) => algorithm.search(pattern, text, hit),
            Contestant::BadCharacter => bad_character_alone(pattern, text, hit),
            Contestant::Galil => galil(pattern, text, hit),
            Contestant::QGram => q_gram(pattern, text, hit),
            Contestant::Find => return find(pattern, text, is_dna, hit).map(|()| None),
        }))
    }
}

fn bad_character_alone(pattern: &[u8], text: &[u8], hit: &mut impl FnMut(usize)) -> u64 {
    struct Watcher<'h, F>(&'h mut F, usize);

    impl<F: FnMut(usize)> Observer for Watcher<'_, F> {
        fn hit(&mut self, start: usize) {
            (self.0)(start);
        }

        fn shifted(&mut self, _: usize, rule: Rule) {
            self.1 = if let Rule::Larger { bad_character, .. } = rule { bad_character } else { 1 };
        }
    }

    let (tables, mut watcher, mut start, mut comparisons) = (BoyerMoore::new(pattern), Watcher(hit, 0), 0, 0);
    while start + pattern.len() <= text.len() {
        comparisons += tables.step(text, start, 0, &mut watcher).comparisons as u64;
        start += watcher.1;
    }
    comparisons
}

/// After a match and a shift by the period, all but the last `period` letters are known to match.
fn galil(pattern: &[u8], text: &[u8], hit: &mut impl FnMut(usize)) -> u64 {
    let (tables, mut known, mut start, mut comparisons) = (BoyerMoore::new(pattern), 0, 0, 0);
    while start + pattern.len() <= text.len() {
        let step = tables.step(text, start, known, hit);
        comparisons += step.comparisons as u64;
        known = if step.matched { pattern.len() - step.shift } else { 0 };
        start += step.shift;
    }
    comparisons
}

/// Every base occurs near a pattern's end, so one letter allows only a short shift. Four together
/// are rare enough for a long one. Each letter read for the table counts as a comparison.
fn q_gram(pattern: &[u8], text: &[u8], hit: &mut impl FnMut(usize)) -> u64 {
    let (m, q) = (pattern.len(), pattern.len().min(4));
    let slot = |gram: &[u8]| gram.iter().fold(0, |slot, letter| slot << 2 | usize::from(letter >> 1 & 3));
    let mut shifts = [m - q + 1; 256];
    for (at, gram) in pattern.windows(q).enumerate() {
        shifts[slot(gram)] = m - q - at;
    }
    let (tables, mut start, mut comparisons) = (BoyerMoore::new(pattern), 0, 0);
    while let Some(gram) = text.get(start + m - q..start + m) {
        comparisons += q as u64;
        start += match shifts[slot(gram)] {
            0 => {
                let step = tables.step(text, start, 0, hit);
                comparisons += step.comparisons as u64;
                step.shift
            }
            shift => shift,
        };
    }
    comparisons
}

/// The whole pipeline, on one thread and one strand.
fn find(pattern: &[u8], text: &[u8], is_dna: bool, hit: &mut (impl FnMut(usize) + Send)) -> Result<()> {
    let mut patterns = Patterns::default();
    patterns.push(b"", &[pattern])?;
    let rules = Rules {
        alphabet: if is_dna { Alphabet::Dna } else { Alphabet::Text },
        literal: true,
        ..Rules::default()
    };
    let (query, level) = (Query { strand: Strand::Forward, ..Query::new(patterns, rules) }, Level::detect()?);
    let (input, options) = (
        Input::raw(b"", text, &ReadOptions::new(level, true)),
        Options { threads: Some(1), ..Options::default() },
    );
    let take = |step: &Step| {
        step.hits().iter().for_each(|found| hit(step.chunk().parts[0].coordinate(found.start) as usize));
        Ok(Flow::Continue(()))
    };
    let matcher = matcher::plan(&query, level)?;
    Pipeline::new(&*matcher, options).visit(input, take).map(drop)
}
