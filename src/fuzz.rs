//! What the targets in `fuzz/` run.

use anyhow::Result;

use crate::chunk::Chunk;
use crate::cli::pattern_file::{self, Expected};
use crate::input::{Input, Reading};
use crate::pattern::{Patterns, Query, Rules};
use crate::search::{Flow, Options, Pipeline, Sink};
use crate::simd::Level;

/// Each record's name and letters.
#[derive(Debug, Default, PartialEq)]
struct Transcript(Vec<u8>);

impl Sink for Transcript {
    fn end_chunk(&mut self, chunk: &Chunk, _: &[u8]) -> Result<Flow> {
        for part in &chunk.parts {
            self.0.extend(&chunk.letters()[part.owned()]);
            if part.closed {
                self.0.extend([b">", chunk.name(part), b"\n"].concat());
            }
        }
        Ok(if self.0.len() < 1 << 20 { Flow::Continue(()) } else { anyhow::bail!("enough") })
    }
}

/// Any bytes read the same in small blocks as in one, or fail in both.
pub fn sequence_file(bytes: &[u8]) {
    let Some((&size, file)) = bytes.split_first() else { return };
    let mut patterns = Patterns::default();
    patterns.push_verbatim(b"", b"ACG").expect("a valid pattern");
    let reading = Reading::new(Level::detect().expect("a level"), false);
    let matcher =
        crate::matcher::plan(&Query::new(patterns, Rules::default()), reading.level).expect("a valid query");
    let [whole, pieces] = [1 << 14, usize::from(size) + 1].map(|size| {
        let (input, mut transcript) = (Input::from_reader(b"", file, &reading).ok()?, Transcript::default());
        let options = Options { threads: Some(1), chunk_size: Some(size), ..Options::default() };
        let summary = Pipeline::new(&*matcher, options).run(&input, &mut transcript).ok()?;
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
    let _ = pattern_file::parse(
        file,
        expected,
        &mut |name, typed| patterns.push(name, typed[0], expected.rules),
        &|_| {},
    );
}
