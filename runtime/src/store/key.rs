//! The keys that encrypt tokens at rest.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use aws_lc_rs::aead::{AES_256_GCM_SIV, Aad, LessSafeKey, NONCE_LEN, Nonce, UnboundKey};
use secrecy::{ExposeSecret, SecretBox};
use sha2::{Digest, Sha256};

use crate::secret::Secret;
use crate::{Error, ErrorKind};

/// A key of 256 bits that encrypts tokens in any store; see
/// [`ClientBuilder::store_key`](crate::ClientBuilder::store_key).
///
/// It is read from 64 hex digits, such as `openssl rand -hex 32` prints. It has to be random: a
/// password will not do.
///
/// The cipher is AES-256-GCM-SIV with a random nonce. A cipher text is bound to its platform, app and
/// shop, so one that is altered or moved is refused as damaged. Shops' ids, counts and limits stay
/// readable, and a server's logs and backups keep earlier texts until they expire. Whoever can write
/// to the store can still remove a record, put back an older one, or add one in the clear.
///
/// ```
/// use kaifang::store::StoreKey;
///
/// let key: StoreKey = "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f".parse()?;
/// assert_eq!(key.id().len(), 16);
/// # Ok::<(), kaifang::Error>(())
/// ```
#[derive(Clone)]
pub struct StoreKey {
    id: Arc<str>,
    bytes: Arc<SecretBox<[u8; 32]>>,
}

impl StoreKey {
    /// The name by which records and errors know this key. It is no secret.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// A random nonce, then the cipher text and its tag. Only the same `place` opens it.
    ///
    /// With GCM-SIV a nonce that comes twice gives nothing away, so no count of writes wears a key out.
    pub(super) fn seal(&self, place: &[u8], text: &str) -> Option<Vec<u8>> {
        let (mut nonce, mut sealed) = ([0; NONCE_LEN], text.as_bytes().to_vec());
        getrandom::fill(&mut nonce).ok()?;
        let once = Nonce::assume_unique_for_key(nonce);
        let cipher = self.cipher()?;
        cipher
            .seal_in_place_append_tag(once, Aad::from(place), &mut sealed)
            .ok()?;
        Some([&nonce, sealed.as_slice()].concat())
    }

    /// `None` if it was altered, or sealed for another place.
    pub(super) fn open(&self, place: &[u8], mut sealed: Vec<u8>) -> Option<String> {
        let (nonce, rest) = sealed.split_first_chunk_mut()?;
        let nonce = Nonce::assume_unique_for_key(*nonce);
        let text = self
            .cipher()?
            .open_in_place(nonce, Aad::from(place), rest)
            .ok()?;
        String::from_utf8(text.to_vec()).ok()
    }

    fn cipher(&self) -> Option<LessSafeKey> {
        let key = UnboundKey::new(&AES_256_GCM_SIV, self.bytes.expose_secret());
        key.map(LessSafeKey::new).ok()
    }
}

impl From<[u8; 32]> for StoreKey {
    fn from(bytes: [u8; 32]) -> Self {
        let digest = Sha256::new_with_prefix("kaifang store key")
            .chain_update(bytes)
            .finalize();
        Self {
            id: hex::encode(&digest[..8]).into(),
            bytes: Arc::new(SecretBox::new(Box::new(bytes))),
        }
    }
}

/// No error repeats any of the text.
impl FromStr for StoreKey {
    type Err = Error;

    fn from_str(pasted: &str) -> Result<Self, Error> {
        let (digits, mut bytes) = (Secret::trim(pasted), [0; 32]);
        if hex::decode_to_slice(digits, &mut bytes).is_ok() {
            return Ok(bytes.into());
        }
        let flaw = match digits.chars().position(|digit| !digit.is_ascii_hexdigit()) {
            Some(index) => format!("its character {} is none", index + 1),
            None => format!("this has {}", digits.len()),
        };
        Err(Error::new(
            ErrorKind::Credentials,
            format!("a store key is 64 hex digits, as `openssl rand -hex 32` prints, and {flaw}"),
        ))
    }
}

impl fmt::Debug for StoreKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StoreKey")
            .field("id", &self.id)
            .finish_non_exhaustive()
    }
}

/// All the keys that a client was given.
#[derive(Default)]
pub(crate) struct Keys {
    /// Encrypts whatever is written.
    pub(crate) current: Option<StoreKey>,
    pub(crate) old: Vec<StoreKey>,
}

impl Keys {
    pub(super) fn all(&self) -> impl Iterator<Item = &StoreKey> {
        self.current.iter().chain(&self.old)
    }
}
