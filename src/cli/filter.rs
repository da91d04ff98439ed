//! `filter`.

use anyhow::Result;

use super::Status;
use super::args::FilterArgs;
use super::terminal::Terminal;
use super::translate::or_stdin;
use crate::job::{Criteria, Destinations, Filter, Inputs, Search};
use crate::report::{Pairing, Selection};

pub fn filter(args: FilterArgs, terminal: &mut Terminal) -> Result<Status> {
    let pairing = match args {
        FilterArgs { interleaved: true, .. } => Pairing::Interleaved,
        _ if args.paired.is_empty() => Pairing::Single,
        _ => Pairing::TwoFiles,
    };
    let selection = Selection {
        pairing,
        invert: args.invert_match,
        min_hits: args.min_hits,
        both_mates: args.both_mates,
        splits: args.split,
        ignores_mate_names: args.ignore_mate_names,
    };
    let build = match args {
        FilterArgs { ids: true, .. } => Search::names,
        FilterArgs { headers: true, .. } => Search::headers,
        _ => Search::new,
    };
    let criteria = Criteria { is_one_hit_enough: selection.is_one_hit_enough(), ..args.matching.criteria() };
    let (search, files) =
        args.operands.split(criteria, |patterns, criteria| build(patterns, criteria, terminal))?;
    let destinations = Destinations {
        second: args.second_output,
        rest: args.rest,
        second_rest: args.rest2,
        has_names: args.names,
    };
    let job = Filter::new(&search, selection, args.answer.answer(), destinations)?;
    let files = or_stdin([args.paired, files].concat());
    terminal.watch(&files);
    let totals = job.run(Inputs::Paths(files), args.run.resources(), terminal)?;
    Ok(terminal.conclude(&totals, args.run.stats))
}
