//! One call from arrival to reply: checks, faults, the script or the shop, and the record.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::response::Response;

use crate::answer::{self, Answer};
use crate::document::Document;
use crate::gateway::{Call, Protocol};
use crate::received::{Fate, Received};
use crate::refusal::{Refusal, Wording};
use crate::script::{Content, Fault, Reply, bend};
use crate::wire::Wire;
use crate::world::{SharedWorld, World};

enum Delivery {
    /// The content, and the HTTP status to send in place of the platform's own.
    Envelope(Result<Document, Wording>, Option<u16>),
    Raw(Answer),
    Dropped,
}

impl Delivery {
    fn of(refusal: Result<Wording, Answer>, status: Option<u16>) -> Self {
        match refusal {
            Ok(wording) => Self::Envelope(Err(wording), status),
            Err(answer) => Self::Raw(Answer {
                status: status.unwrap_or(answer.status),
                ..answer
            }),
        }
    }

    /// The platform's code, or else the HTTP status.
    fn refusal(&self) -> Option<String> {
        match self {
            Self::Envelope(Err(wording), _) => Some(wording.code.clone()),
            Self::Raw(answer) => Some(answer.status.to_string()),
            Self::Envelope(Ok(_), _) | Self::Dropped => None,
        }
    }
}

pub(crate) async fn handle(State(world): State<SharedWorld>, request: Request) -> Response {
    let mut wire = Wire::read(request).await;
    let Some(protocol) = world.protocols().find(|protocol| protocol.serves(&wire)) else {
        let now = world.lock().clock.now();
        return Answer::plain(404, "no gateway has this path").into_response(now);
    };
    if protocol.body_holds_fields(&wire) {
        wire.decode_body().await;
    }
    let call = Arc::new(protocol.read(wire));

    // Hooks run unlocked, since they are there to change the shop.
    let hooks = world.lock().script.hooks(&call);
    for hook in hooks {
        hook.run();
    }

    let (delivery, fault, serial) = {
        let mut world = world.lock();
        let mut fate = Fate::default();
        let delivery = settle(protocol, &call, &mut world, &mut fate);
        let fault = fate.fault;
        world.log.push(Received::new(Arc::clone(&call), fate));
        (delivery, fault, world.serial())
    };
    if let Some(Fault::Slow(delay)) = fault {
        tokio::time::sleep(delay).await;
    }

    let answer = match delivery {
        Delivery::Envelope(content, status) => {
            let mut answer = protocol.envelope(&call, content, &format!("sandbox{serial}"));
            answer.status = status.unwrap_or(answer.status);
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

const PROXY_FAILURE: &str = "the upstream server failed";

/// Attends to the call, and then lets a fault spoil the reply.
fn settle(protocol: &dyn Protocol, call: &Call, world: &mut World, fate: &mut Fate) -> Delivery {
    let delivery = attend(protocol, call, world, fate).unwrap_or_else(|refusal| {
        let delivery = Delivery::of(protocol.word(call, refusal), None);
        fate.refusal = delivery.refusal();
        delivery
    });
    match (fate.fault, delivery) {
        (Some(Fault::StatusAfter(status)), _) => {
            Delivery::Raw(Answer::plain(status, PROXY_FAILURE))
        }
        (Some(Fault::EnvelopeAfter(status)), _) => Delivery::of(
            protocol.word(call, Refusal::Banned { seconds: 1 }),
            Some(status),
        ),
        (Some(Fault::EmptySuccess), Delivery::Envelope(Ok(_), status)) => {
            Delivery::Envelope(Ok(Document::Null), status)
        }
        (Some(Fault::DropAfter), _) => Delivery::Dropped,
        (_, delivery) => delivery,
    }
}

fn attend(
    protocol: &dyn Protocol,
    call: &Call,
    world: &mut World,
    fate: &mut Fate,
) -> Result<Delivery, Refusal> {
    if let Some(flaw) = &call.wire.flaw {
        return Err(Refusal::Http(400, flaw.clone()));
    }
    fate.shop = protocol.admit(call, world)?;
    world.caller.clone_from(&fate.shop);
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
        _ => {}
    }

    let Some(reply) = world.script.reply(call) else {
        let payload = bend(fate.fault, call, world.script.next_seed(), |call| {
            protocol.run(call, fate.shop.as_deref(), world)
        })?;
        fate.took_effect = true;
        return Ok(Delivery::Envelope(Ok(payload), None));
    };
    Ok(follow(reply, protocol, call, world, fate))
}

/// Gives a scripted reply. The record tells of the method's own outcome, if that ran.
fn follow(
    reply: Reply,
    protocol: &dyn Protocol,
    call: &Call,
    world: &mut World,
    fate: &mut Fate,
) -> Delivery {
    let delivery = match reply.content {
        Content::Payload(payload) => Delivery::Envelope(Ok(payload), reply.status),
        Content::Error(wording) => Delivery::of(protocol.word(call, wording.into()), reply.status),
        Content::Raw(answer) => Delivery::of(Err(answer), reply.status),
    };
    if reply.after_running {
        match protocol.run(call, fate.shop.as_deref(), world) {
            Ok(_) => fate.took_effect = true,
            Err(refusal) => {
                fate.refusal = Delivery::of(protocol.word(call, refusal), None).refusal();
            }
        }
    } else if let Delivery::Envelope(content, _) = &delivery {
        fate.took_effect = content.is_ok();
        fate.refusal = delivery.refusal();
    }
    delivery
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
