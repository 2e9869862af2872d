//! The owner's log, on standard error. It has the true reasons, and no variable, credential or data.
//!
//! A thread of its own works the reasons out and writes them. So a slow reader holds up no request,
//! and a client cannot time whether a name is hidden or unknown.

use std::io::Write;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use serde::Serialize;
use tagcut_enforce::{Reason, Refusal, Screened};
use tagcut_render::internal::{json, text};

use crate::lock;

/// Of the documents that wait to be explained, with a share for each entry.
const MOST_WAITING_BYTES: usize = 4 << 20;
const BYTES_OF_AN_ENTRY: usize = 512;
/// Entries gather for this long, so that a busy proxy makes few writes.
const PAUSE: Duration = Duration::from_millis(20);
const LONGEST_NAME: usize = 100;

pub(crate) struct Log {
    is_json: bool,
    queue: Mutex<Queue>,
    has_entries: Condvar,
    /// Held while entries are written, so that a last flush waits for the thread's.
    writing: Mutex<()>,
}

#[derive(Default)]
struct Queue {
    entries: Vec<(SystemTime, Entry)>,
    bytes: usize,
    dropped: u64,
}

pub(crate) struct Entry {
    pub event: &'static str,
    pub contract: Option<Arc<str>>,
    /// The name of a valid operation, which can hold only letters, digits and `_`.
    pub operation: Option<String>,
    pub detail: Detail,
}

pub(crate) enum Detail {
    Words(String),
    /// With the length of its document.
    Refusal(Refusal, usize),
    Screened(Screened),
}

#[derive(Serialize)]
struct Line<'a> {
    time: String,
    event: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    contract: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    operation: Option<&'a str>,
    message: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    reasons: Vec<ReasonObject<'a>>,
}

#[derive(Serialize)]
struct ReasonObject<'a> {
    code: &'a str,
    coordinate: Option<&'a str>,
}

impl Entry {
    fn of_words(event: &'static str, words: String) -> Self {
        Self {
            event,
            contract: None,
            operation: None,
            detail: Detail::Words(words),
        }
    }
}

impl Log {
    pub(crate) fn start(is_json: bool) -> std::io::Result<Arc<Self>> {
        let log = Arc::new(Self {
            is_json,
            queue: Mutex::default(),
            has_entries: Condvar::new(),
            writing: Mutex::default(),
        });
        let own = log.clone();
        std::thread::Builder::new()
            .name("log".into())
            .stack_size(crate::proxy::STACK_BYTES)
            .spawn(move || {
                loop {
                    let waited = own
                        .has_entries
                        .wait_while(lock(&own.queue), |it| it.entries.is_empty());
                    drop(waited.unwrap_or_else(PoisonError::into_inner));
                    std::thread::sleep(PAUSE);
                    // The panic has been reported, and later entries must still be written.
                    let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| own.flush()));
                }
            })?;
        Ok(log)
    }

    pub(crate) fn say(&self, event: &'static str, words: impl Into<String>) {
        self.add(Entry::of_words(event, words.into()));
    }

    pub(crate) fn add(&self, entry: Entry) {
        let mut queue = lock(&self.queue);
        if queue.bytes > MOST_WAITING_BYTES {
            queue.dropped += 1;
            return;
        }
        queue.bytes += BYTES_OF_AN_ENTRY;
        if let Detail::Refusal(_, document_bytes) = entry.detail {
            queue.bytes += document_bytes;
        }
        queue.entries.push((SystemTime::now(), entry));
        if queue.entries.len() == 1 {
            self.has_entries.notify_one();
        }
    }

    pub(crate) fn flush(&self) {
        let _turn = lock(&self.writing);
        let Queue {
            mut entries,
            dropped,
            ..
        } = std::mem::take(&mut *lock(&self.queue));
        if dropped > 0 {
            let words = format!("{dropped} entries came faster than they could be written");
            entries.push((SystemTime::now(), Entry::of_words("dropped", words)));
        }
        let lines: String = entries
            .iter()
            .map(|(time, entry)| self.line(*time, entry))
            .collect();
        // A log that cannot be written must not stop the proxy.
        let _ = std::io::stderr().write_all(lines.as_bytes());
    }

    fn line(&self, time: SystemTime, entry: &Entry) -> String {
        let (words, reasons) = match &entry.detail {
            Detail::Words(words) => (Some(words.clone()), Vec::new()),
            Detail::Refusal(refusal, _) => (None, refusal.reasons()),
            Detail::Screened(screened) => (None, screened.reasons()),
        };
        let explanations = || {
            reasons
                .iter()
                .map(Reason::to_string)
                .collect::<Vec<_>>()
                .join(" | ")
        };
        let line = Line {
            time: timestamp(time),
            event: entry.event,
            contract: entry.contract.as_deref(),
            operation: entry
                .operation
                .as_deref()
                .map(|it| &it[..it.floor_char_boundary(LONGEST_NAME)]),
            message: words.unwrap_or_else(explanations),
            reasons: reasons
                .iter()
                .map(|it| ReasonObject {
                    code: it.code(),
                    coordinate: it.coordinate(),
                })
                .collect(),
        };
        if self.is_json {
            return json::line(&line);
        }
        let mut words = format!("{} {}", line.time, line.event);
        for (name, value) in [("contract", line.contract), ("operation", line.operation)] {
            if let Some(value) = value {
                words += &format!(" {name}={value}");
            }
        }
        text::line(&format!("{words}: {}", line.message)) + "\n"
    }
}

/// RFC 3339, in UTC.
fn timestamp(time: SystemTime) -> String {
    let since = time
        .duration_since(SystemTime::UNIX_EPOCH)
        .unwrap_or_default();
    let seconds = since.as_secs();
    let leap_days = |year: u64| {
        u64::from(year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400)))
    };
    let mut days = seconds / 86_400;
    let mut year = 1970;
    while days >= 365 + leap_days(year) {
        days -= 365 + leap_days(year);
        year += 1;
    }
    let mut month = 1;
    for length in [31, 28 + leap_days(year), 31, 30, 31, 30, 31, 31, 30, 31, 30] {
        if days < length {
            break;
        }
        days -= length;
        month += 1;
    }
    let (hour, minute, second) = (seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
    let (day, millisecond) = (days + 1, since.subsec_millis());
    format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{millisecond:03}Z")
}

#[cfg(test)]
mod tests {
    use super::{Duration, SystemTime, timestamp};

    #[test]
    fn times_are_dates() {
        let at =
            |milliseconds| timestamp(SystemTime::UNIX_EPOCH + Duration::from_millis(milliseconds));
        assert_eq!(at(1_709_251_199_007), "2024-02-29T23:59:59.007Z");
        assert_eq!(at(1_798_675_200_000), "2026-12-31T00:00:00.000Z");
    }
}
