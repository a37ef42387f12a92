//! WeChat's lists of ids. Where WeChat promises nothing, these do the least helpful thing: the ids
//! come in no order of time, and a key counts rows, so pages shift when a row leaves.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::RangeInclusive;

use super::number;
use crate::arguments::Arguments;
use crate::clock::{DAY, SECOND};
use crate::document::{Document, object};
use crate::refusal::Refusal;

/// The window between two parameters, with both of its ends.
pub(super) fn window(
    arguments: Arguments<'_>,
    names: [&'static str; 2],
    most_days: i64,
) -> Result<RangeInclusive<i64>, Refusal> {
    let time =
        |name| Ok::<_, Refusal>(i64::from(number::<u32>(arguments, name).required()?) * SECOND);
    let (start, end) = (time(names[0])?, time(names[1])?);
    if !(0..=most_days * DAY).contains(&(end - start)) {
        let message = format!("invalid args: a window is at most {most_days} days long");
        return Err(Refusal::worded("40097", message));
    }
    Ok(start..=end)
}

/// One page of `ids` under `name`, with the next key. Says too whether more follow.
pub(super) fn page(
    arguments: Arguments<'_>,
    name: &'static str,
    mut ids: Vec<u64>,
    size: usize,
) -> Result<(Document, bool), Refusal> {
    let mut others = arguments.0.clone();
    others["next_key"] = "".into();
    let asked = format!("{:x}-", hash(others.to_string()));
    let offset = match arguments.text("next_key").or("")? {
        "" => Some(0_usize),
        key => key
            .strip_prefix(&asked)
            .and_then(|offset| offset.parse().ok()),
    };
    let offset = offset.ok_or_else(|| Refusal::worded("606006", "请求参数与上一页不一致"))?;
    ids.sort_by_cached_key(|id| hash(id));
    let page = ids.iter().skip(offset).take(size).map(u64::to_string);
    let next = offset.saturating_add(size).min(ids.len());
    let reply = object! { "next_key": format!("{asked}{next}") };
    Ok((reply.with(name, Document::list(page)), next < ids.len()))
}

pub(super) fn flagged((page, has_more): (Document, bool)) -> Document {
    page.with("has_more", has_more)
}

pub(super) fn page_size(arguments: Arguments<'_>, most: usize) -> Result<usize, Refusal> {
    number::<usize>(arguments, "page_size").required()?;
    arguments.within("page_size", 1..=most).required()
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
