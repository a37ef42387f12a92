//! Sends one HTTP request and reads the whole answer, within a time and a size.

use std::fmt;
use std::io::Read;
use std::time::Duration;

use bytes::Bytes;
use flate2::read::MultiGzDecoder;
use http::header::{ACCEPT_ENCODING, CONTENT_ENCODING, HeaderValue};
use http::{HeaderMap, StatusCode, Uri};
use reqwest::Url;
use tokio::time::{Instant, timeout, timeout_at};
use tower::BoxError;
use tower::util::MapFutureLayer;

use crate::error::describe;
use crate::network::{is_loopback, with_tls_remedy};
use crate::platform::HttpRequest;
use crate::{Error, ErrorKind};

tokio::task_local! {
    /// When the attempt that is being sent times out.
    static ATTEMPT_ENDS: Instant;
}

#[derive(Clone)]
pub(super) struct Transport {
    http: reqwest::Client,
    gateway: Url,
    /// A user's own client may follow redirects, which we can only notice afterwards.
    may_follow_redirects: bool,
    max_reply_size: usize,
}

pub(super) struct Answer {
    pub(super) status: StatusCode,
    pub(super) headers: HeaderMap,
    pub(super) body: Bytes,
}

/// Where the HTTP client comes from.
pub(super) enum Http {
    Default,
    UsersSettings(Box<reqwest::ClientBuilder>),
    UsersClient(reqwest::Client),
}

impl Transport {
    pub(super) fn new(
        http: Http,
        gateway: &Url,
        connect_timeout: Duration,
        max_reply_size: usize,
    ) -> Result<Self, Error> {
        Ok(Self {
            may_follow_redirects: matches!(http, Http::UsersClient(_)),
            http: match http {
                Http::Default => build(default_settings(gateway), connect_timeout)?,
                Http::UsersSettings(settings) => build(*settings, connect_timeout)?,
                Http::UsersClient(client) => client,
            },
            gateway: gateway.clone(),
            max_reply_size,
        })
    }

    /// A failure says `outcome_unknown` unless the request is known never to have left.
    pub(super) async fn send(&self, request: HttpRequest, until: Instant) -> Result<Answer, Error> {
        let request = convert(request, &self.gateway)?;
        let sent_to = self.may_follow_redirects.then(|| request.url().clone());
        let exchange = async {
            let sending = ATTEMPT_ENDS.scope(until, self.http.execute(request));
            let response = sending.await.map_err(|error| {
                // After a redirect, the connection that failed is not the first.
                let never_left = error.is_connect() && !self.may_follow_redirects;
                if never_left {
                    failure(error).with_outcome_known()
                } else {
                    failure(error)
                }
            })?;
            if sent_to.is_some_and(|url| url != *response.url()) {
                let message =
                    "the HTTP client followed a redirect; build it with `redirect::Policy::none()`";
                return Err(Error::new(ErrorKind::Rejected, message).with_outcome_unknown());
            }
            self.receive(response).await
        };
        timeout_at(until, exchange).await.unwrap_or_else(|_| {
            Err(Error::new(ErrorKind::Transport, "timed out").with_outcome_unknown())
        })
    }

    async fn receive(&self, mut response: reqwest::Response) -> Result<Answer, Error> {
        let stated = usize::try_from(response.content_length().unwrap_or(0)).unwrap_or(usize::MAX);
        self.check_size(stated)?;

        // Most replies come in one piece, which needs no copy.
        let mut body = response.chunk().await.map_err(failure)?.unwrap_or_default();
        let mut joined = Vec::new();
        while let Some(chunk) = response.chunk().await.map_err(failure)? {
            self.check_size(body.len() + joined.len() + chunk.len())?;
            if joined.is_empty() {
                joined.reserve(stated);
                joined.extend_from_slice(&std::mem::take(&mut body));
            }
            joined.extend_from_slice(&chunk);
        }
        if !joined.is_empty() {
            body = joined.into();
        }

        let headers = std::mem::take(response.headers_mut());
        let encoding = headers.get(CONTENT_ENCODING);
        if encoding.is_some_and(|value| value.as_bytes().eq_ignore_ascii_case(b"gzip"))
            && !body.is_empty()
        {
            body = self.inflate(&body)?;
        }
        self.check_size(body.len())?;
        Ok(Answer {
            status: response.status(),
            headers,
            body,
        })
    }

