//! The signature and the cipher that all WeChat accounts share.

use aes::Aes256;
use aes::cipher::block_padding::NoPadding;
use aes::cipher::{BlockModeDecrypt, KeyIvInit};
use base64::alphabet::STANDARD;
use base64::engine::general_purpose::{GeneralPurpose, NO_PAD};
use base64::prelude::{BASE64_STANDARD, Engine};
use hmac::digest::CtOutput;
use secrecy::{ExposeSecret, SecretSlice};
use sha1::{Digest, Sha1};

use crate::platform::Secret;
use crate::{Error, ErrorKind};

/// The console makes a key of any 43 characters, so the last can have stray bits.
const KEY_BASE64: GeneralPurpose =
    GeneralPurpose::new(&STANDARD, NO_PAD.with_decode_allow_trailing_bits(true));

/// `CtOutput` compares in constant time, so a forger learns nothing from how soon this answers.
pub(super) fn is_signature_of(mut texts: [&str; 4], signature: &str) -> bool {
    texts.sort_unstable();
    let digest = texts.into_iter().fold(Sha1::new(), Digest::chain_update);
    let mut sent = [0; 20];
    hex::decode_to_slice(signature, &mut sent).is_ok()
        && CtOutput::<Sha1>::new(digest.finalize()) == CtOutput::new(sent.into())
}

/// An `EncodingAESKey`, and the app whose messages it opens.
#[derive(Debug, Clone)]
pub(super) struct Key {
    app_id: String,
    bytes: SecretSlice<u8>,
}

impl Key {
    pub fn new(app_id: &str, text: &str) -> Result<Self, Error> {
        let refuse = |message| Err(Error::new(ErrorKind::Credentials, message));
        match (Secret::trim(app_id), KEY_BASE64.decode(Secret::trim(text))) {
            ("", _) => refuse("the app id is blank"),
            (app_id, Ok(bytes)) if bytes.len() == 32 => Ok(Self {
                app_id: app_id.to_owned(),
                bytes: bytes.into(),
            }),
            _ => refuse("the `EncodingAESKey` is not 43 letters and digits"),
        }
    }

    /// Inside are 16 random bytes, the message's length, the message, the app id and the padding.
    pub fn open(&self, sealed: &str) -> Option<String> {
        let (key, mut bytes) = (
            self.bytes.expose_secret(),
            BASE64_STANDARD.decode(sealed).ok()?,
        );
        let cipher = cbc::Decryptor::<Aes256>::new_from_slices(key, &key[..16]).ok()?;
        // The padding is to 32 bytes, which is more than the cipher's own PKCS#7 allows.
        let padded = cipher.decrypt_padded::<NoPadding>(&mut bytes).ok()?;
        let (length, rest) = padded.get(16..)?.split_first_chunk()?;
        let (message, rest) =
            rest.split_at_checked(u32::from_be_bytes(*length).try_into().ok()?)?;
        let padding = rest.strip_prefix(self.app_id.as_bytes())?;
        let is_padding = (1..=32).contains(&padding.len())
            && padding
                .iter()
                .all(|&byte| usize::from(byte) == padding.len());
        String::from_utf8(message.to_vec())
            .ok()
            .filter(|_| is_padding)
    }
}
