//! Scans XML onto the tape, in the shape that the same reply has as JSON.
//!
//! An element with `list="true"` is an array, and so is a run of siblings with one name. Other
//! attributes, and text between child elements, mean nothing in a reply and are skipped.
//!
//! Gateways do not always escape sellers' text, so an `&` that starts none of XML's own references is
//! kept as written. A document type is refused, and without one no entity can be declared.

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};

use super::DecodeError;
use super::document::{Document, Kind, MAX_DEPTH, Slot, Span, without_byte_order_mark};

/// Whether the body opens with markup. A gateway may answer in XML, whatever it was asked for.
pub(crate) fn looks_like_xml(body: &[u8]) -> bool {
    without_byte_order_mark(body)
        .trim_ascii_start()
        .starts_with(b"<")
}

pub(super) fn scan(document: Document<'_>) -> Result<Document<'_>, DecodeError> {
    let mut reader = quick_xml::Reader::from_str(document.source);
    reader.config_mut().allow_dangling_amp = true;
    let mut builder = Builder::new(document);
    loop {
        let at = usize::try_from(reader.buffer_position()).unwrap_or(usize::MAX);
        let refuse = |why| DecodeError::at_byte(why, at);
        // quick-xml's own messages quote the input.
        let event = reader.read_event().map_err(|_| refuse("invalid XML"))?;
        let is_outside = builder.open.is_empty();
        match event {
            Event::Start(_) | Event::Empty(_) if is_outside && builder.has_root() => {
                return Err(refuse("invalid XML: a second root element"));
            }
            Event::Start(tag) => builder.start(&tag)?,
            Event::Empty(tag) => {
                builder.start(&tag)?;
                builder.end();
            }
            Event::End(_) => builder.end(),
            Event::Text(text) if is_outside && text.trim_ascii().is_empty() => {}
            Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) if is_outside => {
                return Err(refuse("invalid XML: text outside the root element"));
            }
            Event::Text(text) => builder.append(&text),
            Event::CData(text) => builder.append(&text),
            Event::GeneralRef(name) => builder
                .reference(&name)
                .ok_or_else(|| refuse("invalid XML: a reference to no character"))?,
            Event::DocType(_) => return Err(refuse("an XML document type (DOCTYPE) is refused")),
            Event::Comment(_) | Event::Decl(_) | Event::PI(_) => {}
            Event::Eof if is_outside && builder.has_root() => return Ok(builder.finish()),
            Event::Eof => return Err(refuse("the XML is cut short")),
        }
    }
}

struct Builder<'a> {
    document: Document<'a>,
    open: Vec<Element>,
    /// For each finished run of siblings, the index of its first and the array that goes before it.
    /// Inserting each at once would move a slot again for every run that it is inside.
    runs: Vec<(usize, Slot)>,
    /// The innermost open element's text so far.
    text: Span,
    /// A first half of a surrogate pair, and where its stand-in ends in the unescaped text.
    high_surrogate: Option<(u16, usize)>,
}

/// An element whose end tag is still to come.
struct Element {
    start: Mark,
    is_list: bool,
    children: usize,
    /// Where the latest child starts, or the run that it is part of.
    run_start: Mark,
    /// How many children in a row have had the latest name.
    run: usize,
}

/// How far the tape had come at some point.
#[derive(Clone, Copy)]
struct Mark {
    index: usize,
    runs: usize,
}

impl Mark {
    /// How many slots the finished tape has between `earlier` and this.
    fn since(self, earlier: Self) -> usize {
        (self.index - earlier.index) + (self.runs - earlier.runs)
    }
}

impl<'a> Builder<'a> {
    fn new(mut document: Document<'a>) -> Self {
        document
            .slots
            .push(Slot::container(Kind::Object, Span::EMPTY, 0, 0));
        Self {
            document,
            open: Vec::new(),
            runs: Vec::new(),
            text: Span::EMPTY,
            high_surrogate: None,
        }
    }

    fn has_root(&self) -> bool {
        self.document.slots.len() > 1
    }

    fn start(&mut self, tag: &BytesStart<'_>) -> Result<(), DecodeError> {
        if self.open.len() == MAX_DEPTH {
            return Err(DecodeError::too_deep());
        }
        let name = tag.name();
        let name = name.as_ref();
        let key = self.span_of(name);
        self.adopt(name);
        let is_list = !tag.attributes_raw().is_empty()
            && matches!(tag.try_get_attribute("list"), Ok(Some(list)) if list.value == "true");
        let start = self.mark();
        self.document.slots.push(Slot {
            kind: Kind::XmlText,
            key,
            text: Span::EMPTY,
        });
        self.open.push(Element {
            start,
            is_list,
            children: 0,
            run_start: start,
            run: 0,
        });
        self.text = Span::EMPTY;
        Ok(())
    }

