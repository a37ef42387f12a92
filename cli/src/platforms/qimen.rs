//! Qimen (奇门) and Qimen cloud (奇门云), which share an app.

use anyhow::Result;
use kaifang::platform::{Declaration, Declared};
use kaifang_sandbox::{credentials as sandbox, seed};

use super::{
    profile::{App, Credentials, Flag, ForCall, Given, Profile, Takes, Token, Variable},
    signing::Signing,
};
use crate::generator::{Catalogue, XmlRoots};

pub struct Qimen;

const DECLARATION: &Declaration = kaifang::Qimen::DECLARATION;

pub struct QimenCloud;

const CLOUD: &Declaration = kaifang::QimenCloud::DECLARATION;

const APP: Credentials = Credentials::new(
    Variable::key("KAIFANG_QIMEN_KEY", sandbox::QIMEN_KEY),
    Variable::secret("KAIFANG_QIMEN_SECRET", sandbox::QIMEN_SECRET),
    Token::of(
        DECLARATION,
        Variable::new(
            "KAIFANG_QIMEN_TOKEN",
            "the shop's session, for a method that wants one",
            sandbox::QIMEN_TOKEN,
        ),
    ),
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

const TESTING: Flag = Flag::new::<ForCall>(
    "testing",
    Takes::Nothing,
    "call the provider's test service",
);

const NO_CONSENT: &str = "Qimen has no consent of its own: where a method wants a shop's session, \
    put it in KAIFANG_QIMEN_TOKEN";

const BODY_HINT: &str =
    ", that --body has the white space that ended the body (\"$(cat FILE)\" drops it)";

const CATALOGUE: Catalogue = Catalogue {
    declaration: DECLARATION,
    claims: |method, _| method.starts_with("taobao.qimen."),
    collection: None,
    prefix: "taobao.qimen.",
    has_vague_numbers: false,
    xml: Some(XmlRoots {
        request: DECLARATION.xml_root,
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

impl Profile for Qimen {
    fn declaration(&self) -> &'static Declaration {
        DECLARATION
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

    fn app(&self, _: &Given) -> Result<App> {
        let (key, secret) = APP.pair()?;
        Ok(App::new(kaifang::Qimen::new(
            key,
            secret,
            CUSTOMER_ID.required()?,
        )))
    }

    fn signing(&self) -> Signing {
        Signing {
            secret_hint: BODY_HINT,
            ..Signing::of(self.declaration())
        }
    }

    fn without_consent(&self) -> Option<&'static str> {
        Some(NO_CONSENT)
    }

    fn harmless_read(&self) -> Option<&'static str> {
        Some("taobao.qimen.inventory.query")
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
    fn declaration(&self) -> &'static Declaration {
        CLOUD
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

    fn own_flags(&self) -> &'static [Flag] {
        &[TESTING]
    }

    fn app(&self, given: &Given) -> Result<App> {
        let (key, secret) = APP.pair()?;
        let app = kaifang::QimenCloud::new(key, secret, TARGET_APP_KEY.required()?);
        let app = if given.has(&TESTING) {
            app.testing()
        } else {
            app
        };
        Ok(App::signing_as(app, given))
    }

    fn signing(&self) -> Signing {
        Signing {
            secret_hint: BODY_HINT,
            ..Signing::of(self.declaration())
        }
    }

    fn without_consent(&self) -> Option<&'static str> {
        Some(NO_CONSENT)
    }
}
