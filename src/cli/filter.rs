//! `filter`.

use anyhow::Result;

use super::Status;
use super::args::FilterArgs;
use super::terminal::Terminal;
use super::translate::or_stdin;
use crate::job::{Filter, Inputs, Search};
use crate::report::{Pairing, Selection};

pub fn filter(args: FilterArgs, terminal: &mut Terminal) -> Result<Status> {
    let (search, files) = args
        .operands
        .split(args.matching.criteria(), |patterns, criteria| Search::new(patterns, criteria, terminal))?;
    let pairing = match args {
        FilterArgs { interleaved: true, .. } => Pairing::Interleaved,
        _ if args.paired.is_empty() => Pairing::Single,
        _ => Pairing::TwoFiles,
    };
    let selection =
        Selection { pairing, invert: args.invert_match, ignores_mate_names: args.ignore_mate_names };
    let job = Filter::new(&search, selection, args.answer.answer(), args.second_output)?;
    let files = or_stdin([args.paired, files].concat());
    terminal.watch(&files);
    let totals = job.run(Inputs::Paths(files), args.run.resources(), terminal)?;
    Ok(terminal.conclude(&totals, args.run.stats))
}
