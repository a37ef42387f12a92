//! Pinduoduo's wrappers, many of which do not follow from their method.

use crate::document::{Document, object};
use crate::refusal::Wording;

pub(super) fn wrap(method: &str, content: Result<Document, Wording>, request_id: &str) -> Document {
    let (wrapper, content) = match content {
        Ok(Document::Null) => (wrapper(method), object! {}),
        Ok(payload) => (wrapper(method), payload),
        Err(wording) => {
            let failure = object! {
                "error_code": wording.numeric_code(),
                "error_msg": wording.message,
                "sub_code": wording.sub_code,
                "sub_msg": wording.sub_message.unwrap_or_default(),
            };
            (Some("error_response".into()), failure)
        }
    };
    let content = content.with("request_id", request_id);
    match wrapper {
        Some(name) => Document::Object(vec![(name.into(), content)]),
        None => content,
    }
}

fn wrapper(method: &str) -> Option<String> {
    let stem = match method {
        "pdd.refund.information.get" => return None,
        "pdd.order.note.update" => return Some("response".into()),
        "pdd.order.number.list.increment.get" => "order_sn_increment_get",
        "pdd.order.information.get" => "order_info_get",
        "pdd.refund.list.increment.get" => "refund_increment_get",
        "pdd.goods.sku.price.update" => "goods_update_sku_price",
        _ if super::waybills::serves(method) => method,
        _ => method.trim_start_matches("pdd."),
    };
    Some(stem.replace('.', "_") + "_response")
}