    fn end(&mut self) {
        self.finish_run();
        let Some(element) = self.open.pop() else {
            return;
        };
        // The root is the envelope, so an empty one is not an empty string.
        let is_container = element.children > 0
            || ((element.is_list || self.open.is_empty())
                && self.document.text(self.text).trim_ascii().is_empty());
        let descendants = self.mark().since(element.start) - 1;
        let slot = &mut self.document.slots[element.start.index];
        if is_container {
            let kind = if element.is_list {
                Kind::Array
            } else {
                Kind::XmlParent
            };
            *slot = Slot::container(kind, slot.key, element.children, descendants);
        } else {
            slot.text = self.text;
        }
    }

    fn mark(&self) -> Mark {
        Mark {
            index: self.document.slots.len(),
            runs: self.runs.len(),
        }
    }

    /// Counts the child that is about to go on the tape.
    fn adopt(&mut self, name: &str) {
        let document = &self.document;
        if let Some(parent) = self.open.last_mut()
            && !parent.is_list
            && parent.children > 0
            && document.text(document.slot(parent.run_start.index).key) == name
        {
            parent.run += 1;
            return;
        }
        self.finish_run();
        let start = self.mark();
        if let Some(parent) = self.open.last_mut() {
            parent.children += 1;
            (parent.run_start, parent.run) = (start, 1);
        }
    }

    fn finish_run(&mut self) {
        if let Some(&Element {
            run_start,
            run: run @ 2..,
            ..
        }) = self.open.last()
        {
            let key = self.document.slot(run_start.index).key;
            let array = Slot::container(Kind::Array, key, run, self.mark().since(run_start));
            self.runs.push((run_start.index, array));
        }
    }

    /// Puts the runs' arrays in from the last to the first, so that each slot moves once.
    fn finish(mut self) -> Document<'a> {
        let slots = &mut self.document.slots;
        let mut unmoved = slots.len();
        self.runs.sort_by_key(|&(index, _)| index);
        slots.extend(self.runs.iter().map(|&(_, array)| array));
        for (earlier, &(index, array)) in self.runs.iter().enumerate().rev() {
            slots.copy_within(index..unmoved, index + earlier + 1);
            slots[index + earlier] = array;
            unmoved = index;
        }
        slots[0] = Slot::container(Kind::Object, Span::EMPTY, 1, slots.len() - 1);
        self.document
    }

    /// Text in one piece stays where it is; entities and CDATA split it, and then it is copied.
    fn append(&mut self, piece: &str) {
        if self.open.last().is_some_and(|element| element.children > 0) {
            return;
        }
        if self.text.is_empty() {
            self.text = self.span_of(piece);
            return;
        }
        let mut start = self.text.start();
        if let Some(so_far) = self.document.source.get(start..self.text.end()) {
            start = self.document.unescaped_end();
            self.document.unescaped.push_str(so_far);
        }
        self.document.unescaped.push_str(piece);
        self.text = Span::new(start, self.document.unescaped_end());
    }

    /// Where `text` lies in the source, or else where a copy of it does.
    fn span_of(&mut self, text: &str) -> Span {
        let source = self.document.source;
        let mut start = text.as_ptr().addr().wrapping_sub(source.as_ptr().addr());
        if start >= source.len() {
            start = self.document.unescaped_end();
            self.document.unescaped.push_str(text);
        }
        Span::new(start, start + text.len())
    }

    fn reference(&mut self, name: &str) -> Option<()> {
        let number = name.strip_prefix('#').map(|number| {
            number
                .strip_prefix('x')
                .map_or((number, 10), |hex| (hex, 16))
        });
        let Some((digits, radix)) =
            number.filter(|&(digits, radix)| digits.chars().all(|c| c.is_digit(radix)))
        else {
            match resolve_xml_entity(name) {
                Some(text) => self.append(text),
                None => ["&", name, ";"]
                    .into_iter()
                    .for_each(|piece| self.append(piece)),
            }
            return Some(());
        };
        let code = u32::from_str_radix(digits, radix).ok()?;
        match char::from_u32(code) {
            Some(c) => self.append(c.encode_utf8(&mut [0; 4])),
            None => self.surrogate(code.try_into().ok()?),
        }
        Some(())
    }

    /// Java's serializers write an emoji as two references, one for each UTF-16 unit.
    fn surrogate(&mut self, unit: u16) {
        const STAND_IN: &str = "\u{fffd}";

        let pair = (self.high_surrogate.take())
            .filter(|&(_, end)| !self.text.is_empty() && end == self.text.end())
            .and_then(|(high, _)| char::decode_utf16([high, unit]).next()?.ok());
        if self.open.last().is_some_and(|element| element.children > 0) {
            return;
        }
        if let Some(c) = pair {
            self.document.unescaped.pop();
            self.document.unescaped.push(c);
            self.text = Span::new(self.text.start(), self.document.unescaped_end());
        } else {
            self.append(STAND_IN);
            self.high_surrogate = Some((unit, self.text.end()));
        }
    }
}
