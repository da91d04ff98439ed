//! The filter for many needles: the text's words are looked up in a table of the needles' seeds.
//!
//! A *gate* spares most lookups. It holds every shorter word inside a seed, so it need look at
//! only every few positions of the text. Each step works through a whole tile before the next
//! begins, which lets its cache misses overlap.

mod codes;
mod plan;
mod spell;
mod table;

use super::check::Checker;
use crate::matcher::Crowded;
use crate::pages;
use crate::pattern::{Needles, Tolerance};
use crate::simd::{Kernel, Level, Simd, prefetch, set_bits};
use codes::{Codes, Print, mask};
use spell::{Design, Speller};
use table::{Entry, Filter, Hash, Table, TakeBatch};

/// Positions of the gate in a tile.
const TILE: usize = 1024;
/// Letters coded before the first diagonal, for edits to stray into.
const MARGIN: usize = 64;

pub struct Seeds {
    sets: Vec<SeedSet>,
    /// For each needle, if errors are allowed. An exact seed leaves too little for a print to rule out.
    prints: Vec<Print>,
    tolerance: Tolerance,
    pub members: Vec<u32>,
}

struct SeedSet {
    design: Design,
    gate: Option<Filter>,
    table: Table,
    /// The least and the greatest offset of a seed.
    offsets: (usize, usize),
}

#[derive(Default)]
pub struct Scratch {
    codes: Codes,
    passed: Vec<(usize, u64)>,
    words: Vec<(usize, Hash, [u32; 2])>,
    places: Vec<(u32, usize)>,
}

impl Seeds {
    /// Takes the needles that seeds suit, and returns the others.
    pub fn plan(needles: &Needles) -> (Option<Seeds>, Vec<u32>) {
        let speller = Speller::new(needles);
        let (groups, rest) = plan::plan(&speller);
        if groups.is_empty() {
            return (None, rest);
        }
        let mut prints = Vec::new();
        if needles.tolerance.errors > 0 {
            prints = pages::with_capacity(needles.len());
            prints.extend(needles.iter().map(|needle| speller.print(needle.letters)));
        }
        let seeds = Seeds {
            members: groups.iter().flat_map(|(_, members)| members).copied().collect(),
            sets: groups
                .into_iter()
                .map(|(design, members)| SeedSet::new(&speller, design, members))
                .collect(),
            prints,
            tolerance: needles.tolerance,
        };
        (Some(seeds), rest)
    }

    /// Of the passes alone, in cycles for each letter.
    pub fn cost(&self) -> f32 {
        self.sets.iter().map(|set| plan::pass_cost(set.design)).sum()
    }

    pub fn describe(&self) -> String {
        let lengths: Vec<String> = self.sets.iter().map(|set| set.design.length.to_string()).collect();
        format!("seeds of {} letters", lengths.join(", "))
    }

    /// Proposes every diagonal on which a needle's seed matches, unless its print rules it out.
    pub fn scan(&self, level: Level, scratch: &mut Scratch, checker: &mut Checker) -> Result<(), Crowded> {
        level.run(Scan { seeds: self, scratch, checker })
    }

    #[inline(always)]
    fn may_match(&self, codes: &Codes, needle: u32, at: usize) -> bool {
        let Some(&print) = self.prints.get(needle as usize) else { return true };
        match self.tolerance.drift() {
            0 => codes.mismatches(print, at) <= self.tolerance.errors,
            1 => codes.is_within_edits::<3>(print, at),
            2 => codes.is_within_edits::<5>(print, at),
            3 => codes.is_within_edits::<7>(print, at),
            4 | 5 => codes.is_within_edits::<11>(print, at),
            _ => true,
        }
    }
}

impl SeedSet {
    fn new(speller: &Speller, design: Design, mut members: Vec<u32>) -> SeedSet {
        // Hits then come out in the order of their rows, and need little sorting.
        members.sort_by_key(|&index| speller.needles.strand(index));
        let (mut seeds, mut words) = (Vec::new(), 0.0);
        for index in members {
            let needle = speller.needles.get(index);
            for window in speller.windows(&needle, design.errors) {
                let (offset, count) =
                    speller.place(&needle, window, design).expect("the planner chose a design that fits");
                seeds.push((index, offset as u32));
                words += f64::from(count);
            }
        }
        let words = words.min(4_f64.powi(design.length as i32)) as usize;
        let each_batch = |take: &mut TakeBatch| {
            let (mut variants, mut batch) = (Vec::new(), Vec::new());
            for seeds in seeds.chunks(32) {
                batch.clear();
                for &(index, offset) in seeds {
                    speller.spell(
                        &speller.needles.get(index).letters[offset as usize..],
                        design,
                        &mut variants,
                    );
                    batch.extend(
                        variants.iter().map(|&word| (word, Entry::new(index, offset, Hash::of(word)))),
                    );
                }
                take(&batch);
            }
        };
        let gate = (design.stride > 1).then(|| {
            let (mut gate, mask) = (Filter::with_room_for(words * design.stride), mask(design.gate_length()));
            each_batch(&mut |batch| {
                let inside = || {
                    batch.iter().flat_map(|(word, _)| {
                        (0..design.stride).map(move |shift| (Hash::of(word >> shift & mask), shift))
                    })
                };
                inside().for_each(|(hash, _)| gate.prefetch(hash));
                inside().for_each(|(hash, shift)| gate.insert(hash, design.stride - 1 - shift));
            });
            gate
        });
        let offsets = || seeds.iter().map(|&(_, offset)| offset as usize);
        let offsets = (offsets().min().unwrap_or(0), offsets().max().unwrap_or(0));
        SeedSet { design, gate, table: Table::new(words, each_batch), offsets }
    }

    /// Fills `words` with those that may be seeds, of `count` strides from `first` on.
    #[inline(always)]
    fn find_words(&self, first: usize, count: usize, Scratch { codes, passed, words, .. }: &mut Scratch) {
        let (Design { stride, length, .. }, table) = (self.design, &self.table);
        let (gate, gate_mask) =
            (self.gate.as_ref().unwrap_or(&table.filter), mask(self.design.gate_length()));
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
    scratch: &'a mut Scratch,
    checker: &'a mut Checker<'c>,
}

impl Kernel for Scan<'_, '_> {
    type Output = Result<(), Crowded>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Result<(), Crowded> {
        let Scan { seeds, scratch, checker } = self;
        let (base, diagonals) =
            (checker.diagonals.start - MARGIN as isize, MARGIN..MARGIN + checker.diagonals.len());
        let furthest = seeds.sets.iter().map(|set| set.offsets.1).max().unwrap_or(0);
        scratch.codes.fill(
            simd,
            checker.letters(),
            base..base + (diagonals.end + furthest + MARGIN) as isize,
        );
        for set in &seeds.sets {
            let (stride, end) = (set.design.stride, diagonals.end + set.offsets.1);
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
                        let mut row = 0;
                        for &(needle, at) in batch.iter().rev() {
                            row = 2 * row + u64::from(seeds.may_match(codes, needle, at));
                        }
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
