//! A schema as Rust items, each with its final name and type.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{
    names::{self, Scope},
    schema::{Kind, Param, Request, Scalar, Schema},
};

pub const REPLY: &str = "Reply";

#[derive(Debug)]
pub struct Module<'a> {
    pub schema: &'a Schema,
    /// The request first, and each type before those that it holds.
    pub structs: Vec<Struct<'a>>,
    /// What `Reply` is, or is an alias of. None where a success carries nothing.
    pub reply: Option<Type>,
    /// The steps from the envelope's payload to `Reply`, past wrappers that hold nothing else.
    pub payload_path: Vec<&'a str>,
    /// The items of `kaifang` that the types use.
    pub imports: BTreeSet<&'static str>,
    /// What had to be left untyped or left out.
    pub gaps: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Request,
    /// A part of a request.
    Sent,
    /// A reply, or a part of one.
    Received,
}

#[derive(Debug)]
pub struct Struct<'a> {
    pub name: String,
    pub role: Role,
    pub description: &'a str,
    pub fields: Vec<Field<'a>>,
}

#[derive(Debug)]
pub struct Field<'a> {
    pub param: &'a Param,
    pub name: String,
    pub ty: Type,
}

#[derive(Debug, Clone)]
pub struct Type {
    pub text: String,
    /// Its name without the lists, options and boxes around it.
    element: String,
    pub has_default: bool,
    /// Why it is a `Value`.
    pub untyped: Option<&'static str>,
}

impl Type {
    fn new(text: &str, has_default: bool) -> Self {
        Self {
            text: text.to_owned(),
            element: text.to_owned(),
            has_default,
            untyped: None,
        }
    }

    fn inside(self, wrapper: &str) -> Self {
        Self {
            text: format!("{wrapper}<{}>", self.text),
            has_default: true,
            ..self
        }
    }
}

impl<'a> Module<'a> {
    pub fn new(schema: &'a Schema) -> Self {
        let module = Self {
            schema,
            structs: Vec::new(),
            reply: None,
            payload_path: Vec::new(),
            imports: BTreeSet::new(),
            gaps: Vec::new(),
        };
        let mut builder = Builder {
            module,
            types: Scope::of_types(),
            defined: HashMap::new(),
            open: Vec::new(),
        };
        if let Some(request) = &schema.request {
            builder.request(request);
        }
        if let Some(payload) = &schema.reply.payload {
            builder.reply(payload);
        }
        builder.module
    }

    /// The struct that a type is, or holds.
    pub fn find(&self, ty: &Type) -> Option<&Struct<'a>> {
        self.structs.iter().find(|item| item.name == ty.element)
    }
}

struct Builder<'a> {
    module: Module<'a>,
    types: Scope,
    /// The structs so far, by [`outline`], so that one type in two places is defined once.
    defined: HashMap<(Role, String), Type>,
    /// The structs that are being defined, outermost first: described name, then Rust name.
    open: Vec<(&'a str, String)>,
}

impl<'a> Builder<'a> {
    fn request(&mut self, request: &'a Request) {
        let method = &self.module.schema.name;
        let short = method.strip_prefix(request.catalogue.prefix);
        let short = short.unwrap_or(method);
        let name = self.types.type_name(&[short, &format!("request {short}")]);
        self.module.imports.insert("open_api");

        let is_own = |param: &&Param| request.catalogue.reserves(&param.name);
        let (own, params): (Vec<_>, Vec<_>) = request.params.iter().partition(is_own);
        for Param { name, .. } in own {
            self.module
                .gaps
                .push(format!("left out `{name}`, which the client fills in"));
        }
        self.define(&name, Role::Request, "", "", params);
    }

    fn reply(&mut self, mut payload: &'a Param) {
        // A saved reply's types must fit the request that its user declares.
        while let Some(member) = only_member(payload)
            && self.module.schema.request.is_some()
        {
            self.module.payload_path.push(&member.name);
            payload = member;
        }
        let ty = match &payload.kind {
            Kind::Object { type_name, fields }
                if payload.lists == 0
                    && !fields.is_empty()
                    && (self.module.payload_path.is_empty()
                        || [type_name, &payload.name]
                            .iter()
                            .all(|n| names::says_nothing(n))) =>
            {
                self.define(REPLY, Role::Received, type_name, "", fields)
            }
            _ => self.value_type(payload, Role::Received),
        };
        if let Some(why) = ty.untyped {
            self.module
                .gaps
                .push(format!("`{REPLY}` is untyped: {why}"));
        }
        self.module.reply = Some(ty);
    }

    fn define(
        &mut self,
        name: &str,
        role: Role,
        type_name: &'a str,
        description: &'a str,
        params: impl IntoIterator<Item = &'a Param>,
    ) -> Type {
        let place = self.module.structs.len();
        self.open.push((type_name, name.to_owned()));
        self.module.structs.push(Struct {
            name: name.to_owned(),
            role,
            description,
            fields: Vec::new(),
        });

        let (mut scope, mut seen, mut fields) = (Scope::default(), HashSet::new(), Vec::new());
        for param in params {
            if !seen.insert(&param.name) {
                self.module
                    .gaps
                    .push(format!("left out a second `{}` in `{name}`", param.name));
                continue;
            }
            let field = Field {
                param,
                name: scope.field(&param.name),
                ty: self.field_type(param, role),
            };
            if let Some(why) = field.ty.untyped {
                self.module
                    .gaps
                    .push(format!("`{name}::{}` is untyped: {why}", field.name));
            }
            fields.push(field);
        }

        self.open.pop();
        let ty = Type::new(name, fields.iter().all(|field| field.ty.has_default));
        self.module.structs[place].fields = fields;
        ty
    }

