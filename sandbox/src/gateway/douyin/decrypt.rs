//! The buyer's encrypted details, and the two methods that open them.

use super::failed;
use crate::arguments::Arguments;
use crate::document::{Document, object};
use crate::gateway::Call;
use crate::refusal::{Outcome, Refusal, Wording};
use crate::shop::BUYER;

const LARGEST_BATCH: usize = 50;
const SOME_FAILED: i32 = 300_008;

pub(super) struct Detail {
    pub cipher: &'static str,
    pub masked: &'static str,
    plain: &'static str,
}

pub(super) const NAME: Detail = Detail {
    cipher: "#c2FuZGJveA#bmFtZQ==#1##",
    masked: "张*",
    plain: BUYER.name,
};
pub(super) const PHONE: Detail = Detail {
    cipher: "$c2FuZGJveA$cGhvbmU=$1$$",
    masked: "138****8000",
    plain: BUYER.mobile,
};
pub(super) const ADDRESS: Detail = Detail {
    cipher: "#c2FuZGJveA#YWRkcmVzcw==#1##",
    masked: "示例路*号",
    plain: BUYER.address,
};

/// One text that fails has the whole call refused.
pub(super) fn run(call: &Call) -> Outcome {
    match open(call)? {
        (data, 0) => Ok(data),
        _ => Err(failed(&SOME_FAILED.to_string(), "部分密文解密失败")),
    }
}

/// The `data` that goes with a refusal. Only a batch in which some texts failed has any.
pub(super) fn beside(refusal: &Wording, call: &Call) -> Document {
    let number = (refusal.sub_code.as_ref()).and_then(|code| code.rsplit(':').next()?.parse().ok());
    let opened = (number == Some(SOME_FAILED)).then(|| open(call).ok());
    opened.flatten().map(|(data, _)| data).into()
}

/// The payload, and how many of its rows failed.
fn open(call: &Call) -> Result<(Document, usize), Refusal> {
    let batch = call.arguments().array("cipher_infos").required()?;
    if !(1..=LARGEST_BATCH).contains(&batch.len()) {
        return Err(Refusal::invalid("cipher_infos", "from 1 to 50 texts"));
    }
    let (mut rows, mut failures) = (Vec::new(), 0);
    for text in batch.iter().map(Arguments) {
        let cipher = text.text("cipher_text").required()?;
        let detail = [NAME, PHONE, ADDRESS]
            .into_iter()
            .find(|detail| detail.cipher == cipher);
        failures += usize::from(detail.is_none());
        let (opened, err_no, err_msg) = match detail {
            Some(detail) if call.method == "order.batchDecrypt" => (detail.plain, 0, ""),
            Some(detail) => (detail.masked, 0, ""),
            None => ("", SOME_FAILED, "密文不合法"),
        };
        rows.push(object! {
            "auth_id": text.text("auth_id").required()?,
            "cipher_text": cipher,
            "decrypt_text": opened,
            "err_no": err_no,
            "err_msg": err_msg,
        });
    }
    let data = object! {
        "decrypt_infos": Document::List(rows),
        "custom_err": object! { "err_code": 0, "err_msg": "" },
    };
    Ok((data, failures))
}
