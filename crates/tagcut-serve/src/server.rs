//! Starts the proxy, hands connections to its threads, and stops it.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use tagcut::Diagnostic;
use tagcut_project::codes;
use tagcut_project::internal::{Failure, Outcome, Watcher};
use tagcut_render::Findings;
use tokio::net::TcpListener;
use tokio::runtime::{self, Handle, Runtime};
use tokio::sync::{Semaphore, watch};

use crate::connection::{self, Connection};
use crate::generation::Generation;
use crate::log::Log;
use crate::metrics::Metrics;
use crate::options::Options;
use crate::proxy::{Proxy, STACK_BYTES, Worker};
use crate::record::Recorder;
use crate::routes::Chooser;
use crate::{admin, reload};

const OBSERVING: &str =
    "--observe PROTECTS NOTHING: every request and every answer passes unchanged";

const UNFILTERED: &str =
    "NO TAG HIDES ANYTHING: pass a filter such as `--exclude internal`, or give the contract one";

/// Serves until SIGTERM or Ctrl-C. If it cannot start, `findings` say why.
///
/// # Errors
///
/// A contract may fail its guards, and an address may be taken.
pub fn run(options: Options, findings: &mut Findings) -> Outcome {
    let metrics = Metrics::default();
    let first = reload::attempt(&options, &metrics);
    *findings = first.findings;
    let proxy = Arc::new(new_proxy(first.outcome?, metrics, &options)?);
    let runtime = new_runtime().map_err(cannot("start"))?;
    let _context = runtime.enter();

    // Signals are caught before anyone can connect, and so learn that it has started.
    let watcher = Watcher::default();
    let stop = signals(watcher.waker()).map_err(cannot("catch signals"))?;
    let slots = Arc::new(Semaphore::new(proxy.current().fixed.connections as usize));
    runtime.block_on(listen(&proxy, &slots))?;
    (options.print)(std::mem::take(findings));
    let reloading = proxy.clone();
    spawn("reload", move || {
        reload::keep_reloading(&reloading, &options, watcher, first.files)
    })?;

    runtime.block_on(async {
        tokio::select! {
            () = stop => {}
            () = keep_house(&proxy) => {}
        }
        drain(&proxy, &slots).await;
    });
    proxy.log.flush();
    proxy.recorder.as_ref().map_or(Ok(()), Recorder::save)
}

fn new_proxy(generation: Generation, metrics: Metrics, options: &Options) -> Outcome<Proxy> {
    let labels = reload::labels(&generation);
    let recorder = options
        .record
        .clone()
        .map(|path| Recorder::new(path, &labels));
    if let Some(recorder) = &recorder {
        recorder.open(&labels)?;
    }
    let log = Log::start(options.logs_json).map_err(cannot("start"))?;
    // The usual report would quote the panic's message, which may hold a client's data.
    let for_panics = log.clone();
    std::panic::set_hook(Box::new(move |panic| {
        let place = panic
            .location()
            .map(ToString::to_string)
            .unwrap_or_default();
        for_panics.say(
            "panic",
            format!("tagcut has a fault at {place}; please report it"),
        );
    }));
    Ok(Proxy {
        generation: watch::Sender::new(Arc::new(generation)),
        is_stopping: watch::Sender::new(false),
        log,
        metrics,
        recorder,
        cors: Default::default(),
        observes: options.observe,
    })
}

async fn listen(proxy: &Arc<Proxy>, slots: &Arc<Semaphore>) -> Outcome {
    let generation = proxy.current();
    let mut workers = Vec::new();
    for _ in 0..generation.fixed.threads {
        let runtime = new_runtime().map_err(cannot("start"))?;
        let worker = Worker {
            proxy: proxy.clone(),
            pool: Default::default(),
        };
        workers.push((runtime.handle().clone(), Arc::new(worker)));
        spawn("worker", move || runtime.block_on(std::future::pending()))?;
    }
    let scheme = if generation.tls.is_some() {
        "https"
    } else {
        "http"
    };
    for address in &generation.fixed.addresses {
        let (listener, bound) = bind(address).await?;
        for route in generation
            .routes
            .iter()
            .filter(|route| route.address == *address)
        {
            proxy
                .log
                .say("listening", format!("{scheme}://{bound}{}", route.path));
        }
        tokio::spawn(accept(
            listener,
            address.as_str().into(),
            workers.clone(),
            slots.clone(),
        ));
    }
    if let Some(address) = &generation.fixed.admin {
        let (listener, bound) = bind(address).await?;
        proxy
            .log
            .say("admin", format!("http://{bound}/health and /metrics"));
        tokio::spawn(admin::serve(listener, proxy.clone()));
    }
    Ok(())
}

