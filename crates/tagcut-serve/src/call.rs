//! One request, and the two steps that every transport takes with it: the check and the screen.

use std::net::IpAddr;
use std::sync::Arc;

use hyper::header::HeaderValue;
use hyper::http::request::Parts;
use hyper::{Method, Request, StatusCode};
use tagcut_enforce::internal::error_json;
use tagcut_enforce::{BadResponse, Checked, Refusal, RefusalKind};
use tokio::sync::OwnedSemaphorePermit;

use crate::audience::{Audience, NoDocument};
use crate::generation::Generation;
use crate::http::{self, Body, Problem};
use crate::log::{Detail, Entry};
use crate::metrics::Open;
use crate::proxy::{Proxy, Worker};
use crate::routes::{Grant, Route};

/// It counts as open, and holds up a stop, until the last request or stream on it has ended.
pub(crate) struct Connection {
    pub worker: Arc<Worker>,
    /// The address that it came to, as the config has it.
    address: Arc<str>,
    peer: HeaderValue,
    _held: (OwnedSemaphorePermit, Open),
}

pub(crate) struct Call {
    pub connection: Arc<Connection>,
    pub generation: Arc<Generation>,
    pub head: Parts,
}

/// An operation that is not run, with the response that says so.
pub(crate) struct Refused {
    pub json: String,
    pub is_malformed: bool,
}

impl Connection {
    pub(crate) fn new(
        worker: Arc<Worker>,
        address: Arc<str>,
        peer: IpAddr,
        slot: OwnedSemaphorePermit,
    ) -> Self {
        let peer = peer
            .to_string()
            .parse()
            .unwrap_or(HeaderValue::from_static("unknown"));
        let open = worker.proxy.metrics.connections.open();
        Self {
            worker,
            address,
            peer,
            _held: (slot, open),
        }
    }
}

impl Call {
    pub(crate) fn new(connection: Arc<Connection>, head: Parts) -> Self {
        Self {
            generation: connection.worker.proxy.current(),
            connection,
            head,
        }
    }

    pub(crate) fn proxy(&self) -> &Proxy {
        &self.connection.worker.proxy
    }

    pub(crate) fn route(&self) -> Result<&Route, Problem> {
        let route = self
            .generation
            .route(&self.connection.address, self.head.uri.path());
        route.ok_or_else(|| {
            Problem::new(
                StatusCode::NOT_FOUND,
                "NOT_FOUND",
                "there is nothing at this path",
            )
        })
    }

    pub(crate) async fn grant(&self, credentials: Option<&str>) -> Result<Grant, Problem> {
        self.route()?.choose(&self.head.headers, credentials).await
    }

