//! The Lua scripts, and whether a server will run them.
//!
//! Each has one key, which it names only as `KEYS[1]`. That is all that a server with slots, or a
//! proxy such as Aliyun's, allows. Each is sent whole, as such a proxy may load it on another node.

use redis::{Cmd, ErrorKind, RedisError, cmd};

use super::key;
use super::link::Link;

/// The arguments are the name and the space, which come back as proof of whose text this is.
pub(super) const GET: &str = "return {ARGV[1], ARGV[2], redis.call('HGET', KEYS[1], ARGV[1])}";

/// The arguments are the name, and the old and new texts, each behind `=` or else empty for none.
pub(super) const SWAP: &str = "
local text = redis.call('HGET', KEYS[1], ARGV[1])
if (text and '=' .. text or '') ~= ARGV[2] then return 0 end
if ARGV[3] == '' then redis.call('HDEL', KEYS[1], ARGV[1])
else redis.call('HSET', KEYS[1], ARGV[1], ARGV[3]:sub(2)) end
return 1";

/// The start of a script whose key is a sorted set of things by their end. It drops those that are over.
///
/// `now` is the server's time in microseconds. Many logins may not ask for `TIME`, so the key expires
/// in the year 2200, and its time to live serves as the clock.
const CLOCK: &str = "
if redis.call('PTTL', KEYS[1]) < 0 then
  redis.call('ZADD', KEYS[1], -1, '')
  redis.call('PEXPIREAT', KEYS[1], '7258118400000')
end
local now = (7258118400000 - redis.call('PTTL', KEYS[1])) * 1000
redis.call('ZREMRANGEBYSCORE', KEYS[1], 0, now)";

/// These two use each command that any script does, and leave nothing behind.
const HASH_TRIAL: &str = "
redis.call('HGET', KEYS[1], '')
redis.call('HSET', KEYS[1], '', '')
redis.call('HDEL', KEYS[1], '')";
const SET_TRIAL: &str = "
redis.call('ZADD', KEYS[1], 'GT', -1, '')
redis.call('ZSCORE', KEYS[1], '')
redis.call('ZRANGEBYSCORE', KEYS[1], 0, 0)
redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', '+inf')";

/// A script on the key of this space.
pub(super) fn eval(script: &str, space: &str) -> Cmd {
    let mut command = cmd("EVAL");
    command.arg(script).arg(1).arg(key(space));
    command
}

/// As [`eval`], after [`CLOCK`].
pub(crate) fn eval_timed(script: &str, space: &str) -> Cmd {
    eval(&[CLOCK, script].concat(), space)
}

/// Fails if the server or the login can never run the scripts. One that is only unwell passes.
pub(super) async fn try_out(link: &Link) -> Result<(), String> {
    for trial in [
        eval(HASH_TRIAL, "probe"),
        eval_timed(SET_TRIAL, "probe:limits"),
    ] {
        match trial.exec_async(&mut link.clone()).await {
            Err(error)
                if error.kind() == ErrorKind::InvalidClientConfig
                    || error.code() == Some("NOAUTH") =>
            {
                return Err(error.to_string());
            }
            // A login may be confined to its own app's keys, which are not known yet.
            Err(error) if error.to_string().contains("permissions to access") => {}
            Err(error) if is_forbidden(&error) => return Err(what_is_needed(&error)),
            _ => {}
        }
    }
    Ok(())
}

/// Inside a script, and from a proxy, such a refusal has only its words to be known by.
pub(super) fn is_forbidden(error: &RedisError) -> bool {
    const SIGNS: [&str; 9] = [
        "noperm",
        "permission",
        "can't run",
        "unknown command",
        "unknown redis command",
        "syntax error",
        "bad lua script",
        "not allowed",
        "not support",
    ];
    let words = error.to_string().to_lowercase();
    !error.is_io_error() && SIGNS.iter().any(|sign| words.contains(sign))
}

pub(super) fn what_is_needed(error: &RedisError) -> String {
    format!(
        "{error}; kaifang needs Redis 6.2 or later, and on the keys `kaifang:*` the commands EVAL, \
         HGET, HSET, HDEL, HLEN, HGETALL, HSCAN, ZADD, ZSCORE, ZRANGEBYSCORE, ZREMRANGEBYSCORE, \
         PTTL, PEXPIREAT and PERSIST"
    )
}
