//! An allocator that counts a thread's allocations, and refuses those that a test chooses.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy)]
pub struct Allocations {
    pub count: usize,
    /// Which one is to fail, counting from 1.
    failing: usize,
    /// How many more bytes the thread may hold.
    budget: usize,
}

const UNLIMITED: Allocations = Allocations { count: 0, failing: 0, budget: usize::MAX };

thread_local!(static SEEN: Cell<Allocations> = const { Cell::new(UNLIMITED) });

struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;

#[allow(unsafe_code, reason = "an allocator cannot be written without it")]
// SAFETY: every block comes from the system allocator and goes back to it.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let seen = Allocations { count: SEEN.get().count + 1, ..SEEN.get() };
        SEEN.set(seen);
        if seen.count == seen.failing || layout.size() > seen.budget {
            return std::ptr::null_mut();
        }
        SEEN.set(Allocations { budget: seen.budget - layout.size(), ..seen });
        // SAFETY: the caller's promises are the ones that `System` asks for.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let budget = SEEN.get().budget.saturating_add(layout.size());
        SEEN.set(Allocations { budget, ..SEEN.get() });
        // SAFETY: as for `alloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

fn under<T>(rules: Allocations, job: impl FnOnce() -> T) -> (T, Allocations) {
    SEEN.set(rules);
    let result = job();
    (result, SEEN.replace(UNLIMITED))
}

/// The allocations that `job` makes.
pub fn allocations(job: impl FnOnce()) -> Allocations {
    under(UNLIMITED, job).1
}

/// Runs `job`, and refuses one of its allocations, counting from 1.
pub fn with_failing<T>(failing: usize, job: impl FnOnce() -> T) -> T {
    under(Allocations { failing, ..UNLIMITED }, job).0
}

/// Runs `job`, which may hold `budget` bytes at a time.
pub fn with_budget<T>(budget: usize, job: impl FnOnce() -> T) -> T {
    under(Allocations { budget, ..UNLIMITED }, job).0
}
