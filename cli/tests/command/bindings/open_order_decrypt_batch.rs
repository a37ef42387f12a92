// Written by `kaifang generate`, which keeps this file once it is edited: beb16b1a496c30d8

//! `open.order.decrypt.batch`

use kaifang::{Fen, Timestamp, open_api};
use serde::{Deserialize, Serialize};

/// Opens buyers' encrypted details.
#[open_api(
    platform = "kuaishou",
    method = "open.order.decrypt.batch",
    response = Reply,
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
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Reply {
    #[serde(default)]
    pub batch_decrypt_result_list: Vec<BatchDecryptResult>,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct BatchDecryptResult {
    pub decrypted_data: Option<String>,
    pub service_fee: Option<Fen>,
    pub expire_time: Option<Timestamp>,
}
