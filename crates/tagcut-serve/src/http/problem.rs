//! A request that fails as HTTP, before or after GraphQL has had its say.

use std::borrow::Cow;
use std::error::Error;

use hyper::StatusCode;
use tagcut_enforce::BadResponse;
use tagcut_enforce::internal::error_json;

pub(crate) struct Problem {
    pub status: StatusCode,
    code: &'static str,
    /// For the client. It is fixed, so it can name nothing.
    pub message: &'static str,
    /// For the log.
    pub reason: Cow<'static, str>,
}

impl Problem {
    pub(crate) fn new(status: StatusCode, code: &'static str, message: &'static str) -> Self {
        Self {
            status,
            code,
            message,
            reason: message.into(),
        }
    }

    pub(crate) fn because(self, reason: impl Into<Cow<'static, str>>) -> Self {
        Self {
            reason: reason.into(),
            ..self
        }
    }

    pub(crate) fn bad_request(message: &'static str) -> Self {
        Self::new(StatusCode::BAD_REQUEST, "BAD_REQUEST", message)
    }

    pub(crate) fn too_large() -> Self {
        Self::new(
            StatusCode::PAYLOAD_TOO_LARGE,
            "REQUEST_TOO_LARGE",
            "the request is too large",
        )
    }

    pub(crate) fn slow_client() -> Self {
        Self::new(
            StatusCode::REQUEST_TIMEOUT,
            "REQUEST_TIMEOUT",
            "the request came too slowly",
        )
    }

    pub(crate) fn slow_server() -> Self {
        Self::new(
            StatusCode::GATEWAY_TIMEOUT,
            "GATEWAY_TIMEOUT",
            "the server did not answer in time",
        )
    }

    pub(crate) fn bad_gateway(error: impl Error) -> Self {
        Self::bad_answer(match error.source() {
            Some(cause) => format!("{error}: {cause}"),
            None => error.to_string(),
        })
    }

    pub(crate) fn bad_answer(reason: impl Into<Cow<'static, str>>) -> Self {
        Self::new(
            StatusCode::BAD_GATEWAY,
            "BAD_GATEWAY",
            "the server gave no valid answer",
        )
        .because(reason)
    }

    pub(crate) fn to_json(&self) -> String {
        error_json(self.message, self.code)
    }
}

impl From<BadResponse> for Problem {
    fn from(fault: BadResponse) -> Self {
        Self::bad_gateway(fault)
    }
}
