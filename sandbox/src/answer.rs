//! An HTTP reply on its way out.

use std::io::{self, Write};
use std::time::{Duration, UNIX_EPOCH};

use axum::body::Body;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::document::Document;

/// Like a real front end, the sandbox leaves short bodies as they are.
const SHORTEST_COMPRESSED: usize = 1024;

#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub status: u16,
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

impl Answer {
    pub fn new(status: u16, media_type: &str, body: String) -> Self {
        Self {
            status,
            headers: Vec::new(),
            body: body.into(),
        }
        .with_header("content-type", format!("{media_type};charset=UTF-8"))
    }

    pub fn json(status: u16, document: &Document) -> Self {
        Self::new(status, "application/json", document.to_json())
    }

    /// What a proxy in front of the gateway says: no platform's envelope.
    pub fn plain(status: u16, reason: &str) -> Self {
        Self::new(status, "text/plain", format!("{reason}\n"))
    }

    pub fn with_header(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.headers.push((name.into(), value.into()));
        self
    }

    pub fn compressed(self) -> Self {
        if self.body.len() < SHORTEST_COMPRESSED {
            return self;
        }
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        match encoder
            .write_all(&self.body)
            .and_then(|()| encoder.finish())
        {
            Ok(body) => Self { body, ..self }.with_header("content-encoding", "gzip"),
            Err(_) => self,
        }
    }

    /// Dates the reply `now`, unless a script has set its own `Date`.
    pub fn into_response(self, now: i64) -> Response {
        let mut response = Response::builder().status(self.status);
        if !self
            .headers
            .iter()
            .any(|(name, _)| name.eq_ignore_ascii_case("date"))
        {
            let now = UNIX_EPOCH + Duration::from_millis(now.try_into().unwrap_or_default());
            response = response.header("date", httpdate::fmt_http_date(now));
        }
        for (name, value) in self.headers {
            response = response.header(name, value);
        }
        response.body(self.body.into()).unwrap_or_else(|error| {
            let reason = format!("the scripted reply is not valid HTTP: {error}");
            (StatusCode::INTERNAL_SERVER_ERROR, reason).into_response()
        })
    }
}

/// Closes the connection with nothing sent: hyper abandons the head that it has buffered when the
/// body fails at once.
pub(crate) fn hang_up() -> Response {
    let failure = Err::<Vec<u8>, _>(io::Error::from(io::ErrorKind::ConnectionAborted));
    Response::new(Body::from_stream(futures_util::stream::iter([failure])))
}
