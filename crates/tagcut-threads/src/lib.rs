//! Spreads independent work over threads. Results never depend on how many there are.
//!
//! This serves the other tagcut crates, and may change in any release.
#![doc(hidden)]

use std::panic::resume_unwind;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

/// Less input than this is done before a further thread has started.
const BYTES_PER_THREAD: usize = 20_000;
const MOST_THREADS: usize = 8;

/// How many threads to use, the calling one included. If no other can be started, that one does all
/// the work.
#[derive(Clone, Copy, Debug)]
pub struct Threads(usize);

impl Threads {
    /// As many as this much input is worth.
    pub fn for_bytes(bytes: usize) -> Self {
        let wanted = (bytes / BYTES_PER_THREAD).min(MOST_THREADS);
        // Small input is spared asking the system for its cores.
        Self(if wanted > 1 { wanted.min(cores()) } else { 1 })
    }

    /// The results are in the order of the items.
    pub fn map<T, R: Send>(
        self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator + Send>,
        work: impl Fn(T) -> R + Sync,
    ) -> Vec<R> {
        let items = items.into_iter();
        let helpers = self.0.min(items.len()).saturating_sub(1);
        if helpers == 0 {
            return items.map(work).collect();
        }
        let mut results: Vec<Option<R>> =
            std::iter::repeat_with(|| None).take(items.len()).collect();
        let queue = Mutex::new(items.zip(&mut results));
        let work_off = || {
            while let Some((item, result)) = take_next(&queue) {
                *result = Some(work(item));
            }
        };
        thread::scope(|scope| {
            for _ in 0..helpers {
                // A helper that cannot be started leaves its share in the queue for the others.
                drop(thread::Builder::new().spawn_scoped(scope, work_off));
            }
            work_off();
        });
        drop(queue);
        results.into_iter().flatten().collect()
    }

    /// Runs `here` on the calling thread, and `beside` at the same time if that is worth it.
    pub fn join<A, B: Send>(
        self,
        here: impl FnOnce() -> A,
        beside: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        // A thread that cannot be started must not take the work with it.
        let queue = Mutex::new(std::iter::once(beside));
        let work_off = || take_next(&queue).map(|work| work());
        thread::scope(|scope| {
            let helper = if self.0 > 1 {
                thread::Builder::new().spawn_scoped(scope, work_off).ok()
            } else {
                None
            };
            let first = here();
            let second = match helper {
                Some(helper) => helper.join().unwrap_or_else(|panic| resume_unwind(panic)),
                None => work_off(),
            };
            (first, second.expect("the work is taken exactly once"))
        })
    }
}

fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from))
}

/// Holds the lock only while it takes the item, and not during the work on it.
fn take_next<I: Iterator>(queue: &Mutex<I>) -> Option<I::Item> {
    queue.lock().unwrap_or_else(PoisonError::into_inner).next()
}

#[test]
fn results_keep_their_order_on_any_number_of_threads() {
    let expected: Vec<_> = (0..1000).map(|number| number * 2).collect();
    for count in 1..5 {
        assert_eq!(Threads(count).map(0..1000, |number| number * 2), expected);
        assert_eq!(Threads(count).join(|| 1, || 2), (1, 2));
    }
}
