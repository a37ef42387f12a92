//! Opening the names, phones and addresses that arrive encrypted.

use kaifang::{Masked, Timestamp, open_api};
use serde::{Deserialize, Serialize};

/// Decrypts (解密) the encrypted parts of [orders](super::Order). It may count against an allowance.
///
/// If some texts fail, Douyin may refuse the whole call and yet decrypt the others. Take those from
/// [the error](kaifang::Error::batch): asking for them again would spend the allowance twice.
#[open_api(
    platform = "douyin",
    method = "order.batchDecrypt",
    payload = "decrypt_infos",
    response = Vec<Decrypted>,
    ok("custom_err.err_code" = 0),
    batch(sent = "cipher_infos", id = "auth_id", ok("err_no" = 0), needs = "decrypt_text"),
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderBatchDecrypt {
    /// The texts to decrypt.
    #[open_api(max_items = 50)]
    pub cipher_infos: Vec<Cipher>,
}

/// Gives the encrypted parts of [orders](super::Order) partly starred out (脱敏), for display.
#[open_api(
    platform = "douyin",
    method = "order.batchSensitive",
    payload = "decrypt_infos",
    response = Vec<Decrypted>,
    ok("custom_err.err_code" = 0),
    batch(sent = "cipher_infos", id = "auth_id", ok("err_no" = 0), needs = "decrypt_text"),
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrderBatchSensitive {
    /// The texts to show.
    #[open_api(max_items = 50)]
    pub cipher_infos: Vec<Cipher>,
}

/// One encrypted text.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Cipher {
    /// The id of the order that it came from.
    pub auth_id: String,
    /// The text.
    pub cipher_text: Masked,
}

impl Cipher {
    /// A text from the order with this id.
    pub fn new(order_id: impl Into<String>, cipher_text: impl Into<Masked>) -> Self {
        Self {
            auth_id: order_id.into(),
            cipher_text: cipher_text.into(),
        }
    }
}

/// What became of one text.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Decrypted {
    /// The order's id.
    pub auth_id: Option<String>,
    /// The text as it was sent, to match the row by.
    pub cipher_text: Option<Masked>,
    /// The plain or starred-out text. A relay number has its extension after a `-`.
    pub decrypt_text: Option<Masked>,
    /// 0 if it was decrypted.
    pub err_no: Option<i64>,
    /// Why it was not.
    pub err_msg: Option<String>,
    /// Whether it is a relay number (虚拟号) and not the buyer's own.
    pub is_virtual_tel: Option<bool>,
    /// The relay number.
    pub phone_no_a: Option<Masked>,
    /// Its extension.
    pub phone_no_b: Option<Masked>,
    /// When the relay number stops working.
    pub expire_time: Option<Timestamp>,
}
