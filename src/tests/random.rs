//! Random texts, files and settings, biased towards the awkward.

use fastrand::Rng;

use super::Record;
use crate::input::{ReadOptions, Topology};
use crate::pipeline::Options;
use crate::simd::Level;

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// A size below one of these limits, so that small ones are as common as large ones.
pub fn size(rng: &mut Rng, limits: &[usize]) -> usize {
    let limit = pick(rng, limits);
    rng.usize(..limit)
}

pub fn letters(rng: &mut Rng, alphabet: &[u8], length: usize) -> Vec<u8> {
    (0..length).map(|_| pick(rng, alphabet)).collect()
}

/// Random stretches, repeats, gaps, codes and lower case.
pub fn dna(rng: &mut Rng, length: usize) -> Vec<u8> {
    let mut text = Vec::new();
    while text.len() < length {
        let (stretch, period) = (1 + size(rng, &[10, 100, 3000]), rng.usize(1..6));
        text.extend(match rng.u8(..12) {
            0 => vec![b'N'; stretch.min(200)],
            1 => letters(rng, b"ACGTACGTUuRYKMSWBDHVNn-", stretch),
            2 => letters(rng, b"acgt", stretch),
            3 => letters(rng, b"AC", stretch),
            4..=6 => letters(rng, b"ACGT", period).into_iter().cycle().take(stretch).collect(),
            _ => letters(rng, b"ACGT", stretch),
        });
    }
    text.truncate(length);
    text
}

/// One long record, or many short ones, of up to `total` letters together.
pub fn records(rng: &mut Rng, total: usize) -> Vec<Record> {
    let count = 1 + size(rng, &[1, 4, 60]);
    let total = size(rng, &[100, total / 8, total]);
    let record = |number| {
        let length = rng.usize(..=total / count);
        Record { name: format!("r{number}"), letters: dna(rng, length) }
    };
    (0..count).map(record).collect()
}

/// Mostly a piece of a record, often from one of its ends, on either strand.
pub fn pattern(rng: &mut Rng, records: &[Record], length: usize) -> Vec<u8> {
    let text = &records[rng.usize(..records.len())].letters;
    let Some(last) = text.len().checked_sub(length) else { return letters(rng, b"ACGT", length) };
    let inside = rng.usize(..=last);
    let start = pick(rng, &[0, last, inside, inside, inside]);
    let piece = text[start..start + length].iter().map(|&letter| if letter == b'-' { b'A' } else { letter });
    if rng.bool() { piece.collect() } else { super::oracle::reverse_complement(&piece.collect::<Vec<_>>()) }
}

/// Wrapped at one width, ragged or unwrapped, with LF or CRLF, and perhaps no last newline.
pub fn fasta(rng: &mut Rng, records: &[Record]) -> Vec<u8> {
    let (line_end, width, ragged) =
        (pick(rng, &["\n", "\r\n"]), pick(rng, &[1, 7, 60, 70, 100_000]), rng.bool());
    let mut file = Vec::new();
    for Record { name, letters } in records {
        let comment = "ACGT > ".repeat(size(rng, &[1, 1, 4, 60]));
        file.extend(format!(">{name} {comment}{line_end}").bytes());
        let mut rest = letters.as_slice();
        while !rest.is_empty() {
            let width = if ragged { rng.usize(1..=width) } else { width };
            file.extend(rest.split_off(..width.min(rest.len())).unwrap());
            file.extend(line_end.bytes());
        }
    }
    file.truncate(file.len() - pick(rng, &[0, line_end.len()]));
    file
}

/// Chunks down to one byte, but no more than a few thousand of them.
pub fn options(rng: &mut Rng, file: &[u8]) -> Options {
    let chunk_size = (1 + size(rng, &[1, 10, 300, 5000, 100_000])).max(file.len() / 1000);
    Options { threads: Some(pick(rng, &[1, 1, 2, 5])), chunk_size: Some(chunk_size), ..Options::default() }
}

pub fn topology(rng: &mut Rng) -> Topology {
    pick(rng, &[Topology::Circular, Topology::AsDeclared])
}

pub fn reading(rng: &mut Rng) -> ReadOptions {
    ReadOptions::new(pick(rng, &Level::available()), false)
}