async fn bind(address: &str) -> Outcome<(TcpListener, std::net::SocketAddr)> {
    let bound = TcpListener::bind(address)
        .await
        .and_then(|it| it.local_addr().map(|own| (it, own)));
    bound.map_err(|error| {
        let help = "give a free address with its port, such as `--listen 127.0.0.1:8080`";
        Failure::usage(format!("cannot listen on `{address}`: {error}"), help)
    })
}

/// Past the limit of connections, new ones wait in the system's queue.
async fn accept(
    listener: TcpListener,
    address: Arc<str>,
    workers: Vec<(Handle, Arc<Worker>)>,
    slots: Arc<Semaphore>,
) {
    for (runtime, worker) in workers.iter().cycle() {
        let next = async { (slots.clone().acquire_owned().await, listener.accept().await) };
        let (slot, accepted) = tokio::select! {
            next = next => next,
            () = worker.proxy.stopping() => return,
        };
        let accepted = accepted.and_then(|(stream, peer)| Ok((stream.into_std()?, peer)));
        match (slot, accepted) {
            (Ok(slot), Ok((stream, peer))) => {
                let connection = Connection::new(worker.clone(), address.clone(), peer.ip(), slot);
                runtime.spawn(connection::serve(Arc::new(connection), stream));
            }
            (_, Err(error)) => {
                // Such as too many open files, which trying again at once would not change.
                worker.proxy.log.say("accept-failed", error.to_string());
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
            (Err(_), _) => return,
        }
    }
}

/// Saves the record, refreshes the keys of tokens, and keeps saying so if nothing is protected.
async fn keep_house(proxy: &Arc<Proxy>) {
    const PAUSE: Duration = Duration::from_secs(1);
    const PAUSES_BETWEEN_WARNINGS: u64 = 600;
    let mut could_save = true;
    for round in 0_u64.. {
        if round.is_multiple_of(PAUSES_BETWEEN_WARNINGS) {
            if proxy.observes {
                proxy.log.say("WARNING", OBSERVING);
            } else if proxy.current().shows_all_unasked {
                proxy.log.say("WARNING", UNFILTERED);
            }
        }
        tokio::time::sleep(PAUSE).await;
        let saved = proxy.recorder.as_ref().map_or(Ok(()), Recorder::save);
        if could_save && let Err(Failure::CannotRun(fault)) = &saved {
            proxy.log.say("record-failed", fault.message());
        }
        could_save = saved.is_ok();
        refresh_keys(proxy);
    }
}

fn refresh_keys(proxy: &Arc<Proxy>) {
    for route in &proxy.current().routes {
        if let Chooser::Claim(_, verifier) = &route.chooser
            && let Some(fetching) = verifier.refresh_if_due()
        {
            let log = proxy.log.clone();
            tokio::spawn(async move {
                if let Ok(Err(fault)) = fetching.await {
                    log.say("keys-failed", format!("the last keys stay in use; {fault}"));
                }
            });
        }
    }
}

/// Requests in flight finish, within the time that a client and the server are each given.
async fn drain(proxy: &Proxy, slots: &Semaphore) {
    proxy
        .log
        .say("stopping", "waiting for the requests in flight");
    proxy.is_stopping.send_replace(true);
    let generation = proxy.current();
    let patience = generation.limits.client_time + generation.limits.server_time;
    let _ = tokio::time::timeout(patience, slots.acquire_many(generation.fixed.connections)).await;
}

/// Calls `reload` at each SIGHUP. The result is ready at the first SIGTERM or Ctrl-C.
#[cfg(unix)]
fn signals(reload: impl Fn() + Send + 'static) -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut hangups = signal(SignalKind::hangup())?;
    let mut terminations = signal(SignalKind::terminate())?;
    let mut interrupts = signal(SignalKind::interrupt())?;
    tokio::spawn(async move {
        while hangups.recv().await.is_some() {
            reload();
        }
    });
    Ok(async move {
        tokio::select! {
            _ = terminations.recv() => {}
            _ = interrupts.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn signals(_reload: impl Fn() + Send + 'static) -> io::Result<impl Future<Output = ()>> {
    let mut interrupts = tokio::signal::windows::ctrl_c()?;
    Ok(async move { _ = interrupts.recv().await })
}

fn new_runtime() -> io::Result<Runtime> {
    runtime::Builder::new_current_thread()
        .enable_all()
        .thread_stack_size(STACK_BYTES)
        .build()
}

fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> Outcome {
    let builder = std::thread::Builder::new()
        .name(name.to_owned())
        .stack_size(STACK_BYTES);
    builder.spawn(work).map(drop).map_err(cannot("start"))
}

fn cannot(action: &str) -> impl Fn(io::Error) -> Failure {
    move |error| Diagnostic::new(&codes::INVALID_USAGE, format!("cannot {action}: {error}")).into()
}
