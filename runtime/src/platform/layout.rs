//! From signed names and values to an HTTP request: query, form, JSON or multipart.

use std::fmt;

use http::header::{CONTENT_TYPE, HeaderMap, HeaderName, HeaderValue};
use http::{Method, Uri};
use memchr::memmem;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::spelling::{write_form, write_object};
use crate::secret::{Concealed, Secret};
use crate::{Error, File};

/// A finished request, for any HTTP client.
pub type HttpRequest = http::Request<Vec<u8>>;

pub(super) const FORM: HeaderValue =
    HeaderValue::from_static("application/x-www-form-urlencoded;charset=utf-8");
pub(super) const JSON: HeaderValue = HeaderValue::from_static("application/json");
pub(super) const XML: HeaderValue = HeaderValue::from_static("text/xml;charset=utf-8");

/// A request being laid out; see [`Attempt::layout`](super::Attempt::layout).
///
/// It escapes every name and value, so pass them as they were signed.
#[must_use]
pub struct Layout<'a> {
    url: Vec<u8>,
    query_start: usize,
    headers: HeaderMap,
    nonce: &'a str,
    concealed: Vec<Secret>,
}

impl<'a> Layout<'a> {
    pub(crate) fn new(base_url: &str, path: &str, nonce: &'a str) -> Self {
        let mut url = Vec::with_capacity(1_000);
        url.extend_from_slice(base_url.as_bytes());
        url.extend_from_slice(path.as_bytes());
        Self {
            query_start: url.len(),
            url,
            headers: HeaderMap::new(),
            nonce,
            concealed: Vec::new(),
        }
    }

    /// Has this masked too when the request is printed.
    pub(super) fn conceal(&mut self, secret: Secret) {
        self.concealed.push(secret);
    }

    /// Adds parameters to the URL.
    pub fn query<'p>(
        mut self,
        pairs: impl IntoIterator<Item = (&'p str, impl AsRef<str>)>,
    ) -> Self {
        self.query_within(None, pairs);
        self
    }

    /// Adds parameters to the URL, unless it would then reach `limit` characters.
    pub(super) fn query_within<'p>(
        &mut self,
        limit: Option<usize>,
        pairs: impl IntoIterator<Item = (&'p str, impl AsRef<str>)>,
    ) -> bool {
        let before = self.url.len();
        let separator = if before == self.query_start {
            b"?"
        } else {
            b"&"
        };
        write_form(&mut self.url, separator, pairs);
        let fits = limit.is_none_or(|limit| self.url.len() < limit);
        if !fits {
            self.url.truncate(before);
        }
        fits
    }

    /// Adds a header. It is refused if a header cannot hold the value, such as one with a line break.
    pub fn header(mut self, name: &str, value: &str) -> Result<Self, Error> {
        let (Ok(header), Ok(mut value)) =
            (HeaderName::try_from(name), HeaderValue::try_from(value))
        else {
            return Err(Error::invalid(format!(
                "the header `{name}` has a character that HTTP forbids"
            )));
        };
        // It may be a token, which `Debug` must not show.
        value.set_sensitive(true);
        self.headers.append(header, value);
        Ok(self)
    }

    /// A GET.
    pub fn get(self) -> Result<HttpRequest, Error> {
        self.finish(Method::GET, Vec::new())
    }

    /// A GET with `pairs` in the query if the whole URL is then under `limit` characters, and else
    /// a POST with them in a form.
    pub fn get_or_post_form<'p>(
        mut self,
        limit: usize,
        pairs: impl IntoIterator<Item = (&'p str, impl AsRef<str>)> + Clone,
    ) -> Result<HttpRequest, Error> {
        if self.query_within(Some(limit), pairs.clone()) {
            return self.get();
        }
        self.post_form(pairs)
    }

    /// A POST of `application/x-www-form-urlencoded`.
    pub fn post_form<'p>(
        self,
        pairs: impl IntoIterator<Item = (&'p str, impl AsRef<str>)>,
    ) -> Result<HttpRequest, Error> {
        self.post_content(Some((FORM, form(pairs))))
    }

    /// A POST of a JSON object whose values are all strings.
    pub fn post_json<'p>(
        self,
        pairs: impl IntoIterator<Item = (&'p str, impl AsRef<str>)>,
    ) -> Result<HttpRequest, Error> {
        self.post_content(Some((JSON, object_of_texts(pairs))))
    }

