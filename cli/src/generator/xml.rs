//! Descriptions of methods that speak XML, in which the one parameter is the root element.

use super::{
    dialect::XmlRoots,
    schema::{Kind, Param, Scalar},
};

impl XmlRoots {
    /// What the request's root holds, in the shapes that are written as its XML.
    pub(super) fn request_fields(&self, params: Vec<Param>) -> Vec<Param> {
        let mut fields = inside(self.request, params);
        fields.iter_mut().for_each(wrap_lists);
        fields
    }

    /// What the response's root holds. The decoder finds a list's items by itself.
    pub(super) fn response_fields(&self, params: Vec<Param>) -> Vec<Param> {
        let mut fields = inside(self.response, params);
        fields.retain(|field| !self.in_response.contains(&&*field.name));
        fields
    }
}

fn inside(root: &str, params: Vec<Param>) -> Vec<Param> {
    let unwrap = |param: Param| match param.kind {
        Kind::Object { fields, .. } if param.name == root => fields,
        _ => vec![param],
    };
    params.into_iter().flat_map(unwrap).collect()
}

/// A field's list repeats the field's element, but `orderLines: OrderLine[]` describes one
/// `<orderLines>` around many `<orderLine>`.
fn wrap_lists(param: &mut Param) {
    if let Kind::Object { fields, .. } = &mut param.kind {
        // `snList: { sn: String[] }` has described its wrapper already.
        if matches!(&fields[..], [only] if only.lists > 0 && matches!(only.kind, Kind::Scalar(_))) {
            return;
        }
        fields.iter_mut().for_each(wrap_lists);
    }
    if param.lists == 0 {
        return;
    }
    let item_name = match &param.kind {
        Kind::Object { type_name, .. } if !type_name.is_empty() => {
            let mut letters = type_name.chars();
            letters
                .next()
                .into_iter()
                .flat_map(char::to_lowercase)
                .chain(letters)
                .collect()
        }
        Kind::Scalar(Scalar::Text) => "string".to_owned(),
        _ => "number".to_owned(),
    };
    let mut items = Param::new(&item_name, std::mem::replace(&mut param.kind, Kind::Bytes));
    (items.lists, items.required) = (std::mem::take(&mut param.lists), true);
    items.description.clone_from(&param.description);
    param.kind = Kind::object(&param.name, vec![items]);
}
