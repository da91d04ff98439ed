//! The passes over the text. Each step works through a whole tile before the next begins, which lets its
//! cache misses overlap.

use std::iter;
use std::ops::Range;

use super::Seeds;
use super::dictionary::{Dictionary, Owners};
use super::gate::{self, TILE, Tile};
use super::set::{SeedSet, Store};
use crate::matcher::TooManyHits;
use crate::matcher::codes::Codes;
use crate::matcher::sieve::check::Checker;
use crate::matcher::table::{Hash, Table, Word, staggered};
use crate::pattern::Tolerance;
use crate::simd::{Kernel, Simd, low_bits, prefetch, set_bits};

/// Letters coded before the first diagonal, for edits to stray into, and after the last.
const MARGIN: isize = 64;

/// One thread's working memory.
#[derive(Default)]
pub struct Scratch {
    gate: Option<Box<gate::Scratch>>,
    /// For the fingerprints.
    codes: Codes,
    words: Vec<(isize, Word)>,
    owners: Vec<(usize, Owners)>,
    buckets: Vec<[u32; 2]>,
    places: Vec<(u32, isize)>,
}

pub struct Scan<'a, 'c> {
    pub seeds: &'a Seeds,
    pub diagonals: Range<isize>,
    pub scratch: &'a mut Scratch,
    pub checker: &'a mut Checker<'c>,
}

impl Kernel for Scan<'_, '_> {
    type Output = Result<(), TooManyHits>;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) -> Result<(), TooManyHits> {
        let (seeds, text, Range { start, end }) =
            (self.seeds, self.checker.letters(), self.diagonals.clone());
        if seeds.tolerance.errors > 0 {
            self.scratch.codes.fill(simd, text, start - MARGIN..end + MARGIN);
        }
        for set in &seeds.sets {
            let (stride, end) = (set.shape.stride, end + set.offsets.1 as isize);
            for start in (start + set.offsets.0 as isize..end).step_by(TILE * stride) {
                let tile = Tile { text, start, strides: ((end - start) as usize).div_ceil(stride).min(TILE) };
                self.find_words(simd, tile, set);
                match &set.store {
                    Store::Dictionary(dictionary) => self.decide(simd, dictionary)?,
                    Store::Table(table) => self.propose(simd, table)?,
                }
            }
        }
        Ok(())
    }
}

impl Scan<'_, '_> {
    /// Lists the words of a tile that may be seeds.
    #[inline(always)]
    fn find_words<S: Simd>(&mut self, simd: S, tile: Tile, set: &SeedSet) {
        let (Scratch { gate: scratch, words, .. }, filter) = (&mut *self.scratch, set.store.filter());
        words.clear();
        tile.pass(
            simd,
            set.gate.as_ref().unwrap_or(filter),
            set.shape,
            scratch.get_or_insert_default(),
            |at, word| words.push((at, word)),
        );
        if set.gate.is_some() {
            let (mut kept, marks) = (0, filter.marks());
            for (later, now) in staggered(words.len(), 16) {
                words[later].iter().for_each(|&(_, word)| filter.prefetch(Hash::of(word)));
                for index in now {
                    let word = words[index];
                    words[kept] = word;
                    kept += (marks(Hash::of(word.1)) & 1) as usize;
                }
            }
            words.truncate(kept);
        }
    }

    #[inline(always)]
    fn decide<S: Simd>(&mut self, simd: S, dictionary: &Dictionary) -> Result<(), TooManyHits> {
        let Scan { diagonals, scratch: Scratch { words, owners, .. }, checker, .. } = self;
        owners.clear();
        for (later, now) in staggered(words.len(), 16) {
            words[later].iter().for_each(|&(_, word)| dictionary.prefetch(word));
            for &(at, word) in words[now].iter().filter(|(at, _)| (0..diagonals.end).contains(at)) {
                owners.extend(dictionary.owners(word).map(|owners| (at as usize, owners)));
            }
        }
        for &(at, owners) in &*owners {
            dictionary.take_hits(simd, checker.letters(), at, owners, |hit| checker.accept(iter::once(hit)));
            checker.has_room()?;
        }
        Ok(())
    }

    /// Proposes the needles that have the words, unless their fingerprints rule them out.
    #[inline(always)]
    fn propose<S: Simd>(&mut self, simd: S, table: &Table) -> Result<(), TooManyHits> {
        let Scan { seeds, diagonals, scratch: Scratch { codes, words, buckets, places, .. }, checker } = self;
        let (Tolerance { errors, indels, .. }, base) = (seeds.tolerance, diagonals.start - MARGIN);
        buckets.clear();
        buckets.extend(words.iter().map(|&(_, word)| table.bucket(Hash::of(word))));
        buckets.iter().filter_map(|&[from, _]| table.entries.get(from as usize)).for_each(prefetch);
        for (index, (&(at, word), &[from, to])) in words.iter().zip(&*buckets).enumerate() {
            for entry in table.entries.get(from as usize..to as usize).unwrap_or_default() {
                let diagonal = at - entry.offset() as isize;
                if entry.may_have(Hash::of(word)) && diagonals.contains(&diagonal) {
                    places.push((entry.needle(), diagonal));
                }
            }
            if places.len() < TILE && index + 1 < buckets.len() {
                continue;
            }
            for batch in places.chunks(64) {
                let fingerprints = batch
                    .iter()
                    .map(|&(needle, at)| (seeds.fingerprints[needle as usize], (at - base) as usize));
                let row = match errors {
                    0 => low_bits(batch.len()),
                    _ => codes.may_match(simd, fingerprints, errors, indels),
                };
                set_bits(row).for_each(|bit| checker.needles.prefetch_origin(batch[bit].0));
                set_bits(row).for_each(|bit| checker.needles.prefetch_letters(batch[bit].0));
                set_bits(row).for_each(|bit| checker.propose(batch[bit].0, batch[bit].1));
            }
            places.clear();
            checker.has_room()?;
        }
        Ok(())
    }
}
