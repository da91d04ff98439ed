//! The line protocol of a string-matching course: `T text`, then `N`, `K` or `B` and a pattern.

use std::io::BufRead;
use std::sync::Arc;

use anyhow::{Context, Result, bail};

use crate::input::{Input, ReadOptions};
use crate::matcher::textbook::{Algorithm, Textbook};
use crate::output::Output;
use crate::pattern::{Alphabet, Patterns, Query, Rules};
use crate::pipeline::{Options, Pipeline};
use crate::report::{Offsets, Rows};
use crate::simd::Level;
use crate::text::excerpt;

/// Answers the commands in `input` until `X` or its end.
pub fn serve(reader: impl BufRead, mut output: Output, options: &Options, level: Level) -> Result<()> {
    let mut script = Script { reader, is_after_carriage_return: false };
    let mut text: Option<Vec<u8>> = None;
    for number in 1_u64.. {
        let at_line = || format!("line {number}");
        let Some(command) = script.command().with_context(at_line)? else { break };
        let algorithm = match command.to_ascii_uppercase().as_slice() {
            b"" => None,
            b"X" => break,
            b"T" => {
                drop(text.take()); // two texts of gigabytes should not be held at once
                text = Some(script.argument().with_context(at_line)?);
                continue;
            }
            b"N" => Some(Algorithm::Naive),
            b"K" => Some(Algorithm::Kmp),
            b"B" => Some(Algorithm::BoyerMoore),
            _ => bail!(
                "line {number}: unknown command {}; the commands are T, N, K and B, each with a space \
                 and its letters, and X",
                excerpt(&command)
            ),
        };
        let pattern = script.argument().with_context(at_line)?;
        let Some(algorithm) = algorithm else { continue };
        let Some(text) = &text else {
            bail!("line {number}: there is no text to search yet; give one with T first")
        };
        let mut patterns = Patterns::default();
        patterns.push(b"", &[pattern]).with_context(at_line)?;
        output = answer(algorithm, patterns, text, output, options, level)?;
    }
    output.finish()
}

fn answer(
    algorithm: Algorithm,
    patterns: Patterns,
    text: &[u8],
    output: Output,
    options: &Options,
    level: Level,
) -> Result<Output> {
    let query = Arc::new(Query::new(patterns, Rules { alphabet: Alphabet::Text, ..Rules::default() }));
    let matcher = Textbook::new(algorithm, &query, level)?;
    let mut rows = Rows::new(Arc::new(Offsets(b' ')), query, false, output)?;
    let input = Input::raw(b"", text, &ReadOptions::new(level, true));
    let summary = Pipeline::new(&matcher, options.clone()).run_one(input, &mut rows)?;
    let mut output = rows.output;
    output.write(b"\n")?;
    if algorithm != Algorithm::Naive {
        output.write(format!("{} \n", summary.comparisons).as_bytes())?;
    }
    output.flush()?;
    Ok(output)
}

/// Lines that end with LF, CRLF or CR.
struct Script<R> {
    reader: R,
    /// Whether a line feed would belong to the last line. Waiting for one would hold up its answer.
    is_after_carriage_return: bool,
}

impl<R: BufRead> Script<R> {
    /// The first word of the next line, which is empty on a blank one. `None` at the end of the input.
    fn command(&mut self) -> Result<Option<Vec<u8>>> {
        const LONGEST: usize = 100;
        if self.is_after_carriage_return && self.reader.fill_buf()?.starts_with(b"\n") {
            self.reader.consume(1);
        }
        let mut word = Vec::new();
        while let Some(&byte) = self.reader.fill_buf()?.first() {
            if b"\n\r".contains(&byte)
                || word.len() == LONGEST
                || (byte.is_ascii_whitespace() && !word.is_empty())
            {
                return Ok(Some(word));
            }
            self.reader.consume(1);
            word.extend(Some(byte).filter(|byte| !byte.is_ascii_whitespace()));
            if word == "\u{feff}".as_bytes() {
                word.clear();
            }
        }
        Ok((!word.is_empty()).then_some(word))
    }

    /// The rest of the line, without the white space around it.
    fn argument(&mut self) -> Result<Vec<u8>> {
        while matches!(self.reader.fill_buf()?.first(), Some(b' ' | b'\t')) {
            self.reader.consume(1);
        }
        let (mut line, mut end) = (Vec::new(), None);
        while end.is_none()
            && let bytes @ [_, ..] = self.reader.fill_buf()?
        {
            let length = memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len());
            line.extend_from_slice(&bytes[..length]);
            end = bytes.get(length).copied();
            self.reader.consume(length + usize::from(end.is_some()));
        }
        self.is_after_carriage_return = end == Some(b'\r');
        line.truncate(line.trim_ascii_end().len());
        Ok(line)
    }
}
