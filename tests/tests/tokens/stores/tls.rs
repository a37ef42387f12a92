//! Which certificates are checked, and what a failed handshake tells the user to do.

use std::process::Command;

use kaifang_sandbox::Sandbox;
use kaifang_tests::open_store;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpListener;

use super::logins::assert_refused;
use super::nodes::{Node, certificate};
use super::servers::Server;

pub async fn tls_checks_the_certificate(server: &Server) {
    let trusting = |authority: &str| {
        let (url, file) = (&server.url, certificate(authority));
        if !server.nodes.is_empty() {
            url.replace(&certificate("ca"), &file)
        } else if server.is_postgres() {
            format!("{url}?sslmode=verify-full&sslrootcert={file}")
        } else {
            format!("{url}?ssl-mode=verify_identity&ssl-ca={file}")
        }
    };
    assert_refused(open_store(&trusting("stranger")).await.err(), "certificate");
    let store = open_store(&trusting("ca")).await.unwrap();
    assert!(store.swap("a", "b", None, Some("c")).await.unwrap());
}

pub async fn a_ca_file_or_a_distant_host_implies_a_check(server: &Server) {
    let (file, require, prefer) = if server.is_postgres() {
        ("sslrootcert", "sslmode=require", "sslmode=prefer")
    } else {
        ("ssl-ca", "ssl-mode=required", "ssl-mode=preferred")
    };
    for mode in ["", require, prefer] {
        let trusting =
            |authority| format!("{}?{file}={}&{mode}", server.url, certificate(authority));
        assert_refused(open_store(&trusting("stranger")).await.err(), "certificate");
        open_store(&trusting("ca")).await.unwrap();
    }

    // This reaches the same server, by an address that is not loopback's.
    let distant = server.url.replace("127.0.0.1", "0.0.0.0");
    assert_refused(open_store(&distant).await.err(), prefer);
    for mode in [require, prefer] {
        open_store(&format!("{distant}?{mode}")).await.unwrap();
    }
}

/// The driver passes over a `PGHOSTADDR` that is no address, and goes to the URL's host.
#[tokio::test]
#[ignore = "needs the servers of scripts/check-stores"]
async fn only_an_address_in_the_environment_stands_for_the_host() {
    let (server, sandbox) = (
        Server::sql("POSTGRES").await,
        Sandbox::start().await.unwrap(),
    );
    let distant = server.url.replace("127.0.0.1", "0.0.0.0");
    for (address, is_checked) in [("127.0.0.1", false), ("localhost", true), ("[::1]", true)] {
        let mut worker = Command::new(env!("CARGO_BIN_EXE_worker"));
        worker.args([sandbox.url(), &distant, "60000"]);
        let output = worker.env("PGHOSTADDR", address).output().unwrap();
        let error = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.success(), !is_checked, "{address}: {error}");
        assert_eq!(error.contains("certificate"), is_checked, "{error}");
    }
}

#[tokio::test]
async fn a_server_without_usable_tls_is_refused_with_the_remedy() {
    const HANDSHAKE_FAILURE: &[u8] = b"\x15\x03\x03\x00\x02\x02\x28";
    for (host, offers_tls, remedy) in [
        ("0.0.0.0", b"N", "`sslmode=prefer`"),
        ("127.0.0.1", b"S", "`sslmode=disable`"),
    ] {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let port = listener.local_addr().unwrap().port();
        tokio::spawn(async move {
            let (mut client, _) = listener.accept().await.unwrap();
            for answer in [offers_tls, HANDSHAKE_FAILURE, b""] {
                _ = client.read(&mut [0; 8_192]).await;
                _ = client.write_all(answer).await;
            }
        });
        let url = format!("postgres://erp:hunter2@{host}:{port}/erp");
        assert_refused(open_store(&url).await.err(), remedy);
    }
}

#[tokio::test]
#[ignore = "needs the servers of scripts/check-stores"]
async fn a_certificate_of_version_1_is_refused_with_the_remedy() {
    let node = Node::start(true).await;
    node.obey(&format!(
        "CONFIG SET tls-cert-file {}",
        certificate("version1")
    ));
    assert_refused(open_store(&node.url("", "")).await.err(), "version 3");
}
