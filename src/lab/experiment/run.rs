//! One run of some experiments, from choosing them to the files of their report.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

use super::catalogue::{Data, EXPERIMENTS, Experiment, OWN_TEXT, Trial};
use super::{Outcome, chart, csv, page};
use crate::input::ReadOptions;
use crate::job::{self, FrontEnd, Notice, OverwriteGuard};
use crate::matcher::Nothing;
use crate::output::{Outbox, Output};
use crate::pattern::Rules;
use crate::pipeline::{Flow, Options, Pipeline, Step};
use crate::simd::Level;
use crate::text::{excerpt, grouped, shown};

/// What the user asked for.
pub struct Settings {
    /// Of the experiments. None means all.
    pub names: Vec<String>,
    /// A sequence file, for one more experiment.
    pub own_text: Option<PathBuf>,
    pub seed: u64,
    pub is_quick: bool,
}

/// Experiments whose trials are drawn and whose outputs are open.
pub struct Run {
    settings: Settings,
    level: Level,
    planned: Vec<(&'static Experiment, Vec<Trial>)>,
    /// A plot for each experiment, the table and the page.
    outputs: Vec<Output>,
    page: PathBuf,
}

impl Run {
    pub fn new(settings: Settings, folder: &Path, front_end: &dyn FrontEnd) -> Result<Run> {
        let (chosen, level) = (settings.choose()?, Level::detect()?);
        let unit = if settings.is_quick { 20_000 } else { 1_000_000 };
        let read = |path| read_letters(path, 64 * unit, level, front_end).context(shown(path));
        let own_text: Rc<[u8]> =
            settings.own_text.as_deref().map(read).transpose()?.unwrap_or_default().into();

        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot make the folder {}", shown(folder)))?;
        let page = folder.join("index.html");
        let plots = chosen.iter().map(|one| folder.join(format!("{}.svg", one.name)));
        let mut guard = OverwriteGuard::new(settings.own_text.iter());
        let open = |path: PathBuf| {
            guard.add_output(Some(&path)).and_then(|()| Output::create(&path, &Outbox::default()))
        };
        let outputs =
            plots.chain([folder.join("results.csv"), page.clone()]).map(open).collect::<Result<_>>()?;

        // Each experiment starts from the seed, so its data does not depend on which others run.
        let data = || Data { rng: fastrand::Rng::with_seed(settings.seed), unit, own_text: own_text.clone() };
        let planned = chosen.into_iter().map(|one| (one, (one.trials)(&mut data()))).collect();
        Ok(Run { settings, level, planned, outputs, page })
    }

    pub fn trials(&self) -> usize {
        self.planned.iter().map(|(_, trials)| trials.len()).sum()
    }

    /// Measures the trials, counting them in `done`, and writes the report. Returns the path of its page.
    pub fn finish(mut self, announce: &dyn Fn(&Experiment), done: &AtomicU64) -> Result<PathBuf> {
        let Settings { seed, is_quick, .. } = self.settings;
        let (mut outcomes, patience) = (Vec::new(), Duration::from_millis(if is_quick { 2 } else { 100 }));
        for (experiment, trials) in self.planned {
            announce(experiment);
            let mut measurements = Vec::new();
            for trial in trials {
                measurements.extend(experiment.measure(&trial, patience)?);
                done.fetch_add(1, Relaxed);
            }
            outcomes.push(Outcome { experiment, measurements });
        }

        let size = if is_quick { ", shrunk by --quick" } else { "" };
        let origin = format!(
            "Made by dnafind {} with seed {seed}{size}; instruction set: {}.",
            env!("CARGO_PKG_VERSION"),
            self.level.name()
        );
        let plots = outcomes.iter().map(|outcome| chart::svg(outcome).map(String::into_bytes));
        let texts = plots.chain([csv(&outcomes), page::html(&outcomes, &origin).map(String::into_bytes)]);
        self.outputs.iter_mut().zip(texts).try_for_each(|(output, text)| output.write(&text?))?;
        Output::finish_all(self.outputs, true)?;
        Ok(self.page)
    }
}

impl Settings {
    fn choose(&self) -> Result<Vec<&'static Experiment>> {
        let known = || EXPERIMENTS.iter().chain(self.own_text.as_ref().map(|_| &OWN_TEXT));
        if let Some(unknown) = self.names.iter().find(|name| known().all(|one| one.name != *name)) {
            let names: Vec<&str> = known().map(|one| one.name).collect();
            bail!("there is no experiment {}; choose from {}", excerpt(unknown.as_bytes()), names.join(", "));
        }
        let is_chosen = |one: &&Experiment| {
            self.names.is_empty()
                || one.name == OWN_TEXT.name
                || self.names.iter().any(|name| name == one.name)
        };
        Ok(known().filter(is_chosen).collect())
    }
}

/// The file's first letters, its records end to end, spelled as the search commands compare them.
fn read_letters(path: &Path, most: usize, level: Level, front_end: &dyn FrontEnd) -> Result<Vec<u8>> {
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
        front_end.notice(Notice::Warning { file: Some(shown(path)), text });
    }
    ensure!(letters.len() >= 2, "it holds no sequence to search");
    Ok(letters)
}
