//! Douyin e-commerce (抖店).

use anyhow::Result;
use kaifang::{
    RawJson,
    platform::{Declaration, Declared, Node, TimeFormat},
};
use kaifang_apis::orders::{Orders, Refunds};
use kaifang_sandbox::{credentials as sandbox, seed};

use super::{
    profile::{Adoption, App, Credentials, Given, Listing, Marketplace, Profile, Token, Variable},
    signing::{Param, Sent, Signing},
};
use crate::{
    generator::{Envelope, UNUSED},
    input::Source,
};

pub struct Douyin;

const DECLARATION: &Declaration = kaifang::Douyin::DECLARATION;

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
        Token::of(
            DECLARATION,
            Variable::token("KAIFANG_DOUYIN_TOKEN", sandbox::DOUYIN_TOKEN),
        ),
    )
};

const ENVELOPE: Envelope = Envelope {
    counts_in_fen: true,
    ..Envelope::new(
        DECLARATION,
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
    // The gateway writes the JSON out again to check a signature.
    let text = DECLARATION
        .encoding()
        .encode(&json.root().to_json().parse::<RawJson>()?)?;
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

fn app() -> Result<kaifang::Douyin> {
    let (key, secret) = CREDENTIALS.pair()?;
    let service_id = SERVICE_ID.optional()?.unwrap_or_default();
    Ok(kaifang::Douyin::new(key, secret).service_id(service_id))
}

impl Profile for Douyin {
    fn declaration(&self) -> &'static Declaration {
        DECLARATION
    }

    fn title(&self) -> &'static str {
        "Douyin e-commerce (抖店)"
    }

    fn examples(&self) -> &'static [&'static str] {
        &[
            "call douyin order.orderDetail shop_order_id=6920000000000000011 --idempotent",
            "orders douyin --from 2026-11-20 --to 2026-11-21 --by changed --out orders.jsonl",
            "ship douyin 6920000000000000011 --carrier zto --number 78123456789012 --line 6920000000000000012=2",
            "login douyin --shop 4400123    # a seller's own app needs no code",
            "explain douyin \"$URL\" --body '{\"page\":0,\"size\":100}'",
        ]
    }

    fn credentials(&self) -> &'static Credentials {
        &CREDENTIALS
    }

    fn app(&self, given: &Given) -> Result<App> {
        Ok(App::signing_as(app()?, given))
    }

    fn signing(&self) -> Signing {
        Signing {
            read_body,
            ignores_extras: true,
            other_times: &[TimeFormat::EpochSeconds, TimeFormat::EpochMillis],
            ..Signing::of(self.declaration())
        }
    }

    fn check_consent(&self) -> Result<()> {
        SERVICE_ID.required().map(drop)
    }

    fn adoption(&self) -> Result<Adoption> {
        Ok(Adoption::Issued(App::new(app()?.sellers_own())))
    }

    fn marketplace(&self) -> Option<Marketplace> {
        Some(Marketplace::new(app))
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
