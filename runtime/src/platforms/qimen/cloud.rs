//! Qimen cloud (奇门云), on which a firm publishes methods of its own.

use serde_json::value::RawValue;

use super::{ENCODING, GATEWAY, SignMethod, Signer, XML, envelope, route};
use crate::platform::{Attempt, Encoding, HttpRequest, Params, Payload, Reply, Secret, TimeFormat};
use crate::{Error, ErrorKind, Platform};

const JSON_BODY: &str = "body.json";
const XML_BODY: &str = "body.xml";

/// An app that calls one provider's methods on Qimen cloud (奇门云).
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
#[derive(Debug, Clone)]
pub struct QimenCloud {
    app_key: String,
    secret: Secret,
    target_app_key: String,
    signer: Signer,
    path: &'static str,
}

impl QimenCloud {
    /// An app that signs with `hmac-sha256`, and calls the provider whose key is `target_app_key`.
    ///
    /// A provider's own host goes in [`base_url`](crate::ClientBuilder::base_url).
    pub fn new(
        app_key: impl Into<String>,
        secret: impl Into<String>,
        target_app_key: impl Into<String>,
    ) -> Self {
        let secret = Secret::new(secret);
        Self {
            app_key: Secret::trim(&app_key.into()).to_owned(),
            signer: Signer::new(SignMethod::HmacSha256, &secret),
            secret,
            target_app_key: Secret::trim(&target_app_key.into()).to_owned(),
            path: "/router/qm",
        }
    }

    /// Chooses how requests are signed.
    #[must_use]
    pub fn sign_method(mut self, sign_method: SignMethod) -> Self {
        self.signer = Signer::new(sign_method, &self.secret);
        self
    }

    /// Calls the provider's test service, at `/router/qmtest`.
    #[must_use]
    pub fn testing(mut self) -> Self {
        self.path = "/router/qmtest";
        self
    }
}

impl Platform for QimenCloud {
    fn name(&self) -> &'static str {
        "qimen-cloud"
    }

    fn gateway(&self) -> &str {
        GATEWAY
    }

    fn app_key(&self) -> &str {
        &self.app_key
    }

    fn secrets(&self) -> Vec<&Secret> {
        vec![&self.secret]
    }

    fn encoding(&self) -> Encoding {
        Encoding::flat(TimeFormat::Local)
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        let timestamp = TimeFormat::Local.format(attempt.time());
        let system = [
            ("app_key", self.app_key.as_str()),
            ("format", "json"),
            ("method", attempt.dotted_method()?),
            ("session", attempt.token().unwrap_or_default()),
            ("sign_method", self.signer.name()),
            (
                "target_app_key",
                route("target_app_key", &self.target_app_key)?,
            ),
            ("timestamp", &timestamp),
            ("v", "2.0"),
        ];
        attempt.reserve(|name| name == "sign" || system.iter().any(|(own, _)| *own == name))?;
        let system = system
            .iter()
            .copied()
            .filter(|(_, value)| !value.is_empty());

        let params = attempt.params();
        let body = body(params)?;
        let is_pair = |(name, _): &(&str, &str)| !matches!(*name, JSON_BODY | XML_BODY);
        let tail = body.iter().map(|(_, text)| ("", text.as_str()));
        let signed = params
            .pairs_with(system.clone())
            .filter(is_pair)
            .chain(tail);
        let sign = self.signer.sign(&self.secret, signed);

        let layout = attempt
            .layout(self.path)
            .query(system)
            .query([("sign", sign.as_str())]);
        match body {
            Some((content_type, text)) => layout
                .query(params.pairs().filter(is_pair))
                .post(content_type, text.into()),
            None => layout.post_form(params.pairs()),
        }
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        envelope::from_provider(reply)
    }
}

/// The content type and the text of a body that is not a form.
fn body(params: &Params) -> Result<Option<(&'static str, String)>, Error> {
    let refuse = |message: String| Error::new(ErrorKind::InvalidRequest, message);
    let json = |wanted: &str| {
        let (_, text) = params.pairs().find(|(name, _)| *name == wanted)?;
        let parsed = serde_json::from_str::<&RawValue>(text).ok();
        let parsed = parsed.filter(|json| json.get().starts_with(['{', '[']));
        Some(parsed.ok_or_else(|| refuse(format!("`{wanted}` must be a struct or a map"))))
    };
    Ok(match (json(JSON_BODY), json(XML_BODY)) {
        (None, None) => None,
        (Some(json), None) => Some(("application/json;charset=utf-8", json?.get().to_owned())),
        (None, Some(json)) => Some((XML, ENCODING.encode(json?)?)),
        (Some(_), Some(_)) => {
            return Err(refuse(format!(
                "a request has `{JSON_BODY}` or `{XML_BODY}`, not both"
            )));
        }
    })
}
