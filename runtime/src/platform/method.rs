//! The forms that a method's name can have. All but the last are safe in a URL's path.

/// The value of `methods` in a platform's declaration, or what its `path` implies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MethodForm {
    /// `taobao.item.get`.
    Dotted,
    /// `/orders/list`.
    AbsolutePath,
    /// `orders/list`.
    RelativePath,
    /// Anything that is not blank.
    Any,
}

impl MethodForm {
    /// Keeps a method from reaching another host, a parent path or the query.
    pub(super) const fn allows(self, method: &str) -> bool {
        match (self, method.as_bytes()) {
            (Self::Dotted, method) => is_dotted(method),
            (Self::AbsolutePath, [b'/', path @ ..]) | (Self::RelativePath, path) => is_path(path),
            (Self::AbsolutePath, _) => false,
            (Self::Any, method) => !method.trim_ascii().is_empty(),
        }
    }

    /// Ends the sentence "a method is ...".
    pub(super) const fn described(self) -> &'static str {
        match self {
            Self::Dotted => "words of letters, digits, `_` and `-` joined by dots",
            Self::AbsolutePath => "a path that starts with `/`, with no host or query",
            Self::RelativePath => "a path that does not start with `/`, with no host or query",
            Self::Any => "a name that is not blank",
        }
    }
}

const fn is_dotted(mut rest: &[u8]) -> bool {
    let mut is_in_word = false;
    while let [byte, after @ ..] = rest {
        is_in_word = match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-' => true,
            b'.' if is_in_word => false,
            _ => return false,
        };
        rest = after;
    }
    is_in_word
}

/// No segment is only dots, and only one after a last `/` is empty.
const fn is_path(path: &[u8]) -> bool {
    let (mut rest, mut has_name) = (path, false);
    while let [byte, after @ ..] = rest {
        has_name = match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-' | b'~' => true,
            b'.' => has_name,
            b'/' if has_name => after.is_empty(),
            _ => return false,
        };
        rest = after;
    }
    has_name
}

#[cfg(test)]
mod tests {
    use super::MethodForm::{AbsolutePath, Any, Dotted, RelativePath};

    #[test]
    fn a_method_stays_inside_the_path() {
        for (method, forms) in [
            ("a.b-c_1", &[Dotted, RelativePath, Any][..]),
            ("a..b", &[RelativePath, Any]),
            ("a/b.php", &[RelativePath, Any]),
            ("/a/~b/", &[AbsolutePath, Any]),
            ("//host/a", &[Any]),
            ("/a//b", &[Any]),
            ("/a/../b", &[Any]),
            ("a/..", &[Any]),
            ("/a?b=1", &[Any]),
            ("/%2e%2e", &[Any]),
            ("/", &[Any]),
            (" ", &[]),
        ] {
            for form in [Dotted, AbsolutePath, RelativePath, Any] {
                let expected = forms.contains(&form);
                assert_eq!(form.allows(method), expected, "{method} as {form:?}");
            }
        }
    }
}
