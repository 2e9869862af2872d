//! Spreads files over threads, whose stacks are large enough for the parser's recursion.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use oxc_allocator::Allocator;
use tagcut_diagnostics::{Diagnostic, Source};

use crate::script::extract;
use crate::{Extraction, codes};

/// A level of recursion takes at least a byte of code. Only what is touched of a stack is ever in memory.
const STACK_PER_BYTE: usize = 4 << 10;
const STACK_RANGE: (usize, usize) = (8 << 20, 512 << 20);
const BYTES_PER_THREAD: usize = 100_000;

pub(crate) fn extract_all(files: &[Source]) -> Vec<Extraction> {
    let sizes = files.iter().map(|file| file.text().len());
    let stack = sizes
        .clone()
        .max()
        .unwrap_or(0)
        .saturating_mul(STACK_PER_BYTE)
        .clamp(STACK_RANGE.0, STACK_RANGE.1);
    let cores = || {
        thread::available_parallelism()
            .map_or(1, usize::from)
            .min(8)
    };
    let threads = match sizes.sum::<usize>().div_ceil(BYTES_PER_THREAD) {
        few @ (0 | 1) => few,
        many => many.min(cores()),
    };

    let results: Vec<_> = files.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        let mut allocator = Allocator::default();
        let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for index in indexes.take_while(|&index| index < files.len()) {
            results[index].get_or_init(|| extract(&files[index], &mut allocator));
        }
    };
    thread::scope(|scope| {
        let workers: Vec<_> = (0..threads)
            .filter_map(|_| {
                thread::Builder::new()
                    .stack_size(stack)
                    .spawn_scoped(scope, work)
                    .ok()
            })
            .collect();
        workers.into_iter().for_each(|worker| drop(worker.join()));
    });
    results
        .into_iter()
        .zip(files)
        .map(|(result, file)| result.into_inner().unwrap_or_else(|| unread(file)))
        .collect()
}

fn unread(file: &Source) -> Extraction {
    let message = format!(
        "`{}` could not be parsed, so it is not checked",
        file.name()
    );
    let warning =
        (!file.text().is_empty()).then(|| Diagnostic::new(&codes::UNPARSED_CODE, message));
    Extraction {
        documents: Vec::new(),
        warnings: Vec::from_iter(warning),
    }
}
