//! Counts, in the text format of Prometheus. No label comes from a client.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tagcut_enforce::internal::quoted;

use crate::lock;

const BUCKET_MILLISECONDS: [u64; 10] = [1, 5, 10, 25, 50, 100, 250, 1000, 5000, 30_000];

#[derive(Default)]
pub(crate) struct Counter(AtomicU64);

impl Counter {
    pub(crate) fn add(&self, amount: u64) {
        self.0.fetch_add(amount, Relaxed);
    }

    fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }
}

/// How many of something are open.
#[derive(Default)]
pub(crate) struct Gauge(Arc<()>);

/// It counts until it is dropped.
pub(crate) struct Open {
    _gauge: Arc<()>,
}

impl Gauge {
    pub(crate) fn open(&self) -> Open {
        Open {
            _gauge: self.0.clone(),
        }
    }

    fn get(&self) -> u64 {
        Arc::strong_count(&self.0) as u64 - 1
    }
}

/// They last through reloads.
#[derive(Default)]
pub(crate) struct Metrics {
    contracts: Mutex<BTreeMap<String, Arc<Counters>>>,
    /// Requests that were turned away before an operation was checked.
    pub rejected: Counter,
    pub server_failures: Counter,
    pub panics: Counter,
    pub reloads: Counter,
    pub failed_reloads: Counter,
    pub connections: Gauge,
    pub subscriptions: Gauge,
}

/// Of one contract.
#[derive(Default)]
pub(crate) struct Counters {
    pub allowed: Counter,
    pub refused: Counter,
    /// Responses and events from which something was withheld.
    pub screened: Counter,
    /// The last is for all that took longer.
    server_times: [Counter; BUCKET_MILLISECONDS.len() + 1],
    server_microseconds: Counter,
}

impl Counters {
    pub(crate) fn time_server(&self, time: Duration) {
        let bucket =
            BUCKET_MILLISECONDS.partition_point(|&bound| Duration::from_millis(bound) < time);
        self.server_times[bucket].add(1);
        self.server_microseconds.add(time.as_micros() as u64);
    }

    fn write_histogram(&self, contract: &str, text: &mut String) {
        let bounds = BUCKET_MILLISECONDS.map(|bound| (bound as f64 / 1e3).to_string());
        let mut count = 0;
        for (bound, bucket) in bounds
            .iter()
            .map(String::as_str)
            .chain(["+Inf"])
            .zip(&self.server_times)
        {
            count += bucket.get();
            *text +=
                &format!("tagcut_server_seconds_bucket{{{contract},le=\"{bound}\"}} {count}\n");
        }
        let seconds = self.server_microseconds.get() as f64 / 1e6;
        *text += &format!("tagcut_server_seconds_sum{{{contract}}} {seconds}\n");
        *text += &format!("tagcut_server_seconds_count{{{contract}}} {count}\n");
    }
}

impl Metrics {
    pub(crate) fn of_contract(&self, label: &str) -> Arc<Counters> {
        lock(&self.contracts)
            .entry(format!("contract={}", quoted(label)))
            .or_default()
            .clone()
    }

    pub(crate) fn to_text(&self) -> String {
        let mut text = String::new();
        for (name, kind, value) in [
            ("rejected_requests_total", "counter", self.rejected.get()),
            (
                "server_failures_total",
                "counter",
                self.server_failures.get(),
            ),
            ("panics_total", "counter", self.panics.get()),
            ("reloads_total", "counter", self.reloads.get()),
            ("failed_reloads_total", "counter", self.failed_reloads.get()),
            ("connections", "gauge", self.connections.get()),
            ("subscriptions", "gauge", self.subscriptions.get()),
        ] {
            text += &format!("# TYPE tagcut_{name} {kind}\ntagcut_{name} {value}\n");
        }
        let contracts = lock(&self.contracts);
        text += "# TYPE tagcut_operations_total counter\n";
        for (contract, counters) in contracts.iter() {
            for (verdict, count) in [
                ("allowed", counters.allowed.get()),
                ("refused", counters.refused.get()),
            ] {
                text += &format!(
                    "tagcut_operations_total{{{contract},verdict=\"{verdict}\"}} {count}\n"
                );
            }
        }
        text += "# TYPE tagcut_screened_responses_total counter\n";
        for (contract, counters) in contracts.iter() {
            text += &format!(
                "tagcut_screened_responses_total{{{contract}}} {}\n",
                counters.screened.get()
            );
        }
        text += "# TYPE tagcut_server_seconds histogram\n";
        for (contract, counters) in contracts.iter() {
            counters.write_histogram(contract, &mut text);
        }
        text
    }
}
