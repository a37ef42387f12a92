//! One call from arrival to reply: checks, faults, the script or the shop, and the record.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::response::Response;

use crate::answer::{self, Answer};
use crate::document::Document;
use crate::gateway::{Call, Gateway};
use crate::received::{Fate, Received};
use crate::refusal::{Refusal, Wording};
use crate::script::{Fault, Scripted};
use crate::wire::Wire;
use crate::world::{SharedWorld, World};

enum Delivery {
    Envelope(Result<Document, Wording>),
    Raw(Answer),
    Dropped,
}

pub(crate) async fn handle(State(world): State<SharedWorld>, request: Request) -> Response {
    let wire = Wire::read(request).await;
    let Some(gateway) = Gateway::at(wire.path()) else {
        let now = world.lock().clock.now();
        return Answer::plain(404, "no gateway has this path").into_response(now);
    };
    let call = Arc::new(gateway.protocol().read(wire));

    // Hooks run unlocked, since they are there to change the shop.
    let hooks = world.lock().script.hooks(&call);
    for hook in hooks {
        hook.run();
    }

    let (delivery, fault, serial) = {
        let mut world = world.lock();
        let mut fate = Fate::default();
        let delivery = settle(&call, &mut world, &mut fate);
        let fault = fate.fault;
        world.log.push(Received::new(Arc::clone(&call), fate));
        (delivery, fault, world.serial())
    };
    if let Some(Fault::Slow(delay)) = fault {
        tokio::time::sleep(delay).await;
    }

    let answer = match delivery {
        Delivery::Envelope(content) => {
            let answer = gateway
                .protocol()
                .envelope(&call, content, &format!("sandbox{serial}"));
            if accepts_gzip(&call.wire) {
                answer.compressed()
            } else {
                answer
            }
        }
        Delivery::Raw(answer) => answer,
        Delivery::Dropped => return answer::hang_up(),
    };
    let now = world.lock().clock.now();
    answer.into_response(now)
}

fn settle(call: &Call, world: &mut World, fate: &mut Fate) -> Delivery {
    let delivery = attend(call, world, fate).unwrap_or_else(|refusal| {
        match call.gateway.protocol().word(call, refusal) {
            Ok(wording) => {
                fate.refusal = Some(wording.code.clone());
                Delivery::Envelope(Err(wording))
            }
            Err(answer) => {
                fate.refusal = Some(answer.status.to_string());
                Delivery::Raw(answer)
            }
        }
    });
    match fate.fault {
        Some(Fault::StatusAfter(status)) => Delivery::Raw(Answer::plain(status, PROXY_FAILURE)),
        Some(Fault::DropAfter) => Delivery::Dropped,
        _ => delivery,
    }
}

const PROXY_FAILURE: &str = "the upstream server failed";

fn attend(call: &Call, world: &mut World, fate: &mut Fate) -> Result<Delivery, Refusal> {
    let protocol = call.gateway.protocol();
    if let Some(flaw) = &call.wire.flaw {
        return Err(Refusal::Http(400, flaw.clone()));
    }
    fate.shop = protocol.admit(call, world)?;
    if let Some(ban) = world.script.bans.in_force(call) {
        fate.during_ban = true;
        return Err(ban);
    }

    fate.fault = world.script.fault(call);
    match fate.fault {
        Some(Fault::Ban(length)) => return Err(world.script.bans.impose(call, length)),
        Some(Fault::Quota) => return Err(Refusal::Quota),
        Some(Fault::Unavailable) => return Err(Refusal::Unavailable),
        Some(Fault::StatusBefore(status)) => {
            return Err(Refusal::Http(status, PROXY_FAILURE.into()));
        }
        Some(Fault::DropBefore) => return Ok(Delivery::Dropped),
        Some(Fault::StatusAfter(_) | Fault::DropAfter | Fault::Slow(_)) | None => {}
    }

    let payload = match world.script.reply(call) {
        Some(Scripted::Payload(payload)) => payload,
        Some(Scripted::Error(wording)) => return Err(wording.into()),
        Some(Scripted::Raw(answer)) => return Ok(Delivery::Raw(answer)),
        None => protocol.run(call, fate.shop.as_deref(), world)?,
    };
    fate.took_effect = true;
    Ok(Delivery::Envelope(Ok(payload)))
}

fn accepts_gzip(wire: &Wire) -> bool {
    let mut offers = wire
        .header("accept-encoding")
        .unwrap_or_default()
        .split(',');
    offers.any(|offer| {
        let (coding, weight) = offer.split_once(';').unwrap_or((offer, "q=1"));
        let weight = weight
            .trim()
            .strip_prefix("q=")
            .and_then(|q| q.parse::<f32>().ok());
        coding.trim().eq_ignore_ascii_case("gzip") && weight.is_some_and(|weight| weight > 0.0)
    })
}
