//! The filter for many needles: words sampled from the text are looked up in a table of the
//! needles' words, behind a bit filter small enough to stay in cache.

mod plan;
mod spell;

use super::check::Checker;
use crate::matcher::Crowded;
use crate::matcher::tile::code_planes;
use crate::pattern::Needles;
use crate::simd::{Kernel, Level, Simd};
use spell::{Design, Speller, Word};

/// Words of 64 letters that are coded at a time.
const TILE: usize = 128;

pub struct Seeds {
    design: Design,
    pub members: Vec<u32>,
    /// Two bits of one cell are set for each word. Its length is a power of two.
    filter: Vec<u64>,
    /// Where each bucket's entries begin. There is a power of two of them, and one end.
    buckets: Vec<u32>,
    entries: Vec<Entry>,
    /// The least and the greatest offset of a word.
    offsets: (isize, isize),
}

/// A needle (26 bits), the word's offset in it (24), and 14 more bits of the word's hash.
#[derive(Clone, Copy)]
struct Entry(u64);

impl Entry {
    fn new(needle: u32, offset: usize, hash: Hash) -> Entry {
        Entry(u64::from(needle) << 38 | (offset as u64) << 14 | hash.tag())
    }

    fn needle(self) -> u32 {
        (self.0 >> 38) as u32
    }

    fn offset(self) -> isize {
        (self.0 >> 14 & 0xff_ffff) as isize
    }

    fn may_have(self, hash: Hash) -> bool {
        self.0 & 0x3fff == hash.tag()
    }
}

#[derive(Clone, Copy, Default)]
struct Hash(u64);

impl Hash {
    #[inline(always)]
    fn of(word: Word) -> Hash {
        let product = u128::from(word) * 0x9e37_79b9_7f4a_7c15;
        Hash((product >> 64) as u64 ^ product as u64)
    }

    /// One of `count` slots, a power of two.
    #[inline(always)]
    fn slot(self, count: usize) -> usize {
        (self.0 >> 32) as usize & (count - 1)
    }

    #[inline(always)]
    fn bits(self) -> u64 {
        1 << (self.0 >> 20 & 63) | 1 << (self.0 >> 26 & 63)
    }

    fn tag(self) -> u64 {
        self.0 >> 6 & 0x3fff
    }
}

/// Tables for the needles that they suit, and the needles that are left.
pub fn plan(needles: &Needles) -> (Vec<Seeds>, Vec<u32>) {
    let speller = Speller::new(needles);
    let (tables, rest) = plan::plan(&speller);
    (tables.into_iter().map(|(design, members)| Seeds::new(&speller, design, members)).collect(), rest)
}

impl Seeds {
    fn new(speller: &Speller, design: Design, members: Vec<u32>) -> Seeds {
        // In batches, so that the cache misses of neighbouring words overlap.
        let each_batch = |take: &mut dyn FnMut(&[(Hash, Entry)])| {
            let (mut variants, mut batch) = (Vec::new(), Vec::new());
            for &index in &members {
                speller.spell(&speller.needles.get(index), design, &mut variants, |word, offset| {
                    batch.push((Hash::of(word), Entry::new(index, offset, Hash::of(word))));
                });
                if batch.len() > 1000 {
                    take(&std::mem::take(&mut batch));
                }
            }
            take(&batch);
        };
        let (mut count, mut offsets) = (0, (isize::MAX, 0));
        each_batch(&mut |batch| {
            count += batch.len();
            batch.iter().for_each(|(_, entry)| {
                offsets = (offsets.0.min(entry.offset()), offsets.1.max(entry.offset()))
            });
        });
        let (cells, slots) = ((count / 4).next_power_of_two().max(2048), (count / 3).next_power_of_two());
        let (mut filter, mut buckets, mut entries) =
            (vec![0; cells], vec![0_u32; slots + 1], vec![Entry(0); count]);
        each_batch(&mut |batch| {
            for (hash, _) in batch {
                filter[hash.slot(cells)] |= hash.bits();
                buckets[hash.slot(slots)] += 1;
            }
        });
        (1..=slots).for_each(|slot| buckets[slot] += buckets[slot - 1]);
        each_batch(&mut |batch| {
            for &(hash, entry) in batch {
                buckets[hash.slot(slots)] -= 1;
                entries[buckets[hash.slot(slots)] as usize] = entry;
            }
        });
        Seeds { design, members, filter, buckets, entries, offsets }
    }

    pub fn describe(&self) -> String {
        format!("seeds ({} letters, every {})", self.design.length, self.design.stride)
    }

    /// Proposes every diagonal on which a needle's word lies over a sampled word of the text.
    pub fn scan(&self, level: Level, found: &mut Vec<Found>, checker: &mut Checker) -> Result<(), Crowded> {
        let (first, end) = (checker.diagonals.start + self.offsets.0, checker.diagonals.end + self.offsets.1);
        let span = TILE * 64 / self.design.stride * self.design.stride;
        found.resize(TILE * 64, Found::default());
        for base in (first..end).step_by(span) {
            let length = span.min((end - base) as usize);
            let count = level.run(Sample { seeds: self, text: checker.letters(), base, length, found });
            // One loop for each level of the table lets the cache misses within a loop overlap.
            for Found { hash, entries, .. } in &mut found[..count] {
                let slot = hash.slot(self.buckets.len() - 1);
                *entries = [self.buckets[slot], self.buckets[slot + 1]];
            }
            for Found { entries: [from, to], hash, .. } in &mut found[..count] {
                *from += u32::from(from < to && !self.entries[*from as usize].may_have(*hash));
            }
            for &Found { at, hash, entries: [from, to] } in &found[..count] {
                for entry in
                    self.entries[from as usize..to as usize].iter().filter(|entry| entry.may_have(hash))
                {
                    checker.propose(entry.needle(), base + at as isize - entry.offset());
                }
                checker.has_room()?;
            }
        }
        Ok(())
    }
}

/// A word of the text that passed the bit filter.
#[derive(Clone, Copy, Default)]
pub struct Found {
    hash: Hash,
    at: usize,
    entries: [u32; 2],
}

/// Samples `length` letters from `base` on, and counts what it has put in `found`.
struct Sample<'a> {
    seeds: &'a Seeds,
    text: &'a [u8],
    base: isize,
    length: usize,
    found: &'a mut [Found],
}

impl Kernel for Sample<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let Sample { seeds: Seeds { design, filter, .. }, text, base, length, found } = self;
        let (mut low, mut high, words) = ([0; TILE + 1], [0; TILE + 1], length.div_ceil(64) + 1);
        code_planes(simd, text, base, &mut low[..words], &mut high[..words]);
        let (low, high) = (low.map(u64::to_le_bytes), high.map(u64::to_le_bytes));
        let (mask, mut count, mut at) = ((1 << design.length) - 1, 0, 0);
        // The remainders change nothing, but spare the bounds checks.
        let bits = |plane: &[u8], at: usize| {
            plane[at / 8 % (8 * TILE)..].first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes))
                >> (at % 8)
                & mask
        };
        let found = &mut found[..64 * TILE];
        while at < length {
            let hash = Hash::of(bits(low.as_flattened(), at) | bits(high.as_flattened(), at) << 32);
            let next = &mut found[count % (64 * TILE)];
            (next.hash, next.at) = (hash, at);
            count += usize::from(!filter[hash.slot(filter.len())] & hash.bits() == 0);
            at += design.stride;
        }
        count
    }
}
