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
    disabled_at bigint
);
CREATE TABLE public.apps (
    token_hash text NOT NULL,
    account_id text NOT NULL,
    label text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.codes (
    code_hash text NOT NULL,
    account_id text,
    name text NOT NULL,
    email text,
    expires_at bigint NOT NULL
);
CREATE TABLE public.credentials (
    id text NOT NULL,
    account_id text NOT NULL,
    method text NOT NULL,
    data text NOT NULL,
    label text NOT NULL,
    synced bigint,
    created_at bigint NOT NULL,
    used_at bigint
);
CREATE TABLE public.events (
    account_id text NOT NULL,
    happened_at bigint NOT NULL,
    kind text NOT NULL,
    detail text NOT NULL
);
CREATE TABLE public.logins (
    session_id text NOT NULL,
    approve_hash text NOT NULL,
    finalize_hash text,
    account_id text NOT NULL,
    record text NOT NULL,
    sealed_session text,
    version bigint NOT NULL,
    deadline bigint NOT NULL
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
CREATE TABLE public.sessions (
    token_hash text NOT NULL,
    account_id text NOT NULL,
    credential_id text,
    details text NOT NULL,
    created_at bigint NOT NULL,
    used_at bigint,
    enrol_until bigint
);
CREATE TABLE public.settings (
    name text NOT NULL,
    value text NOT NULL
);
CREATE TABLE public.spent (
    hash text NOT NULL,
    expires_at bigint NOT NULL
);
INSERT INTO public._sqlx_migrations VALUES (1, 'first tables', '2026-12-20 20:44:18.348631+00', true, '\xde034cb445e21aa857fdb22eada5b02fb9a93b47e21279a39393d04713c5e95edaca4ac0648941b0196683aea06d342a', 58076060);
INSERT INTO public.accounts VALUES ('7f7f7178-56cc-4d81-a5a3-8fce8c149b06', 'passkey', 'passkey', NULL, NULL, 1797799449704, NULL);
INSERT INTO public.accounts VALUES ('eb26109e-96ba-465e-b760-9af4c4b47f2d', 'password', 'password', NULL, NULL, 1797799449812, NULL);
INSERT INTO public.accounts VALUES ('f5ee93d5-efe4-4f6f-a686-fbf3966a07fe', 'webidentity', 'webidentity', NULL, NULL, 1797799449860, NULL);
INSERT INTO public.accounts VALUES ('28c2804d-ab35-4774-a382-027a29fbf43e', 'joint@example.org', 'joint@example.org', 'joint@example.org', 'joint@example.org', 1797799450033, NULL);
INSERT INTO public.accounts VALUES ('a984abc9-b2f3-4d9b-a67d-fe1612d6d4de', 'admin', 'admin', NULL, NULL, 1797799450171, NULL);
INSERT INTO public.accounts VALUES ('8a07ce02-dbac-45ed-8e2f-78bde1af1dd8', 'admin​', 'admin​', NULL, NULL, 1797799450423, NULL);
INSERT INTO public.accounts VALUES ('6ded4b61-81c8-49bb-beb6-f2089c9ba3e1', '​', '​', NULL, NULL, 1797799450548, NULL);
INSERT INTO public.accounts VALUES ('9843fa7e-70d5-415f-bb45-8b61abee6667', 'ann@straße.example', 'ann@strasse.example', NULL, NULL, 1797799450693, NULL);
INSERT INTO public.accounts VALUES ('a50c6e68-7ab9-4678-a704-e4cb9f63b720', 'paired', 'paired', NULL, NULL, 1797799450910, NULL);
INSERT INTO public.accounts VALUES ('cbe0c801-bb85-43a1-86b6-a458bf3a96c6', 'Annabel', 'annabel', NULL, NULL, 1797799454820, NULL);
INSERT INTO public.apps VALUES ('s8FbPg5J6DE8XNyvWYMnpSQRyW_0C2tPX3QWoGA5pME', 'a50c6e68-7ab9-4678-a704-e4cb9f63b720', 'An unknown program (app-sim)', 1797799451008);
INSERT INTO public.apps VALUES ('QR2mXMJFY7zTGnzrpPr8OxDcWSYrEs7S-QIrMMagp60', 'cbe0c801-bb85-43a1-86b6-a458bf3a96c6', 'Chrome on Android', 1797799455797);
INSERT INTO public.codes VALUES ('tDUW7YYU5FoxI-T6Gjc1DygHMb8iLRqXtlQW6TTQhIk', NULL, 'Ivy', NULL, 1797800350731);
INSERT INTO public.codes VALUES ('r7gvUhFtmiF4amllYg1DyBijsc8rTiySEssQgoP4CwA', '7f7f7178-56cc-4d81-a5a3-8fce8c149b06', 'passkey', NULL, 1797800350768);
INSERT INTO public.credentials VALUES ('passkey:Ze4CCbSmDb8bTA-nZnPdiw', '7f7f7178-56cc-4d81-a5a3-8fce8c149b06', 'passkey', '{"key":{"cred_id":"Ze4CCbSmDb8bTA-nZnPdiw","cred":{"type_":"ES256","key":{"EC_EC2":{"curve":"SECP256R1","x":"jkQP9rEDPZTWjBPaNUrqnpvtnWSlY2yJLt3ASjM4GoI","y":"u-i78NVBljBqhoCLghKnsHUUpRgZNGvZi9LXBW4mvhc"}}},"counter":0,"transports":null,"user_verified":true,"backup_eligible":true,"backup_state":true,"registration_policy":"required","extensions":{"cred_protect":"Ignored","hmac_create_secret":"NotRequested","appid":"NotRequested","cred_props":{"Unsigned":{"rk":true}}},"attestation":{"data":"None","metadata":"None"},"attestation_format":"none"},"transports":["internal","hybrid"]}', 'An unknown program (app-sim)', 1, 1797799449704, 1797799450881);
INSERT INTO public.credentials VALUES ('password:eb26109e-96ba-465e-b760-9af4c4b47f2d', 'eb26109e-96ba-465e-b760-9af4c4b47f2d', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$UG5IfJNS6Ft3MtNfmtmzRw$pAhTz2ORH2WPIJ7LpZpSuJ9SlipyANd6Tdt+MthoagM"', 'An unknown program (app-sim)', NULL, 1797799449812, NULL);
INSERT INTO public.credentials VALUES ('webidentity:jKZgQfkIn2ouwu7OnaOPij-SqcqNP7v9tqbpykyOd-g', 'f5ee93d5-efe4-4f6f-a686-fbf3966a07fe', 'webidentity', '{"lid":"Sun, 20 Dec 2026 20:44:09 GMT","liv":"cSNbz6dojJJat6Opx9R9vE0sD6MygOTVtfurXC5epos"}', 'An unknown program (app-sim)', NULL, 1797799449860, NULL);
INSERT INTO public.credentials VALUES ('joint:28c2804d-ab35-4774-a382-027a29fbf43e', '28c2804d-ab35-4774-a382-027a29fbf43e', 'joint', '"oVc7T3OLsHk3H7C1VutlhU5HICFa_0_U9RRLFGQ1KC4"', 'An unknown program (app-sim)', NULL, 1797799450033, NULL);
INSERT INTO public.credentials VALUES ('password:a984abc9-b2f3-4d9b-a67d-fe1612d6d4de', 'a984abc9-b2f3-4d9b-a67d-fe1612d6d4de', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$rOfHOB/LJKK+94b/CZNbXA$sKKxJiRvbChQCuenBV73A/oYLOk2tA+xCyYksi8jBow"', 'An unknown program (node)', NULL, 1797799450171, NULL);
INSERT INTO public.credentials VALUES ('password:8a07ce02-dbac-45ed-8e2f-78bde1af1dd8', '8a07ce02-dbac-45ed-8e2f-78bde1af1dd8', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$KIR9D0+ySw9p2mjwf1Q9Yg$tcJBeMV3sNnsPec29rJWrgPp4GBmCwwTfk36klQ3iKU"', 'An unknown program (node)', NULL, 1797799450423, NULL);
INSERT INTO public.credentials VALUES ('password:6ded4b61-81c8-49bb-beb6-f2089c9ba3e1', '6ded4b61-81c8-49bb-beb6-f2089c9ba3e1', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$4tcRb7AdRXiqHDs/K6uetw$NWYpcnaaky4mhMTcy/uTHIGHSejw+R/ftRgozungMoo"', 'An unknown program (node)', NULL, 1797799450548, NULL);
INSERT INTO public.credentials VALUES ('password:9843fa7e-70d5-415f-bb45-8b61abee6667', '9843fa7e-70d5-415f-bb45-8b61abee6667', 'password', '"$argon2id$v=19$m=19456,t=2,p=1$w1QlTO+9WDT6IC4NBfI80g$Etnl3f8P8e9Lv7TFPSSi9MgNiD/5ZuZBz00mii8xfwY"', 'An unknown program (node)', NULL, 1797799450693, NULL);
INSERT INTO public.credentials VALUES ('passkey:1lUg7LFDyd87OsNtQBV84w', 'a50c6e68-7ab9-4678-a704-e4cb9f63b720', 'passkey', '{"key":{"cred_id":"1lUg7LFDyd87OsNtQBV84w","cred":{"type_":"ES256","key":{"EC_EC2":{"curve":"SECP256R1","x":"8b67TWTgl_nNWtHsEbpQcApPn6mCGO01SweNp40huSw","y":"OFky98VMgVWkzfO0zCq_srNjR3SJCfqkJCLr_nM53Ws"}}},"counter":0,"transports":null,"user_verified":true,"backup_eligible":true,"backup_state":true,"registration_policy":"required","extensions":{"cred_protect":"Ignored","hmac_create_secret":"NotRequested","appid":"NotRequested","cred_props":{"Unsigned":{"rk":true}}},"attestation":{"data":"None","metadata":"None"},"attestation_format":"none"},"transports":["internal","hybrid"]}', 'An unknown program (app-sim)', 1, 1797799450910, NULL);
INSERT INTO public.credentials VALUES ('passkey:Z4g3CuC3q3OOlf4F3SvYyCQXVFLIYKc-hUEdD7OJsqk', 'cbe0c801-bb85-43a1-86b6-a458bf3a96c6', 'passkey', '{"key":{"cred_id":"Z4g3CuC3q3OOlf4F3SvYyCQXVFLIYKc-hUEdD7OJsqk","cred":{"type_":"ES256","key":{"EC_EC2":{"curve":"SECP256R1","x":"u7ML9Hjt7y528wAo82AxgOuOowqSKcslW8rADJ4J2go","y":"tlk_zCUMlb6k6fPIAqLL91gyqHsVCmf139hI34RHdrI"}}},"counter":2,"transports":null,"user_verified":true,"backup_eligible":false,"backup_state":false,"registration_policy":"required","extensions":{"cred_protect":"Ignored","hmac_create_secret":"NotRequested","appid":"NotRequested","cred_props":{"Unsigned":{"rk":true}}},"attestation":{"data":"None","metadata":"None"},"attestation_format":"none"},"transports":["internal"]}', 'Chrome on Android', 0, 1797799454820, NULL);
INSERT INTO public.events VALUES ('7f7f7178-56cc-4d81-a5a3-8fce8c149b06', 1797799449704, 'account_made', 'passkey, An unknown program (app-sim)');
INSERT INTO public.events VALUES ('eb26109e-96ba-465e-b760-9af4c4b47f2d', 1797799449812, 'account_made', 'password, An unknown program (app-sim)');
INSERT INTO public.events VALUES ('f5ee93d5-efe4-4f6f-a686-fbf3966a07fe', 1797799449860, 'account_made', 'webidentity, An unknown program (app-sim)');
INSERT INTO public.events VALUES ('28c2804d-ab35-4774-a382-027a29fbf43e', 1797799450033, 'account_made', 'joint, An unknown program (app-sim)');
INSERT INTO public.events VALUES ('a984abc9-b2f3-4d9b-a67d-fe1612d6d4de', 1797799450171, 'account_made', 'password, An unknown program (node)');
INSERT INTO public.events VALUES ('8a07ce02-dbac-45ed-8e2f-78bde1af1dd8', 1797799450423, 'account_made', 'password, An unknown program (node)');
INSERT INTO public.events VALUES ('6ded4b61-81c8-49bb-beb6-f2089c9ba3e1', 1797799450548, 'account_made', 'password, An unknown program (node)');
INSERT INTO public.events VALUES ('9843fa7e-70d5-415f-bb45-8b61abee6667', 1797799450693, 'account_made', 'password, An unknown program (node)');
INSERT INTO public.events VALUES ('7f7f7178-56cc-4d81-a5a3-8fce8c149b06', 1797799450768, 'invited', 'by the operator');
INSERT INTO public.events VALUES ('7f7f7178-56cc-4d81-a5a3-8fce8c149b06', 1797799450881, 'logged_in', 'An unknown program (browser-sim), by passkey on another device');
INSERT INTO public.events VALUES ('a50c6e68-7ab9-4678-a704-e4cb9f63b720', 1797799450910, 'account_made', 'passkey, An unknown program (app-sim)');
INSERT INTO public.events VALUES ('a50c6e68-7ab9-4678-a704-e4cb9f63b720', 1797799451008, 'app_enrolled', 'An unknown program (app-sim)');
INSERT INTO public.events VALUES ('cbe0c801-bb85-43a1-86b6-a458bf3a96c6', 1797799454820, 'account_made', 'passkey, Chrome on Android');
INSERT INTO public.events VALUES ('cbe0c801-bb85-43a1-86b6-a458bf3a96c6', 1797799455797, 'app_enrolled', 'Chrome on Android');
INSERT INTO public.logins VALUES ('rvXmy1--SqRs8EfgvdtGli96Wj8V0jQtGgbSdzHnEXg', 'OKwghgk0_QbJvPkuH-UkR-3v7hX5n4Jg_Tqf2e0x8Sw', 'sgci5BA1EKK2BUISXkjZ-uUgJnA4SNRPwAjTRkb9myA', 'a984abc9-b2f3-4d9b-a67d-fe1612d6d4de', '{"session_id":"rvXmy1--SqRs8EfgvdtGli96Wj8V0jQtGgbSdzHnEXg","app":{"account":{"id":"a984abc9-b2f3-4d9b-a67d-fe1612d6d4de","name":"admin"},"network":"127.0.0.1","proof":null,"context":{"account":{"id":"a984abc9-b2f3-4d9b-a67d-fe1612d6d4de","name":"admin"},"display_name":null,"email":null,"groups":[],"method":"password","credential":"password:a984abc9-b2f3-4d9b-a67d-fe1612d6d4de"}},"approve_hash":"OKwghgk0_QbJvPkuH-UkR-3v7hX5n4Jg_Tqf2e0x8Sw","finalize_hash":"sgci5BA1EKK2BUISXkjZ-uUgJnA4SNRPwAjTRkb9myA","deadline":1797799578582,"state":{"claimed":{"digits":"37","attempts_left":2,"nonce":"suPCfI6z-icFrzh6MKRdEc8h7HECIZefu04dkinGpcg","browser":{"description":"An unknown program (node)","network":"127.0.0.1"}}}}', NULL, 2, 1797799578582);
INSERT INTO public.pairing_required VALUES ('a50c6e68-7ab9-4678-a704-e4cb9f63b720');
INSERT INTO public.pairing_required VALUES ('cbe0c801-bb85-43a1-86b6-a458bf3a96c6');
INSERT INTO public.sessions VALUES ('4zctPGjIxciSnJs5W0nVRfjEMrsDPLshL7V3gf1UGG0', '7f7f7178-56cc-4d81-a5a3-8fce8c149b06', 'passkey:Ze4CCbSmDb8bTA-nZnPdiw', '{"identity":{"account":{"id":"7f7f7178-56cc-4d81-a5a3-8fce8c149b06","name":"passkey"},"display_name":null,"email":null,"groups":[],"method":"passkey","credential":"passkey:Ze4CCbSmDb8bTA-nZnPdiw"},"browser":"An unknown program (browser-sim)","direct":false,"delivery":"cookie"}', 1797799450881, NULL, NULL);
INSERT INTO public.settings VALUES ('challenge_key', 'zZEsyGgzODeArw8DXvdFlw4lS7_kyQVVvZ_CtDlaMDM');
INSERT INTO public.settings VALUES ('last_server', 'uDqfgsLsUdFrsyTN0RhyDgTCl9WgVryjuoj_XlfcFo8');
INSERT INTO public.settings VALUES ('webidentity_key 1', 'KTwAqAlGBIXT5qMvVKHxKnNcTfmmbtrrDPYfwbpPlTQ');
INSERT INTO public.settings VALUES ('public_url', 'http://localhost:18080');
INSERT INTO public.spent VALUES ('xKuB3sCq5KGyWU3I033ibNZkTwsZHy0w6iNP3npWmdA', 1797799749687);
INSERT INTO public.spent VALUES ('eFgeq-U12Odt0RDWU4xaIy83vHpBlCJeWqtPLCviT9k', 1797799750031);
INSERT INTO public.spent VALUES ('l8mYPqjUzRR4fUh0GYF5NmzHMC94P1lV8yOyFKQ64Qo', 1797799750847);
INSERT INTO public.spent VALUES ('lQig2bKWaibeFeMNEtXNhUsB4soozOGChWUfc4AYvgI', 1797799750908);
INSERT INTO public.spent VALUES ('EV4yBItc0ixRZreqbUo5VfA83MJKphvQayIWHsgZuiQ', 1797799751006);
INSERT INTO public.spent VALUES ('sDVTfupZUSi9DqQjrsmqEBWq2puDdFrMk_8RrfGtC1g', 1797799754742);
INSERT INTO public.spent VALUES ('kXxdrzkTHAygWwoDF2tzLxxdU6LXkoqgLIzjddnfzPM', 1797799755783);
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
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_pkey PRIMARY KEY (code_hash);
ALTER TABLE ONLY public.credentials
    ADD CONSTRAINT credentials_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.logins
    ADD CONSTRAINT logins_approve_hash_key UNIQUE (approve_hash);
ALTER TABLE ONLY public.logins
    ADD CONSTRAINT logins_finalize_hash_key UNIQUE (finalize_hash);
ALTER TABLE ONLY public.logins
    ADD CONSTRAINT logins_pkey PRIMARY KEY (session_id);
ALTER TABLE ONLY public.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.pairing_required
    ADD CONSTRAINT pairing_required_pkey PRIMARY KEY (account_id);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (token_hash);
ALTER TABLE ONLY public.settings
    ADD CONSTRAINT settings_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.spent
    ADD CONSTRAINT spent_pkey PRIMARY KEY (hash);
CREATE INDEX apps_by_account ON public.apps USING btree (account_id);
CREATE INDEX credentials_by_account ON public.credentials USING btree (account_id);
CREATE INDEX events_by_account ON public.events USING btree (account_id, happened_at);
CREATE INDEX events_by_age ON public.events USING btree (happened_at);
CREATE INDEX outbox_by_due ON public.outbox USING btree (due_at);
CREATE INDEX sessions_by_account ON public.sessions USING btree (account_id);
CREATE INDEX sessions_by_age ON public.sessions USING btree (created_at);
CREATE INDEX sessions_by_credential ON public.sessions USING btree (credential_id);
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.credentials
    ADD CONSTRAINT credentials_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_credential_id_fkey FOREIGN KEY (credential_id) REFERENCES public.credentials(id) ON UPDATE CASCADE ON DELETE CASCADE;
