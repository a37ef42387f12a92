//! What a receiver answers. Each method has its own form, and all go under HTTP 200, unsigned.

use std::collections::BTreeMap;

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::Error;
use crate::platform::http::header::CONTENT_TYPE;
use crate::platform::http::{HeaderValue, Response, StatusCode};
use crate::platform::{Encoding, TimeFormat};

/// A method's form of answer.
///
/// ```
/// use kaifang::top::spi::Answers;
///
/// let answer = Answers::SUCCESS.inside("result").failure("1003", "shipped");
/// assert_eq!(answer.body(), br#"{"result":{"success":false,"errorCode":"1003","errorMsg":"shipped"}}"#);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Answers {
    verdict: Verdict,
    code: &'static str,
    message: &'static str,
    wrapper: Option<&'static str>,
    xml: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Verdict {
    /// `flag` is `success` or `failure`.
    Flag,
    /// `success` is `true` or `false`.
    Success,
}

impl Answers {
    /// JSON with `flag`, and for a failure `sub_code` and `sub_message`: the usual form.
    pub const FLAG: Self = Self {
        verdict: Verdict::Flag,
        code: "sub_code",
        message: "sub_message",
        wrapper: None,
        xml: false,
    };

    /// JSON with `success`, and for a failure `errorCode` and `errorMsg`.
    pub const SUCCESS: Self = Self {
        verdict: Verdict::Success,
        code: "errorCode",
        message: "errorMsg",
        ..Self::FLAG
    };

    /// XML with `flag`, `code` and `message`, as a warehouse and an ERP answer each other. A
    /// struct's fields are written in camelCase.
    pub const WAREHOUSE: Self = Self {
        code: "code",
        message: "message",
        ..Self::FLAG.xml()
    };

    /// The same members as XML, in `<response>`.
    #[must_use]
    pub const fn xml(mut self) -> Self {
        self.xml = true;
        self
    }

    /// Puts the members inside an object of this name, or gives XML this root.
    ///
    /// With a root that XML cannot hold, each answer is an HTTP 500 that says so.
    #[must_use]
    pub const fn inside(mut self, name: &'static str) -> Self {
        self.wrapper = Some(name);
        self
    }

    /// A success with nothing more to say.
    pub fn success(self) -> Response<Vec<u8>> {
        self.plain(None)
    }

    /// A success with the fields of a struct or a map beside the verdict.
    ///
    /// They are written as a request's are, and so can fail as [`InvalidRequest`](crate::ErrorKind::InvalidRequest).
    pub fn success_with(self, payload: &impl Serialize) -> Result<Response<Vec<u8>>, Error> {
        Ok(self.respond(self.write(None, payload)?))
    }

    /// A failure, with the method's own code. Control characters become spaces.
    pub fn failure(self, code: &str, message: &str) -> Response<Vec<u8>> {
        let unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        let [code, message] = [code, message].map(|text| text.replace(unwritable, " "));
        self.plain(Some((&code, &message)))
    }

    /// The failure for a request that [`open`](super::Receiver::open) refused.
    ///
    /// TOP tests for these very words before a service goes live, and they tell a forger nothing.
    pub fn refusal(self) -> Response<Vec<u8>> {
        self.failure("sign-check-failure", "Illegal request")
    }

    fn plain(self, failure: Option<(&str, &str)>) -> Response<Vec<u8>> {
        match self.write(failure, &()) {
            Ok(body) => self.respond(body),
            // Only the root's name can be unfit, and the caller must not take that for an answer.
            Err(error) => {
                let mut response = Response::new(error.to_string().into_bytes());
                *response.status_mut() = StatusCode::INTERNAL_SERVER_ERROR;
                response
            }
        }
    }

    fn write(
        self,
        failure: Option<(&str, &str)>,
        payload: &impl Serialize,
    ) -> Result<String, Error> {
        let members = Members {
            head: Head {
                form: self,
                failure,
            },
            payload,
        };
        let json = Encoding::json(TimeFormat::Local);
        match (self.xml, self.wrapper) {
            (true, root) => {
                let xml = Encoding::xml(root.unwrap_or("response"), TimeFormat::Local);
                if self.is_a_warehouses() {
                    xml.camel_case_throughout().encode(&members)
                } else {
                    xml.encode(&members)
                }
            }
            (false, Some(name)) => json.encode(&BTreeMap::from([(name, members)])),
            (false, None) => json.encode(&members),
        }
    }

    fn is_a_warehouses(self) -> bool {
        self.code == Self::WAREHOUSE.code
    }

    fn respond(self, body: String) -> Response<Vec<u8>> {
        let content_type = if self.xml {
            "text/xml;charset=utf-8"
        } else {
            "application/json;charset=utf-8"
        };
        let mut response = Response::new(body.into_bytes());
        response
            .headers_mut()
            .insert(CONTENT_TYPE, HeaderValue::from_static(content_type));
        response
    }
}

#[derive(serde::Serialize)]
struct Members<'a, T> {
    #[serde(flatten)]
    head: Head<'a>,
    #[serde(flatten)]
    payload: &'a T,
}

struct Head<'a> {
    form: Answers,
    failure: Option<(&'a str, &'a str)>,
}

impl Serialize for Head<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        match (self.form.verdict, self.failure) {
            (Verdict::Flag, None) => map.serialize_entry("flag", "success")?,
            (Verdict::Flag, Some(_)) => map.serialize_entry("flag", "failure")?,
            (Verdict::Success, failure) => map.serialize_entry("success", &failure.is_none())?,
        }
        // A warehouse method's description requires a code and a message of a success too.
        let of_success = self.form.is_a_warehouses().then_some(("0", "success"));
        if let Some((code, message)) = self.failure.or(of_success) {
            map.serialize_entry(self.form.code, code)?;
            map.serialize_entry(self.form.message, message)?;
        }
        map.end()
    }
}
