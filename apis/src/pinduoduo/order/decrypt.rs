//! Opening the names, phones and addresses that arrive encrypted.

use kaifang::{Masked, open_api, open_enum};
use serde::{Deserialize, Serialize};

/// Decrypts (解密) the encrypted parts of [orders](super::Order).
///
/// Each shop has a daily allowance. Outside Pinduoduo's own cloud it takes one call in 10 seconds,
/// and a vendor's app gets 100 calls a day, so fill each batch.
#[open_api(
    platform = "pinduoduo",
    method = "pdd.open.decrypt.batch",
    payload = "data_decrypt_list",
    response = Vec<Decrypted>,
    batch(sent = "data_list", id = "data_tag", ok("error_code" = 0), needs = "decrypted_data"),
    auth = "required",
    idempotent
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OpenDecryptBatch {
    /// The texts to decrypt.
    #[open_api(max_items = 100)]
    pub data_list: Vec<Cipher>,
}

/// One encrypted text.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Cipher {
    /// The number of the order that it came from.
    pub data_tag: String,
    /// The text.
    pub encrypted_data: Masked,
}

impl Cipher {
    /// A text from the order with this number.
    pub fn new(order_sn: impl Into<String>, encrypted_data: impl Into<Masked>) -> Self {
        Self {
            data_tag: order_sn.into(),
            encrypted_data: encrypted_data.into(),
        }
    }
}

/// What became of one text.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Decrypted {
    /// The order's number.
    pub data_tag: Option<String>,
    /// The text as it was sent, to match the row by.
    pub encrypted_data: Option<Masked>,
    /// The plain text.
    pub decrypted_data: Option<Masked>,
    /// What the text is.
    pub data_type: Option<DataType>,
    /// 0 if it was decrypted.
    pub error_code: Option<i64>,
    /// Why it was not.
    pub error_msg: Option<String>,
    /// Pinduoduo's number for the kind of relay number (虚拟号) that a phone number is.
    pub virtual_number_type: Option<i64>,
    /// A relay number's extension.
    pub virtual_identify_number: Option<Masked>,
}

/// What a decrypted text is.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum DataType {
    /// The receiver's name.
    Name = 5,
    /// The receiver's phone number.
    Phone = 6,
    /// The receiver's address.
    Address = 7,
    /// The address in its other form.
    OtherAddress = 8,
}
