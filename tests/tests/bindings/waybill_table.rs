//! The rows of the table for TOP's OAID and waybill methods, whose requests are nested structs.

use kaifang::Top;
use kaifang_apis::top::oaid::{self, Extension, MergeQuery, ReceiverQuery, Scene};
use kaifang_apis::top::waybill::{
    self, Address, Application, Change, Contents, ContentsChange, Item, Parcel, Recipient, Sender,
    SenderChange, TradeQuery, Trades, WaybillQuery,
};

use crate::binding::Binding;

/// Gives each of these optional fields a value.
macro_rules! set {
    ($target:ident: $($field:ident),+ = $value:expr) => {
        $($target.$field = Some($value);)+
    };
}

pub fn top() -> Vec<Binding<Top>> {
    let query = ReceiverQuery::new(1, "a", Scene::AfterSales);
    let parcel = Parcel::new(
        "a",
        Trades::new("TB", [1]),
        Contents::new([Item::new("a", 1)]),
        Recipient::new("a", Address::new("a", "a")),
        "a",
        1,
    );
    let application = Application::new("a", Sender::new("a", Address::new("a", "a")), [parcel]);
    vec![
        Binding::new(oaid::TopOaidDecrypt::new([query]), |mut r| {
            r.query_list[0].secret_no_days = Some(1);
            r
        }),
        Binding::fixed(oaid::TopOaidMerge::new([MergeQuery::new(1, "a")])),
        Binding::fixed(oaid::TopSecretExtend::new(Extension::new(
            1,
            "a",
            Scene::Store,
            7,
        ))),
        Binding::new(waybill::WaybillIiSearch::new(), |r| r.cp_code("a")),
        Binding::fixed(waybill::CloudprintStdtemplatesGet::new()),
        Binding::fixed(waybill::CloudprintMystdtemplatesGet::new()),
        Binding::new(waybill::WaybillIiGet::new(application), |r| {
            waybill::WaybillIiGet::new(whole_application(r.application))
        }),
        Binding::new(waybill::WaybillIiUpdate::new(Change::new("a", "a")), |r| {
            waybill::WaybillIiUpdate::new(whole_change(r.change))
        }),
        Binding::fixed(waybill::WaybillIiCancel::new("a", "a")),
        Binding::new(waybill::WaybillIiQueryByTradecode::new(), |r| {
            r.param_list([TradeQuery::new(1)])
        }),
        Binding::new(waybill::WaybillIiQueryByWaybillcode::new(), |r| {
            r.param_list([WaybillQuery::new("a", "a")])
        }),
    ]
}

fn whole_address() -> Address {
    let mut address = Address::new("a", "a");
    set!(address: city, district, town = "a".into());
    address
}

fn whole_recipient() -> Recipient {
    let mut recipient = Recipient::new("a", whole_address());
    set!(recipient: mobile, phone, oaid, tid, caid = "a".into());
    recipient
}

fn whole_application(mut application: Application) -> Application {
    set!(application: product_code, brand_code, customer_code, shipping_branch_code = "a".into());
    set!(application: door_pick_up_time, door_pick_up_end_time, extra_info = "a".into());
    set!(application: store_code, resource_code = "a".into());
    set!(application: need_encrypt, multi_packages_shipment, call_door_pick_up = true);
    set!(application: three_pl_timing, dms_sorting = true);
    let sender = &mut application.sender;
    sender.address = whole_address();
    set!(sender: mobile, phone = "a".into());

    let parcel = &mut application.trade_order_info_dtos[0];
    parcel.recipient = whole_recipient();
    set!(parcel: logistics_services, waybill_code = "a".into());
    let (trades, contents) = (&mut parcel.order_info, &mut parcel.package_info);
    set!(trades: out_trade_order_list, out_trade_sub_order_list = vec!["a".into()]);
    set!(contents: id, goods_description, packaging_description = "a".into());
    set!(contents: weight, volume, length, width, height, total_packages_count = 1);
    set!(contents: good_value = "9.90".parse().unwrap());
    application
}

