//! The faults of lists. Each runs the method for another page than was asked for, or edits its rows.

use serde_json::Value;

use super::Fault;
use crate::document::Document;
use crate::gateway::{Call, Gateway};
use crate::refusal::Outcome;

/// What a list calls its page's number and size, and the number of its first page.
fn spelling(call: &Call) -> (&'static str, &'static str, i64) {
    match call.gateway {
        Gateway::Ymatou => ("page_no", "page_rows", 1),
        Gateway::Zhangzhongyun => ("page", "per_page", 1),
        Gateway::Douyin => ("page", "size", (call.method == "product.listV2").into()),
        Gateway::Kuaishou => ("pageNumber", "pageSize", 1),
        Gateway::Jd if call.method.ends_with("queryPageList") => ("pageIndex", "pageSize", 1),
        Gateway::Jd if call.method.ends_with("sync.list") => ("pageNumber", "pageSize", 1),
        Gateway::Jd if call.method.ends_with("SkuList") => ("pageNo", "page_size", 1),
        Gateway::Jd | Gateway::Pinduoduo => ("page", "page_size", 1),
        _ => ("page_no", "page_size", 1),
    }
}

/// Answers `call` through `run`, as a gateway with this fault would.
pub(crate) fn bend(
    fault: Option<Fault>,
    call: &Call,
    seed: u64,
    mut run: impl FnMut(&Call) -> Outcome,
) -> Outcome {
    let (page_name, size_name, first) = spelling(call);
    let page = || number(call, page_name).unwrap_or(first);
    match fault {
        Some(Fault::MissingRows(count)) => {
            let mut reply = run(call)?;
            if let Some(rows) = rows(&mut reply) {
                rows.truncate(rows.len().saturating_sub(count));
            }
            Ok(reply)
        }
        Some(Fault::PageSizeCap(most)) => {
            let size = number(call, size_name).unwrap_or(i64::MAX);
            run(&with(call, size_name, size.min(most.into())))
        }
        Some(Fault::PageNumberCap(pages)) => {
            let last = first + i64::from(pages.max(1)) - 1;
            run(&with(call, page_name, page().min(last)))
        }
        Some(Fault::WrongPage(by)) => {
            let other = page().saturating_add(by.into()).max(first);
            run(&with(call, page_name, other))
        }
        Some(Fault::Shuffle) => {
            let mut reply = run(call)?;
            // A list that ignores the page's number has only cursors, which fix its order.
            let (mut all, mut start, mut before) = (Vec::new(), 0, String::new());
            for number in first.. {
                let mut other = run(&with(call, page_name, number)).unwrap_or(Document::Null);
                let text = other.to_json();
                match rows(&mut other) {
                    Some(_) if text == before => return Ok(reply),
                    Some(rows) if !rows.is_empty() => {
                        start += if number < page() { rows.len() } else { 0 };
                        all.append(rows);
                    }
                    _ => break,
                }
                before = text;
            }
            fastrand::Rng::with_seed(seed).shuffle(&mut all);
            if let Some(rows) = rows(&mut reply) {
                *rows = all.into_iter().skip(start).take(rows.len()).collect();
            }
            Ok(reply)
        }
        _ => run(call),
    }
}

fn number(call: &Call, name: &'static str) -> Option<i64> {
    call.arguments().integer(name).optional().ok()?
}

fn with(call: &Call, name: &str, number: i64) -> Call {
    let mut call = call.clone();
    if let Value::Object(params) = &mut call.params {
        params.insert(name.to_owned(), number.into());
    }
    call
}

/// The first list in a reply.
fn rows(reply: &mut Document) -> Option<&mut Vec<Document>> {
    match reply {
        Document::List(rows) => Some(rows),
        Document::Object(fields) => fields.iter_mut().find_map(|(_, value)| rows(value)),
        _ => None,
    }
}
