//! Keeps secrets and tokens out of what is printed.

use anyhow::{Result, bail};

use super::{
    recipe::Recipe,
    sent::{Param, Sent},
};

const SECRET: &str = "<secret>";
const TOKEN: &str = "<token>";

/// A credential shorter than this, such as the `test` in one platform's guide, also occurs by chance inside
/// other words. Masking it there would garble the text and give it away.
const DISTINCTIVE: usize = 8;

/// Hides the secret and one request's credentials.
pub struct Mask<'a> {
    sent: &'a Sent,
    secret: &'a str,
    /// The parameters that hold a credential, each with what stands for it.
    credentials: Vec<(&'a Param, &'static str)>,
}

impl<'a> Mask<'a> {
    pub fn new(sent: &'a Sent, secret: &'a str) -> Self {
        let credentials = sent.params.iter();
        let credentials = credentials.filter_map(|param| Some((param, mask_for(param, secret)?)));
        Self {
            sent,
            secret,
            credentials: credentials.collect(),
        }
    }

    /// A value, a URL or a body, fit to print.
    pub fn text(&self, text: &str) -> String {
        let mut text = hide(text, self.secret, SECRET);
        for &(
            Param {
                name, value, raw, ..
            },
            mask,
        ) in &self.credentials
        {
            let in_form = |value: &str| format!("{}={value}", raw.0);
            let in_json = |value: &str| format!("\"{name}\":{}", serde_json::Value::from(value));
            text = hide(&text, value, mask)
                .replace(&in_form(&raw.1), &in_form(mask))
                .replace(&in_json(value), &in_json(mask));
        }
        text
    }

    /// The text that the request's signature should be made from, fit to print.
    pub fn signed_text(&self) -> String {
        let mut recipe = Recipe::right(self.sent, SECRET);
        for param in &mut recipe.params {
            param.value = self.text(&param.value);
        }
        recipe.tail = self.text(&recipe.tail);
        recipe.text()
    }
}

impl Sent {
    /// Refuses a request that was changed on its way here, since any verdict on it would mislead.
    pub fn check_is_as_sent(&self) -> Result<()> {
        let only = self.signing.only();
        for Param { name, value, .. } in &self.params {
            let is_signed = only.as_ref().is_none_or(|only| only.contains(&&**name));
            let is_masked = value == TOKEN || value.contains("***");
            if is_signed && is_masked && by_name(name).is_some() {
                bail!("`{name}` is masked, but it is signed too: put back the value that was sent");
            }
        }
        Ok(())
    }
}

/// What to print for a parameter that holds a credential.
fn mask_for(param: &Param, secret: &str) -> Option<&'static str> {
    if param.value.is_empty() {
        None
    } else if param.value == secret {
        Some(SECRET)
    } else {
        by_name(&param.name)
    }
}

/// The mask for a credential's name, however it is spelled: a refused request may have it wrong.
fn by_name(name: &str) -> Option<&'static str> {
    let letters = name
        .trim_start_matches("amp;")
        .replace(|c: char| !c.is_alphanumeric(), "");
    match &*letters.to_lowercase() {
        "session" | "sessionkey" | "accesstoken" | "authcode" | "refreshtoken" => Some(TOKEN),
        "secret" | "appsecret" | "signsecret" => Some(SECRET),
        _ => None,
    }
}

fn hide(text: &str, credential: &str, mask: &str) -> String {
    if text == credential || credential.len() >= DISTINCTIVE {
        text.replace(credential, mask)
    } else {
        text.to_owned()
    }
}
