//! The part of a request that its signature covers. The rest is dropped here.

use std::borrow::Cow;
use std::collections::BTreeMap;

use encoding_rs::{Encoding as Charset, UTF_8};
use hmac::digest::{CtOutput, Output};
use md5::{Digest, Md5};

use super::{multipart, unreadable};
use crate::platform::Secret;
use crate::platform::http::header::CONTENT_TYPE;
use crate::platform::http::{HeaderMap, Method, Request};
use crate::{Error, ErrorKind};

/// Far more than any method has. It bounds what a caller without the secret can have kept and sorted.
const MOST_PARAMS: usize = 1_000;

/// Names, values and body as bytes, which is how they are digested.
pub(super) struct Signed<'a> {
    pairs: BTreeMap<Vec<u8>, Vec<u8>>,
    seen: usize,
    body: &'a [u8],
    sign: Option<Vec<u8>>,
    charset: &'static Charset,
}

impl<'a> Signed<'a> {
    /// Of a name that comes twice, the first is signed: the query's, then the form's, then a header's.
    pub fn of(request: &'a Request<Vec<u8>>) -> Result<Self, Error> {
        let content_type = request.headers().get(CONTENT_TYPE);
        let content_type = content_type.map(|value| String::from_utf8_lossy(value.as_bytes()));
        let content_type = content_type.unwrap_or_default();
        let mut signed = Self {
            pairs: BTreeMap::new(),
            seen: 0,
            body: &[],
            sign: None,
            charset: charset(&content_type)?,
        };
        signed.add_form(request.uri().query().unwrap_or_default().as_bytes())?;
        signed.sign = signed.pairs.get(&b"sign"[..]).cloned();
        if request.method() != Method::GET && !request.body().is_empty() {
            signed.add_body(&content_type, request.body())?;
        }
        signed.add_headers(request.headers())?;
        signed.pairs.remove(&b"sign"[..]);
        Ok(signed)
    }

    fn add(&mut self, name: Vec<u8>, value: impl FnOnce() -> Vec<u8>) -> Result<(), Error> {
        self.seen += 1;
        if self.seen > MOST_PARAMS {
            return Err(unreadable(format!(
                "the call has more than {MOST_PARAMS} parameters"
            )));
        }
        if !name.is_empty() {
            self.pairs.entry(name).or_insert_with(value);
        }
        Ok(())
    }

    fn add_form(&mut self, form: &[u8]) -> Result<(), Error> {
        for pair in form
            .split(|byte| *byte == b'&')
            .filter(|pair| !pair.is_empty())
        {
            let mut halves = pair.splitn(2, |byte| *byte == b'=');
            let name = url_decode(halves.next().unwrap_or_default());
            self.add(name, || url_decode(halves.next().unwrap_or_default()))?;
        }
        Ok(())
    }

    fn add_body(&mut self, content_type: &str, body: &'a [u8]) -> Result<(), Error> {
        let media_type = content_type.split(';').next().unwrap_or_default();
        match &*media_type.trim().to_ascii_lowercase() {
            "application/json" | "application/xml" | "text/xml" | "text/plain" => {
                self.body = body;
                Ok(())
            }
            "application/x-www-form-urlencoded" => self.add_form(body),
            "multipart/form-data" => multipart::texts(content_type, body, |name, text| {
                self.add(name.to_vec(), || text.to_vec())
            }),
            _ => Err(unreadable(
                "the body's Content-Type is not a form, JSON, XML or plain text, so it is not signed",
            )),
        }
    }

    /// A header is signed under the list's spelling of its name, even if it is missing.
    fn add_headers(&mut self, headers: &HeaderMap) -> Result<(), Error> {
        let Some(list) = headers.get("top-sign-list") else {
            return Ok(());
        };
        let list = list
            .to_str()
            .map_err(|_| unreadable("`top-sign-list` is not ASCII"))?;
        let mut listed = Vec::new();
        for name in list.split(',').filter(|name| !name.is_empty()) {
            // Each spelling would be another copy of the header, past the limit on size.
            if listed
                .iter()
                .any(|other: &&str| *other != name && other.eq_ignore_ascii_case(name))
            {
                return Err(unreadable("`top-sign-list` spells one header in two ways"));
            }
            listed.push(name);
            let value = || headers.get(name).map(|value| url_decode(value.as_bytes()));
            self.add(name.into(), || value().unwrap_or_default())?;
        }
        Ok(())
    }

    /// The parameters and the body as text, if `sign` is their digest.
    pub fn verify(self, secret: &Secret) -> Result<(BTreeMap<String, String>, String), Error> {
        let refuse = |message| Error::new(ErrorKind::Signature, message);
        let sign = self
            .sign
            .as_ref()
            .ok_or_else(|| refuse("the call's query has no `sign`"))?;
        let mut md5 = Md5::new_with_prefix(secret.expose());
        for (name, value) in &self.pairs {
            md5.update(name);
            md5.update(value);
        }
        let right = md5
            .chain_update(self.body)
            .chain_update(secret.expose())
            .finalize();

        let mut sent = Output::<Md5>::default();
        let is_hex = hex::decode_to_slice(sign, &mut sent).is_ok()
            && !sign.iter().any(u8::is_ascii_lowercase);
        // `CtOutput` compares in constant time.
        if !is_hex || CtOutput::<Md5>::new(sent) != CtOutput::new(right) {
            return Err(refuse(
                "the call's signature is wrong: check the secret, and that the query and body are passed on as they came",
            ));
        }

        let text = |bytes: &[u8]| {
            let text = self
                .charset
                .decode_without_bom_handling_and_without_replacement(bytes);
            let not_text = || unreadable(format!("the call's text is not {}", self.charset.name()));
            text.map(Cow::into_owned).ok_or_else(not_text)
        };
        let pairs = self
            .pairs
            .iter()
            .map(|(name, value)| Ok((text(name)?, text(value)?)));
        Ok((pairs.collect::<Result<_, Error>>()?, text(self.body)?))
    }
}

fn charset(content_type: &str) -> Result<&'static Charset, Error> {
    let label = multipart::attribute(content_type.as_bytes(), "charset");
    let Some(label) = label.filter(|label| !label.is_empty()) else {
        return Ok(UTF_8);
    };
    // The header is not signed, so it gets no more say in what the signed bytes mean than it needs.
    Charset::for_label(label)
        .filter(|charset| [UTF_8, encoding_rs::GBK, encoding_rs::GB18030].contains(charset))
        .ok_or_else(|| unreadable("the call's charset is neither UTF-8 nor GBK"))
}

fn url_decode(text: &[u8]) -> Vec<u8> {
    let spaced: Vec<u8> = text
        .iter()
        .map(|&byte| if byte == b'+' { b' ' } else { byte })
        .collect();
    percent_encoding::percent_decode(&spaced).collect()
}
