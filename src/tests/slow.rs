//! Parts of a search that take their time, so that threads meet in every order.

use std::io::{self, Read};
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use fastrand::Rng;

use crate::input::Chunk;
use crate::matcher::{self, Hit, Matcher, Reach, Searcher, TooManyHits};
use crate::pattern::Query;
use crate::simd::Level;

/// Now and then gives up the core, or sleeps.
pub struct Delays(Mutex<Rng>);

impl Delays {
    pub fn new(rng: &mut Rng) -> Delays {
        Delays(Mutex::new(rng.fork()))
    }

    pub fn fork(&self) -> Delays {
        Delays::new(&mut self.0.lock().unwrap())
    }

    pub fn dawdle(&self) {
        let draw = self.0.lock().unwrap().u16(..1000);
        match draw {
            0..15 => std::thread::sleep(Duration::from_micros(20 * u64::from(draw))),
            15..200 => std::thread::yield_now(),
            _ => {}
        }
    }
}

/// Delays the stitching and the search. With `panics_at` it panics at that call of either.
pub struct SlowMatcher {
    inner: Box<dyn Matcher>,
    pub delays: Delays,
    calls: AtomicU64,
    pub panics_at: Option<u64>,
}

impl SlowMatcher {
    pub fn new(rng: &mut Rng, query: &Query) -> SlowMatcher {
        let inner = matcher::plan(query, Level::detect().unwrap()).unwrap();
        SlowMatcher { inner, delays: Delays::new(rng), calls: AtomicU64::new(0), panics_at: None }
    }

    fn call(&self) {
        self.delays.dawdle();
        if Some(self.calls.fetch_add(1, Relaxed)) == self.panics_at {
            std::panic::resume_unwind(Box::new(()));
        }
    }
}

impl Matcher for SlowMatcher {
    fn name(&self) -> String {
        self.inner.name()
    }

    fn reach(&self) -> Reach {
        self.inner.reach()
    }

    fn cut(&self, letters: &[u8], wanted: Range<usize>) -> usize {
        self.call();
        self.inner.cut(letters, wanted)
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        Box::new((self, self.inner.searcher()))
    }
}

impl Searcher for (&SlowMatcher, Box<dyn Searcher + '_>) {
    fn search(
        &mut self,
        chunk: &Chunk,
        starts: Range<usize>,
        hits: &mut Vec<Hit>,
        limit: usize,
    ) -> Result<(), TooManyHits> {
        self.0.call();
        self.1.search(chunk, starts, hits, limit)
    }
}

/// Gives its bytes slowly, and then fails if it is to.
pub struct SlowReader<'r> {
    pub bytes: &'r [u8],
    pub delays: &'r Delays,
    pub fails: bool,
}

impl Read for SlowReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.delays.dawdle();
        if self.bytes.is_empty() && self.fails {
            Err(io::Error::other("lost"))
        } else {
            self.bytes.read(buffer)
        }
    }
}
