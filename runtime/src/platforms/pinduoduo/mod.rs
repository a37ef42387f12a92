//! Pinduoduo's open platform (拼多多开放平台).

mod envelope;
mod oauth;

use md5::{Digest, Md5};

use crate::platform::{Attempt, Encoding, HttpRequest, OAuth, Payload, Reply, Secret, TimeFormat};
use crate::{Error, Platform};

/// Every method that takes a file is served here, and only here.
const UPLOAD_HOST: &str = "https://gw-upload.pinduoduo.com";

/// An app on Pinduoduo's open platform (拼多多开放平台). A shop's token is its `access_token`.
///
/// ```
/// use kaifang::{Client, Pinduoduo};
///
/// let pinduoduo = Pinduoduo::new("client id", "client secret");
/// let shop = Client::builder(pinduoduo).build()?.with_token("token");
/// # Ok::<(), kaifang::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Pinduoduo {
    client_id: String,
    secret: Secret,
}

impl Pinduoduo {
    /// An app, whose one secret serves calls and OAuth. MD5 is the only way to sign.
    pub fn new(client_id: impl Into<String>, client_secret: impl Into<String>) -> Self {
        Self {
            client_id: Secret::trim(&client_id.into()).to_owned(),
            secret: Secret::new(client_secret),
        }
    }

    /// Signs names and values, already sorted, run together between two copies of the secret.
    fn signature<'a>(&self, pairs: impl Iterator<Item = (&'a str, &'a str)>) -> String {
        let secret = self.secret.expose();
        let text = pairs.flat_map(<[&str; 2]>::from);
        let md5 = text.fold(Md5::new_with_prefix(secret), Digest::chain_update);
        hex::encode_upper(md5.chain_update(secret).finalize())
    }
}

impl Platform for Pinduoduo {
    fn name(&self) -> &'static str {
        "pinduoduo"
    }

    fn gateway(&self) -> &'static str {
        "https://gw-api.pinduoduo.com"
    }

    fn app_key(&self) -> &str {
        &self.client_id
    }

    fn secrets(&self) -> Vec<&Secret> {
        vec![&self.secret]
    }

    fn encoding(&self) -> Encoding {
        Encoding::flat(TimeFormat::EpochSeconds)
            .json_lists()
            .with_files()
            .replies_in_seconds()
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        let timestamp = TimeFormat::EpochSeconds.format(attempt.time());
        let system = [
            ("access_token", attempt.token().unwrap_or_default()),
            ("client_id", &self.client_id),
            ("data_type", "JSON"),
            ("timestamp", &timestamp),
            ("type", attempt.dotted_method()?),
        ];
        attempt.reserve(|name| name == "sign" || system.iter().any(|(own, _)| *own == name))?;

        let params = attempt.params();
        let pairs = || params.pairs_with(system.into_iter().filter(|(_, value)| !value.is_empty()));
        let sign = self.signature(pairs());
        let pairs = pairs().chain([("sign", sign.as_str())]);
        if params.files().len() > 0 {
            let layout = attempt.layout_on(UPLOAD_HOST, "/api/upload");
            layout.post_multipart(pairs, params.files())
        } else {
            attempt.layout("/api/router").post_json(pairs)
        }
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        envelope::open(reply)
    }

    fn oauth(&self) -> Option<&dyn OAuth> {
        Some(self)
    }
}