    /// Finds the request's document, and checks it against a contract. Returns it with that document.
    pub(crate) fn check<'r>(
        &self,
        audience: &Audience,
        request: Result<tagcut_enforce::Request<'r>, Refusal>,
    ) -> Result<(tagcut_enforce::Request<'r>, Checked), Refused> {
        let request = request.map_err(|refusal| self.refuse(audience, refusal, 0))?;
        let has_own_document = request.document().is_some();
        let request = audience
            .with_document(request)
            .map_err(|it| self.lacks_document(audience, &it))?;
        let checked = match audience.enforcer.check(&request) {
            Ok(checked) => checked,
            Err(refusal) => {
                // While observing, what a contract would refuse is what its owner wants to see.
                if let Some(Ok(real)) = audience.whole.as_ref().map(|whole| whole.check(&request)) {
                    audience.persist(&request);
                    self.record(audience, &real);
                }
                return Err(self.refuse(audience, refusal, request.document().map_or(0, str::len)));
            }
        };
        if has_own_document {
            audience.persist(&request);
        }
        audience.counters.allowed.add(1);
        self.record(audience, &checked);
        Ok((request, checked))
    }

    /// The whole response, if the server need not be asked.
    pub(crate) fn own_answer(&self, checked: &Checked) -> Option<String> {
        if self.generation.introspection_needs_login {
            return None;
        }
        checked.answer()
    }

    /// The response for the client, from that of the server.
    pub(crate) fn screen(
        &self,
        audience: &Audience,
        checked: &Checked,
        body: &[u8],
    ) -> Result<String, BadResponse> {
        let mut screened = checked.screen(body)?;
        let json = screened.take_json();
        if screened.withholds() {
            audience.counters.screened.add(1);
            self.log(
                "screened",
                audience,
                checked.operation_name(),
                Detail::Screened(screened),
            );
        }
        Ok(json)
    }

    /// A request to the server with the client's own headers, but for those about the old request.
    pub(crate) fn to_server(&self, method: Method, body: Body) -> Request<Body> {
        let mut request = Request::new(body);
        *request.method_mut() = method;
        *request.uri_mut() = self.generation.upstream.target.clone();
        *request.headers_mut() = http::headers_for_server(
            &self.head.headers,
            self.host_for_server(),
            &self.connection.peer,
        );
        request
    }

    fn host_for_server(&self) -> &hyper::header::HeaderValue {
        match self.head.headers.get(hyper::header::HOST) {
            Some(asked) if self.generation.keeps_host => asked,
            _ => &self.generation.upstream.host_header,
        }
    }

    /// Counts and logs a problem. The client gets only its plain message.
    pub(crate) fn report(&self, problem: &Problem) {
        let proxy = self.proxy();
        if problem.status.is_server_error() {
            proxy.metrics.server_failures.add(1);
            proxy.log.say("server-failed", problem.reason.as_ref());
        } else {
            proxy.metrics.rejected.add(1);
            proxy.log.say(
                if proxy.observes {
                    "would-reject"
                } else {
                    "rejected"
                },
                problem.reason.as_ref(),
            );
        }
    }

    pub(crate) fn log(
        &self,
        event: &'static str,
        audience: &Audience,
        operation: Option<&str>,
        detail: Detail,
    ) {
        let contract = Some(audience.label.clone());
        self.proxy().log.add(Entry {
            event,
            contract,
            operation: operation.map(str::to_owned),
            detail,
        });
    }

    fn refuse(&self, audience: &Audience, refusal: Refusal, document_bytes: usize) -> Refused {
        let refused = Refused {
            json: refusal.to_json(),
            is_malformed: refusal.kind() == RefusalKind::Malformed,
        };
        self.log_refusal(audience, Detail::Refusal(refusal, document_bytes));
        refused
    }

    fn lacks_document(&self, audience: &Audience, fault: &NoDocument) -> Refused {
        // Clients know these words, and answer the first by sending the document.
        let (message, code) = match fault {
            NoDocument::UnknownHash => ("PersistedQueryNotFound", "PERSISTED_QUERY_NOT_FOUND"),
            NoDocument::UnknownId => (
                "no stored document has this ID",
                "PERSISTED_QUERY_NOT_IN_LIST",
            ),
            NoDocument::WrongHash => ("the hash is not that of the document", "BAD_REQUEST"),
        };
        if !matches!(fault, NoDocument::UnknownHash) {
            self.log_refusal(audience, Detail::Words(message.to_owned()));
        }
        Refused {
            json: error_json(message, code),
            is_malformed: matches!(fault, NoDocument::WrongHash),
        }
    }

    fn log_refusal(&self, audience: &Audience, detail: Detail) {
        audience.counters.refused.add(1);
        self.log(
            if self.proxy().observes {
                "would-refuse"
            } else {
                "refused"
            },
            audience,
            None,
            detail,
        );
    }

    fn record(&self, audience: &Audience, checked: &Checked) {
        if let Some(recorder) = &self.proxy().recorder
            && recorder.add(&audience.label, checked)
        {
            let words = "the record is full, so it lacks any further operations".to_owned();
            self.log("record-full", audience, None, Detail::Words(words));
        }
    }
}
