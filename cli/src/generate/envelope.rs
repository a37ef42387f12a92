//! Whose envelope a saved reply is in, and what is inside it.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use kaifang::{Client, Endpoint, Kuaishou, Platform, RawJson, Top, Ymatou, Zhangzhongyun, top};
use quick_xml::{Reader, events::Event};
use serde_json::value::RawValue;

use super::schema::{Kind, Param, Reply};
use crate::{
    input::{Json, MAX_DEPTH, Source},
    platform::PlatformName,
};

/// What Kuaishou puts beside `data` that is no result, misspellings included.
const KUAISHOU_ENVELOPE: &str = "result code msg message sub_code sub_msg error_msg errorMsg \
    err_msg errMsg error_mag request_id requestId";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Envelope {
    Json(PlatformName),
    TopXml,
    /// A payload alone, or TOP's simplified JSON.
    None,
}

impl Envelope {
    /// Checks a saved reply's syntax, and recognises its envelope by the outermost names.
    pub fn of(file: &Source) -> Result<Self> {
        if file.text().trim_start().starts_with('<') {
            check_xml(file)?;
            return Ok(Self::TopXml);
        }
        let mended = file.mended_json()?;
        let members: BTreeMap<String, &RawValue> =
            serde_json::from_str(&mended).unwrap_or_default();
        let starts = |name: &str, first: fn(char) -> bool| {
            members
                .get(name)
                .is_some_and(|value| value.get().starts_with(first))
        };
        let only = |names: &[&str]| members.keys().all(|name| names.contains(&name.as_str()));

        Ok(if members.keys().any(|name| name.ends_with("_response")) {
            Self::Json(PlatformName::Top)
        } else if starts("result", |c| c.is_ascii_digit()) {
            Self::Json(PlatformName::Kuaishou)
        } else if starts("code", |c| c == '"') && only(&["code", "message", "content"]) {
            Self::Json(PlatformName::Ymatou)
        } else if members.contains_key("data") && only(&["data", "message"]) {
            Self::Json(PlatformName::Zhangzhongyun)
        } else {
            Self::None
        })
    }

    pub fn platform(self) -> Option<PlatformName> {
        match self {
            Self::Json(platform) => Some(platform),
            Self::TopXml => Some(PlatformName::Top),
            Self::None => None,
        }
    }

    /// Opens the reply as a client would, so that the types fit what a client will see. Kuaishou's
    /// is left whole, for [`kuaishou_reply`].
    pub fn open(self, file: &Source) -> Result<Json> {
        // Nothing is signed or sent, but a client wants credentials.
        let unused = "unused";
        let endpoint = Endpoint::new("saved.reply");
        let payload = match self.platform() {
            Some(PlatformName::Top) => open(Top::new(unused, unused), &endpoint, file),
            Some(PlatformName::Kuaishou) => {
                open(Kuaishou::new(unused, unused), &endpoint.whole_reply(), file)
            }
            Some(PlatformName::Zhangzhongyun) => {
                open(Zhangzhongyun::new(unused, unused), &endpoint, file)
            }
            Some(PlatformName::Ymatou) => open(Ymatou::new(unused, unused), &endpoint, file),
            None if file.text().trim_start().starts_with('{') => open(
                Top::new(unused, unused).format(top::Format::SimplifiedJson),
                &endpoint,
                file,
            ),
            None => return file.json(),
        };
        let payload = payload.with_context(|| {
            let name = file.name();
            format!("{name} is not a successful reply (if it has no envelope, pass --payload)")
        })?;
        Source::new(file.name(), payload.as_str()).json()
    }
}

fn open(platform: impl Platform, endpoint: &Endpoint, file: &Source) -> Result<RawJson> {
    let client = Client::builder(platform).build()?;
    Ok(client.open(endpoint, &http::Response::new(file.text()))?)
}

/// Picks the payload out of the members of a whole Kuaishou reply.
pub fn kuaishou_reply(mut members: Vec<Param>) -> Reply {
    members.retain(|member| {
        !KUAISHOU_ENVELOPE
            .split_whitespace()
            .any(|name| name == member.name)
    });
    if members.iter().all(|member| member.name == "data") {
        return Reply {
            payload: members.pop(),
            whole: false,
        };
    }
    Reply {
        payload: Some(Param::new("", Kind::object("", members))),
        whole: true,
    }
}

/// Finds the line and column of a fault, which the runtime has no use for and does not report.
fn check_xml(file: &Source) -> Result<()> {
    let mut reader = Reader::from_str(file.text());
    let mut depth = 0_usize;
    loop {
        let offset = |position: u64| usize::try_from(position).unwrap_or(usize::MAX);
        let start = offset(reader.buffer_position());
        match reader.read_event() {
            Ok(Event::Start(_)) if depth == MAX_DEPTH => return Err(file.too_deep_at(start)),
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) => depth = depth.saturating_sub(1),
            Ok(Event::DocType(_)) => return Err(file.error_at(start, "a reply has no DOCTYPE")),
            Ok(Event::Eof) if depth > 0 => {
                return Err(file.error_at(start, "the file ends inside an element"));
            }
            Ok(Event::Eof) => return Ok(()),
            Ok(_) => {}
            Err(error) => return Err(file.error_at(offset(reader.error_position()), error)),
        }
    }
}
