//! Kuaishou e-commerce (快手电商).

use std::collections::BTreeSet;

use anyhow::Result;
use kaifang::platform::{Declaration, Declared};
use kaifang_apis::{
    orders::{Orders, Refunds},
    shop::Ability,
};
use kaifang_sandbox::credentials as sandbox;

use super::{
    profile::{
        App, Credentials, Flag, ForLogin, Given, Listing, Marketplace, Profile, Takes, Token,
        Variable,
    },
    signing::Signing,
};
use crate::generator::{Catalogue, Envelope, UNUSED};

pub struct Kuaishou;

const DECLARATION: &Declaration = kaifang::Kuaishou::DECLARATION;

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
        Token::of(
            DECLARATION,
            Variable::token("KAIFANG_KUAISHOU_TOKEN", sandbox::KUAISHOU_TOKEN),
        ),
    )
};

const SCOPE: Flag = Flag::new::<ForLogin>(
    "scope",
    Takes::List("SCOPE"),
    "the permission groups to ask for [default: all that this command uses]",
);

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
        DECLARATION,
        |reply| reply.has_number("result"),
        |saved| saved.open(kaifang::Kuaishou::new(UNUSED, UNUSED)),
    )
};

const CATALOGUE: Catalogue = Catalogue {
    declaration: DECLARATION,
    claims: |method, has_verb| has_verb || method.starts_with("open."),
    collection: None,
    prefix: "open.",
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
    fn declaration(&self) -> &'static Declaration {
        DECLARATION
    }

    fn title(&self) -> &'static str {
        "Kuaishou e-commerce (快手电商)"
    }

    fn examples(&self) -> &'static [&'static str] {
        &[
            "call kuaishou open.order.detail oid:=7104300007405429233",
            "orders kuaishou --from '2026/11/20 9:30' --to 2026-11-20T12:00:00Z --by changed",
            "refunds kuaishou --from 2026-11-01 --to 2026-12-01 --by created --out refunds.xlsx",
            "stock kuaishou TEA-250 40 --shop ID",
            "doctor kuaishou",
            "shops kuaishou --store tokens.db --remove ID",
            "login kuaishou --redirect-uri https://app.example.com/callback",
            "login kuaishou --code CODE --store tokens.db    # needs KAIFANG_KUAISHOU_APP_SECRET too",
            "explain kuaishou \"$URL\" --body 'param=%7B%22oid%22%3A1%7D'",
        ]
    }

    fn credentials(&self) -> &'static Credentials {
        &CREDENTIALS
    }

    fn own_flags(&self) -> &'static [Flag] {
        &[SCOPE]
    }

    fn app(&self, given: &Given) -> Result<App> {
        Ok(App::signing_as(app()?, given))
    }

    fn signing(&self) -> Signing {
        Signing {
            ignores_extras: true,
            secret_hint: " (signSecret, which is not the appSecret of OAuth)",
            ..Signing::of(self.declaration())
        }
    }

    fn advice(&self, failure: &kaifang::Error) -> Option<&'static str> {
        (failure.code() == Some("405")).then_some("pass the method's verb with --verb")
    }

    fn scopes(&self, given: &Given) -> Vec<String> {
        match given.list(&SCOPE) {
            [] => {
                let abilities = Ability::ALL.iter();
                let needed = abilities.flat_map(|ability| ability.scopes::<kaifang::Kuaishou>());
                // The consent itself needs the first, and the shop's name the second.
                let scopes: BTreeSet<_> = needed.chain(["user_base", "merchant_user"]).collect();
                scopes.into_iter().map(str::to_owned).collect()
            }
            scopes => scopes.to_vec(),
        }
    }

    fn marketplace(&self) -> Option<Marketplace> {
        Some(Marketplace::new(app))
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
