//! Buffers that serve again, since fresh memory costs a page fault for every 4 KiB.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, PoisonError};

use crate::input::Block;

/// A value whose memory is worth keeping.
pub trait Recycle: Default + Send {
    /// Makes it as new, but for its capacity.
    fn clear(&mut self);

    /// The bytes that it keeps from other use, which is what back-pressure weighs.
    fn footprint(&self) -> usize;
}

impl Recycle for () {
    fn clear(&mut self) {}

    fn footprint(&self) -> usize {
        0
    }
}

impl<T: Send> Recycle for Vec<T> {
    fn clear(&mut self) {
        Vec::clear(self);
    }

    fn footprint(&self) -> usize {
        self.capacity() * size_of::<T>()
    }
}

impl<A: Recycle, B: Recycle> Recycle for (A, B) {
    fn clear(&mut self) {
        self.0.clear();
        self.1.clear();
    }

    fn footprint(&self) -> usize {
        self.0.footprint() + self.1.footprint()
    }
}

impl Recycle for Block {
    fn clear(&mut self) {
        Block::clear(self);
    }

    fn footprint(&self) -> usize {
        Block::footprint(self)
    }
}

/// Spare values. The last one in is the first out, since it is the likeliest to be in a cache.
pub struct Pool<T> {
    spare: Mutex<Vec<T>>,
    most: usize,
}

/// Goes back to its pool when it is dropped.
pub struct Pooled<T: Recycle> {
    value: T,
    pool: Arc<Pool<T>>,
}

impl<T: Recycle> Pool<T> {
    /// A pool that keeps up to `most` spare values.
    pub fn new(most: usize) -> Arc<Pool<T>> {
        Arc::new(Pool { spare: Mutex::default(), most })
    }

    pub fn take(self: &Arc<Self>) -> Pooled<T> {
        let spare = self.spare.lock().unwrap_or_else(PoisonError::into_inner).pop();
        Pooled { value: spare.unwrap_or_default(), pool: self.clone() }
    }
}

impl<T: Recycle> Drop for Pooled<T> {
    fn drop(&mut self) {
        self.value.clear();
        let mut spare = self.pool.spare.lock().unwrap_or_else(PoisonError::into_inner);
        if spare.len() < self.pool.most {
            spare.push(std::mem::take(&mut self.value));
        }
    }
}

impl<T: Recycle> Deref for Pooled<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Recycle> DerefMut for Pooled<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}