    /// A POST of `multipart/form-data`, in which each text says that it is UTF-8.
    pub fn post_multipart<'p>(
        mut self,
        pairs: impl IntoIterator<Item = (&'p str, impl AsRef<str>)>,
        files: impl IntoIterator<Item = (&'p str, &'p File)>,
    ) -> Result<HttpRequest, Error> {
        let pairs: Vec<_> = pairs.into_iter().collect();
        let texts = pairs.iter().map(|(name, text)| {
            let headers = format!(
                "name=\"{}\"\r\nContent-Type: text/plain; charset=UTF-8",
                quotable(name)
            );
            (headers, text.as_ref().as_bytes())
        });
        let files = files.into_iter().map(|(name, file)| {
            let headers = format!(
                "name=\"{}\"; filename=\"{}\"\r\nContent-Type: application/octet-stream",
                quotable(name),
                quotable(file.name()),
            );
            (headers, file.bytes())
        });
        let parts: Vec<_> = texts.chain(files).collect();

        let boundary = format!("kaifang-{}", self.nonce);
        if parts
            .iter()
            .any(|(_, content)| memmem::find(content, boundary.as_bytes()).is_some())
        {
            return Err(Error::invalid(
                "a parameter holds the multipart boundary; send it again",
            ));
        }
        let mut body = Vec::new();
        for (headers, content) in parts {
            let head = format!("--{boundary}\r\nContent-Disposition: form-data; {headers}\r\n\r\n");
            body.extend_from_slice(head.as_bytes());
            body.extend_from_slice(content);
            body.extend_from_slice(b"\r\n");
        }
        body.extend_from_slice(format!("--{boundary}--\r\n").as_bytes());

        self.headers.remove(CONTENT_TYPE);
        self.post(&format!("multipart/form-data; boundary={boundary}"), body)
    }

    /// A POST of these very bytes, for a platform that signs the body as it is sent.
    pub fn post(self, content_type: &str, body: Vec<u8>) -> Result<HttpRequest, Error> {
        self.post_content(Some((Self::content_type(content_type)?, body)))
    }

    pub(super) fn content_type(text: &str) -> Result<HeaderValue, Error> {
        HeaderValue::try_from(text)
            .map_err(|_| Error::invalid("the content type has a character that HTTP forbids"))
    }

    /// A `Content-Type` that was added as a header stays.
    pub(super) fn post_content(
        mut self,
        content: Option<(HeaderValue, Vec<u8>)>,
    ) -> Result<HttpRequest, Error> {
        let (content_type, body) = content.unzip();
        if let Some(content_type) = content_type {
            self.headers.entry(CONTENT_TYPE).or_insert(content_type);
        }
        self.finish(Method::POST, body.unwrap_or_default())
    }

    fn finish(self, method: Method, body: Vec<u8>) -> Result<HttpRequest, Error> {
        let mut request = HttpRequest::new(body);
        *request.method_mut() = method;
        *request.headers_mut() = self.headers;
        if !self.concealed.is_empty() {
            request.extensions_mut().insert(Concealed(self.concealed));
        }
        *request.uri_mut() = Uri::try_from(self.url)
            .map_err(|error| Error::invalid(format!("the request makes no URL: {error}")))?;
        Ok(request)
    }
}

/// Shows no URL, which may hold a token.
impl fmt::Debug for Layout<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Layout").finish_non_exhaustive()
    }
}

pub(super) fn form<'p>(pairs: impl IntoIterator<Item = (&'p str, impl AsRef<str>)>) -> Vec<u8> {
    let mut body = Vec::with_capacity(1_000);
    write_form(&mut body, b"", pairs);
    body
}

pub(super) fn object_of_texts<'p>(
    pairs: impl IntoIterator<Item = (&'p str, impl AsRef<str>)>,
) -> Vec<u8> {
    let mut body = Vec::with_capacity(2_000);
    write_object(&mut body, pairs);
    body
}

/// Escapes what could end a quoted header value, as browsers do, and leaves Chinese as it is.
fn quotable(name: &str) -> String {
    let mut quotable = String::with_capacity(name.len());
    for character in name.chars() {
        if character.is_control() || matches!(character, '"' | '\\') {
            quotable.extend(utf8_percent_encode(
                character.encode_utf8(&mut [0; 4]),
                NON_ALPHANUMERIC,
            ));
        } else {
            quotable.push(character);
        }
    }
    quotable
}
