//! Qimen cloud (奇门云), on which a firm publishes methods of its own.

use serde_json::value::RawValue;

use super::{Qimen, SignMethod, envelope};
use crate::platform::{Declared, Params, Secret, WholeBody};
use crate::{Error, ErrorKind, open_platform};

const JSON_BODY: &str = "body.json";
const XML_BODY: &str = "body.xml";

/// An app that calls one provider's methods on Qimen cloud (奇门云).
///
/// `target_app_key` is the provider's key. A provider's own host goes in
/// [`base_url`](crate::ClientBuilder::base_url).
///
/// Parameters go in a form. For a method that wants JSON or XML, name one field `body.json` or
/// `body.xml`: it becomes the body, and the others move to the query.
///
/// ```
/// use kaifang::{Client, QimenCloud, Timestamp, open_api};
///
/// #[open_api(platform = "qimen-cloud", method = "example.order.note.update")]
/// struct NoteUpdate {
///     customer_id: String,
///     #[open_api(rename = "body.json")]
///     note: Note,
/// }
///
/// #[derive(serde::Serialize)]
/// struct Note { tid: u64 }
///
/// let provider = Client::builder(QimenCloud::new("12345678", "helloworld", "87654321")).build()?;
/// let request = provider.sign(&NoteUpdate::new("c1001", Note { tid: 7 }), Timestamp::now())?;
/// assert_eq!(request.body(), br#"{"tid":7}"#);
/// # Ok::<(), kaifang::Error>(())
/// ```
#[open_platform(
    crate = crate,
    name = "qimen-cloud",
    aliases = ["qimen_cloud", "qimencloud", "奇门云"],
    host = "https://qimen.api.taobao.com",
    path = "{route}",
    methods = "dotted",
    example = "example.order.list.query",
    verb = "POST",
    time = "local",
    lists = "commas",
    query(
        "app_key" = "{app_key}",
        "format" = "json",
        "method" = "{method}",
        "session" = "{token}",
        "sign" = "{sign}",
        "sign_method" = "{sign_method}",
        "target_app_key" = "{target_app_key}",
        "timestamp" = "{time}",
        "v" = "2.0",
    ),
    form(),
    document = whole_body,
    sign(
        text = "{pairs}{document}",
        output = "HEX",
        when(SignMethod::HmacSha256, name = "hmac-sha256", digest = "hmac-sha256"),
        when(SignMethod::Hmac, name = "hmac", digest = "hmac-md5"),
        when(SignMethod::Md5, name = "md5", digest = "md5", text = "{secret}{pairs}{document}{secret}"),
    ),
    reply = envelope::from_provider,
)]
#[derive(Debug, Clone)]
pub struct QimenCloud {
    app_key: String,
    secret: Secret,
    #[open_platform(not_blank)]
    target_app_key: String,
    sign_method: SignMethod,
    #[open_platform(default = "/router/qm")]
    route: &'static str,
}

impl QimenCloud {
    /// Calls the provider's test service, at `/router/qmtest`.
    #[must_use]
    pub fn testing(mut self) -> Self {
        self.route = "/router/qmtest";
        self
    }
}

/// The parameter that is sent in place of a form, if there is one.
fn whole_body(params: &Params) -> Result<Option<WholeBody>, Error> {
    let refuse = |message: String| Error::new(ErrorKind::InvalidRequest, message);
    let json = |wanted: &str| {
        let (_, text) = params.pairs().find(|(name, _)| *name == wanted)?;
        let parsed = serde_json::from_str::<&RawValue>(text).ok();
        let parsed = parsed.filter(|json| json.get().starts_with(['{', '[']));
        Some(parsed.ok_or_else(|| refuse(format!("`{wanted}` must be a struct or a map"))))
    };
    let (name, content_type, text) = match (json(JSON_BODY), json(XML_BODY)) {
        (None, None) => return Ok(None),
        (Some(json), None) => (
            JSON_BODY,
            "application/json;charset=utf-8",
            json?.get().to_owned(),
        ),
        (None, Some(json)) => (
            XML_BODY,
            "text/xml;charset=utf-8",
            Qimen::DECLARATION.encoding().encode(json?)?,
        ),
        (Some(_), Some(_)) => {
            return Err(refuse(format!(
                "a request has `{JSON_BODY}` or `{XML_BODY}`, not both"
            )));
        }
    };
    Ok(Some(WholeBody {
        name,
        content_type,
        text,
    }))
}
