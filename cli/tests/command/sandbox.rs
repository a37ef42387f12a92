use std::{
    io::{BufRead, BufReader},
    net::TcpListener,
    process::{Child, Stdio},
};

use crate::process::{Run, kaifang};

/// Ends the process even when the test fails.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn the_export_lines_point_the_other_commands_at_it() {
    let child = kaifang(["sandbox"])
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn();
    let mut sandbox = Running(child.unwrap());
    let mut variables = Vec::new();
    for line in BufReader::new(sandbox.0.stdout.take().unwrap()).lines() {
        let line = line.unwrap();
        let (name, value) = line
            .strip_prefix("export ")
            .unwrap()
            .split_once('=')
            .unwrap();
        variables.push((name.to_owned(), value.to_owned()));
        if name == "KAIFANG_BASE_URL" {
            break;
        }
    }
    assert_eq!(variables.last().unwrap().0, "KAIFANG_BASE_URL");

    let rows = [
        "call top taobao.item.seller.get fields=title num_iid=11223344",
        "call kuaishou open.order.detail oid:=7104300007405429233 --verb get",
        "call douyin shop.reputation",
        "call pinduoduo pdd.mall.info.get",
        "call jd jingdong.vender.shop.query",
        "call zhangzhongyun /partners/channel/channels/list",
        "call wechat /channels/ec/basics/info/get",
        "call ymatou ymatou.order.detail.get order_id:=7104300007405429233",
    ];
    for line in rows {
        let ended = kaifang(line.split(' '))
            .envs(variables.clone())
            .run()
            .succeeded();
        assert!(ended.json().is_object());
    }
}

#[test]
fn a_port_in_use_is_named() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    let ended = kaifang(["sandbox", "--port", &port]).run();
    ended.failed(1, &format!("error: cannot listen on 127.0.0.1:{port}: "));
}
