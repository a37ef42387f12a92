//! Opening the names, phones and addresses that arrive encrypted.

use kaifang::platform::{Encoding, TimeFormat};
use kaifang::{Error, Timestamp, open_api};
use serde::{Deserialize, Serialize};

use crate::batch::{self, Row};
use crate::{BatchError, Masked};

/// Decrypts (解密) the encrypted parts of [orders](super::Order). It may count against an allowance.
///
/// If some texts fail, Douyin may refuse the whole call; see [`DecryptBatch::from_refusal`].
#[open_api(
    platform = "douyin",
    method = "order.batchDecrypt",
    response = DecryptBatch,
    marks = ["decrypt_infos", "custom_err"],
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
    response = DecryptBatch,
    marks = ["decrypt_infos", "custom_err"],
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

/// What became of each text in a batch.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
#[must_use = "some texts may not have been decrypted: call `check`"]
pub struct DecryptBatch {
    decrypt_infos: Vec<Decrypted>,
    custom_err: BatchFault,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
struct BatchFault {
    err_code: Option<i64>,
    err_msg: Option<String>,
}

impl DecryptBatch {
    /// The rows, if every one of them was decrypted.
    ///
    /// A fault that Douyin reports for the batch, and lays on no row, fails every row.
    pub fn check(self) -> Result<Vec<Decrypted>, BatchError<Decrypted>> {
        let (mut rows, BatchFault { err_code, err_msg }) = (self.decrypt_infos, self.custom_err);
        let is_fault = |code: Option<i64>| code.is_some_and(|code| code != 0);
        if is_fault(err_code) && !rows.iter().any(|row| is_fault(row.err_no)) {
            // With no row to carry it, the reason would be lost.
            rows.resize_with(rows.len().max(1), Decrypted::default);
            for row in &mut rows {
                (row.err_no, row.err_msg) = (err_code, err_msg.clone());
            }
        }
        batch::check(rows)
    }

    /// The rows that came with a refusal, if any did.
    ///
    /// Douyin refuses the whole call when some texts fail, yet may have decrypted the others, and
    /// asking for those again would spend the allowance twice.
    pub fn from_refusal(error: &Error) -> Option<Self> {
        #[derive(Deserialize)]
        struct Envelope {
            data: DecryptBatch,
        }

        let encoding = Encoding::json(TimeFormat::EpochSeconds).replies_in_seconds();
        let Envelope { data } = encoding.decode(error.raw_reply()?).ok()?;
        (!data.decrypt_infos.is_empty()).then_some(data)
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

impl Row for Decrypted {
    fn succeeded(&self) -> bool {
        self.err_no == Some(0) && self.decrypt_text.is_some()
    }

    fn subject(&self) -> Option<String> {
        self.auth_id.clone()
    }

    fn reason(&self) -> Option<&str> {
        self.err_msg.as_deref()
    }
}
