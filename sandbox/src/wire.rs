//! An HTTP request, decoded as far as is possible without knowing the platform.

use std::collections::BTreeMap;
use std::convert::Infallible;

use axum::extract::Request;
use axum::http::Method;
use bytes::Bytes;
use kaifang::File;

pub(crate) type Fields = BTreeMap<String, String>;

pub(crate) const FORM: &str = "application/x-www-form-urlencoded";
pub(crate) const MULTIPART: &str = "multipart/form-data";
pub(crate) const JSON: &str = "application/json";

const LARGEST_BODY: usize = 16 << 20;

#[derive(Clone, Default)]
pub(crate) struct Wire {
    pub verb: Method,
    /// The path and query, still encoded.
    pub target: String,
    /// Copied out, since hyper's own values would keep its whole read buffer alive.
    headers: Fields,
    pub query: Fields,
    /// The text fields of the query and the body together.
    pub fields: Fields,
    pub files: BTreeMap<String, File>,
    pub body: Vec<u8>,
    /// Why the request could not be read to its end.
    pub flaw: Option<String>,
    /// The bytes of target, headers and body.
    pub size: usize,
}

impl Wire {
    /// Decodes the query, and leaves the body to [`decode_body`](Self::decode_body).
    pub async fn read(request: Request) -> Self {
        let (head, body) = request.into_parts();
        let target = head
            .uri
            .path_and_query()
            .map(ToString::to_string)
            .unwrap_or_default();
        let headers: Fields = head
            .headers
            .iter()
            .map(|(name, value)| {
                (
                    name.to_string(),
                    String::from_utf8_lossy(value.as_bytes()).into(),
                )
            })
            .collect();
        let size = target.len() + headers.values().map(String::len).sum::<usize>();
        let mut wire = Self {
            verb: head.method,
            target,
            headers,
            size,
            ..Self::default()
        };
        let query = head.uri.query().unwrap_or_default();
        wire.flaw = wire.receive(query, body).await.err();
        wire
    }

    /// Adds the body's fields and files to those of the query.
    pub async fn decode_body(&mut self) {
        if self.flaw.is_none() {
            self.flaw = self.add_body(self.body.clone().into()).await.err();
        }
    }

    pub fn path(&self) -> &str {
        self.target
            .split_once('?')
            .map_or(&self.target, |(path, _)| path)
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers
            .get(&name.to_ascii_lowercase())
            .map(String::as_str)
    }

    pub fn body_is(&self, media_type: &str) -> bool {
        let declared = self
            .header("content-type")
            .and_then(|value| value.split(';').next());
        declared.is_some_and(|declared| declared.trim().eq_ignore_ascii_case(media_type))
    }

    /// A field of the query or the body. Gateways treat an empty one as missing.
    pub fn field(&self, name: &str) -> Option<&str> {
        self.fields
            .get(name)
            .map(String::as_str)
            .filter(|value| !value.is_empty())
    }

    /// A field that counts only if it is in the query.
    pub fn query_field(&self, name: &str) -> Option<&str> {
        self.field(name).filter(|_| self.query.contains_key(name))
    }

    async fn receive(&mut self, query: &str, body: axum::body::Body) -> Result<(), String> {
        let body = axum::body::to_bytes(body, LARGEST_BODY).await;
        self.add_encoded(query.as_bytes())?;
        self.query = self.fields.clone();

        let body = body.map_err(|_| "the body is cut short or over 16 MiB")?;
        self.size += body.len();
        self.body = body.to_vec();
        Ok(())
    }

    async fn add_body(&mut self, body: Bytes) -> Result<(), String> {
        if self.verb != Method::POST || body.is_empty() {
            Ok(())
        } else if self.body_is(FORM) {
            self.add_encoded(&body)
        } else if self.body_is(MULTIPART) {
            self.add_parts(body).await
        } else if self.body_is(JSON) {
            let fields: Fields = serde_json::from_slice(&body)
                .map_err(|_| "the body is not a JSON object of strings")?;
            fields
                .into_iter()
                .try_for_each(|(name, value)| self.add(name, value))
        } else {
            Err("the body's Content-Type is not one that a gateway reads".into())
        }
    }

    fn add(&mut self, name: String, value: String) -> Result<(), String> {
        if self
            .fields
            .get(&name)
            .is_some_and(|earlier| *earlier != value)
        {
            return Err(format!("`{name}` has two different values"));
        }
        self.fields.insert(name, value);
        Ok(())
    }

    fn add_encoded(&mut self, text: &[u8]) -> Result<(), String> {
        form_urlencoded::parse(text)
            .try_for_each(|(name, value)| self.add(name.into(), value.into()))
    }

    async fn add_parts(&mut self, body: Bytes) -> Result<(), String> {
        let broken = |error| format!("the multipart body is broken: {error}");
        let content_type = self.header("content-type").unwrap_or_default();
        let boundary = multer::parse_boundary(content_type).map_err(broken)?;
        let chunks = futures_util::stream::iter([Ok::<_, Infallible>(body)]);
        let mut parts = multer::Multipart::new(chunks, boundary);

        while let Some(part) = parts.next_field().await.map_err(broken)? {
            let name = part
                .name()
                .ok_or("a multipart field has no name")?
                .to_owned();
            let file_name = part.file_name().map(str::to_owned);
            let bytes = part.bytes().await.map_err(broken)?.to_vec();
            if let Some(file_name) = file_name {
                self.files.insert(name, File::new(file_name, bytes));
            } else {
                // Few clients declare a part's charset.
                let text =
                    String::from_utf8(bytes).map_err(|_| format!("`{name}` is not UTF-8"))?;
                self.add(name, text)?;
            }
        }
        Ok(())
    }
}
