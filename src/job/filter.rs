//! The job that keeps the records, or the pairs, that hold a hit.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::run::{Plan, Run};
use super::{Answer, FrontEnd, Inputs, Resources, Search, Totals};
use crate::input;
use crate::pipeline::Options;
use crate::report::{Pairing, RecordFilter, Selection, Silent};

/// A search, and which records to write where.
pub struct Filter<'s> {
    search: &'s Search,
    selection: Selection,
    answer: Answer,
    second_output: Option<PathBuf>,
}

impl<'s> Filter<'s> {
    /// Second mates go to `second_output`, or else follow the first.
    pub fn new(
        search: &'s Search,
        selection: Selection,
        answer: Answer,
        second_output: Option<PathBuf>,
    ) -> Result<Filter<'s>> {
        let is_paired = selection.pairing != Pairing::Single;
        ensure!(
            !selection.ignores_mate_names || is_paired,
            "--ignore-mate-names is for pairs; use it with --paired or --interleaved"
        );
        ensure!(
            second_output.is_none() || is_paired,
            "-O is for the second mates; use it with --paired or --interleaved"
        );
        Ok(Filter { search, selection, answer, second_output })
    }

    pub fn run(&self, inputs: Inputs, resources: Resources, front_end: &dyn FrontEnd) -> Result<Totals> {
        let Filter { search, selection, ref answer, ref second_output } = *self;
        let Selection { pairing, invert, .. } = selection;
        let is_paired = pairing == Pairing::TwoFiles;
        if is_paired {
            check_pair(inputs.paths())?;
        }
        let names_files = answer.with_filename || (inputs.are_several() && !is_paired);
        let mut run = Run::new(Some(search), inputs, resources, front_end)?;
        let options = Options { is_paired, ..search.options.clone() };
        let mut plan = Plan { needs_bytes: true, ..Plan::new(&*search.matcher, options) };
        let mut outputs = Vec::from_iter(run.answer(answer, names_files, &mut plan)?);
        if outputs.is_empty() && answer.limit() == Some(1) && !invert && pairing == Pairing::Single {
            // The first hit settles it, so there is no need to wait for its record to end.
            plan.options.max_hits = Some(1);
            return run.search(plan, Silent);
        }
        if let Some(path) = second_output.as_deref().filter(|_| !outputs.is_empty()) {
            outputs.push(run.output(Some(path))?);
        }
        run.search(plan, RecordFilter::new(selection, answer.limit(), outputs))
    }
}

fn check_pair(paths: &[PathBuf]) -> Result<()> {
    ensure!(paths.len() == 2, "--paired takes two files, and no others can be given");
    ensure!(!paths.iter().any(|path| input::is_directory(path)), "--paired takes two files, not directories");
    ensure!(!paths.iter().all(|path| input::is_stdin(path)), "only one of the --paired files can be stdin");
    Ok(())
}
