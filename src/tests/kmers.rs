//! The words of a reference, against a search for each.

use std::collections::HashSet;

use super::random::{self, pick};
use super::{Found, Record, assert_same, find, for_seeds, oracle, search};
use crate::input::Topology;
use crate::matcher;
use crate::pattern::{Query, Rules, Strand};

/// The rows by their definition.
pub fn hits_of(query: &Query, Record { name, letters }: &Record) -> Vec<Found> {
    let (length, mut hits) = (query.kmer.unwrap(), Vec::new());
    let plain = |letters: &[u8]| {
        letters.iter().map(|&letter| oracle::fold(letter, Rules::default())).collect::<Vec<u8>>()
    };
    let beyond = if query.topology == Topology::Circular { length - 1 } else { 0 };
    let text: Vec<u8> = letters.iter().cycle().take(letters.len() + beyond).copied().collect();
    for pattern in 0..query.patterns.len() {
        let reference = plain(query.patterns.letters(pattern));
        let words: HashSet<&[u8]> = reference
            .windows(length)
            .filter(|word| word.iter().all(|letter| b"ACGT".contains(letter)))
            .collect();
        for (start, text) in text.windows(length).enumerate() {
            let (word, turned) = (plain(text), oracle::reverse_complement(&plain(text)));
            let strands = match query.strand {
                Strand::Both if word == turned => vec![Strand::Both],
                Strand::Both => vec![Strand::Forward, Strand::Reverse],
                one => vec![one],
            };
            for strand in strands
                .into_iter()
                .filter(|&strand| words.contains(&**if strand == Strand::Reverse { &turned } else { &word }))
            {
                let text = String::from_utf8_lossy(text).into();
                hits.push(Found {
                    record: name.clone(),
                    start,
                    end: start + length,
                    strand,
                    pattern,
                    errors: 0,
                    text,
                });
            }
        }
    }
    hits.sort();
    hits
}

#[test]
fn each_word_of_each_pattern_is_found() {
    for_seeds(300, |rng| {
        let (records, length) = (random::records(rng, 3000), pick(rng, &[1, 4, 9, 12, 16, 21, 31, 32]));
        let mut patterns = vec![random::letters(rng, b"ACGT", length)];
        for _ in 0..rng.usize(..5) {
            let size = 1 + random::size(rng, &[40, 400]);
            patterns.push(find::mutant(rng, &records, size, 3));
        }
        let query = find::query(rng, &patterns, Rules::default());
        let query = Query { kmer: Some(length), topology: random::topology(rng), ..query };
        let (file, reading) = (random::fasta(rng, &records), random::reading(rng));
        let options = random::options(rng, &file);
        let (found, _) = search(&file, &*matcher::plan(&query, reading.level).unwrap(), &reading, options);
        let expected: Vec<Found> = records.iter().flat_map(|record| hits_of(&query, record)).collect();
        assert_same(&found, &expected, (length, query.strand, query.topology));
    });
}
