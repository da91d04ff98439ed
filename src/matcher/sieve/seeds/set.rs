//! The seeds of one shape, and how they are stored.

use super::dictionary::Dictionary;
use super::gate;
use super::words::{SeedShape, SeedWords};
use crate::matcher::table::{BloomFilter, Entry, Hash, Table, TakeBatch};

/// So many seeds are stored at once, which lets their cache misses overlap.
const BATCH: usize = 32;

pub struct SeedSet {
    pub shape: SeedShape,
    /// With a stride of one, the store's own filter serves.
    pub gate: Option<BloomFilter>,
    pub store: Store,
    /// The least and the greatest offset of a seed.
    pub offsets: (usize, usize),
    /// Whether a needle has several words, and so can be proposed twice for one place.
    pub may_repeat: bool,
}

pub enum Store {
    Table(Table),
    Dictionary(Box<Dictionary>),
}

impl Store {
    /// Holds the whole seeds.
    pub fn filter(&self) -> &BloomFilter {
        match self {
            Store::Table(table) => &table.filter,
            Store::Dictionary(dictionary) => &dictionary.filter,
        }
    }
}

impl SeedSet {
    pub fn new(seed_words: &SeedWords, shape: SeedShape, mut members: Vec<u32>) -> SeedSet {
        // Hits then come out in the order of their rows, and need little sorting.
        members.sort_by_key(|&index| seed_words.needles.strand(index));
        let Some((dictionary, words)) = Dictionary::new(seed_words, shape.length, &members) else {
            return SeedSet::with_table(seed_words, shape, members);
        };
        let mut gate = gate::new(shape, words.len());
        if let Some(gate) = &mut gate {
            gate::insert(gate, shape, words.into_iter());
        }
        let store = Store::Dictionary(dictionary.into());
        SeedSet { shape, gate, store, offsets: (0, 0), may_repeat: false }
    }

    fn with_table(seed_words: &SeedWords, shape: SeedShape, members: Vec<u32>) -> SeedSet {
        let (mut seeds, mut words) = (Vec::new(), 0.0);
        for &index in &members {
            let needle = seed_words.needles.get(index);
            for window in seed_words.windows(&needle, shape.errors) {
                let (offset, count) = seed_words
                    .place(&needle, window.clone(), shape)
                    .expect("the planner chose a shape that fits");
                seeds.push((index, offset as u32, window.end as u32));
                words += f64::from(count.max(1.0));
            }
        }
        let may_repeat = words > members.len() as f64;
        let words = words.min(4_f64.powi(shape.length as i32)) as usize;
        let each_batch = |take: &mut TakeBatch| {
            let (mut variants, mut batch) = (Vec::new(), Vec::new());
            for seeds in seeds.chunks(BATCH) {
                batch.clear();
                for &(index, offset, end) in seeds {
                    let letters = &seed_words.needles.get(index).letters[offset as usize..end as usize];
                    seed_words.spell(letters, shape, &mut variants);
                    batch.extend(
                        variants.iter().map(|&word| (word, Entry::new(index, offset, Hash::of(word)))),
                    );
                }
                take(&batch);
            }
        };
        let mut gate = gate::new(shape, words);
        if let Some(gate) = &mut gate {
            each_batch(&mut |batch| gate::insert(gate, shape, batch.iter().map(|&(word, _)| word)));
        }
        let offsets = || seeds.iter().map(|&(_, offset, _)| offset as usize);
        let offsets = (offsets().min().unwrap_or(0), offsets().max().unwrap_or(0));
        SeedSet { shape, gate, store: Store::Table(Table::new(words, each_batch)), offsets, may_repeat }
    }
}
