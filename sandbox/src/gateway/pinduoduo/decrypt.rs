//! The buyer's encrypted details, and the method that opens them.

use crate::arguments::Arguments;
use crate::document::{Document, object};
use crate::gateway::Call;
use crate::refusal::Outcome;
use crate::shop::BUYER;
use crate::world::World;

const LARGEST_BATCH: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Detail {
    pub cipher: &'static str,
    pub masked: &'static str,
    plain: &'static str,
    data_type: i32,
}

pub(super) const NAME: Detail = Detail {
    cipher: "~AgAAAAsandbox+name/==~0~",
    masked: "张*",
    plain: BUYER.name,
    data_type: 5,
};
pub(super) const PHONE: Detail = Detail {
    cipher: "$AgAAAAsandbox+phone/==$0$$",
    masked: "138****8000",
    plain: BUYER.mobile,
    data_type: 6,
};
pub(super) const ADDRESS: Detail = Detail {
    cipher: "~AgAAAAsandbox+address/==~0~",
    masked: "示例路*号",
    plain: BUYER.address,
    data_type: 7,
};

/// The call succeeds however many rows fail.
pub(super) fn run(call: &Call, _: &mut World) -> Outcome {
    let batch = call.arguments().json("data_list").required()?;
    let rows = Arguments(&batch).rows("data_list", LARGEST_BATCH)?;
    let rows: Result<Document, _> = rows.into_iter().map(open).collect();
    Ok(object! { "data_decrypt_list": rows? })
}

fn open(text: Arguments<'_>) -> Outcome {
    let cipher = text.text("encrypted_data").required()?;
    let row = object! { "data_tag": text.text("data_tag").required()?, "encrypted_data": cipher };
    let detail = [NAME, PHONE, ADDRESS]
        .into_iter()
        .find(|detail| detail.cipher == cipher);
    Ok(match detail {
        Some(detail) => row
            .with("decrypted_data", detail.plain)
            .with("data_type", detail.data_type)
            .with("error_code", 0),
        None => row.with("error_code", 1).with("error_msg", "解密失败"),
    })
}
