//! URLs as people type them, and passwords.

use kaifang::store::{MySqlStore, PostgresStore, RedisStore};
use kaifang::{Error, ErrorKind};
use kaifang_tests::open_store;
use tokio::net::TcpListener;

use super::servers::Server;

#[track_caller]
pub fn assert_refused(error: Option<Error>, cause: &str) {
    let error = error.unwrap_or_else(|| panic!("it opened, despite {cause:?}"));
    let text = format!("{error} {error:?}");
    assert_eq!(error.kind(), ErrorKind::Store, "{text}");
    assert!(
        text.contains(cause) && !text.contains("hunter"),
        "no {cause:?} in {text}"
    );
}

/// Each with words of its error.
const BAD_URLS: &[(&str, &str)] = &[
    (
        "postgres://erp:hunter2@HOST/erp",
        "cannot connect to PostgreSQL",
    ),
    ("mysql://erp:hunter2@HOST/erp", "cannot connect to MySQL"),
    ("redis://:hunter2@HOST", "cannot connect to Redis"),
    ("rediss://:hunter2@HOST", "cannot connect to Redis"),
    (
        "redis+sentinel://:hunter2@HOST/orders?sentinel_password=hunter3",
        "Redis",
    ),
    ("redis+cluster://:hunter2@HOST,HOST", "Redis"),
    ("postgres://erp:hunter2@HOSTx/erp", "port"),
    ("mysql://erp:hunter2@HOSTx/erp", "port"),
    ("postgres://HOST/hunter2@HOST/erp", "%2F"),
    ("mysql://HOST#hunter2@HOST/erp", "%23"),
    ("redis://HOST?hunter2@HOST", "%3F"),
    (
        "mysql://erp:hunter2@HOST/erp?useSSL=true",
        "`useSSL` is none of",
    ),
    (
        "postgres://erp:hunter2@HOST/erp?ssl=true",
        "`ssl` is none of",
    ),
    (
        "postgres://erp@HOST/erp?password=hunter2&sslmode=always",
        "always",
    ),
    (
        "postgres://erp:hunter2@HOST/erp?channel_binding=require",
        "`channel_binding`",
    ),
    (
        "postgres://erp:hunter2@HOST/erp?search_path=erp",
        "options=",
    ),
    (
        "postgres://erp:hunter2@HOST/erp?target_session_attrs=read-write",
        "`target_session_attrs`",
    ),
    (
        "postgres://erp:hunter2@HOST/erp?sslmode=verify-ca",
        "`sslmode=verify-full`",
    ),
    (
        "mysql://erp:hunter2@HOST/erp?ssl-mode=VERIFY_CA",
        "`ssl-mode=verify_identity`",
    ),
    (
        "postgres://erp:hunter2@HOST/erp?sslmode=disable&sslrootcert=ca.pem",
        "turns TLS off",
    ),
    (
        "mysql://erp:hunter2@HOST/erp?ssl-ca=absent.pem",
        "cannot read absent.pem",
    ),
    (
        "mysql://erp:hunter2@HOST/erp?serverTimezone=UTC",
        "`serverTimezone`",
    ),
    (
        "postgres://erp:hunter2@HOST/erp?application_name=erp#1&sslmode=verify-full",
        "%23",
    ),
    ("mysql://erp:hunter2@HOST/erp#1?ssl-mode=disabled", "%23"),
    (
        "postgres://erp:hunter2@HOST/erp?host=/dev/null&hostaddr=127.0.0.1",
        "`hostaddr`",
    ),
    ("redis://HOST?password=hunter2", "`password`"),
    ("redis://:hunter2@HOST?db=3", "`db`"),
    (
        "rediss://:hunter2@HOST?ssl_ca_certs=ca.pem",
        "`ssl_ca_certs`",
    ),
    ("redis://:hunter2@HOST?ssl=true", "rediss"),
    ("redis://:hunter2@HOST?ssl=1", "rediss"),
    ("redis://:hunter2@HOST?useSSL=true", "rediss"),
    ("redis://:hunter2@HOST?sslmode=require", "rediss"),
    ("redis://:hunter2@HOST?ssl-ca=ca.pem", "rediss"),
    (
        "rediss://:hunter2@HOST?ssl-ca=absent.pem",
        "cannot read absent.pem",
    ),
    ("redis://:hunter2@HOST,HOST", "several hosts"),
    ("redis+cluster://:hunter2@HOST/3", "database"),
    ("redis+cluster://:hunter2@", "host"),
    (
        "redis+cluster://HOST?password=hunter2",
        "`password` is no parameter",
    ),
    ("redis+sentinel://:hunter2@HOST#orders", "master's name"),
];

#[tokio::test]
async fn a_url_that_will_not_do_is_explained_without_its_password() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let host = listener.local_addr().unwrap().to_string();
    // Hangs up on whoever connects.
    tokio::spawn(async move { while listener.accept().await.is_ok() {} });

    for (url, cause) in BAD_URLS {
        assert_refused(open_store(&url.replace("HOST", &host)).await.err(), cause);
    }
    for text in [
        "erp:hunter2@HOST",
        "hunter2",
        "jdbc:mysql://HOST?password=hunter2",
        "",
    ] {
        let text = &text.replace("HOST", &host);
        assert_refused(PostgresStore::connect(text).await.err(), "`postgres://`");
        assert_refused(MySqlStore::connect(text).await.err(), "`mysql://`");
        assert_refused(RedisStore::connect(text).await.err(), "`redis://`");
    }
}

pub async fn a_wrong_password_is_refused_and_not_repeated(server: &Server) {
    let error = open_store(&server.url.replace("hunter2", "hunter3"))
        .await
        .err();
    let words = format!("{error:?}").to_lowercase();
    assert!(
        words.contains("password") || words.contains("authenticat"),
        "{words}"
    );
    assert_refused(error, "cannot connect");
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn the_wrong_kind_of_redis_url_is_named() {
    let (cluster, watched) = (Server::cluster(false).await, Server::sentinel(false).await);
    for (url, cause) in [
        (cluster.nodes[0].url("", ""), "`redis+cluster://`"),
        (watched.nodes[1].url("", ""), "`redis+sentinel://`"),
        (
            watched.nodes[1].url("+sentinel", "/oders"),
            "no master of this name",
        ),
        (
            watched.nodes[0].url("+cluster", ""),
            "cluster support disabled",
        ),
    ] {
        assert_refused(open_store(&url).await.err(), cause);
    }
}

/// MySQL wants a user's first login either under TLS or encrypted by RSA.
#[tokio::test]
#[ignore = "needs the servers of scripts/check-stores"]
async fn mysql_takes_a_first_login_without_tls_from_a_user_who_cannot_create_tables() {
    let server = Server::sql("MYSQL").await;
    open_store(&server.url).await.unwrap();
    let (_, name) = server.url.rsplit_once('/').unwrap();
    let grant = format!(
        "CREATE USER {name} IDENTIFIED BY 'p@ss/密码';
         GRANT SELECT, INSERT, UPDATE, DELETE ON kaifang_records TO {name}"
    );
    server.execute(&grant).await;
    let port = server.port();
    let url = format!("mysql://{name}:p%40ss%2F密码@127.0.0.1:{port}/{name}?ssl-mode=disabled");
    let store = open_store(&url).await.unwrap();
    assert!(store.swap("a", "b", None, Some("c")).await.unwrap());
}
