//! The sorted pairs, the digest of the signed text, and its spelling.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::template::Values;
use super::{Digest, Param, Piece, Slot, Template};
use crate::digest::Hasher;
use crate::params::{Params, order};
use crate::platform::Secret;

/// The keys of `sign(...)`.
#[derive(Debug)]
pub struct Signing {
    /// The default comes first.
    pub methods: &'static [SignMethod],
    pub pair: Template,
    pub join: &'static str,
    /// Whether pairs are sorted once they are written, and not by their names.
    pub sorts_by_pair: bool,
    pub signs_empty: bool,
    pub except: &'static [&'static str],
}

#[derive(Debug)]
pub struct SignMethod {
    /// What `{sign_method}` stands for.
    pub name: &'static str,
    pub text: Template,
    pub digest: Digest,
    pub output: Output,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Output {
    LowerHex,
    UpperHex,
    Base64,
}

impl Output {
    /// Spells a digest of up to 32 bytes in `room`, so that a call allocates nothing for it.
    pub fn write<'a>(self, digest: &[u8], room: &'a mut [u8; 64]) -> &'a str {
        let length = if self == Self::Base64 {
            BASE64_STANDARD.encode_slice(digest, room).ok()
        } else {
            let digits = room.get_mut(..2 * digest.len()).unwrap_or_default();
            let written = hex::encode_to_slice(digest, digits).ok();
            written.map(|()| digits.len())
        };
        if self == Self::UpperHex {
            room.make_ascii_uppercase();
        }
        str::from_utf8(&room[..length.unwrap_or(0)]).unwrap_or_default()
    }
}

impl SignMethod {
    pub(super) fn has_pairs(&self) -> bool {
        self.text.iter().any(|piece| piece.slot == Slot::Pairs)
    }

    /// The text is digested piece by piece, so the secret is not copied to memory that nobody wipes.
    pub(super) fn sign<'a>(
        &self,
        values: &Values<'_>,
        hmac_key: Option<&Secret>,
        room: &'a mut [u8; 64],
    ) -> &'a str {
        let mut hasher = match hmac_key {
            Some(key) if self.digest.is_keyed() => key.keyed(self.digest),
            _ => Hasher::new(self.digest, b""),
        };
        for piece in self.text.chunks(1) {
            hasher.update(values.fill(piece).as_bytes());
        }
        hasher.finish(|digest| self.output.write(digest, room))
    }
}

impl Signing {
    /// `{pairs}`.
    pub(super) fn pairs(&self, system: &[Param], business: &Params, values: &Values<'_>) -> String {
        if self.sorts_by_pair {
            let mut pairs = Vec::new();
            self.for_each_pair(system, business, values, |name, value| {
                pairs.push(self.pair(name, value));
            });
            pairs.sort_unstable();
            return pairs.join(self.join);
        }
        let mut text = String::with_capacity(768);
        let (between, mut before) = (self.between(), "");
        self.for_each_pair(system, business, values, |name, value| {
            push_mark(&mut text, std::mem::replace(&mut before, self.join));
            if let Some(between) = between {
                text.push_str(name);
                push_mark(&mut text, between);
                text.push_str(value);
            } else {
                text.push_str(&self.pair(name, value));
            }
        });
        text
    }

    /// What stands between a name and its value, where a pair is no more than those three.
    pub fn between(&self) -> Option<&'static str> {
        let is_bare = |piece: &Piece, slot| piece.slot == slot && piece.filters.is_empty();
        let [name, between @ .., value] = self.pair else {
            return None;
        };
        let between = match between {
            [] => "",
            [
                Piece {
                    slot: Slot::Text(text),
                    ..
                },
            ] => text,
            _ => return None,
        };
        (is_bare(name, Slot::Name) && is_bare(value, Slot::Value)).then_some(between)
    }

    fn pair(&self, name: &str, value: &str) -> String {
        let values = Values {
            name,
            value,
            ..Values::default()
        };
        values.fill(self.pair).into_owned()
    }

    /// Both kinds of parameter are sorted already, so this merges them.
    #[inline]
    fn for_each_pair(
        &self,
        system: &[Param],
        business: &Params,
        values: &Values<'_>,
        mut take: impl FnMut(&str, &str),
    ) {
        let mut system = system.iter().filter(|param| param.is_signed).peekable();
        let mut business = business.pairs().filter(|(name, value)| {
            (self.signs_empty || !value.is_empty()) && !self.except.contains(name)
        });
        loop {
            let next = business.next();
            let precedes =
                |own: &&Param| next.is_none_or(|(name, _)| order(own.name) < order(name));
            while let Some(own) = system.next_if(precedes) {
                let value = values.param(own.value);
                if !value.is_empty() {
                    take(own.name, &value);
                }
            }
            match next {
                Some((name, value)) => take(name, value),
                None => return,
            }
        }
    }
}

/// Marks are too short to be worth a call to `memcpy`.
#[inline]
fn push_mark(text: &mut String, mark: &str) {
    match mark.as_bytes() {
        [] => {}
        [byte @ ..0x80] => text.push(char::from(*byte)),
        _ => text.push_str(mark),
    }
}
