//! Keeps the records, or the pairs, that hold a hit.

use anyhow::{Result, bail, ensure};

use super::mates::{Batch, MateReceiver, are_mates};
use super::records::{Record, Taker};
use crate::output::Output;
use crate::search::Flow;
use crate::text::{counted, excerpt, grouped, printable};

pub enum Pairing {
    Single,
    /// Holds a first mate until the second comes.
    Interleaved(Batch),
    TwoFiles(MateReceiver),
}

pub struct Filter {
    pairing: Pairing,
    invert: bool,
    /// The most to keep of one input.
    limit: u64,
    /// None when counting, or one for both mates, or one for each.
    writers: Vec<Writer>,
    file: String,
    seen: u64,
    kept: u64,
}

struct Writer {
    output: Output,
    /// The last record ended its file without a line break.
    is_in_line: bool,
}

impl Writer {
    fn write(&mut self, record: &[u8]) -> Result<()> {
        if self.is_in_line {
            self.output.write(b"\n")?;
        }
        self.is_in_line = !matches!(record.last(), Some(b'\n' | b'\r') | None);
        self.output.write(record)
    }
}

impl Filter {
    pub fn new(pairing: Pairing, invert: bool, limit: Option<u64>, outputs: Vec<Output>) -> Filter {
        let writers = outputs.into_iter().map(|output| Writer { output, is_in_line: false }).collect();
        Filter {
            pairing,
            invert,
            limit: limit.unwrap_or(u64::MAX),
            writers,
            file: String::new(),
            seen: 0,
            kept: 0,
        }
    }
}

impl Taker for Filter {
    fn needs_bytes(&self) -> bool {
        !self.writers.is_empty()
    }

    fn begin_input(&mut self, name: &[u8]) {
        (self.file, self.seen, self.kept) = (printable(name), 0, 0);
        if let Pairing::Interleaved(waiting) = &mut self.pairing {
            waiting.clear();
        }
    }

    fn take(&mut self, record: Record) -> Result<Flow> {
        if self.kept == self.limit {
            return Ok(Flow::Break(()));
        }
        self.seen += 1;
        let (mate, is_mate_first) = match &mut self.pairing {
            Pairing::Single => (None, false),
            Pairing::Interleaved(waiting) if self.seen % 2 == 1 => {
                waiting.clear();
                waiting.push(&record);
                return Ok(Flow::Continue(()));
            }
            Pairing::Interleaved(waiting) => (waiting.get(0), true),
            Pairing::TwoFiles(mates) => match mates.next()? {
                None => bail!(
                    "{}: the mates are out of step: the second file ends after {}",
                    self.file,
                    counted(self.seen - 1, "record")
                ),
                mate => (mate, false),
            },
        };
        let (mut has_hit, mut texts) = (record.has_hit, [Some(record.bytes), None]);
        if let Some(mate) = mate {
            let mut names = [record.name(), mate.name];
            (has_hit, texts[1]) = (has_hit || mate.has_hit, Some(mate.bytes));
            if is_mate_first {
                names.reverse();
                texts.reverse();
            }
            ensure!(
                are_mates(names[0], names[1]),
                "{}: the mates are out of step at record {}: {} is paired with {}",
                self.file,
                grouped(self.seen),
                excerpt(names[0]),
                excerpt(names[1])
            );
        }
        if has_hit != self.invert {
            self.kept += 1;
            for (index, text) in texts.into_iter().flatten().enumerate() {
                self.writers
                    .iter_mut()
                    .take(index + 1)
                    .next_back()
                    .map_or(Ok(()), |writer| writer.write(text))?;
            }
        }
        Ok(Flow::Continue(()))
    }

    fn pause(&mut self) -> Result<Flow> {
        self.writers.iter_mut().try_for_each(|writer| writer.output.flush())?;
        Ok(if self.kept == self.limit { Flow::Break(()) } else { Flow::Continue(()) })
    }

    fn end_input(&mut self, is_whole: bool) -> Result<u64> {
        if !is_whole || self.kept == self.limit {
            return Ok(self.kept);
        }
        match &mut self.pairing {
            Pairing::Single => {}
            Pairing::Interleaved(_) => {
                ensure!(
                    self.seen.is_multiple_of(2),
                    "{}: the mates are out of step: the last record has none",
                    self.file
                );
            }
            Pairing::TwoFiles(mates) => ensure!(
                mates.next()?.is_none(),
                "{}: the mates are out of step: it ends after {}, and {} goes on",
                self.file,
                counted(self.seen, "record"),
                mates.file
            ),
        }
        Ok(self.kept)
    }

    fn into_outputs(self) -> Vec<Output> {
        self.writers.into_iter().map(|writer| writer.output).collect()
    }
}
