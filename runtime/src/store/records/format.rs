//! A record's text. Format 1 is JSON in the clear, and format 2 is that JSON encrypted.
//!
//! Every name and field here has been written to users' stores, and must stay readable. No error
//! quotes a text, which holds tokens.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::store::{Keys, StoreKey, WRONG_RECORD};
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

/// A record that says where it belongs, so that no store can pass it off as another.
#[derive(Serialize)]
struct Placed<'a, T> {
    place: [&'a str; 2],
    #[serde(flatten)]
    record: &'a T,
}

#[derive(Deserialize)]
struct Version {
    version: u32,
}

#[derive(Deserialize)]
struct Whose {
    /// Release 0.1 wrote none.
    place: Option<[String; 2]>,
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
enum Unreadable {
    Damaged,
    /// It belongs in another place.
    Misplaced,
    Newer(u32),
    /// It needs the key of this id.
    Locked(String),
}

impl Slot<'_> {
    fn try_open<'k>(self, text: &str, keys: &'k Keys) -> Result<Opened<'k>, Unreadable> {
        let version = version(text)?;
        if version <= CLEAR {
            let Whose { place } = serde_json::from_str(text).map_err(|_| Unreadable::Damaged)?;
            if place.is_some_and(|place| place != [self.space, self.name]) {
                return Err(Unreadable::Misplaced);
            }
            return Ok(Opened {
                json: text.to_owned(),
                key: None,
            });
        }
        let Envelope { key: id, sealed } = match serde_json::from_str(text) {
            Ok(envelope) if version == ENCRYPTED => envelope,
            Err(_) if version == ENCRYPTED && has_part_of_an_envelope(text) => {
                return Err(Unreadable::Damaged);
            }
            _ => return Err(Unreadable::Newer(version)),
        };
        if id.len() != 16 || !id.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return Err(Unreadable::Damaged);
        }
        let key = keys
            .all()
            .find(|key| key.id() == id)
            .ok_or(Unreadable::Locked(id))?;
        let sealed = STANDARD.decode(sealed).ok();
        let json = sealed.and_then(|sealed| key.open(&self.bytes(), sealed));
        let json = json.ok_or(Unreadable::Damaged)?;
        match self::version(&json)? {
            ..=CLEAR => Ok(Opened {
                json,
                key: Some(key),
            }),
            newer => Err(Unreadable::Newer(newer)),
        }
    }

    pub(super) fn open<'k>(self, text: &str, keys: &'k Keys) -> Result<Opened<'k>, Error> {
        self.try_open(text, keys)
            .map_err(|why| self.refusal(why, keys))
    }

    /// Fails if another client could read this text, with a key or a release that this one lacks.
    pub(super) fn refuse_if_foreign(self, text: &str, keys: &Keys) -> Result<(), Error> {
        match self.try_open(text, keys) {
            Ok(_) | Err(Unreadable::Damaged | Unreadable::Misplaced) => Ok(()),
            Err(why) => Err(self.refusal(why, keys)),
        }
    }

    pub(super) fn parse<T: DeserializeOwned>(self, opened: &Opened<'_>) -> Result<T, Error> {
        serde_json::from_str(&opened.json).map_err(|_| self.damaged())
    }

    pub(super) fn read<T: DeserializeOwned>(self, text: &str, keys: &Keys) -> Result<T, Error> {
        self.parse(&self.open(text, keys)?)
    }

    pub(super) fn in_the_clear(self, record: &impl Serialize) -> Result<String, Error> {
        let place = [self.space, self.name];
        to_json(CLEAR, &Placed { place, record })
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

    fn refusal(self, why: Unreadable, keys: &Keys) -> Error {
        match why {
            Unreadable::Damaged => self.damaged(),
            Unreadable::Misplaced => self.error(&format!("cannot be read: {WRONG_RECORD}")),
            Unreadable::Newer(version) => self.error(&format!(
                "has format {version}, newer than this release reads; upgrade kaifang"
            )),
            Unreadable::Locked(needed) => {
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

fn to_json(version: u32, record: &impl Serialize) -> Result<String, Error> {
    serde_json::to_string(&Versioned { version, record })
        .map_err(|error| Error::new(ErrorKind::Store, error.to_string()))
}

fn version(text: &str) -> Result<u32, Unreadable> {
    let Version { version } = serde_json::from_str(text).map_err(|_| Unreadable::Damaged)?;
    Ok(version)
}
