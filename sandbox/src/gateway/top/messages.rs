//! TOP's message service (TMC).

use crate::arguments::Arguments;
use crate::clock;
use crate::credentials::TOP_KEY;
use crate::document::{Document, object};
use crate::refusal::Outcome;
use crate::shop::{SELLER_ID, SELLER_NICK};
use crate::world::World;

pub(super) fn consume(arguments: Arguments<'_>, world: &mut World) -> Outcome {
    let quantity = arguments.within("quantity", 10..=200).or(100)?;
    let messages = world.messages.consume(quantity).map(|message| {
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
        world.messages.confirm(id);
    }
    Ok(object! { "is_success": true })
}
