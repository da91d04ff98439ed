//! A filter writes exactly the bytes of the records that it should keep, and mates stay in step.

use std::path::PathBuf;

use fastrand::Rng;

use super::random::{self, pick};
use super::{Record, for_seeds, formats, oracle};
use crate::input::FileError;
use crate::job::{Answer, Criteria, Filter, FrontEnd, Inputs, Notice, PatternSource, Resources, Search};
use crate::report::{Pairing, Selection};

struct Strict;

impl FrontEnd for Strict {
    fn notice(&self, _: Notice) {}

    fn fault(&self, error: FileError) -> anyhow::Result<()> {
        Err(error.into())
    }
}

/// The records of one side of the pairs, and their bytes.
fn mates(rng: &mut Rng, like: &[Record]) -> (Vec<Record>, Vec<Vec<u8>>) {
    let mate = |record: &Record| {
        let length = rng.usize(..=record.letters.len());
        Record { name: record.name.clone(), letters: random::dna(rng, length) }
    };
    let records: Vec<Record> = like.iter().map(mate).collect();
    let texts = formats::texts(rng, &records);
    (records, texts)
}

#[test]
fn kept_records_and_pairs_are_those_of_the_definition() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    for_seeds(500, |rng| {
        let like = random::records(rng, 16_000);
        let pairing = pick(rng, &[Pairing::Single, Pairing::Interleaved, Pairing::TwoFiles]);
        let doubled: Vec<Record> = like.iter().flat_map(|record| [record.clone(), record.clone()]).collect();
        let files = match pairing {
            Pairing::Interleaved => vec![mates(rng, &doubled)],
            _ => vec![mates(rng, &like), mates(rng, &like)],
        };
        // Each unit is kept or dropped whole. The limit is for each list of units.
        let unit = |places: &[(usize, usize)]| places.to_vec();
        let lists: Vec<Vec<Vec<(usize, usize)>>> = match pairing {
            Pairing::Single => {
                (0..2).map(|file| (0..like.len()).map(|at| unit(&[(file, at)])).collect()).collect()
            }
            Pairing::Interleaved => {
                vec![(0..like.len()).map(|at| unit(&[(0, 2 * at), (0, 2 * at + 1)])).collect()]
            }
            Pairing::TwoFiles => vec![(0..like.len()).map(|at| unit(&[(0, at), (1, at)])).collect()],
        };
        let mut paths: Vec<PathBuf> = Vec::new();
        for (number, (_, texts)) in files.iter().enumerate() {
            let bytes =
                if rng.u8(..4) == 0 { formats::compress(rng, &texts.concat()) } else { texts.clone() };
            paths.push(path(&format!("in{number}")));
            std::fs::write(&paths[number], bytes.concat()).unwrap();
        }

        let (length, invert, limit) = (rng.usize(1..7), rng.bool(), (rng.u8(..4) == 0).then(|| rng.u64(..5)));
        let pattern = PatternSource::Typed(random::pattern(rng, &files[0].0, length));
        let search = Search::new(&[pattern], &Criteria::default(), &Strict).unwrap();
        let is_apart = pairing != Pairing::Single && rng.bool();
        let (mut expected, mut kept) = ([Vec::<u8>::new(), Vec::new()], 0);
        let has_hit = |&(file, at): &(usize, usize)| {
            !oracle::find(search.subject.query(), &files[file].0[at..=at]).is_empty()
        };
        for list in lists {
            let units = list.iter().filter(|unit| unit.iter().any(has_hit) != invert);
            for unit in units.take(limit.map_or(usize::MAX, |limit| limit as usize)) {
                kept += 1;
                for (mate, &(file, at)) in unit.iter().enumerate() {
                    expected[if is_apart { mate } else { 0 }].extend(&files[file].1[at]);
                }
            }
        }

        let answer = Answer { max_count: limit, output: Some(path("out0")), ..Answer::default() };
        let job = Filter::new(
            &search,
            Selection { pairing, invert, ignores_mate_names: false },
            answer,
            is_apart.then(|| path("out1")),
        )
        .unwrap();
        let options = random::options(rng, &files[0].1.concat());
        let resources =
            Resources { threads: options.threads, chunk_size: options.chunk_size, mmap: rng.bool() };
        assert_eq!(job.run(Inputs::Paths(paths), resources, &Strict).unwrap().results, kept);
        for (mate, expected) in expected.iter().enumerate().take(1 + usize::from(is_apart)) {
            assert!(std::fs::read(path(&format!("out{mate}"))).unwrap() == *expected);
        }
    });
}
