//! An empty store on each kind of server.

use sqlx::postgres::PgConnectOptions;
use sqlx::{AssertSqlSafe, ConnectOptions, Connection, MySqlConnection, PgConnection, Row};

use super::from_the_script;
use super::nodes::Node;

pub struct Server {
    pub url: String,
    /// Redis's processes, of which the first holds data.
    pub nodes: Vec<Node>,
}

/// Another program's connection to a SQL server.
pub enum Session {
    Postgres(PgConnection),
    MySql(MySqlConnection),
}

impl Session {
    pub async fn execute(&mut self, statements: &str) {
        let statements = sqlx::raw_sql(AssertSqlSafe(statements));
        match self {
            Self::Postgres(session) => drop(statements.execute(session).await.unwrap()),
            Self::MySql(session) => drop(statements.execute(session).await.unwrap()),
        }
    }

    /// How many sessions use this database.
    pub async fn count_sessions(&mut self, database: &str) -> usize {
        let names: Vec<Option<String>> = match self {
            Self::Postgres(session) => {
                let query = "SELECT datname::text FROM pg_stat_activity WHERE backend_type = 'client backend'";
                let rows = sqlx::raw_sql(query).fetch_all(session).await.unwrap();
                rows.iter().map(|row| row.get(0)).collect()
            }
            Self::MySql(session) => {
                let rows = sqlx::raw_sql("SHOW PROCESSLIST")
                    .fetch_all(session)
                    .await
                    .unwrap();
                rows.iter().map(|row| row.get_unchecked("db")).collect()
            }
        };
        names
            .iter()
            .flatten()
            .filter(|name| *name == database)
            .count()
    }
}

impl Server {
    pub async fn redis(is_tls: bool) -> Self {
        let node = Node::start(is_tls).await;
        Self {
            url: node.url("", ""),
            nodes: vec![node],
        }
    }

    /// With a login that has these rights.
    pub async fn redis_as(rights: &str) -> Self {
        let mut server = Self::redis(false).await;
        server.nodes[0].obey(&format!("ACL SETUSER erp on >hunter2 {rights}"));
        server.url = server.url.replace("//:", "//erp:");
        server
    }

    /// Slots behind one address, as clouds sell Redis.
    pub async fn slots() -> Self {
        let nodes = Node::sharing(&["0 16383"], false, 0).await;
        Self {
            url: nodes[0].url("", ""),
            nodes,
        }
    }

    pub async fn sentinel(is_tls: bool) -> Self {
        let master = Node::start(is_tls).await;
        let sentinel = master.sentinel().await;
        Self {
            url: sentinel.url("+sentinel", "/orders"),
            nodes: vec![master, sentinel],
        }
    }

    pub async fn cluster(is_tls: bool) -> Self {
        let nodes = Node::cluster(is_tls, 0).await;
        Self {
            url: nodes[0].url("+cluster", ""),
            nodes,
        }
    }

    /// A new database in `POSTGRES`, `MARIADB` or `MYSQL`.
    pub async fn sql(which: &str) -> Self {
        let mut server = Self {
            url: from_the_script(which),
            nodes: Vec::new(),
        };
        let name = format!("test_{}", fastrand::u64(..));
        server.execute(&format!("CREATE DATABASE {name}")).await;
        let (host, _) = server.url.rsplit_once('/').unwrap();
        server.url = format!("{host}/{name}");
        server
    }

    /// A new database behind `pgbouncer`.
    pub async fn pooled() -> Self {
        let mut server = Self::sql("POSTGRES").await;
        server.url = server.url_at(from_the_script("PGBOUNCER_PORT").parse().unwrap());
        server
    }

    pub fn is_postgres(&self) -> bool {
        self.url.starts_with("postgres")
    }

    pub async fn session(&self) -> Session {
        if self.is_postgres() {
            let options: PgConnectOptions = self.url.parse().unwrap();
            Session::Postgres(options.extra_float_digits(None).connect().await.unwrap())
        } else {
            Session::MySql(MySqlConnection::connect(&self.url).await.unwrap())
        }
    }

    pub async fn execute(&self, statements: &str) {
        self.session().await.execute(statements).await;
    }

    pub fn port(&self) -> u16 {
        let (_, from_port) = self.url.rsplit_once(':').unwrap();
        from_port.split('/').next().unwrap().parse().unwrap()
    }

    /// The URL with another port.
    pub fn url_at(&self, port: u16) -> String {
        self.url
            .replace(&format!(":{}", self.port()), &format!(":{port}"))
    }
}
