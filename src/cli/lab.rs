//! `explain` and `experiment`.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};

use super::args::{AlphabetArg, ExperimentArgs, ExplainArgs};
use super::progress::Progress;
use super::terminal::{Terminal, window_width};
use super::{Status, print_whole};
use crate::input::ReadOptions;
use crate::job::{self, FrontEnd, Notice, OverwriteGuard};
use crate::lab::experiment::{self, Data, EXPERIMENTS, Experiment, OWN_TEXT, Outcome};
use crate::lab::explain::Explanation;
use crate::matcher::Nothing;
use crate::output::{Outbox, Output};
use crate::pattern::{Alphabet, Rules};
use crate::pipeline::{Flow, Options, Pipeline, Step};
use crate::simd::Level;
use crate::text::{excerpt, grouped, shown};

/// Every comparison is recorded, and there may be n · m.
const MAX_EXPLAINED_PATTERN: usize = 200;
const MAX_EXPLAINED_TEXT: usize = 2000;

pub fn explain(args: ExplainArgs) -> Result<Status> {
    let (pattern, text) =
        (args.pattern.as_encoded_bytes(), args.text.as_ref().map(|text| text.as_encoded_bytes()));
    ensure!(!pattern.is_empty(), "the pattern is empty");
    ensure!(
        pattern.len() <= MAX_EXPLAINED_PATTERN && text.is_none_or(|text| text.len() <= MAX_EXPLAINED_TEXT),
        "explain draws patterns of up to {MAX_EXPLAINED_PATTERN} letters and texts of up to {MAX_EXPLAINED_TEXT}; to count on more use: dnafind {}",
        args.algorithm.key()
    );
    let say = |note: &str| Progress::default().say(format_args!("dnafind: note: {note}"));
    if args.text.as_ref().is_some_and(|text| Path::new(text).is_file()) {
        say("TEXT is taken as it is typed, not as the name of a file");
    }
    let is_sequence = pattern.iter().chain(text.unwrap_or_default()).all(u8::is_ascii_alphabetic);
    let alphabet =
        if is_sequence { args.alphabet.unwrap_or(AlphabetArg::Dna).into() } else { Alphabet::Text };
    if !is_sequence && args.alphabet.map(Alphabet::from) != Some(Alphabet::Text) {
        say("not all of this is letters, so it is compared byte for byte, as with --alphabet text");
    }
    let rules = Rules { alphabet, case_sensitive: args.case_sensitive, ..Rules::default() };
    if alphabet == Alphabet::Dna
        && pattern.iter().chain(text.unwrap_or_default()).any(|letter| b"Uu".contains(letter))
    {
        say("U is read as T, as in a search; to keep it use --alphabet text");
    }
    let fold = |letters: &[u8]| letters.iter().map(|&letter| rules.fold(letter)).collect::<Vec<u8>>();
    let (pattern, text) = (fold(pattern), text.map(fold));
    let explanation = Explanation::new(args.algorithm, &pattern, text.as_deref());
    print_whole(
        if args.json { format!("{}\n", explanation.json()) } else { explanation.draw(window_width()) }
            .as_bytes(),
    )
}

