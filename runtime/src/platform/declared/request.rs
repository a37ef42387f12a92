//! From an attempt to its HTTP request: the path, the body, the signature, and where each goes.

use std::borrow::Cow;

use http::{HeaderValue, Method};
use serde::{Serialize, Serializer};

use super::business::{Business, check_commas};
use super::template::Values;
use super::{App, Body, Declaration, Filter, Param, Piece, Place, Placement, Slot, Written};
use crate::platform::layout::{FORM, JSON, XML, form, object_of_texts};
use crate::platform::{Attempt, Encoding, HttpRequest, Layout, TimeFormat};
use crate::value::write_quoted;
use crate::{Error, ErrorKind};

/// One attempt on its way to being a request.
struct Draft<'a> {
    platform: &'a Declaration,
    attempt: &'a Attempt<'a>,
    business: &'a Business<'a>,
    kind: Kind,
    /// Where a POST has the business parameters that go by their names, unless the request says.
    named_in: Place,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Get,
    Post,
    Upload,
}

type Content = (HeaderValue, Vec<u8>);

impl Declaration {
    #[doc(hidden)]
    pub fn sign(&self, attempt: &Attempt<'_>, app: &App<'_>) -> Result<HttpRequest, Error> {
        let endpoint = attempt.endpoint();
        if !self.methods.allows(endpoint.method()) {
            return Err(Error::invalid(self.method_advice().concat()));
        }
        if endpoint.service().is_none() && self.takes_key("service") {
            return Err(Error::invalid(
                "this platform's methods have a second name: give it with `Endpoint::with_service`",
            ));
        }
        let kind = if attempt.params().files().len() > 0 {
            Kind::Upload
        } else if self.is_get(endpoint.stated_verb(), endpoint.is_idempotent()) {
            Kind::Get
        } else {
            Kind::Post
        };
        if kind == Kind::Get && self.url_limit.is_some() && attempt.wants_signed_text() {
            // Masks make a URL shorter, so only the true one shows whether it is too long.
            let unmasked = Attempt {
                signed_text: None,
                ..*attempt
            };
            if self.sign_as(kind, &unmasked, app)?.method() == Method::POST {
                return self.sign_as(Kind::Post, attempt, app);
            }
        }
        self.sign_as(kind, attempt, app)
    }

    /// Refuses a field with `not_blank`.
    #[doc(hidden)]
    pub fn check_not_blank(name: &str, value: &str) -> Result<(), Error> {
        if value.is_empty() {
            let message = format!("the app's `{name}` is blank");
            return Err(Error::new(ErrorKind::Credentials, message));
        }
        Ok(())
    }

    fn sign_as(
        &self,
        kind: Kind,
        attempt: &Attempt<'_>,
        app: &App<'_>,
    ) -> Result<HttpRequest, Error> {
        let business = &Business::of(self, attempt, kind == Kind::Post)?;
        let draft = Draft::new(self, attempt, business, kind);
        draft.check_business()?;

        let endpoint = attempt.endpoint();
        let signing = self.signing.as_ref();
        let signing = signing.map(|signing| (signing, &signing.methods[app.sign_method]));
        let time = self.time.map(|format| format.format(attempt.time()));
        let mut version = itoa::Buffer::new();
        let (mut room, pairs);
        let mut values = Values {
            fields: app.fields,
            method: endpoint.method(),
            service: endpoint.service().unwrap_or_default(),
            version: version.format(endpoint.version()),
            time: time.as_deref().unwrap_or_default(),
            nonce: attempt.nonce(),
            token: attempt.token().unwrap_or_default(),
            shop: attempt.shop().unwrap_or_default(),
            business: &business.together,
            document: business.document.as_ref().map_or("", |it| &it.text),
            sign_method: signing.map_or("", |(_, method)| method.name),
            is_masked: attempt.wants_signed_text(),
            ..Values::default()
        };

        let path = draft.path(&values)?;
        values.path = &path;
        let signed_body = match draft.kind {
            Kind::Post if self.reads_body => draft.body(&values)?,
            _ => None,
        };
        if let Some((_, body)) = &signed_body {
            values.body = str::from_utf8(body).unwrap_or_default();
        }
        if let Some((signing, method)) = signing {
            if method.has_pairs() {
                pairs = signing.pairs(self.params, &business.named, &values);
                values.pairs = &pairs;
            }
            attempt.show_signed_text(|| values.fill(method.text).into_owned());
            room = [0; 64];
            values.sign = method.sign(&values, app.hmac_key, &mut room);
        }

        let mut layout = draft.head(&values)?;
        let in_body = || draft.pairs_in(Place::Body, &values);
        match draft.kind {
            Kind::Upload => return layout.post_multipart(in_body(), attempt.params().files()),
            Kind::Get if layout.query_within(self.url_limit, in_body()) => return layout.get(),
            // It is too long for a GET, and as a POST it has another signature.
            Kind::Get if self.reads_body || self.business == Placement::InBody => {
                return self.sign_as(Kind::Post, attempt, app);
            }
            Kind::Get | Kind::Post => {}
        }
        let body = if self.reads_body {
            signed_body
        } else {
            draft.body(&values)?
        };
        layout.post_content(body)
    }
}

