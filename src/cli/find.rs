//! `find` and the four textbook commands.

use std::sync::Arc;

use anyhow::Result;

use super::Status;
use super::args::{FindArgs, FormatArg, ReportArgs, TextbookArgs};
use super::session::Session;
use crate::matcher::textbook::{Algorithm, Textbook};
use crate::matcher::{self, Matcher};
use crate::pattern::{Query, Rules, Strand};
use crate::report::{Bed, Layout, Offsets, Report, Rows, Silent};

pub fn find(args: FindArgs) -> Result<Status> {
    let (query, files) = args.matching.query(&args.operands)?;
    let session = Session::new(files, &args.operands.pattern_files, query.rules.alphabet, &args.run)?;
    let matcher = matcher::plan(&query, session.reading.level)?;
    Ok(print_rows(session, query, &*matcher, &args.report)?.0)
}

pub fn textbook(algorithm: Algorithm, args: TextbookArgs) -> Result<Status> {
    let rules = Rules { literal: true, ..args.letters.rules() };
    let (patterns, files) = args.operands.split(rules, false)?;
    let query = Query {
        strand: args.letters.strand.map_or(Strand::Forward, Into::into),
        ..Query::new(patterns, rules)
    };
    let session = Session::new(files, &args.operands.pattern_files, rules.alphabet, &args.run)?;
    let (matcher, progress) =
        (Textbook::new(algorithm, &query, session.reading.level)?, session.progress.clone());
    let (status, comparisons) = print_rows(session, query, &matcher, &args.report)?;
    progress.say(format_args!("comparisons: {comparisons}"));
    Ok(status)
}

/// Also returns the number of comparisons.
fn print_rows(
    mut session: Session,
    query: Query,
    matcher: &dyn Matcher,
    args: &ReportArgs,
) -> Result<(Status, u64)> {
    session.options.max_hits = args.answer.limit();
    let mut report: Box<dyn Report> = match session.answer(&args.answer)? {
        None => Box::new(Silent),
        Some(output) => {
            let layout: Arc<dyn Layout> = match args.format.unwrap_or(FormatArg::Bed) {
                FormatArg::Bed => Arc::new(Bed),
                FormatArg::Offsets => Arc::new(Offsets(b'\n')),
            };
            Box::new(Rows::new(layout, Arc::new(query), session.names_files, output))
        }
    };
    let totals = session.search(matcher, &mut *report)?;
    Ok((session.conclude(&matcher.name(), &totals, report.finish()?)?, totals.comparisons))
}
