//! Warnings about parameters that are sent as typed, and are unlikely to be what was meant.

use super::params::Value;
use crate::{
    input::{self, Json},
    output,
};

pub fn warn(params: &[(String, Value)]) {
    for (name, value) in params {
        if let Value::Json(json) = value {
            look_at(name, json);
        }
    }
}

fn look_at(name: &str, json: &Json) {
    match json {
        Json::Text(text) if name == "fields" => look_at_fields(text),
        Json::Text(text) => input::warn_if_rounded(name, text),
        Json::Number(digits) => input::warn_if_rounded(name, digits.get()),
        Json::List(items) => items.iter().for_each(|item| look_at(name, item)),
        Json::Object(members) => members.iter().for_each(|(name, json)| look_at(name, json)),
        Json::Null | Json::Bool(_) => {}
    }
}

/// A gateway takes `tid，payment` for one name, and passes over the names that it does not know.
fn look_at_fields(typed: &str) {
    let meant = input::names(typed).join(",");
    if meant != typed && !typed.trim_start().starts_with(['[', '{']) {
        output::warning(format!(
            "`fields` is sent as typed, and only a plain comma parts its names, so some may be \
             left out of the reply; write `{meant}`"
        ));
    }
}
