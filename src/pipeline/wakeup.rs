//! Where threads with nothing to do sleep.

use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::task::Wake;

/// An event count: a thread notes the count, looks for work, and sleeps only if the count is still the
/// same. So no wake-up is lost, whichever lock the work is behind.
#[derive(Default)]
pub struct Wakeup {
    events: AtomicU64,
    lock: Mutex<()>,
    condvar: Condvar,
}

impl Wakeup {
    pub fn events(&self) -> u64 {
        self.events.load(SeqCst)
    }

    /// Returns once there has been an event since there were this many.
    pub fn sleep(&self, events: u64) {
        let lock = self.lock.lock().unwrap_or_else(PoisonError::into_inner);
        drop(self.condvar.wait_while(lock, |()| self.events() == events));
    }

    pub fn wake_one(&self) {
        self.add_event();
        self.condvar.notify_one();
    }

    pub fn wake_all(&self) {
        self.add_event();
        self.condvar.notify_all();
    }

    fn add_event(&self) {
        let _no_one_falls_asleep_meanwhile = self.lock.lock();
        self.events.fetch_add(1, SeqCst);
    }
}

impl Wake for Wakeup {
    fn wake(self: Arc<Self>) {
        self.wake_one();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        self.wake_one();
    }
}
