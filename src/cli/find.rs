//! `find` and the four textbook commands.

use std::io::{self, IsTerminal};
use std::sync::Arc;

use anyhow::Result;

use super::Status;
use super::args::{FindArgs, TextbookArgs};
use super::print::print_hits;
use super::session::Session;
use crate::matcher;
use crate::matcher::textbook::{Algorithm, Textbook};
use crate::pattern::{Alphabet, Rules, Strand, iupac};

pub fn find(args: FindArgs) -> Result<Status> {
    let (query, files) = args.matching.query(&args.operands)?;
    let session = Session::for_search(files, &args.operands.pattern_files, &args.matching.scope, &args.run)?;
    let matcher = matcher::plan(&query, session.reading.level)?;
    Ok(print_hits(session, Arc::new(query), &*matcher, &args.report, args.matching.edits.is_some())?.0)
}

pub fn textbook(algorithm: Algorithm, args: TextbookArgs) -> Result<Status> {
    let rules = Rules { literal: true, ..args.scope.rules() };
    let (patterns, files) = args.operands.split(rules, false)?;
    let mut query = args.scope.query(patterns, rules);
    query.strand = args.scope.strand.map_or(Strand::Forward, Into::into);
    let session = Session::for_search(files, &args.operands.pattern_files, &args.scope, &args.run)?;
    let (matcher, progress) =
        (Textbook::new(algorithm, &query, session.reading.level)?, session.progress.clone());
    let has_codes = rules.alphabet == Alphabet::Dna
        && (0..query.patterns.len())
            .any(|pattern| query.patterns.letters(pattern).iter().any(|&letter| iupac::is_ambiguous(letter)));
    let (status, comparisons) = print_hits(session, Arc::new(query), &matcher, &args.report, false)?;
    if has_codes && status == Status::NoHits && io::stderr().is_terminal() {
        progress.say(
            "dnafind: note: here N and the other codes stand only for themselves; find reads them as codes",
        );
    }
    progress.say(format_args!("comparisons: {comparisons}"));
    Ok(status)
}
