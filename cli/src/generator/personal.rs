//! Which fields hold a person's details or a credential, and so become `Masked`.
//!
//! A field that is masked in vain costs its reader an `expose()`, and one that is missed puts a
//! buyer's address in a log. So doubt masks.

use super::{
    schema::{Kind, Param, Scalar, Schema},
    wording::{among, head, says, words},
};

/// Last words that only say in what form a detail comes.
const FORMS: &str = "cn desc detail details en encrypt encrypted info infos line list local mask \
    masked no nos num number numbers plain str text value";
const PEOPLE: &str = "addressee applicant buyer consignee consumer contact contactor contacter \
    contacts customer driver guest guests holder insured linkman man member passenger passengers \
    patient payee payer person purchaser receive receiver recipient sender tourist traveler \
    traveller";
const PEOPLE_SAID: &str = "姓名 买家 收货人 收件人 联系人 消费者 顾客 会员昵称 会员名 评价者 \
    乘客 乘机人 入住人";
const PHONES: &str = "cell fax mob mobiles phones tel tele tels";
const ADDRESSES: &str = "addr address addresses street";
/// What has an address, and is not where somebody lives.
const NOT_HOMES: &str = "company file hospital hotel image img link mac manufacturer pic picture \
    server shop station store url venue video warehouse web";
const NAMES: &str = "fullname name names nm";
const NICKS: &str = "nick nickname nicks wangwang";
/// Whose nickname is a business's public name.
const BUSINESSES: &str = "dist distributor isv merchant provider seller shop sku sp store \
    supplier tp";
const BUSINESSES_SAID: &str = "卖家 商家 店铺 主人 供应商 分销商 服务商";
const BEFORE_A_NAME: &str = "en full taobao true user";
const DETAILS: &str = "bankaccount birth birthday email emails firstname idcard idno lastname \
    passport realname surname";
const DOCUMENTS: &str = "card cert certificate certify credential id identity";
const NOTES: &str = "account mail memo message msg note remark words";
const CREDENTIALS: &str = "passwd password pwd secret token";

pub fn mask(schema: &mut Schema) {
    if let Some(request) = &mut schema.request {
        for param in &mut request.params {
            let is_text = request.catalogue.is_flat() && matches!(param.kind, Kind::Scalar(_));
            mask_param(param, false, is_text);
        }
    }
    if let Some(payload) = &mut schema.reply.payload {
        mask_param(payload, false, true);
    }
}

/// Any number can be read as text, but one that is sent inside JSON must stay a number.
fn mask_param(param: &mut Param, in_person: bool, may_be_text: bool) {
    let name = words(&param.name);
    let is_personal = match &mut param.kind {
        Kind::Object { type_name, fields } => {
            let mut all = name.iter().cloned().chain(words(type_name));
            let is_somebody = all.any(|word| among(PEOPLE, &word) || among(ADDRESSES, &word));
            for field in fields {
                mask_param(field, is_somebody, may_be_text);
            }
            false
        }
        Kind::Scalar(Scalar::Text) => is_personal(&name, &param.description, in_person),
        Kind::Scalar(Scalar::Id | Scalar::Integer | Scalar::Decimal) => {
            may_be_text && is_phone(&name) && !says(&param.description, "是否")
        }
        _ => false,
    };
    if is_personal {
        param.kind = Kind::Scalar(Scalar::Masked);
    }
}

fn is_phone(name: &[String]) -> bool {
    let (word, _) = head(name, FORMS);
    !is_flag(name) && (among(PHONES, word) || word.ends_with("phone") || word.ends_with("mobile"))
}

fn is_flag(name: &[String]) -> bool {
    name.first().is_some_and(|first| among("has is", first))
}

fn is_personal(name: &[String], description: &str, in_person: bool) -> bool {
    let (word, before) = head(name, FORMS);
    let last = name.last().map_or("", String::as_str);
    let has = |list| name.iter().any(|word| among(list, word));
    if is_flag(name) {
        return false;
    }
    // A picture of the card shows as much as its number.
    if name.windows(2).any(|pair| pair == ["id", "card"]) {
        return last != "type";
    }
    if is_phone(name) || among(DETAILS, word) || has("decrypted") || name == ["print", "data"] {
        return true;
    }
    if among(ADDRESSES, word) || word.ends_with("address") {
        return has(PEOPLE) || !has(NOT_HOMES);
    }
    if among(NICKS, word) || (among(NAMES, word) && has(NICKS)) {
        let is_a_business = has(BUSINESSES) || says(description, BUSINESSES_SAID);
        return has(PEOPLE) || says(description, PEOPLE_SAID) || !is_a_business;
    }
    if among(NAMES, word) {
        return match head(before, BEFORE_A_NAME).0 {
            "" => in_person || says(description, PEOPLE_SAID),
            "first" | "given" | "last" | "real" => true,
            owner => among(PEOPLE, owner) || among(ADDRESSES, owner) || says(description, "姓名"),
        };
    }
    if among(DOCUMENTS, word) {
        let is_a_number = among("no nos num number", last);
        return (is_a_number && word != "id") || says(description, "身份证 证件号 护照");
    }
    if among(CREDENTIALS, word) {
        return !has("next page");
    }
    // `mail_no` is a waybill's number.
    let is_note = among(NOTES, last) && (has(PEOPLE) || has("alipay bank"));
    // Inside an address, `detail` is the street.
    let is_street = in_person && word.is_empty() && among("detail details line", last);
    is_note || is_street || among(PEOPLE, word) || says_a_contact(description)
}

/// Whether a description opens by naming one, whatever the field is called.
fn says_a_contact(description: &str) -> bool {
    let opening = description.split(|c: char| !c.is_alphanumeric()).next();
    let ends = [
        "手机",
        "手机号",
        "手机号码",
        "电话",
        "电话号码",
        "姓名",
        "详细地址",
        "收货地址",
        "身份证号",
    ];
    opening.is_some_and(|opening| ends.iter().any(|end| opening.ends_with(end)))
}
