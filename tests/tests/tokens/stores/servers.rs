//! An empty store on each kind of server.

use sqlx::{AssertSqlSafe, Connection, MySqlConnection, PgConnection};

use super::from_the_script;
use super::nodes::Node;

pub struct Server {
    pub url: String,
    /// Redis's processes, of which the first holds data.
    pub nodes: Vec<Node>,
}

impl Server {
    pub async fn redis(is_tls: bool) -> Self {
        let node = Node::start(is_tls).await;
        Self {
            url: node.url("", ""),
            nodes: vec![node],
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

    pub fn is_postgres(&self) -> bool {
        self.url.starts_with("postgres")
    }

    pub async fn execute(&self, statements: &str) {
        let statements = sqlx::raw_sql(AssertSqlSafe(statements));
        if self.is_postgres() {
            let mut connection = PgConnection::connect(&self.url).await.unwrap();
            statements.execute(&mut connection).await.unwrap();
        } else {
            let mut connection = MySqlConnection::connect(&self.url).await.unwrap();
            statements.execute(&mut connection).await.unwrap();
        }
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
