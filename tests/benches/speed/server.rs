//! A server of canned replies, in a process of its own so that its CPU time is not the client's.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::time::SystemTime;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpSocket, TcpStream};

use crate::replies;

pub const ARGUMENT: &str = "serve-canned-replies";

pub struct Server {
    process: Child,
    address: String,
}

impl Server {
    pub fn start() -> Self {
        let mut command = Command::new(std::env::current_exe().unwrap());
        let mut process = command
            .arg(ARGUMENT)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let address = BufReader::new(process.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap();
        Self { process, address }
    }

    /// The base URL under which every GET is answered with this reply.
    pub fn url(&self, reply: &str) -> String {
        format!("http://{}/{reply}", self.address)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // Waiting closes its standard input, at which it ends.
        self.process.wait().unwrap();
    }
}

pub fn serve() {
    // kaifang reads a gateway's `Date` to check the clock, and that has to be paid for.
    let date = httpdate::fmt_http_date(SystemTime::now());
    let answers: Arc<[_]> = replies::all()
        .map(|(name, body)| {
            let answer = format!(
                "HTTP/1.1 200 OK\r\ndate: {date}\r\ncontent-length: {}\r\n\r\n{body}",
                body.len()
            );
            (format!("GET /{name}/"), answer)
        })
        .into();
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        .enable_io()
        .build()
        .unwrap();
    runtime.spawn(async move {
        let socket = TcpSocket::new_v4().unwrap();
        socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
        let listener = socket.listen(4_096).unwrap();
        println!("{}", listener.local_addr().unwrap());
        loop {
            tokio::spawn(converse(
                listener.accept().await.unwrap().0,
                Arc::clone(&answers),
            ));
        }
    });
    _ = std::io::stdin().read(&mut [0]);
}

async fn converse(
    mut connection: TcpStream,
    answers: Arc<[(String, String)]>,
) -> std::io::Result<()> {
    connection.set_nodelay(true)?;
    let mut request = Vec::with_capacity(4_096);
    while connection.read_buf(&mut request).await? > 0 {
        if request.ends_with(b"\r\n\r\n") {
            let (_, answer) = answers
                .iter()
                .find(|(start, _)| request.starts_with(start.as_bytes()))
                .unwrap();
            connection.write_all(answer.as_bytes()).await?;
            request.clear();
        }
    }
    Ok(())
}
