-- A token store of format 1, with every kind of record and every field. Never change it: add a file.
PRAGMA application_id = 1801546086;
PRAGMA user_version = 1;
CREATE TABLE records (
    space TEXT NOT NULL, name TEXT NOT NULL, text TEXT NOT NULL, PRIMARY KEY (space, name)
) STRICT, WITHOUT ROWID;
INSERT INTO records VALUES
('kuaishou:ks650000000000000001:shops', 'tea', '{"version":1,"tokens":{"access_token":"sandboxKuaishouAccess2d6a08f9b41c73e5","expires_at":4102444800000,"refresh_at":4102423200000,"refresh_token":"refresh-1","refresh_expires_at":4102531200000,"granted_at":1794965400000,"shop_name":"茶铺","scopes":["merchant_order"]},"turn":1795138200000,"lease":null}'),
('kuaishou:ks650000000000000001:shops', 'gone', '{"version":1,"tokens":{"access_token":"access-2","expires_at":1795138200000,"refresh_at":1795116600000,"refresh_token":"refresh-2","refresh_expires_at":null,"granted_at":1794965400000,"shop_name":null,"scopes":[]},"turn":1794965400000,"lease":{"turn":1795116600000,"until":1795120200000,"failures":1,"failure":{"reason":"refreshToken.discarded","ends_grant":true}}}'),
('kuaishou:ks650000000000000001:app', 'app', '{"version":1,"tokens":{"access_token":"access-3","expires_at":null,"refresh_at":null,"refresh_token":null,"refresh_expires_at":null,"granted_at":1794965400000,"shop_name":null,"scopes":[]},"turn":1795138200000,"lease":null}'),
('kuaishou:ks650000000000000001:refreshes', 'gone', '{"version":1,"turn":1795116600000}'),
('kuaishou:ks650000000000000001:budget', 'daily', '{"version":1,"day":20777,"spent":999}');