pub fn experiment(args: ExperimentArgs, terminal: &Terminal) -> Result<Status> {
    if args.list {
        let lines: String =
            EXPERIMENTS.iter().map(|one| format!("{:21}{}\n", one.name, one.question)).collect();
        return print_whole(lines.as_bytes());
    }
    let (chosen, level) = (choose(&args)?, Level::detect()?);
    let unit = if args.quick { 20_000 } else { 1_000_000 };
    let own_text = args
        .text
        .as_deref()
        .map(|path| read_letters(path, 64 * unit, level, terminal).context(shown(path)))
        .transpose()?;
    let own_text: std::rc::Rc<[u8]> = own_text.unwrap_or_default().into();

    let folder = args.output.context("name a folder for the report with -o")?;
    std::fs::create_dir_all(&folder).with_context(|| format!("cannot make the folder {}", shown(&folder)))?;
    let names = chosen
        .iter()
        .map(|one| format!("{}.svg", one.name))
        .chain(["results.csv", "index.html"].map(String::from));
    let mut guard = OverwriteGuard::new(args.text.iter());
    let open = |path: std::path::PathBuf| {
        guard.add_output(Some(&path)).and_then(|()| Output::create(&path, &Outbox::default()))
    };
    let mut outputs: Vec<Output> = names.map(|name| folder.join(name)).map(open).collect::<Result<_>>()?;

    // Each experiment starts from the seed, so its data does not depend on which others run.
    let trials_of = |one: &Experiment| {
        (one.trials)(&mut Data { rng: fastrand::Rng::with_seed(args.seed), unit, own_text: own_text.clone() })
    };
    let trials: Vec<_> = chosen.iter().map(|one| trials_of(one)).collect();
    let done = Arc::new(AtomicU64::new(0));
    let progress = Progress::steps(done.clone(), trials.iter().flatten().count() as u64);
    let (mut outcomes, patience) = (Vec::new(), Duration::from_millis(if args.quick { 2 } else { 100 }));
    for (experiment, trials) in chosen.into_iter().zip(trials) {
        progress.say(format_args!("{}: {}", experiment.name, experiment.question));
        let mut measurements = Vec::new();
        for trial in trials {
            measurements.extend(experiment.measure(&trial, patience)?);
            done.fetch_add(1, Relaxed);
        }
        outcomes.push(Outcome { experiment, measurements });
    }
    progress.finish();

    let size = if args.quick { ", shrunk by --quick" } else { "" };
    let setting = format!(
        "Made by dnafind {} with seed {}{size}; instruction set: {}.",
        env!("CARGO_PKG_VERSION"),
        args.seed,
        level.name()
    );
    let plots = outcomes.iter().map(|outcome| experiment::svg(outcome).map(String::into_bytes));
    let texts = plots
        .chain([experiment::csv(&outcomes), experiment::html(&outcomes, &setting).map(String::into_bytes)]);
    outputs.iter_mut().zip(texts).try_for_each(|(output, text)| output.write(&text?))?;
    Output::finish_all(outputs, true)?;
    progress.say(format_args!("The report is in {}", shown(&folder.join("index.html"))));
    Ok(Status::Success)
}

fn choose(args: &ExperimentArgs) -> Result<Vec<&'static Experiment>> {
    let known = || EXPERIMENTS.iter().chain(args.text.as_ref().map(|_| &OWN_TEXT));
    if let Some(unknown) = args.names.iter().find(|name| known().all(|one| one.name != *name)) {
        let names: Vec<&str> = known().map(|one| one.name).collect();
        return Err(anyhow!(
            "there is no experiment {}; choose from {}",
            excerpt(unknown.as_bytes()),
            names.join(", ")
        ));
    }
    let is_chosen = |one: &&Experiment| {
        args.names.is_empty() || one.name == OWN_TEXT.name || args.names.iter().any(|name| name == one.name)
    };
    Ok(known().filter(is_chosen).collect())
}

/// The file's first letters, its records end to end, spelled as the search commands compare them.
fn read_letters(path: &Path, most: usize, level: Level, terminal: &Terminal) -> Result<Vec<u8>> {
    let (pipeline, mut letters) = (Pipeline::new(&Nothing, Options::default()), Vec::new());
    let take = |step: &Step| {
        let owned = step.finished_parts().iter().flat_map(|part| &step.chunk().letters()[part.owned()]);
        letters.extend(owned.map(|&letter| Rules::default().fold(letter)).take(most - letters.len()));
        Ok(if letters.len() < most { Flow::Continue(()) } else { Flow::Break(()) })
    };
    let input = job::open(path, &ReadOptions::new(level, false), &pipeline)?;
    let warnings = pipeline.visit(input, take)?.into_warnings()?;
    let cut =
        (letters.len() == most).then(|| format!("only the first {} letters are used", grouped(most as u64)));
    for text in warnings.into_iter().chain(cut) {
        terminal.notice(Notice::Warning { file: Some(shown(path)), text });
    }
    ensure!(letters.len() >= 2, "it holds no sequence to search");
    Ok(letters)
}
