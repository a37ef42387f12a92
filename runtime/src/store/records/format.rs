//! A record's text. Format 1 is JSON in the clear, and format 2 is that JSON encrypted.
//!
//! Every name and field here has been written to users' stores, and must stay readable. No error
//! quotes a text, which holds tokens.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::store::{Keys, StoreKey};
use crate::{Error, ErrorKind};

const CLEAR: u32 = 1;

/// A release that knows no keys takes this for a newer format, and so leaves the record alone.
const ENCRYPTED: u32 = 2;

#[derive(Serialize)]
struct Versioned<'a, T> {
    version: u32,
    #[serde(flatten)]
    record: &'a T,
}

#[derive(Deserialize)]
struct Version {
    version: u32,
}

#[derive(Serialize, Deserialize)]
struct Envelope {
    /// The key's id, which tells a wrong key from a damaged record.
    key: String,
    /// In Base64.
    sealed: String,
}

fn has_part_of_an_envelope(text: &str) -> bool {
    serde_json::from_str::<serde_json::Value>(text).is_ok_and(|record| {
        ["key", "sealed"]
            .iter()
            .any(|name| record.get(name).is_some())
    })
}

/// Where a text is stored, which its errors name and its encryption is bound to.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a> {
    pub(super) space: &'a str,
    pub(super) name: &'a str,
}

/// A text of format 1, and the key that it was under.
pub(super) struct Opened<'k> {
    pub(super) json: String,
    pub(super) key: Option<&'k StoreKey>,
}

/// Why a text cannot be opened.
pub(super) enum Closed {
    Damaged,
    Newer(u32),
    /// It needs the key of this id.
    Locked(String),
}

impl Slot<'_> {
    pub(super) fn try_open<'k>(self, text: &str, keys: &'k Keys) -> Result<Opened<'k>, Closed> {
        let version = version(text)?;
        if version <= CLEAR {
            return Ok(Opened {
                json: text.to_owned(),
                key: None,
            });
        }
        let Envelope { key: id, sealed } = match serde_json::from_str(text) {
            Ok(envelope) if version == ENCRYPTED => envelope,
            Err(_) if version == ENCRYPTED && has_part_of_an_envelope(text) => {
                return Err(Closed::Damaged);
            }
            _ => return Err(Closed::Newer(version)),
        };
        if id.len() != 16 || !id.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return Err(Closed::Damaged);
        }
        let key = keys
            .all()
            .find(|key| key.id() == id)
            .ok_or(Closed::Locked(id))?;
        let sealed = STANDARD.decode(sealed).ok();
        let json = sealed.and_then(|sealed| key.open(&self.bytes(), sealed));
        let json = json.ok_or(Closed::Damaged)?;
        match self::version(&json)? {
            ..=CLEAR => Ok(Opened {
                json,
                key: Some(key),
            }),
            newer => Err(Closed::Newer(newer)),
        }
    }

    pub(super) fn open<'k>(self, text: &str, keys: &'k Keys) -> Result<Opened<'k>, Error> {
        self.try_open(text, keys)
            .map_err(|why| self.refusal(why, keys))
    }

    pub(super) fn parse<T: DeserializeOwned>(self, opened: &Opened<'_>) -> Result<T, Error> {
        serde_json::from_str(&opened.json).map_err(|_| self.damaged())
    }

    pub(super) fn read<T: DeserializeOwned>(self, text: &str, keys: &Keys) -> Result<T, Error> {
        self.parse(&self.open(text, keys)?)
    }

    /// The text to store for JSON of format 1.
    pub(super) fn close(self, json: String, key: Option<&StoreKey>) -> Result<String, Error> {
        let Some(key) = key else {
            return Ok(json);
        };
        let sealed = key.seal(&self.bytes(), &json);
        let sealed = sealed.ok_or_else(|| self.error("could not be encrypted"))?;
        let envelope = Envelope {
            key: key.id().to_owned(),
            sealed: STANDARD.encode(sealed),
        };
        to_json(ENCRYPTED, &envelope)
    }

    pub(super) fn refusal(self, why: Closed, keys: &Keys) -> Error {
        match why {
            Closed::Damaged => self.damaged(),
            Closed::Newer(version) => self.error(&format!(
                "has format {version}, newer than this release reads; upgrade kaifang"
            )),
            Closed::Locked(needed) => {
                let given: Vec<_> = keys.all().map(StoreKey::id).collect();
                let (flaw, given) = match given.join(", ") {
                    none if none.is_empty() => ("missing", "none was given".to_owned()),
                    given => ("wrong", format!("not under {given}")),
                };
                let message = format!(
                    "the store key is {flaw}: the record `{}` in `{}` is encrypted under the key \
                     with the id {needed}, and {given}",
                    self.name, self.space
                );
                Error::new(ErrorKind::Store, message)
            }
        }
    }

    fn damaged(self) -> Error {
        self.error("is damaged; restore it or remove it")
    }

    fn error(self, what: &str) -> Error {
        let Self { space, name } = self;
        Error::new(
            ErrorKind::Store,
            format!("the record `{name}` in `{space}` {what}"),
        )
    }

    /// No space holds a NUL, so no two slots give the same bytes.
    fn bytes(self) -> Vec<u8> {
        [self.space, "\0", self.name].concat().into_bytes()
    }
}

pub(super) fn in_the_clear(record: &impl Serialize) -> Result<String, Error> {
    to_json(CLEAR, record)
}

fn to_json(version: u32, record: &impl Serialize) -> Result<String, Error> {
    serde_json::to_string(&Versioned { version, record })
        .map_err(|error| Error::new(ErrorKind::Store, error.to_string()))
}

fn version(text: &str) -> Result<u32, Closed> {
    let Version { version } = serde_json::from_str(text).map_err(|_| Closed::Damaged)?;
    Ok(version)
}
