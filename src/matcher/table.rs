//! A hash table of words, and a filter small enough to stay in cache.

use std::ops::Range;

use crate::simd::{pages, prefetch};

/// Up to 32 letters, at two bits each.
pub type Word = u64;

/// A word's hash, of which the table and the filter each use their own bits.
#[derive(Clone, Copy, Default)]
pub struct Hash(u64);

impl Hash {
    #[inline(always)]
    pub fn of(word: Word) -> Hash {
        Hash(word.wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    /// One of `count` slots, a power of two from 2 to 2²⁶. Only the top bits depend on the whole word.
    #[inline(always)]
    fn slot(self, count: usize) -> usize {
        self.0.wrapping_shr(count.trailing_zeros().wrapping_neg()) as usize
    }

    /// One of any number of slots, for a multiplication more.
    #[inline(always)]
    pub fn below(self, count: usize) -> usize {
        ((u128::from(self.0) * count as u128) >> 64) as usize
    }

    /// Three distances within a cell, whose sums give the places of four bits.
    #[inline(always)]
    fn turns(self) -> (u32, u32, u32) {
        (self.0.rotate_right(24) as u32, self.0.rotate_right(30) as u32, self.0.rotate_right(36) as u32)
    }

    fn tag(self) -> u64 {
        self.0 >> 24 & 0x3fff
    }
}

/// Cuts `0..count` into groups of `size`, and pairs each with a later one, whose memory is to be fetched first.
///
/// A prefetch that walks the page tables holds up the work behind it, so the walks overlap only where
/// prefetches stand together. Too many together leave the processor idle instead.
#[inline(always)]
pub fn staggered(count: usize, size: usize) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
    let group = move |end: usize| end.saturating_sub(size).min(count)..end.min(count);
    (1..count.div_ceil(size) + 3).map(move |next| (group(next * size), group(next.saturating_sub(2) * size)))
}

/// A Bloom filter that sets four bits of one cell for each word. It turns them by the word's mark,
/// so one lookup tells all the marks that a word may have.
pub struct BloomFilter(Vec<u64>);

impl BloomFilter {
    pub fn with_room_for(words: usize) -> BloomFilter {
        // A false alarm costs less than a cache miss, so a large filter is packed tighter.
        let cells = words.clamp(2048, 1 << 15).max(words / 4);
        BloomFilter(pages::filled(0, cells.next_power_of_two().min(1 << 26)))
    }

    #[inline]
    pub fn insert(&mut self, hash: Hash, mark: usize) {
        let (slot, (a, b, c)) = (hash.slot(self.0.len()), hash.turns());
        let one = (1_u64 << mark).rotate_left(c);
        let two = one | one.rotate_left(b);
        self.0[slot] |= two | two.rotate_left(a);
    }

    /// Tells a word's marks. A loop that holds this need not read the filter's place and size anew.
    #[inline(always)]
    pub fn marks(&self) -> impl Fn(Hash) -> u64 {
        let cells = self.0.as_slice();
        #[inline(always)]
        move |hash| {
            let (cell, (a, b, c)) = (cells[hash.slot(cells.len())], hash.turns());
            let two = cell & cell.rotate_right(a);
            (two & two.rotate_right(b)).rotate_right(c)
        }
    }

    /// Likewise starts to fetch a word's cell.
    #[inline(always)]
    pub fn prefetcher(&self) -> impl Fn(Hash) {
        let cells = self.0.as_slice();
        #[inline(always)]
        move |hash| prefetch(&cells[hash.slot(cells.len())])
    }

    /// Whether lookups are likely to miss the cache.
    pub fn is_large(&self) -> bool {
        self.0.len() > 1 << 15
    }

    #[inline(always)]
    pub fn prefetch(&self, hash: Hash) {
        self.prefetcher()(hash);
    }
}

/// A needle (26 bits), its seed's offset in it (24), and 14 more bits of the word's hash.
#[derive(Clone, Copy)]
pub struct Entry(u64);

impl Entry {
    pub fn new(needle: u32, offset: u32, hash: Hash) -> Entry {
        Entry(u64::from(needle) << 38 | u64::from(offset) << 14 | hash.tag())
    }

    pub fn needle(self) -> u32 {
        (self.0 >> 38) as u32
    }

    pub fn offset(self) -> usize {
        (self.0 >> 14 & 0xff_ffff) as usize
    }

    /// For a word at this position of a longer text than any needle.
    pub fn at(position: usize, hash: Hash) -> Entry {
        Entry((position as u64) << 14 | hash.tag())
    }

    pub fn position(self) -> usize {
        (self.0 >> 14) as usize
    }

    pub fn may_have(self, hash: Hash) -> bool {
        self.0 & 0x3fff == hash.tag()
    }
}

pub type TakeBatch<'t> = dyn FnMut(&[(Word, Entry)]) + 't;

/// From a word to the needles that have it as a seed, and a few that do not.
pub struct Table {
    pub filter: BloomFilter,
    /// Where each bucket's entries begin. There is a power of two of them, and one end.
    buckets: Vec<u32>,
    pub entries: Vec<Entry>,
}

impl Table {
    /// `each_batch` hands over about `words` different words, and does so twice to spare a copy of
    /// them. Entries of one word keep their order.
    pub fn new(words: usize, each_batch: impl Fn(&mut TakeBatch)) -> Table {
        let slots = words.next_power_of_two().clamp(2, 1 << 26);
        let (mut filter, mut buckets) = (BloomFilter::with_room_for(words), pages::filled(0_u32, slots + 2));
        each_batch(&mut |batch| {
            let hashes = batch.iter().map(|&(word, _)| Hash::of(word));
            for hash in hashes.clone() {
                filter.prefetch(hash);
                prefetch(&buckets[hash.slot(slots) + 2]);
            }
            for hash in hashes {
                filter.insert(hash, 0);
                buckets[hash.slot(slots) + 2] += 1;
            }
        });
        (1..slots + 2).for_each(|slot| buckets[slot] += buckets[slot - 1]);
        let mut entries = pages::filled(Entry(0), buckets.pop().unwrap_or(0) as usize);
        // Each bucket's start lies one place on, and filling the bucket turns it into the next one's.
        each_batch(&mut |batch| {
            let next = |&(word, _): &(Word, Entry)| &buckets[Hash::of(word).slot(slots) + 1];
            batch.iter().map(next).for_each(prefetch);
            batch.iter().filter_map(|word| entries.get(*next(word) as usize)).for_each(prefetch);
            for &(word, entry) in batch {
                let next = &mut buckets[Hash::of(word).slot(slots) + 1];
                entries[*next as usize] = entry;
                *next += 1;
            }
        });
        Table { filter, buckets, entries }
    }

    /// The first and the end of the entries that may be this word's.
    #[inline(always)]
    pub fn bucket(&self, hash: Hash) -> [u32; 2] {
        let slot = hash.slot(self.buckets.len() - 1);
        [self.buckets[slot], self.buckets[slot + 1]]
    }
}
