//! Puts off Ctrl-C and SIGTERM while there are temporary files, so that none is left behind.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

struct State {
    /// While this is so, a signal ends the process as usual.
    is_idle: Arc<AtomicBool>,
    /// The signal that came meanwhile, or 0.
    received: Arc<AtomicUsize>,
}

static STATE: LazyLock<State> = LazyLock::new(|| {
    let state = State {
        is_idle: Arc::new(AtomicBool::new(true)),
        received: Arc::default(),
    };
    for signal in [SIGINT, SIGTERM] {
        // Without the handlers, writing still works.
        if flag::register_conditional_default(signal, state.is_idle.clone()).is_ok() {
            let _ = flag::register_usize(signal, state.received.clone(), signal as usize);
        }
    }
    state
});

/// A signal takes effect when this is dropped.
pub(crate) struct Held(());

pub(crate) fn hold() -> Held {
    STATE.is_idle.store(false, Ordering::SeqCst);
    Held(())
}

impl Drop for Held {
    fn drop(&mut self) {
        STATE.is_idle.store(true, Ordering::SeqCst);
        let signal = STATE.received.load(Ordering::SeqCst);
        if signal != 0 {
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}
