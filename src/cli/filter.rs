//! `filter`.

use anyhow::{Result, ensure};

use super::Status;
use super::args::FilterArgs;
use super::session::Session;
use crate::input;
use crate::matcher;
use crate::report::{Filter, Pairing, Records, Report, Silent, mate_channel};
use crate::text::shown;

pub fn filter(args: FilterArgs) -> Result<Status> {
    let (query, mut files) = args.matching.query(&args.operands)?;
    let is_paired = !args.paired.is_empty();
    if is_paired {
        ensure!(files.is_empty(), "--paired takes two files, and no others can be given");
        ensure!(
            !args.paired.iter().any(|path| input::is_directory(path)),
            "--paired takes two files, not directories"
        );
        ensure!(
            !args.paired.iter().all(|path| input::is_stdin(path)),
            "only one of the --paired files can be stdin"
        );
        files.clone_from(&args.paired);
    }
    ensure!(
        args.second_output.is_none() || is_paired || args.interleaved,
        "-O is for the second mates; use it with --paired or --interleaved"
    );
    let mut session =
        Session::for_search(files, &args.operands.pattern_files, &args.matching.scope, &args.run)?;
    let matcher = matcher::plan(&query, session.reading.level)?;
    let second_file = session.paths.pop_if(|_| is_paired);
    session.needs_bytes = true;
    session.names_files &= !is_paired;
    let mut outputs = Vec::from_iter(session.answer(&args.answer)?);
    if let Some(path) = args.second_output.as_deref().filter(|_| !outputs.is_empty()) {
        outputs.push(session.output(Some(path))?);
    }
    if outputs.is_empty()
        && args.answer.limit() == Some(1)
        && !(args.invert_match || is_paired || args.interleaved)
    {
        // The first hit settles it, so there is no need to wait for its record to end.
        session.options.max_hits = Some(1);
        let totals = session.search(&*matcher, &mut Silent)?;
        return session.conclude(&matcher.name(), &totals, outputs);
    }
    let report = |pairing| {
        Box::new(Records::new(Filter::new(pairing, args.invert_match, args.answer.limit(), outputs)))
    };

    let Some(second_file) = second_file else {
        let mut report =
            report(if args.interleaved { Pairing::Interleaved(Default::default()) } else { Pairing::Single });
        let totals = session.search(&*matcher, &mut *report)?;
        return session.conclude(&matcher.name(), &totals, report.finish()?);
    };
    // Each file gets a pipeline and half the threads, so that both are decompressed at once.
    session.options.threads = Some(session.options.thread_count().div_ceil(2));
    let (sender, receiver) = mate_channel(shown(&second_file));
    let mut second = session.beside(second_file);
    let (totals, outputs) = std::thread::scope(|scope| {
        let mates = scope.spawn(|| second.search(&*matcher, &mut Records::new(sender)));
        let mut report = report(Pairing::TwoFiles(receiver));
        let mut totals = session.search(&*matcher, &mut *report)?;
        let outputs = report.finish()?;
        let mates = mates.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        totals.letters += mates.letters;
        totals.hits += mates.hits;
        totals.threads += mates.threads;
        totals.failed |= mates.failed;
        anyhow::Ok((totals, outputs))
    })?;
    session.conclude(&matcher.name(), &totals, outputs)
}
