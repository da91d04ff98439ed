//! The filter for many needles: the text's words are looked up in a table of the needles' seeds.
//!
//! A *gate* spares most lookups. It holds every shorter word inside a seed, so it need look at
//! only every few positions of the text. Each step works through a whole tile before the next
//! begins, which lets its cache misses overlap.

mod plan;
mod words;

use std::ops::Range;

use super::check::Checker;
use crate::matcher::TooManyHits;
use crate::matcher::codes::{Codes, Fingerprint, mask};
use crate::matcher::table::{BloomFilter, Entry, Hash, Table, TakeBatch};
use crate::pattern::{Needles, Tolerance};
use crate::simd::pages;
use crate::simd::{Kernel, Level, Simd, prefetch, set_bits};
use words::{SeedShape, SeedWords};

/// Positions of the gate in a tile.
const TILE: usize = 1024;
/// Letters coded before the first diagonal, for edits to stray into.
const MARGIN: usize = 64;

/// The tables of some needles' seeds, which cost one pass apiece however many needles they hold.
pub struct Seeds {
    sets: Vec<SeedSet>,
    /// For each needle, if errors are allowed. An exact seed leaves too little for a fingerprint to rule out.
    fingerprints: Vec<Fingerprint>,
    tolerance: Tolerance,
}

/// The seeds of one shape.
struct SeedSet {
    shape: SeedShape,
    gate: Option<BloomFilter>,
    table: Table,
    /// The least and the greatest offset of a seed.
    offsets: (usize, usize),
}

/// One thread's working memory.
#[derive(Default)]
pub struct Scratch {
    codes: Codes,
    passed: Vec<(usize, u64)>,
    words: Vec<(usize, Hash, [u32; 2])>,
    places: Vec<(u32, usize)>,
}

impl Seeds {
    /// What all the needles would cost with seeds or probes, in cycles for each letter.
    pub fn estimate(needles: &Needles) -> f32 {
        plan::estimate(&SeedWords::new(needles))
    }

    /// Takes those of the needles that seeds suit, and returns the others in order.
    pub fn plan(needles: &Needles, members: Vec<u32>) -> (Option<Seeds>, Vec<u32>) {
        let seed_words = SeedWords::new(needles);
        let (groups, rest) = plan::plan(&seed_words, members);
        if groups.is_empty() {
            return (None, rest);
        }
        let mut fingerprints = Vec::new();
        if needles.tolerance.errors > 0 {
            fingerprints = pages::with_capacity(needles.len());
            fingerprints.extend(needles.iter().map(|needle| seed_words.coder.fingerprint(needle.letters)));
        }
        let seeds = Seeds {
            sets: groups
                .into_iter()
                .map(|(shape, members)| SeedSet::new(&seed_words, shape, members))
                .collect(),
            fingerprints,
            tolerance: needles.tolerance,
        };
        (Some(seeds), rest)
    }

    /// Of the passes alone, in cycles for each letter.
    pub fn cost(&self) -> f32 {
        self.sets.iter().map(|set| plan::pass_cost(set.shape)).sum()
    }

    pub fn describe(&self) -> String {
        let lengths: Vec<String> = self.sets.iter().map(|set| set.shape.length.to_string()).collect();
        format!("seeds of {} letters", lengths.join(", "))
    }

    /// Proposes every diagonal on which a needle's seed matches, unless its fingerprint rules it out.
    pub fn scan(
        &self,
        level: Level,
        diagonals: Range<isize>,
        scratch: &mut Scratch,
        checker: &mut Checker,
    ) -> Result<(), TooManyHits> {
        level.run(Scan { seeds: self, diagonals, scratch, checker })
    }

    /// Those of up to 64 needles and places that their fingerprints do not rule out.
    #[inline(always)]
    fn may_match<S: Simd>(&self, simd: S, codes: &Codes, places: &[(u32, usize)]) -> u64 {
        let Tolerance { errors, indels, .. } = self.tolerance;
        if errors == 0 {
            return !0 >> (64 - places.len());
        }
        let places = places.iter().map(|&(needle, at)| (self.fingerprints[needle as usize], at));
        codes.may_match(simd, places, errors, indels)
    }
}

