//! TOP's `fields` parameter: a reply holds only what was asked for.

use crate::arguments::Arguments;
use crate::document::Document;
use crate::refusal::Refusal;

pub(super) struct Wanted<'a>(Vec<&'a str>);

impl<'a> Wanted<'a> {
    pub fn read(arguments: Arguments<'a>) -> Result<Self, Refusal> {
        Ok(Self(
            arguments
                .text("fields")
                .required()?
                .split(',')
                .map(str::trim)
                .collect(),
        ))
    }

    pub fn names(&self, field: &str) -> bool {
        self.0.contains(&field)
    }

    /// A list is asked for whole (`orders`, `sku`) or by its elements' fields (`orders.oid`).
    pub fn select(&self, document: Document) -> Document {
        match document {
            Document::List(items) => items.into_iter().map(|item| self.select(item)).collect(),
            Document::Object(fields) => {
                let fields = fields.into_iter().filter_map(|(name, value)| {
                    let value = self.select_field(&name, value)?;
                    Some((name, value))
                });
                Document::Object(fields.collect())
            }
            scalar => scalar,
        }
    }

    fn select_field(&self, name: &str, value: Document) -> Option<Document> {
        if !matches!(value, Document::List(_)) {
            return self.0.contains(&name).then_some(value);
        }
        let names_it = |asked: &str| asked == name || Some(asked) == name.strip_suffix('s');
        if self.0.iter().copied().any(names_it) {
            return Some(value);
        }
        let paths = self.0.iter().filter_map(|asked| asked.split_once('.'));
        let inner: Vec<_> = paths
            .filter(|(list, _)| names_it(list))
            .map(|(_, inner)| inner)
            .collect();
        (!inner.is_empty()).then(|| Wanted(inner).select(value))
    }
}
