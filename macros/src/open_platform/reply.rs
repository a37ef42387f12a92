//! The keys in `reply(...)` and `errors(...)`, and the data that they become.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Error, ExprPath, Ident, Lit, LitInt, LitStr, Result, Token};

use crate::keys::{Key, Keyed, Vocabulary};
use crate::mistakes::Mistakes;
use crate::runtime::optional;

const KEYS: &[&str] = &[
    "ok",
    "failed",
    "payload",
    "code",
    "message",
    "request_id",
    "then",
];

/// Those that a gateway's answer can be.
const KINDS: &[&str] = &[
    "InvalidRequest",
    "Credentials",
    "Signature",
    "Permission",
    "Token",
    "Clock",
    "RateLimited",
    "QuotaExhausted",
    "Unavailable",
    "Rejected",
];

pub enum Reply {
    Envelope(Box<Envelope>),
    Function(ExprPath),
}

#[derive(Default)]
pub struct Envelope {
    ok: Option<Keyed<Vec<Test>>>,
    failed: Option<Keyed<Path>>,
    payload: Option<Keyed<Path>>,
    code: Option<Keyed<Path>>,
    message: Option<Keyed<Path>>,
    request_id: Option<Keyed<Path>>,
    then: Option<Keyed<Box<Envelope>>>,
}

pub fn read(key: &Key, mistakes: &mut Mistakes) -> Result<Reply> {
    if key.has_list() {
        return envelope(key, KEYS, mistakes).map(Reply::Envelope);
    }
    let function = key.value("keys in parentheses, or a function", "open");
    function.map(Reply::Function)
}

