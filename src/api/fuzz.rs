//! What the targets in `fuzz/` run.

use crate::input::{Input, ReadOptions};
use crate::pattern::files::{self, Expected};
use crate::pattern::{Patterns, Query, Rules};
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
    patterns.push_verbatim(b"", b"ACG").expect("a valid pattern");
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

/// No bytes make the reader of pattern files panic.
pub fn pattern_file(bytes: &[u8]) {
    let Some((&mode, file)) = bytes.split_first() else { return };
    let expected =
        Expected { rules: Rules::default(), regex: mode & 1 == 1, width: 1 + usize::from(mode >> 1 & 1) };
    let mut patterns = Patterns::default();
    let _ = files::parse(
        file,
        expected,
        &mut |name, typed| patterns.push(name, typed[0], expected.rules),
        &|_| {},
    );
}
