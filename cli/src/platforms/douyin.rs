//! Douyin e-commerce (抖店).

use anyhow::Result;
use kaifang::{douyin::SignMethod, platform::Node};
use kaifang_apis::orders::{Orders, Refunds};
use kaifang_sandbox::{credentials as sandbox, seed};

use super::{
    profile::{Adoption, App, Credentials, Flag, Given, Listing, Profile, Token, Variable},
    signing::{Algorithm, Clock, Param, Place, Sent, Signing, Spelling},
};
use crate::{
    generator::{Envelope, UNUSED},
    input::Source,
};

pub struct Douyin;

const SERVICE_ID: Variable = Variable::new(
    "KAIFANG_DOUYIN_SERVICE_ID",
    "the id of the app's listing in the service market; for a seller's own app (自用型), pass only \
     --shop with the shop's id",
    "10001",
);

const CREDENTIALS: Credentials = Credentials {
    others: &[SERVICE_ID],
    ..Credentials::new(
        Variable::key("KAIFANG_DOUYIN_KEY", sandbox::DOUYIN_KEY),
        Variable::secret("KAIFANG_DOUYIN_SECRET", sandbox::DOUYIN_SECRET),
        Token::Required(Variable::token(
            "KAIFANG_DOUYIN_TOKEN",
            sandbox::DOUYIN_TOKEN,
        )),
    )
};

const SIGN_METHOD: Flag = Flag::sign_method(&["md5", "hmac-sha256|hmac_sha256"]);

const SIGNING: Signing = Signing {
    algorithms: Some((
        "sign_method",
        &[
            ("md5", Algorithm::Md5),
            ("hmac-sha256", Algorithm::HmacSha256),
        ],
    )),
    read_body,
    only: Some(&["app_key", "method", PARAM_JSON, "timestamp", "v"]),
    signs_empty: true,
    place: |_| Place::BothEnds,
    spelling: |_| Spelling::LowerHex,
    clocks: &[Clock::LOCAL, Clock::SECONDS, Clock::MILLISECONDS],
    ..Signing::USUAL
};

const ENVELOPE: Envelope = Envelope {
    counts_in_fen: true,
    counts_in_seconds: true,
    ..Envelope::new(
        |reply| {
            let is_its_own = |name: &str| ["log_id", "sub_code", "sub_msg"].contains(&name);
            reply.has_number("code") && reply.names().any(|name| is_its_own(&name))
        },
        |saved| saved.open(kaifang::Douyin::new(UNUSED, UNUSED)),
    )
};

const PARAM_JSON: &str = "param_json";

/// The body is `param_json`, unless an older client sent that as a field of the query or of a form.
fn read_body(sent: &mut Sent, body: &str) -> Result<()> {
    let body = body.trim_start_matches('\u{feff}');
    if body.trim_start().starts_with('{') && sent.get(PARAM_JSON).is_none() {
        sent.params.push(Param::plain(
            PARAM_JSON,
            body.trim_end_matches(['\r', '\n']),
        ));
    } else if !body.trim_start().starts_with('{') {
        sent.read_fields(body)?;
    }
    let Some(param) = sent
        .params
        .iter_mut()
        .find(|param| param.name == PARAM_JSON)
    else {
        anyhow::bail!(
            "the request has no param_json: pass its --body, which is {{}} if it is empty"
        );
    };
    let source = Source::new(PARAM_JSON, &param.value);
    let json = source.json()?;
    let text = rewritten(json.root());
    // The gateway is taken to accept the three escapes that its guide's prose asks for.
    let escaped = text.replace('<', r"\u003c").replace('>', r"\u003e");
    param.also_right = Some(escaped.replace('&', r"\u0026"));
    param.as_written = Some(std::mem::replace(&mut param.value, text));

    // It is not signed by itself, but this has it masked where it stands in the JSON.
    if let Some(token) = json.root().get("refresh_token").and_then(Node::text) {
        sent.params.push(Param::plain("refresh_token", &token));
    }
    Ok(())
}

/// JSON as the gateway writes it to check a signature.
fn rewritten(json: Node) -> String {
    let quoted = |text: &str| {
        (serde_json::Value::from(text).to_string())
            .replace('\u{2028}', r"\u2028")
            .replace('\u{2029}', r"\u2029")
    };
    match json.text() {
        Some(text) if json.is_string() => quoted(&text),
        Some(decimal) if decimal.contains('.') && !decimal.contains(['e', 'E']) => decimal
            .trim_end_matches('0')
            .trim_end_matches('.')
            .to_owned(),
        None if json.is_list() => {
            let items: Vec<_> = json.items().map(rewritten).collect();
            format!("[{}]", items.join(","))
        }
        None if json.is_object() => {
            let mut members: Vec<_> = json
                .entries()
                .filter(|(_, value)| !value.is_null())
                .collect();
            members.sort_by(|a, b| a.0.cmp(&b.0));
            let members: Vec<_> = (members.into_iter())
                .map(|(name, value)| format!("{}:{}", quoted(&name), rewritten(value)))
                .collect();
            format!("{{{}}}", members.join(","))
        }
        _ => json.to_json(),
    }
}

fn app() -> Result<kaifang::Douyin> {
    let (key, secret) = CREDENTIALS.pair()?;
    let service_id = SERVICE_ID.optional()?.unwrap_or_default();
    Ok(kaifang::Douyin::new(key, secret).service_id(service_id))
}

impl Profile for Douyin {
    fn name(&self) -> &'static str {
        "douyin"
    }

    fn aliases(&self) -> &'static [&'static str] {
        &["doudian", "jinritemai", "抖店", "抖音"]
    }

    fn title(&self) -> &'static str {
        "Douyin e-commerce (抖店)"
    }

    fn examples(&self) -> &'static [&'static str] {
        &[
            "call douyin order.orderDetail shop_order_id=6920000000000000011 --idempotent",
            "orders douyin --from 2026-11-20 --to 2026-11-21 --out orders.jsonl",
            "login douyin --shop 4400123    # a seller's own app needs no code",
            "explain douyin \"$URL\" --body '{\"page\":0,\"size\":100}'",
        ]
    }

    fn credentials(&self) -> &'static Credentials {
        &CREDENTIALS
    }

    fn flags(&self) -> &'static [Flag] {
        &[SIGN_METHOD]
    }

    fn app(&self, given: &Given) -> Result<App> {
        let sign_method = match given.get(&SIGN_METHOD) {
            Some("md5") => SignMethod::Md5,
            _ => SignMethod::HmacSha256,
        };
        Ok(App::new(app()?.sign_method(sign_method)))
    }

    fn signing(&self) -> &'static Signing {
        &SIGNING
    }

    fn check_consent(&self) -> Result<()> {
        SERVICE_ID.required().map(drop)
    }

    fn adoption(&self) -> Result<Adoption> {
        Ok(Adoption::Issued(App::new(app()?.sellers_own())))
    }

    fn orders(&self) -> Option<Listing> {
        let orders = Listing::orders::<kaifang::Douyin>(|reading| {
            reading.start(Orders::of(&reading.client(app()?)?))
        });
        Some(orders.lines("sku_order_list"))
    }

    fn refunds(&self) -> Option<Listing> {
        Some(Listing::refunds::<kaifang::Douyin>(|reading| {
            reading.start(Refunds::of(&reading.client(app()?)?))
        }))
    }

    fn envelope(&self) -> Option<&'static Envelope> {
        Some(&ENVELOPE)
    }

    fn first_try(&self) -> Option<String> {
        let order = seed::ORDER;
        Some(format!(
            "call douyin order.orderDetail shop_order_id={order}"
        ))
    }
}
