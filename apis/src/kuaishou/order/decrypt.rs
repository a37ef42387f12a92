//! Opening the names, phones and addresses that arrive encrypted.

use kaifang::open_api;
use serde::{Deserialize, Serialize};

use crate::batch::{self, Row};
use crate::{BatchError, Masked};

/// The `errorCode` of a row that was decrypted.
const DECRYPTED: i64 = 1;

/// Decrypts (解密) the encrypted parts of an [`Address`](super::Address).
#[open_api(
    platform = "kuaishou",
    method = "open.order.decrypt.batch",
    response = DecryptBatch,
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

/// What became of each text in a batch.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[must_use = "some texts may not have been decrypted: call `check`"]
pub struct DecryptBatch {
    /// A row for each text.
    batch_decrypt_result_list: Vec<Decrypted>,
}

impl DecryptBatch {
    /// The rows, if every one of them was decrypted.
    pub fn check(self) -> Result<Vec<Decrypted>, BatchError<Decrypted>> {
        batch::check(self.batch_decrypt_result_list)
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

impl Row for Decrypted {
    fn succeeded(&self) -> bool {
        self.error_code == Some(DECRYPTED)
    }

    fn subject(&self) -> Option<String> {
        self.biz_id.map(|id| id.to_string())
    }

    fn reason(&self) -> Option<&str> {
        self.error_msg.as_deref()
    }
}
