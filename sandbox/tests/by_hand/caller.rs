//! The plainest possible client for each gateway.

use std::collections::BTreeMap;

use kaifang::Timestamp;
use kaifang_sandbox::Sandbox;
use kaifang_sandbox::credentials::{
    KUAISHOU_KEY, KUAISHOU_SECRET, KUAISHOU_TOKEN, TOP_KEY, TOP_SECRET, TOP_TOKEN, YMATOU_KEY,
    YMATOU_SECRET, YMATOU_TOKEN, ZHANGZHONGYUN_KEY, ZHANGZHONGYUN_SECRET,
};
use md5::{Digest, Md5};
use reqwest::{Method, RequestBuilder};
use serde_json::{Value, json};

pub const HOUR: i64 = 3600;
pub const DAY: i64 = 24 * HOUR;

pub type Pairs<'a> = &'a [(&'a str, &'a str)];

/// A pair given to any of the calls replaces the usual one, and an empty value removes it.
pub struct Caller {
    pub sandbox: Sandbox,
    http: reqwest::Client,
    started: i64,
}

impl Caller {
    pub async fn start() -> Self {
        Self::of(Sandbox::start().await.unwrap())
    }

    pub fn of(sandbox: Sandbox) -> Self {
        let http = reqwest::Client::builder().no_proxy().build().unwrap();
        Self {
            sandbox,
            http,
            started: jiff::Timestamp::now().as_second(),
        }
    }

    /// Counted back from one fixed second, so that a test's times agree with each other.
    pub fn ago(&self, seconds: i64) -> Timestamp {
        Timestamp::from_unix_millis((self.started - seconds) * 1000).unwrap()
    }

    pub fn civil_ago(&self, seconds: i64) -> String {
        let shifted = jiff::Timestamp::from_second(self.started - seconds + 8 * HOUR).unwrap();
        shifted.strftime("%Y-%m-%d %H:%M:%S").to_string()
    }

    pub fn request(&self, verb: Method, path: &str, query: &str) -> RequestBuilder {
        self.http
            .request(verb, format!("{}{path}?{query}", self.sandbox.url()))
    }

    pub fn top_query(&self, method: &str, pairs: Pairs<'_>) -> String {
        let now = self.civil_ago(0);
        let usual = [
            ("method", method),
            ("app_key", TOP_KEY),
            ("session", TOP_TOKEN),
            ("timestamp", &now),
            ("v", "2.0"),
            ("format", "json"),
            ("simplify", "true"),
            ("sign_method", "md5"),
        ];
        encoded(signed(&usual, pairs, |fields| {
            let text = joined(fields, "", "");
            hex::encode_upper(Md5::digest(format!("{TOP_SECRET}{text}{TOP_SECRET}")))
        }))
    }

    pub fn top(&self, method: &str, pairs: Pairs<'_>) -> RequestBuilder {
        self.request(Method::GET, "/router/rest", &self.top_query(method, pairs))
    }

    pub fn kuaishou(
        &self,
        verb: Method,
        method: &str,
        param: &Value,
        pairs: Pairs<'_>,
    ) -> RequestBuilder {
        let (now, param) = (self.ago(0).unix_millis().to_string(), param.to_string());
        let usual = [
            ("method", method),
            ("appkey", KUAISHOU_KEY),
            ("access_token", KUAISHOU_TOKEN),
            ("timestamp", &now),
            ("version", "1"),
            ("signMethod", "MD5"),
            ("param", &param),
        ];
        let fields = signed(&usual, pairs, |fields| {
            let text = joined(fields, "=", "&");
            hex::encode(Md5::digest(format!("{text}&signSecret={KUAISHOU_SECRET}")))
        });
        self.request(
            verb,
            &format!("/{}", method.replace('.', "/")),
            &encoded(fields),
        )
    }

    pub fn zhangzhongyun(&self, path: &str, pairs: Pairs<'_>) -> RequestBuilder {
        let fields = signed(&[("key", ZHANGZHONGYUN_KEY)], pairs, |fields| {
            hex::encode(Md5::digest(format!(
                "{ZHANGZHONGYUN_SECRET}{}",
                joined(fields, "=", "&")
            )))
        });
        self.request(Method::GET, path, &encoded(fields))
    }

    pub fn ymatou(&self, method: &str, content: &Value, pairs: Pairs<'_>) -> RequestBuilder {
        let (now, content) = (self.civil_ago(0), content.to_string());
        let usual = [
            ("method", method),
            ("app_id", YMATOU_KEY),
            ("auth_code", YMATOU_TOKEN),
            ("timestamp", &now),
            ("nonce_str", "3g3jJVfI9CWwKMr4"),
            ("sign_method", "MD5"),
            ("biz_content", &content),
        ];
        let fields = signed(&usual, pairs, |fields| {
            let text = joined(fields, "=", "&");
            hex::encode_upper(Md5::digest(format!("{text}&app_secret={YMATOU_SECRET}")))
        });
        let (query, body): (Fields, Fields) = fields
            .into_iter()
            .partition(|(name, _)| name == "method" || name == "app_id");
        self.request(Method::POST, "/api/v1", &encoded(query))
            .header("content-type", "application/json")
            .body(json!(body).to_string())
    }
}

pub async fn text(request: RequestBuilder) -> String {
    request.send().await.unwrap().text().await.unwrap()
}

pub async fn reply(request: RequestBuilder) -> Value {
    let text = text(request).await;
    serde_json::from_str(&text).unwrap_or_else(|error| panic!("{error}: {text}"))
}

pub async fn status(request: RequestBuilder) -> u16 {
    request.send().await.unwrap().status().as_u16()
}

/// The number at `pointer` in each row of a list, which may be absent.
pub fn ids(rows: &Value, pointer: &str) -> Vec<u64> {
    let rows = rows.as_array().into_iter().flatten();
    rows.map(|row| row.pointer(pointer).unwrap().as_u64().unwrap())
        .collect()
}

type Fields = BTreeMap<String, String>;

fn signed(usual: Pairs<'_>, changes: Pairs<'_>, sign: impl Fn(&Fields) -> String) -> Fields {
    let mut fields = Fields::new();
    fields.extend(
        usual
            .iter()
            .chain(changes)
            .map(|&(name, value)| (name.into(), value.into())),
    );
    let forced = fields.remove("sign");
    fields.retain(|_, value| !value.is_empty());
    fields.insert("sign".into(), forced.unwrap_or_else(|| sign(&fields)));
    fields
}

fn joined(fields: &Fields, within: &str, between: &str) -> String {
    let pairs: Vec<_> = fields
        .iter()
        .map(|(name, value)| format!("{name}{within}{value}"))
        .collect();
    pairs.join(between)
}

fn encoded(fields: Fields) -> String {
    form_urlencoded::Serializer::new(String::new())
        .extend_pairs(fields)
        .finish()
}
