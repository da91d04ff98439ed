//! Files of weight matrices. Each format finds the lines of a matrix, and all check them alike.

mod line;
mod meme;
mod tables;
mod transfac;

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::workbook;
use crate::input::{self, FileError, Keep, Lines, Text};
use crate::pattern::matrix::{MAX_COLUMNS, Matrix};
use crate::text::{count_usual_bases, excerpt, grouped};
use line::Line;

/// The file is held in memory.
const MOST_BYTES: usize = 256 << 20;
/// What probabilities are taken to be of where the file does not say.
const USUAL_SITES: f64 = 20.0;
/// How far from 1 rounded probabilities may add up to.
const ROUNDING: f64 = 0.05;
const MOST_COUNT: f64 = 1e15;

/// A matrix as it was read.
#[derive(Default)]
struct Draft {
    /// The line on which it begins.
    line: u64,
    /// Its numbers may be probabilities.
    matrix: Matrix,
    sites: Option<f64>,
}

/// In the file's order. An error is a [`FileError`].
pub fn read(path: &Path, warn: &dyn Fn(String)) -> Result<Vec<Matrix>> {
    let parsed = Text::open(path).and_then(|text| parse(text, input::stem(input::name_of(path)), warn));
    Ok(parsed.map_err(|cause| FileError { path: path.into(), cause })?)
}

/// [`read`], for a file that is open. `name` is for the matrices that have none.
pub fn parse(mut text: Text, name: &[u8], warn: &dyn Fn(String)) -> Result<Vec<Matrix>> {
    let mut matrices = Vec::new();
    if let Some(kind) = workbook::Kind::of(text.head())? {
        workbook::each_sheet(kind, &mut text, |sheet, rows| {
            parse_lines(rows, sheet.as_bytes()).map(|found| matrices.extend(found))
        })?;
    } else {
        check_kind(&text)?;
        let (mut lines, mut kept, mut size) = (Lines::new(&mut text, Keep::Words), Vec::new(), 0);
        while let Some((number, line)) = lines.next()? {
            size += line.len();
            ensure!(size <= MOST_BYTES, "the limit for a file of matrices is {} MiB", MOST_BYTES >> 20);
            kept.push((number, line.to_vec()));
        }
        matrices = parse_lines(kept, name)?;
    }
    text.warnings().into_iter().for_each(warn);
    ensure!(
        !matrices.is_empty(),
        "it holds no matrix in the format of JASPAR, MEME, TRANSFAC or HOMER, and no bare one"
    );
    Ok(matrices)
}

fn check_kind(text: &Text) -> Result<()> {
    let has = |words: &str| memchr::memmem::find(text.head(), words.as_bytes()).is_some();
    ensure!(
        !(has("<?xml") || has("<html"))
            || !["<MEME", "<STREME", "<dreme", "<title>MEME"].into_iter().any(has),
        "this is the XML or HTML of a MEME program; give the .txt file beside it"
    );
    text.check_kind()?;
    let letters = count_usual_bases(text.head());
    let is_sequence = 2 * letters > text.head().len() || (text.head().starts_with(b"@") && has("\n+"));
    ensure!(
        !is_sequence && !text.has_only_records(),
        "this is sequence; the matrices come first, as in: dnafind motif jaspar.txt genome.fa"
    );
    Ok(())
}

fn parse_lines(lines: Vec<(u64, Vec<u8>)>, name: &[u8]) -> Result<Vec<Matrix>> {
    let lines = Line::all(lines);
    let drafts = if meme::is_format(&lines) {
        meme::read(&lines)?
    } else if transfac::is_format(&lines) {
        transfac::read(&lines)?
    } else {
        tables::read(&lines)?
    };
    let are_several = drafts.len() > 1;
    let finish = |(mut draft, number): (Draft, u64)| {
        if draft.matrix.id.is_empty() {
            let suffix = if are_several { format!("_{number}") } else { String::new() };
            draft.matrix.id = [name, suffix.as_bytes()].concat();
        }
        let place = format!("line {}, matrix {}", draft.line, excerpt(&draft.matrix.id));
        draft.finish().context(place)
    };
    drafts.into_iter().zip(1..).map(finish).collect()
}

fn is_probabilities(column: &[f64; 4]) -> bool {
    (column.iter().sum::<f64>() - 1.0).abs() <= ROUNDING
}

impl Draft {
    fn finish(self) -> Result<Matrix> {
        let Draft { mut matrix, sites, .. } = self;
        let columns = &mut matrix.counts;
        ensure!(!columns.is_empty(), "it has no numbers; was the file cut short?");
        ensure!(
            columns.len() <= MAX_COLUMNS,
            "it has {} columns, and the limit is {MAX_COLUMNS}",
            columns.len()
        );
        ensure!(
            columns.as_flattened().iter().all(|&count| count >= 0.0),
            "it has negative numbers, as weights do; give the counts or the probabilities (.pcm, .pfm) instead"
        );
        ensure!(columns.as_flattened().iter().any(|&count| count > 0.0), "all its numbers are 0");
        let sum = |column: &[f64; 4]| column.iter().sum::<f64>();
        let probable = columns.iter().filter(|column| is_probabilities(column)).count();
        let has_fractions = columns.as_flattened().iter().any(|count| count.fract() != 0.0);
        match columns.iter().position(|column| !is_probabilities(column) && sum(column) > 0.0) {
            None => {
                columns.as_flattened_mut().iter_mut().for_each(|share| *share *= sites.unwrap_or(USUAL_SITES))
            }
            Some(odd) if sites.is_some() || (has_fractions && 2 * probable >= columns.len()) => bail!(
                "the probabilities at position {} add up to {:.3}, and not to 1",
                odd + 1,
                sum(&columns[odd])
            ),
            Some(_) => {}
        }
        ensure!(
            columns.as_flattened().iter().all(|&count| count <= MOST_COUNT),
            "the limit for a count is {}",
            grouped(MOST_COUNT as u64)
        );
        Ok(matrix)
    }
}
