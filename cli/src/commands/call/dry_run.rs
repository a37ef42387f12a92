//! `--dry-run`: the request that would be sent.

use anyhow::Result;
use http::header::CONTENT_TYPE;
use kaifang::SignedRequest;
use serde::Serialize;

use crate::{
    output,
    platforms::{
        Platform,
        signing::{Mask, Sent},
    },
};

#[derive(Debug, Serialize)]
struct Shown<'a> {
    verb: &'a str,
    url: String,
    content_type: Option<&'a str>,
    body: Option<String>,
    signed_text: Option<String>,
}

pub fn show(platform: Platform, request: &SignedRequest) -> Result<()> {
    let secret = platform.credentials().secret.required()?;
    let (url, body) = (request.uri().to_string(), request.body());
    let sent = Sent::parse(platform.signing(), &url, body)?;
    let mask = Mask::new(&sent, &secret);
    let content_type = request
        .headers()
        .get(CONTENT_TYPE)
        .and_then(|value| value.to_str().ok());
    let body = content_type.map(|content_type| {
        if content_type.starts_with("multipart/") {
            format!("<{} bytes>", body.len())
        } else {
            mask.text(&String::from_utf8_lossy(body))
        }
    });
    output::json(&Shown {
        verb: request.method().as_str(),
        url: mask.text(&url),
        content_type,
        body,
        signed_text: platform
            .declaration()
            .signing
            .as_ref()
            .map(|_| mask.signed_text()),
    })
}
