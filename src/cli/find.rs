//! `find` and the four textbook commands.

use std::sync::Arc;

use anyhow::Result;

use super::Status;
use super::args::{FindArgs, FormatArg, TextbookArgs};
use super::session::Session;
use crate::matcher::textbook::{Algorithm, Textbook};
use crate::matcher::{self, Matcher};
use crate::pattern::{Patterns, Query, Rules, Strand};
use crate::report::{Bed, Count, Layout, Offsets, Output, Report, Rows};
use crate::simd::Level;

pub fn find(args: FindArgs) -> Result<Status> {
    let query = query(&args)?;
    let level = Level::detect()?;
    let matcher = matcher::plan(&query, level)?;
    search(&args, query, &*matcher, level, false)
}

pub fn textbook(algorithm: Algorithm, mut args: TextbookArgs) -> Result<Status> {
    args.letters.literal = true;
    let mut query = query(&args)?;
    query.strand = args.letters.strand.map_or(Strand::Forward, Into::into);
    let level = Level::detect()?;
    let matcher = Textbook::new(algorithm, &query, level)?;
    search(&args, query, &matcher, level, true)
}

fn query(args: &FindArgs) -> Result<Query> {
    let letters = &args.letters;
    let rules = Rules {
        alphabet: letters.alphabet.into(),
        literal: letters.literal,
        case_sensitive: letters.case_sensitive,
        ambiguous_text: letters.ambiguous_text,
    };
    let mut patterns = Patterns::default();
    patterns.push(b"", args.operands.pattern.as_encoded_bytes(), rules)?;
    let mut query = Query::new(patterns, rules);
    query.strand = letters.strand.map_or(query.strand, Into::into);
    Ok(query)
}

fn search(
    args: &FindArgs,
    query: Query,
    matcher: &dyn Matcher,
    level: Level,
    counts: bool,
) -> Result<Status> {
    let mut session = Session::new(&args.operands.files, query.rules.alphabet, &args.run, level);
    let (output, names_files) = (Output::stdout(&session.progress)?, args.operands.files.len() > 1);
    let report: Box<dyn Report> = if args.report.count {
        Box::new(Count { names_files, output })
    } else {
        let layout: Arc<dyn Layout> = match args.report.format.unwrap_or(FormatArg::Bed) {
            FormatArg::Bed => Arc::new(Bed),
            FormatArg::Offsets => Arc::new(Offsets(b'\n')),
        };
        Box::new(Rows::new(layout, Arc::new(query), names_files, output))
    };
    let status = session.search(matcher, args.run.threads.options(), report)?;
    if counts {
        session.progress.say(format_args!("comparisons: {}", session.comparisons));
    }
    Ok(status)
}