fn whole_change(mut change: Change) -> Change {
    let (mut sender, mut contents) = (SenderChange::default(), ContentsChange::default());
    set!(sender: name, mobile, phone = "a".into());
    set!(contents: weight, volume = 1);
    set!(contents: items = vec![Item::new("a", 1)]);
    set!(change: template_url, logistics_services, object_id = "a".into());
    change.recipient = Some(whole_recipient().into());
    change.sender = Some(sender);
    change.package_info = Some(contents);
    change
}

pub fn kuaishou() -> Vec<Binding<kaifang::Kuaishou>> {
    use kaifang_apis::kuaishou::waybill::{
        self, Address, Contact, Item, Parcel, Service, Warehouse,
    };

    let party = (Contact::new("a", "1"), Address::new("a", "a", "a", "a"));
    let mut parcel = Parcel::new(
        "a",
        1,
        "SF",
        ("a", "a"),
        party.clone(),
        party,
        [Item::new("a", 1)],
    );
    let mut least = parcel.clone();
    least.total_package_quantity = None;
    for contact in [&mut parcel.sender_contract, &mut parcel.receiver_contract] {
        contact.telephone = Some("1".into());
    }
    let at = &mut parcel.sender_address;
    for text in [
        &mut at.street_name,
        &mut at.country_code,
        &mut at.country_name,
        &mut at.province_code,
        &mut at.city_code,
        &mut at.district_code,
        &mut at.street_code,
    ] {
        *text = Some("a".into());
    }
    (parcel.receiver_address, parcel.pod_model_address) = (at.clone(), Some(at.clone()));
    let item = &mut parcel.item_list[0];
    (item.item_length, item.item_width, item.item_height) = (Some(1), Some(1), Some(1));
    (item.item_volume, item.item_weight) = (Some(1), Some(1));
    (parcel.total_package_length, parcel.total_package_width) = (Some(1), Some(1));
    (parcel.total_package_height, parcel.pay_method) = (Some(1), Some(1));
    (parcel.total_package_volume, parcel.total_package_weight) = (Some(1), Some(1));
    (parcel.has_freight_insurance, parcel.is_sign_back) = (Some(true), Some(true));
    let now = Some(kaifang::Timestamp::now());
    (parcel.reserve_time, parcel.reserve_end_time) = (now, now);
    let (mut service, mut warehouse) = (Service::new("a", "1"), Warehouse::new(1));
    (parcel.pay_amount, warehouse.secret_key) = (Some(kaifang::Fen(1)), Some("a".into()));
    for text in [
        &mut parcel.net_site_code,
        &mut parcel.net_site_name,
        &mut parcel.settle_account,
        &mut parcel.express_product_code,
        &mut parcel.template_url,
        &mut parcel.ext_data,
        &mut parcel.goods_description,
        &mut parcel.packaging_description,
        &mut parcel.trade_order_remark,
        &mut item.item_specs,
        &mut service.name,
        &mut warehouse.warehouse_code,
        &mut warehouse.warehouse_name,
        &mut warehouse.warehouse_order_id,
        &mut warehouse.consign_net_site_code,
    ] {
        *text = Some("a".into());
    }
    (parcel.express_services, parcel.warehouse) = (Some(vec![service]), Some(warehouse));
    vec![
        Binding::new(waybill::ExpressSubscribeQuery::new(), |r| {
            r.express_company_code("SF")
        }),
        Binding::new(waybill::ExpressStandardTemplateListGet::new(), |r| {
            r.express_company_code("SF")
        }),
        Binding::new(waybill::ExpressEbillGet::new([least]), |_| {
            waybill::ExpressEbillGet::new([parcel])
        }),
        Binding::fixed(waybill::ExpressEbillCancel::new("SF", "1")),
    ]
}
