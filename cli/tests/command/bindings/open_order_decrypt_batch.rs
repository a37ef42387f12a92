// Written by `kaifang generate`, which keeps this file once it is edited: 6fcb943ed0af2fd5

//! `open.order.decrypt.batch`

use kaifang::{Fen, Masked, Timestamp, open_api};
use serde::{Deserialize, Serialize};

/// Opens buyers' encrypted details.
#[open_api(
    platform = "kuaishou",
    method = "open.order.decrypt.batch",
    response = Reply,
    payload = "batchDecryptResultList",
    verb = "POST",
    whole_reply
)]
#[derive(Debug, Clone)]
pub struct OrderDecryptBatch {
    pub batch_decrypt_list: Vec<Sealed>,
}

#[derive(Debug, Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Sealed {
    pub encrypted_data: String,
    #[serde(rename = "bizID")]
    pub biz_id: Option<u64>,
}

/// The reply to [`OrderDecryptBatch`].
pub type Reply = Vec<BatchDecryptResult>;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct BatchDecryptResult {
    pub decrypted_data: Option<Masked>,
    pub service_fee: Option<Fen>,
    pub expire_time: Option<Timestamp>,
}
