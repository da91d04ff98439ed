//! Counts the records, and hands each to the writers of its share.

use anyhow::Result;

use super::records::Record;
use super::writer::Writer;
use crate::input::{Format, Header};
use crate::output::{Outbox, Output};

/// Where records go. Each share has no writer when counting, or one for both mates, or one for each.
pub struct Shares {
    /// One, unless records are split.
    kept: Vec<Share>,
    rest: Share,
    /// Whether those that are kept are only named, and so a pair only once.
    has_names: bool,
    outbox: Outbox,
    /// The format of each file of a pair, if it is BAM or SAM. `None` until its writers have been told.
    formats: [Option<Option<Format>>; 2],
    /// Whether both mates come from one BAM or SAM, whose flags say which is the first.
    has_flagged_mates: bool,
}

struct Share {
    name: String,
    writers: Vec<Writer>,
    count: u64,
}

impl Shares {
    /// Takes the name and the outputs of each share that is kept, and the outputs of the rest.
    pub fn new(
        kept: Vec<(String, Vec<Output>)>,
        rest: Vec<Output>,
        has_names: bool,
        outbox: Outbox,
    ) -> Shares {
        let share = |name, outputs: Vec<Output>, has_names| Share {
            name,
            writers: outputs.into_iter().map(|output| Writer::new(output, has_names)).collect(),
            count: 0,
        };
        let kept = kept.into_iter().map(|(name, outputs)| share(name, outputs, has_names)).collect();
        Shares {
            kept,
            rest: share("(not kept)".into(), rest, false),
            has_names,
            outbox,
            formats: [None; 2],
            has_flagged_mates: false,
        }
    }

    pub(super) fn has_rest(&self) -> bool {
        !self.rest.writers.is_empty()
    }

    pub(super) fn needs_names(&self) -> bool {
        self.has_names
    }

    pub(super) fn needs_bytes(&self) -> bool {
        self.has_rest() || (!self.has_names && self.kept.iter().any(|share| !share.writers.is_empty()))
    }

    /// Tells the writers what this file holds, once for each input. `is_alone` if it has both mates.
    pub(super) fn announce(
        &mut self,
        file: usize,
        is_alone: bool,
        source: &Option<(Format, Header)>,
    ) -> Result<()> {
        let is_ready = source.as_ref().is_none_or(|(_, header)| header.get().is_some());
        if self.formats[file].is_some() || !is_ready {
            return Ok(());
        }
        self.has_flagged_mates = is_alone && source.is_some();
        let mates = if is_alone { 0..2 } else { file..file + 1 };
        self.formats[mates.clone()].fill(Some(source.as_ref().map(|(format, _)| *format)));
        for Share { writers, .. } in self.kept.iter_mut().chain([&mut self.rest]) {
            for mate in mates.clone() {
                writers
                    .iter_mut()
                    .take(mate + 1)
                    .next_back()
                    .map_or(Ok(()), |writer| writer.announce(source, &self.outbox))?;
            }
        }
        Ok(())
    }

    /// The first file of a pair whose header may be yet to come.
    pub(super) fn unannounced(&self) -> Option<usize> {
        self.formats.iter().position(Option::is_none)
    }

    pub(super) fn end_input(&mut self) {
        self.formats = [None; 2];
    }

    /// Takes a record or the two of a pair, for one of the kept shares or else for the rest.
    #[inline]
    pub(super) fn write(&mut self, kept: Option<u32>, mates: &[Record]) -> Result<()> {
        let Share { writers, count, .. } =
            kept.map_or(&mut self.rest, |share| &mut self.kept[share as usize]);
        *count += mates[0].count;
        let is_turned = self.has_flagged_mates
            && mates.len() == 2
            && mates[0].name.ends_with(b"/2")
            && mates[1].name.ends_with(b"/1");
        for (index, mate) in
            mates.iter().enumerate().take(if self.has_names && kept.is_some() { 1 } else { 2 })
        {
            if let Some(writer) = writers.iter_mut().take((index ^ usize::from(is_turned)) + 1).next_back() {
                writer.write(mate, self.formats[index].flatten(), mates.len() > 1)?;
            }
        }
        Ok(())
    }

    /// Passes on what was written, unless that would be a little to each of many files.
    pub(super) fn flush(&mut self) -> Result<()> {
        let sole = if let [sole] = &mut self.kept[..] { Some(sole) } else { None };
        let shares = sole.into_iter().chain([&mut self.rest]);
        shares.flat_map(|share| &mut share.writers).try_for_each(|writer| writer.output.flush())
    }

    /// Each share's name and count, and last the rest's.
    pub(super) fn counts(&self) -> Vec<(String, u64)> {
        self.kept.iter().chain([&self.rest]).map(|share| (share.name.clone(), share.count)).collect()
    }

    pub(super) fn into_outputs(self) -> Vec<Output> {
        self.kept
            .into_iter()
            .chain([self.rest])
            .flat_map(|share| share.writers)
            .map(|writer| writer.output)
            .collect()
    }
}
