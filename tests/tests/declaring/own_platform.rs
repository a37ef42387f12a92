//! A request for a platform that the macro knows nothing about.

use kaifang::platform::{Attempt, Encoding, HttpRequest, Payload, Reply, Secret, TimeFormat};
use kaifang::{Auth, Error, ErrorKind, File, Platform, Request, SignedRequest, Verb, open_api};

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
