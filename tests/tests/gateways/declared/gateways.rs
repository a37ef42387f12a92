//! Eight more gateways. They are examples of the attribute, and not supported platforms.

use kaifang::open_platform;
use kaifang::platform::Secret;

/// 1688 (阿里巴巴开放平台).
#[open_platform(
    name = "1688",
    host = "https://gw.open.1688.com",
    path = "/openapi/param2/{version}/{service}/{method}/{app_key}",
    form("access_token" = "{token}", "_aop_signature" = "{sign}"),
    sign(
        text = "param2/{version}/{service}/{method}/{app_key}{pairs}",
        sort = "pair",
        digest = "hmac-sha1",
        output = "HEX"
    ),
    reply(code = "error_code", message = "error_message", request_id = "request_id"),
    errors(
        Signature = ["gw.SignatureInvalid"],
        Credentials = ["gw.AppKeyNotFound"],
        Permission = ["gw.APIACLDecline"],
        RateLimited = ["gw.QosAppFrequencyLimit"],
        QuotaExhausted = ["gw.NoUsageLeftError"],
        Token = [401]
    )
)]
pub struct Alibaba {
    app_key: String,
    secret: Secret,
}

/// Shopee, v2.
#[open_platform(
    name = "shopee",
    host = "https://partner.shopeemobile.com",
    path = "/api/v2/{method}",
    time = "seconds",
    query(
        "partner_id" = "{partner_id}",
        "timestamp" = "{time}",
        "access_token" = "{token}",
        "shop_id" = "{shop}",
        "sign" = "{sign}"
    ),
    body = "{json}",
    sign(text = "{partner_id}{path}{time}{token}{shop}", digest = "hmac-sha256", output = "hex"),
    reply(ok("error" = ""), payload = "response", message = "message", request_id = "request_id"),
    errors(
        Signature = ["error_sign"],
        Token = ["invalid_access_token", "invalid_acceess_token"],
        InvalidRequest = ["error_param"],
        RateLimited = ["error_rate_limit"],
        Unavailable = ["error_server"]
    )
)]
pub struct Shopee {
    partner_id: String,
    partner_key: Secret,
}

/// The Shop of `TikTok`.
#[open_platform(
    name = "tiktok-shop",
    host = "https://open-api.tiktokglobalshop.com",
    path = "/{method}",
    time = "seconds",
    query("app_key" = "{app_key}", "timestamp" = "{time}", "shop_cipher" = "{shop}", "sign" = "{sign}"),
    headers("x-tts-access-token" = "{token}"),
    body = "{json}",
    sign(text = "{secret}{path}{pairs}{body}{secret}", digest = "hmac-sha256", output = "hex"),
    reply(ok("code" = 0), payload = "data", code = "code", message = "message", request_id = "request_id"),
    errors(Signature = [106001], Token = [105002], RateLimited = [36009002]),
    request_keys(query),
)]
pub struct TikTokShop {
    app_key: String,
    secret: Secret,
}

/// Dewu (得物).
#[open_platform(
    name = "dewu",
    host = "https://openapi.dewu.com",
    path = "/{method}",
    time = "millis",
    json("app_key" = "{app_key}", "timestamp" = "{time}", "access_token" = "{token}", "sign" = "{sign}"),
    lists = "commas",
    sign(
        text = "{pairs}{secret}",
        pair = "{name|form}={value|form}",
        join = "&",
        digest = "md5",
        output = "HEX"
    ),
    reply(ok("code" = 200), payload = "data", message = "msg"),
    errors(Signature = [401, 403], Token = [5044], Permission = [5013, 5025]),
)]
pub struct Dewu {
    app_key: String,
    secret: Secret,
}

/// Suning (苏宁).
#[open_platform(
    name = "suning",
    host = "https://open.suning.com",
    path = "/api/http/sopRequest",
    time = "local",
    headers(
        "AppMethod" = "{method}", "AppRequestTime" = "{time}", "Format" = "json", "AppKey" = "{app_key}",
        "VersionNo" = "v1.2", "access_token" = "{token}", "signInfo" = "{sign}"
    ),
    body = r#"{{"sn_request":{{"sn_body":{{"{service}":{json}}}}}}}"#,
    sign(text = "{secret}{method}{time}{app_key}v1.2{body|base64}", digest = "md5", output = "hex"),
    reply(
        failed = "sn_responseContent.sn_error",
        code = "sn_responseContent.sn_error.error_code",
        message = "sn_responseContent.sn_error.error_msg",
        payload = "sn_responseContent.sn_body"
    ),
    errors(Signature = ["sys.check.app-sign:error"], Clock = ["sys.check.request-apprequesttime:error"]),
)]
pub struct Suning {
    app_key: String,
    secret: Secret,
}

/// Wangdiantong (旺店通企业版).
#[open_platform(
    name = "wangdiantong",
    host = "https://api.wangdian.cn",
    path = "/openapi2/{method}.php",
    time = "seconds",
    field_time = "local",
    form("sid" = "{seller}", "appkey" = "{app_key}", "timestamp" = "{time}", "sign" = "{sign}"),
    sign(
        text = "{pairs}{secret}",
        pair = "{name|length:2}-{name}:{value|length:4}-{value}",
        join = ";",
        digest = "md5",
        output = "hex"
    ),
    reply(ok("code" = 0), message = "message"),
    errors(RateLimited = [1012], QuotaExhausted = [1050], Permission = [1090], Unavailable = [1020]),
)]
pub struct Wangdiantong {
    app_key: String,
    secret: Secret,
    seller: String,
}

/// SF Express (顺丰丰桥).
#[open_platform(
    name = "sf-express",
    host = "https://bspgw.sf-express.com",
    path = "/std/service",
    time = "millis",
    form(
        "partnerID" = "{partner_id}", "requestID" = "{nonce}", "serviceCode" = "{method}",
        "timestamp" = "{time}", "msgData" = "{json}", "msgDigest" = "{sign}"
    ),
    sign(text = "{json|form}{time}{check_word|form}", digest = "md5", output = "base64"),
    reply(
        ok("apiResultCode" = "A1000"),
        message = "apiErrorMsg",
        request_id = "apiResponseID",
        payload = "apiResultData",
        then(ok("success" = true), code = "errorCode", message = "errorMsg", payload = "msgData")
    ),
    errors(
        InvalidRequest = ["A1001"], Token = ["A1002"], Permission = ["A1003", "A1004"],
        RateLimited = ["A1005"], Signature = ["A1006"], Unavailable = ["A1009", "A1099"]
    ),
)]
pub struct SfExpress {
    partner_id: String,
    check_word: Secret,
}

/// Weixin Pay, v2 (微信支付).
#[open_platform(
    name = "wechat-pay-v2",
    host = "https://api.mch.weixin.qq.com",
    path = "/{method}",
    xml("appid" = "{app_id}", "mch_id" = "{merchant_id}", "nonce_str" = "{nonce}", "sign" = "{sign}"),
    sign(text = "{pairs}&key={key}", pair = "{name}={value}", join = "&", digest = "md5", output = "HEX"),
    reply(
        ok("return_code" = "SUCCESS"),
        message = "return_msg",
        then(ok("result_code" = "SUCCESS"), code = "err_code", message = "err_code_des")
    ),
    errors(
        Signature = ["SIGNERROR", says("签名")],
        Permission = ["NOAUTH"],
        Credentials = ["APPID_NOT_EXIST", "MCHID_NOT_EXIST"],
        Unavailable = ["SYSTEMERROR"]
    ),
)]
pub struct WechatPay {
    app_id: String,
    key: Secret,
    merchant_id: String,
}
