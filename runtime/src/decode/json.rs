//! Scans JSON onto the tape.
//!
//! The grammar is RFC 8259's, except inside strings, where sellers' text arrives unescaped or cut
//! to a length: control characters are kept, and half a surrogate pair becomes U+FFFD.
//!
//! Each function takes the offset to read at and returns the offset after what it read, which keeps
//! the position in a register.

use std::num::NonZero;

use super::DecodeError;
use super::document::{Document, Kind, MAX_DEPTH, Slot, Span};
use super::quotes::Quotes;
use super::scalar;

pub(super) fn scan(document: Document<'_>) -> Result<Document<'_>, DecodeError> {
    let bytes = document.source.as_bytes();
    let mut scanner = Scanner {
        bytes,
        next_backslash: find_backslash(bytes, 0),
        quotes: Quotes::of(bytes),
        document,
    };
    let end = scanner.value(0, Span::EMPTY, 0)?;
    match scanner.token(end) {
        (None, _) => Ok(scanner.document),
        (Some(_), at) => Err(scanner.expected("nothing more", at)),
    }
}

struct Scanner<'a> {
    bytes: &'a [u8],
    /// Escapes are rare, so they are looked for ahead, and a string only has to find its quote.
    next_backslash: usize,
    quotes: Quotes,
    document: Document<'a>,
}

