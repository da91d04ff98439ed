//! A progress bar on stderr that stays out of the way of everything else that is printed.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::output::Stream;

/// A run shorter than this shows no bar.
const DELAY: Duration = Duration::from_secs(1);
/// How long the bar stays away after other output. Rows written to a pipe may reach the terminal
/// a little later, through `head` or `column`.
const QUIET: Duration = Duration::from_millis(500);

/// The default shows nothing.
#[derive(Clone, Default)]
pub struct Progress(Option<Arc<Mutex<Bar>>>);

/// A bar that shows only once a run has lasted a while.
struct Bar {
    bar: ProgressBar,
    hidden_until: Instant,
}

impl Progress {
    /// Follows a count of bytes, if stderr is a terminal. `total` is called only if the bar appears.
    pub fn bytes(done: Arc<AtomicU64>, total: impl FnOnce() -> Option<u64> + Send + 'static) -> Progress {
        Progress::start(done, move |bar| {
            let template = match total() {
                Some(total) => {
                    bar.set_length(total);
                    "{wide_bar} {bytes}/{total_bytes}, {bytes_per_sec}, {eta} left {msg}"
                }
                None => "{spinner} {bytes}, {bytes_per_sec}, {elapsed} {msg}",
            };
            bar.set_style(ProgressStyle::with_template(template).expect("the template is valid"));
        })
    }

    /// Follows a count of steps, if stderr is a terminal.
    pub fn steps(done: Arc<AtomicU64>, total: u64) -> Progress {
        Progress::start(done, move |bar| {
            bar.set_length(total);
            bar.set_style(
                ProgressStyle::with_template("{wide_bar} {pos}/{len}, {elapsed}")
                    .expect("the template is valid"),
            );
        })
    }

    fn start(done: Arc<AtomicU64>, style: impl FnOnce(&ProgressBar) + Send + 'static) -> Progress {
        if !io::stderr().is_terminal() {
            return Progress(None);
        }
        let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden());
        let shared = Arc::new(Mutex::new(Bar { bar: bar.clone(), hidden_until: Instant::now() }));
        let watched = Arc::downgrade(&shared);
        // Without a thread there is no bar, which is no reason to fail.
        let _ = std::thread::Builder::new().spawn(move || {
            std::thread::sleep(DELAY);
            style(&bar);
            while redraw(&watched, done.load(Relaxed)).is_some() {
                std::thread::sleep(Duration::from_millis(100));
            }
        });
        Progress(Some(shared))
    }

    /// Says beside the bar what is going on while it stands still.
    pub fn note(&self, text: String) {
        self.0.iter().for_each(|shared| lock(shared).bar.set_message(text.clone()));
    }

    /// Runs `print` with the bar off the screen.
    pub fn hide_while<T>(&self, print: impl FnOnce() -> T) -> T {
        let Some(shared) = &self.0 else { return print() };
        let mut bar = lock(shared);
        bar.hide();
        let result = print();
        bar.hidden_until = bar.hidden_until.max(Instant::now() + QUIET);
        result
    }

    /// Prints a line on stderr. If even that fails there is nowhere left to complain.
    pub fn say(&self, line: impl std::fmt::Display) {
        let _ = self.hide_while(|| Stream::new(io::stderr()).write_all(format!("{line}\n").as_bytes()));
    }

    /// Takes the bar away for good.
    pub fn finish(&self) {
        if let Some(shared) = &self.0 {
            let mut bar = lock(shared);
            bar.hide();
            bar.hidden_until = Instant::now() + Duration::from_secs(u32::MAX.into());
        }
    }
}

fn lock(shared: &Mutex<Bar>) -> MutexGuard<'_, Bar> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn redraw(watched: &Weak<Mutex<Bar>>, done: u64) -> Option<()> {
    let shared = watched.upgrade()?;
    let Bar { bar, hidden_until } = &*lock(&shared);
    if bar.is_hidden() && Instant::now() >= *hidden_until {
        bar.set_draw_target(ProgressDrawTarget::stderr());
    }
    bar.set_position(done);
    bar.tick();
    Some(())
}

impl Bar {
    fn hide(&self) {
        if !self.bar.is_hidden() {
            // indicatif clears a bar only to draw it again, so a bar that draws nothing stands in.
            let style = self.bar.style();
            self.bar.set_style(ProgressStyle::with_template("").expect("the template is valid"));
            self.bar.force_draw();
            self.bar.set_draw_target(ProgressDrawTarget::hidden());
            self.bar.set_style(style);
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.hide();
    }
}
