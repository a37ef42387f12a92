//! The keys in `sign(...)`.

use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, Ident, LitStr, Result, Token};

use super::attr::either;
use super::template::{Named, Template};
use crate::keys::{Key, Keyed, Vocabulary};
use crate::mistakes::Mistakes;
use crate::open_api::Names;

const KEYS: &[&str] = &[
    "text",
    "digest",
    "output",
    "name",
    "when",
    "pair",
    "join",
    "sort",
    "except",
    "unsent",
    "signs_empty",
];
const IN_WHEN: Vocabulary = Vocabulary {
    keys: KEYS.split_at(4).0,
    elsewhere: ("`sign` itself", KEYS.split_at(4).1),
};

// Each choice, with the name of its variant in the runtime.
const DIGESTS: &[(&str, &str)] = &[
    ("md5", "Md5"),
    ("sha1", "Sha1"),
    ("sha256", "Sha256"),
    ("hmac-md5", "HmacMd5"),
    ("hmac-sha1", "HmacSha1"),
    ("hmac-sha256", "HmacSha256"),
];
const OUTPUTS: &[(&str, &str)] = &[
    ("hex", "LowerHex"),
    ("HEX", "UpperHex"),
    ("base64", "Base64"),
];

pub const EXAMPLE: &str = r#"text = "{secret}{pairs}{secret}", digest = "md5", output = "HEX""#;

#[derive(Default)]
pub struct Sign {
    /// What holds for each sign method that does not say otherwise.
    shared: MethodKeys,
    /// Each with the value of the field `sign_method` that chooses it.
    pub choices: Vec<(Keyed<Expr>, MethodKeys)>,
    pub pair: Option<Keyed<Template>>,
    pub join: Option<Keyed<LitStr>>,
    pub sorts_by_pair: Option<Keyed<bool>>,
    pub except: Option<Keyed<Names>>,
    pub unsent: Option<Keyed<Vec<Named>>>,
    pub signs_empty: Option<Keyed<()>>,
}

#[derive(Default)]
pub struct MethodKeys {
    text: Option<Keyed<Template>>,
    digest: Option<Keyed<&'static str>>,
    output: Option<Keyed<&'static str>>,
    name: Option<Keyed<LitStr>>,
}

/// One way to sign, with the shared keys filled in.
pub struct Method<'a> {
    /// The `when` that gives it, if there is a choice.
    pub when: Option<&'a Ident>,
    pub text: Option<&'a Template>,
    pub digest: Option<&'static str>,
    pub output: Option<&'static str>,
    pub name: Option<&'a LitStr>,
}

impl Method<'_> {
    pub fn is_keyed(&self) -> bool {
        self.digest.is_some_and(|digest| digest.starts_with("Hmac"))
    }
}

impl Sign {
    pub fn methods(&self) -> Vec<Method<'_>> {
        fn value<'a, T>(own: Option<&'a Keyed<T>>, shared: Option<&'a Keyed<T>>) -> Option<&'a T> {
            own.or(shared).map(|keyed| &keyed.value)
        }
        let shared = &self.shared;
        let choices = self
            .choices
            .iter()
            .map(|(when, own)| (Some(&when.key), own));
        let only = self.choices.is_empty().then_some((None, shared));
        let methods = choices.chain(only).map(|(when, own)| Method {
            when,
            text: value(own.text.as_ref(), shared.text.as_ref()),
            digest: value(own.digest.as_ref(), shared.digest.as_ref()).copied(),
            output: value(own.output.as_ref(), shared.output.as_ref()).copied(),
            name: value(own.name.as_ref(), shared.name.as_ref()),
        });
        methods.collect()
    }

    pub fn texts(&self) -> impl Iterator<Item = &Template> {
        let own = self.choices.iter().map(|(_, own)| own);
        let texts = own.chain([&self.shared]).filter_map(|it| it.text.as_ref());
        texts.map(|text| &text.value)
    }
}

pub fn read(key: &Key, mistakes: &mut Mistakes) -> Result<Sign> {
    let (list, mut sign) = (key.list(EXAMPLE)?, Sign::default());
    let mut inner = Mistakes::default();
    Vocabulary::of(KEYS).parse(list, mistakes, |name, key| match name {
        "when" => when(key, &mut inner).map(|choice| sign.choices.push(choice)),
        "pair" => key.set(&mut sign.pair, Template::of(key, "{name}={value}")?),
        "join" => key.set(&mut sign.join, key.value("a string", r#""&""#)?),
        "sort" => either(key, &mut sign.sorts_by_pair, ["name", "pair"]),
        "except" => key.set(
            &mut sign.except,
            key.value("a list of names", r#"["token"]"#)?,
        ),
        "unsent" => key.set(&mut sign.unsent, Named::list(key)?),
        "signs_empty" => key.set(&mut sign.signs_empty, key.flag()?),
        _ => sign.shared.read(name, key),
    });
    mistakes.append(inner);
    Ok(sign)
}

impl MethodKeys {
    fn read(&mut self, name: &str, key: &Key) -> Result<()> {
        match name {
            "text" => key.set(&mut self.text, Template::of(key, "{pairs}{secret}")?),
            "digest" => key.set(&mut self.digest, key.choice(DIGESTS)?),
            "output" => key.set(&mut self.output, key.choice(OUTPUTS)?),
            _ => key.set(&mut self.name, key.value("a string", r#""MD5""#)?),
        }
    }
}

/// Reads `(value, keys)`.
fn when(key: &Key, mistakes: &mut Mistakes) -> Result<(Keyed<Expr>, MethodKeys)> {
    let example = r#"SignMethod::Md5, digest = "md5""#;
    let split = |input: ParseStream| {
        let value: Expr = input.parse()?;
        if !matches!(value, Expr::Path(_) | Expr::Lit(_)) {
            let message = format!("start with a value of `sign_method`, as in `when({example})`");
            return Err(Error::new_spanned(value, message));
        }
        input.parse::<Option<Token![,]>>()?;
        Ok((value, input.parse::<TokenStream>()?))
    };
    let (value, list) = split.parse2(key.list(example)?)?;
    let mut own = MethodKeys::default();
    IN_WHEN.parse(list, mistakes, |name, key| own.read(name, key));
    Ok((key.keyed(value), own))
}
