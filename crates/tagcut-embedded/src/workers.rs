//! Spreads files over threads, whose stacks are large enough for the parser's recursion.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use oxc_allocator::Allocator;
use tagcut_diagnostics::{Diagnostic, Source};

use crate::codes;
use crate::module::Module;
use crate::script::extract;

/// A level of recursion takes at least a byte of code. Only what is touched of a stack is ever in
/// memory.
const STACK_PER_BYTE: usize = 4 << 10;
const SMALLEST_STACK: usize = 8 << 20;
const LARGEST_STACK: usize = 512 << 20;
const MOST_THREADS: usize = 8;
const BYTES_PER_THREAD: usize = 100_000;

/// Parses files of code, on several threads if there are many.
pub fn read_modules(files: &[Source]) -> Vec<Module> {
    let results: Vec<_> = files.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let stack = stack_size(files);
    thread::scope(|scope| {
        let mut workers = Vec::new();
        for _ in 0..thread_count(files) {
            let builder = thread::Builder::new().stack_size(stack);
            if let Ok(worker) = builder.spawn_scoped(scope, || work_off(files, &next, &results)) {
                workers.push(worker);
            }
        }
        // The scope would pass on the panic of a worker that nobody joins. This way, its file is
        // reported as unread.
        for worker in workers {
            drop(worker.join());
        }
    });
    let mut modules = Vec::with_capacity(files.len());
    for (result, file) in results.into_iter().zip(files) {
        modules.push(result.into_inner().unwrap_or_else(|| unread(file)));
    }
    modules
}

pub(crate) fn stack_size(files: &[Source]) -> usize {
    let longest = files.iter().map(|file| file.text().len()).max();
    let wanted = longest.unwrap_or(0).saturating_mul(STACK_PER_BYTE);
    wanted.clamp(SMALLEST_STACK, LARGEST_STACK)
}

fn thread_count(files: &[Source]) -> usize {
    let bytes: usize = files.iter().map(|file| file.text().len()).sum();
    let wanted = bytes.div_ceil(BYTES_PER_THREAD);
    if wanted <= 1 {
        return wanted;
    }
    let cores = thread::available_parallelism().map_or(1, usize::from);
    wanted.min(cores).min(MOST_THREADS)
}

/// Takes the next file until none is left.
fn work_off(files: &[Source], next: &AtomicUsize, results: &[OnceLock<Module>]) {
    let mut allocator = Allocator::default();
    loop {
        let index = next.fetch_add(1, Ordering::Relaxed);
        let Some(file) = files.get(index) else {
            return;
        };
        results[index].get_or_init(|| extract(file, &mut allocator));
    }
}

fn unread(file: &Source) -> Module {
    // Empty files alone get no worker, and have nothing to miss.
    if file.text().is_empty() {
        return Module::new(file);
    }
    let message = format!(
        "`{}` could not be parsed, so it is not checked",
        file.name()
    );
    Module {
        warnings: vec![Diagnostic::new(&codes::UNPARSED_CODE, message)],
        ..Module::new(file)
    }
}