fn envelope(
    key: &Key,
    keys: &'static [&'static str],
    mistakes: &mut Mistakes,
) -> Result<Box<Envelope>> {
    let list = key.list(r#"ok("code" = 0), payload = "data""#)?;
    let (mut own, mut inner) = (Envelope::default(), Mistakes::default());
    Vocabulary::of(keys).parse(list, mistakes, |name, key| {
        let slot = match name {
            "ok" => return key.set(&mut own.ok, separated(key.list(r#""code" = 0"#)?)?),
            "then" => {
                let without_then = &KEYS[..KEYS.len() - 1];
                return key.set(&mut own.then, envelope(key, without_then, &mut inner)?);
            }
            "failed" => &mut own.failed,
            "payload" => &mut own.payload,
            "code" => &mut own.code,
            "message" => &mut own.message,
            _ => &mut own.request_id,
        };
        key.set(
            slot,
            Path::new(&key.value("a string", r#""result.data""#)?)?,
        )
    });
    mistakes.append(inner);
    Ok(Box::new(own))
}

impl Envelope {
    pub fn tokens(&self, parts: &TokenStream) -> TokenStream {
        let tests = self.ok.iter().flat_map(|ok| &ok.value);
        let tests = tests.map(|Test { path, values }| {
            let path = path.tokens();
            quote!((#path, &[#(#values),*]))
        });
        let paths = [
            &self.failed,
            &self.payload,
            &self.code,
            &self.message,
            &self.request_id,
        ];
        let [failed, payload, code, message, request_id] =
            paths.map(|path| optional(path.as_ref().map(|path| path.value.tokens())));
        let then = optional(self.then.as_ref().map(|then| then.value.tokens(parts)));
        quote! {
            &#parts::Envelope {
                ok: &[#(#tests),*],
                failed: #failed,
                payload: #payload,
                code: #code,
                message: #message,
                request_id: #request_id,
                then: #then,
            }
        }
    }
}

/// The steps to a member of the reply, each with the names that it may have.
struct Path(Vec<Vec<String>>);

impl Path {
    fn new(literal: &LitStr) -> Result<Self> {
        let text = literal.value();
        let names = |step: &str| step.split('|').map(str::to_owned).collect::<Vec<_>>();
        let steps: Vec<_> = text.split('.').map(names).collect();
        let is_name = |name: &String| {
            let name = name.strip_prefix('*').unwrap_or(name);
            !name.is_empty() && !name.contains(|c: char| c.is_whitespace() || "/[]{}*".contains(c))
        };
        if !steps.iter().flatten().all(is_name) {
            let message = r#"write the names of members joined by dots, as in "result.data""#;
            return Err(Error::new(literal.span(), message));
        }
        Ok(Self(steps))
    }

    fn tokens(&self) -> TokenStream {
        let steps = self.0.iter().map(|names| quote!(&[#(#names),*]));
        quote!(&[#(#steps),*])
    }
}

/// `"path" = value`, or `"path" = [values]`.
struct Test {
    path: Path,
    values: Vec<String>,
}

impl Parse for Test {
    fn parse(input: ParseStream) -> Result<Self> {
        let explain = |error: Error| {
            let message = r#"write a member and its value in a success, as in `"code" = 0`"#;
            Error::new(error.span(), message)
        };
        let path = Path::new(&input.parse().map_err(explain)?)?;
        input.parse::<Token![=]>().map_err(explain)?;
        let values = if input.peek(syn::token::Bracket) {
            input.parse::<Bracketed<Text>>().map_err(explain)?.0
        } else {
            vec![input.parse().map_err(explain)?]
        };
        let values = values.into_iter().map(|Text(text)| text).collect();
        Ok(Self { path, values })
    }
}

/// A literal, as a reply's member would spell it.
struct Text(String);

impl Parse for Text {
    fn parse(input: ParseStream) -> Result<Self> {
        match input.parse()? {
            Lit::Str(text) => Ok(Self(text.value())),
            Lit::Bool(flag) => Ok(Self(flag.value.to_string())),
            // Rust reads `0004` as 4, and the gateway that spells it so does not.
            Lit::Int(number) if has_leading_zero(&number) => Ok(Self(number.to_string())),
            Lit::Int(number) => Ok(Self(number.base10_digits().to_owned())),
            other => Err(Error::new(
                other.span(),
                "expected a whole number or a string",
            )),
        }
    }
}

fn has_leading_zero(number: &LitInt) -> bool {
    let digits = number.to_string();
    digits.starts_with('0') && digits.bytes().all(|byte| byte.is_ascii_digit())
}

struct Bracketed<T>(Vec<T>);

impl<T: Parse> Parse for Bracketed<T> {
    fn parse(input: ParseStream) -> Result<Self> {
        // Taken whole first, or what a failure leaves between the brackets is a second error.
        let list;
        syn::bracketed!(list in input);
        separated(list.parse()?).map(Self)
    }
}

fn separated<T: Parse>(list: TokenStream) -> Result<Vec<T>> {
    let items = Punctuated::<T, Token![,]>::parse_terminated.parse2(list)?;
    Ok(items.into_iter().collect())
}

pub enum Errors {
    Table(Vec<(Ident, Code)>),
    Function(ExprPath),
}

pub struct Code {
    span: Span,
    matches: Matches,
}

#[derive(PartialEq)]
enum Matches {
    Is(String),
    Between(i64, i64),
    Says(String),
}

impl Parse for Code {
    fn parse(input: ParseStream) -> Result<Self> {
        let span = input.span();
        let matches = if input.peek(Ident) && input.parse::<Ident>()? == "says" {
            let words;
            syn::parenthesized!(words in input);
            Matches::Says(words.parse::<LitStr>()?.value())
        } else {
            let Text(code) = input.parse()?;
            match input.parse::<Option<Token![..=]>>()? {
                Some(_) => {
                    let least = code.parse().map_err(|why| Error::new(span, why))?;
                    Matches::Between(least, input.parse::<LitInt>()?.base10_parse()?)
                }
                None => Matches::Is(code),
            }
        };
        Ok(Self { span, matches })
    }
}

impl Matches {
    fn overlaps(&self, other: &Self) -> bool {
        let range = |matches: &Self| match matches {
            Self::Is(code) => code
                .parse::<i64>()
                .ok()
                .filter(|it| it.to_string() == *code)
                .map(|it| (it, it)),
            Self::Between(least, most) => Some((*least, *most)),
            Self::Says(_) => None,
        };
        let ranges = range(self).zip(range(other));
        self == other || ranges.is_some_and(|(one, other)| one.0 <= other.1 && other.0 <= one.1)
    }
}

pub fn errors(key: &Key, mistakes: &mut Mistakes) -> Result<Errors> {
    if !key.has_list() {
        let function = key.value("kinds in parentheses, or a function", "kind_of");
        return function.map(Errors::Function);
    }
    let (list, mut rows) = (key.list("")?, Vec::<(Ident, Code)>::new());
    Vocabulary::of(KINDS).parse(list, mistakes, |kind, key| {
        let example = r#"[25, 40..=43, "bad-sign", says("签名")]"#;
        for code in key.value::<Bracketed<Code>>("a list of codes", example)?.0 {
            if let Some((first, _)) = rows
                .iter()
                .find(|row| row.1.matches.overlaps(&code.matches))
            {
                let message = format!("this code is already listed as `{first}`: remove one");
                return Err(Error::new(code.span, message));
            }
            rows.push((Ident::new(kind, Span::call_site()), code));
        }
        Ok(())
    });
    // A code is surer than words.
    rows.sort_by_key(|(_, code)| matches!(code.matches, Matches::Says(_)));
    Ok(Errors::Table(rows))
}

impl Errors {
    pub fn tokens(&self, kaifang: &TokenStream, parts: &TokenStream) -> TokenStream {
        let rows = match self {
            Self::Table(rows) => rows,
            Self::Function(function) => return quote!(#parts::Errors::Function(#function)),
        };
        let rows = rows.iter().map(|(kind, code)| {
            let code = match &code.matches {
                Matches::Is(code) => quote!(Is(#code)),
                Matches::Between(least, most) => quote!(Between(#least, #most)),
                Matches::Says(words) => quote!(Says(#words)),
            };
            quote!((#kaifang::ErrorKind::#kind, #parts::Code::#code))
        });
        quote!(#parts::Errors::Table(&[#(#rows),*]))
    }
}
