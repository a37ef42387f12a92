//! The keys as the runtime's `Declaration`, with all that follows from them worked out.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::ast::{Field, Holds, Platform};
use super::attr::{Body, Lists, Verb};
use super::reply::{Errors, Reply};
use super::sign::Sign;
use super::template::{Filter, Language, PLACEHOLDERS, Piece, Template};
use crate::keys::Keyed;
use crate::runtime::{optional, variant};

fn is_on(key: Option<&Keyed<bool>>) -> bool {
    key.is_some_and(|key| key.value)
}

/// What writes a platform's data.
pub struct Writer<'a> {
    platform: &'a Platform,
    kaifang: TokenStream,
    /// The runtime's module with the declaration's parts.
    pub parts: TokenStream,
    /// The fields that templates name, in the order in which the engine gets them.
    pub fields: Vec<&'a Field>,
}

impl<'a> Writer<'a> {
    pub fn new(platform: &'a Platform) -> Self {
        let kaifang = platform.keys.runtime.to_token_stream();
        let fields = platform.fields.iter();
        let fields = fields.filter(|it| platform.uses(&it.name) && !platform.is_sign_method(it));
        Self {
            platform,
            parts: quote!(#kaifang::platform::declared),
            kaifang,
            fields: fields.collect(),
        }
    }

    pub fn declaration(&self) -> TokenStream {
        let Self {
            platform,
            kaifang,
            parts,
            ..
        } = self;
        let keys = &platform.keys;
        let name = keys.name.as_ref().map(|name| &name.value);
        let aliases = keys.aliases.iter().flat_map(|aliases| &aliases.value.0);
        let example = optional(keys.example.as_ref().map(|example| &example.value));
        let usual_auth = if platform.serves_shops() {
            "Optional"
        } else {
            "None"
        };
        let auth = variant(keys.auth.as_ref().map_or(usual_auth, |auth| auth.value));
        let (request_keys, layout, encoding) =
            (self.request_keys(), self.layout(), self.encoding());
        let signing = optional(platform.sign().map(|sign| self.signing(sign)));
        let no_errors = Errors::Table(Vec::new());
        let errors = keys.errors.as_ref().map_or(&no_errors, |it| &it.value);
        let errors = errors.tokens(kaifang, parts);
        quote! {
            #kaifang::platform::Declaration {
                name: #name,
                aliases: &[#(#aliases),*],
                example: #example,
                request_keys: &[#(#request_keys),*],
                auth: #kaifang::Auth::#auth,
                signing: #signing,
                errors: #errors,
                #layout
                #encoding
            }
        }
    }

    /// A request may have a key if something reads it.
    fn request_keys(&self) -> Vec<&str> {
        let (platform, keys) = (self.platform, &self.platform.keys);
        let is_fixed = keys
            .verb
            .as_ref()
            .is_some_and(|it| it.value != Verb::GetIfIdempotent);
        let opens_itself = !matches!(
            keys.reply.as_ref().map(|it| &it.value),
            Some(Reply::Function(_))
        );
        let implied = [
            ("auth", platform.serves_shops()),
            ("verb", !is_fixed && keys.url_limit.is_none()),
            ("version", platform.uses("version")),
            ("service", platform.uses("service")),
            ("whole_reply", opens_itself),
        ];
        let implied = implied
            .into_iter()
            .filter_map(|(key, is)| is.then_some(key));
        let listed = keys.request_keys.iter().flat_map(|listed| &listed.value);
        implied.chain(listed.map(String::as_str)).collect()
    }

    fn layout(&self) -> TokenStream {
        let Self {
            platform,
            kaifang,
            parts,
            ..
        } = self;
        let keys = &platform.keys;
        let verbs = match keys.verb.as_ref().map(|verb| verb.value) {
            Some(Verb::Always(verb)) => {
                let verb = variant(verb);
                quote!(Always(#kaifang::Verb::#verb))
            }
            Some(Verb::GetIfIdempotent) => quote!(GetIfIdempotent),
            None => quote!(PostUnlessStated),
        };
        let url_limit = optional(keys.url_limit.as_ref().map(|it| it.value.0 as usize));
        let root = Template::fixed("/");
        let path = self.path(keys.path.as_ref().map_or(&root, |path| &path.value));
        let files = optional(keys.files.as_ref().map(|Keyed { value: files, .. }| {
            let host = optional(files.host.as_ref().map(|host| &host.value));
            let path = optional(files.path.as_ref().map(|path| self.path(&path.value)));
            quote!(#parts::Uploads { host: #host, path: #path })
        }));
        let headers = platform.headers().iter().map(|header| {
            let (name, value) = (&header.name, self.template(&header.template, None));
            quote!((#name, #value))
        });
        let sent = platform.query().iter().chain(platform.body_params());
        let sent = sent.map(|named| &named.name);
        let document = optional(keys.document.as_ref().map(|function| &function.value));
        let (methods, params, body) = (variant(self.methods()), self.params(), self.body());
        let (reads_body, filtered_secrets) = (platform.uses("body"), self.filtered_secrets());
        quote! {
            methods: #parts::MethodForm::#methods,
            verbs: #parts::Verbs::#verbs,
            url_limit: #url_limit,
            path: #path,
            files: #files,
            headers: &[#(#headers),*],
            params: &[#(#params),*],
            is_system: |name| match name {
                #(#sent => true,)*
                _ => false,
            },
            body: #parts::Body::#body,
            reads_body: #reads_body,
            filtered_secrets: #filtered_secrets,
            document: #document,
        }
    }

    /// A method that stands in the path must be safe there.
    fn methods(&self) -> &'static str {
        let mut pieces = self
            .platform
            .paths()
            .flat_map(|path| path.pieces.iter().enumerate());
        let in_path = pieces.find_map(|(place, piece)| match piece {
            Piece::Placeholder { name, filters } if name == "method" => Some((place, filters)),
            _ => None,
        });
        match in_path {
            _ if self.platform.keys.dotted.is_some() => "Dotted",
            Some((_, filters)) if filters.contains(&Filter::Plain("Slashes")) => "Dotted",
            Some((0, _)) => "AbsolutePath",
            Some(_) => "RelativePath",
            None => "Any",
        }
    }

    fn params(&self) -> Vec<TokenStream> {
        let Self {
            platform, parts, ..
        } = self;
        let places = [
            ("Query", platform.query()),
            ("Body", platform.body_params()),
            ("Nowhere", platform.unsent()),
        ];
        let params = places.into_iter();
        let params = params.flat_map(|(place, params)| params.iter().map(move |it| (place, it)));
        let mut params: Vec<_> = params.collect();
        params.sort_by_key(|(_, named)| named.name.value());
        let except = platform.sign().and_then(|sign| sign.except.as_ref());
        let except = except.map_or(&[][..], |except| &except.value.0);
        let params = params.into_iter().map(|(place, named)| {
            let (name, value) = (&named.name, self.template(&named.template, None));
            let is_excepted = except.iter().any(|other| other.value() == name.value());
            let (place, is_signed) = (variant(place), !is_excepted && !named.template.has("sign"));
            quote! {
                #parts::Param { name: #name, value: #value, place: #parts::Place::#place, is_signed: #is_signed }
            }
        });
        params.collect()
    }

    fn body(&self) -> TokenStream {
        match self.platform.body() {
            None => quote!(None),
            Some(Body::Form(_)) => quote!(Form),
            Some(Body::Json(_)) if is_on(self.platform.keys.json_texts.as_ref()) => {
                quote!(JsonOfTexts)
            }
            Some(Body::Json(_)) => quote!(Json),
            Some(Body::Xml(_)) => quote!(Xml),
            Some(Body::Template(body)) if body.language() == Some(Language::Xml) => {
                let template = self.template(body, Some(Language::Xml));
                quote!(XmlTemplate(#template))
            }
            Some(Body::Template(body)) => {
                let template = self.template(body, Some(Language::Json));
                quote!(JsonTemplate(#template))
            }
        }
    }

    fn encoding(&self) -> TokenStream {
        let Self {
            platform,
            kaifang,
            parts,
            ..
        } = self;
        let keys = &platform.keys;
        let holds_business = |template: &Template| template.has("json") || template.has("xml");
        let business = if platform.sent_params().any(holds_business) {
            quote!(InParam)
        } else if platform.body_template().is_some_and(holds_business) {
            quote!(InBody)
        } else {
            quote!(Beside)
        };
        let keeps_types =
            matches!(platform.body(), Some(Body::Json(_))) && !is_on(keys.json_texts.as_ref());
        let written_as = if platform.uses("xml") {
            quote!(Xml)
        } else if platform.uses("json") || keeps_types {
            quote!(Json)
        } else {
            quote!(Flat)
        };
        let format = |key: &Keyed<&str>| {
            let format = variant(key.value);
            quote!(#kaifang::platform::TimeFormat::#format)
        };
        let time = optional(
            keys.time
                .as_ref()
                .filter(|_| platform.uses("time"))
                .map(format),
        );
        let field_time = keys.field_time.as_ref().or(keys.time.as_ref());
        let field_time = field_time.map_or(quote!(#kaifang::platform::TimeFormat::Local), format);
        let xml_root = keys
            .xml_root
            .as_ref()
            .map_or("xml".into(), |root| root.value.value());
        let notes = keys
            .notes
            .as_ref()
            .map_or(quote!(&[]), |it| it.value.to_token_stream());
        let camel_case = is_on(keys.camel_case.as_ref());
        let lists = keys.lists.as_ref().map_or(Lists::Json, |it| it.value);
        let (comma_lists, commas_in_json) = (lists != Lists::Json, lists == Lists::CommasInJson);
        let canonical = keys.canonical.is_some();
        quote! {
            business: #parts::Placement::#business,
            written_as: #parts::Written::#written_as,
            xml_root: #xml_root,
            time: #time,
            field_time: #field_time,
            camel_case: #camel_case,
            comma_lists: #comma_lists,
            commas_in_json: #commas_in_json,
            canonical: #canonical,
            notes: #notes,
        }
    }

    fn signing(&self, sign: &Sign) -> TokenStream {
        let parts = &self.parts;
        let methods = sign.methods().into_iter().map(|method| {
            let name = method.name.map(syn::LitStr::value).unwrap_or_default();
            let text = method.text.map(|text| self.template(text, None));
            let (digest, output) = (method.digest.map(variant), method.output.map(variant));
            quote! {
                #parts::SignMethod {
                    name: #name,
                    text: #text,
                    digest: #parts::Digest::#digest,
                    output: #parts::Output::#output,
                }
            }
        });
        let usual = Template::fixed("{name}{value}");
        let pair = sign.pair.as_ref().map_or(&usual, |pair| &pair.value);
        let pair = self.pieces(&pair.pieces, &[], None);
        let join = sign
            .join
            .as_ref()
            .map(|join| join.value.value())
            .unwrap_or_default();
        let except = sign.except.iter().flat_map(|except| &except.value.0);
        let (sorts_by_pair, signs_empty) = (
            is_on(sign.sorts_by_pair.as_ref()),
            sign.signs_empty.is_some(),
        );
        quote! {
            #parts::Signing {
                methods: &[#(#methods),*],
                pair: #pair,
                join: #join,
                sorts_by_pair: #sorts_by_pair,
                signs_empty: #signs_empty,
                except: &[#(#except),*],
            }
        }
    }

    fn path(&self, path: &Template) -> TokenStream {
        self.template(path, Some(Language::Path))
    }

    fn filtered_secrets(&self) -> TokenStream {
        let holds = |name: &str| self.platform.field(name).map(|field| field.holds);
        let sent = self.platform.sent().flat_map(|template| &template.pieces);
        let filtered = sent.filter(|piece| {
            matches!(piece, Piece::Placeholder { name, filters }
                if !filters.is_empty() && (name == "token" || holds(name) == Some(Holds::Secret)))
        });
        self.pieces(&filtered.cloned().collect::<Vec<_>>(), &self.fields, None)
    }

    fn template(&self, template: &Template, language: Option<Language>) -> TokenStream {
        self.pieces(&template.pieces, &self.fields, language)
    }

    fn pieces(&self, all: &[Piece], fields: &[&Field], language: Option<Language>) -> TokenStream {
        let parts = &self.parts;
        let pieces = all.iter().enumerate().map(|(place, piece)| {
            let (name, filters) = match piece {
                Piece::Placeholder { name, filters } => (name, filters),
                Piece::Text(text) => {
                    return quote!(#parts::Piece { slot: #parts::Slot::Text(#text), filters: &[] });
                }
            };
            let field = fields
                .iter()
                .enumerate()
                .find(|(_, field)| field.name == *name);
            let slot = match field {
                Some((index, field)) if field.holds == Holds::Secret => quote!(Secret(#index)),
                Some((index, _)) => quote!(Field(#index)),
                None if filters.contains(&Filter::UnlessEmpty) => quote!(BusinessUnlessEmpty),
                None => {
                    let known = PLACEHOLDERS.iter().find(|known| known.0 == name);
                    known.map(|known| variant(known.1)).into_token_stream()
                }
            };
            let escape = language.and_then(|language| language.escape(name, &all[..place]));
            let filters = filters.iter().copied().chain(escape);
            let filters = filters.filter_map(|filter| filter.tokens(parts));
            quote!(#parts::Piece { slot: #parts::Slot::#slot, filters: &[#(#filters),*] })
        });
        quote!(&[#(#pieces),*])
    }
}
