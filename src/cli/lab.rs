//! `explain` and `experiment`.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use anyhow::{Context, Result, ensure};

use super::args::{AlphabetArg, ExperimentArgs, ExplainArgs};
use super::progress::Progress;
use super::terminal::{Terminal, window_width};
use super::{Status, print_whole};
use crate::lab::experiment::{EXPERIMENTS, Experiment, Run, Settings};
use crate::lab::explain::Explanation;
use crate::pattern::{Alphabet, Rules};
use crate::text::shown;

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
    let folder = args.output.context("name a folder for the report with -o")?;
    let settings = Settings { names: args.names, own_text: args.text, seed: args.seed, is_quick: args.quick };
    let (run, done) = (Run::new(settings, &folder, terminal)?, Arc::new(AtomicU64::new(0)));
    let progress = Progress::steps(done.clone(), run.trials() as u64);
    let announce = |one: &Experiment| progress.say(format_args!("{}: {}", one.name, one.question));
    let outcome = run.finish(&announce, &done);
    progress.finish();
    progress.say(format_args!("The report is in {}", shown(&outcome?)));
    Ok(Status::Success)
}
