//! Kuaishou e-commerce (快手电商).

use anyhow::Result;
use kaifang::kuaishou::SignMethod;
use kaifang_apis::orders::{Orders, Refunds};
use kaifang_sandbox::credentials as sandbox;

use super::{
    profile::{App, Credentials, Flag, ForLogin, Given, Listing, Profile, Takes, Token, Variable},
    signing::{Algorithm, Clock, Place, Signing, Spelling},
};
use crate::generator::{Catalogue, Envelope, UNUSED};

pub struct Kuaishou;

const APP_SECRET: Variable = Variable::new(
    "KAIFANG_KUAISHOU_APP_SECRET",
    "the app's OAuth secret (appSecret)",
    sandbox::KUAISHOU_APP_SECRET,
);

const CREDENTIALS: Credentials = Credentials {
    oauth_secret: Some(APP_SECRET),
    ..Credentials::new(
        Variable::key("KAIFANG_KUAISHOU_KEY", sandbox::KUAISHOU_KEY),
        Variable::new(
            "KAIFANG_KUAISHOU_SECRET",
            "the app's signing secret (signSecret)",
            sandbox::KUAISHOU_SECRET,
        ),
        Token::Required(Variable::token(
            "KAIFANG_KUAISHOU_TOKEN",
            sandbox::KUAISHOU_TOKEN,
        )),
    )
};

const SIGN_METHOD: Flag = Flag::sign_method(&["md5", "hmac-sha256|hmac_sha256"]);

const SCOPE: Flag = Flag::new::<ForLogin>(
    "scope",
    Takes::List("SCOPE"),
    "the permission groups to ask for [default: all that this command uses]",
);

/// For the shop's name, then `orders` and `ship`, `refunds`, `stock`, and carriers and waybills.
const SCOPES: [&str; 7] = [
    "user_base",
    "user_info",
    "merchant_user",
    "merchant_order",
    "merchant_refund",
    "merchant_item",
    "merchant_logistics",
];

const SIGNING: Signing = Signing {
    algorithms: Some((
        "signMethod",
        &[
            ("MD5", Algorithm::Md5),
            ("HMAC_SHA256", Algorithm::HmacSha256),
        ],
    )),
    only: Some(&[
        "access_token",
        "appkey",
        "method",
        "param",
        "signMethod",
        "timestamp",
        "version",
    ]),
    signs_empty: true,
    delimited: true,
    place: |_| Place::LastParam("signSecret"),
    spelling: |algorithm| match algorithm {
        Algorithm::HmacSha256 => Spelling::Base64,
        _ => Spelling::LowerHex,
    },
    clocks: &[Clock::MILLISECONDS],
    secret_hint: " (signSecret, which is not the appSecret of OAuth)",
    ..Signing::USUAL
};

const ENVELOPE: Envelope = Envelope {
    // The misspellings are the gateway's.
    beside_data: Some(&[
        "result",
        "code",
        "msg",
        "message",
        "sub_code",
        "sub_msg",
        "error_msg",
        "errorMsg",
        "err_msg",
        "errMsg",
        "error_mag",
        "request_id",
        "requestId",
    ]),
    counts_in_fen: true,
    ..Envelope::new(
        |reply| reply.has_number("result"),
        |saved| saved.open(kaifang::Kuaishou::new(UNUSED, UNUSED)),
    )
};

const CATALOGUE: Catalogue = Catalogue {
    claims: |method, has_verb| has_verb || method.starts_with("open."),
    collection: None,
    prefix: "open.",
    reserved: &[],
    camel_case: true,
    is_flat: false,
    has_vague_numbers: true,
    xml: None,
};

fn app() -> Result<kaifang::Kuaishou> {
    let (key, secret) = CREDENTIALS.pair()?;
    let app = kaifang::Kuaishou::new(key, secret);
    Ok(match APP_SECRET.optional()? {
        Some(app_secret) => app.app_secret(app_secret),
        None => app,
    })
}

impl Profile for Kuaishou {
    fn name(&self) -> &'static str {
        "kuaishou"
    }

    fn aliases(&self) -> &'static [&'static str] {
        &["快手", "快手电商", "快手小店"]
    }

    fn title(&self) -> &'static str {
        "Kuaishou e-commerce (快手电商)"
    }

    fn examples(&self) -> &'static [&'static str] {
        &[
            "call kuaishou open.order.detail oid:=7104300007405429233 --verb get",
            "orders kuaishou --from '2026/11/20 9:30' --to 2026-11-20T12:00:00Z",
            "refunds kuaishou --from 2026-11-01 --to 2026-12-01 --by created --out refunds.xlsx",
            "shops kuaishou --store tokens.db --remove ID",
            "login kuaishou --redirect-uri https://app.example.com/callback --scope merchant_order",
            "login kuaishou --code CODE --store tokens.db    # needs KAIFANG_KUAISHOU_APP_SECRET too",
            "explain kuaishou \"$URL\" --body 'param=%7B%22oid%22%3A1%7D'",
        ]
    }

    fn credentials(&self) -> &'static Credentials {
        &CREDENTIALS
    }

    fn flags(&self) -> &'static [Flag] {
        &[SIGN_METHOD, Flag::VERB, Flag::WHOLE_REPLY, SCOPE]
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

    fn advice(&self, failure: &kaifang::Error) -> Option<&'static str> {
        (failure.code() == Some("405")).then_some("pass the method's verb with --verb")
    }

    fn scopes(&self, given: &Given) -> Vec<String> {
        match given.list(&SCOPE) {
            [] => SCOPES.map(str::to_owned).into(),
            scopes => scopes.to_vec(),
        }
    }

    fn orders(&self) -> Option<Listing> {
        // An order is for one SKU, so it is one row.
        Some(Listing::orders::<kaifang::Kuaishou>(|reading| {
            reading.start(Orders::of(&reading.client(app()?)?))
        }))
    }

    fn refunds(&self) -> Option<Listing> {
        let listing = Listing::refunds::<kaifang::Kuaishou>(|reading| {
            reading.start(Refunds::of(&reading.client(app()?)?))
        });
        Some(listing.without(&["logisticsInfo", "exchangeInfo", "buyerExchangeAddress"]))
    }

    fn envelope(&self) -> Option<&'static Envelope> {
        Some(&ENVELOPE)
    }

    fn catalogue(&self) -> Option<&'static Catalogue> {
        Some(&CATALOGUE)
    }

    fn first_try(&self) -> Option<String> {
        Some(format!("login kuaishou --code {}", sandbox::DEMO_CODE))
    }
}
