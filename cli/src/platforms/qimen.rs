//! Qimen (奇门) and Qimen cloud (奇门云), which share an app.

use anyhow::Result;
use kaifang::top::SignMethod;
use kaifang_sandbox::{credentials as sandbox, seed};

use super::{
    profile::{App, Credentials, Flag, ForCall, Given, Profile, Takes, Token, Variable},
    signing::{Algorithm, Clock, Sent, Signing},
};
use crate::generator::{Catalogue, XmlRoots};

pub struct Qimen;

pub struct QimenCloud;

const APP: Credentials = Credentials::new(
    Variable::key("KAIFANG_QIMEN_KEY", sandbox::QIMEN_KEY),
    Variable::secret("KAIFANG_QIMEN_SECRET", sandbox::QIMEN_SECRET),
    Token::Optional(Variable::new(
        "KAIFANG_QIMEN_TOKEN",
        "the shop's session, for a method that wants one",
        sandbox::QIMEN_TOKEN,
    )),
);

const CUSTOMER_ID: Variable = Variable::new(
    "KAIFANG_QIMEN_CUSTOMER_ID",
    "the customerId that names the goods' owner, and picks the warehouse",
    sandbox::QIMEN_CUSTOMER_ID,
);

const TARGET_APP_KEY: Variable = Variable::new(
    "KAIFANG_QIMEN_TARGET_APP_KEY",
    "the key of the provider's app",
    sandbox::QIMEN_TARGET_APP_KEY,
);

const MD5_ONLY: Flag = Flag::sign_method(&["md5"]);

const SIGN_METHOD: Flag = Flag::sign_method(&["md5", "hmac", "hmac-sha256|hmac_sha256"]);

const TESTING: Flag = Flag::new::<ForCall>(
    "testing",
    Takes::Nothing,
    "call the provider's test service",
);

const NO_CONSENT: &str = "Qimen has no consent of its own: where a method wants a shop's session, \
    put it in KAIFANG_QIMEN_TOKEN";

const SIGNING: Signing = Signing {
    algorithms: Some(("sign_method", &[("md5", Algorithm::Md5)])),
    read_body: |sent, body| {
        body.clone_into(&mut sent.tail);
        Ok(())
    },
    clocks: &[Clock::LOCAL],
    secret_hint: ", that --body has the white space that ended the body (\"$(cat FILE)\" drops it)",
    ..Signing::USUAL
};

const CLOUD_SIGNING: Signing = Signing {
    algorithms: Some((
        "sign_method",
        &[
            ("md5", Algorithm::Md5),
            ("hmac", Algorithm::HmacMd5),
            ("hmac-sha256", Algorithm::HmacSha256),
        ],
    )),
    read_body: read_cloud_body,
    ..SIGNING
};

const CATALOGUE: Catalogue = Catalogue {
    claims: |method, _| method.starts_with("taobao.qimen."),
    collection: None,
    prefix: "taobao.qimen.",
    reserved: &[],
    camel_case: true,
    is_flat: false,
    has_vague_numbers: false,
    xml: Some(XmlRoots {
        request: "request",
        response: "response",
        in_response: &["flag", "code", "message"],
        // The methods on stores. Other methods with this prefix are plain calls, as they seem.
        is_undescribed: |method| {
            let subject = method.split('.').nth(2);
            matches!(
                subject,
                Some("store" | "storecategory" | "storeitem" | "itemstore")
            )
        },
    }),
};

/// JSON and XML are signed as they stand, and a form by its fields.
fn read_cloud_body(sent: &mut Sent, body: &str) -> Result<()> {
    if body
        .trim_start_matches('\u{feff}')
        .trim_start()
        .starts_with(['{', '[', '<'])
    {
        body.clone_into(&mut sent.tail);
        return Ok(());
    }
    sent.read_fields(body)
}

impl Profile for Qimen {
    fn name(&self) -> &'static str {
        "qimen"
    }

    fn aliases(&self) -> &'static [&'static str] {
        &["奇门"]
    }

    fn title(&self) -> &'static str {
        "Qimen (奇门), between an ERP and a warehouse"
    }

    fn examples(&self) -> &'static [&'static str] {
        &["call qimen taobao.qimen.stockout.create --params order.json    # sent as XML"]
    }

    fn credentials(&self) -> &'static Credentials {
        &Credentials {
            others: &[CUSTOMER_ID],
            ..APP
        }
    }

    fn flags(&self) -> &'static [Flag] {
        &[MD5_ONLY]
    }

    fn app(&self, _: &Given) -> Result<App> {
        let (key, secret) = APP.pair()?;
        Ok(App::new(kaifang::Qimen::new(
            key,
            secret,
            CUSTOMER_ID.required()?,
        )))
    }

    fn signing(&self) -> &'static Signing {
        &SIGNING
    }

    fn without_consent(&self) -> Option<&'static str> {
        Some(NO_CONSENT)
    }

    fn catalogue(&self) -> Option<&'static Catalogue> {
        Some(&CATALOGUE)
    }

    fn first_try(&self) -> Option<String> {
        let list = format!(
            r#"{{"criteria":[{{"itemCode":"{}"}}]}}"#,
            seed::WAREHOUSE_ITEM
        );
        Some(format!(
            "call qimen taobao.qimen.inventory.query 'criteriaList:={list}'"
        ))
    }
}

impl Profile for QimenCloud {
    fn name(&self) -> &'static str {
        "qimen-cloud"
    }

    fn aliases(&self) -> &'static [&'static str] {
        &["qimen_cloud", "奇门云"]
    }

    fn title(&self) -> &'static str {
        "Qimen cloud (奇门云), for a firm's own methods"
    }

    fn examples(&self) -> &'static [&'static str] {
        &[r#"call qimen-cloud example.note.update customer_id=c1 'body.json:={"tid":"1"}'"#]
    }

    fn credentials(&self) -> &'static Credentials {
        &Credentials {
            others: &[TARGET_APP_KEY],
            ..APP
        }
    }

    fn flags(&self) -> &'static [Flag] {
        &[SIGN_METHOD, TESTING]
    }

    fn app(&self, given: &Given) -> Result<App> {
        let (key, secret) = APP.pair()?;
        let app = kaifang::QimenCloud::new(key, secret, TARGET_APP_KEY.required()?);
        let app = app.sign_method(match given.get(&SIGN_METHOD) {
            Some("md5") => SignMethod::Md5,
            Some("hmac") => SignMethod::Hmac,
            _ => SignMethod::HmacSha256,
        });
        Ok(App::new(if given.has(&TESTING) {
            app.testing()
        } else {
            app
        }))
    }

    fn signing(&self) -> &'static Signing {
        &CLOUD_SIGNING
    }

    fn without_consent(&self) -> Option<&'static str> {
        Some(NO_CONSENT)
    }
}
