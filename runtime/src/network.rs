//! What holds for a connection to any server, be it a gateway or a store.

use std::net::IpAddr;

/// Whether a host, as a URL writes it, is this machine.
pub(crate) fn is_loopback(host: &str) -> bool {
    let address = host.trim_matches(['[', ']']).parse();
    host.eq_ignore_ascii_case("localhost")
        || address.is_ok_and(|address: IpAddr| address.to_canonical().is_loopback())
}

/// A failure of TLS whose remedy rustls does not name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TlsFault {
    NoRoots,
    UnknownAuthority,
    OldCertificate,
    NoCommonCipher,
}

impl TlsFault {
    /// Each driver wraps rustls's error in its own way, and only the words come through them all.
    pub(crate) fn told_by(error: &str) -> Option<Self> {
        let signs = [
            ("No CA certificates", Self::NoRoots),
            ("UnknownIssuer", Self::UnknownAuthority),
            ("UnsupportedCertVersion", Self::OldCertificate),
            ("HandshakeFailure", Self::NoCommonCipher),
            ("ProtocolVersion", Self::NoCommonCipher),
            ("peer is incompatible", Self::NoCommonCipher),
            ("received corrupt message", Self::NoCommonCipher),
        ];
        let found = signs.into_iter().find(|(sign, _)| error.contains(sign));
        found.map(|(_, fault)| fault)
    }

    fn remedy(self) -> &'static str {
        match self {
            Self::NoRoots => "install the package `ca-certificates`, or set `SSL_CERT_FILE`",
            Self::UnknownAuthority => {
                "if a public authority issued the certificate, install the package \
                 `ca-certificates`, or set `SSL_CERT_FILE`"
            }
            Self::OldCertificate => "give the server a certificate of X.509 version 3",
            Self::NoCommonCipher => "the server must offer TLS 1.2 or 1.3 with an ECDHE cipher",
        }
    }
}

/// An error's words, and what to do if they tell of a [`TlsFault`].
pub(crate) fn with_tls_remedy(error: String) -> String {
    match TlsFault::told_by(&error) {
        Some(fault) => format!("{error}; {}", fault.remedy()),
        None => error,
    }
}