    /// Gateways leave out any field of a reply, whatever its description says.
    fn field_type(&mut self, param: &'a Param, role: Role) -> Type {
        let ty = self.value_type(param, role);
        let bare = match role {
            Role::Received => param.lists > 0,
            // A type that had to contain itself could never be built.
            Role::Request | Role::Sent => param.required && !ty.text.starts_with("Box<"),
        };
        if bare { ty } else { ty.inside("Option") }
    }

    fn value_type(&mut self, param: &'a Param, role: Role) -> Type {
        let element = match &param.kind {
            Kind::Scalar(Scalar::Text) => Type::new("String", true),
            Kind::Scalar(Scalar::Masked) => self.import("Masked", true),
            Kind::Scalar(Scalar::Bool) => Type::new("bool", true),
            Kind::Scalar(Scalar::Id) => Type::new("u64", true),
            Kind::Scalar(Scalar::Integer) => Type::new("i64", true),
            Kind::Scalar(Scalar::Decimal) => self.import("Decimal", true),
            Kind::Scalar(Scalar::Fen) => self.import("Fen", true),
            Kind::Scalar(Scalar::Time) => self.import("Timestamp", false),
            Kind::Bytes if role == Role::Request && param.lists == 0 => self.import("File", false),
            Kind::Bytes => self.untyped("it is bytes, and how they are written is not described"),
            Kind::JsonText => {
                let value = self.untyped("it is JSON text, whose content is not described");
                // A request's own fields have the `json` key for this.
                if role == Role::Request {
                    value
                } else {
                    value.inside(&self.import("JsonText", true).text)
                }
            }
            Kind::Object { type_name, fields } if fields.is_empty() => {
                self.enclosing(param, type_name)
            }
            Kind::Object { type_name, fields } => self.nested(param, type_name, fields, role),
            Kind::Unknown(why) => self.untyped(why),
        };
        (0..param.lists).fold(element, |ty, _| ty.inside("Vec"))
    }

    /// A type without fields is how a description says that a type contains itself.
    fn enclosing(&mut self, param: &Param, type_name: &str) -> Type {
        let mut open = self.open.iter().rev();
        match open.find(|(described, _)| *described == type_name && !type_name.is_empty()) {
            Some((_, name)) if param.lists == 0 => Type::new(name, true).inside("Box"),
            Some((_, name)) => Type::new(name, true),
            None => self.untyped("none of its fields is described"),
        }
    }

    fn nested(
        &mut self,
        param: &'a Param,
        type_name: &'a str,
        fields: &'a [Param],
        role: Role,
    ) -> Type {
        let role = if role == Role::Request {
            Role::Sent
        } else {
            role
        };
        let key = (role, outline(&param.kind));
        if let Some(ty) = self.defined.get(&key) {
            return ty.clone();
        }
        let name = self.name_for(param, type_name);
        let ty = self.define(&name, role, type_name, &param.description, fields);
        self.defined.insert(key, ty.clone());
        ty
    }

    /// A struct is called after its type, or else after the field that holds it.
    fn name_for(&mut self, param: &Param, type_name: &str) -> String {
        let is_list = param.lists > 0;
        let mut field = param.name.clone();
        if is_list {
            field = names::singular(&field);
        }
        // A list's type often has the list's own name, in the plural.
        let is_telling = !(names::says_nothing(type_name)
            || (is_list && names::are_alike(type_name, &param.name)));
        let best = if is_telling {
            type_name
        } else if !names::says_nothing(&field) {
            &field
        } else if is_list {
            "Row"
        } else {
            type_name
        };
        let parent = self.open.last().map_or(REPLY, |(_, parent)| parent);
        self.types
            .type_name(&[best, &field, &format!("{parent} {field}")])
    }

    fn import(&mut self, name: &'static str, has_default: bool) -> Type {
        self.module.imports.insert(name);
        Type::new(name, has_default)
    }

    fn untyped(&mut self, why: &'static str) -> Type {
        Type {
            untyped: Some(why),
            ..self.import("Value", true)
        }
    }
}

/// The struct or list that is all that a struct holds. A lone scalar needs its name to be understood.
fn only_member(wrapper: &Param) -> Option<&Param> {
    let Kind::Object { fields, .. } = &wrapper.kind else {
        return None;
    };
    let [member] = &fields[..] else {
        return None;
    };
    let is_described = match &member.kind {
        Kind::Object { fields, .. } => !fields.is_empty(),
        Kind::Scalar(_) => member.lists > 0,
        Kind::Bytes | Kind::JsonText | Kind::Unknown(_) => false,
    };
    (wrapper.lists == 0 && is_described && super::success::is_a_step(member)).then_some(member)
}

/// All about a type that affects its code, and nothing of its descriptions.
fn outline(kind: &Kind) -> String {
    let Kind::Object { type_name, fields } = kind else {
        return format!("{kind:?}");
    };
    let field = |p: &Param| {
        format!(
            "{:?} {} {} {}",
            p.name,
            p.lists,
            p.required,
            outline(&p.kind)
        )
    };
    format!(
        "{type_name:?}({})",
        fields.iter().map(field).collect::<Vec<_>>().join(",")
    )
}
