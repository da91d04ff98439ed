//! Memory for large tables that are read at random.

/// An empty vector in huge pages, if it is large and the system has them. With ordinary pages
/// nearly every lookup would wait for the page tables too.
pub fn with_capacity<T>(capacity: usize) -> Vec<T> {
    #[allow(unused_mut)]
    let mut table = Vec::<T>::with_capacity(capacity);
    #[cfg(target_os = "linux")]
    {
        const HUGE: usize = 2 << 20;
        let (memory, bytes) = (table.as_mut_ptr().cast::<u8>(), size_of::<T>() * capacity);
        let skipped = memory.align_offset(HUGE);
        if let Some(length @ HUGE..) = bytes.checked_sub(skipped) {
            let (start, advice) = (memory.wrapping_add(skipped).cast(), rustix::mm::Advice::LinuxHugepage);
            #[allow(unsafe_code)]
            // SAFETY: the range lies within the vector, and this advice changes no byte of it.
            let _ = unsafe { rustix::mm::madvise(start, length / HUGE * HUGE, advice) };
        }
    }
    table
}

/// `length` copies of `value`, in such a vector.
pub fn filled<T: Clone>(value: T, length: usize) -> Vec<T> {
    let mut table = with_capacity(length);
    table.resize(length, value);
    table
}