impl<'a> Draft<'a> {
    fn new(
        platform: &'a Declaration,
        attempt: &'a Attempt<'a>,
        business: &'a Business<'a>,
        kind: Kind,
    ) -> Self {
        let (kind, named_in) = match platform.body {
            _ if business.document.is_some() => (Kind::Post, Place::Query),
            Body::None | Body::JsonTemplate(_) | Body::XmlTemplate(_) if kind != Kind::Upload => {
                (kind, Place::Query)
            }
            _ => (kind, Place::Body),
        };
        Self {
            platform,
            attempt,
            business,
            kind,
            named_in,
        }
    }

    fn check_business(&self) -> Result<(), Error> {
        let (platform, params) = (self.platform, self.attempt.params());
        let names = self.business.named.pairs().map(|(name, _)| name);
        let mut names = names.chain(params.files().map(|(name, _)| name));
        if let Some(name) = names.find(|name| (platform.is_system)(name)) {
            return Err(Attempt::reserved(name));
        }
        if self.business.document.is_some() && params.files().len() > 0 {
            return Err(Error::invalid(
                "a request has files or a whole body, not both",
            ));
        }
        if platform.comma_lists && platform.written_as != Written::Flat {
            let keeps_types = self.kind == Kind::Post && matches!(platform.body, Body::Json);
            let is_named = |name: &str| self.business.named.pairs().any(|pair| pair.0 == name);
            check_commas(params, |name| {
                (!keeps_types || self.place_of(name) == Place::Query) && is_named(name)
            })?;
        }
        Ok(())
    }

