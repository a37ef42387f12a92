//! One address in front of whichever server is the master, as a cloud's database has.

use tokio::io::copy_bidirectional;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::task::{JoinHandle, JoinSet};

pub struct Proxy {
    pub port: u16,
    route: watch::Sender<Route>,
    task: JoinHandle<()>,
}

#[derive(Clone, Copy)]
struct Route {
    /// The port that new connections go to.
    master: u16,
    /// Connections stay open but carry nothing if they began before this many were silenced.
    era: u32,
}

impl Proxy {
    pub async fn start(master: u16) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let (route, routes) = watch::channel(Route { master, era: 0 });
        let port = listener.local_addr().unwrap().port();
        let task = tokio::spawn(async move {
            let mut connections = JoinSet::new();
            while let Ok((client, _)) = listener.accept().await {
                connections.spawn(carry(client, routes.clone()));
            }
        });
        Self { port, route, task }
    }

    pub fn lead_to(&self, master: u16) {
        self.route.send_modify(|route| route.master = master);
    }

    pub fn silence_open_connections(&self) {
        self.route.send_modify(|route| route.era += 1);
    }
}

async fn carry(mut client: TcpStream, mut routes: watch::Receiver<Route>) -> std::io::Result<()> {
    let Route { master, era } = *routes.borrow();
    let mut server = TcpStream::connect(("127.0.0.1", master)).await?;
    client.set_nodelay(true)?;
    server.set_nodelay(true)?;
    tokio::select! {
        biased;
        _ = routes.wait_for(|route| route.era > era) => {}
        ended = copy_bidirectional(&mut client, &mut server) => return ended.map(drop),
    }
    std::future::pending().await
}

impl Drop for Proxy {
    fn drop(&mut self) {
        self.task.abort();
    }
}
