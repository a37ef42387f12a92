//! The receiver on calls that were damaged at random. `fuzz/` has a target with the same claims.

use std::collections::BTreeMap;

use fastrand::Rng;
use http::Request;
use kaifang::Value;
use kaifang::top::spi::{Answers, Call, Receiver};
use kaifang_apis::qimen::inbound::Message;

use super::cases::{KEY, SECRET, STAMP, cases, open, post};

const SEED: u64 = 20_261_223;

const MARKS: &[&str] = &[
    "&",
    "=",
    "+",
    "%",
    "%26",
    "%00",
    "%FF",
    ",",
    ";",
    "\"",
    " ",
    "\r\n",
    "\r\n\r\n",
    "\r\n--b",
    "--",
    "&tid=2",
    "&sign=",
    "sign",
    ";filename=a",
    ";charset=",
    "<",
    "</request>",
    "<![CDATA[",
    "&#0;",
    "{",
    "[",
    "\\u",
    "茶",
    "\u{feff}",
];

const CONTENT_TYPES: &[&str] = &[
    "",
    "text/plain",
    "application/json",
    "application/x-www-form-urlencoded",
    "multipart/form-data;boundary=b",
    "multipart/form-data;boundary=",
];

fn damage(bytes: &mut Vec<u8>, random: &mut Rng) {
    // A change at the very end is the likeliest to leave the signature whole.
    let at = bytes.len().min(random.usize(..=bytes.len() * 5 / 4));
    let end = bytes.len().min(at + random.usize(..24));
    let (replaced, new) = match random.u8(..5) {
        0 => (at..end, Vec::new()),
        1 => (at..at, bytes[at..end].to_vec()),
        2 => (at..bytes.len(), Vec::new()),
        3 => (at..at, vec![random.u8(..)]),
        _ => (at..at, random.choice(MARKS).unwrap().as_bytes().to_vec()),
    };
    bytes.splice(replaced, new);
}

/// `None` if HTTP cannot carry the result.
fn damaged(request: &Request<Vec<u8>>, random: &mut Rng) -> Option<Request<Vec<u8>>> {
    let (mut target, mut body) = (
        request.uri().to_string().into_bytes(),
        request.body().clone(),
    );
    let headers = request.headers().iter();
    let mut headers: BTreeMap<_, _> = headers
        .map(|(name, value)| (name.as_str(), value.as_bytes().to_vec()))
        .collect();
    for _ in 0..random.u8(1..=3) {
        match random.u8(..6) {
            0 | 1 => damage(&mut target, random),
            2 | 3 => damage(&mut body, random),
            4 => {
                let name = random.choice(
                    headers
                        .keys()
                        .copied()
                        .chain(["top-sign-list"])
                        .collect::<Vec<_>>(),
                )?;
                damage(headers.entry(name).or_default(), random);
            }
            _ => {
                headers.insert(
                    "content-type",
                    random.choice(CONTENT_TYPES)?.as_bytes().to_vec(),
                );
            }
        }
    }
    let head = Request::builder().method(request.method()).uri(target);
    let head = headers
        .into_iter()
        .fold(head, |head, (name, value)| head.header(name, value));
    head.body(body).ok()
}

fn text_of(call: &Call) -> String {
    let pairs: String = call.params().flat_map(<[&str; 2]>::from).collect();
    pairs + call.body()
}

#[test]
fn a_damaged_call_is_refused_or_gives_just_the_text_that_was_signed() {
    let vectors = cases().spi.into_iter().filter(|case| case.valid);
    let mut calls: Vec<_> = vectors
        .map(|case| (case.request(), case.now, case.signed_text))
        .collect();
    let parts = "--b\r\nContent-Disposition: form-data; name=\"f\"; filename=\"a\"\r\n\r\nGIF\r\n\
        --b\r\nContent-Disposition: form-data; name=\"z\"\r\n\r\n样\r\n--b--";
    let (query, text) = (format!("timestamp={STAMP}"), format!("timestamp{STAMP}z样"));
    let upload = post(&query, "multipart/form-data; boundary=b", parts, &text);
    calls.push((upload, STAMP.parse().unwrap(), text));

    let (receiver, mut random) = (Receiver::new(KEY, SECRET), Rng::with_seed(SEED));
    let (mut taken, mut refused) = (0, 0);
    for (request, now, signed_text) in calls.iter().cycle().take(50_000) {
        let Some(request) = damaged(request, &mut random) else {
            continue;
        };
        if let Ok(call) = receiver.open(&request, *now) {
            assert_eq!(&text_of(&call), signed_text, "{request:?}");
            taken += 1;
        } else {
            refused += 1;
        }
    }
    assert!(
        taken > 2_000 && refused > 20_000,
        "{taken} taken, {refused} refused"
    );
}

#[test]
fn any_body_that_is_signed_comes_through_and_can_be_answered() {
    let vectors = cases().spi.into_iter().map(|case| case.input.body);
    let bodies: Vec<_> = vectors
        .filter(|body| body.starts_with(['<', '{']))
        .collect();
    let query = format!("method=stockout.confirm&timestamp={STAMP}");
    let (mut random, mut decoded) = (Rng::with_seed(SEED), 0);
    for body in bodies.iter().cycle().take(10_000) {
        let mut body = body.clone().into_bytes();
        damage(&mut body, &mut random);
        let body = String::from_utf8_lossy(&body).into_owned();
        let signed = format!("methodstockout.confirmtimestamp{STAMP}{body}");
        let call = open(&post(&query, "text/plain", body.clone(), &signed)).unwrap();
        assert_eq!(text_of(&call), signed);

        decoded += u32::from(call.decode::<Value>().is_ok());
        if let Err(error) = Message::read(&call) {
            let answer = Answers::WAREHOUSE.failure(&body, error.message());
            let answer = str::from_utf8(answer.body()).unwrap();
            assert_eq!(answer.matches('<').count(), 8, "{answer}");
        }
    }
    assert!((1_000..9_000).contains(&decoded), "{decoded} decoded");
}
