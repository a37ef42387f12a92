//! Asks sentinels where the master is.
//!
//! The driver's own lookup sends `ROLE` and `SENTINEL MASTERS`, which a narrow login may not. It also
//! connects to the master each time, and this question is asked every second.

use redis::aio::MultiplexedConnection;
use redis::{ConnectionInfo, ErrorKind, RedisConnectionInfo, RedisError, RedisResult, cmd};

use super::address::{Sentinels, beside};
use super::server::connect;

#[derive(Default)]
pub(super) struct MasterFinder {
    /// The last sentinel that answered is asked first, so that a silent one delays only once.
    sentinel: usize,
    connection: Option<MultiplexedConnection>,
}

impl MasterFinder {
    /// A sentinel that is cut off from the rest names a master that is gone, so then the next is asked.
    pub(super) async fn connect(
        &mut self,
        sentinels: &Sentinels,
    ) -> RedisResult<(MultiplexedConnection, ConnectionInfo)> {
        let mut master = self.master(sentinels).await?;
        let mut connected = connect(&master).await;
        if connected.is_err() {
            self.pass_on();
            let other = self.master(sentinels).await?;
            if other.addr() != master.addr() {
                (connected, master) = (connect(&other).await, other);
            }
        }
        Ok((connected?, master))
    }

    pub(super) async fn master(&mut self, sentinels: &Sentinels) -> RedisResult<ConnectionInfo> {
        let mut asked = 1;
        loop {
            match self.ask(sentinels).await {
                Err(_) if asked < sentinels.hosts.len() => asked += 1,
                answer => return answer,
            }
        }
    }

    fn pass_on(&mut self) {
        (self.sentinel, self.connection) = (self.sentinel + 1, None);
    }

    async fn ask(&mut self, sentinels: &Sentinels) -> RedisResult<ConnectionInfo> {
        let host = &sentinels.hosts[self.sentinel % sentinels.hosts.len()];
        let mut answer = self.ask_as(host, &sentinels.login, &sentinels.master).await;
        // Sentinels that want a login mostly have the master's.
        let data = host.redis_settings();
        if let Some(password) = data.password()
            && answer
                .as_ref()
                .is_err_and(|error| error.code() == Some("NOAUTH"))
        {
            let login = RedisConnectionInfo::default().set_password(password);
            let login = data
                .username()
                .into_iter()
                .fold(login, RedisConnectionInfo::set_username);
            answer = self.ask_as(host, &login, &sentinels.master).await;
        }
        answer.inspect_err(|_| self.pass_on())
    }

    async fn ask_as(
        &mut self,
        host: &ConnectionInfo,
        login: &RedisConnectionInfo,
        master: &str,
    ) -> RedisResult<ConnectionInfo> {
        let mut connection = match self.connection.take() {
            Some(connection) => connection,
            None => connect(&host.clone().set_redis_settings(login.clone())).await?,
        };
        let mut question = cmd("SENTINEL");
        question.arg("GET-MASTER-ADDR-BY-NAME").arg(master);
        let answer: Option<(String, u16)> = question.query_async(&mut connection).await?;
        self.connection = Some(connection);
        let (name, port) = answer.ok_or_else(|| {
            let what = "the sentinels watch no master of this name";
            RedisError::from((ErrorKind::InvalidClientConfig, what, master.to_owned()))
        })?;
        Ok(beside(host, name, port))
    }
}
