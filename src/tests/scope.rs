//! Circles, slices, flanks, alignments and products against their definitions.

use std::sync::Arc;

use anyhow::Result;
use fastrand::Rng;

use super::random::{self, pick};
use super::{Found, Record, assert_same, find, for_seeds, oracle, search};
use crate::input::{Input, Slice, Topology};
use crate::matcher::{self, Amplicons};
use crate::pattern::align::Column;
use crate::pattern::{Primers, Query, Rules, Strand};
use crate::pipeline::{Flow, Options, Pipeline, Step};
use crate::report::{Row, Subject};
use crate::text::Strings;

/// The hits that start in one turn of a record that is written out many times, if it is a circle.
pub fn hits_of(query: &Query, record: &Record) -> Vec<Found> {
    let length = record.letters.len();
    if query.topology != Topology::Circular || length == 0 {
        return oracle::find(query, std::slice::from_ref(record));
    }
    let turns = 200_usize.div_ceil(length);
    let unrolled = Record { name: record.name.clone(), letters: record.letters.repeat(2 * turns + 1) };
    let inside = oracle::find(query, &[unrolled]).into_iter().filter(|hit| hit.start / length == turns);
    inside
        .map(|hit| Found { start: hit.start - turns * length, end: hit.end - turns * length, ..hit })
        .collect()
}

fn random_query(rng: &mut Rng) -> (Vec<Record>, Query) {
    let (mut records, length) = (random::records(rng, 1500), rng.usize(4..30));
    let errors = pick(rng, &[0, 1, 3]);
    let pattern = find::mutant(rng, &records, length, errors);
    for record in &mut records {
        let turn = rng.usize(..=record.letters.len().min(length));
        record.letters.rotate_left(turn);
    }
    let mut query =
        Query { topology: random::topology(rng), ..find::query(rng, &[pattern], Rules::default()) };
    find::tolerate(rng, &mut query, errors, length);
    (records, query)
}

#[test]
fn circles_slices_and_best_hits() {
    for_seeds(600, |rng| {
        let (records, query) = random_query(rng);
        let within =
            rng.bool().then(|| Slice { start: rng.i64(-80..40), end: rng.bool().then(|| rng.i64(-40..200)) });
        let (query, best, mut expected) = (Query { within, ..query }, rng.bool(), Vec::new());
        for record in &records {
            let mut hits = hits_of(&query, record);
            hits.retain(|hit| within.is_none_or(|slice| oracle::is_inside(hit, slice, record.letters.len())));
            let fewest = hits.iter().map(|hit| hit.errors).min();
            expected.extend(hits.into_iter().filter(|hit| !best || Some(hit.errors) == fewest));
        }
        let max_hits = (rng.u8(..4) == 0).then(|| rng.u64(1..5));
        expected.truncate(max_hits.map_or(usize::MAX, |most| most as usize));
        let (file, reading) = (random::fasta(rng, &records), random::reading(rng));
        let options =
            Options { within, best, max_hits, context: pick(rng, &[0, 0, 9]), ..random::options(rng, &file) };
        let (found, _) =
            search(&file, &*matcher::plan(&query, reading.level).unwrap(), &reading, options.clone());
        assert_same(&found, &expected, (&query, options));
    });
}

/// Records of GenBank that say they are circular, among others that do not; and some with gaps.
#[test]
fn declared_circles_and_dropped_gaps() {
    for_seeds(300, |rng| {
        let (mut records, query) = random_query(rng);
        let (topology, degap) =
            (pick(rng, &[Topology::AsDeclared, Topology::AsDeclared, Topology::Linear]), rng.bool());
        let (mut file, mut expected) = (Vec::new(), Vec::new());
        for record in &mut records {
            let shape = pick(rng, &["circular", "linear"]);
            let letters = String::from_utf8_lossy(&record.letters).replace("GA", pick(rng, &["GA", "G.-A"]));
            file.extend(
                format!("LOCUS {} 9 bp DNA {shape}\nORIGIN\n 1 {letters}\n//\n", record.name).bytes(),
            );
            record.letters = letters.bytes().filter(|letter| !degap || !b"-.".contains(letter)).collect();
            let is_circle = shape == "circular" && topology == Topology::AsDeclared;
            let own = Query {
                topology: if is_circle { Topology::Circular } else { Topology::Linear },
                ..query.clone()
            };
            expected.extend(hits_of(&own, record));
        }
        let (query, reading) = (Query { topology, ..query }, random::reading(rng));
        let options = Options { degap, context: pick(rng, &[0, 0, 9]), ..random::options(rng, &file) };
        let (found, summary) =
            search(&file, &*matcher::plan(&query, reading.level).unwrap(), &reading, options.clone());
        assert_same(&found, &expected, (&query, options));
        assert_eq!(
            summary.has_gaps,
            records.iter().any(|record| record.letters.iter().any(|letter| b"-.".contains(letter)))
        );
    });
}

