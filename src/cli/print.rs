//! Picks the report that the flags ask for, and runs a search into it.

use std::io::{self, IsTerminal};
use std::sync::Arc;

use anyhow::{Result, ensure};
use clap::ColorChoice;

use super::Status;
use super::args::{CountBy, FormatArg, ReportArgs};
use super::session::Session;
use crate::matcher::Matcher;
use crate::output::Output;
use crate::report::{
    Bed, ByPattern, ByRecord, Extras, Fasta, Gff, Jsonl, Layout, Offsets, Plot, Pretty, Report, Rows, Screen,
    Silent, Subject, Tsv,
};

/// Letters on each side of a hit in the `pretty` format.
const CONTEXT: usize = 12;

/// `cigar` says whether rows carry one. Also returns the number of comparisons.
pub fn print_hits(
    mut session: Session,
    subject: Arc<dyn Subject>,
    matcher: &dyn Matcher,
    args: &ReportArgs,
    cigar: bool,
) -> Result<(Status, u64)> {
    session.options.max_hits = args.answer.limit();
    session.options.every_record = args.plot.is_some() || matches!(args.count_by, Some(CountBy::Record));
    let mut report: Box<dyn Report> = match (session.answer(&args.answer)?, args.count_by) {
        (None, _) => Box::new(Silent),
        (Some(output), Some(CountBy::Pattern)) => {
            Box::new(ByPattern::new(subject.clone(), args.answer.with_filename, output))
        }
        (Some(output), Some(CountBy::Record)) => Box::new(ByRecord::new(args.answer.with_filename, output)),
        (Some(output), None) => rows(&mut session, subject.clone(), args, cigar, output)?,
    };
    if let Some(path) = &args.plot {
        let is_svg = path.extension().is_none_or(|ending| ending.eq_ignore_ascii_case("svg"));
        ensure!(is_svg, "--plot draws SVG; give the file a name that ends in .svg");
        report = Box::new(Plot::new(report, subject, session.names_files, session.output(Some(path))?));
        // With -q or -l too, the picture is of every hit.
        session.options.max_hits = args.answer.max_count;
        session.stops_at_first = false;
    }
    let totals = session.search(matcher, &mut *report)?;
    session.progress.finish();
    Ok((session.conclude(&matcher.name(), &totals, report.finish()?)?, totals.comparisons))
}

fn rows(
    session: &mut Session,
    subject: Arc<dyn Subject>,
    args: &ReportArgs,
    cigar: bool,
    output: Output,
) -> Result<Box<dyn Report>> {
    let is_terminal = args.answer.output.is_none() && io::stdout().is_terminal();
    let format = args.format.unwrap_or(if is_terminal { FormatArg::Pretty } else { FormatArg::Bed });
    let has_no_flanks = matches!(format, FormatArg::Bed | FormatArg::Offsets | FormatArg::Gff);
    ensure!(args.flank.is_none() || !has_no_flanks, "--flank needs --format fasta, tsv, jsonl or pretty");
    session.options.context = args.flank.unwrap_or(if format == FormatArg::Pretty { CONTEXT } else { 0 });
    let extras = Extras { cigar, flank: args.flank };
    let layout: Arc<dyn Layout> = match format {
        FormatArg::Bed => Arc::new(Bed),
        FormatArg::Offsets => Arc::new(Offsets(b'\n')),
        FormatArg::Tsv => Arc::new(Tsv(extras)),
        FormatArg::Jsonl => Arc::new(Jsonl(extras)),
        FormatArg::Gff => Arc::new(Gff),
        FormatArg::Fasta => Arc::new(Fasta { flank: args.flank }),
        FormatArg::Pretty => {
            let colour = match args.answer.color {
                ColorChoice::Auto => {
                    is_terminal && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
                }
                choice => choice == ColorChoice::Always,
            };
            let screen = Screen { width: window_width(), colour, context: session.options.context };
            return Ok(Box::new(Pretty::new(subject, screen, session.names_files, output)));
        }
    };
    Ok(Box::new(Rows::new(layout, subject, session.names_files, output)?))
}

pub fn window_width() -> usize {
    let asked =
        std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok()).filter(|&columns| columns > 0);
    asked.or_else(|| terminal_size::terminal_size().map(|(width, _)| width.0.into())).unwrap_or(100)
}
