//! Whose envelope a saved reply is in, and what is inside it.

use anyhow::{Context, Result};
use kaifang::{Client, Endpoint, RawJson};
use quick_xml::{Reader, events::Event};

use super::{
    dialect::{Envelope, Outermost},
    schema::{Kind, Param, Reply},
};
use crate::{
    input::{Json, MAX_DEPTH, Source},
    platform::{App, Platform},
};

/// What a saved reply's payload lies in.
#[derive(Debug, Clone, Copy)]
pub enum Wrapping {
    Json(Platform),
    Xml(Platform),
    None,
}

impl Wrapping {
    /// Checks a saved reply's syntax, and recognises its envelope by the outermost names.
    pub fn of(file: &Source) -> Result<Self> {
        let find = |fits: &dyn Fn(&Envelope) -> bool| {
            Platform::all().find(|platform| platform.envelope().is_some_and(fits))
        };
        if file.text().trim_start().starts_with('<') {
            check_xml(file)?;
            return Ok(find(&|envelope| envelope.has_xml).map_or(Self::None, Self::Xml));
        }
        let mended = file.mended_json()?;
        let members = Outermost(serde_json::from_str(&mended).unwrap_or_default());
        let recognises = |envelope: &Envelope| (envelope.recognises)(&members);
        let narrower = find(&|envelope| envelope.is_narrower && recognises(envelope));
        Ok((narrower.or_else(|| find(&recognises))).map_or(Self::None, Self::Json))
    }

    pub fn platform(self) -> Option<Platform> {
        match self {
            Self::Json(platform) | Self::Xml(platform) => Some(platform),
            Self::None => None,
        }
    }

    pub fn envelope(self) -> Option<&'static Envelope> {
        self.platform()?.envelope()
    }

    /// Opens the reply as a client would, so that the types fit what a client will see. One that
    /// may have results beside `data` is left whole, for [`around_data`].
    pub fn open(self, file: &Source) -> Result<Json> {
        let endpoint = Endpoint::new("saved.reply");
        let bare_app = Platform::all().find_map(|platform| platform.envelope()?.bare_app);
        let payload = match (self.envelope(), bare_app) {
            (Some(envelope), _) if envelope.beside_data.is_some() => {
                open((envelope.app)(), &endpoint.whole_reply(), file)
            }
            (Some(envelope), _) => open((envelope.app)(), &endpoint, file),
            (None, Some(app)) if file.text().trim_start().starts_with('{') => {
                open(app(), &endpoint, file)
            }
            (None, _) => return file.json(),
        };
        let payload = payload.with_context(|| {
            let name = file.name();
            format!("{name} is not a successful reply (if it has no envelope, pass --payload)")
        })?;
        Source::new(file.name(), payload.as_str()).json()
    }
}

fn open(app: App, endpoint: &Endpoint, file: &Source) -> Result<RawJson> {
    let client = Client::builder(app).build()?;
    Ok(client.open(endpoint, &http::Response::new(file.text()))?)
}

/// Picks the payload out of the members of a whole reply, of which `own` are the envelope's.
pub fn around_data(mut members: Vec<Param>, own: &[&str]) -> Reply {
    members.retain(|member| !own.contains(&&*member.name));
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
