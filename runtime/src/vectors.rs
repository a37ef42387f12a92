//! Every signature vector, signed with the time and nonce that it was computed for.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::params::{Empty, Rules, Writer};
use crate::platform::{Attempt, Params, Platform, Secret};
use crate::{Endpoint, Kuaishou, Timestamp, Top, Ymatou, Zhangzhongyun, kuaishou, top};

#[derive(Deserialize)]
struct Vector {
    name: String,
    platform: String,
    secret: String,
    params: BTreeMap<String, String>,
    sign: String,
}

/// Takes the platform's own parameters out of the vector, and signs what is left as business ones.
fn sign(
    Vector {
        platform,
        secret,
        mut params,
        ..
    }: Vector,
) -> String {
    let mut take = |name: &str| params.remove(name);
    let method = take("method").unwrap_or("/partners/channel/orders/list".into());
    let token = take("session")
        .or(take("access_token"))
        .or(take("auth_code"))
        .map(Secret::new);
    let time = take("timestamp").map_or(Timestamp::UNIX_EPOCH, |time| {
        serde_json::from_value(time.into()).unwrap()
    });
    let nonce = take("nonce_str").unwrap_or_default();
    let key = ["app_key", "appkey", "key", "app_id"]
        .into_iter()
        .find_map(&mut take)
        .unwrap();
    let sign_method = take("sign_method")
        .or(take("signMethod"))
        .unwrap_or_default();
    let json = take("param").or(take("biz_content"));
    for fixed in ["format", "v", "version"] {
        take(fixed);
    }

    let platform: Box<dyn Platform> = match (&*platform, &*sign_method) {
        ("top", "md5") => Box::new(Top::new(key, secret).sign_method(top::SignMethod::Md5)),
        ("top", "hmac") => Box::new(Top::new(key, secret).sign_method(top::SignMethod::Hmac)),
        ("top", "hmac-sha256") => Box::new(Top::new(key, secret)),
        ("kuaishou", "MD5") => {
            Box::new(Kuaishou::new(key, secret).sign_method(kuaishou::SignMethod::Md5))
        }
        ("kuaishou", "HMAC_SHA256") => Box::new(Kuaishou::new(key, secret)),
        ("zhangzhongyun", "") => Box::new(Zhangzhongyun::new(key, secret)),
        ("ymatou", "MD5") => Box::new(Ymatou::new(key, secret)),
        other => panic!("no such way to sign: {other:?}"),
    };
    let mut writer = Writer::new(platform.encoding());
    for (name, value) in params.iter().rev() {
        writer
            .rules(Rules::NONE.empty(Empty::Send))
            .put(name, value);
    }
    let attempt = Attempt {
        is_redirected: false,
        base_url: "http://127.0.0.1",
        endpoint: &Endpoint::named(method),
        params: &json.map_or(writer.finish().unwrap(), |json| Params::from_json(&json)),
        token: token.as_ref(),
        shop: None,
        time,
        nonce: &nonce,
        signed_text: None,
    };
    let request = platform.sign(&attempt).unwrap();

    let url = reqwest::Url::parse(&request.uri().to_string()).unwrap();
    match url.query_pairs().find(|(name, _)| name == "sign") {
        Some((_, sign)) => sign.into_owned(),
        None => serde_json::from_slice::<BTreeMap<String, String>>(request.body()).unwrap()["sign"]
            .clone(),
    }
}

#[test]
fn every_vector_gives_its_signature() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../tests/cases/signatures.json"
    );
    let vectors: Vec<Vector> = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    assert_eq!(vectors.len(), 15);
    for vector in vectors {
        let (name, expected) = (
            format!("{}: {}", vector.platform, vector.name),
            vector.sign.clone(),
        );
        assert_eq!(sign(vector), expected, "{name}");
    }
}
