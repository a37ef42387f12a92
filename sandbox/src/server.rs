//! The listening socket and the thread that serves it.

use std::io;
use std::net::Ipv4Addr;
use std::thread::JoinHandle;

use axum::Router;
use axum::serve::ListenerExt;
use tokio::net::TcpSocket;
use tokio::runtime::Runtime;
use tokio::sync::oneshot;

use crate::exchange;
use crate::world::SharedWorld;

/// The usual 128 would stall a test that opens hundreds of connections at once.
const BACKLOG: u32 = 4096;

/// Serves on a thread and a runtime of its own, so that it keeps answering while a test blocks or
/// pauses its clock.
pub(crate) struct Server {
    pub url: String,
    running: Option<(oneshot::Sender<()>, JoinHandle<()>)>,
}

impl Server {
    /// `report` learns whether the thread got as far as serving.
    pub fn spawn(
        port: u16,
        world: SharedWorld,
        report: impl FnOnce(io::Result<()>) + Send + 'static,
    ) -> io::Result<Self> {
        let socket = TcpSocket::new_v4()?;
        // Lets a restarted command have its port back. On Windows it would let two share one.
        socket.set_reuseaddr(cfg!(unix) && port != 0)?;
        socket
            .bind((Ipv4Addr::LOCALHOST, port).into())
            .map_err(|error| {
                io::Error::new(
                    error.kind(),
                    format!("cannot listen on 127.0.0.1:{port}: {error}"),
                )
            })?;
        let url = format!("http://{}", socket.local_addr()?);
        let (stop, stopped) = oneshot::channel();
        let thread = std::thread::Builder::new()
            .name("kaifang-sandbox".into())
            .spawn(move || {
                match prepare(socket, world) {
                    Ok(runtime) => {
                        report(Ok(()));
                        // Dropping the runtime afterwards closes every connection, busy or not.
                        let _ = runtime.block_on(stopped);
                    }
                    Err(error) => report(Err(error)),
                }
            })?;
        Ok(Self {
            url,
            running: Some((stop, thread)),
        })
    }
}

fn prepare(socket: TcpSocket, world: SharedWorld) -> io::Result<Runtime> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    let _context = runtime.enter();
    let counted = world.clone();
    let listener = socket.listen(BACKLOG)?.tap_io(move |connection| {
        counted.lock().connections += 1;
        _ = connection.set_nodelay(true);
    });
    let router = Router::new().fallback(exchange::handle).with_state(world);
    runtime.spawn(axum::serve(listener, router).into_future());
    Ok(runtime)
}

impl Drop for Server {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.running.take() {
            drop(stop);
            // Waiting frees the port for whoever binds it next. A thread cannot wait for itself,
            // which it would if a hook held the last reference to the sandbox.
            if thread.thread().id() != std::thread::current().id() {
                let _ = thread.join();
            }
        }
    }
}
