//! Opening the names, phones and addresses that arrive encrypted.

use kaifang::{Masked, open_api};
use serde::{Deserialize, Serialize};

/// Decrypts (解密) the encrypted parts of an [`Address`](super::Address).
#[open_api(
    platform = "kuaishou",
    method = "open.order.decrypt.batch",
    payload = "batchDecryptResultList",
    response = Vec<Decrypted>,
    batch(sent = "batch_decrypt_list", id = "bizId", ok("errorCode" = 1)),
    scope = "merchant_order",
    verb = "POST",
    whole_reply,
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderDecryptBatch {
    /// The texts to decrypt.
    #[open_api(max_items = 100)]
    pub batch_decrypt_list: Vec<Encrypted>,
}

/// One encrypted text.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Encrypted {
    /// The id of the order that it came from.
    pub biz_id: String,
    /// The text.
    pub encrypted_data: Masked,
}

impl Encrypted {
    /// A text from the order with this id.
    pub fn new(oid: u64, encrypted_data: impl Into<Masked>) -> Self {
        Self {
            biz_id: oid.to_string(),
            encrypted_data: encrypted_data.into(),
        }
    }
}

/// What became of one text.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Decrypted {
    /// The order's id.
    pub biz_id: Option<u64>,
    /// The text as it was sent, to match the row by.
    pub encrypted_data: Option<Masked>,
    /// The plain text.
    pub decrypted_data: Option<Masked>,
    /// 1 if it was decrypted.
    pub error_code: Option<i64>,
    /// Why it was not.
    pub error_msg: Option<String>,
}
