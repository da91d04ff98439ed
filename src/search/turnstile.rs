//! A lock that threads take in the order of their tickets.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::SeqCst};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub struct Turnstile<T> {
    state: Mutex<T>,
    next: AtomicU64,
    closed: AtomicBool,
    /// How long to spin before sleeping: about the time that a block takes, since a wake-up is slow.
    spins: usize,
    sleepers: AtomicUsize,
    bedroom: Mutex<()>,
    /// One for each thread, chosen by ticket, so that a turn wakes only its successor.
    alarms: Vec<Condvar>,
    /// The length of all turns together.
    nanoseconds: AtomicU64,
}

/// The next ticket's turn comes when this is dropped.
pub struct Turn<'t, T> {
    turnstile: &'t Turnstile<T>,
    state: MutexGuard<'t, T>,
    began: Instant,
}

impl<T> Turnstile<T> {
    pub fn new(state: T, threads: usize, spin: bool) -> Turnstile<T> {
        Turnstile {
            state: Mutex::new(state),
            next: AtomicU64::new(0),
            closed: AtomicBool::new(false),
            spins: if spin { 40_000 } else { 0 },
            sleepers: AtomicUsize::new(0),
            nanoseconds: AtomicU64::new(0),
            bedroom: Mutex::new(()),
            alarms: (0..threads).map(|_| Condvar::new()).collect(),
        }
    }

    /// Waits until every lower ticket has had its turn. `None` if the turnstile closes first.
    pub fn enter(&self, ticket: u64) -> Option<Turn<'_, T>> {
        let must_wait = || self.next.load(SeqCst) != ticket && !self.is_closed();
        for _ in (0..self.spins).take_while(|_| must_wait()) {
            std::hint::spin_loop();
        }
        if must_wait() {
            self.sleepers.fetch_add(1, SeqCst);
            drop(self.alarm(ticket).wait_while(self.bedroom(), |()| must_wait()));
            self.sleepers.fetch_sub(1, SeqCst);
        }
        let state = self.state.lock().ok()?;
        (!self.is_closed()).then(|| Turn { turnstile: self, state, began: Instant::now() })
    }

    /// Turns away everyone who waits, and everyone who comes.
    pub fn close(&self) {
        self.closed.store(true, SeqCst);
        let _no_one_falls_asleep_meanwhile = self.bedroom();
        self.alarms.iter().for_each(Condvar::notify_all);
    }

    pub fn is_closed(&self) -> bool {
        self.closed.load(SeqCst)
    }

    pub fn time_taken(&self) -> Duration {
        Duration::from_nanos(self.nanoseconds.load(SeqCst))
    }

    pub fn into_inner(self) -> T {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn alarm(&self, ticket: u64) -> &Condvar {
        &self.alarms[(ticket % self.alarms.len() as u64) as usize]
    }

    fn bedroom(&self) -> MutexGuard<'_, ()> {
        self.bedroom.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T> Drop for Turn<'_, T> {
    fn drop(&mut self) {
        let turnstile = self.turnstile;
        turnstile.nanoseconds.fetch_add(self.began.elapsed().as_nanos() as u64, SeqCst);
        let next = turnstile.next.fetch_add(1, SeqCst) + 1;
        if turnstile.sleepers.load(SeqCst) > 0 {
            drop(turnstile.bedroom());
            turnstile.alarm(next).notify_all();
        }
    }
}

impl<T> Deref for Turn<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.state
    }
}

impl<T> DerefMut for Turn<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.state
    }
}
