//! Whose envelope a saved reply is in, and what is inside it.

use std::fmt;

use anyhow::{Context, Result};
use kaifang::Endpoint;
use quick_xml::{Reader, events::Event};

use super::{
    dialect::{Dialect, Envelope, Outermost, Saved},
    schema::{Kind, MAX_DEPTH, Param, Reply},
};
use crate::input::Source;

/// What a saved reply's payload lies in.
#[derive(Debug, Clone, Copy)]
pub enum Wrapping {
    Json(Dialect),
    Xml(Dialect),
    None,
}

impl Wrapping {
    /// Checks a saved reply's syntax, and recognises its envelope by the outermost names.
    pub fn of(file: &Source, dialects: &[Dialect]) -> Result<Self> {
        let find = |fits: &dyn Fn(&Envelope) -> bool| {
            dialects
                .iter()
                .copied()
                .find(|dialect| dialect.envelope.is_some_and(fits))
        };
        if file.text().trim_start().starts_with('<') {
            check_xml(file)?;
            return Ok(find(&|envelope| envelope.has_xml).map_or(Self::None, Self::Xml));
        }
        let json = file.json()?;
        let members = Outermost(json.root());
        let recognises = |envelope: &Envelope| (envelope.recognises)(&members);
        let narrower = find(&|envelope| envelope.is_narrower && recognises(envelope));
        Ok((narrower.or_else(|| find(&recognises))).map_or(Self::None, Self::Json))
    }

    pub fn dialect(self) -> Option<Dialect> {
        match self {
            Self::Json(dialect) | Self::Xml(dialect) => Some(dialect),
            Self::None => None,
        }
    }

    pub fn envelope(self) -> Option<&'static Envelope> {
        self.dialect()?.envelope
    }

    /// Opens the reply as a client would, so that the types fit what a client will see. One that
    /// may have results beside `data` is left whole, for [`around_data`].
    pub fn open(self, file: &Source, dialects: &[Dialect]) -> Result<Source> {
        let mut endpoint = Endpoint::new("saved.reply");
        let open_bare = dialects
            .iter()
            .find_map(|dialect| dialect.envelope?.open_bare);
        let open = match (self.envelope(), open_bare) {
            (Some(envelope), _) => {
                if envelope.beside_data.is_some() {
                    endpoint = endpoint.whole_reply();
                }
                envelope.open
            }
            (None, Some(open)) if file.text().trim_start().starts_with('{') => open,
            (None, _) => return Ok(Source::new(file.name(), file.text())),
        };
        let text = file.text();
        let payload = open(&Saved { endpoint, text });
        let payload = payload.with_context(|| NotASuccess(file.name().to_owned()))?;
        Ok(Source::new(file.name(), payload.as_str()))
    }
}

/// The saved reply of this name reports a failure, or is a payload that looks like an envelope.
#[derive(Debug)]
pub struct NotASuccess(String);

impl fmt::Display for NotASuccess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is not a successful reply", self.0)
    }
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
            Ok(Event::Start(_)) if depth == MAX_DEPTH => {
                let cause = format!("elements nest deeper than the limit of {MAX_DEPTH} levels");
                return Err(file.error_at(start, cause));
            }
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
