//! The code and the words that a method puts beside its flag.
//!
//! Each method names them as it likes. Only these names are read, as any other member may be a buyer's.

use std::borrow::Cow;

use crate::decode::Node;

/// The names that the platforms use most, with the more telling ones first.
const CODES: &[&str] = &[
    "error_code",
    "err_code",
    "err_no",
    "msg_code",
    "result_code",
    "return_code",
    "response_code",
    "ret_code",
    "number_code",
    "code",
    "error.code",
    "error.error_code",
];
const MESSAGES: &[&str] = &[
    "error_msg",
    "error_message",
    "err_msg",
    "err_message",
    "error_desc",
    "msg_info",
    "result_msg",
    "result_message",
    "return_msg",
    "response_message",
    "display_msg",
    "chinese_err_code",
    "message",
    "msg",
    "error.message",
    "error.error_msg",
    "error",
];

/// The first code in any of `objects`. A 0 says that there is none.
pub(super) fn code<'a>(objects: &[Node<'a>]) -> Option<Cow<'a, str>> {
    texts(objects, CODES).find(|code| code != "0")
}

/// The first message in any of `objects`. Some methods have a second flag called `error`.
pub(super) fn message<'a>(objects: &[Node<'a>]) -> Option<Cow<'a, str>> {
    texts(objects, MESSAGES).find(|text| text.parse::<bool>().is_err())
}

fn texts<'a>(objects: &[Node<'a>], names: &[&str]) -> impl Iterator<Item = Cow<'a, str>> {
    (objects.iter()).flat_map(move |object| names.iter().filter_map(|name| object.text_at(name)))
}

/// Whether a refusal's words tell of a fault in the platform, and not of a rule that the call broke.
///
/// Platforms file many such faults under their code for business rules. The client takes the outcome
/// of a [`Rejected`](crate::ErrorKind::Rejected) error with such words as unknown.
pub fn speaks_of_a_fault(message: &str) -> bool {
    const WORDS: &[&str] = &[
        "内部错误",
        "内部异常",
        "未知错误",
        "未知异常",
        "系统错误",
        "系统异常",
        "系统繁忙",
        "系统超时",
        "服务异常",
        "服务繁忙",
        "服务超时",
        "服务器异常",
        "服务器错误",
        "网络异常",
        "网络错误",
        "网络超时",
        "请求超时",
        "调用超时",
        "internal error",
        "internal server error",
        "system error",
        "system busy",
        "unknown error",
    ];
    let message = message.to_ascii_lowercase();
    WORDS.iter().any(|words| message.contains(words))
}
