//! The table for exact needles that are each one whole seed. It holds the words themselves and what makes their
//! hits, so one look at memory decides a place.

use super::words::SeedWords;
use crate::matcher::Hit;
use crate::matcher::table::{BloomFilter, Hash, Word, staggered};
use crate::pattern::{Needle, Rules, Strand};
use crate::simd::{Classifier, Simd, base_code, block_at, low_bits, pages, prefetch};
use crate::text::is_plain_dna;

const SLOTS: usize = 5;
/// The words that a line has on average. About one line in twelve then overflows.
const LOAD: usize = 3;
const STRANDS: [Strand; 4] = [Strand::Forward, Strand::Reverse, Strand::Both, Strand::Both];
/// In a line, marks a place in [`Dictionary::lists`]. There, marks an owner that another follows.
const MORE: u32 = 1 << 31;

/// One line of the cache.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Line {
    words: [Word; SLOTS],
    /// Each is a pattern above two bits for the strand.
    owners: [u32; SLOTS],
    /// One more than there are slots if some words have gone on to the next line.
    count: u32,
}

/// The patterns and strands that have a word.
#[derive(Clone, Copy)]
pub struct Owners(u32);

pub struct Dictionary {
    pub filter: BloomFilter,
    lines: Vec<Line>,
    /// The owners of the words that have several. It is never empty.
    lists: Vec<u32>,
    /// The text letters that a needle's can match.
    bases: Classifier,
    length: usize,
}

impl Dictionary {
    /// The dictionary and each member's word, unless some member needs more than that to decide a hit.
    /// The owners of one word keep their order.
    pub fn new(seed_words: &SeedWords, length: usize, members: &[u32]) -> Option<(Dictionary, Vec<Word>)> {
        let needles = seed_words.needles;
        if needles.tolerance.errors > 0 || needles.tolerance.indels {
            return None;
        }
        let (bases, mut words) = (bases(needles.rules)?, pages::with_capacity(members.len()));
        for &index in members {
            let Needle { letters, pam, .. } = needles.get(index);
            (letters.len() == length && pam == 0 && is_plain_dna(letters)).then_some(())?;
            words.push(seed_words.only_word(letters)?);
        }
        let lines = pages::filled(Line::default(), words.len() / LOAD + 1);
        let filter = BloomFilter::with_room_for(words.len());
        let (mut dictionary, mut others) =
            (Dictionary { filter, lines, lists: vec![0], bases, length }, Vec::new());
        for (later, now) in staggered(words.len(), 8) {
            for &word in &words[later] {
                dictionary.filter.prefetch(Hash::of(word));
                dictionary.prefetch(word);
            }
            for (&index, &word) in members[now.clone()].iter().zip(&words[now]) {
                let Needle { pattern, strand, .. } = needles.get(index);
                let owner = pattern << 2 | strand as u32;
                match dictionary.find(word) {
                    Some(place) => others.push((place, owner)),
                    None => dictionary.insert(word, owner),
                }
            }
        }
        others.sort_by_key(|&(place, _)| place);
        for group in others.chunk_by(|a, b| a.0 == b.0) {
            let (Dictionary { lines, lists, .. }, (line, slot)) = (&mut dictionary, group[0].0);
            let first = std::mem::replace(&mut lines[line].owners[slot], MORE | lists.len() as u32);
            let (&(_, last), earlier) = group.split_last().expect("no group is empty");
            lists.push(MORE | first);
            lists.extend(earlier.iter().map(|(_, owner)| MORE | owner).chain([last]));
        }
        Some((dictionary, words))
    }

    fn insert(&mut self, word: Word, owner: u32) {
        self.filter.insert(Hash::of(word), 0);
        let mut number = self.home(word);
        while self.lines[number].count as usize >= SLOTS {
            self.lines[number].count = SLOTS as u32 + 1;
            number = (number + 1) % self.lines.len();
        }
        let line = &mut self.lines[number];
        (line.words[line.count as usize], line.owners[line.count as usize]) = (word, owner);
        line.count += 1;
    }

    #[inline(always)]
    fn home(&self, word: Word) -> usize {
        Hash::of(word).below(self.lines.len())
    }

    #[inline(always)]
    pub fn prefetch(&self, word: Word) {
        prefetch(&self.lines[self.home(word)]);
    }

    /// A word's line and slot.
    #[inline(always)]
    fn find(&self, word: Word) -> Option<(usize, usize)> {
        let mut number = self.home(word);
        loop {
            let Line { words, count, .. } = &self.lines[number];
            let same = words.iter().rfold(0, |same, &other| 2 * same + u32::from(other == word));
            if same.trailing_zeros() < *count {
                return Some((number, same.trailing_zeros() as usize));
            } else if *count as usize <= SLOTS {
                return None;
            }
            number = if number + 1 < self.lines.len() { number + 1 } else { 0 };
        }
    }

    /// Whose a word is. It starts to fetch what [`Dictionary::take_hits`] will need.
    #[inline(always)]
    pub fn owners(&self, word: Word) -> Option<Owners> {
        let (line, slot) = self.find(word)?;
        let owner = self.lines[line].owners[slot];
        // Without a branch, which could not be foreseen.
        prefetch(&self.lists[if owner & MORE == 0 { 0 } else { (owner & !MORE) as usize }]);
        Some(Owners(owner))
    }

    /// The hits of a word that the text's codes spell at this position.
    #[inline(always)]
    pub fn take_hits<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        at: usize,
        Owners(owner): Owners,
        mut take: impl FnMut(Hit),
    ) {
        let flags = simd.classify(&self.bases, block_at(text, at as isize, &mut [0; 64]));
        if !simd.any(flags, 0b1111) & low_bits(self.length) != 0 {
            return;
        }
        let mut take = |owner: u32| {
            take(Hit::new(at..at + self.length, (owner & !MORE) >> 2, STRANDS[owner as usize % 4], 0))
        };
        if owner & MORE == 0 {
            return take(owner);
        }
        for &owner in &self.lists[(owner & !MORE) as usize..] {
            take(owner);
            if owner & MORE == 0 {
                break;
            }
        }
    }
}

/// Tells the letters that A, C, G or T matches, if their codes then say which does.
fn bases(rules: Rules) -> Option<Classifier> {
    // The sieve treats ambiguous text apart.
    let rules = Rules { ambiguous_text: false, ..rules };
    let classes = b"ACGT".map(|base| rules.class(base));
    let classifier = Classifier::new(&classes.each_ref().map(Vec::as_slice));
    let flags =
        |letter: u8| u8::from(classes[usize::from(base_code(letter))].contains(&letter)) << base_code(letter);
    (0..=255).all(|letter| classifier.flags(letter) == flags(letter)).then_some(classifier)
}
