//! From signed names and values to an HTTP request: query, form, JSON or multipart.

use std::fmt;

use http::header::{CONTENT_TYPE, HeaderMap, HeaderName, HeaderValue};
use http::{Method, Uri};
use memchr::memmem;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::spelling::{write_form, write_object};
use crate::{Error, File};

/// A finished request, for any HTTP client.
pub type HttpRequest = http::Request<Vec<u8>>;

/// A request being laid out; see [`Attempt::layout`](super::Attempt::layout).
///
/// It escapes every name and value, so pass them as they were signed.
#[must_use]
pub struct Layout<'a> {
    url: Vec<u8>,
    query_start: usize,
    headers: HeaderMap,
    nonce: &'a str,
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
        }
    }

    /// Adds parameters to the URL.
    pub fn query<'p>(mut self, pairs: impl IntoIterator<Item = (&'p str, &'p str)>) -> Self {
        let separator = if self.url.len() == self.query_start {
            b"?"
        } else {
            b"&"
        };
        write_form(&mut self.url, separator, pairs);
        self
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
        pairs: impl IntoIterator<Item = (&'p str, &'p str)> + Clone,
    ) -> Result<HttpRequest, Error> {
        let without_pairs = self.url.len();
        self = self.query(pairs.clone());
        if self.url.len() < limit {
            return self.get();
        }
        self.url.truncate(without_pairs);
        self.post_form(pairs)
    }

    /// A POST of `application/x-www-form-urlencoded`.
    pub fn post_form<'p>(
        self,
        pairs: impl IntoIterator<Item = (&'p str, &'p str)>,
    ) -> Result<HttpRequest, Error> {
        let mut body = Vec::with_capacity(1_000);
        write_form(&mut body, b"", pairs);
        let form =
            const { HeaderValue::from_static("application/x-www-form-urlencoded;charset=utf-8") };
        self.post_as(form, body)
    }

    /// A POST of a JSON object whose values are all strings.
    pub fn post_json<'p>(
        self,
        pairs: impl IntoIterator<Item = (&'p str, &'p str)>,
    ) -> Result<HttpRequest, Error> {
        let mut body = Vec::with_capacity(2_000);
        write_object(&mut body, pairs);
        let json = const { HeaderValue::from_static("application/json") };
        self.post_as(json, body)
    }

    /// A POST of `multipart/form-data`, in which each text says that it is UTF-8.
    pub fn post_multipart<'p>(
        self,
        pairs: impl IntoIterator<Item = (&'p str, &'p str)>,
        files: impl IntoIterator<Item = (&'p str, &'p File)>,
    ) -> Result<HttpRequest, Error> {
        let texts = pairs.into_iter().map(|(name, text)| {
            let headers = format!(
                "name=\"{}\"\r\nContent-Type: text/plain; charset=UTF-8",
                quotable(name)
            );
            (headers, text.as_bytes())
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

        let multipart = HeaderValue::try_from(format!("multipart/form-data; boundary={boundary}"))
            .map_err(|error| Error::invalid(error.to_string()))?;
        self.post_as(multipart, body)
    }

    /// A POST of these very bytes, for a platform that signs the body as it is sent.
    pub fn post(self, content_type: &str, body: Vec<u8>) -> Result<HttpRequest, Error> {
        let content_type = HeaderValue::try_from(content_type)
            .map_err(|_| Error::invalid("the content type has a character that HTTP forbids"))?;
        self.post_as(content_type, body)
    }

    fn post_as(self, content_type: HeaderValue, body: Vec<u8>) -> Result<HttpRequest, Error> {
        let mut request = self.finish(Method::POST, body)?;
        request.headers_mut().insert(CONTENT_TYPE, content_type);
        Ok(request)
    }

    fn finish(self, method: Method, body: Vec<u8>) -> Result<HttpRequest, Error> {
        let mut request = HttpRequest::new(body);
        *request.method_mut() = method;
        *request.headers_mut() = self.headers;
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
