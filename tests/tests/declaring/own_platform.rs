//! A request for a platform that is written by hand, and so has no declaration.

use kaifang::platform::{Attempt, Encoding, HttpRequest, Payload, Reply, Secret, TimeFormat};
use kaifang::{
    Auth, Client, Error, ErrorKind, File, Platform, Request, SignedRequest, Timestamp, Verb,
    open_api,
};

use crate::wire::{Gateway, pairs, sent, sign};

/// Sends its parameters unsigned, as JSON in the query.
struct Plain<const CAMEL_CASE: bool>;

impl<const CAMEL_CASE: bool> Platform for Plain<CAMEL_CASE> {
    fn name(&self) -> &'static str {
        "plain"
    }

    fn gateway(&self) -> &'static str {
        "http://localhost"
    }

    fn app_key(&self) -> &'static str {
        "key"
    }

    fn secrets(&self) -> Vec<&Secret> {
        Vec::new()
    }

    fn encoding(&self) -> Encoding {
        let json = Encoding::json(TimeFormat::EpochSeconds);
        if CAMEL_CASE { json.camel_case() } else { json }
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        let json = attempt.params().json().unwrap_or_default();
        attempt.layout("/").query([("json", json)]).get()
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        Err(reply.not_an_envelope())
    }
}

impl<const CAMEL_CASE: bool> Gateway for Plain<CAMEL_CASE> {
    fn new() -> Self {
        Self
    }

    fn business(signed: &SignedRequest) -> String {
        pairs(signed).remove("json").unwrap()
    }
}

#[test]
fn the_platform_chooses_the_spelling_of_names() {
    macro_rules! sent_to {
        ($platform:ty) => {{
            #[open_api(platform = $platform, method = "Get")]
            struct Get {
                #[open_api(max = 5)]
                order_id: u8,
                #[open_api(rename = "as_is")]
                other: u8,
                timestamp: u8,
            }
            sent(&Get::new(1, 2, 3))
        }};
    }
    assert_eq!(
        sent_to!(Plain<false>),
        r#"{"order_id":1,"as_is":2,"timestamp":3}"#
    );
    assert_eq!(
        sent_to!(self::Plain<true>),
        r#"{"orderId":1,"as_is":2,"timestamp":3}"#
    );
}

#[test]
fn every_key_and_any_method_reach_the_platform() {
    #[open_api(
        platform = Plain<false>,
        method = "orders:get \"all\"",
        idempotent,
        auth = "none",
        verb = "POST",
        version = 3,
        scope = "orders",
        whole_reply
    )]
    struct Get;

    let endpoint = Get::ENDPOINT;
    assert_eq!(endpoint.method(), "orders:get \"all\"");
    assert_eq!(
        (endpoint.auth(), endpoint.verb()),
        (Some(Auth::None), Verb::Post)
    );
    assert_eq!((endpoint.version(), endpoint.scope()), (3, Some("orders")));
    assert!(endpoint.is_idempotent() && endpoint.is_whole_reply());
}

#[test]
fn a_file_is_refused_before_sending_if_the_platform_takes_none() {
    #[open_api(platform = Plain<false>, method = "upload")]
    struct Upload {
        picture: File,
    }
    let error = sign(&Upload::new(File::new("a.png", "a"))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidRequest);
}

/// Posts a form to its method's path.
struct Form;

impl Platform for Form {
    fn name(&self) -> &'static str {
        "form"
    }

    fn gateway(&self) -> &'static str {
        "http://localhost"
    }

    fn app_key(&self) -> &'static str {
        "key"
    }

    fn secrets(&self) -> Vec<&Secret> {
        Vec::new()
    }

    fn encoding(&self) -> Encoding {
        Encoding::flat(TimeFormat::Local)
    }

    fn sign(&self, attempt: &Attempt<'_>) -> Result<HttpRequest, Error> {
        attempt.reserve(|name| name == "key")?;
        let own = [("key", attempt.token().unwrap_or_default())];
        let pairs: Vec<_> = attempt.params().pairs_with(own).collect();
        attempt.show_signed_text(|| format!("{pairs:?}"));
        let path = format!("/{}", attempt.dotted_method()?);
        attempt.layout(&path).get_or_post_form(50, pairs)
    }

    fn open<'a>(&self, reply: &Reply<'a>) -> Result<Payload<'a>, Error> {
        Err(reply.not_an_envelope())
    }
}

#[test]
fn a_hand_written_platform_checks_lays_out_and_shows_its_text_through_the_attempt() {
    let shop = Client::builder(Form).build().unwrap().with_token("t0ken");
    let sign = |method: &str, name: &str, value: &str| {
        shop.untyped(method)
            .param(name, value)
            .sign(Timestamp::now())
    };
    let short = sign("a.b", "z", "1").unwrap();
    assert_eq!(short.uri(), "http://localhost/a.b?key=t0ken&z=1");
    assert_eq!(
        short.signed_text().unwrap(),
        r#"[("key", "***"), ("z", "1")]"#
    );
    assert_eq!(
        sign("a.b", "a", &"1".repeat(20)).unwrap().body(),
        b"a=11111111111111111111&key=t0ken"
    );
    for refused in [sign("a/b", "z", "1"), sign("a.b", "key", "1")] {
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::InvalidRequest);
    }
}