impl SeedSet {
    fn new(seed_words: &SeedWords, shape: SeedShape, mut members: Vec<u32>) -> SeedSet {
        // Hits then come out in the order of their rows, and need little sorting.
        members.sort_by_key(|&index| seed_words.needles.strand(index));
        let (mut seeds, mut words) = (Vec::new(), 0.0);
        for index in members {
            let needle = seed_words.needles.get(index);
            for window in seed_words.windows(&needle, shape.errors) {
                let (offset, count) = seed_words
                    .place(&needle, window.clone(), shape)
                    .expect("the planner chose a shape that fits");
                seeds.push((index, offset as u32, window.end as u32));
                words += f64::from(count);
            }
        }
        let words = words.min(4_f64.powi(shape.length as i32)) as usize;
        let each_batch = |take: &mut TakeBatch| {
            let (mut variants, mut batch) = (Vec::new(), Vec::new());
            for seeds in seeds.chunks(32) {
                batch.clear();
                for &(index, offset, end) in seeds {
                    seed_words.spell(
                        &seed_words.needles.get(index).letters[offset as usize..end as usize],
                        shape,
                        &mut variants,
                    );
                    batch.extend(
                        variants.iter().map(|&word| (word, Entry::new(index, offset, Hash::of(word)))),
                    );
                }
                take(&batch);
            }
        };
        let gate = (shape.stride > 1).then(|| {
            let (mut gate, mask) =
                (BloomFilter::with_room_for(words * shape.stride), mask(shape.gate_length()));
            each_batch(&mut |batch| {
                let inside = || {
                    batch.iter().flat_map(|(word, _)| {
                        (0..shape.stride).map(move |shift| (Hash::of(word >> shift & mask), shift))
                    })
                };
                inside().for_each(|(hash, _)| gate.prefetch(hash));
                inside().for_each(|(hash, shift)| gate.insert(hash, shape.stride - 1 - shift));
            });
            gate
        });
        let offsets = || seeds.iter().map(|&(_, offset, _)| offset as usize);
        let offsets = (offsets().min().unwrap_or(0), offsets().max().unwrap_or(0));
        SeedSet { shape, gate, table: Table::new(words, each_batch), offsets }
    }

    /// Fills `words` with those that may be seeds, of `count` strides from `first` on.
    #[inline(always)]
    fn find_words(&self, first: usize, count: usize, Scratch { codes, passed, words, .. }: &mut Scratch) {
        let (SeedShape { stride, length, .. }, table) = (self.shape, &self.table);
        let (gate, gate_mask) = (self.gate.as_ref().unwrap_or(&table.filter), mask(self.shape.gate_length()));
        let starts = (0..count).map(|index| first + index * stride);
        let gate_hash = |start: usize| Hash::of(codes.word(start + stride - 1) & gate_mask);
        if gate.is_large() {
            for start in starts.clone() {
                gate.prefetch(gate_hash(start));
            }
        }
        passed.resize(TILE, (0, 0));
        let (passed, mut kept) = (&mut passed[..TILE], 0);
        for start in starts {
            let marks = gate.marks(gate_hash(start)) & ((1 << stride) - 1);
            passed[kept % TILE] = (start, marks);
            kept += usize::from(marks != 0);
        }
        words.clear();
        for &(start, marks) in &passed[..kept] {
            for at in set_bits(marks).map(|mark| start + mark) {
                let hash = Hash::of(codes.word(at) & mask(length));
                table.filter.prefetch(hash);
                words.push((at, hash, [0; 2]));
            }
        }
        if stride > 1 {
            kept = 0;
            for index in 0..words.len() {
                words[kept] = words[index];
                kept += (table.filter.marks(words[index].1) & 1) as usize;
            }
            words.truncate(kept);
        }
        words.iter_mut().for_each(|(_, hash, bucket)| *bucket = table.bucket(*hash));
        words.iter().filter_map(|(_, _, [from, _])| table.entries.get(*from as usize)).for_each(prefetch);
    }
}

struct Scan<'a, 'c> {
    seeds: &'a Seeds,
    diagonals: Range<isize>,
    scratch: &'a mut Scratch,
    checker: &'a mut Checker<'c>,
}

impl Kernel for Scan<'_, '_> {
    type Output = Result<(), TooManyHits>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Result<(), TooManyHits> {
        let Scan { seeds, diagonals, scratch, checker } = self;
        let (base, diagonals) = (diagonals.start - MARGIN as isize, MARGIN..MARGIN + diagonals.len());
        let furthest = seeds.sets.iter().map(|set| set.offsets.1).max().unwrap_or(0);
        scratch.codes.fill(
            simd,
            checker.letters(),
            base..base + (diagonals.end + furthest + MARGIN) as isize,
        );
        for set in &seeds.sets {
            let (stride, end) = (set.shape.stride, diagonals.end + set.offsets.1);
            for first in (diagonals.start + set.offsets.0..end).step_by(TILE * stride) {
                set.find_words(first, (end - first).div_ceil(stride).min(TILE), scratch);
                let Scratch { codes, words, places, .. } = scratch;
                for (index, &(at, hash, [from, to])) in words.iter().enumerate() {
                    for entry in set.table.entries.get(from as usize..to as usize).unwrap_or_default() {
                        let diagonal = at.wrapping_sub(entry.offset());
                        if entry.may_have(hash) && diagonals.contains(&diagonal) {
                            places.push((entry.needle(), diagonal));
                        }
                    }
                    if places.len() < TILE && index + 1 < words.len() {
                        continue;
                    }
                    for batch in places.chunks(64) {
                        let row = seeds.may_match(simd, codes, batch);
                        set_bits(row).for_each(|bit| checker.needles.prefetch_origin(batch[bit].0));
                        set_bits(row).for_each(|bit| checker.needles.prefetch_letters(batch[bit].0));
                        set_bits(row)
                            .for_each(|bit| checker.propose(batch[bit].0, base + batch[bit].1 as isize));
                    }
                    places.clear();
                    checker.has_room()?;
                }
            }
        }
        Ok(())
    }
}