/// Checks each row's flanks and alignment.
fn inspect(step: &Step, query: &Query, records: &[Record], width: usize) -> Result<Flow> {
    for row in Row::of(step, query, false) {
        let letters = &records.iter().find(|record| record.name.as_bytes() == row.record).unwrap().letters;
        let around = row.start as isize - width as isize..row.end as isize + width as isize;
        let wrap = |at: isize| {
            if query.topology == Topology::Circular { at.rem_euclid(letters.len() as isize) } else { at }
        };
        let mut expected: Vec<u8> = around.filter_map(|at| letters.get(wrap(at) as usize).copied()).collect();
        if row.hit.strand == Strand::Reverse {
            expected = oracle::reverse_complement(&expected);
        }
        let ([upstream, downstream], matched) = (row.flanks(width), row.matched());
        assert_eq!([upstream, matched.clone(), downstream].concat(), expected);

        let columns = query.columns(row.hit, &matched);
        // Pairs of PAMs of one total length can put the pattern at several places, and any may be the hit's.
        let is_aligned = |[before, after]: [&[u8]; 2]| {
            let matches = |(&wanted, &found): (&u8, &u8)| oracle::letters_match(wanted, found, query.rules);
            let mut pams = before.iter().zip(&matched).chain(after.iter().rev().zip(matched.iter().rev()));
            let (mut pattern, mut text) =
                (before.iter().chain(query.patterns.letters(0)).chain(after), matched.iter());
            let is_true = |&column: &Column| match column {
                Column::Deletion => text.next().is_some(),
                Column::Insertion => pattern.next().is_some(),
                _ => pattern.next().zip(text.next()).map(matches) == Some(column == Column::Match),
            };
            pams.all(matches) && columns.iter().all(is_true) && pattern.chain(text).next().is_none()
        };
        assert!(query.pams().any(is_aligned), "{columns:?} over {}: {query:?}", matched.escape_ascii());
        assert_eq!(
            columns.iter().filter(|&&column| column != Column::Match).count(),
            row.hit.errors as usize
        );
    }
    Ok(Flow::Continue(()))
}

#[test]
fn flanks_and_alignments() {
    for_seeds(400, |rng| {
        let ((records, query), context) = (random_query(rng), rng.usize(..50));
        let (file, reading) = (random::fasta(rng, &records), random::reading(rng));
        let (matcher, options) = (matcher::plan(&query, reading.level).unwrap(), random::options(rng, &file));
        let input = Input::from_reader(b"", file.as_slice(), &reading).unwrap();
        Pipeline::new(&*matcher, Options { context, best: rng.bool(), ..options })
            .visit(input, |step| inspect(step, &query, &records, context))
            .unwrap();
    });
}

fn products(primers: &Primers, record: &Record) -> Vec<Found> {
    let (sites, length) = (hits_of(&primers.query, record), record.letters.len());
    let mut products = Vec::new();
    for left in sites.iter().filter(|site| site.strand != Strand::Reverse) {
        for right in
            sites.iter().filter(|site| site.strand != Strand::Forward && site.pattern == left.pattern ^ 1)
        {
            let turn = if primers.query.topology == Topology::Circular && right.start < left.start {
                length
            } else {
                0
            };
            let (inner, outer) = (left.end..right.start + turn, left.start..right.end + turn);
            let span = if primers.trim { inner } else { outer.clone() };
            if right.start + turn >= left.start
                && outer.end >= left.end
                && primers.lengths.contains(&outer.len())
                && !span.is_empty()
            {
                let [forward, reverse] = primers.pair(left.pattern / 2);
                let strand = if forward.eq(reverse) {
                    Strand::Both
                } else {
                    [Strand::Forward, Strand::Reverse][left.pattern % 2]
                };
                let (start, text) = (
                    span.start % length,
                    span.clone().map(|at| record.letters[at % length] as char).collect(),
                );
                let (pattern, errors) = (left.pattern / 2, left.errors + right.errors);
                products.push(Found {
                    record: record.name.clone(),
                    start,
                    end: start + span.len(),
                    strand,
                    pattern,
                    errors,
                    text,
                });
            }
        }
    }
    products.sort();
    products.dedup();
    products
}

#[test]
fn amplicons() {
    for_seeds(400, |rng| {
        let (records, errors) = (random::records(rng, 1000), rng.usize(..2));
        let patterns: Vec<Vec<u8>> =
            (0..4).map(|index| find::mutant(rng, &records, 3 + index + 2 * errors, 0)).collect();
        let patterns = pick(rng, &[&patterns[..], &[patterns[0].clone(), patterns[0].clone()]]).to_vec();
        let mut query = Query {
            topology: random::topology(rng),
            strand: Strand::Both,
            ..find::query(rng, &patterns, Rules::default())
        };
        (query.tolerance.errors, query.tolerance.exact_end) = (errors, rng.usize(..3));
        let lengths = rng.usize(..20)..=rng.usize(20..150);
        let primers = Arc::new(Primers {
            query,
            names: Strings::default(),
            strand: Strand::Both,
            lengths,
            trim: rng.bool(),
        });
        let (file, reading) = (random::fasta(rng, &records), random::reading(rng));
        let matcher = Amplicons::new(primers.clone(), reading.level).unwrap();
        let (found, _) = search(&file, &matcher, &reading, random::options(rng, &file));
        let expected: Vec<Found> = records.iter().flat_map(|record| products(&primers, record)).collect();
        assert_same(&found, &expected, (&primers.query, &primers.lengths, primers.trim));
    });
}