#[expect(
    clippy::inline_always,
    reason = "a call for each field costs as much as scanning it"
)]
impl Scanner<'_> {
    #[inline(always)]
    fn value(&mut self, at: usize, key: Span, depth: usize) -> Result<usize, DecodeError> {
        let (first, at) = self.token(at);
        let (kind, end) = match first {
            Some(b'"') => {
                let (text, end) = self.string(at + 1)?;
                self.document.slots.push(Slot {
                    kind: Kind::String,
                    key,
                    text,
                });
                return Ok(end);
            }
            Some(b'-' | b'0'..=b'9') => (Kind::Number, self.number(at)?),
            Some(b'{') => return self.object(at, key, depth + 1),
            Some(b'[') => return self.array(at, key, depth + 1),
            _ => match self.bytes.get(at..).unwrap_or_default() {
                [b't', b'r', b'u', b'e', ..] => (Kind::Bool, at + 4),
                [b'f', b'a', b'l', b's', b'e', ..] => (Kind::Bool, at + 5),
                [b'n', b'u', b'l', b'l', ..] => (Kind::Null, at + 4),
                _ => return Err(self.expected("a value", at)),
            },
        };
        self.document.slots.push(Slot {
            kind,
            key,
            text: Span::new(at, end),
        });
        Ok(end)
    }

    fn object(&mut self, start: usize, key: Span, depth: usize) -> Result<usize, DecodeError> {
        let index = self.open(Kind::Object, key, depth)?;
        let (first, mut at) = self.token(start + 1);
        if first == Some(b'}') {
            return Ok(at + 1);
        }
        at = self.mark(b'"', "a key", at)?;
        let mut children = 0;
        loop {
            at = if let Some(end) = self.short_member(at) {
                end
            } else {
                let (key, end) = self.string(at)?;
                self.value(self.mark(b':', "`:`", end)?, key, depth)?
            };
            children += 1;
            if self.has_pair(*b",\"", at) {
                at += 2;
                continue;
            }
            match self.token(at) {
                (Some(b','), comma) => at = self.mark(b'"', "a key", comma + 1)?,
                (Some(b'}'), brace) => return Ok(self.close(index, children, brace)),
                (_, at) => return Err(self.expected("`,` or `}`", at)),
            }
        }
    }

    /// Reads `key":"text"` at one go, if it is short and has no escapes, as most members are.
    #[inline(always)]
    fn short_member(&mut self, start: usize) -> Option<usize> {
        let without_first = |marks: u64| marks & marks.wrapping_sub(1);
        let marks = self.quotes.ahead(start);
        let from_third = NonZero::new(without_first(without_first(marks)))?;
        let key_end = start + marks.trailing_zeros() as usize;
        let end = start + from_third.trailing_zeros() as usize;
        if end >= self.next_backslash || !self.has_pair(*b":\"", key_end + 1) {
            return None;
        }
        self.document.slots.push(Slot {
            kind: Kind::String,
            key: Span::new(start, key_end),
            text: Span::new(key_end + 3, end),
        });
        Some(end + 1)
    }

    fn array(&mut self, start: usize, key: Span, depth: usize) -> Result<usize, DecodeError> {
        let index = self.open(Kind::Array, key, depth)?;
        let (first, mut at) = self.token(start + 1);
        if first == Some(b']') {
            return Ok(at + 1);
        }
        let mut children = 0;
        loop {
            at = self.value(at, Span::EMPTY, depth)?;
            children += 1;
            match self.token(at) {
                (Some(b','), comma) => at = comma + 1,
                (Some(b']'), bracket) => return Ok(self.close(index, children, bracket)),
                (_, at) => return Err(self.expected("`,` or `]`", at)),
            }
        }
    }

    #[inline(always)]
    fn open(&mut self, kind: Kind, key: Span, depth: usize) -> Result<usize, DecodeError> {
        if depth > MAX_DEPTH {
            return Err(DecodeError::too_deep());
        }
        self.document.slots.push(Slot::container(kind, key, 0, 0));
        Ok(self.document.slots.len() - 1)
    }

    fn close(&mut self, index: usize, children: usize, at: usize) -> usize {
        let descendants = self.document.slots.len() - index - 1;
        let slot = &mut self.document.slots[index];
        *slot = Slot::container(slot.kind, slot.key, children, descendants);
        at + 1
    }

    /// Reads from after the opening quote.
    #[inline(always)]
    fn string(&mut self, start: usize) -> Result<(Span, usize), DecodeError> {
        let quote = self.quotes.next(start);
        if quote < self.next_backslash {
            return Ok((Span::new(start, quote), quote + 1));
        }
        let text_start = self.document.unescaped_end();
        let end = self.unescape(start)?;
        Ok((Span::new(text_start, self.document.unescaped_end()), end))
    }

    #[cold]
    fn unescape(&mut self, mut at: usize) -> Result<usize, DecodeError> {
        loop {
            let rest = self.document.source.get(at..).unwrap_or_default();
            let Some(plain) = memchr::memchr2(b'"', b'\\', rest.as_bytes()) else {
                return Err(self.expected("`\"`", self.bytes.len()));
            };
            self.document.unescaped.push_str(&rest[..plain]);
            at += plain;
            if self.bytes[at] == b'"' {
                self.next_backslash = find_backslash(self.bytes, at);
                return Ok(at + 1);
            }
            while self.bytes.get(at) == Some(&b'\\') {
                let (c, length) =
                    escape(&self.bytes[at..]).ok_or_else(|| self.expected("an escape", at + 1))?;
                self.document.unescaped.push(c);
                at += length;
            }
        }
    }

    #[inline(always)]
    fn number(&self, start: usize) -> Result<usize, DecodeError> {
        let mut at = start + usize::from(self.bytes.get(start) == Some(&b'-'));
        at = if self.bytes.get(at) == Some(&b'0') {
            at + 1
        } else {
            self.digits(at)?
        };
        if self.bytes.get(at) == Some(&b'.') {
            at = self.digits(at + 1)?;
        }
        if matches!(self.bytes.get(at), Some(b'e' | b'E')) {
            let has_sign = matches!(self.bytes.get(at + 1), Some(b'+' | b'-'));
            at = self.digits(at + 1 + usize::from(has_sign))?;
        }
        Ok(at)
    }

    #[inline(always)]
    fn digits(&self, start: usize) -> Result<usize, DecodeError> {
        let mut at = start;
        while self
            .bytes
            .get(at..)
            .and_then(<[u8]>::first_chunk)
            .and_then(|&word| scalar::digit_values(word))
            .is_some()
        {
            at += 8;
        }
        while self.bytes.get(at).is_some_and(u8::is_ascii_digit) {
            at += 1;
        }
        if at == start {
            Err(self.expected("a digit", at))
        } else {
            Ok(at)
        }
    }

    #[inline(always)]
    fn has_pair(&self, pair: [u8; 2], at: usize) -> bool {
        self.bytes.get(at..).and_then(<[u8]>::first_chunk) == Some(&pair)
    }

    #[inline(always)]
    fn mark(&self, mark: u8, name: &str, at: usize) -> Result<usize, DecodeError> {
        if self.bytes.get(at) == Some(&mark) {
            return Ok(at + 1);
        }
        match self.token(at) {
            (Some(byte), at) if byte == mark => Ok(at + 1),
            (_, at) => Err(self.expected(name, at)),
        }
    }

    /// The first byte that is not white space, and its offset.
    #[inline(always)]
    fn token(&self, at: usize) -> (Option<u8>, usize) {
        match self.bytes.get(at) {
            Some(&byte) if byte > b' ' => (Some(byte), at),
            _ => self.token_after_space(at),
        }
    }

    /// Gateways send compact JSON.
    #[cold]
    fn token_after_space(&self, mut at: usize) -> (Option<u8>, usize) {
        while matches!(self.bytes.get(at), Some(b' ' | b'\n' | b'\r' | b'\t')) {
            at += 1;
        }
        (self.bytes.get(at).copied(), at)
    }

    #[cold]
    fn expected(&self, what: &str, at: usize) -> DecodeError {
        if at < self.bytes.len() {
            DecodeError::at_byte(format_args!("invalid JSON: expected {what}"), at)
        } else {
            DecodeError::at_byte("the JSON is cut short", self.bytes.len())
        }
    }
}

/// The offset of the next backslash, or the length.
fn find_backslash(bytes: &[u8], from: usize) -> usize {
    memchr::memchr(b'\\', &bytes[from..]).map_or(bytes.len(), |offset| from + offset)
}

/// The character that the escape at the start of `bytes` stands for, and the escape's length.
fn escape(bytes: &[u8]) -> Option<(char, usize)> {
    let c = match *bytes.get(1)? {
        byte @ (b'"' | b'\\' | b'/') => char::from(byte),
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        _ => {
            let first = code_unit(bytes)?;
            if let Some(c) = char::from_u32(first.into()) {
                return Some((c, 6));
            }
            let second = bytes.get(6..).and_then(code_unit);
            return Some(
                match second.and_then(|low| char::decode_utf16([first, low]).next()) {
                    Some(Ok(c)) => (c, 12),
                    _ => (char::REPLACEMENT_CHARACTER, 6),
                },
            );
        }
    };
    Some((c, 2))
}

fn code_unit(bytes: &[u8]) -> Option<u16> {
    let digits = bytes.strip_prefix(b"\\u")?.first_chunk::<4>()?;
    let unit = digits.iter().try_fold(0, |unit, &digit| {
        Some(unit << 4 | char::from(digit).to_digit(16)?)
    });
    unit?.try_into().ok()
}
