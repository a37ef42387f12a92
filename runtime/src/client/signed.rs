//! A request that is ready for any HTTP client.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use super::signing::Stamp;
use super::{App, Caller, Job};
use crate::platform::{HttpRequest, Params, Secret};
use crate::secret::Concealed;
use crate::{Endpoint, Error, ErrorKind, Timestamp};

/// A finished [`http::Request`], which this derefs to and converts into.
///
/// It exists because the URL holds the shop's token: `Debug` and `Display` print the request with
/// the token and any secret masked, which `http::Request`'s own `Debug` would not.
pub struct SignedRequest {
    request: HttpRequest,
    token: Option<Arc<Secret>>,
    app: Arc<App>,
    // What it takes to sign it again, for its text.
    caller: Caller,
    endpoint: Endpoint,
    params: Params,
    stamp: Stamp,
}

impl SignedRequest {
    pub(super) fn new(
        app: &Arc<App>,
        caller: &Caller,
        endpoint: Endpoint,
        params: Result<Params, Error>,
        at: Timestamp,
    ) -> Result<Self, Error> {
        let stamp = app.stamp(at);
        let signed = params.and_then(|params| {
            let bearer = app.bearer(caller, &endpoint)?;
            let token = bearer.known_token();
            if let (Caller::Shop(_), None) = (bearer, &token) {
                return Err(Error::new(
                    ErrorKind::Token,
                    "signing does no I/O, so it cannot fetch the shop's token; await `load_token` first",
                ));
            }
            let job = Job::call(&endpoint, &params);
            let request = app.sign(&job, (bearer, token.as_deref()), &stamp)?;
            Ok((request, token, params))
        });
        let (request, token, params) = signed
            .map_err(|error| app.mask(error.of(&endpoint), caller.known_token().as_deref()))?;
        Ok(Self {
            request,
            token,
            app: Arc::clone(app),
            caller: caller.clone(),
            endpoint,
            params,
            stamp,
        })
    }

    /// The text that the signature is a digest of, with secrets and the token masked; see
    /// [`Error::signed_text`].
    pub fn signed_text(&self) -> Option<String> {
        let job = Job::call(&self.endpoint, &self.params);
        self.app
            .signed_text(&job, (&self.caller, self.token.as_deref()), &self.stamp)
    }

    /// The request itself, token and all.
    pub fn into_http(self) -> http::Request<Vec<u8>> {
        self.request
    }

    fn masked(&self, mut text: String) -> String {
        let concealed = self.extensions().get::<Concealed>();
        let concealed = concealed.into_iter().flat_map(|forms| &forms.0);
        let plain = self.token.as_deref().into_iter().chain(&self.app.secrets);
        for secret in concealed.chain(plain) {
            secret.mask_in(&mut text);
        }
        text
    }

    fn masked_body(&self) -> String {
        self.masked(String::from_utf8_lossy(self.body()).into_owned())
    }
}

impl Deref for SignedRequest {
    type Target = http::Request<Vec<u8>>;

    fn deref(&self) -> &Self::Target {
        &self.request
    }
}

impl From<SignedRequest> for http::Request<Vec<u8>> {
    fn from(signed: SignedRequest) -> Self {
        signed.into_http()
    }
}

/// The verb and URL, the headers, and the body unless it is an upload.
impl fmt::Display for SignedRequest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} {}",
            self.method(),
            self.masked(self.uri().to_string())
        )?;
        for (name, value) in self.headers() {
            let value = String::from_utf8_lossy(value.as_bytes()).into_owned();
            write!(f, "\n{name}: {}", self.masked(value))?;
        }
        let content_type = self.headers().get(http::header::CONTENT_TYPE);
        if content_type.is_some_and(|value| value.as_bytes().starts_with(b"multipart/")) {
            write!(f, "\n\n({} bytes)", self.body().len())
        } else if self.body().is_empty() {
            Ok(())
        } else {
            write!(f, "\n\n{}", self.masked_body())
        }
    }
}

impl fmt::Debug for SignedRequest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SignedRequest")
            .field(&self.to_string())
            .finish()
    }
}