    fn path<'v>(&self, values: &Values<'v>) -> Result<Cow<'v, str>, Error> {
        let uploads = self.platform.files.filter(|_| self.kind == Kind::Upload);
        let template = uploads.and_then(|it| it.path).unwrap_or(self.platform.path);
        let leads_elsewhere = |piece: &Piece| {
            piece.filters.last() == Some(&Filter::InPath)
                && matches!(values.get(piece.slot), "" | "." | "..")
        };
        if template.iter().any(leads_elsewhere) {
            return Err(Error::invalid(
                "a value that is a part of the path, such as the shop's id, is missing, `.` or `..`",
            ));
        }
        Ok(values.fill(template))
    }

    /// The URL, with what is in the query whatever the verb, and the headers.
    fn head(&self, values: &Values<'_>) -> Result<Layout<'a>, Error> {
        let uploads = self.platform.files.filter(|_| self.kind == Kind::Upload);
        let layout = match uploads.and_then(|it| it.host) {
            Some(host) => self.attempt.layout_on(host, values.path),
            None => self.attempt.layout(values.path),
        };
        let mut layout = layout.query(self.pairs_in(Place::Query, values));
        for (name, template) in self.platform.headers {
            let value = values.param(template);
            if !value.is_empty() {
                layout = layout.header(name, &value)?;
            }
        }
        for secret in self.platform.filtered_secrets.chunks(1) {
            layout.conceal(values.param(secret).into());
        }
        Ok(layout)
    }

    fn place_of(&self, name: &str) -> Place {
        if self.attempt.endpoint().query().contains(&name) {
            Place::Query
        } else {
            self.named_in
        }
    }

    fn system_in<'v>(
        &self,
        place: Place,
        values: &'v Values<'v>,
    ) -> impl Iterator<Item = (&'v Param, Cow<'v, str>)> + Clone + use<'v> {
        // A document takes the whole body.
        let has_document = self.business.document.is_some();
        let is_here = move |param: &&Param| match param.place {
            Place::Body if has_document => place == Place::Query,
            own => own == place,
        };
        let params = self.platform.params.iter().filter(is_here);
        params
            .map(|param| (param, values.param(param.value)))
            .filter(|(_, value)| !value.is_empty())
    }

    /// The system parameters, and then the business ones.
    fn pairs_in<'v>(
        &'v self,
        place: Place,
        values: &'v Values<'v>,
    ) -> impl Iterator<Item = (&'v str, Cow<'v, str>)> + Clone {
        let system = self.system_in(place, values);
        let may_have_any = place == self.named_in || !self.attempt.endpoint().query().is_empty();
        let business = may_have_any
            .then(|| self.business.named.pairs())
            .into_iter()
            .flatten();
        let business = business.filter(move |(name, _)| self.place_of(name) == place);
        let system = system.map(|(param, value)| (param.name, value));
        system.chain(business.map(|(name, value)| (name, value.into())))
    }

    /// The body of a POST with no files.
    fn body(&self, values: &Values<'_>) -> Result<Option<Content>, Error> {
        if let Some(document) = &self.business.document {
            let content_type = Layout::content_type(document.content_type)?;
            return Ok(Some((content_type, document.text.clone().into())));
        }
        let pairs = self.pairs_in(Place::Body, values);
        let filled = |template| values.fill(template).into_owned().into_bytes();
        Ok(Some(match self.platform.body {
            Body::None => return Ok(None),
            Body::Form => (FORM, form(pairs)),
            Body::Json => (JSON, self.object(values).into()),
            Body::JsonOfTexts => (JSON, object_of_texts(pairs)),
            Body::Xml => {
                let xml = Encoding::xml(self.platform.xml_root, TimeFormat::Local);
                (XML, xml.encode(&InOrder(pairs))?.into())
            }
            Body::JsonTemplate(template) => (JSON, filled(template)),
            Body::XmlTemplate(template) => (XML, filled(template)),
        }))
    }

    /// A JSON body whose values keep their types.
    fn object(&self, values: &Values<'_>) -> String {
        let is_epoch = matches!(
            self.platform.time,
            Some(TimeFormat::EpochSeconds | TimeFormat::EpochMillis)
        );
        let mut json = String::from('{');
        for (param, value) in self.system_in(Place::Body, values) {
            let is_json = match param.value {
                [Piece { slot, filters: [] }] => match slot {
                    Slot::Time => is_epoch,
                    Slot::Business | Slot::BusinessUnlessEmpty => {
                        self.platform.written_as == Written::Json
                    }
                    _ => false,
                },
                _ => false,
            };
            write_quoted(&mut json, param.name);
            json.push(':');
            if is_json {
                json.push_str(&value);
            } else {
                write_quoted(&mut json, &value);
            }
            json.push(',');
        }
        if self.platform.business == Placement::Beside && values.business != "{}" {
            return json + values.business.trim_start_matches('{');
        }
        json.truncate(json.trim_end_matches(',').len());
        json + "}"
    }
}

/// Pairs as a map that keeps their order.
struct InOrder<I>(I);

impl<'a, I: Iterator<Item = (&'a str, Cow<'a, str>)> + Clone> Serialize for InOrder<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.clone())
    }
}
