//! The tuned, parallel textbook algorithms against brute force and their plain forms' counts.

use super::random::{self, pick};
use super::{Record, assert_same, find, for_seeds, oracle, search};
use crate::matcher::textbook::{Algorithm, BoyerMoore, Textbook};
use crate::pattern::{Rules, Strand};

fn plain_count(algorithm: Algorithm, pattern: &[u8], text: &[u8]) -> u64 {
    algorithm.search(pattern, text, &mut |_| {})
}

#[test]
fn hits_and_counts_are_those_of_one_pass() {
    for_seeds(1200, |rng| {
        let mut records = random::records(rng, 20_000);
        if rng.u8(..4) == 0 {
            let (period, length) = (rng.usize(1..5), rng.usize(..5000));
            let letters = random::letters(rng, b"AC", period).into_iter().cycle().take(length).collect();
            records = vec![Record { name: "periodic".into(), letters }];
        }
        let mut pattern = |_| {
            let length = 1 + random::size(rng, &[4, 12, 30, 150]);
            let mut pattern = random::pattern(rng, &records, length);
            if rng.u8(..3) == 0 {
                pattern[rng.usize(..length)] = b'G';
            }
            pattern
        };
        let patterns: Vec<_> = (0..2).map(&mut pattern).collect();
        let rules = Rules { literal: true, case_sensitive: rng.u8(..5) == 0, ..Rules::default() };
        let count = rng.usize(1..=2);
        let query = find::query(rng, &patterns[..count], rules);
        let (algorithm, file, reading) =
            (pick(rng, &Algorithm::ALL), random::fasta(rng, &records), random::reading(rng));
        let options = random::options(rng, &file);

        let matcher = Textbook::new(algorithm, &query, reading.level).unwrap();
        let (found, summary) = search(&file, &matcher, &reading, options.clone());
        assert_same(&found, &oracle::find(&query, &records), (algorithm, &options));

        let fold =
            |letters: &[u8]| letters.iter().map(|&letter| oracle::fold(letter, rules)).collect::<Vec<_>>();
        let mut expected = 0;
        for (index, forward) in patterns[..count].iter().enumerate() {
            for (strand, _) in oracle::strands(&query, index) {
                let pattern = if strand == Strand::Reverse {
                    oracle::reverse_complement(forward)
                } else {
                    forward.clone()
                };
                let counts = records
                    .iter()
                    .map(|record| plain_count(algorithm, &fold(&pattern), &fold(&record.letters)));
                expected += counts.sum::<u64>();
            }
        }
        assert_eq!(summary.comparisons, expected, "{algorithm:?} {options:?}");
    });
}

#[test]
fn three_as_in_ten() {
    let counts = Algorithm::ALL.map(|algorithm| plain_count(algorithm, b"AAA", b"AAAAAAAAAA"));
    assert_eq!(counts, [24, 17, 24, 24]);
}

#[test]
fn the_good_suffix_shift_is_the_least_that_could_match() {
    for_seeds(500, |rng| {
        let m = rng.usize(1..14);
        let pattern = random::letters(rng, b"AC", m);
        let tables = BoyerMoore::new(&pattern);
        let agrees =
            |shift: usize, from: usize| (from.max(shift)..m).all(|at| pattern[at - shift] == pattern[at]);
        for index in 0..m - 1 {
            let fits = |&shift: &usize| {
                agrees(shift, index + 1) && (shift > index || pattern[index - shift] != pattern[index])
            };
            assert_eq!(Some(tables.good_suffix(index)), (1..=m).find(fits));
        }
        assert_eq!(Some(tables.period()), (1..=m).find(|&shift| agrees(shift, 0)));
    });
}
