//! Redis as it is run in earnest: with a password, perhaps with TLS, and as several processes.

use std::fs;
use std::net::TcpListener;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use super::from_the_script;
use crate::until;

/// A `redis-server` of the test's own on loopback.
pub struct Node {
    pub port: u16,
    is_tls: bool,
    process: Child,
    _folder: TempDir,
}

pub fn certificate(name: &str) -> String {
    format!("{}/{name}.pem", from_the_script("CERTIFICATES"))
}

fn free_port() -> u16 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.local_addr().unwrap().port()
}

impl Node {
    pub async fn start(is_tls: bool) -> Self {
        Self::start_with(is_tls, "", &[]).await
    }

    async fn start_with(is_tls: bool, settings: &str, arguments: &[&str]) -> Self {
        let (port, folder) = (free_port(), tempfile::tempdir().unwrap());
        let listening = if is_tls {
            let [ca, server, key] = ["ca", "server", "key"].map(certificate);
            format!(
                "port 0\n tls-port {port}\n tls-auth-clients no\n tls-replication yes\n tls-cluster yes
                 tls-ca-cert-file {ca}\n tls-cert-file {server}\n tls-key-file {key}"
            )
        } else {
            format!("port {port}")
        };
        let all = format!("bind 127.0.0.1\n requirepass hunter2\n {listening}\n {settings}\n");
        fs::write(folder.path().join("redis.conf"), all).unwrap();
        let process = Command::new("redis-server")
            .arg("./redis.conf")
            .args(arguments)
            .args(["--save", "", "--masterauth", "hunter2"])
            .args(["--repl-diskless-sync-delay", "0"])
            .current_dir(&folder)
            .stdout(Stdio::null())
            .spawn();
        let node = Self {
            port,
            is_tls,
            process: process.expect("redis-server is not installed"),
            _folder: folder,
        };
        node.until_it_says("PONG", "PING").await;
        node
    }

    /// A replica that has caught up.
    pub async fn replica(&self) -> Self {
        let replica = Self::start(self.is_tls).await;
        replica.follow(self);
        replica.until_in_step().await;
        replica
    }

    pub fn follow(&self, master: &Self) {
        self.obey(&format!("REPLICAOF 127.0.0.1 {}", master.port));
    }

    pub async fn until_in_step(&self) {
        self.until_it_says("master_link_status:up", "INFO replication")
            .await;
    }

    /// Waits until this replica has all that its master has now.
    pub async fn until_level_with(&self, master: &Self) {
        let offset = |node: &Self| -> u64 {
            let info = node.ask(["INFO", "replication"]);
            let offset = info
                .lines()
                .find_map(|line| line.strip_prefix("master_repl_offset:"));
            offset.unwrap().parse().unwrap()
        };
        let goal = offset(master);
        until(async || offset(self) >= goal).await;
    }

    /// A sentinel that watches this server as `orders`, and fails over only when a test asks for that.
    pub async fn sentinel(&self) -> Self {
        let settings = format!(
            "sentinel monitor orders 127.0.0.1 {} 1\n sentinel auth-pass orders hunter2
             sentinel down-after-milliseconds orders 600000",
            self.port
        );
        Self::start_with(self.is_tls, &settings, &["--sentinel"]).await
    }

    /// Three masters that share the slots in order, and then `spare` nodes with none.
    pub async fn cluster(is_tls: bool, spare: usize) -> Vec<Self> {
        Self::sharing(&["0 5461", "5462 10923", "10924 16383"], is_tls, spare).await
    }

    pub async fn sharing(slots: &[&str], is_tls: bool, spare: usize) -> Vec<Self> {
        let mut nodes: Vec<Self> = Vec::new();
        for index in 0..slots.len() + spare {
            let bus = free_port();
            let settings = format!("cluster-enabled yes\n cluster-port {bus}");
            let node = Self::start_with(is_tls, &settings, &[]).await;
            node.obey(&format!("CLUSTER SET-CONFIG-EPOCH {}", index + 1));
            if let Some(slots) = slots.get(index) {
                node.obey(&format!("CLUSTER ADDSLOTSRANGE {slots}"));
            }
            for earlier in &nodes {
                earlier.obey(&format!("CLUSTER MEET 127.0.0.1 {} {bus}", node.port));
            }
            nodes.push(node);
        }
        for node in &nodes {
            node.until_it_says("cluster_state:ok", "CLUSTER INFO").await;
        }
        nodes
    }

    /// `kind` is empty, `+sentinel` or `+cluster`.
    pub fn url(&self, kind: &str, path: &str) -> String {
        let place = format!("{kind}://:hunter2@127.0.0.1:{}{path}", self.port);
        if self.is_tls {
            format!("rediss{place}?ssl-ca={}", certificate("ca"))
        } else {
            format!("redis{place}")
        }
    }

    pub fn ask<'a>(&self, command: impl IntoIterator<Item = &'a str>) -> String {
        let mut client = Command::new("redis-cli");
        client.args(["-c", "-h", "127.0.0.1", "-p", &self.port.to_string()]);
        if self.is_tls {
            client.args(["--tls", "--cacert", &certificate("ca")]);
        }
        let output = client
            .env("REDISCLI_AUTH", "hunter2")
            .args(command)
            .output();
        String::from_utf8(output.unwrap().stdout)
            .unwrap()
            .trim()
            .to_owned()
    }

    pub fn obey(&self, command: &str) {
        assert_eq!(self.ask(command.split(' ')), "OK", "{command}");
    }

    pub async fn until_it_says(&self, words: &str, command: &str) {
        until(async || self.ask(command.split(' ')).contains(words)).await;
    }

    /// Its connections stay open, and nothing answers on them.
    pub fn freeze(&self) {
        let stop = format!("kill -STOP {}", self.process.id());
        assert!(
            Command::new("sh")
                .args(["-c", &stop])
                .status()
                .unwrap()
                .success()
        );
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
