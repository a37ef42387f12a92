//! What `kaifang orders` prints, and which requests it refuses.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use kaifang_sandbox::Gateway;

use super::{PLATFORMS, Shop};
use crate::process::{Run, against};

#[test]
fn each_order_is_one_line_with_the_platforms_names_and_every_digit() {
    for platform in PLATFORMS {
        let shop = Shop::new(platform, 250);
        let ended = shop.orders(shop.platform, 72, 24).run().succeeded();
        assert_eq!(shop.ids_in(&ended.stdout), shop.ids, "{}", shop.platform);
        // With no terminal there is no progress bar.
        assert_eq!(ended.stderr, "note: 250 orders written\n");
    }
}

#[test]
fn a_dash_for_the_file_means_standard_output() {
    let shop = Shop::top(3);
    let mut command = shop.orders("top", 72, 24);
    let ended = command
        .args(["--out", "-"])
        .current_dir(&shop.folder)
        .run()
        .succeeded();
    assert_eq!(shop.ids_in(&ended.stdout), shop.ids);
}

#[test]
fn times_are_taken_as_people_type_them_in_gmt_8() {
    let shop = Shop::new(PLATFORMS[3], 0);
    let times = [
        "2024-11-20 09:29:59",
        "2024-11-20 09:30:00",
        "2024-11-21 00:00:00",
    ];
    let ids = times.map(|time| {
        shop.sandbox
            .orders(Gateway::Zhangzhongyun)
            .add(time.parse().unwrap())
    });
    for (from, to) in [
        ("2024/11/20 9:30", "2024年11月21日"),
        ("2024-11-20T01:30:00Z", "2024-11-21"),
    ] {
        let mut command = against(
            &shop.sandbox,
            ["orders", shop.platform, "--from", from, "--to", to],
        );
        let ended = command.env("TZ", "America/New_York").run().succeeded();
        assert_eq!(shop.ids_in(&ended.stdout), [ids[1]]);
    }
}

#[test]
fn a_request_that_cannot_be_met_is_named_and_leaves_no_file() {
    let shop = Shop::top(0);
    shop.export_of("top", 24, 72)
        .run()
        .failed(2, "is before --from");
    shop.export_of("top", 100 * 24, 24)
        .run()
        .failed(1, "last 90 days");
    shop.export()
        .args(["--channel", "7"])
        .run()
        .failed(2, "only for zhangzhongyun");
    shop.export_of("ymatou", 72, 24)
        .args(["--fields", "tid"])
        .run()
        .failed(2, "only for top");
    shop.export()
        .env_remove("KAIFANG_TOP_KEY")
        .run()
        .failed(2, "KAIFANG_TOP_KEY");
    shop.export()
        .args(["--fields", "tid,"])
        .run()
        .failed(2, "name is empty");
    let misspelt = [
        "orders",
        "top",
        "--from",
        "2024-13-01",
        "--to",
        "2025-01-01",
    ];
    against(&shop.sandbox, misspelt)
        .run()
        .failed(2, "no such date");
    shop.orders("top", 72, 24)
        .arg("--out")
        .arg(shop.folder.path())
        .run()
        .failed(1, "not a regular file");
    assert_eq!(shop.files(), [None, None]);
    assert!(shop.sandbox.received().is_empty());
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let shop = Shop::top(1_000);
    let mut command = shop.orders("top", 72, 24);
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut String::new())
        .unwrap();

    let ended = child.wait_with_output().unwrap();
    assert_eq!(
        (ended.status.code(), ended.stderr.as_slice()),
        (Some(0), &[][..])
    );
}
