//! Loads the project at the start, and again whenever its files change or SIGHUP asks.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use tagcut::Contract;
use tagcut_diagnostics::internal::a_few;
use tagcut_project::internal::{Disk, Failure, Outcome, Settings, Watched, Watcher, Workspace};
use tagcut_render::Findings;

use crate::generation::Generation;
use crate::load::load;
use crate::metrics::Metrics;
use crate::options::Options;
use crate::proxy::Proxy;
use crate::routes::Route;

/// One load, with the files that it depends on even if it has failed.
pub(crate) struct Attempt {
    pub outcome: Outcome<Generation>,
    pub findings: Findings,
    pub files: Arc<Watched>,
}

pub(crate) fn attempt(options: &Options, metrics: &Metrics) -> Attempt {
    let files = Arc::new(Watched::new(Disk::here()));
    let settings = Settings {
        denies_leaks: true,
        ..options.settings.clone()
    };
    let mut findings = Findings::new();
    let outcome = Workspace::open(settings, files.clone()).and_then(|mut workspace| {
        let outcome = load(&mut workspace, options, metrics);
        findings = workspace.findings;
        outcome
    });
    findings.sum_up_tolerated();
    Attempt {
        outcome,
        findings,
        files,
    }
}

pub(crate) fn labels(generation: &Generation) -> BTreeSet<&str> {
    generation.routes.iter().flat_map(Route::labels).collect()
}

/// Never returns. `files` are those of the load that is being served.
pub(crate) fn keep_reloading(
    proxy: &Proxy,
    options: &Options,
    mut watcher: Watcher,
    mut files: Arc<Watched>,
) {
    loop {
        watcher.wait(proxy.current().watches.then_some(&files));
        let attempted = catch_unwind(AssertUnwindSafe(|| attempt(options, &proxy.metrics)));
        let Ok(Attempt {
            outcome,
            mut findings,
            files: read,
        }) = attempted
        else {
            proxy.metrics.failed_reloads.add(1);
            // The same files would only panic again.
            watcher.wait(None);
            continue;
        };
        files = read;
        // A file that was being written meanwhile may have lacked its last tags.
        if proxy.current().watches && files.is_stale() {
            continue;
        }
        let outcome = outcome.and_then(|generation| take_over(proxy, generation));
        if let Err(Failure::CannotRun(fault)) = &outcome {
            findings.add([(**fault).clone()]);
        }
        (options.print)(findings);
        if outcome.is_ok() {
            proxy.metrics.reloads.add(1);
            proxy.log.say("reloaded", "the new contracts are in force");
        } else {
            proxy.metrics.failed_reloads.add(1);
            proxy
                .log
                .say("reload-failed", "the last good contracts stay in force");
        }
    }
}

fn take_over(proxy: &Proxy, generation: Generation) -> Outcome {
    if generation.fixed != proxy.current().fixed {
        let message = "the addresses, `threads` or `connections` have changed, or all routes have come or gone";
        return Err(Failure::usage(
            message,
            "restart the proxy, or undo that change",
        ));
    }
    if let Some(recorder) = &proxy.recorder {
        recorder.open(&labels(&generation))?;
    }
    let last = proxy.current();
    for (label, contract) in &generation.contracts {
        let Some(earlier) = last.contracts.get(label) else {
            continue;
        };
        let shown = no_longer_hidden(earlier, contract);
        if !shown.is_empty() {
            let words = format!("`{label}` now shows what it hid: {}", a_few(&shown));
            proxy.log.say("WARNING", words);
        }
    }
    proxy.generation.send_replace(Arc::new(generation));
    Ok(())
}

/// A filter or a tag may have been lost by mistake, which no guard can tell from a decision.
fn no_longer_hidden(earlier: &Contract, contract: &Contract) -> Vec<String> {
    let mut shown = Vec::new();
    for element in earlier.schema().api_elements() {
        if earlier.shows(element) {
            continue;
        }
        let coordinate = element.to_string();
        let now = contract.schema().element_at(&coordinate);
        if now.is_some_and(|it| contract.shows(it)) {
            shown.push(coordinate);
        }
    }
    shown
}
