//! What the environment says of proxies and certificates.

use std::{
    io::{self, Read, Write},
    net::{TcpListener, TcpStream},
    thread,
};

use kaifang_sandbox::Sandbox;

use crate::process::{Run, against};

/// Takes one SOCKS5 client that asks for an IPv4 address, and leads it to `server` whatever that is.
fn relay(listener: &TcpListener, server: &str) -> io::Result<u64> {
    let (mut client, _) = listener.accept()?;
    client.read_exact(&mut [0; 3])?;
    client.write_all(&[5, 0])?;
    client.read_exact(&mut [0; 10])?;
    client.write_all(&[5, 0, 0, 1, 0, 0, 0, 0, 0, 0])?;
    let mut server = TcpStream::connect(server)?;
    let (mut from, mut to) = (client.try_clone()?, server.try_clone()?);
    thread::spawn(move || io::copy(&mut from, &mut to));
    io::copy(&mut server, &mut client)
}

#[test]
fn a_call_goes_through_the_socks_proxy_that_the_environment_names() {
    let sandbox = Sandbox::start_blocking().unwrap();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let proxy = format!("socks5://{}", listener.local_addr().unwrap());
    let server = sandbox.url().replace("http://", "");
    thread::spawn(move || relay(&listener, &server));

    let mut call = against(&sandbox, ["call", "top", "taobao.time.get"]);
    for name in ["http_proxy", "HTTP_PROXY", "no_proxy", "NO_PROXY"] {
        call.env_remove(name);
    }
    // Loopback takes no proxy, and only the proxy can make anything of this address.
    call.env("KAIFANG_BASE_URL", "http://0.0.0.0:0");
    assert!(call.env("ALL_PROXY", proxy).run().succeeded().shows("time"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_machine_with_no_root_certificates_is_told_what_to_install() {
    let (sandbox, empty) = (
        Sandbox::start_blocking().unwrap(),
        tempfile::tempdir().unwrap(),
    );
    let ended = against(&sandbox, ["call", "top", "taobao.time.get"])
        .env("KAIFANG_BASE_URL", sandbox.url().replace("http:", "https:"))
        .env("SSL_CERT_FILE", "/dev/null")
        .env("SSL_CERT_DIR", empty.path())
        .run();
    assert!(
        ended.status != Some(0) && ended.shows("`ca-certificates`"),
        "{ended:?}"
    );
}
