//! Keeps the records, or the pairs, that hold a hit.

use anyhow::{Result, bail};

use super::Report;
use super::mates::{MateNames, Slip};
use super::records::{Assembler, Record, RecordBatch, RecordFormatter};
use crate::output::Output;
use crate::pipeline::{Flow, Formatter, Sink, Summary};
use crate::text::{excerpt, printable};

/// How records come in pairs.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Pairing {
    #[default]
    Single,
    /// Each two records of one file.
    Interleaved,
    /// One record from each of two files.
    TwoFiles,
}

/// Which records are kept.
#[derive(Clone, Copy, Default)]
pub struct Selection {
    pub pairing: Pairing,
    /// Those without a hit.
    pub invert: bool,
    pub ignores_mate_names: bool,
}

/// Writes what it keeps byte for byte, and counts it.
pub struct RecordFilter {
    pairing: Pairing,
    keeper: Keeper,
    /// For each file of a pair.
    files: [Assembler; 2],
    /// An interleaved first mate's name, bytes and verdict, until the second comes.
    first_mate: (Vec<u8>, Vec<u8>, bool),
    /// Records of the first file so far.
    seen: u64,
    slip: Option<Slip>,
}

/// Decides, counts and writes.
struct Keeper {
    invert: bool,
    /// The most to keep of one input.
    limit: Option<u64>,
    kept: u64,
    /// `None` if records are paired by their positions alone.
    names: Option<MateNames>,
    /// None when counting, or one for both mates, or one for each.
    writers: Vec<Writer>,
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

impl Keeper {
    fn is_full(&self) -> bool {
        self.limit == Some(self.kept)
    }

    /// Takes a record, or the two of a pair.
    fn offer(&mut self, mates: &[Record]) -> Result<()> {
        if mates.iter().any(|mate| mate.has_hit) == self.invert {
            return Ok(());
        }
        self.kept += mates[0].count;
        for (index, mate) in mates.iter().enumerate() {
            if let Some(writer) = self.writers.iter_mut().take(index + 1).next_back() {
                writer.write(mate.bytes)?;
            }
        }
        Ok(())
    }

    /// Takes a pair if its names agree. `number` is that of the record just read.
    fn offer_pair(&mut self, pair: [Record; 2], number: u64) -> Result<Option<Slip>> {
        if self.names.as_mut().is_some_and(|names| !names.agree(pair[0].name, pair[1].name)) {
            return Ok(Some(Slip::Names { number, names: pair.map(|mate| excerpt(mate.name)) }));
        }
        self.offer(&pair).map(|()| None)
    }
}

impl RecordFilter {
    pub fn new(
        Selection { pairing, invert, ignores_mate_names }: Selection,
        limit: Option<u64>,
        outputs: Vec<Output>,
    ) -> RecordFilter {
        let writers = outputs.into_iter().map(|output| Writer { output, is_in_line: false }).collect();
        let names = (!ignores_mate_names).then(MateNames::default);
        let (keeper, (files, first_mate)) =
            (Keeper { invert, limit, kept: 0, names, writers }, Default::default());
        RecordFilter { pairing, keeper, files, first_mate, seen: 0, slip: None }
    }

    /// Takes the next record or pair, if it is all there, and says whether it was.
    fn take_next(&mut self) -> Result<bool> {
        let [first, second] = &mut self.files;
        if !first.has_record() || (self.pairing == Pairing::TwoFiles && !second.has_record()) {
            return Ok(false);
        }
        self.seen += 1;
        let (record, (name, bytes, has_hit)) = (first.next_record(), &mut self.first_mate);
        match self.pairing {
            Pairing::Single => self.keeper.offer(&[record])?,
            Pairing::TwoFiles => {
                self.slip = self.keeper.offer_pair([record, second.next_record()], self.seen)?
            }
            Pairing::Interleaved if self.seen % 2 == 1 => {
                record.name.clone_into(name);
                record.bytes.clone_into(bytes);
                *has_hit = record.has_hit;
            }
            Pairing::Interleaved => {
                let mate = Record { name, bytes, has_hit: *has_hit, count: 1 };
                self.slip = self.keeper.offer_pair([mate, record], self.seen)?;
            }
        }
        Ok(true)
    }

    /// What is wrong with the records that are left over once the files have ended.
    fn leftover(&self, second_file: &[u8]) -> Option<Slip> {
        let [first, second] = self.files.each_ref().map(Assembler::has_record);
        match self.pairing {
            Pairing::Interleaved if self.seen % 2 == 1 => Some(Slip::LastIsAlone),
            Pairing::TwoFiles if first => Some(Slip::SecondEnds { after: self.seen }),
            Pairing::TwoFiles if second => {
                Some(Slip::FirstEnds { after: self.seen, second: printable(second_file) })
            }
            _ => None,
        }
    }
}

impl Sink for RecordFilter {
    type Batch = RecordBatch;

    fn formatter(&self) -> Formatter<RecordBatch> {
        let is_single = self.pairing == Pairing::Single;
        let formatter = RecordFormatter {
            needs_bytes: !self.keeper.writers.is_empty(),
            needs_names: !is_single,
            only: is_single.then_some(!self.keeper.invert),
            joins: is_single && self.keeper.limit.is_none(),
        };
        Box::new(move |step, batch| formatter.format(step, batch))
    }

    fn take(&mut self, batch: &mut RecordBatch) -> Result<Flow> {
        let file = &mut self.files[batch.mate];
        if file.has_record() {
            return Ok(Flow::Break(())); // it was not asked for, so the other file has ended
        }
        file.refill(batch);
        while !self.keeper.is_full() && self.slip.is_none() && self.take_next()? {}
        self.keeper.writers.iter_mut().try_for_each(|writer| writer.output.flush())?;
        Ok(if self.keeper.is_full() || self.slip.is_some() { Flow::Break(()) } else { Flow::Continue(()) })
    }

    fn wanted_mate(&self) -> usize {
        usize::from(self.files[0].has_record())
    }
}

impl Report for RecordFilter {
    fn end_input(&mut self, inputs: &[(&[u8], &Summary)]) -> Result<u64> {
        let ((name, first), (second_name, second)) = (inputs[0], inputs[inputs.len() - 1]);
        if first.fault.is_none() && !self.keeper.is_full() {
            if second.fault.is_some() {
                bail!("the mates in {} could not be read", printable(second_name));
            }
            if let Some(slip) = self.slip.take().or_else(|| self.leftover(second_name)) {
                bail!("{}: {slip}", printable(name));
            }
        }
        (self.files, self.seen) = Default::default();
        self.keeper.names.iter_mut().for_each(|names| *names = MateNames::default());
        Ok(std::mem::take(&mut self.keeper.kept))
    }

    fn finish(self) -> Result<Vec<Output>> {
        Ok(self.keeper.writers.into_iter().map(|writer| writer.output).collect())
    }
}
