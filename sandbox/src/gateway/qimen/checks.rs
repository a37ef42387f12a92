//! What both gateways check of a call, and the words in which they refuse.

use hmac::Hmac;
use md5::{Digest, Md5};
use sha2::Sha256;

use super::credentials::{QIMEN_KEY, QIMEN_SECRET};
use crate::answer::Answer;
use crate::clock;
use crate::document::{Document, object};
use crate::gateway::{Call, Gateway, Protocol, top, wrong_verb};
use crate::refusal::{Refusal, Wording};
use crate::signature::{filled, keyed};
use crate::wire::Fields;
use crate::world::World;

/// `body` is what is signed after the parameters.
pub(super) fn admit(
    call: &Call,
    body: &[u8],
    sign_methods: &[&str],
    world: &World,
) -> Result<Option<String>, Refusal> {
    let wire = &call.wire;
    if wire.verb != http::Method::POST {
        return Err(wrong_verb("POST"));
    }
    let system = |name, code, message| {
        wire.field(name)
            .ok_or_else(|| Refusal::worded(code, message))
    };
    system("method", "21", "Missing method")?;
    if system("app_key", "28", "Missing app key")? != QIMEN_KEY {
        return Err(Refusal::worded("29", "Invalid app Key"));
    }
    if system("v", "32", "Missing version")? != "2.0" {
        return Err(Refusal::worded("33", "Invalid version"));
    }
    let sign = system("sign", "24", "Missing signature")?;
    let is_known = wire
        .field("sign_method")
        .is_some_and(|name| sign_methods.contains(&name));
    if !is_known || signature(&wire.fields, body, QIMEN_SECRET).as_deref() != Some(sign) {
        return Err(Refusal::worded("25", "Invalid signature"));
    }
    let sent = system("timestamp", "30", "Missing timestamp")?;
    let sent = clock::parse_civil(sent).or_else(|| sent.parse().ok());
    if !sent.is_some_and(|sent| world.clock.accepts(sent)) {
        return Err(Refusal::worded("31", "Invalid timestamp"));
    }
    let Some(session) = &call.token else {
        return Ok(None);
    };
    // One app calls both gateways, with one session.
    let shop = world
        .grants
        .shop_of(Gateway::Qimen, session, world.clock.now());
    shop.map_err(|_| Refusal::worded("27", "Invalid session"))
}

/// `None` for a body that is not UTF-8, or a sign method that neither gateway has.
pub(super) fn signature(fields: &Fields, body: &[u8], secret: &str) -> Option<String> {
    let mut text: String = filled(fields).flat_map(<[&str; 2]>::from).collect();
    text.push_str(str::from_utf8(body).ok()?);
    let digest = match fields.get("sign_method")?.as_str() {
        "md5" => Md5::digest(format!("{secret}{text}{secret}")).to_vec(),
        "hmac" => keyed::<Hmac<Md5>>(secret, &text)?,
        "hmac-sha256" => keyed::<Hmac<Sha256>>(secret, &text)?,
        _ => return None,
    };
    Some(hex::encode_upper(digest))
}

/// Bans, quotas and outages have the codes of the gateway that these two are built on.
pub(super) fn word(call: &Call, refusal: Refusal) -> Result<Wording, Answer> {
    top::Gate.word(call, refusal)
}

pub(super) fn failure(wording: Wording) -> Document {
    let code = wording.numeric_code();
    object! { "flag": "failure", "code": code, "message": wording.message }
        .with("sub_code", wording.sub_code)
        .with("sub_message", wording.sub_message)
}