    /// Not left to reqwest, whose `gzip` feature would change every other client in the program.
    fn inflate(&self, compressed: &[u8]) -> Result<Bytes, Error> {
        let mut body = Vec::new();
        MultiGzDecoder::new(compressed)
            .take((self.max_reply_size as u64).saturating_add(1))
            .read_to_end(&mut body)
            .map_err(|error| unreadable(format!("its gzip is broken: {error}")))?;
        Ok(body.into())
    }

    fn check_size(&self, size: usize) -> Result<(), Error> {
        let limit = self.max_reply_size;
        if size > limit {
            return Err(unreadable(format!(
                "it is over the limit of {limit} bytes; ask for smaller pages, or raise `max_reply_size`"
            )));
        }
        Ok(())
    }
}

fn default_settings(gateway: &Url) -> reqwest::ClientBuilder {
    let mut builder = reqwest::Client::builder().user_agent(HeaderValue::from_static(concat!(
        "kaifang/",
        env!("CARGO_PKG_VERSION")
    )));
    if gateway.host_str().is_some_and(is_loopback) {
        // A proxy from the environment would look for the sandbox on its own machine.
        builder = builder.no_proxy();
        if gateway.scheme() == "http" {
            // This spares loading the system's certificates, which a small container may lack.
            builder = builder.tls_certs_only([]);
        }
    }
    builder
}

fn build(
    settings: reqwest::ClientBuilder,
    connect_timeout: Duration,
) -> Result<reqwest::Client, Error> {
    let builder = settings
        .connect_timeout(connect_timeout)
        .connector_layer(MapFutureLayer::new(ahead_of_the_attempt))
        .redirect(reqwest::redirect::Policy::none())
        // Only this crate knows what is safe to send again. With `never` alone, reqwest would still
        // keep a copy of each request.
        .retry(reqwest::retry::never().max_retries_per_request(0));
    builder.build().map_err(|error| {
        let message = format!(
            "no HTTP client can be set up: {}",
            with_tls_remedy(describe(&error))
        );
        Error::new(ErrorKind::Transport, message).with_source(error.into())
    })
}

/// Gives connecting three quarters of what is left of the attempt. If the attempt timed out first,
/// nobody would know that the request had not left.
fn ahead_of_the_attempt<T>(
    connecting: impl Future<Output = Result<T, BoxError>>,
) -> impl Future<Output = Result<T, BoxError>> {
    let left = ATTEMPT_ENDS.try_with(|end| end.saturating_duration_since(Instant::now()));
    let limited = timeout(left.map_or(Duration::MAX, |left| left / 4 * 3), connecting);
    async { limited.await? }
}

fn convert(request: HttpRequest, gateway: &Url) -> Result<reqwest::Request, Error> {
    let (parts, body) = request.into_parts();
    let url = to_url(&parts.uri, gateway)
        .map_err(|error| Error::invalid(format!("the request makes no URL: {error}")))?;
    let has_body = !body.is_empty() || parts.method != http::Method::GET;

    let mut request = reqwest::Request::new(parts.method, url);
    *request.body_mut() = has_body.then(|| body.into());
    *request.headers_mut() = parts.headers;
    let gzip = const { HeaderValue::from_static("gzip") };
    request.headers_mut().insert(ACCEPT_ENCODING, gzip);
    Ok(request)
}

/// Parsing a host is slow, and nearly every request goes to the gateway's.
fn to_url(uri: &Uri, gateway: &Url) -> Result<Url, impl fmt::Display> {
    match (uri.scheme_str(), uri.authority(), uri.path_and_query()) {
        (Some(scheme), Some(host), Some(target))
            if scheme == gateway.scheme()
                && host.as_str() == gateway.authority()
                && !matches!(target.as_str().as_bytes(), [_, b'/' | b'\\', ..]) =>
        {
            gateway.join(target.as_str())
        }
        _ => Url::parse(&uri.to_string()),
    }
}

fn failure(error: reqwest::Error) -> Error {
    // The URL holds the token.
    let error = error.without_url();
    Error::new(ErrorKind::Transport, with_tls_remedy(describe(&error)))
        .with_source(error.into())
        .with_outcome_unknown()
}

fn unreadable(message: String) -> Error {
    Error::new(ErrorKind::Decode, message).with_outcome_unknown()
}
