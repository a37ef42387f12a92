//! TOP's message service (TMC).

use std::fmt::Display;

use super::credentials::TOP_KEY;
use super::queue::Queue;
use crate::Sandbox;
use crate::arguments::Arguments;
use crate::clock;
use crate::document::{Document, object};
use crate::refusal::Outcome;
use crate::shop::{SELLER_ID, SELLER_NICK};
use crate::world::World;

impl Sandbox {
    /// Queues a message for `taobao.tmc.messages.consume`, and returns its id. The content is JSON
    /// text, or anything that displays as such.
    pub fn publish(&self, topic: impl Into<String>, content: impl Display) -> u64 {
        let (topic, content) = (topic.into(), content.to_string());
        let mut world = self.world.lock();
        let now = world.clock.now();
        world.state::<Queue>().publish(topic, content, now)
    }

    /// The ids of the published messages that have not been confirmed.
    pub fn unconfirmed(&self) -> Vec<u64> {
        self.world.lock().state::<Queue>().unconfirmed()
    }
}

pub(super) fn consume(arguments: Arguments<'_>, world: &mut World) -> Outcome {
    let quantity = arguments.within("quantity", 10..=200).or(100)?;
    let wait = world.redeliver_after;
    let messages = world
        .state::<Queue>()
        .consume(quantity, wait)
        .map(|message| {
            object! {
                "id": message.id,
                "topic": &message.topic,
                "content": &message.content,
                "pub_app_key": TOP_KEY,
                "pub_time": clock::civil(message.published),
                "user_id": SELLER_ID,
                "user_nick": SELLER_NICK,
            }
        });
    Ok(object! { "messages": Document::list(messages) })
}

pub(super) fn confirm(arguments: Arguments<'_>, world: &mut World) -> Outcome {
    for id in arguments.joined("s_message_ids", 200).required()? {
        world.state::<Queue>().confirm(id);
    }
    Ok(object! { "is_success": true })
}
