//! What the targets in `fuzz/` run.

use crate::input::{Input, ReadOptions, Text};
use crate::pattern::files::{self, Columns, Expected};
use crate::pattern::matrix::{Background, Cutoff, Motif};
use crate::pattern::notation::{Remarks, Syntax};
use crate::pattern::{Alphabet, Patterns, PrimerList, Query, Rules, pams};
use crate::pipeline::{Flow, Options, Pipeline, Step};
use crate::simd::Level;

/// Adds each record's letters and name to the transcript.
fn transcribe(step: &Step, transcript: &mut Vec<u8>) -> anyhow::Result<Flow> {
    for part in step.finished_parts() {
        transcript.extend(&step.chunk().letters()[part.owned()]);
        if part.closed {
            transcript.extend([b">", step.chunk().name(part), b"\n"].concat());
        }
    }
    anyhow::ensure!(transcript.len() < 1 << 20, "enough");
    Ok(Flow::Continue(()))
}

/// Any bytes read the same in small blocks as in one, or fail in both.
pub fn sequence_file(bytes: &[u8]) {
    let Some((&size, file)) = bytes.split_first() else { return };
    let mut patterns = Patterns::default();
    patterns.push(b"", &[b"ACG"]).expect("a valid pattern");
    let reading = ReadOptions::new(Level::detect().expect("a level"), false);
    let matcher =
        crate::matcher::plan(&Query::new(patterns, Rules::default()), reading.level).expect("a valid query");
    let [whole, pieces] = [1 << 14, usize::from(size) + 1].map(|size| {
        let (input, mut transcript) = (Input::from_reader(b"", file, &reading).ok()?, Vec::new());
        let options = Options { threads: Some(1), chunk_size: Some(size), ..Options::default() };
        let summary =
            Pipeline::new(&*matcher, options).visit(input, |step| transcribe(step, &mut transcript)).ok()?;
        summary.fault.is_none().then_some((transcript, summary.hits, summary.warnings))
    });
    assert_eq!(whole, pieces);
}

/// No bytes make the readers of pattern files, notations, primers, PAMs, matrices and regions panic.
pub fn pattern_file(bytes: &[u8]) {
    let Some((&mode, file)) = bytes.split_first() else { return };
    let [regex, are_primers, is_textbook, literal, has_columns] =
        [0, 1, 2, 3, 4].map(|bit| mode >> bit & 1 == 1);
    let alphabet = [Alphabet::Dna, Alphabet::Dna, Alphabet::Protein, Alphabet::Text][usize::from(mode >> 6)];
    let syntax = Syntax { rules: Rules { alphabet, literal, ..Rules::default() }, regex, is_textbook };
    let chosen = Columns { patterns: vec!["2".into(), "seq".into()], names: vec!["1".into()] };
    let expected = Expected {
        syntax,
        are_primers,
        is_reference: mode >> 5 & 1 == 1,
        columns: &if has_columns { chosen } else { Columns::default() },
    };
    let (mut patterns, mut primers, mut remarks) =
        (Patterns::default(), PrimerList::default(), Remarks::default());
    let mut take = |name: &[u8], typed: &[&[u8]]| {
        let reading = syntax.read(typed[0])?;
        remarks.add(typed[0], &reading);
        anyhow::ensure!(patterns.total_letters() < 1 << 20, "enough");
        patterns.push(name, &reading.spellings)?;
        primers.add_single(name, reading);
        Ok(())
    };
    crate::input::fuzz_regions(file);
    let _ = Text::new(b"", file)
        .and_then(|text| files::matrices::parse(text, b"", &|_| {}))
        .and_then(|matrices| Motif::prepare(matrices, Background::UNIFORM, Cutoff::Pvalue(1e-3), 1));
    let _ = Text::new(b"", file).and_then(|text| files::parse(text, expected, &mut take, &|_| {}));
    let _ =
        (primers.finish(Some(5), &|_| {}), pams::read(&[file.into()], syntax, &mut remarks), remarks.note());
}
