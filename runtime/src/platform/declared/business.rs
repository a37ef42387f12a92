//! Which business parameters of one request go by their names, and which go together.
//!
//! Fields are written before the verb is known, in the form that the platform's POST needs. A GET,
//! a field in the query, and JSON that is signed as pairs need the other form, which is made here.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::{Body, Declaration, Placement, WholeBody, Written};
use crate::decode::{Document, Node};
use crate::params::Params;
use crate::platform::Attempt;
use crate::value::write_quoted;
use crate::{Error, RawJson};

pub(super) struct Business<'a> {
    /// Those that go by their names.
    pub named: Cow<'a, Params>,
    /// `{json}` or `{xml}`: all but those that the request puts in the query.
    pub together: Cow<'a, str>,
    pub document: Option<WholeBody>,
}

impl<'a> Business<'a> {
    pub fn of(
        platform: &Declaration,
        attempt: &Attempt<'a>,
        is_plain_post: bool,
    ) -> Result<Self, Error> {
        let params = attempt.params();
        let mut business = Self {
            named: Cow::Borrowed(params),
            together: "".into(),
            document: None,
        };
        if platform.written_as != Written::Flat {
            business.divide(platform, attempt, is_plain_post)?;
        }
        if let Some(find) = platform.document
            && let Some(document) = find(&business.named)?
        {
            let others = business.named.pairs();
            let others = others.filter(|(name, _)| *name != document.name);
            business.named = Cow::Owned(others.collect());
            business.document = Some(document);
        }
        Ok(business)
    }

    fn divide(
        &mut self,
        platform: &Declaration,
        attempt: &Attempt<'a>,
        is_plain_post: bool,
    ) -> Result<(), Error> {
        let all_by_name = match platform.business {
            Placement::Beside => true,
            Placement::InParam => false,
            Placement::InBody => !is_plain_post,
        };
        let (params, in_query) = (attempt.params(), attempt.endpoint().query());
        // A request for tokens has flat parameters on every platform.
        let is_flat = params.pairs().next().is_some();
        if !is_flat {
            self.together = params.xml().or(params.json()).unwrap_or("{}").into();
            if !all_by_name && in_query.is_empty() {
                return Ok(());
            }
        }

        let json: Cow<'_, str> = if is_flat {
            let texts: BTreeMap<_, _> = params.pairs().collect();
            serde_json::to_string(&texts).map_err(unsendable)?.into()
        } else {
            params.json().unwrap_or("{}").into()
        };
        let json = Document::json(json.as_bytes()).map_err(unsendable)?;
        let keeps_types = is_plain_post && matches!(platform.body, Body::Json);
        let (mut named, mut others) = (Vec::new(), String::from('{'));
        for (name, value) in json.root().entries() {
            let is_in_query = in_query.contains(&&*name);
            if !is_in_query {
                others.extend((others.len() > 1).then_some(','));
                write_quoted(&mut others, &name);
                others.extend([":", &value.to_json()]);
            }
            if (all_by_name || is_in_query) && !value.is_null() {
                let text = as_text(value, platform.comma_lists);
                let vanishes = text.is_empty() && (is_in_query || !keeps_types);
                if !vanishes || params.sends_as_empty_text(&name)? {
                    named.push((name, text));
                }
            }
        }
        others.push('}');
        if platform.written_as == Written::Xml || platform.canonical {
            let others: RawJson = others.parse().map_err(unsendable)?;
            self.together = platform.encoding().encode(&others)?.into();
        } else {
            self.together = others.into();
        }
        let named = named.iter().map(|(name, text)| (&**name, &**text));
        self.named = Cow::Owned(named.collect());
        Ok(())
    }
}

/// Refuses a list that is about to be sent with commas, if an element has one of its own.
pub(super) fn check_commas(params: &Params, is_sent: impl Fn(&str) -> bool) -> Result<(), Error> {
    let json = Document::json(params.json().unwrap_or("{}").as_bytes()).map_err(unsendable)?;
    let has_comma = |item: Node<'_>| item.text().is_some_and(|text| text.contains(','));
    let mut members = json.root().entries();
    match members.find(|(name, value)| value.items().any(has_comma) && is_sent(name)) {
        Some((name, _)) => Err(Error::invalid(format!(
            "`{name}` cannot be sent: an element holds a comma, which the platform would read as \
             two elements"
        ))),
        None => Ok(()),
    }
}

/// A string loses its quotes, and under `lists = "commas"` a list loses its brackets.
fn as_text(value: Node<'_>, comma_lists: bool) -> Cow<'_, str> {
    if value.is_list() && comma_lists {
        let items: Vec<_> = value.items().map(|item| as_text(item, false)).collect();
        return items.join(",").into();
    }
    value.text().unwrap_or_else(|| value.to_json().into())
}

fn unsendable(why: impl std::fmt::Display) -> Error {
    Error::invalid(format!("the parameters cannot be sent: {why}"))
}
