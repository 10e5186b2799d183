SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public._sqlx_migrations (
    version bigint NOT NULL,
    description text NOT NULL,
    installed_on timestamp with time zone DEFAULT now() NOT NULL,
    success boolean NOT NULL,
    checksum bytea NOT NULL,
    execution_time bigint NOT NULL
);
CREATE TABLE public.accounts (
    id text NOT NULL,
    name text NOT NULL,
    name_key text NOT NULL,
    email text,
    email_key text,
    created_at bigint NOT NULL,
    disabled_at bigint,
    look_key text,
    group_names text,
    admin bigint
);
CREATE TABLE public.apps (
    token_hash text NOT NULL,
    account_id text NOT NULL,
    label text NOT NULL,
    created_at bigint NOT NULL,
    credential_id text
);
CREATE TABLE public.browsers (
    id text NOT NULL,
    token_hash text NOT NULL,
    account_id text NOT NULL,
    label text NOT NULL,
    credential_id text,
    app_id text,
    session_id text,
    created_at bigint NOT NULL
);
CREATE TABLE public.clients (
    id text NOT NULL,
    look_key text NOT NULL,
    secret_hash text,
    settings text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.codes (
    code_hash text NOT NULL,
    account_id text,
    name text NOT NULL,
    email text,
    expires_at bigint NOT NULL,
    look_key text,
    made_at bigint,
    group_names text,
    admin bigint,
    invited_by text
);
CREATE TABLE public.credentials (
    id text NOT NULL,
    account_id text NOT NULL,
    method text NOT NULL,
    data text NOT NULL,
    label text NOT NULL,
    synced bigint,
    created_at bigint NOT NULL,
    used_at bigint,
    added_by text,
    probation_until bigint
);
CREATE TABLE public.device_requests (
    id text NOT NULL,
    user_code_hash text NOT NULL,
    client_id text NOT NULL,
    record text NOT NULL,
    approved bigint,
    expires_at bigint NOT NULL
);
CREATE TABLE public.events (
    account_id text NOT NULL,
    happened_at bigint NOT NULL,
    kind text NOT NULL,
    detail text NOT NULL,
    actor_id text,
    actor_name text
);
CREATE TABLE public.grants (
    id text NOT NULL,
    account_id text NOT NULL,
    client_id text NOT NULL,
    session_id text NOT NULL,
    credential_id text,
    app_id text,
    browser text,
    logged_in_at bigint NOT NULL,
    created_at bigint NOT NULL,
    used_at bigint NOT NULL,
    collect_by bigint,
    family text NOT NULL,
    host text
);
CREATE TABLE public.hosts (
    name text NOT NULL,
    client_id text NOT NULL
);
CREATE TABLE public.logins (
    session_id text NOT NULL,
    approve_hash text NOT NULL,
    finalize_hash text,
    account_id text NOT NULL,
    record text NOT NULL,
    sealed_session text,
    version bigint NOT NULL,
    deadline bigint NOT NULL,
    address_hash text,
    evicted_hash text
);
CREATE TABLE public.near_ignored (
    account_id text NOT NULL
);
CREATE TABLE public.outbox (
    id text NOT NULL,
    address text NOT NULL,
    letter text NOT NULL,
    attempts bigint NOT NULL,
    created_at bigint NOT NULL,
    due_at bigint NOT NULL
);
CREATE TABLE public.pairing_required (
    account_id text NOT NULL
);
CREATE TABLE public.proofs (
    account_id text NOT NULL,
    id text NOT NULL,
    email text NOT NULL,
    code_hash text,
    made_at bigint NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.revocations (
    subject text NOT NULL,
    method text,
    number bigint NOT NULL,
    deleted bigint NOT NULL
);
CREATE TABLE public.sessions (
    token_hash text NOT NULL,
    account_id text NOT NULL,
    credential_id text,
    details text NOT NULL,
    created_at bigint NOT NULL,
    used_at bigint,
    enrol_until bigint,
    replaces text
);
CREATE TABLE public.settings (
    name text NOT NULL,
    value text NOT NULL
);
CREATE TABLE public.signing_keys (
    id text NOT NULL,
    private text NOT NULL,
    signs_from bigint NOT NULL
);
CREATE TABLE public.spent (
    hash text NOT NULL,
    expires_at bigint NOT NULL
);
INSERT INTO public._sqlx_migrations VALUES (1, 'first tables', '2026-12-25 09:46:10.681893+00', true, '\xde034cb445e21aa857fdb22eada5b02fb9a93b47e21279a39393d04713c5e95edaca4ac0648941b0196683aea06d342a', 166570026);
INSERT INTO public._sqlx_migrations VALUES (2, 'look alike names', '2026-12-25 09:46:10.85379+00', true, '\xf2f7ec19e000c92865185117de289f79e7831d1f5189766ac759d2ddd5a05608c4f2e414e5d993f1fb8cf35326affaf8', 7830346);
INSERT INTO public._sqlx_migrations VALUES (3, 'what access came from', '2026-12-25 09:46:10.865338+00', true, '\x85255c75588a2ef4973208b1e2c1d4d713d4660ede2373055a84c4b4fff0f215dfdb456b0a83d91664075cd23c6ce9c3', 20967559);
INSERT INTO public._sqlx_migrations VALUES (4, 'address proofs', '2026-12-25 09:46:10.895085+00', true, '\x4eb40b1e72bf1f5222c1d60a442c69ee0c39a551f3f8fa79607a44cb6c460fb3d3fb3a74a8740bfde3447c4ae9ed7b51', 18589432);
INSERT INTO public._sqlx_migrations VALUES (5, 'the guard', '2026-12-25 09:46:10.915288+00', true, '\x248ddd321997550c0c749b2740fd519c2dd6df54b24f930c9c76b651bfa726be8c3a934de6a02b788fd88491ba1dc6a2', 46264391);
INSERT INTO public._sqlx_migrations VALUES (6, 'groups', '2026-12-25 09:46:10.965584+00', true, '\x5c2dd772ea9b118ab15e040763df679403c243e978331dbeb8e320466a56cdbd8c9e7d310e73c9348b331ed814cb54e8', 3043314);
INSERT INTO public._sqlx_migrations VALUES (7, 'clients', '2026-12-25 09:46:10.9697+00', true, '\xd743d210383b71cd93b23a82c62b2285f7d76d0502f7114bdd44ef280decda57b94f976533029e33e47926603c3d08b1', 10273034);
INSERT INTO public._sqlx_migrations VALUES (8, 'the provider', '2026-12-25 09:46:10.98058+00', true, '\x4a7bca5753d093b77d06d8d09c35ec4c70f69343526694e3235860a47912998c97fecb826ec7b0b42b93985d3f33ea89', 62929717);
INSERT INTO public._sqlx_migrations VALUES (9, 'hosts', '2026-12-25 09:46:11.046064+00', true, '\x3a9e76bd19ee264dbf813b9dbc753de615068f099ce20815b9af9dd1074b8a5be2cac02911a99d3bd04d373e16bf38ac', 16821929);
INSERT INTO public._sqlx_migrations VALUES (10, 'administrators', '2026-12-25 09:46:11.065546+00', true, '\x9c5d83cb633b7ecf03e6135c1150438222ba407a6fba72d1a0a9ba82c34c3c2688548fcf4f32d6d332c606ec3f27903c', 40076805);
INSERT INTO public._sqlx_migrations VALUES (11, 'replaced cookies', '2026-12-25 09:46:11.106983+00', true, '\x9ca6a3609bd83a5a8feb4ff170976b6faf31bda0bab6252905e91fb106a0e2d64844c40c9907afe42eab9188b618c648', 4151401);
INSERT INTO public.accounts VALUES ('a984abc9-b2f3-4d9b-a67d-fe1612d6d4de', 'admin', 'admin', NULL, NULL, 1797799450171, NULL, 'admin', NULL, NULL);
INSERT INTO public.accounts VALUES ('8a07ce02-dbac-45ed-8e2f-78bde1af1dd8', 'admin​', 'admin​', NULL, NULL, 1797799450423, NULL, 'admin', NULL, NULL);
INSERT INTO public.accounts VALUES ('6ded4b61-81c8-49bb-beb6-f2089c9ba3e1', '​', '​', NULL, NULL, 1797799450548, NULL, '', NULL, NULL);
INSERT INTO public.accounts VALUES ('9843fa7e-70d5-415f-bb45-8b61abee6667', 'ann@straße.example', 'ann@strasse.example
ann@straße.example', NULL, NULL, 1797799450693, NULL, 'ann@strasse.example
ann@straße.example', NULL, NULL);
INSERT INTO public.accounts VALUES ('48d1e6f9-5e31-488e-8740-8100421c946c', 'passkey', 'passkey', NULL, NULL, 1798191941064, NULL, 'passkey', '', 0);
INSERT INTO public.accounts VALUES ('5d0fdc8d-0da7-41e2-bd06-2cf1f14d757b', 'password', 'password', NULL, NULL, 1798191941180, NULL, 'password', '', 0);
INSERT INTO public.accounts VALUES ('af70eb5f-44c6-4a1d-8996-839110ee2f87', 'webidentity', 'webidentity', NULL, NULL, 1798191941226, NULL, 'webidentity', '', 0);
INSERT INTO public.accounts VALUES ('2f555988-f906-45af-a8b8-66cd830b7f2f', 'joint@example.org', 'joint@example.org', 'joint@example.org', 'joint@example.org', 1798191941310, NULL, 'joint@example.org', '', 0);
INSERT INTO public.accounts VALUES ('c6033f30-8145-4b34-ba48-83d2b7ac269f', 'Zoë 100%', 'zoë 100%', NULL, NULL, 1798191941515, NULL, 'zoë 100%', '', 0);
INSERT INTO public.accounts VALUES ('c57a3bac-b236-482e-9576-a5f7bed0ef70', 'İpek', 'i̇pek', NULL, NULL, 1798191941697, NULL, 'i̇pek', '', 0);
INSERT INTO public.accounts VALUES ('0145d6c2-8c0d-441f-b841-021758a9d627', 'مريم', 'مريم', NULL, NULL, 1798191941939, NULL, 'مريم', '', 0);
INSERT INTO public.accounts VALUES ('15150cd5-ec58-46a1-86b0-447d373b6f9b', 'Grace', 'grace', 'grace@example.org', 'grace@example.org', 1798191942061, NULL, 'grace', 'family,staff', 1);
INSERT INTO public.accounts VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 'Evan', 'evan', NULL, NULL, 1798191945978, NULL, 'evan', '', 0);
INSERT INTO public.accounts VALUES ('11ecc993-d56e-430a-9f80-97b4cfb207d2', 'Reset', 'reset', NULL, NULL, 1798191950405, NULL, 'reset', '', 0);
INSERT INTO public.accounts VALUES ('2fe54d1a-2195-4d7a-802d-cd952dab7786', 'Olivia', 'olivia', NULL, NULL, 1798191952834, NULL, 'olivia', 'guests', 0);
INSERT INTO public.accounts VALUES ('f98af838-5134-4fb8-b2c1-6de982c62f44', 'Daniel', 'daniel', NULL, NULL, 1798191959929, 1798191960260, 'daniel', 'family', 0);
INSERT INTO public.accounts VALUES ('47ff18d7-57af-4100-a19d-11ea449749a4', 'paired', 'paired', NULL, NULL, 1798191961253, NULL, 'paired', '', 0);
INSERT INTO public.accounts VALUES ('19c20be3-078b-4af2-a548-654ffb3d73e8', 'Annabel', 'annabel', NULL, NULL, 1798191965512, NULL, 'annabel', '', 0);
INSERT INTO public.apps VALUES ('PMtTorzLOCAXLUIxyvtl8AUslqaX7DNxZRj3H4bGnMo', '47ff18d7-57af-4100-a19d-11ea449749a4', 'An unknown program (app-sim)', 1798191961613, 'passkey:8g1TLf-SrWYE4MubCrPMhg');
INSERT INTO public.apps VALUES ('DASXJGjENYX1jvvGyontd-L98v5kXMw-Y0WxuqD4SMk', '19c20be3-078b-4af2-a548-654ffb3d73e8', 'Chrome on Android', 1798191967209, 'passkey:QffXG4mhgE1BvjE1wtSlmYtVg5GJhTlTSrKbI_quPu4');
INSERT INTO public.browsers VALUES ('WhsUbk4Vmj_lNxhwhX22t18KircXFWXPEEMWxCwVVvs', 'WhsUbk4Vmj_lNxhwhX22t18KircXFWXPEEMWxCwVVvs', '15150cd5-ec58-46a1-86b0-447d373b6f9b', 'An unknown program', 'password:15150cd5-ec58-46a1-86b0-447d373b6f9b', NULL, 'rJzcn0RLjAQXJIcSrH7HImkNgfSv1cfQ23lQyExFMEw', 1798191943296);
INSERT INTO public.browsers VALUES ('aFdzCqEkSAMc6AEGtOH_6HUF0zTE3V8U0Mo-j4y1lrc', 'aFdzCqEkSAMc6AEGtOH_6HUF0zTE3V8U0Mo-j4y1lrc', '522845cf-c55b-4e9d-9d8b-f53ace888790', 'An unknown program', 'password:522845cf-c55b-4e9d-9d8b-f53ace888790', NULL, 'mdLoFbRJAlWVP91LA7NOukH7GtWGjqC6L0Zle4F7SU0', 1798191946872);
INSERT INTO public.browsers VALUES ('I8W2kf_jCB_CB914460wzLSuq1j2n_o7QlHtOgFGr2Q', 'I8W2kf_jCB_CB914460wzLSuq1j2n_o7QlHtOgFGr2Q', '522845cf-c55b-4e9d-9d8b-f53ace888790', 'An unknown program', 'password:522845cf-c55b-4e9d-9d8b-f53ace888790', NULL, 't78fyAnlubBOZ5kDtk9DaNBDttONkCh5AdtoIp9YfuM', 1798191946982);
INSERT INTO public.clients VALUES ('9446fe26-2122-4ad1-8409-e7f85686d56d', 'photos', 'K44RxV8BuCHtw0tWVjBsDGg2H-0MJwnjeTCpuscPXjU', '{"name":"Photos","origins":[],"redirect_uris":["https://photos.example/callback"],"logout_uris":["https://photos.example/goodbye"],"public":false,"device":"off","groups":["staff"]}', 1798191943407);
INSERT INTO public.clients VALUES ('f253dc57-3ae9-4209-9c88-00c8814bcaaf', 'television', NULL, '{"name":"Television","origins":[],"redirect_uris":[],"logout_uris":[],"public":true,"device":"near","groups":[]}', 1798191943514);
INSERT INTO public.clients VALUES ('7d1cc9c5-b4b6-450c-aa65-28b78fd7d98e', 'wiki', '_iFi_8z5vxaFJlqNRHgSt8tDAhCCbA3t_ZWWhvNGw2M', '{"name":"Wiki","origins":["https://wiki.example"],"redirect_uris":[],"logout_uris":[],"public":false,"device":"off","groups":["family"]}', 1798191943605);
INSERT INTO public.codes VALUES ('f7htucT1owWyWmRuhpviL_zqGOvmdTR4E8E_aeud6pg', NULL, 'Ida', NULL, 1798192860152, 'ida', 1798191960152, 'family', 0, '15150cd5-ec58-46a1-86b0-447d373b6f9b');
INSERT INTO public.codes VALUES ('z93b1meGdCopFXODS7GUvbeIAw6_kBytB-mOwPTZl14', NULL, 'Ivy', NULL, 1798192860864, 'ivy', 1798191960864, '', 0, NULL);
INSERT INTO public.codes VALUES ('WDc3XVuDOkt8nA5grSipB6IZld9MEo32eSEra3S78yQ', '48d1e6f9-5e31-488e-8740-8100421c946c', 'passkey', NULL, 1798192860986, 'passkey', 1798191960986, '', 0, NULL);
INSERT INTO public.credentials VALUES ('password:a984abc9-b2f3-4d9b-a67d-fe1612d6d4de', 'a984abc9-b2f3-4d9b-a67d-fe1612d6d4de', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$rOfHOB/LJKK+94b/CZNbXA$sKKxJiRvbChQCuenBV73A/oYLOk2tA+xCyYksi8jBow"', 'An unknown program (node)', NULL, 1797799450171, NULL, NULL, NULL);
INSERT INTO public.credentials VALUES ('password:8a07ce02-dbac-45ed-8e2f-78bde1af1dd8', '8a07ce02-dbac-45ed-8e2f-78bde1af1dd8', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$KIR9D0+ySw9p2mjwf1Q9Yg$tcJBeMV3sNnsPec29rJWrgPp4GBmCwwTfk36klQ3iKU"', 'An unknown program (node)', NULL, 1797799450423, NULL, NULL, NULL);
INSERT INTO public.credentials VALUES ('password:6ded4b61-81c8-49bb-beb6-f2089c9ba3e1', '6ded4b61-81c8-49bb-beb6-f2089c9ba3e1', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$4tcRb7AdRXiqHDs/K6uetw$NWYpcnaaky4mhMTcy/uTHIGHSejw+R/ftRgozungMoo"', 'An unknown program (node)', NULL, 1797799450548, NULL, NULL, NULL);
INSERT INTO public.credentials VALUES ('password:9843fa7e-70d5-415f-bb45-8b61abee6667', '9843fa7e-70d5-415f-bb45-8b61abee6667', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$w1QlTO+9WDT6IC4NBfI80g$Etnl3f8P8e9Lv7TFPSSi9MgNiD/5ZuZBz00mii8xfwY"', 'An unknown program (node)', NULL, 1797799450693, NULL, NULL, NULL);
INSERT INTO public.credentials VALUES ('passkey:iTRqHUBUeai0NOc9vi9mRw', '48d1e6f9-5e31-488e-8740-8100421c946c', 'passkey', '{"key":{"cred_id":"iTRqHUBUeai0NOc9vi9mRw","cred":{"type_":"ES256","key":{"EC_EC2":{"curve":"SECP256R1","x":"7pH0NYPOPHaQ6nwDGrPYk2ny0x-ttJaTdDXSUM7GFeo","y":"snlZLuLVWGQz2pl_j4EKgFrPRjJRPIPaQSctuv9W9bY"}}},"counter":0,"transports":null,"user_verified":true,"backup_eligible":true,"backup_state":true,"registration_policy":"required","extensions":{"cred_protect":"Ignored","hmac_create_secret":"NotRequested","appid":"NotRequested","cred_props":"Ignored"},"attestation":{"data":"None","metadata":"None"},"attestation_format":"none"},"transports":["internal","hybrid"]}', 'An unknown program (app-sim)', 1, 1798191941063, 1798191961167, NULL, NULL);
INSERT INTO public.credentials VALUES ('password:5d0fdc8d-0da7-41e2-bd06-2cf1f14d757b', '5d0fdc8d-0da7-41e2-bd06-2cf1f14d757b', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$BWMSiqHhpZRfpY8UaaelIw$tgURf4DHxMK0gXty5MAVpUeK+Ob0lYyM02tS8YHIfGI"', 'An unknown program (app-sim)', NULL, 1798191941180, NULL, NULL, NULL);
INSERT INTO public.credentials VALUES ('webidentity:RZkPnFXXOKRShmGlTm2F3s0r_1iGqcwqiSfXhVP2GCo', 'af70eb5f-44c6-4a1d-8996-839110ee2f87', 'webidentity', '{"lid":"Fri, 25 Dec 2026 09:45:41 GMT","liv":"1jYT7HwWcL43mIIlxkVzLzSuwbMqS38O8v_TG1VDeRE"}', 'An unknown program (app-sim)', NULL, 1798191941225, NULL, NULL, NULL);
INSERT INTO public.credentials VALUES ('joint:2f555988-f906-45af-a8b8-66cd830b7f2f', '2f555988-f906-45af-a8b8-66cd830b7f2f', 'joint', '"oVc7T3OLsHk3H7C1VutlhU5HICFa_0_U9RRLFGQ1KC4"', 'An unknown program (app-sim)', NULL, 1798191941308, NULL, NULL, NULL);
INSERT INTO public.credentials VALUES ('password:c6033f30-8145-4b34-ba48-83d2b7ac269f', 'c6033f30-8145-4b34-ba48-83d2b7ac269f', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$uT0lpO+DD6z7/scnU1sIng$9ri3n4uvbAc9xpzXdqsIIlFX8XsOOQWxnOY5BaxwSQY"', 'An unknown program', NULL, 1798191941512, NULL, NULL, NULL);
INSERT INTO public.credentials VALUES ('password:c57a3bac-b236-482e-9576-a5f7bed0ef70', 'c57a3bac-b236-482e-9576-a5f7bed0ef70', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$cwbuLUtSxrXR4E+PHivROw$l71jknNUrC1tzhyUQMSYlt3Tvwkz+DhDcx28RZX13Fg"', 'An unknown program', NULL, 1798191941696, NULL, NULL, NULL);
INSERT INTO public.credentials VALUES ('password:0145d6c2-8c0d-441f-b841-021758a9d627', '0145d6c2-8c0d-441f-b841-021758a9d627', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$P1YNLLav20wyEA9aoaKb/Q$2/ZvCKveHTrMlPBwCtP/Wv7TN5mC7nWb3gPypaL5fVo"', 'An unknown program', NULL, 1798191941937, NULL, NULL, NULL);
INSERT INTO public.credentials VALUES ('password:15150cd5-ec58-46a1-86b0-447d373b6f9b', '15150cd5-ec58-46a1-86b0-447d373b6f9b', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$hVdxVqdJIsKzeUZbtB1uhQ$TstyQb2vRlxQxZYn2PVFshPE/FmCx0+ld21eFO1dEo8"', 'An unknown program', NULL, 1798191942060, 1798191943296, NULL, NULL);
INSERT INTO public.credentials VALUES ('password:522845cf-c55b-4e9d-9d8b-f53ace888790', '522845cf-c55b-4e9d-9d8b-f53ace888790', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$tsSqZk2vV5Yvk8J0SBQFOQ$G9quc5lNn4j6sTx7L3WECh0CrvZ6/dXgI9Male7uqCA"', 'An unknown program', NULL, 1798191945977, 1798191946982, NULL, NULL);
INSERT INTO public.credentials VALUES ('webidentity:Dnl5gbndPDO-4QCXSXBnw3ua7TE6Cr8SFVTR7c0z74o', '11ecc993-d56e-430a-9f80-97b4cfb207d2', 'webidentity', '{"lid":"Fri, 25 Dec 2026 09:45:51 GMT","liv":"YNUpNa1k0ppKiiylxhlZEtNQmSZyGipsUD6jpYyNBF4"}', 'An unknown program (app-sim)', NULL, 1798191950405, NULL, NULL, NULL);
INSERT INTO public.credentials VALUES ('password:2fe54d1a-2195-4d7a-802d-cd952dab7786', '2fe54d1a-2195-4d7a-802d-cd952dab7786', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$6AEaIj/9NzCqZItUlrHWiQ$BIs4G4hWG4B8bgTq4Kac75Ih50RCUO0s1Ge+19HFJuM"', 'An unknown program', NULL, 1798191952833, 1798191953066, NULL, NULL);
INSERT INTO public.credentials VALUES ('password:f98af838-5134-4fb8-b2c1-6de982c62f44', 'f98af838-5134-4fb8-b2c1-6de982c62f44', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$DASskEkZ53MFfQzMHdoDsQ$vfTzwDrZ9WKj9Z1M5WeBsrd89oEQaZJaJaRhpKvjiNM"', 'An unknown program', NULL, 1798191959925, 1798191960052, NULL, NULL);
INSERT INTO public.credentials VALUES ('passkey:8g1TLf-SrWYE4MubCrPMhg', '47ff18d7-57af-4100-a19d-11ea449749a4', 'passkey', '{"key":{"cred_id":"8g1TLf-SrWYE4MubCrPMhg","cred":{"type_":"ES256","key":{"EC_EC2":{"curve":"SECP256R1","x":"sqbkYMpXuZkxMPgachtH22Wnus6mWvlrTb4LN9ObzfE","y":"5YQtQf9Ji7gCItCV5n_1ac6dFCcSwrNyuKasyJuWp9M"}}},"counter":0,"transports":null,"user_verified":true,"backup_eligible":true,"backup_state":true,"registration_policy":"required","extensions":{"cred_protect":"Ignored","hmac_create_secret":"NotRequested","appid":"NotRequested","cred_props":"Ignored"},"attestation":{"data":"None","metadata":"None"},"attestation_format":"none"},"transports":["internal","hybrid"]}', 'An unknown program (app-sim)', 1, 1798191961249, NULL, NULL, NULL);
INSERT INTO public.credentials VALUES ('passkey:QffXG4mhgE1BvjE1wtSlmYtVg5GJhTlTSrKbI_quPu4', '19c20be3-078b-4af2-a548-654ffb3d73e8', 'passkey', '{"key":{"cred_id":"QffXG4mhgE1BvjE1wtSlmYtVg5GJhTlTSrKbI_quPu4","cred":{"type_":"ES256","key":{"EC_EC2":{"curve":"SECP256R1","x":"FNdW1nCfEadSURqB134pVLUgabzjYQwqnq_Yd8tLQ1w","y":"ekCLoldlWVAzxk-PMQk7CiUfvk81u6waN3sY0hI9UDw"}}},"counter":2,"transports":null,"user_verified":true,"backup_eligible":false,"backup_state":false,"registration_policy":"required","extensions":{"cred_protect":"Ignored","hmac_create_secret":"NotRequested","appid":"NotRequested","cred_props":"Ignored"},"attestation":{"data":"None","metadata":"None"},"attestation_format":"none"},"transports":["internal"]}', 'Chrome on Android', 0, 1798191965511, NULL, NULL, NULL);
INSERT INTO public.events VALUES ('48d1e6f9-5e31-488e-8740-8100421c946c', 1798191941064, 'account_made', 'passkey, An unknown program (app-sim)', NULL, NULL);
INSERT INTO public.events VALUES ('5d0fdc8d-0da7-41e2-bd06-2cf1f14d757b', 1798191941180, 'account_made', 'password, An unknown program (app-sim)', NULL, NULL);
INSERT INTO public.events VALUES ('af70eb5f-44c6-4a1d-8996-839110ee2f87', 1798191941226, 'account_made', 'webidentity, An unknown program (app-sim)', NULL, NULL);
INSERT INTO public.events VALUES ('2f555988-f906-45af-a8b8-66cd830b7f2f', 1798191941310, 'account_made', 'joint, An unknown program (app-sim)', NULL, NULL);
INSERT INTO public.events VALUES ('', 1798191941382, 'person_invited', 'Zoë 100%', '', NULL);
INSERT INTO public.events VALUES ('c6033f30-8145-4b34-ba48-83d2b7ac269f', 1798191941515, 'account_made', 'password, An unknown program', NULL, NULL);
INSERT INTO public.events VALUES ('', 1798191941573, 'person_invited', 'İpek', '', NULL);
INSERT INTO public.events VALUES ('c57a3bac-b236-482e-9576-a5f7bed0ef70', 1798191941697, 'account_made', 'password, An unknown program', NULL, NULL);
INSERT INTO public.events VALUES ('', 1798191941778, 'person_invited', 'مريم', '', NULL);
INSERT INTO public.events VALUES ('0145d6c2-8c0d-441f-b841-021758a9d627', 1798191941939, 'account_made', 'password, An unknown program', NULL, NULL);
INSERT INTO public.events VALUES ('15150cd5-ec58-46a1-86b0-447d373b6f9b', 1798191942061, 'account_made', 'password, An unknown program', NULL, NULL);
INSERT INTO public.events VALUES ('15150cd5-ec58-46a1-86b0-447d373b6f9b', 1798191942125, 'admin_added', 'by the operator', '', NULL);
INSERT INTO public.events VALUES ('15150cd5-ec58-46a1-86b0-447d373b6f9b', 1798191942234, 'groups_changed', 'family, staff', '', NULL);
INSERT INTO public.events VALUES ('15150cd5-ec58-46a1-86b0-447d373b6f9b', 1798191943296, 'logged_in', 'An unknown program, by password on that device', NULL, NULL);
INSERT INTO public.events VALUES ('15150cd5-ec58-46a1-86b0-447d373b6f9b', 1798191943348, 'email_added', 'grace@example.org', NULL, NULL);
INSERT INTO public.events VALUES ('', 1798191943407, 'client_added', 'Photos · https://photos.example/callback · https://photos.example/goodbye · groups: staff', '', NULL);
INSERT INTO public.events VALUES ('', 1798191943514, 'client_added', 'Television · device: near', '', NULL);
INSERT INTO public.events VALUES ('', 1798191943605, 'client_added', 'Wiki · https://wiki.example · groups: family', '', NULL);
INSERT INTO public.events VALUES ('15150cd5-ec58-46a1-86b0-447d373b6f9b', 1798191945390, 'grant_made', 'Photos', NULL, NULL);
INSERT INTO public.events VALUES ('15150cd5-ec58-46a1-86b0-447d373b6f9b', 1798191945425, 'device_approved', 'Television', NULL, NULL);
INSERT INTO public.events VALUES ('15150cd5-ec58-46a1-86b0-447d373b6f9b', 1798191945448, 'grant_made', 'Television', NULL, NULL);
INSERT INTO public.events VALUES ('15150cd5-ec58-46a1-86b0-447d373b6f9b', 1798191945874, 'grant_made', 'Wiki', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191945978, 'account_made', 'password, An unknown program', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191946121, 'logged_in', 'An unknown program, by password on that device', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191946334, 'logged_in', 'An unknown program, by password on that device', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191946344, 'session_renewed', 'An unknown program', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191946363, 'logged_out', 'An unknown program', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191946489, 'logged_in', 'An unknown program, by password on that device', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191946581, 'logged_in', 'An unknown program, by password on that device', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191946669, 'logged_in', 'An unknown program, by password on that device', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191946715, 'session_ended', 'from An unknown program', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191946745, 'browser_forgotten', 'An unknown program', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191946768, 'other_sessions_ended', 'from An unknown program', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191946798, 'sessions_ended', 'by the service', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191946872, 'logged_in', 'An unknown program, by password on that device', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191946982, 'logged_in', 'An unknown program, by password on another device', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191949374, 'credential_added', 'passkey, Chrome on Android', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191950117, 'credential_confirmed', 'Chrome on Android', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191950177, 'credential_renamed', 'Chrome on Android → Old phone, by the door', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191950249, 'credential_removed', 'Old phone, by the door', NULL, NULL);
INSERT INTO public.events VALUES ('11ecc993-d56e-430a-9f80-97b4cfb207d2', 1798191950405, 'account_made', 'webidentity, An unknown program (app-sim)', NULL, NULL);
INSERT INTO public.events VALUES ('11ecc993-d56e-430a-9f80-97b4cfb207d2', 1798191950454, 'credential_reset', 'webidentity', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191950582, 'app_enrolled', 'An unknown program', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191950610, 'pairing_required', '', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191950784, 'login_unpaired', '', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191950805, 'pairing_optional', '', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191950866, 'app_removed', 'An unknown program', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191950886, 'near_ignored', '', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191950942, 'near_counted', '', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191950965, 'near_ignored', '', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191951210, 'login_contested', '', NULL, NULL);
INSERT INTO public.events VALUES ('a984abc9-b2f3-4d9b-a67d-fe1612d6d4de', 1798191951210, 'login_contested', '', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191951343, 'login_denied', '', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191951476, 'login_locked', '', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191951738, 'login_relayed', '', NULL, NULL);
INSERT INTO public.events VALUES ('', 1798191951938, 'client_added', 'Notes · https://photos.example/callback · device: near', '', NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191952065, 'grant_made', 'Notes', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191952129, 'grant_reused', 'Notes', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191952197, 'grant_made', 'Notes', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191952301, 'grant_ended', 'Notes', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191952360, 'device_stopped', 'Notes', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191952381, 'device_denied', 'Notes', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191952534, 'email_added', 'evan@example.org', NULL, NULL);
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191952675, 'email_removed', 'evan@example.org', NULL, NULL);
INSERT INTO public.events VALUES ('2fe54d1a-2195-4d7a-802d-cd952dab7786', 1798191952834, 'account_made', 'password, An unknown program', NULL, NULL);
INSERT INTO public.events VALUES ('2fe54d1a-2195-4d7a-802d-cd952dab7786', 1798191953066, 'logged_in', 'An unknown program, by password on that device', NULL, NULL);
INSERT INTO public.events VALUES ('2fe54d1a-2195-4d7a-802d-cd952dab7786', 1798191953214, 'groups_changed', 'guests', '', NULL);
INSERT INTO public.events VALUES ('2fe54d1a-2195-4d7a-802d-cd952dab7786', 1798191954244, 'admin_added', 'by the operator', '', NULL);
INSERT INTO public.events VALUES ('2fe54d1a-2195-4d7a-802d-cd952dab7786', 1798191954340, 'admin_removed', 'by the operator', '', NULL);
INSERT INTO public.events VALUES ('2fe54d1a-2195-4d7a-802d-cd952dab7786', 1798191954424, 'sessions_ended', 'by the operator', '', NULL);
INSERT INTO public.events VALUES ('2fe54d1a-2195-4d7a-802d-cd952dab7786', 1798191955387, 'account_disabled', 'by the operator', '', NULL);
INSERT INTO public.events VALUES ('2fe54d1a-2195-4d7a-802d-cd952dab7786', 1798191956367, 'account_enabled', 'by the operator', '', NULL);
INSERT INTO public.events VALUES ('2fe54d1a-2195-4d7a-802d-cd952dab7786', 1798191957355, 'account_renamed', 'Olive → Olivia', '', NULL);
INSERT INTO public.events VALUES ('ce918362-1326-4c60-8f4a-95b19291c202', 1798191958359, 'account_deleted', 'by the operator', '', NULL);
INSERT INTO public.events VALUES ('', 1798191959343, 'admin_invited', 'Adam: staff', '', NULL);
INSERT INTO public.events VALUES ('', 1798191959441, 'invitation_withdrawn', 'Adam', '', NULL);
INSERT INTO public.events VALUES ('', 1798191959558, 'client_changed', 'Memos · https://photos.example/callback · groups: staff · device: near', '', NULL);
INSERT INTO public.events VALUES ('', 1798191959656, 'client_secret_renewed', 'Memos · https://photos.example/callback · groups: staff · device: near', '', NULL);
INSERT INTO public.events VALUES ('', 1798191959758, 'client_removed', 'Memos', '', NULL);
INSERT INTO public.events VALUES ('f98af838-5134-4fb8-b2c1-6de982c62f44', 1798191959929, 'account_made', 'password, An unknown program', NULL, NULL);
INSERT INTO public.events VALUES ('f98af838-5134-4fb8-b2c1-6de982c62f44', 1798191960052, 'logged_in', 'An unknown program, by password on that device', NULL, NULL);
INSERT INTO public.events VALUES ('f98af838-5134-4fb8-b2c1-6de982c62f44', 1798191960108, 'invited', 'by an administrator', '15150cd5-ec58-46a1-86b0-447d373b6f9b', 'Grace');
INSERT INTO public.events VALUES ('', 1798191960152, 'person_invited', 'Ida: family', '15150cd5-ec58-46a1-86b0-447d373b6f9b', 'Grace');
INSERT INTO public.events VALUES ('f98af838-5134-4fb8-b2c1-6de982c62f44', 1798191960204, 'groups_changed', 'family', '15150cd5-ec58-46a1-86b0-447d373b6f9b', 'Grace');
INSERT INTO public.events VALUES ('f98af838-5134-4fb8-b2c1-6de982c62f44', 1798191960229, 'account_renamed', 'Dan → Daniel', '15150cd5-ec58-46a1-86b0-447d373b6f9b', 'Grace');
INSERT INTO public.events VALUES ('f98af838-5134-4fb8-b2c1-6de982c62f44', 1798191960242, 'sessions_ended', 'by an administrator', '15150cd5-ec58-46a1-86b0-447d373b6f9b', 'Grace');
INSERT INTO public.events VALUES ('f98af838-5134-4fb8-b2c1-6de982c62f44', 1798191960260, 'account_disabled', 'by an administrator', '15150cd5-ec58-46a1-86b0-447d373b6f9b', 'Grace');
INSERT INTO public.events VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790', 1798191960653, 'login_unguarded', '', NULL, NULL);
INSERT INTO public.events VALUES ('', 1798191960864, 'person_invited', 'Ivy', '', NULL);
INSERT INTO public.events VALUES ('48d1e6f9-5e31-488e-8740-8100421c946c', 1798191960986, 'invited', 'by the operator', '', NULL);
INSERT INTO public.events VALUES ('48d1e6f9-5e31-488e-8740-8100421c946c', 1798191961167, 'logged_in', 'An unknown program (browser-sim), by passkey on another device', NULL, NULL);
INSERT INTO public.events VALUES ('47ff18d7-57af-4100-a19d-11ea449749a4', 1798191961253, 'account_made', 'passkey, An unknown program (app-sim)', NULL, NULL);
INSERT INTO public.events VALUES ('47ff18d7-57af-4100-a19d-11ea449749a4', 1798191961613, 'app_enrolled', 'An unknown program (app-sim)', NULL, NULL);
INSERT INTO public.events VALUES ('19c20be3-078b-4af2-a548-654ffb3d73e8', 1798191965512, 'account_made', 'passkey, Chrome on Android', NULL, NULL);
INSERT INTO public.events VALUES ('19c20be3-078b-4af2-a548-654ffb3d73e8', 1798191967209, 'app_enrolled', 'Chrome on Android', NULL, NULL);
INSERT INTO public.grants VALUES ('9c6545b5f052dec550b3d760fa0fb138', '15150cd5-ec58-46a1-86b0-447d373b6f9b', '9446fe26-2122-4ad1-8409-e7f85686d56d', 'rJzcn0RLjAQXJIcSrH7HImkNgfSv1cfQ23lQyExFMEw', 'password:15150cd5-ec58-46a1-86b0-447d373b6f9b', NULL, 'An unknown program', 1798191943296, 1798191944536, 1798191945390, NULL, '{"code":"6coc37VRdVsyDIarr6XNvW5ni9u5g-zmdPr91eHYgBQ","redirect_uri":"https://photos.example/callback","challenge":null,"scope":["openid","profile","email"],"nonce":null,"authentication":{"at":1798191943296,"methods":["pwd"]},"refresh":{"mark":"ZQNNFOUbXpEL45K2lYcsCo5WdmH9xWb0-vmJg6ugSmU","current":"_tumeJKDFvamUMiiQTn_M61LKiUyYeUPmzvCIskuu3s","spent":[]},"access":[{"hash":"J9d7tptz7bELxCxqrs1_n4pPoReOgUzAauNPZ9YZ704","scope":["openid","profile","email"],"until":1798192845390}]}', NULL);
INSERT INTO public.grants VALUES ('1d86fcabef8029da72e97e355984ab89', '15150cd5-ec58-46a1-86b0-447d373b6f9b', 'f253dc57-3ae9-4209-9c88-00c8814bcaaf', 'rJzcn0RLjAQXJIcSrH7HImkNgfSv1cfQ23lQyExFMEw', 'password:15150cd5-ec58-46a1-86b0-447d373b6f9b', NULL, NULL, 1798191943296, 1798191945425, 1798191945448, NULL, '{"code":"wtfDfkwMV3qY2GcZxcGQEiyzDy7sZWQguFWhyuTfXtY","redirect_uri":null,"challenge":null,"scope":["openid","profile","email","groups"],"nonce":null,"authentication":{"at":1798191943296,"methods":["pwd","mca"]},"refresh":{"mark":"ibkGqwBLvllTHWxab8nKIOxL7El2qN2Ly-BvCSGekDQ","current":"AuiaTfFDUZSMHODgbvYx7T6Y3en7ACZpK2NjaS6s41E","spent":[]},"access":[{"hash":"xvUZbVnmggJX-Ll1pTtGWquSX0Dd1gJSxqXiXX-ME2Y","scope":["openid","profile","email","groups"],"until":1798192845448}]}', NULL);
INSERT INTO public.grants VALUES ('ee426986fb0cced16e02d841476eeb04', '15150cd5-ec58-46a1-86b0-447d373b6f9b', '7d1cc9c5-b4b6-450c-aa65-28b78fd7d98e', 'rJzcn0RLjAQXJIcSrH7HImkNgfSv1cfQ23lQyExFMEw', 'password:15150cd5-ec58-46a1-86b0-447d373b6f9b', NULL, 'An unknown program', 1798191943296, 1798191945857, 1798191945874, NULL, '{"held":{"cookie":"CVRFEB_Qy1cb5FTIDW9t6VI5BRZLg4LWG6HJ7umdLDU"}}', 'wiki.example');
INSERT INTO public.hosts VALUES ('wiki.example', '7d1cc9c5-b4b6-450c-aa65-28b78fd7d98e');
INSERT INTO public.logins VALUES ('SYcxciogYPlIhKeXwAjSsipWDVWS_KZNoVLFld-JhmI', '6OW9kdJbFMmOlpPgvW9YTLPS2oMs2TXKHsvRLbfPUxg', '6sZ_nTaJ3XAlHxsl6sU575C6WJIiy7BLw24eCd15B1c', 'a984abc9-b2f3-4d9b-a67d-fe1612d6d4de', '{"session_id":"SYcxciogYPlIhKeXwAjSsipWDVWS_KZNoVLFld-JhmI","app":{"account":{"id":"a984abc9-b2f3-4d9b-a67d-fe1612d6d4de","name":"admin"},"network":"127.0.0.1","proof":null,"context":{"account":{"id":"a984abc9-b2f3-4d9b-a67d-fe1612d6d4de","name":"admin"},"display_name":null,"email":null,"groups":[],"method":"password","credential":"password:a984abc9-b2f3-4d9b-a67d-fe1612d6d4de","as_of":11,"authenticated_at":1798191971609}},"approve_hash":"6OW9kdJbFMmOlpPgvW9YTLPS2oMs2TXKHsvRLbfPUxg","finalize_hash":"6sZ_nTaJ3XAlHxsl6sU575C6WJIiy7BLw24eCd15B1c","deadline":1798192091624,"state":{"claimed":{"digits":"52","attempts_left":2,"nonce":"6ZwnENa4AbDIguGLK3F4fBdwNyj8AdQHc2ujFE_2XhM","browser":{"description":"An unknown program","network":"127.0.0.1"},"trust":"near"}}}', NULL, 2, 1798192091624, NULL, NULL);
INSERT INTO public.near_ignored VALUES ('522845cf-c55b-4e9d-9d8b-f53ace888790');
INSERT INTO public.pairing_required VALUES ('47ff18d7-57af-4100-a19d-11ea449749a4');
INSERT INTO public.pairing_required VALUES ('19c20be3-078b-4af2-a548-654ffb3d73e8');
INSERT INTO public.revocations VALUES ('imrzX6fauYGw1esnMlAPpc-7suRJSGmZtdbeOKuLqJ0', NULL, 1, 0);
INSERT INTO public.revocations VALUES ('htyr9CrEsvu4v2bWswk4IOc01BnMuR50cgZqat1NSbs', NULL, 6, 0);
INSERT INTO public.revocations VALUES ('6uYXKUnAHR07pzWz-brSSSa1E__x23mZcUOksWVu3cM', 'passkey', 3, 0);
INSERT INTO public.revocations VALUES ('DTEKHWgPa7VkOwHyhEqIDvGNqcB0kJvL43w_xzbHErM', 'webidentity', 4, 0);
INSERT INTO public.revocations VALUES ('Ygza0OEUCCl00wQ9DQFwVfaS0hgi1lAZrOguuqFc2tQ', NULL, 8, 0);
INSERT INTO public.revocations VALUES ('2I89t57VNZnm-M023iSy6HjZlxIg_bxCzGka9Y5mSUY', NULL, 9, 1);
INSERT INTO public.revocations VALUES ('7Xq-xU_OXrsYhzZDIpQRpBh7Q4sFDQt3Up54f7kYiXM', 'password', 10, 0);
INSERT INTO public.revocations VALUES ('wa9xJvrkhiGX1sx8tLrLQH7Xn8W5d-FdIgOGZQJ9O0Y', NULL, 11, 0);
INSERT INTO public.sessions VALUES ('rJzcn0RLjAQXJIcSrH7HImkNgfSv1cfQ23lQyExFMEw', '15150cd5-ec58-46a1-86b0-447d373b6f9b', 'password:15150cd5-ec58-46a1-86b0-447d373b6f9b', '{"identity":{"account":{"id":"15150cd5-ec58-46a1-86b0-447d373b6f9b","name":"Grace"},"display_name":null,"email":"grace@example.org","groups":[],"method":"password","credential":"password:15150cd5-ec58-46a1-86b0-447d373b6f9b","as_of":0},"browser":"An unknown program","direct":true,"delivery":"cookie"}', 1798191943296, 1798191945874, NULL, NULL);
INSERT INTO public.sessions VALUES ('mdLoFbRJAlWVP91LA7NOukH7GtWGjqC6L0Zle4F7SU0', '522845cf-c55b-4e9d-9d8b-f53ace888790', 'password:522845cf-c55b-4e9d-9d8b-f53ace888790', '{"identity":{"account":{"id":"522845cf-c55b-4e9d-9d8b-f53ace888790","name":"Evan"},"display_name":null,"email":null,"groups":[],"method":"password","credential":"password:522845cf-c55b-4e9d-9d8b-f53ace888790","as_of":2},"browser":"An unknown program","direct":true,"delivery":"cookie"}', 1798191946872, 1798191952197, NULL, NULL);
INSERT INTO public.sessions VALUES ('t78fyAnlubBOZ5kDtk9DaNBDttONkCh5AdtoIp9YfuM', '522845cf-c55b-4e9d-9d8b-f53ace888790', 'password:522845cf-c55b-4e9d-9d8b-f53ace888790', '{"identity":{"account":{"id":"522845cf-c55b-4e9d-9d8b-f53ace888790","name":"Evan"},"display_name":null,"email":null,"groups":[],"method":"password","credential":"password:522845cf-c55b-4e9d-9d8b-f53ace888790","as_of":2,"authenticated_at":1798191946954},"browser":"An unknown program","direct":false,"delivery":"cookie"}', 1798191946982, 1798191949265, NULL, NULL);
INSERT INTO public.sessions VALUES ('cUMOVFjWFxlh59WCBULywYoQSvozEi29FBrGITERsV8', '48d1e6f9-5e31-488e-8740-8100421c946c', 'passkey:iTRqHUBUeai0NOc9vi9mRw', '{"identity":{"account":{"id":"48d1e6f9-5e31-488e-8740-8100421c946c","name":"passkey"},"display_name":null,"email":null,"groups":[],"method":"passkey","credential":"passkey:iTRqHUBUeai0NOc9vi9mRw","as_of":11,"authenticated_at":1798191961130},"browser":"An unknown program (browser-sim)","direct":false,"delivery":"cookie"}', 1798191961167, NULL, NULL, NULL);
INSERT INTO public.settings VALUES ('challenge_key', 'GEx8lbHc5eZKyRHRllMucZCshdGGodcbGMq5W23dd0k');
INSERT INTO public.settings VALUES ('last_server', '2583990688119487629');
INSERT INTO public.settings VALUES ('webidentity_key 1', 'REI7yfpvZsBKvzfYEMTrKhWV3fh-yDCtDMxrfKhWkr8');
INSERT INTO public.settings VALUES ('last_notice', 'DhKGqqRexZOGm7opRpkcUyDjsof_XDrxDwN-PgLq9Co');
INSERT INTO public.settings VALUES ('has_listed_hosts', '1');
INSERT INTO public.settings VALUES ('public_url', 'http://localhost:18080');
INSERT INTO public.signing_keys VALUES ('pZmmrRUIb9dCYvKgsub8T-Avih1-7i_YwRR3utUAEvM', 'MIIEvQIBADANBgkqhkiG9w0BAQEFAASCBKcwggSjAgEAAoIBAQC0wewg6-EhlqIQbzD_DZuJsMabCwjvmxcATxnmfykQTUJ2f60ZiFf9ZPO0K1xn9Rk9PGdP2n6EMdbSVFtfAeiXmrUjalfrP-7JMOWi5c7jCHLaQ2wnd4-IKMt9V7VMlmmb7i9ifZQt5eqlGoFBv7Xfmc-diVZH4Kw4dSzHG9UEBMBN4n-HlOjvtMv9mG51IeTztPPx69g5aPkGOsTI3RalJcdwp2MVlOSs3K6rjUw5w9gi0Tufgpsdowm21nKxSMxybupZKHThHfYa_qkyHLRBh2jf59pflq1Srhizy-R2if_KeAkyHj0Z5rnoYTwvaw8FTW16JFXMlJmYD5G0M55LAgMBAAECggEACSntqSucMcI7vB6O-tc7Q-tA3lpcXR1dOKhJ9VwL_mYUUQKfCXTWlSOZkVBDcofD_E1EJZG7qUMHk4kwSqxDmPAAb-ezxlrq5atDcRM6flsOy47wfD28-peq3VNlfxj_CKc2IsWgDgWidDVYSTeJZmkbU-7C_4jd4kzadMut7HKlJ3QboCSvskEDH77iBUOTggoWyRp-wS2JF8uY2PT9mTvXX7nUZWF380TtnNlxxoJPRKhFNeQkipPuqSokRTwKhdTvK6V3Lc6UyRsswYsSRn-Kae7ahCH4UxaM6K1SYoHtV0CitjjcM7_8UuAC4WU8BbH88LbulfSbs2lTuaDltQKBgQD6PsirmKOxzw3FYombIJNA9KcO8UVjnuKL71LmOlM24NecPt2t6AdSsejIXaI0KsvsjO19h81paE56ByZTuNYpk4xmtFHoRU5_HOqwgaQejDWFsFOtlZkHRySM73y6yDrRz8U24DNkbjF0Nz9JMGyqZ4d3uhlKs3tr18mjJjswVwKBgQC46g7XkuuGpe8AEzeuJGSqa82vvvFvvHGGTEl7MjTEgyAVk6BSf6kg96_9IODCdYQXlXZ-yILirRaEbfDPT1YvTgiJ1xpd-N4FLLJSFuxAXp0iSsunuVlXhrZGIl645GnGEB7PeucTpPOjjNDpN8VhzzNIt8UiryObZG1LScV5LQKBgE9ceedxkPhi4csnZNx9iDWhYRmsCoV9bftS-sdo19sfk0FJ7qOoYionodtpVneU2vc5-ldFKi-zlK--dLk4dTLaSDyKEy_GSw6k7QjtFE9bx92N_fue5dkZBs5rZPMXbQ_9BF5S2_mNuMFShA-B-_ROwPeHXV4DbbDVzmyfQ0YhAoGAGpH_SfihgTqMqh0YzhwKnvZYmt08Ags44MxLbrlbHbWdwZvx2Ijhe4w7rIqx4R9TuLPQUA1tyTaH2sWVaaSDxM5Yqb3P2xrshB_VC7ihf-pYd9n5g4M9lDcWL-O2aqjfjgc49iU52PfFzoVoa2qJITHNs7A8UmyKGEUI812JU40CgYEA8coC66C9I-zGtetVAlk6ssP2ZS8QcHEXCkKF1qQ1zmWuccweANiO5b05IzDOY7HzlcSDVNvwYy7kMsK8kF8x3TdIYF7Q1KLohcBEzfgQmBsrzHLAbS3QGJ25HMzrK6KeuRl30bZXPA0p98o8E4UBA87mgyIXmChEJpzWoUM6tyo', 0);
INSERT INTO public.signing_keys VALUES ('RlKPMpyyPdTE_RWZKnZaalUxWHsDN5xWg_x-fg3gKC0', 'MIIEvwIBADANBgkqhkiG9w0BAQEFAASCBKkwggSlAgEAAoIBAQCj8Au4MtpY5ae0v3OUn3PN0XCgzG9h6U9rde0DnrPEdFO3MlTc8z43DLyBY2Uj1Dc2WFi8ej-s_3B30E2n1tUS6eQxcV48iNMHJzkhGD36mvlxGr38P01rYM8rsTEgM61-XUEM30fNkq4XG6Ex5eODK45ZqO5Jb8xB9Kt4PwO6MZ0j2yMWaywrLjoRgzeBYEBZQUe1RtiIOoHTmJSKYmAjYM_i_UwyyFLVOZJKR4A4m3QwJgW7rcWNpV7g9aZwOebk7XuWGINwvS_DhNBsBlPVt3Pk-uhC3wegW56syoF39LEibq2EfniFa9za7Ikvb2AVYEUD-iIljtfKS3Rvf81PAgMBAAECggEACZsHFMPmB09thCmznAG7x1N-Re20mQgSnzlJqeyim-A1B4brcgbOnmsgoHQyeOb2VTjX-jMvh_Nvo5WQ90SfN3x84mjCHMnnk4O41TeWahiqhPYMK7uJzcDeYrD_L-PXRpAwP5DVpDXz_WahC0ttCUKEFLzROXxTe4nagjEvBrnJeGEgeXokguwxDGucV1WbU9P0LkxtYbmI38R47BUAhjmSArcikAVFPnpo2m-vwRDBQ8JgO0sp9kyw6flfp0gSTScZq3nFAQuIAVr7zGT-hGoUqDOa2g_7uCUHO-p8psGO0cVuUuyR2vH_NN6O2Q2gYOQen2YMczC0AGeIBLmIAQKBgQDQx6N8CDKw8Qs9CiN0reuRAZDMqPuNktzDvLTgWukXmDP6AqsMZfnweAETqRymXeewv2l6DqZh_ZPd5saHEC2GpHB_XFelX3CucllxZnG2IEdAXRfFb80EQcOPKv-Nzj9dAlOK39wKMrLEfC-hY85kNlkKUNxoI6ToBFp6nNKnTQKBgQDJBAtUNxzh0p-GDf8tS9v5YVZYw7hhe04aRO7bnXqTh01aY_puQZ4Ig6TOTnb4vM01RdO_CACjdxdsRCo2zFVWTbplp2QJFHaRhk2xutxsA8xlgxHdpYxLXGkrLWlQYUtbXsGHa1_6n0Qm2HyoWswWov66dxJFH_hj905H8HCRCwKBgQCclr-VjYiHkaK-O1ZwcumVrrjt52gUvSv7WxPGmijtW2jQgSPNfsbBhyA3oMUuOoxF0qrHsykzob8_1ZDdSFL9A2SlAZtzG2wmSvmuxglPclI-ghQML1hzcue7_6IAt8pqdg42wMQGmhPers4CnBr2qpSJ2jAVo3ZR1sIN6IVOmQKBgQC_l-Q4a6NStk8oFbUvdkt_QUBssHfQKhfCQAuuNUY80UxwKDTs3AwFr3voy67n3AR3j0uIm9cH9x3TKpFV06JO9R0BgO9_HAr7H5h0G1e2eFRcOPZRXVYACl-PMORdIa8SspkhOr2rghwSLmt6h7hYpxjFn3JBgnxcw73QIaMZCwKBgQCdMwvgHH4_ix_1lSp-7WWURckY9p01lfV1BBYYw-e4_SZlsNiiQMUrg4yJjxg6WrAdrU0rLnTyKm6dfSLMgxAJ1raGElCihVcXvrBwxJ5fzHp4Y805lC8sM2epIiaib2lAFonGryrkla9jo5ON_yOKSjh_nvhIFSMOqmX11NuuRQ', 1798192065517);
INSERT INTO public.spent VALUES ('ojohNt33CtIzXhVEhvN4BB__Q7ro4OMIV4u-P5EZsjs', 1798192241061);
INSERT INTO public.spent VALUES ('L-x2U9pvY3nbSkHYmjLGHxjoGiLqPX3H1u5Hebc3sNw', 1798192241306);
INSERT INTO public.spent VALUES ('JZp0LU_u39rYv0GdDRFqYaqDYxIFj79bcqK_s9xBlEE', 1798192249343);
INSERT INTO public.spent VALUES ('wJxQrGHZY4OwSQj3VrRWwyiBMjfIYz1mXCSJQ4x3nsg', 1798192261122);
INSERT INTO public.spent VALUES ('kstuC6FGMY0GIG0JEu876omi1m2FV-GSquaoeC8f3Vw', 1798192261234);
INSERT INTO public.spent VALUES ('LqhIoo0QbNP2BQGoqvi6aC8lYWcLeoJSxgZIoCs29z8', 1798192261608);
INSERT INTO public.spent VALUES ('FeZKfIRfw_R7rdf3H36v4aSZ2ixw2cMq7sbMELjyuks', 1798192265505);
INSERT INTO public.spent VALUES ('hPBVtuoxg1MOhfyHu6IMKH7PlSrR52-qPO9SkZfxraE', 1798192267183);
ALTER TABLE ONLY public._sqlx_migrations
    ADD CONSTRAINT _sqlx_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_email_key_key UNIQUE (email_key);
ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_name_key_key UNIQUE (name_key);
ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.apps
    ADD CONSTRAINT apps_pkey PRIMARY KEY (token_hash);
ALTER TABLE ONLY public.browsers
    ADD CONSTRAINT browsers_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.clients
    ADD CONSTRAINT clients_look_key_key UNIQUE (look_key);
ALTER TABLE ONLY public.clients
    ADD CONSTRAINT clients_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_pkey PRIMARY KEY (code_hash);
ALTER TABLE ONLY public.credentials
    ADD CONSTRAINT credentials_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.device_requests
    ADD CONSTRAINT device_requests_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.device_requests
    ADD CONSTRAINT device_requests_user_code_hash_key UNIQUE (user_code_hash);
ALTER TABLE ONLY public.grants
    ADD CONSTRAINT grants_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.hosts
    ADD CONSTRAINT hosts_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.logins
    ADD CONSTRAINT logins_approve_hash_key UNIQUE (approve_hash);
ALTER TABLE ONLY public.logins
    ADD CONSTRAINT logins_finalize_hash_key UNIQUE (finalize_hash);
ALTER TABLE ONLY public.logins
    ADD CONSTRAINT logins_pkey PRIMARY KEY (session_id);
ALTER TABLE ONLY public.near_ignored
    ADD CONSTRAINT near_ignored_pkey PRIMARY KEY (account_id);
ALTER TABLE ONLY public.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.pairing_required
    ADD CONSTRAINT pairing_required_pkey PRIMARY KEY (account_id);
ALTER TABLE ONLY public.proofs
    ADD CONSTRAINT proofs_code_hash_key UNIQUE (code_hash);
ALTER TABLE ONLY public.proofs
    ADD CONSTRAINT proofs_pkey PRIMARY KEY (account_id);
ALTER TABLE ONLY public.revocations
    ADD CONSTRAINT revocations_pkey PRIMARY KEY (subject);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (token_hash);
ALTER TABLE ONLY public.settings
    ADD CONSTRAINT settings_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.spent
    ADD CONSTRAINT spent_pkey PRIMARY KEY (hash);
CREATE INDEX accounts_admin ON public.accounts USING btree (id) WHERE (admin = 1);
CREATE INDEX accounts_by_look ON public.accounts USING btree (look_key);
CREATE INDEX accounts_disabled ON public.accounts USING btree (id) WHERE (disabled_at IS NOT NULL);
CREATE INDEX apps_by_account ON public.apps USING btree (account_id);
CREATE INDEX browsers_by_account ON public.browsers USING btree (account_id);
CREATE INDEX browsers_by_age ON public.browsers USING btree (created_at);
CREATE INDEX browsers_by_token ON public.browsers USING btree (token_hash);
CREATE INDEX credentials_by_account ON public.credentials USING btree (account_id);
CREATE INDEX device_requests_by_age ON public.device_requests USING btree (expires_at);
CREATE INDEX device_requests_by_client ON public.device_requests USING btree (client_id, expires_at);
CREATE INDEX events_by_account ON public.events USING btree (account_id, happened_at);
CREATE INDEX events_by_actors ON public.events USING btree (happened_at) WHERE (actor_id IS NOT NULL);
CREATE INDEX events_by_age ON public.events USING btree (happened_at);
CREATE INDEX grants_by_account ON public.grants USING btree (account_id);
CREATE INDEX grants_by_age ON public.grants USING btree (logged_in_at);
CREATE INDEX grants_by_credential ON public.grants USING btree (credential_id);
CREATE INDEX grants_by_session ON public.grants USING btree (session_id);
CREATE INDEX grants_uncollected ON public.grants USING btree (collect_by) WHERE (collect_by IS NOT NULL);
CREATE INDEX logins_by_account ON public.logins USING btree (account_id);
CREATE UNIQUE INDEX logins_by_address ON public.logins USING btree (address_hash) WHERE (address_hash IS NOT NULL);
CREATE INDEX logins_by_evicted ON public.logins USING btree (evicted_hash) WHERE (evicted_hash IS NOT NULL);
CREATE INDEX outbox_by_due ON public.outbox USING btree (due_at);
CREATE INDEX revocations_by_number ON public.revocations USING btree (number);
CREATE INDEX sessions_by_account ON public.sessions USING btree (account_id);
CREATE INDEX sessions_by_age ON public.sessions USING btree (created_at);
CREATE INDEX sessions_by_credential ON public.sessions USING btree (credential_id);
CREATE INDEX sessions_by_replaced ON public.sessions USING btree (replaces) WHERE (replaces IS NOT NULL);
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.credentials
    ADD CONSTRAINT credentials_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.grants
    ADD CONSTRAINT grants_credential_id_fkey FOREIGN KEY (credential_id) REFERENCES public.credentials(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public.grants
    ADD CONSTRAINT grants_session_id_fkey FOREIGN KEY (session_id) REFERENCES public.sessions(token_hash) ON DELETE CASCADE;
ALTER TABLE ONLY public.hosts
    ADD CONSTRAINT hosts_client_id_fkey FOREIGN KEY (client_id) REFERENCES public.clients(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.proofs
    ADD CONSTRAINT proofs_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_credential_id_fkey FOREIGN KEY (credential_id) REFERENCES public.credentials(id) ON UPDATE CASCADE ON DELETE CASCADE;
