// Written by e2e/released/tools/api.js. It is never run: it has to compile.
fn _1(it: crosslogin_protocol::app::Decision) { match it { crosslogin_protocol::app::Decision::Approve { digits: ref _digits, allow_enrolment: ref _allow_enrolment } => { let _: &crosslogin_protocol::Digits = _digits; let _: &bool = _allow_enrolment; } crosslogin_protocol::app::Decision::Deny {  } => {  } } }
fn _2() { fn has<T: Send>() {} has::<crosslogin_protocol::app::Decision>() }
fn _3() { fn has<T: Sync>() {} has::<crosslogin_protocol::app::Decision>() }
fn _4() { fn has<T: Clone>() {} has::<crosslogin_protocol::app::Decision>() }
fn _5() { fn has<T: Copy>() {} has::<crosslogin_protocol::app::Decision>() }
fn _6() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::app::Decision>() }
fn _7() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::app::Decision>() }
fn _8() { fn has<T: Eq>() {} has::<crosslogin_protocol::app::Decision>() }
fn _9() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::app::Decision>() }
fn _10(it: crosslogin_protocol::app::Event) { match it { crosslogin_protocol::app::Event::Claimed { 0: ref _0 } => { let _: &crosslogin_protocol::message::ClaimingBrowser = _0; } crosslogin_protocol::app::Event::TooEarly {  } => {  } crosslogin_protocol::app::Event::WrongDigits { attempts_left: ref _attempts_left } => { let _: &u8 = _attempts_left; } crosslogin_protocol::app::Event::Retrying {  } => {  } crosslogin_protocol::app::Event::Done { 0: ref _0 } => { let _: &Result<(), crosslogin_protocol::exchange::Failure> = _0; } _ => {} } }
fn _11() { fn has<T: Send>() {} has::<crosslogin_protocol::app::Event>() }
fn _12() { fn has<T: Sync>() {} has::<crosslogin_protocol::app::Event>() }
fn _13() { fn has<T: Clone>() {} has::<crosslogin_protocol::app::Event>() }
fn _14() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::app::Event>() }
fn _15() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::app::Event>() }
fn _16() { fn has<T: Eq>() {} has::<crosslogin_protocol::app::Event>() }
fn _17() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::app::Event>() }
fn _18(it: crosslogin_protocol::app::App) { let crosslogin_protocol::app::App { .. } = it;  }
fn _19(_0: &crosslogin_protocol::Link, _1: crosslogin_protocol::message::Authenticated, _2: crosslogin_protocol::Timestamp) { let _: crosslogin_protocol::app::App = crosslogin_protocol::app::App::new(_0, _1, _2); }
fn _20(_0: &crosslogin_protocol::app::App) { let _: Option<crosslogin_protocol::exchange::Call> = crosslogin_protocol::app::App::next_call(_0); }
fn _21(_0: &mut crosslogin_protocol::app::App, _1: &crosslogin_protocol::exchange::Answer, _2: crosslogin_protocol::Timestamp) { let _: Option<crosslogin_protocol::app::Event> = crosslogin_protocol::app::App::receive(_0, _1, _2); }
fn _22(_0: &crosslogin_protocol::app::App) { let _: bool = crosslogin_protocol::app::App::awaits_decision(_0); }
fn _23(_0: &mut crosslogin_protocol::app::App, _1: crosslogin_protocol::app::Decision, _2: crosslogin_protocol::Timestamp) { let _: () = crosslogin_protocol::app::App::decide(_0, _1, _2); }
fn _24() { fn has<T: Send>() {} has::<crosslogin_protocol::app::App>() }
fn _25() { fn has<T: Sync>() {} has::<crosslogin_protocol::app::App>() }
fn _26() { fn has<T: Clone>() {} has::<crosslogin_protocol::app::App>() }
fn _27() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::app::App>() }
fn _28() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::app::App>() }
fn _29() { fn has<T: Eq>() {} has::<crosslogin_protocol::app::App>() }
fn _30() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::app::App>() }
fn _31(it: crosslogin_protocol::browser::Plan) { let crosslogin_protocol::browser::Plan { origin: ref _origin, paths: ref _paths, name: ref _name, deliver: ref _deliver, advance: ref _advance, pairings: ref _pairings, .. } = it; let _: &crosslogin_protocol::Origin = _origin; let _: &crosslogin_protocol::well_known::Paths = _paths; let _: &Option<crosslogin_protocol::DisplayName> = _name; let _: &crosslogin_protocol::message::Delivery = _deliver; let _: &crosslogin_protocol::browser::Advance = _advance; let _: &Vec<crosslogin_protocol::pairing::Pairing> = _pairings; }
fn _32(_0: crosslogin_protocol::Origin, _1: crosslogin_protocol::well_known::Paths, _2: crosslogin_protocol::message::Delivery, _3: crosslogin_protocol::browser::Advance) { let _: crosslogin_protocol::browser::Plan = crosslogin_protocol::browser::Plan::new(_0, _1, _2, _3); }
fn _33() { fn has<T: Send>() {} has::<crosslogin_protocol::browser::Plan>() }
fn _34() { fn has<T: Sync>() {} has::<crosslogin_protocol::browser::Plan>() }
fn _35() { fn has<T: Clone>() {} has::<crosslogin_protocol::browser::Plan>() }
fn _36() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::browser::Plan>() }
fn _37() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::browser::Plan>() }
fn _38() { fn has<T: Eq>() {} has::<crosslogin_protocol::browser::Plan>() }
fn _39() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::browser::Plan>() }
fn _40(it: crosslogin_protocol::browser::Advance) { match it { crosslogin_protocol::browser::Advance::Auto {  } => {  } crosslogin_protocol::browser::Advance::Manual {  } => {  } } }
fn _41() { fn has<T: Send>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _42() { fn has<T: Sync>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _43() { fn has<T: Clone>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _44() { fn has<T: Copy>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _45() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _46() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _47() { fn has<T: Eq>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _48() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _49(it: crosslogin_protocol::browser::Event) { match it { crosslogin_protocol::browser::Event::Digits { digits: ref _digits, account_hint: ref _account_hint } => { let _: &crosslogin_protocol::Digits = _digits; let _: &String = _account_hint; } crosslogin_protocol::browser::Event::NotYet {  } => {  } crosslogin_protocol::browser::Event::Retrying {  } => {  } crosslogin_protocol::browser::Event::Done { 0: ref _0 } => { let _: &Result<crosslogin_protocol::browser::Finalized, crosslogin_protocol::exchange::Failure> = _0; } _ => {} } }
fn _50() { fn has<T: Send>() {} has::<crosslogin_protocol::browser::Event>() }
fn _51() { fn has<T: Sync>() {} has::<crosslogin_protocol::browser::Event>() }
fn _52() { fn has<T: Clone>() {} has::<crosslogin_protocol::browser::Event>() }
fn _53() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::browser::Event>() }
fn _54(it: crosslogin_protocol::browser::Finalized) { let crosslogin_protocol::browser::Finalized { account: ref _account, redirect: ref _redirect, token: ref _token, .. } = it; let _: &crosslogin_protocol::message::Account = _account; let _: &Option<crosslogin_protocol::Address> = _redirect; let _: &Option<crosslogin_protocol::SessionToken> = _token; }
fn _55() { fn has<T: Send>() {} has::<crosslogin_protocol::browser::Finalized>() }
fn _56() { fn has<T: Sync>() {} has::<crosslogin_protocol::browser::Finalized>() }
fn _57() { fn has<T: Clone>() {} has::<crosslogin_protocol::browser::Finalized>() }
fn _58() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::browser::Finalized>() }
fn _59(it: crosslogin_protocol::browser::Browser) { let crosslogin_protocol::browser::Browser { .. } = it;  }
fn _60(_0: crosslogin_protocol::browser::Plan, _1: crosslogin_protocol::ClaimToken, _2: crosslogin_protocol::Timestamp) { let _: crosslogin_protocol::browser::Browser = crosslogin_protocol::browser::Browser::new(_0, _1, _2); }
fn _61(_0: &crosslogin_protocol::browser::Browser) { let _: crosslogin_protocol::Link = crosslogin_protocol::browser::Browser::link(_0); }
fn _62(_0: &crosslogin_protocol::browser::Browser) { let _: Option<crosslogin_protocol::exchange::Call> = crosslogin_protocol::browser::Browser::next_call(_0); }
fn _63(_0: &mut crosslogin_protocol::browser::Browser, _1: &crosslogin_protocol::exchange::Answer, _2: crosslogin_protocol::Timestamp) { let _: Option<crosslogin_protocol::browser::Event> = crosslogin_protocol::browser::Browser::receive(_0, _1, _2); }
fn _64(_0: &crosslogin_protocol::browser::Browser) { let _: bool = crosslogin_protocol::browser::Browser::awaits_press(_0); }
fn _65(_0: &mut crosslogin_protocol::browser::Browser, _1: crosslogin_protocol::Timestamp) { let _: () = crosslogin_protocol::browser::Browser::press(_0, _1); }
fn _66(_0: &mut crosslogin_protocol::browser::Browser, _1: crosslogin_protocol::Timestamp) { let _: () = crosslogin_protocol::browser::Browser::cancel(_0, _1); }
fn _67() { fn has<T: Send>() {} has::<crosslogin_protocol::browser::Browser>() }
fn _68() { fn has<T: Sync>() {} has::<crosslogin_protocol::browser::Browser>() }
fn _69() { fn has<T: Clone>() {} has::<crosslogin_protocol::browser::Browser>() }
fn _70() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::browser::Browser>() }
fn _71() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::browser::Browser>() }
fn _72() { fn has<T: Eq>() {} has::<crosslogin_protocol::browser::Browser>() }
fn _73() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::browser::Browser>() }
const _: std::time::Duration = crosslogin_protocol::exchange::PATIENCE;
fn _74(it: crosslogin_protocol::exchange::Call) { let crosslogin_protocol::exchange::Call { path: ref _path, body: ref _body, not_before: ref _not_before, .. } = it; let _: &crosslogin_protocol::SameOriginPath = _path; let _: &serde_json::value::Value = _body; let _: &crosslogin_protocol::Timestamp = _not_before; }
fn _75() { fn has<T: Send>() {} has::<crosslogin_protocol::exchange::Call>() }
fn _76() { fn has<T: Sync>() {} has::<crosslogin_protocol::exchange::Call>() }
fn _77() { fn has<T: Clone>() {} has::<crosslogin_protocol::exchange::Call>() }
fn _78(it: crosslogin_protocol::exchange::Answer) { match it { crosslogin_protocol::exchange::Answer::Reply { status: ref _status, retry_after: ref _retry_after, body: ref _body } => { let _: &u16 = _status; let _: &Option<std::time::Duration> = _retry_after; let _: &Vec<u8> = _body; } crosslogin_protocol::exchange::Answer::Lost { 0: ref _0 } => { let _: &String = _0; } } }
fn _79<Reply: serde::de::DeserializeOwned>(_0: &crosslogin_protocol::exchange::Answer) { let _: Result<Reply, crosslogin_protocol::exchange::Fault> = crosslogin_protocol::exchange::Answer::read::<Reply>(_0); }
fn _80() { fn has<T: Send>() {} has::<crosslogin_protocol::exchange::Answer>() }
fn _81() { fn has<T: Sync>() {} has::<crosslogin_protocol::exchange::Answer>() }
fn _82() { fn has<T: Clone>() {} has::<crosslogin_protocol::exchange::Answer>() }
fn _83(it: crosslogin_protocol::exchange::Fault) { match it { crosslogin_protocol::exchange::Fault::Transient { failure: ref _failure, delay: ref _delay } => { let _: &crosslogin_protocol::exchange::Failure = _failure; let _: &std::time::Duration = _delay; } crosslogin_protocol::exchange::Fault::Final { 0: ref _0 } => { let _: &crosslogin_protocol::exchange::Failure = _0; } } }
fn _84(_0: crosslogin_protocol::exchange::Fault, _1: crosslogin_protocol::Timestamp, _2: crosslogin_protocol::Timestamp) { let _: Result<crosslogin_protocol::Timestamp, crosslogin_protocol::exchange::Failure> = crosslogin_protocol::exchange::Fault::retry_at(_0, _1, _2); }
fn _85() { fn has<T: Send>() {} has::<crosslogin_protocol::exchange::Fault>() }
fn _86() { fn has<T: Sync>() {} has::<crosslogin_protocol::exchange::Fault>() }
fn _87() { fn has<T: Clone>() {} has::<crosslogin_protocol::exchange::Fault>() }
fn _88() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::exchange::Fault>() }
fn _89() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::exchange::Fault>() }
fn _90() { fn has<T: Eq>() {} has::<crosslogin_protocol::exchange::Fault>() }
fn _91() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::exchange::Fault>() }
fn _92(it: crosslogin_protocol::exchange::Failure) { match it { crosslogin_protocol::exchange::Failure::Refused { 0: ref _0 } => { let _: &crosslogin_protocol::Refusal = _0; } crosslogin_protocol::exchange::Failure::NotScanned {  } => {  } crosslogin_protocol::exchange::Failure::Unreachable { 0: ref _0 } => { let _: &String = _0; } crosslogin_protocol::exchange::Failure::Redirected {  } => {  } crosslogin_protocol::exchange::Failure::Unreadable { 0: ref _0 } => { let _: &String = _0; } crosslogin_protocol::exchange::Failure::UnlistedPath { 0: ref _0, 1: ref _1 } => { let _: &&'static str = _0; let _: &crosslogin_protocol::SameOriginPath = _1; } crosslogin_protocol::exchange::Failure::UnpairedBrowser {  } => {  } crosslogin_protocol::exchange::Failure::UnpairedApp {  } => {  } crosslogin_protocol::exchange::Failure::UnlistedDelivery { 0: ref _0 } => { let _: &crosslogin_protocol::message::Delivery = _0; } _ => {} } }
fn _93(_0: &crosslogin_protocol::exchange::Failure) { let _: &'static str = crosslogin_protocol::exchange::Failure::code(_0); }
fn _94(_0: &crosslogin_protocol::exchange::Failure) { let _: bool = crosslogin_protocol::exchange::Failure::ended_login(_0); }
fn _95() { fn has<T: Send>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _96() { fn has<T: Sync>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _97() { fn has<T: Clone>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _98() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _99() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _100() { fn has<T: Eq>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _101() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _102() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _103() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _104() { fn has<T: From<crosslogin_protocol::Refusal>>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _105() { fn has<T: From<crosslogin_protocol::ErrorCode>>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _106(it: crosslogin_protocol::joint::JointKey) { let crosslogin_protocol::joint::JointKey { .. } = it;  }
fn _107(_0: &[u8; 32]) { let _: crosslogin_protocol::joint::JointKey = crosslogin_protocol::joint::JointKey::grow(_0); }
fn _108(_0: &crosslogin_protocol::joint::JointKey, _1: &str, _2: &crosslogin_protocol::Origin, _3: &str) { let _: Option<crosslogin_protocol::joint::JointProof> = crosslogin_protocol::joint::JointKey::prove(_0, _1, _2, _3); }
fn _109() { fn has<T: Send>() {} has::<crosslogin_protocol::joint::JointKey>() }
fn _110() { fn has<T: Sync>() {} has::<crosslogin_protocol::joint::JointKey>() }
fn _111() { fn has<T: Clone>() {} has::<crosslogin_protocol::joint::JointKey>() }
fn _112() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::joint::JointKey>() }
fn _113<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::joint::JointKey>() }
fn _114(it: crosslogin_protocol::joint::JointProof) { let crosslogin_protocol::joint::JointProof { .. } = it;  }
fn _115(_0: &crosslogin_protocol::joint::JointProof, _1: &crosslogin_protocol::Origin, _2: &str) { let _: Option<crosslogin_protocol::TokenHash> = crosslogin_protocol::joint::JointProof::joint_hash(_0, _1, _2); }
fn _116() { fn has<T: Send>() {} has::<crosslogin_protocol::joint::JointProof>() }
fn _117() { fn has<T: Sync>() {} has::<crosslogin_protocol::joint::JointProof>() }
fn _118() { fn has<T: Clone>() {} has::<crosslogin_protocol::joint::JointProof>() }
fn _119() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::joint::JointProof>() }
fn _120<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::joint::JointProof>() }
const _: u64 = crosslogin_protocol::message::MAX_WAIT;
const _: u64 = crosslogin_protocol::message::INTERVAL;
const _: usize = crosslogin_protocol::message::MAX_BODY;
fn _121(it: crosslogin_protocol::message::Account) { let crosslogin_protocol::message::Account { id: ref _id, name: ref _name } = it; let _: &String = _id; let _: &String = _name; }
fn _122() { fn has<T: Send>() {} has::<crosslogin_protocol::message::Account>() }
fn _123() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::Account>() }
fn _124() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::Account>() }
fn _125() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::Account>() }
fn _126() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::message::Account>() }
fn _127() { fn has<T: Eq>() {} has::<crosslogin_protocol::message::Account>() }
fn _128() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::message::Account>() }
fn _129() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::Account>() }
fn _130<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::Account>() }
fn _131(it: crosslogin_protocol::message::Delivery) { match it { crosslogin_protocol::message::Delivery::Cookie {  } => {  } crosslogin_protocol::message::Delivery::Token {  } => {  } } }
fn _132(_0: crosslogin_protocol::message::Delivery) { let _: &'static str = crosslogin_protocol::message::Delivery::as_str(_0); }
fn _133() { fn has<T: Send>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _134() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _135() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _136() { fn has<T: Copy>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _137() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _138() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _139() { fn has<T: Eq>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _140() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _141() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _142<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _143(it: crosslogin_protocol::message::LoginRequest) { let crosslogin_protocol::message::LoginRequest { session_id: ref _session_id, method: ref _method, .. } = it; let _: &crosslogin_protocol::SessionId = _session_id; let _: &Option<String> = _method; }
fn _144() { fn has<T: Send>() {} has::<crosslogin_protocol::message::LoginRequest>() }
fn _145() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::LoginRequest>() }
fn _146() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::LoginRequest>() }
fn _147() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::LoginRequest>() }
fn _148() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::LoginRequest>() }
fn _149<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::LoginRequest>() }
fn _150(it: crosslogin_protocol::message::LoginReply) { match it { crosslogin_protocol::message::LoginReply::Methods { methods: ref _methods, name: ref _name, open_signup: ref _open_signup } => { let _: &Vec<String> = _methods; let _: &String = _name; let _: &bool = _open_signup; } crosslogin_protocol::message::LoginReply::Authenticated { 0: ref _0 } => { let _: &crosslogin_protocol::message::Authenticated = _0; } } }
fn _151() { fn has<T: Send>() {} has::<crosslogin_protocol::message::LoginReply>() }
fn _152() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::LoginReply>() }
fn _153() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::LoginReply>() }
fn _154() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::LoginReply>() }
fn _155() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::LoginReply>() }
fn _156<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::LoginReply>() }
fn _157(it: crosslogin_protocol::message::Authenticated) { let crosslogin_protocol::message::Authenticated { approve_token: ref _approve_token, expires_in: ref _expires_in, account: ref _account, .. } = it; let _: &crosslogin_protocol::ApproveToken = _approve_token; let _: &u64 = _expires_in; let _: &crosslogin_protocol::message::Account = _account; }
fn _158() { fn has<T: Send>() {} has::<crosslogin_protocol::message::Authenticated>() }
fn _159() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::Authenticated>() }
fn _160() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::Authenticated>() }
fn _161() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::Authenticated>() }
fn _162() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::Authenticated>() }
fn _163<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::Authenticated>() }
fn _164(it: crosslogin_protocol::message::ClaimRequest) { let crosslogin_protocol::message::ClaimRequest { session_id: ref _session_id, claim_token: ref _claim_token, action: ref _action, wait: ref _wait, .. } = it; let _: &crosslogin_protocol::SessionId = _session_id; let _: &crosslogin_protocol::ClaimToken = _claim_token; let _: &Option<crosslogin_protocol::message::ClaimAction> = _action; let _: &Option<u64> = _wait; }
fn _165() { fn has<T: Send>() {} has::<crosslogin_protocol::message::ClaimRequest>() }
fn _166() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::ClaimRequest>() }
fn _167() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::ClaimRequest>() }
fn _168() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::ClaimRequest>() }
fn _169() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::ClaimRequest>() }
fn _170<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::ClaimRequest>() }
fn _171(it: crosslogin_protocol::message::ClaimAction) { match it { crosslogin_protocol::message::ClaimAction::Cancel {  } => {  } } }
fn _172() { fn has<T: Send>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _173() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _174() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _175() { fn has<T: Copy>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _176() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _177() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _178() { fn has<T: Eq>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _179() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _180() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _181<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _182(it: crosslogin_protocol::message::ClaimReply) { match it { crosslogin_protocol::message::ClaimReply::Pending { interval: ref _interval } => { let _: &u64 = _interval; } crosslogin_protocol::message::ClaimReply::Claimed { 0: ref _0 } => { let _: &crosslogin_protocol::message::Claimed = _0; } crosslogin_protocol::message::ClaimReply::Cancelled {  } => {  } } }
fn _183() { fn has<T: Send>() {} has::<crosslogin_protocol::message::ClaimReply>() }
fn _184() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::ClaimReply>() }
fn _185() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::ClaimReply>() }
fn _186() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::ClaimReply>() }
fn _187() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::ClaimReply>() }
fn _188<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::ClaimReply>() }
fn _189(it: crosslogin_protocol::message::Claimed) { let crosslogin_protocol::message::Claimed { digits: ref _digits, finalize_token: ref _finalize_token, expires_in: ref _expires_in, account_hint: ref _account_hint, app_proof: ref _app_proof, .. } = it; let _: &crosslogin_protocol::Digits = _digits; let _: &crosslogin_protocol::FinalizeToken = _finalize_token; let _: &u64 = _expires_in; let _: &String = _account_hint; let _: &Option<crosslogin_protocol::pairing::Proof> = _app_proof; }
fn _190() { fn has<T: Send>() {} has::<crosslogin_protocol::message::Claimed>() }
fn _191() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::Claimed>() }
fn _192() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::Claimed>() }
fn _193() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::Claimed>() }
fn _194() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::Claimed>() }
fn _195<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::Claimed>() }
fn _196(it: crosslogin_protocol::message::ApproveRequest) { let crosslogin_protocol::message::ApproveRequest { approve_token: ref _approve_token, action: ref _action, .. } = it; let _: &crosslogin_protocol::ApproveToken = _approve_token; let _: &crosslogin_protocol::message::ApproveAction = _action; }
fn _197() { fn has<T: Send>() {} has::<crosslogin_protocol::message::ApproveRequest>() }
fn _198() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::ApproveRequest>() }
fn _199() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::ApproveRequest>() }
fn _200() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::ApproveRequest>() }
fn _201() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::ApproveRequest>() }
fn _202<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::ApproveRequest>() }
fn _203(it: crosslogin_protocol::message::ApproveAction) { match it { crosslogin_protocol::message::ApproveAction::Status { wait: ref _wait, seen: ref _seen } => { let _: &Option<u64> = _wait; let _: &Option<crosslogin_protocol::message::Seen> = _seen; } crosslogin_protocol::message::ApproveAction::Approve { digits: ref _digits, allow_enrolment: ref _allow_enrolment } => { let _: &crosslogin_protocol::Digits = _digits; let _: &bool = _allow_enrolment; } crosslogin_protocol::message::ApproveAction::Deny {  } => {  } } }
fn _204() { fn has<T: Send>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _205() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _206() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _207() { fn has<T: Copy>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _208() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _209() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _210() { fn has<T: Eq>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _211() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _212() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _213<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _214(it: crosslogin_protocol::message::Seen) { match it { crosslogin_protocol::message::Seen::Unclaimed {  } => {  } crosslogin_protocol::message::Seen::Claimed {  } => {  } crosslogin_protocol::message::Seen::Approved {  } => {  } } }
fn _215() { fn has<T: Send>() {} has::<crosslogin_protocol::message::Seen>() }
fn _216() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::Seen>() }
fn _217() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::Seen>() }
fn _218() { fn has<T: Copy>() {} has::<crosslogin_protocol::message::Seen>() }
fn _219() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::Seen>() }
fn _220() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::message::Seen>() }
fn _221() { fn has<T: Eq>() {} has::<crosslogin_protocol::message::Seen>() }
fn _222() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::message::Seen>() }
fn _223() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::Seen>() }
fn _224<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::Seen>() }
fn _225(it: crosslogin_protocol::message::ApproveReply) { match it { crosslogin_protocol::message::ApproveReply::Unclaimed {  } => {  } crosslogin_protocol::message::ApproveReply::Claimed { browser: ref _browser } => { let _: &crosslogin_protocol::message::ClaimingBrowser = _browser; } crosslogin_protocol::message::ApproveReply::Approved { expires_in: ref _expires_in } => { let _: &u64 = _expires_in; } crosslogin_protocol::message::ApproveReply::Finalized {  } => {  } crosslogin_protocol::message::ApproveReply::Denied {  } => {  } } }
fn _226(_0: &crosslogin_protocol::message::ApproveReply, _1: Option<crosslogin_protocol::message::Seen>) { let _: bool = crosslogin_protocol::message::ApproveReply::is_news(_0, _1); }
fn _227() { fn has<T: Send>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _228() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _229() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _230() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _231() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _232() { fn has<T: Eq>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _233() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _234() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _235<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _236(it: crosslogin_protocol::message::ClaimingBrowser) { let crosslogin_protocol::message::ClaimingBrowser { description: ref _description, same_network: ref _same_network, .. } = it; let _: &String = _description; let _: &bool = _same_network; }
fn _237() { fn has<T: Send>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _238() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _239() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _240() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _241() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _242() { fn has<T: Eq>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _243() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _244() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _245<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _246(it: crosslogin_protocol::message::FinalizeRequest) { let crosslogin_protocol::message::FinalizeRequest { finalize_token: ref _finalize_token, deliver: ref _deliver, wait: ref _wait, .. } = it; let _: &crosslogin_protocol::FinalizeToken = _finalize_token; let _: &crosslogin_protocol::message::Delivery = _deliver; let _: &Option<u64> = _wait; }
fn _247() { fn has<T: Send>() {} has::<crosslogin_protocol::message::FinalizeRequest>() }
fn _248() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::FinalizeRequest>() }
fn _249() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::FinalizeRequest>() }
fn _250() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::FinalizeRequest>() }
fn _251() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::FinalizeRequest>() }
fn _252<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::FinalizeRequest>() }
fn _253(it: crosslogin_protocol::message::FinalizeReply) { match it { crosslogin_protocol::message::FinalizeReply::Pending { interval: ref _interval, expires_in: ref _expires_in } => { let _: &u64 = _interval; let _: &u64 = _expires_in; } crosslogin_protocol::message::FinalizeReply::Finalized { account: ref _account, redirect: ref _redirect, token: ref _token, expires_in: ref _expires_in } => { let _: &crosslogin_protocol::message::Account = _account; let _: &Option<crosslogin_protocol::Address> = _redirect; let _: &Option<crosslogin_protocol::SessionToken> = _token; let _: &Option<u64> = _expires_in; } } }
fn _254() { fn has<T: Send>() {} has::<crosslogin_protocol::message::FinalizeReply>() }
fn _255() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::FinalizeReply>() }
fn _256() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::FinalizeReply>() }
fn _257() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::FinalizeReply>() }
fn _258() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::FinalizeReply>() }
fn _259<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::FinalizeReply>() }
fn _260(it: crosslogin_protocol::pairing::Pairing) { let crosslogin_protocol::pairing::Pairing { .. } = it;  }
fn _261(_0: &mut impl rand::CryptoRng) { let _: crosslogin_protocol::pairing::Pairing = crosslogin_protocol::pairing::Pairing::random(_0); }
fn _262(_0: &crosslogin_protocol::pairing::Pairing, _1: &crosslogin_protocol::Origin) { let _: Option<crosslogin_protocol::pairing::Pairing> = crosslogin_protocol::pairing::Pairing::for_site(_0, _1); }
fn _263(_0: &crosslogin_protocol::pairing::Pairing) { let _: Option<&crosslogin_protocol::Origin> = crosslogin_protocol::pairing::Pairing::site(_0); }
fn _264(_0: &crosslogin_protocol::pairing::Pairing) { let _: String = crosslogin_protocol::pairing::Pairing::id(_0); }
fn _265(_0: &crosslogin_protocol::pairing::Pairing, _1: &crosslogin_protocol::Link) { let _: Option<crosslogin_protocol::pairing::Proof> = crosslogin_protocol::pairing::Pairing::browser_proof(_0, _1); }
fn _266(_0: &crosslogin_protocol::pairing::Pairing, _1: &crosslogin_protocol::Origin, _2: crosslogin_protocol::SessionId) { let _: Option<crosslogin_protocol::pairing::Proof> = crosslogin_protocol::pairing::Pairing::app_proof(_0, _1, _2); }
fn _267() { fn has<T: Send>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _268() { fn has<T: Sync>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _269() { fn has<T: Clone>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _270() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _271() { fn has<T: Eq>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _272() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _273() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _274() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _275() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _276() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _277<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _278(it: crosslogin_protocol::pairing::Proof) { let crosslogin_protocol::pairing::Proof { .. } = it;  }
fn _279() { fn has<T: Send>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _280() { fn has<T: Sync>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _281() { fn has<T: Clone>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _282() { fn has<T: Copy>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _283() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _284() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _285() { fn has<T: Eq>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _286() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _287() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _288<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _289(it: crosslogin_protocol::pairing::NotAPairingCode) { let crosslogin_protocol::pairing::NotAPairingCode {  } = it;  }
fn _290() { fn has<T: Send>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _291() { fn has<T: Sync>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _292() { fn has<T: Clone>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _293() { fn has<T: Copy>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _294() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _295() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _296() { fn has<T: Eq>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _297() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _298() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _299(_0: &[crosslogin_protocol::pairing::Pairing], _1: &crosslogin_protocol::Link) { let _: Result<Option<crosslogin_protocol::pairing::Proof>, crosslogin_protocol::exchange::Failure> = crosslogin_protocol::pairing::check_browser(_0, _1); }
fn _300(it: crosslogin_protocol::server::Approved) { let crosslogin_protocol::server::Approved { .. } = it;  }
fn _301(_0: &crosslogin_protocol::server::Approved) { let _: &crosslogin_protocol::server::Arrival = crosslogin_protocol::server::Approved::app(_0); }
fn _302(_0: &crosslogin_protocol::server::Approved) { let _: crosslogin_protocol::message::Delivery = crosslogin_protocol::server::Approved::delivery(_0); }
fn _303(_0: &crosslogin_protocol::server::Approved) { let _: &str = crosslogin_protocol::server::Approved::browser(_0); }
fn _304(_0: &crosslogin_protocol::server::Approved) { let _: Option<std::time::Duration> = crosslogin_protocol::server::Approved::enrolment_window(_0); }
fn _305(_0: &crosslogin_protocol::server::Approved) { let _: &crosslogin_protocol::server::SessionKeys = crosslogin_protocol::server::Approved::keys(_0); }
fn _306() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Approved>() }
fn _307() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Approved>() }
fn _308() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Approved>() }
fn _309(it: crosslogin_protocol::server::Finalization) { match it { crosslogin_protocol::server::Finalization::Pending {  } => {  } crosslogin_protocol::server::Finalization::First { 0: ref _0 } => { let _: &Box<crosslogin_protocol::server::Approved> = _0; } crosslogin_protocol::server::Finalization::Repeat { 0: ref _0 } => { let _: &crosslogin_protocol::server::SessionKeys = _0; } } }
fn _310() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Finalization>() }
fn _311() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Finalization>() }
fn _312() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Finalization>() }
fn _313(it: crosslogin_protocol::server::SessionKeys) { let crosslogin_protocol::server::SessionKeys { .. } = it;  }
fn _314(_0: &crosslogin_protocol::server::SessionKeys) { let _: crosslogin_protocol::SessionToken = crosslogin_protocol::server::SessionKeys::session_token(_0); }
fn _315(_0: &crosslogin_protocol::server::SessionKeys) { let _: secrecy::SecretBox<[u8; 32]> = crosslogin_protocol::server::SessionKeys::sealing_key(_0); }
fn _316() { fn has<T: Send>() {} has::<crosslogin_protocol::server::SessionKeys>() }
fn _317() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::SessionKeys>() }
fn _318() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::SessionKeys>() }
fn _319(it: crosslogin_protocol::server::Network) { let crosslogin_protocol::server::Network { .. } = it;  }
fn _320() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Network>() }
fn _321() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Network>() }
fn _322() { fn has<T: Clone>() {} has::<crosslogin_protocol::server::Network>() }
fn _323() { fn has<T: Copy>() {} has::<crosslogin_protocol::server::Network>() }
fn _324() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Network>() }
fn _325() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::server::Network>() }
fn _326() { fn has<T: Eq>() {} has::<crosslogin_protocol::server::Network>() }
fn _327() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::server::Network>() }
fn _328() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::server::Network>() }
fn _329<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::server::Network>() }
fn _330() { fn has<T: From<std::net::IpAddr>>() {} has::<crosslogin_protocol::server::Network>() }
const _: std::time::Duration = crosslogin_protocol::server::RETENTION;
fn _331(it: crosslogin_protocol::server::Rules) { let crosslogin_protocol::server::Rules { login_ttl: ref _login_ttl, digit_attempts: ref _digit_attempts, allow_token: ref _allow_token, .. } = it; let _: &std::time::Duration = _login_ttl; let _: &u8 = _digit_attempts; let _: &bool = _allow_token; }
fn _332() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Rules>() }
fn _333() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Rules>() }
fn _334() { fn has<T: Clone>() {} has::<crosslogin_protocol::server::Rules>() }
fn _335() { fn has<T: Copy>() {} has::<crosslogin_protocol::server::Rules>() }
fn _336() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Rules>() }
fn _337() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::server::Rules>() }
fn _338() { fn has<T: Eq>() {} has::<crosslogin_protocol::server::Rules>() }
fn _339() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::server::Rules>() }
fn _340() { fn has<T: Default>() {} has::<crosslogin_protocol::server::Rules>() }
fn _341(it: crosslogin_protocol::server::Device) { let crosslogin_protocol::server::Device { description: ref _description, network: ref _network } = it; let _: &String = _description; let _: &Option<crosslogin_protocol::server::Network> = _network; }
fn _342() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Device>() }
fn _343() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Device>() }
fn _344() { fn has<T: Clone>() {} has::<crosslogin_protocol::server::Device>() }
fn _345() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Device>() }
fn _346() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::server::Device>() }
fn _347() { fn has<T: Eq>() {} has::<crosslogin_protocol::server::Device>() }
fn _348() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::server::Device>() }
fn _349() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::server::Device>() }
fn _350<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::server::Device>() }
fn _351(it: crosslogin_protocol::server::Login) { let crosslogin_protocol::server::Login { .. } = it;  }
fn _352(_0: &mut crosslogin_protocol::server::Login, _1: &crosslogin_protocol::message::FinalizeRequest, _2: &crosslogin_protocol::server::Rules, _3: crosslogin_protocol::Timestamp) { let _: Result<crosslogin_protocol::server::Finalization, crosslogin_protocol::Refusal> = crosslogin_protocol::server::Login::finalize(_0, _1, _2, _3); }
fn _353(_0: &mut crosslogin_protocol::server::Login, _1: &crosslogin_protocol::server::Approved) { let _: () = crosslogin_protocol::server::Login::issued(_0, _1); }
fn _354(_0: &mut crosslogin_protocol::server::Login, _1: &crosslogin_protocol::server::Approved) { let _: () = crosslogin_protocol::server::Login::issue_failed(_0, _1); }
fn _355(_0: &mut crosslogin_protocol::server::Login, _1: &crosslogin_protocol::message::ApproveRequest, _2: &crosslogin_protocol::server::Rules, _3: crosslogin_protocol::Timestamp) { let _: Result<crosslogin_protocol::message::ApproveReply, crosslogin_protocol::Refusal> = crosslogin_protocol::server::Login::approve(_0, _1, _2, _3); }
fn _356(_0: &crosslogin_protocol::server::Login) { let _: crosslogin_protocol::SessionId = crosslogin_protocol::server::Login::session_id(_0); }
fn _357(_0: &crosslogin_protocol::server::Login) { let _: &crosslogin_protocol::message::Account = crosslogin_protocol::server::Login::account(_0); }
fn _358(_0: &crosslogin_protocol::server::Login) { let _: crosslogin_protocol::TokenHash = crosslogin_protocol::server::Login::approve_hash(_0); }
fn _359(_0: &crosslogin_protocol::server::Login) { let _: Option<crosslogin_protocol::TokenHash> = crosslogin_protocol::server::Login::finalize_hash(_0); }
fn _360(_0: &crosslogin_protocol::server::Login) { let _: crosslogin_protocol::Timestamp = crosslogin_protocol::server::Login::deadline(_0); }
fn _361(_0: &crosslogin_protocol::server::Login) { let _: &'static str = crosslogin_protocol::server::Login::state_name(_0); }
fn _362() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Login>() }
fn _363() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Login>() }
fn _364() { fn has<T: Clone>() {} has::<crosslogin_protocol::server::Login>() }
fn _365() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Login>() }
fn _366() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::server::Login>() }
fn _367() { fn has<T: Eq>() {} has::<crosslogin_protocol::server::Login>() }
fn _368() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::server::Login>() }
fn _369() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::server::Login>() }
fn _370<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::server::Login>() }
fn _371(it: crosslogin_protocol::server::Arrival) { let crosslogin_protocol::server::Arrival { account: ref _account, network: ref _network, proof: ref _proof, context: ref _context, .. } = it; let _: &crosslogin_protocol::message::Account = _account; let _: &Option<crosslogin_protocol::server::Network> = _network; let _: &Option<crosslogin_protocol::pairing::Proof> = _proof; let _: &serde_json::value::Value = _context; }
fn _372(_0: crosslogin_protocol::message::Account) { let _: crosslogin_protocol::server::Arrival = crosslogin_protocol::server::Arrival::new(_0); }
fn _373() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _374() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _375() { fn has<T: Clone>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _376() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _377() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _378() { fn has<T: Eq>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _379() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _380() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _381<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _382(_0: &mut Option<crosslogin_protocol::server::Login>, _1: crosslogin_protocol::SessionId, _2: &crosslogin_protocol::server::Arrival, _3: &crosslogin_protocol::server::Rules, _4: crosslogin_protocol::Timestamp, _5: &mut impl rand::CryptoRng) { let _: Result<crosslogin_protocol::message::Authenticated, crosslogin_protocol::Refusal> = crosslogin_protocol::server::authenticate(_0, _1, _2, _3, _4, _5); }
fn _383(_0: &mut Option<crosslogin_protocol::server::Login>, _1: &crosslogin_protocol::message::ClaimRequest, _2: impl std::ops::FnOnce() -> crosslogin_protocol::server::Device, _3: &crosslogin_protocol::server::Rules, _4: crosslogin_protocol::Timestamp, _5: &mut impl rand::CryptoRng) { let _: Result<crosslogin_protocol::message::ClaimReply, crosslogin_protocol::Refusal> = crosslogin_protocol::server::claim(_0, _1, _2, _3, _4, _5); }
fn _384(_0: char) { let _: bool = crosslogin_protocol::text::is_disruptive(_0); }
fn _385(_0: &str) { let _: String = crosslogin_protocol::text::printable(_0); }
fn _386(it: crosslogin_protocol::webidentity::Authorization) { match it { crosslogin_protocol::webidentity::Authorization::SignUp { auid: ref _auid, liv: ref _liv } => { let _: &crosslogin_protocol::webidentity::Node = _auid; let _: &crosslogin_protocol::webidentity::Node = _liv; } crosslogin_protocol::webidentity::Authorization::Auth { kid: ref _kid, auid: ref _auid, lid: ref _lid, totp: ref _totp } => { let _: &u32 = _kid; let _: &crosslogin_protocol::webidentity::Node = _auid; let _: &String = _lid; let _: &crosslogin_protocol::webidentity::Node = _totp; } crosslogin_protocol::webidentity::Authorization::LogIn { auid: ref _auid, olip: ref _olip, liv: ref _liv } => { let _: &crosslogin_protocol::webidentity::Node = _auid; let _: &crosslogin_protocol::webidentity::Node = _olip; let _: &crosslogin_protocol::webidentity::Node = _liv; } crosslogin_protocol::webidentity::Authorization::ReSignUp { oauid: ref _oauid, olip: ref _olip, auid: ref _auid, liv: ref _liv } => { let _: &crosslogin_protocol::webidentity::Node = _oauid; let _: &crosslogin_protocol::webidentity::Node = _olip; let _: &crosslogin_protocol::webidentity::Node = _auid; let _: &crosslogin_protocol::webidentity::Node = _liv; } } }
fn _387() { fn has<T: Send>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _388() { fn has<T: Sync>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _389() { fn has<T: Clone>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _390() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _391() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _392() { fn has<T: Eq>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _393() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _394() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _395(it: crosslogin_protocol::webidentity::Challenge) { match it { crosslogin_protocol::webidentity::Challenge::Advertisement {  } => {  } crosslogin_protocol::webidentity::Challenge::Key { 0: ref _0 } => { let _: &crosslogin_protocol::webidentity::SharedKey = _0; } crosslogin_protocol::webidentity::Challenge::LogIn { 0: ref _0 } => { let _: &String = _0; } } }
fn _396() { fn has<T: Send>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _397() { fn has<T: Sync>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _398() { fn has<T: Clone>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _399() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _400() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _401() { fn has<T: Eq>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _402() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _403() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _404(it: crosslogin_protocol::webidentity::HeaderError) { match it { crosslogin_protocol::webidentity::HeaderError::Scheme {  } => {  } crosslogin_protocol::webidentity::HeaderError::Action {  } => {  } crosslogin_protocol::webidentity::HeaderError::Syntax {  } => {  } crosslogin_protocol::webidentity::HeaderError::Parameter { 0: ref _0 } => { let _: &&'static str = _0; } _ => {} } }
fn _405() { fn has<T: Send>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _406() { fn has<T: Sync>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _407() { fn has<T: Clone>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _408() { fn has<T: Copy>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _409() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _410() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _411() { fn has<T: Eq>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _412() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _413() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _414(it: crosslogin_protocol::webidentity::SharedKey) { let crosslogin_protocol::webidentity::SharedKey { kid: ref _kid, auid: ref _auid, lisk: ref _lisk } = it; let _: &u32 = _kid; let _: &crosslogin_protocol::webidentity::Node = _auid; let _: &crosslogin_protocol::webidentity::Node = _lisk; }
fn _415() { fn has<T: Send>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
fn _416() { fn has<T: Sync>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
fn _417() { fn has<T: Clone>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
fn _418() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
fn _419() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
fn _420() { fn has<T: Eq>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
fn _421() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
fn _422<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
const _: u64 = crosslogin_protocol::webidentity::WINDOW;
const _: u64 = crosslogin_protocol::webidentity::LOG_IN_LIFETIME;
fn _423(it: crosslogin_protocol::webidentity::Node) { let crosslogin_protocol::webidentity::Node { .. } = it;  }
fn _424(_0: &mut impl rand::CryptoRng) { let _: crosslogin_protocol::webidentity::Node = crosslogin_protocol::webidentity::Node::random(_0); }
fn _425(_0: &crosslogin_protocol::webidentity::Node, _1: &str) { let _: crosslogin_protocol::webidentity::Node = crosslogin_protocol::webidentity::Node::of_text(_0, _1); }
fn _426(_0: &crosslogin_protocol::webidentity::Node, _1: &crosslogin_protocol::webidentity::Node) { let _: crosslogin_protocol::webidentity::Node = crosslogin_protocol::webidentity::Node::of(_0, _1); }
fn _427() { fn has<T: Send>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _428() { fn has<T: Sync>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _429() { fn has<T: Clone>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _430() { fn has<T: Copy>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _431() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _432() { fn has<T: Eq>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _433() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _434() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _435() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _436() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _437<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::webidentity::Node>() }
const _: &str = crosslogin_protocol::well_known::PATH;
fn _438(it: crosslogin_protocol::well_known::Paths) { let crosslogin_protocol::well_known::Paths { login: ref _login, claim: ref _claim, approve: ref _approve, finalize: ref _finalize } = it; let _: &crosslogin_protocol::SameOriginPath = _login; let _: &crosslogin_protocol::SameOriginPath = _claim; let _: &crosslogin_protocol::SameOriginPath = _approve; let _: &crosslogin_protocol::SameOriginPath = _finalize; }
fn _439() { fn has<T: Send>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _440() { fn has<T: Sync>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _441() { fn has<T: Clone>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _442() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _443() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _444() { fn has<T: Eq>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _445() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _446() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _447<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _448(it: crosslogin_protocol::well_known::WellKnown) { let crosslogin_protocol::well_known::WellKnown { name: ref _name, paths: ref _paths, register: ref _register, session: ref _session, .. } = it; let _: &String = _name; let _: &crosslogin_protocol::well_known::Paths = _paths; let _: &Option<crosslogin_protocol::SameOriginPath> = _register; let _: &Option<crosslogin_protocol::SameOriginPath> = _session; }
fn _449(_0: String, _1: crosslogin_protocol::well_known::Paths, _2: &[crosslogin_protocol::message::Delivery]) { let _: crosslogin_protocol::well_known::WellKnown = crosslogin_protocol::well_known::WellKnown::new(_0, _1, _2); }
fn _450(_0: &crosslogin_protocol::exchange::Answer) { let _: Result<Option<crosslogin_protocol::well_known::WellKnown>, crosslogin_protocol::exchange::Fault> = crosslogin_protocol::well_known::WellKnown::read(_0); }
fn _451(_0: &crosslogin_protocol::well_known::WellKnown, _1: &crosslogin_protocol::well_known::Paths, _2: crosslogin_protocol::message::Delivery) { let _: Result<(), crosslogin_protocol::exchange::Failure> = crosslogin_protocol::well_known::WellKnown::admits(_0, _1, _2); }
fn _452(_0: &crosslogin_protocol::well_known::WellKnown, _1: &crosslogin_protocol::Link) { let _: Result<(), crosslogin_protocol::exchange::Failure> = crosslogin_protocol::well_known::WellKnown::admits_link(_0, _1); }
fn _453() { fn has<T: Send>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _454() { fn has<T: Sync>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _455() { fn has<T: Clone>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _456() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _457() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _458() { fn has<T: Eq>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _459() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _460() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _461<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _462(it: crosslogin_protocol::Digits) { let crosslogin_protocol::Digits { .. } = it;  }
fn _463(_0: &str) { let _: Result<crosslogin_protocol::Digits, crosslogin_protocol::DigitsError> = crosslogin_protocol::Digits::typed(_0); }
fn _464() { fn has<T: Send>() {} has::<crosslogin_protocol::Digits>() }
fn _465() { fn has<T: Sync>() {} has::<crosslogin_protocol::Digits>() }
fn _466() { fn has<T: Clone>() {} has::<crosslogin_protocol::Digits>() }
fn _467() { fn has<T: Copy>() {} has::<crosslogin_protocol::Digits>() }
fn _468() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::Digits>() }
fn _469() { fn has<T: Eq>() {} has::<crosslogin_protocol::Digits>() }
fn _470() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::Digits>() }
fn _471() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::Digits>() }
fn _472() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::Digits>() }
fn _473() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::Digits>() }
fn _474() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::Digits>() }
fn _475<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::Digits>() }
fn _476(it: crosslogin_protocol::DigitsError) { let crosslogin_protocol::DigitsError {  } = it;  }
fn _477() { fn has<T: Send>() {} has::<crosslogin_protocol::DigitsError>() }
fn _478() { fn has<T: Sync>() {} has::<crosslogin_protocol::DigitsError>() }
fn _479() { fn has<T: Clone>() {} has::<crosslogin_protocol::DigitsError>() }
fn _480() { fn has<T: Copy>() {} has::<crosslogin_protocol::DigitsError>() }
fn _481() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::DigitsError>() }
fn _482() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::DigitsError>() }
fn _483() { fn has<T: Eq>() {} has::<crosslogin_protocol::DigitsError>() }
fn _484() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::DigitsError>() }
fn _485() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::DigitsError>() }
fn _486(it: crosslogin_protocol::DisplayName) { let crosslogin_protocol::DisplayName { .. } = it;  }
fn _487(_0: &crosslogin_protocol::DisplayName) { let _: &str = crosslogin_protocol::DisplayName::as_str(_0); }
fn _488() { fn has<T: Send>() {} has::<crosslogin_protocol::DisplayName>() }
fn _489() { fn has<T: Sync>() {} has::<crosslogin_protocol::DisplayName>() }
fn _490() { fn has<T: Clone>() {} has::<crosslogin_protocol::DisplayName>() }
fn _491() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::DisplayName>() }
fn _492() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::DisplayName>() }
fn _493() { fn has<T: Eq>() {} has::<crosslogin_protocol::DisplayName>() }
fn _494() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::DisplayName>() }
fn _495() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::DisplayName>() }
fn _496(it: crosslogin_protocol::Link) { let crosslogin_protocol::Link { origin: ref _origin, login: ref _login, approve: ref _approve, session_id: ref _session_id, name: ref _name, proofs: ref _proofs, .. } = it; let _: &crosslogin_protocol::Origin = _origin; let _: &crosslogin_protocol::SameOriginPath = _login; let _: &crosslogin_protocol::SameOriginPath = _approve; let _: &crosslogin_protocol::SessionId = _session_id; let _: &Option<crosslogin_protocol::DisplayName> = _name; let _: &Vec<crosslogin_protocol::pairing::Proof> = _proofs; }
fn _497() { fn has<T: Send>() {} has::<crosslogin_protocol::Link>() }
fn _498() { fn has<T: Sync>() {} has::<crosslogin_protocol::Link>() }
fn _499() { fn has<T: Clone>() {} has::<crosslogin_protocol::Link>() }
fn _500() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::Link>() }
fn _501() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::Link>() }
fn _502() { fn has<T: Eq>() {} has::<crosslogin_protocol::Link>() }
fn _503() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::Link>() }
fn _504() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::Link>() }
fn _505() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::Link>() }
fn _506(it: crosslogin_protocol::LinkError) { match it { crosslogin_protocol::LinkError::NotALoginCode {  } => {  } crosslogin_protocol::LinkError::Version {  } => {  } crosslogin_protocol::LinkError::Missing { 0: ref _0 } => { let _: &&'static str = _0; } crosslogin_protocol::LinkError::Repeated { 0: ref _0 } => { let _: &&'static str = _0; } crosslogin_protocol::LinkError::Origin { 0: ref _0 } => { let _: &crosslogin_protocol::OriginError = _0; } crosslogin_protocol::LinkError::Path { 0: ref _0, 1: ref _1 } => { let _: &&'static str = _0; let _: &crosslogin_protocol::PathError = _1; } crosslogin_protocol::LinkError::SessionId { 0: ref _0 } => { let _: &crosslogin_protocol::EncodingError = _0; } crosslogin_protocol::LinkError::LongName {  } => {  } _ => {} } }
fn _507() { fn has<T: Send>() {} has::<crosslogin_protocol::LinkError>() }
fn _508() { fn has<T: Sync>() {} has::<crosslogin_protocol::LinkError>() }
fn _509() { fn has<T: Clone>() {} has::<crosslogin_protocol::LinkError>() }
fn _510() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::LinkError>() }
fn _511() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::LinkError>() }
fn _512() { fn has<T: Eq>() {} has::<crosslogin_protocol::LinkError>() }
fn _513() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::LinkError>() }
fn _514() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::LinkError>() }
fn _515() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::LinkError>() }
fn _516(it: crosslogin_protocol::Origin) { let crosslogin_protocol::Origin { .. } = it;  }
fn _517(_0: &reqwest::Url) { let _: Result<crosslogin_protocol::Origin, crosslogin_protocol::OriginError> = crosslogin_protocol::Origin::of(_0); }
fn _518(_0: &crosslogin_protocol::Origin) { let _: &str = crosslogin_protocol::Origin::host(_0); }
fn _519(_0: &crosslogin_protocol::Origin) { let _: Option<&str> = crosslogin_protocol::Origin::domain(_0); }
fn _520(_0: &crosslogin_protocol::Origin) { let _: bool = crosslogin_protocol::Origin::is_https(_0); }
fn _521(_0: &crosslogin_protocol::Origin) { let _: bool = crosslogin_protocol::Origin::is_localhost(_0); }
fn _522(_0: &crosslogin_protocol::Origin, _1: &crosslogin_protocol::SameOriginPath) { let _: reqwest::Url = crosslogin_protocol::Origin::url(_0, _1); }
fn _523(_0: &crosslogin_protocol::Origin) { let _: &reqwest::Url = crosslogin_protocol::Origin::as_url(_0); }
fn _524() { fn has<T: Send>() {} has::<crosslogin_protocol::Origin>() }
fn _525() { fn has<T: Sync>() {} has::<crosslogin_protocol::Origin>() }
fn _526() { fn has<T: Clone>() {} has::<crosslogin_protocol::Origin>() }
fn _527() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::Origin>() }
fn _528() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::Origin>() }
fn _529() { fn has<T: Eq>() {} has::<crosslogin_protocol::Origin>() }
fn _530() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::Origin>() }
fn _531() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::Origin>() }
fn _532() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::Origin>() }
fn _533() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::Origin>() }
fn _534<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::Origin>() }
fn _535(it: crosslogin_protocol::OriginError) { match it { crosslogin_protocol::OriginError::NotAWebAddress {  } => {  } crosslogin_protocol::OriginError::Insecure {  } => {  } crosslogin_protocol::OriginError::Credentials {  } => {  } _ => {} } }
fn _536() { fn has<T: Send>() {} has::<crosslogin_protocol::OriginError>() }
fn _537() { fn has<T: Sync>() {} has::<crosslogin_protocol::OriginError>() }
fn _538() { fn has<T: Clone>() {} has::<crosslogin_protocol::OriginError>() }
fn _539() { fn has<T: Copy>() {} has::<crosslogin_protocol::OriginError>() }
fn _540() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::OriginError>() }
fn _541() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::OriginError>() }
fn _542() { fn has<T: Eq>() {} has::<crosslogin_protocol::OriginError>() }
fn _543() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::OriginError>() }
fn _544() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::OriginError>() }
fn _545() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::OriginError>() }
fn _546(it: crosslogin_protocol::Address) { let crosslogin_protocol::Address { .. } = it;  }
fn _547() { fn has<T: Send>() {} has::<crosslogin_protocol::Address>() }
fn _548() { fn has<T: Sync>() {} has::<crosslogin_protocol::Address>() }
fn _549() { fn has<T: Clone>() {} has::<crosslogin_protocol::Address>() }
fn _550() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::Address>() }
fn _551() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::Address>() }
fn _552() { fn has<T: Eq>() {} has::<crosslogin_protocol::Address>() }
fn _553() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::Address>() }
fn _554() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::Address>() }
fn _555() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::Address>() }
fn _556() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::Address>() }
fn _557<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::Address>() }
fn _558(it: crosslogin_protocol::PathError) { match it { crosslogin_protocol::PathError::NotRooted {  } => {  } crosslogin_protocol::PathError::ControlCharacter {  } => {  } crosslogin_protocol::PathError::Fragment {  } => {  } _ => {} } }
fn _559() { fn has<T: Send>() {} has::<crosslogin_protocol::PathError>() }
fn _560() { fn has<T: Sync>() {} has::<crosslogin_protocol::PathError>() }
fn _561() { fn has<T: Clone>() {} has::<crosslogin_protocol::PathError>() }
fn _562() { fn has<T: Copy>() {} has::<crosslogin_protocol::PathError>() }
fn _563() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::PathError>() }
fn _564() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::PathError>() }
fn _565() { fn has<T: Eq>() {} has::<crosslogin_protocol::PathError>() }
fn _566() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::PathError>() }
fn _567() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::PathError>() }
fn _568() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::PathError>() }
fn _569(it: crosslogin_protocol::SameOriginPath) { let crosslogin_protocol::SameOriginPath { .. } = it;  }
fn _570(_0: &crosslogin_protocol::SameOriginPath) { let _: &str = crosslogin_protocol::SameOriginPath::as_str(_0); }
fn _571() { fn has<T: Send>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _572() { fn has<T: Sync>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _573() { fn has<T: Clone>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _574() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _575() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _576() { fn has<T: Eq>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _577() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _578() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _579() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _580() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _581<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _582(it: crosslogin_protocol::ErrorCode) { match it { crosslogin_protocol::ErrorCode::InvalidRequest {  } => {  } crosslogin_protocol::ErrorCode::AuthenticationFailed {  } => {  } crosslogin_protocol::ErrorCode::NoSession {  } => {  } crosslogin_protocol::ErrorCode::WrongDigits {  } => {  } crosslogin_protocol::ErrorCode::DeliveryRefused {  } => {  } crosslogin_protocol::ErrorCode::CrossSite {  } => {  } crosslogin_protocol::ErrorCode::SignupClosed {  } => {  } crosslogin_protocol::ErrorCode::LoginRequired {  } => {  } crosslogin_protocol::ErrorCode::PairingRequired {  } => {  } crosslogin_protocol::ErrorCode::NotFound {  } => {  } crosslogin_protocol::ErrorCode::LastCredential {  } => {  } crosslogin_protocol::ErrorCode::NotClaimed {  } => {  } crosslogin_protocol::ErrorCode::NameTaken {  } => {  } crosslogin_protocol::ErrorCode::Contested {  } => {  } crosslogin_protocol::ErrorCode::Denied {  } => {  } crosslogin_protocol::ErrorCode::Cancelled {  } => {  } crosslogin_protocol::ErrorCode::Locked {  } => {  } crosslogin_protocol::ErrorCode::Expired {  } => {  } crosslogin_protocol::ErrorCode::CodeExpired {  } => {  } crosslogin_protocol::ErrorCode::TooLarge {  } => {  } crosslogin_protocol::ErrorCode::SlowDown {  } => {  } crosslogin_protocol::ErrorCode::Unavailable {  } => {  } crosslogin_protocol::ErrorCode::Unknown {  } => {  } _ => {} } }
fn _583(_0: crosslogin_protocol::ErrorCode) { let _: &'static str = crosslogin_protocol::ErrorCode::as_str(_0); }
fn _584(_0: crosslogin_protocol::ErrorCode) { let _: u16 = crosslogin_protocol::ErrorCode::status(_0); }
fn _585(_0: crosslogin_protocol::ErrorCode) { let _: bool = crosslogin_protocol::ErrorCode::ends_login(_0); }
fn _586() { fn has<T: Send>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _587() { fn has<T: Sync>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _588() { fn has<T: From<crosslogin_protocol::ErrorCode>>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _589() { fn has<T: From<crosslogin_protocol::ErrorCode>>() {} has::<crosslogin_protocol::Refusal>() }
fn _590() { fn has<T: Clone>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _591() { fn has<T: Copy>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _592() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _593() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _594() { fn has<T: Eq>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _595() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _596() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _597<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _598(it: crosslogin_protocol::Refusal) { let crosslogin_protocol::Refusal { error: ref _error, error_description: ref _error_description, attempts_left: ref _attempts_left, .. } = it; let _: &crosslogin_protocol::ErrorCode = _error; let _: &String = _error_description; let _: &Option<u8> = _attempts_left; }
fn _599(_0: crosslogin_protocol::ErrorCode, _1: impl Into<String>) { let _: crosslogin_protocol::Refusal = crosslogin_protocol::Refusal::new(_0, _1); }
fn _600() { fn has<T: Send>() {} has::<crosslogin_protocol::Refusal>() }
fn _601() { fn has<T: Sync>() {} has::<crosslogin_protocol::Refusal>() }
fn _602() { fn has<T: From<crosslogin_protocol::Refusal>>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _603() { fn has<T: Clone>() {} has::<crosslogin_protocol::Refusal>() }
fn _604() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::Refusal>() }
fn _605() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::Refusal>() }
fn _606() { fn has<T: Eq>() {} has::<crosslogin_protocol::Refusal>() }
fn _607() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::Refusal>() }
fn _608() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::Refusal>() }
fn _609<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::Refusal>() }
fn _610() { fn has<T: From<crosslogin_protocol::ErrorCode>>() {} has::<crosslogin_protocol::Refusal>() }
fn _611() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::Refusal>() }
fn _612() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::Refusal>() }
const _: () = { #[derive(Default, Clone, serde::Serialize, serde::Deserialize)] struct Own; impl crosslogin_protocol::Clock for Own { fn now(self: &Self) -> crosslogin_protocol::Timestamp where  { loop {} } fn sleep_until(self: &Self, _: crosslogin_protocol::Timestamp) -> crosslogin_protocol::Sleep<'_> where  { loop {} } } };
fn _613<'a>(it: crosslogin_protocol::Sleep<'a>) -> std::pin::Pin<Box<dyn std::future::Future<Output = ()> + Send + 'a>> { it }
fn _614(it: crosslogin_protocol::Timestamp) { let crosslogin_protocol::Timestamp { .. } = it;  }
const fn _615(_0: i64) { let _: crosslogin_protocol::Timestamp = crosslogin_protocol::Timestamp::from_millis(_0); }
const fn _616(_0: crosslogin_protocol::Timestamp) { let _: i64 = crosslogin_protocol::Timestamp::millis(_0); }
fn _617(_0: crosslogin_protocol::Timestamp, _1: crosslogin_protocol::Timestamp) { let _: std::time::Duration = crosslogin_protocol::Timestamp::until(_0, _1); }
fn _618(_0: crosslogin_protocol::Timestamp, _1: crosslogin_protocol::Timestamp) { let _: u64 = crosslogin_protocol::Timestamp::seconds_until(_0, _1); }
fn _619() { fn has<T: Send>() {} has::<crosslogin_protocol::Timestamp>() }
fn _620() { fn has<T: Sync>() {} has::<crosslogin_protocol::Timestamp>() }
fn _621() { fn has<T: Clone>() {} has::<crosslogin_protocol::Timestamp>() }
fn _622() { fn has<T: Copy>() {} has::<crosslogin_protocol::Timestamp>() }
fn _623() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::Timestamp>() }
fn _624() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::Timestamp>() }
fn _625() { fn has<T: Eq>() {} has::<crosslogin_protocol::Timestamp>() }
fn _626() { fn has<T: PartialOrd>() {} has::<crosslogin_protocol::Timestamp>() }
fn _627() { fn has<T: Ord>() {} has::<crosslogin_protocol::Timestamp>() }
fn _628() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::Timestamp>() }
fn _629() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::Timestamp>() }
fn _630<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::Timestamp>() }
fn _631() { fn has<T: std::ops::Add<std::time::Duration>>() {} has::<crosslogin_protocol::Timestamp>() }
fn _632(it: crosslogin_protocol::ApproveToken) { let crosslogin_protocol::ApproveToken { .. } = it;  }
fn _633(_0: &crosslogin_protocol::ApproveToken) { let _: crosslogin_protocol::TokenHash = crosslogin_protocol::ApproveToken::hash(_0); }
fn _634(_0: &crosslogin_protocol::ApproveToken) { let _: &str = crosslogin_protocol::ApproveToken::expose(_0); }
fn _635() { fn has<T: Send>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _636() { fn has<T: Sync>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _637() { fn has<T: Clone>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _638() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _639() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _640() { fn has<T: Eq>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _641() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _642() { fn has<T: From<String>>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _643() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _644<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _645(it: crosslogin_protocol::ClaimToken) { let crosslogin_protocol::ClaimToken { .. } = it;  }
fn _646(_0: &mut impl rand::CryptoRng) { let _: crosslogin_protocol::ClaimToken = crosslogin_protocol::ClaimToken::random(_0); }
fn _647(_0: &crosslogin_protocol::ClaimToken) { let _: crosslogin_protocol::SessionId = crosslogin_protocol::ClaimToken::session_id(_0); }
fn _648() { fn has<T: Send>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _649() { fn has<T: Sync>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _650() { fn has<T: Clone>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _651() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _652() { fn has<T: Eq>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _653() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _654() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _655<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _656() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _657(it: crosslogin_protocol::EncodingError) { let crosslogin_protocol::EncodingError {  } = it;  }
fn _658() { fn has<T: Send>() {} has::<crosslogin_protocol::EncodingError>() }
fn _659() { fn has<T: Sync>() {} has::<crosslogin_protocol::EncodingError>() }
fn _660() { fn has<T: Clone>() {} has::<crosslogin_protocol::EncodingError>() }
fn _661() { fn has<T: Copy>() {} has::<crosslogin_protocol::EncodingError>() }
fn _662() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::EncodingError>() }
fn _663() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::EncodingError>() }
fn _664() { fn has<T: Eq>() {} has::<crosslogin_protocol::EncodingError>() }
fn _665() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::EncodingError>() }
fn _666() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::EncodingError>() }
fn _667() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::EncodingError>() }
fn _668(it: crosslogin_protocol::FinalizeToken) { let crosslogin_protocol::FinalizeToken { .. } = it;  }
fn _669(_0: &crosslogin_protocol::FinalizeToken) { let _: crosslogin_protocol::TokenHash = crosslogin_protocol::FinalizeToken::hash(_0); }
fn _670(_0: &crosslogin_protocol::FinalizeToken) { let _: &str = crosslogin_protocol::FinalizeToken::expose(_0); }
fn _671() { fn has<T: Send>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _672() { fn has<T: Sync>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _673() { fn has<T: Clone>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _674() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _675() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _676() { fn has<T: Eq>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _677() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _678() { fn has<T: From<String>>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _679() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _680<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _681(it: crosslogin_protocol::SessionId) { let crosslogin_protocol::SessionId { .. } = it;  }
fn _682() { fn has<T: Send>() {} has::<crosslogin_protocol::SessionId>() }
fn _683() { fn has<T: Sync>() {} has::<crosslogin_protocol::SessionId>() }
fn _684() { fn has<T: Clone>() {} has::<crosslogin_protocol::SessionId>() }
fn _685() { fn has<T: Copy>() {} has::<crosslogin_protocol::SessionId>() }
fn _686() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::SessionId>() }
fn _687() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::SessionId>() }
fn _688() { fn has<T: Eq>() {} has::<crosslogin_protocol::SessionId>() }
fn _689() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::SessionId>() }
fn _690() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::SessionId>() }
fn _691<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::SessionId>() }
fn _692() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::SessionId>() }
fn _693() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::SessionId>() }
fn _694(it: crosslogin_protocol::SessionToken) { let crosslogin_protocol::SessionToken { .. } = it;  }
fn _695(_0: &crosslogin_protocol::SessionToken) { let _: crosslogin_protocol::TokenHash = crosslogin_protocol::SessionToken::hash(_0); }
fn _696(_0: &crosslogin_protocol::SessionToken) { let _: &str = crosslogin_protocol::SessionToken::expose(_0); }
fn _697() { fn has<T: Send>() {} has::<crosslogin_protocol::SessionToken>() }
fn _698() { fn has<T: Sync>() {} has::<crosslogin_protocol::SessionToken>() }
fn _699() { fn has<T: Clone>() {} has::<crosslogin_protocol::SessionToken>() }
fn _700() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::SessionToken>() }
fn _701() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::SessionToken>() }
fn _702() { fn has<T: Eq>() {} has::<crosslogin_protocol::SessionToken>() }
fn _703() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::SessionToken>() }
fn _704() { fn has<T: From<String>>() {} has::<crosslogin_protocol::SessionToken>() }
fn _705() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::SessionToken>() }
fn _706<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::SessionToken>() }
fn _707(it: crosslogin_protocol::TokenHash) { let crosslogin_protocol::TokenHash { .. } = it;  }
fn _708(_0: &str) { let _: crosslogin_protocol::TokenHash = crosslogin_protocol::TokenHash::of(_0); }
fn _709() { fn has<T: Send>() {} has::<crosslogin_protocol::TokenHash>() }
fn _710() { fn has<T: Sync>() {} has::<crosslogin_protocol::TokenHash>() }
fn _711() { fn has<T: Clone>() {} has::<crosslogin_protocol::TokenHash>() }
fn _712() { fn has<T: Copy>() {} has::<crosslogin_protocol::TokenHash>() }
fn _713() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::TokenHash>() }
fn _714() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::TokenHash>() }
fn _715() { fn has<T: Eq>() {} has::<crosslogin_protocol::TokenHash>() }
fn _716() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::TokenHash>() }
fn _717() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::TokenHash>() }
fn _718<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::TokenHash>() }
fn _719() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::TokenHash>() }
const _: u32 = crosslogin_protocol::VERSION;
const _: () = { use crosslogin_server::async_trait; };
const _: () = { use crosslogin_server::Clock; };
const _: () = { use crosslogin_server::ErrorCode; };
const _: () = { use crosslogin_server::Sleep; };
const _: () = { use crosslogin_server::Timestamp; };
const _: () = { use crosslogin_server::Account; };
const _: () = { use crosslogin_server::Delivery; };
fn _720(it: crosslogin_server::MasterSecret) { match it { crosslogin_server::MasterSecret::Token { module: ref _module, label: ref _label, pin: ref _pin } => { let _: &std::path::PathBuf = _module; let _: &String = _label; let _: &String = _pin; } crosslogin_server::MasterSecret::File { 0: ref _0 } => { let _: &std::path::PathBuf = _0; } _ => {} } }
fn _721() { fn has<T: Send>() {} has::<crosslogin_server::MasterSecret>() }
fn _722() { fn has<T: Sync>() {} has::<crosslogin_server::MasterSecret>() }
fn _723(it: crosslogin_server::Applicant) { let crosslogin_server::Applicant { .. } = it;  }
fn _724(_0: &crosslogin_server::Applicant) { let _: &crosslogin_protocol::message::Account = crosslogin_server::Applicant::account(_0); }
async fn _725<T: serde::de::DeserializeOwned>(_0: &crosslogin_server::Applicant, _1: &crosslogin_server::Step<'_>) { let _: Result<Vec<T>, crosslogin_server::Error> = crosslogin_server::Applicant::credentials::<T>(_0, _1).await; }
fn _726() { fn has<T: Send>() {} has::<crosslogin_server::Applicant>() }
fn _727() { fn has<T: Sync>() {} has::<crosslogin_server::Applicant>() }
fn _728() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_server::Applicant>() }
fn _729<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_server::Applicant>() }
fn _730(it: crosslogin_server::Signup) { match it { crosslogin_server::Signup::Invite {  } => {  } crosslogin_server::Signup::Email {  } => {  } crosslogin_server::Signup::Open {  } => {  } _ => {} } }
fn _731() { fn has<T: Send>() {} has::<crosslogin_server::Signup>() }
fn _732() { fn has<T: Sync>() {} has::<crosslogin_server::Signup>() }
fn _733() { fn has<T: Clone>() {} has::<crosslogin_server::Signup>() }
fn _734() { fn has<T: Copy>() {} has::<crosslogin_server::Signup>() }
fn _735() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Signup>() }
fn _736() { fn has<T: PartialEq>() {} has::<crosslogin_server::Signup>() }
fn _737() { fn has<T: Eq>() {} has::<crosslogin_server::Signup>() }
fn _738(it: crosslogin_server::Admin) { let crosslogin_server::Admin { .. } = it;  }
async fn _739(_0: &str) { let _: Result<crosslogin_server::Admin, crosslogin_server::BuildError> = crosslogin_server::Admin::open(_0).await; }
async fn _740(_0: &crosslogin_server::Admin, _1: &str, _2: Option<&str>, _3: Option<std::time::Duration>) { let _: Result<crosslogin_server::Invitation, crosslogin_server::Error> = crosslogin_server::Admin::invite(_0, _1, _2, _3).await; }
async fn _741(_0: &crosslogin_server::Admin, _1: u32) { let _: Result<Vec<crosslogin_server::AccountRecord>, crosslogin_server::Error> = crosslogin_server::Admin::accounts(_0, _1).await; }
async fn _742(_0: &crosslogin_server::Admin, _1: &str) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Admin::disable(_0, _1).await; }
async fn _743(_0: &crosslogin_server::Admin, _1: &str) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Admin::enable(_0, _1).await; }
async fn _744(_0: &crosslogin_server::Admin, _1: &str) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Admin::delete(_0, _1).await; }
async fn _745(_0: &crosslogin_server::Admin) { let _: Result<usize, crosslogin_server::Error> = crosslogin_server::Admin::rotate_website_key(_0).await; }
async fn _746(_0: &crosslogin_server::Admin, _1: impl std::io::Write) { let _: Result<u64, crosslogin_server::Error> = crosslogin_server::Admin::export(_0, _1).await; }
async fn _747(_0: &crosslogin_server::Admin, _1: impl std::io::BufRead) { let _: Result<u64, crosslogin_server::Error> = crosslogin_server::Admin::import(_0, _1).await; }
fn _748() { fn has<T: Send>() {} has::<crosslogin_server::Admin>() }
fn _749() { fn has<T: Sync>() {} has::<crosslogin_server::Admin>() }
fn _750(it: crosslogin_server::Invitation) { let crosslogin_server::Invitation { link: ref _link, recovers: ref _recovers, .. } = it; let _: &String = _link; let _: &bool = _recovers; }
fn _751() { fn has<T: Send>() {} has::<crosslogin_server::Invitation>() }
fn _752() { fn has<T: Sync>() {} has::<crosslogin_server::Invitation>() }
fn _753() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Invitation>() }
fn _754(it: crosslogin_server::Builder) { let crosslogin_server::Builder { .. } = it;  }
fn _755(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::name(_0, _1); }
fn _756(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::database(_0, _1); }
fn _757(_0: crosslogin_server::Builder, _1: crosslogin_server::Signup) { let _: crosslogin_server::Builder = crosslogin_server::Builder::signup(_0, _1); }
fn _758(_0: crosslogin_server::Builder, _1: bool) { let _: crosslogin_server::Builder = crosslogin_server::Builder::danger_allow_token(_0, _1); }
fn _759(_0: crosslogin_server::Builder, _1: std::time::Duration) { let _: crosslogin_server::Builder = crosslogin_server::Builder::login_ttl(_0, _1); }
fn _760(_0: crosslogin_server::Builder, _1: u8) { let _: crosslogin_server::Builder = crosslogin_server::Builder::digit_attempts(_0, _1); }
fn _761(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::landing(_0, _1); }
fn _762(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::cookie_name(_0, _1); }
fn _763(_0: crosslogin_server::Builder, _1: std::time::Duration, _2: std::time::Duration) { let _: crosslogin_server::Builder = crosslogin_server::Builder::session_lifetimes(_0, _1, _2); }
fn _764(_0: crosslogin_server::Builder, _1: crosslogin_server::Mail) { let _: crosslogin_server::Builder = crosslogin_server::Builder::mail(_0, _1); }
fn _765(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::mail_from(_0, _1); }
fn _766(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::trusted_proxy(_0, _1); }
fn _767(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::app_origin(_0, _1); }
fn _768(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::danger_api_key(_0, _1); }
fn _769(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::login_path(_0, _1); }
fn _770(_0: crosslogin_server::Builder, _1: bool) { let _: crosslogin_server::Builder = crosslogin_server::Builder::require_pairing(_0, _1); }
fn _771(_0: crosslogin_server::Builder, _1: bool) { let _: crosslogin_server::Builder = crosslogin_server::Builder::passkeys(_0, _1); }
fn _772(_0: crosslogin_server::Builder, _1: bool) { let _: crosslogin_server::Builder = crosslogin_server::Builder::passwords(_0, _1); }
fn _773(_0: crosslogin_server::Builder, _1: bool) { let _: crosslogin_server::Builder = crosslogin_server::Builder::web_identity(_0, _1); }
fn _774(_0: crosslogin_server::Builder, _1: crosslogin_server::MasterSecret) { let _: crosslogin_server::Builder = crosslogin_server::Builder::joint_credential(_0, _1); }
fn _775(_0: crosslogin_server::Builder, _1: Option<std::num::NonZeroU32>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::rate_limit(_0, _1); }
fn _776(_0: crosslogin_server::Builder, _1: impl crosslogin_server::Method) { let _: crosslogin_server::Builder = crosslogin_server::Builder::method(_0, _1); }
fn _777(_0: crosslogin_server::Builder, _1: impl crosslogin_server::SessionIssuer) { let _: crosslogin_server::Builder = crosslogin_server::Builder::session_issuer(_0, _1); }
fn _778(_0: crosslogin_server::Builder, _1: impl crosslogin_protocol::Clock) { let _: crosslogin_server::Builder = crosslogin_server::Builder::clock(_0, _1); }
fn _779(_0: crosslogin_server::Builder, _1: impl rand::CryptoRng + Send + 'static) { let _: crosslogin_server::Builder = crosslogin_server::Builder::danger_rng(_0, _1); }
async fn _780(_0: crosslogin_server::Builder) { let _: Result<crosslogin_server::Crosslogin, crosslogin_server::BuildError> = crosslogin_server::Builder::build(_0).await; }
fn _781() { fn has<T: Send>() {} has::<crosslogin_server::Builder>() }
fn _782() { fn has<T: Sync>() {} has::<crosslogin_server::Builder>() }
fn _783(it: crosslogin_server::Error) { let crosslogin_server::Error { .. } = it;  }
fn _784(_0: crosslogin_protocol::ErrorCode, _1: impl Into<String>) { let _: crosslogin_server::Error = crosslogin_server::Error::new(_0, _1); }
fn _785(_0: impl Into<String>) { let _: crosslogin_server::Error = crosslogin_server::Error::invalid(_0); }
fn _786(_0: impl Into<String>) { let _: crosslogin_server::Error = crosslogin_server::Error::refused(_0); }
fn _787(_0: &crosslogin_server::Error) { let _: crosslogin_protocol::ErrorCode = crosslogin_server::Error::code(_0); }
fn _788() { fn has<T: Send>() {} has::<crosslogin_server::Error>() }
fn _789() { fn has<T: Sync>() {} has::<crosslogin_server::Error>() }
fn _790() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Error>() }
fn _791() { fn has<T: std::fmt::Display>() {} has::<crosslogin_server::Error>() }
fn _792() { fn has<T: axum::response::IntoResponse>() {} has::<crosslogin_server::Error>() }
fn _793(it: crosslogin_server::Mail) { match it { crosslogin_server::Mail::Smtp { 0: ref _0 } => { let _: &String = _0; } crosslogin_server::Mail::Folder { 0: ref _0 } => { let _: &std::path::PathBuf = _0; } _ => {} } }
fn _794() { fn has<T: Send>() {} has::<crosslogin_server::Mail>() }
fn _795() { fn has<T: Sync>() {} has::<crosslogin_server::Mail>() }
fn _796() { fn has<T: Clone>() {} has::<crosslogin_server::Mail>() }
fn _797<T: >(it: crosslogin_server::Credential<T>) { let crosslogin_server::Credential { identity: ref _identity, data: ref _data, .. } = it; let _: &crosslogin_server::Identity = _identity; let _: &T = _data; }
fn _798(it: crosslogin_server::Identity) { let crosslogin_server::Identity { account: ref _account, display_name: ref _display_name, email: ref _email, groups: ref _groups, .. } = it; let _: &crosslogin_protocol::message::Account = _account; let _: &Option<String> = _display_name; let _: &Option<String> = _email; let _: &Vec<String> = _groups; }
fn _799() { fn has<T: Send>() {} has::<crosslogin_server::Identity>() }
fn _800() { fn has<T: Sync>() {} has::<crosslogin_server::Identity>() }
fn _801() { fn has<T: Clone>() {} has::<crosslogin_server::Identity>() }
fn _802() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Identity>() }
fn _803() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_server::Identity>() }
fn _804<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_server::Identity>() }
fn _805() { fn has<T: From<crosslogin_protocol::message::Account>>() {} has::<crosslogin_server::Identity>() }
const _: () = { #[derive(Default, Clone, serde::Serialize, serde::Deserialize)] struct Own; impl crosslogin_server::Method for Own { fn name(self: &Self) -> &str where  { loop {} } fn log_in<'life0, 'life1, 'life2, 'async_trait>(self: &'life0 Self, _: &'life1 crosslogin_server::Step<'life2>) -> std::pin::Pin<Box<dyn std::future::Future<Output = Result<crosslogin_server::Progress, crosslogin_server::Error>> + Send + 'async_trait>> where Self: 'async_trait, 'life0: 'async_trait, 'life1: 'async_trait, 'life2: 'async_trait { loop {} } } };
fn _806<T: >(it: crosslogin_server::NewCredential<T>) { let crosslogin_server::NewCredential { id: ref _id, data: ref _data, synced: ref _synced, replaces: ref _replaces, .. } = it; let _: &String = _id; let _: &T = _data; let _: &Option<bool> = _synced; let _: &bool = _replaces; }
fn _807<T: >(_0: impl Into<String>, _1: T) { let _: crosslogin_server::NewCredential<T> = crosslogin_server::NewCredential::new(_0, _1); }
fn _808(it: crosslogin_server::Progress) { match it { crosslogin_server::Progress::Continue { 0: ref _0 } => { let _: &serde_json::value::Value = _0; } crosslogin_server::Progress::Authenticated { 0: ref _0 } => { let _: &crosslogin_server::Identity = _0; } _ => {} } }
fn _809() { fn has<T: Send>() {} has::<crosslogin_server::Progress>() }
fn _810() { fn has<T: Sync>() {} has::<crosslogin_server::Progress>() }
fn _811() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Progress>() }
fn _812<'a>(it: crosslogin_server::Step<'a>) { let crosslogin_server::Step { .. } = it;  }
fn _813(_0: &crosslogin_server::Step<'_>, _1: &impl serde::ser::Serialize) { let _: Result<String, crosslogin_server::Error> = crosslogin_server::Step::remember(_0, _1); }
async fn _814<T: serde::de::DeserializeOwned>(_0: &crosslogin_server::Step<'_>, _1: &str) { let _: Result<T, crosslogin_server::Error> = crosslogin_server::Step::recall::<T>(_0, _1).await; }
fn _815<T: serde::de::DeserializeOwned>(_0: &crosslogin_server::Step<'_>, _1: &str) { let _: Result<T, crosslogin_server::Error> = crosslogin_server::Step::peek::<T>(_0, _1); }
async fn _816(_0: &crosslogin_server::Step<'_>, _1: &str) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Step::spend(_0, _1).await; }
async fn _817(_0: &crosslogin_server::Step<'_>) { let _: Result<crosslogin_server::Applicant, crosslogin_server::Error> = crosslogin_server::Step::applicant(_0).await; }
async fn _818(_0: &crosslogin_server::Step<'_>, _1: &str) { let _: Result<crosslogin_server::Applicant, crosslogin_server::Error> = crosslogin_server::Step::applicant_or_named(_0, _1).await; }
async fn _819<T: serde::ser::Serialize>(_0: &crosslogin_server::Step<'_>, _1: crosslogin_server::Applicant, _2: crosslogin_server::NewCredential<T>) { let _: Result<crosslogin_server::Identity, crosslogin_server::Error> = crosslogin_server::Step::enrol::<T>(_0, _1, _2).await; }
async fn _820<T: serde::de::DeserializeOwned>(_0: &crosslogin_server::Step<'_>, _1: &str) { let _: Result<Option<crosslogin_server::Credential<T>>, crosslogin_server::Error> = crosslogin_server::Step::credential::<T>(_0, _1).await; }
async fn _821(_0: &crosslogin_server::Step<'_>, _1: &str) { let _: Result<Option<String>, crosslogin_server::Error> = crosslogin_server::Step::account_id(_0, _1).await; }
async fn _822<T: serde::ser::Serialize>(_0: &crosslogin_server::Step<'_>, _1: crosslogin_server::Credential<T>, _2: crosslogin_server::NewCredential<T>) { let _: Result<crosslogin_server::Identity, crosslogin_server::Error> = crosslogin_server::Step::update::<T>(_0, _1, _2).await; }
fn _823<'a, T: serde::de::DeserializeOwned>(_0: &crosslogin_server::Step<'a>) { let _: Result<T, crosslogin_server::Error> = crosslogin_server::Step::fields::<T>(_0); }
fn _824<'a>(_0: &crosslogin_server::Step<'a>) { let _: &axum::http::HeaderMap = crosslogin_server::Step::headers(_0); }
fn _825<'a>(_0: &crosslogin_server::Step<'a>, _1: axum::http::HeaderName, _2: axum::http::HeaderValue) { let _: () = crosslogin_server::Step::reply_with(_0, _1, _2); }
fn _826<'a>(_0: &crosslogin_server::Step<'a>) { let _: crosslogin_protocol::Timestamp = crosslogin_server::Step::now(_0); }
fn _827<'a>() { fn has<'a, T: Send>() {} has::<crosslogin_server::Step<'a>>() }
fn _828<'a>() { fn has<'a, T: Sync>() {} has::<crosslogin_server::Step<'a>>() }
fn _829(it: crosslogin_server::WebIdentityUser) { let crosslogin_server::WebIdentityUser { .. } = it;  }
fn _830(_0: &crosslogin_server::WebIdentityUser) { let _: &str = crosslogin_server::WebIdentityUser::uid(_0); }
fn _831(_0: &crosslogin_server::WebIdentityUser) { let _: &[String] = crosslogin_server::WebIdentityUser::former_uids(_0); }
fn _832() { fn has<T: Send>() {} has::<crosslogin_server::WebIdentityUser>() }
fn _833() { fn has<T: Sync>() {} has::<crosslogin_server::WebIdentityUser>() }
fn _834() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::WebIdentityUser>() }
fn _835() { fn has<T: axum::response::IntoResponseParts>() {} has::<crosslogin_server::WebIdentityUser>() }
fn _836() { let _: String = crosslogin_server::openapi(); }
fn _837(it: crosslogin_server::Grant) { let crosslogin_server::Grant { .. } = it;  }
fn _838(_0: &crosslogin_server::Grant) { let _: &crosslogin_protocol::message::Account = crosslogin_server::Grant::account(_0); }
fn _839(_0: &crosslogin_server::Grant) { let _: crosslogin_protocol::message::Delivery = crosslogin_server::Grant::delivery(_0); }
fn _840(_0: &crosslogin_server::Grant) { let _: bool = crosslogin_server::Grant::is_direct(_0); }
fn _841() { fn has<T: Send>() {} has::<crosslogin_server::Grant>() }
fn _842() { fn has<T: Sync>() {} has::<crosslogin_server::Grant>() }
fn _843() { fn has<T: Clone>() {} has::<crosslogin_server::Grant>() }
fn _844() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Grant>() }
fn _845() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_server::Grant>() }
fn _846<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_server::Grant>() }
fn _847(it: crosslogin_server::LoggedIn) { let crosslogin_server::LoggedIn { 0: ref _0 } = it; let _: &crosslogin_protocol::message::Account = _0; }
fn _848() { fn has<T: Send>() {} has::<crosslogin_server::LoggedIn>() }
fn _849() { fn has<T: Sync>() {} has::<crosslogin_server::LoggedIn>() }
fn _850() { fn has<T: Clone>() {} has::<crosslogin_server::LoggedIn>() }
fn _851() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::LoggedIn>() }
fn _852(it: crosslogin_server::Session) { let crosslogin_server::Session { .. } = it;  }
fn _853(_0: impl Into<String>, _1: std::time::Duration) { let _: crosslogin_server::Session = crosslogin_server::Session::new(_0, _1); }
fn _854() { fn has<T: Send>() {} has::<crosslogin_server::Session>() }
fn _855() { fn has<T: Sync>() {} has::<crosslogin_server::Session>() }
fn _856() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Session>() }
const _: () = { #[derive(Default, Clone, serde::Serialize, serde::Deserialize)] struct Own; impl crosslogin_server::SessionIssuer for Own { fn issue<'life0, 'life1, 'async_trait>(self: &'life0 Self, _: &'life1 crosslogin_server::Grant) -> std::pin::Pin<Box<dyn std::future::Future<Output = Result<crosslogin_server::Session, crosslogin_server::Error>> + Send + 'async_trait>> where Self: 'async_trait, 'life0: 'async_trait, 'life1: 'async_trait { loop {} } } };
fn _857(it: crosslogin_server::BuildError) { match it { crosslogin_server::BuildError::Setting { setting: ref _setting, reason: ref _reason } => { let _: &&'static str = _setting; let _: &String = _reason; } crosslogin_server::BuildError::Database { 0: ref _0 } => { let _: &String = _0; } _ => {} } }
fn _858() { fn has<T: Send>() {} has::<crosslogin_server::BuildError>() }
fn _859() { fn has<T: Sync>() {} has::<crosslogin_server::BuildError>() }
fn _860() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::BuildError>() }
fn _861() { fn has<T: std::error::Error>() {} has::<crosslogin_server::BuildError>() }
fn _862() { fn has<T: std::fmt::Display>() {} has::<crosslogin_server::BuildError>() }
fn _863(it: crosslogin_server::AccountRecord) { let crosslogin_server::AccountRecord { id: ref _id, name: ref _name, email: ref _email, created_at: ref _created_at, disabled_at: ref _disabled_at, .. } = it; let _: &String = _id; let _: &String = _name; let _: &Option<String> = _email; let _: &i64 = _created_at; let _: &Option<i64> = _disabled_at; }
fn _864() { fn has<T: Send>() {} has::<crosslogin_server::AccountRecord>() }
fn _865() { fn has<T: Sync>() {} has::<crosslogin_server::AccountRecord>() }
fn _866() { fn has<T: Clone>() {} has::<crosslogin_server::AccountRecord>() }
fn _867() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::AccountRecord>() }
fn _868() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_server::AccountRecord>() }
fn _869(it: crosslogin_server::Crosslogin) { let crosslogin_server::Crosslogin { .. } = it;  }
fn _870(_0: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Crosslogin::builder(_0); }
fn _871<S: >(_0: &crosslogin_server::Crosslogin) { let _: axum::Router<S> = crosslogin_server::Crosslogin::router::<S>(_0); }
fn _872(_0: &crosslogin_server::Crosslogin, _1: &str) { let _: String = crosslogin_server::Crosslogin::path(_0, _1); }
fn _873(_0: &crosslogin_server::Crosslogin) { let _: &str = crosslogin_server::Crosslogin::cookie_name(_0); }
fn _874(_0: &crosslogin_server::Crosslogin) { let _: () = crosslogin_server::Crosslogin::release_held_requests(_0); }
fn _875() { fn has<T: Send>() {} has::<crosslogin_server::Crosslogin>() }
fn _876() { fn has<T: Sync>() {} has::<crosslogin_server::Crosslogin>() }
fn _877() { fn has<T: Clone>() {} has::<crosslogin_server::Crosslogin>() }
fn _878(it: crosslogin_sim_kit::terminal::Screen) { let crosslogin_sim_kit::terminal::Screen { .. } = it;  }
fn _879(_0: &mut crosslogin_sim_kit::terminal::Screen, _1: impl std::fmt::Display) { let _: () = crosslogin_sim_kit::terminal::Screen::say(_0, _1); }
fn _880(_0: &mut crosslogin_sim_kit::terminal::Screen, _1: impl std::fmt::Display) { let _: () = crosslogin_sim_kit::terminal::Screen::prompt(_0, _1); }
fn _881(_0: &mut crosslogin_sim_kit::terminal::Screen, _1: &'static str) { let _: () = crosslogin_sim_kit::terminal::Screen::wait(_0, _1); }
fn _882() { fn has<T: Send>() {} has::<crosslogin_sim_kit::terminal::Screen>() }
fn _883() { fn has<T: Sync>() {} has::<crosslogin_sim_kit::terminal::Screen>() }
fn _884() { fn has<T: Default>() {} has::<crosslogin_sim_kit::terminal::Screen>() }
fn _885() { fn has<T: std::ops::Drop>() {} has::<crosslogin_sim_kit::terminal::Screen>() }
fn _886(it: crosslogin_sim_kit::terminal::Keyboard) { let crosslogin_sim_kit::terminal::Keyboard { .. } = it;  }
async fn _887(_0: &mut crosslogin_sim_kit::terminal::Keyboard) { let _: Option<String> = crosslogin_sim_kit::terminal::Keyboard::line(_0).await; }
fn _888() { fn has<T: Send>() {} has::<crosslogin_sim_kit::terminal::Keyboard>() }
fn _889() { fn has<T: Sync>() {} has::<crosslogin_sim_kit::terminal::Keyboard>() }
fn _890() { fn has<T: Default>() {} has::<crosslogin_sim_kit::terminal::Keyboard>() }
fn _891(_0: &[crosslogin_protocol::pairing::Pairing]) { let _: () = crosslogin_sim_kit::terminal::list_pairings(_0); }
fn _892(_0: bool, _1: &str) { let _: anyhow::Result<()> = crosslogin_sim_kit::terminal::report_unpairing(_0, _1); }
async fn _893() { let _: () = crosslogin_sim_kit::terminal::interrupted().await; }
async fn _894(_0: impl std::future::Future<Output = anyhow::Result<()>>) { let _: std::process::ExitCode = crosslogin_sim_kit::terminal::run(_0).await; }
fn _895(it: crosslogin_sim_kit::SystemClock) { let crosslogin_sim_kit::SystemClock { .. } = it;  }
fn _896() { fn has<T: Send>() {} has::<crosslogin_sim_kit::SystemClock>() }
fn _897() { fn has<T: Sync>() {} has::<crosslogin_sim_kit::SystemClock>() }
fn _898() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_sim_kit::SystemClock>() }
fn _899() { fn has<T: Default>() {} has::<crosslogin_sim_kit::SystemClock>() }
fn _900() { fn has<T: crosslogin_protocol::Clock>() {} has::<crosslogin_sim_kit::SystemClock>() }
const _: () = { #[derive(Default, Clone, serde::Serialize, serde::Deserialize)] struct Own; impl crosslogin_sim_kit::Contents for Own { const NAME: &str = loop {}; const VERSION: u64 = loop {}; } };
fn _901(it: crosslogin_sim_kit::FileError) { let crosslogin_sim_kit::FileError { .. } = it;  }
fn _902() { fn has<T: Send>() {} has::<crosslogin_sim_kit::FileError>() }
fn _903() { fn has<T: Sync>() {} has::<crosslogin_sim_kit::FileError>() }
fn _904() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_sim_kit::FileError>() }
fn _905() { fn has<T: std::error::Error>() {} has::<crosslogin_sim_kit::FileError>() }
fn _906() { fn has<T: std::fmt::Display>() {} has::<crosslogin_sim_kit::FileError>() }
fn _907<T: >(it: crosslogin_sim_kit::PrivateFile<T>) { let crosslogin_sim_kit::PrivateFile { .. } = it;  }
fn _908<T: crosslogin_sim_kit::Contents>(_0: std::path::PathBuf) { let _: crosslogin_sim_kit::PrivateFile<T> = crosslogin_sim_kit::PrivateFile::new(_0); }
fn _909<T: crosslogin_sim_kit::Contents>(_0: &crosslogin_sim_kit::PrivateFile<T>) { let _: Result<T, crosslogin_sim_kit::FileError> = crosslogin_sim_kit::PrivateFile::read(_0); }
fn _910<T: crosslogin_sim_kit::Contents, R: >(_0: &crosslogin_sim_kit::PrivateFile<T>, _1: impl std::ops::FnOnce(&mut T) -> R) { let _: Result<R, crosslogin_sim_kit::FileError> = crosslogin_sim_kit::PrivateFile::change::<R>(_0, _1); }
fn _911(it: crosslogin_sim_kit::Reply) { let crosslogin_sim_kit::Reply { answer: ref _answer, .. } = it; let _: &crosslogin_protocol::exchange::Answer = _answer; }
fn _912(_0: &crosslogin_sim_kit::Reply, _1: &'static str) { let _: Option<&str> = crosslogin_sim_kit::Reply::header(_0, _1); }
fn _913(_0: &crosslogin_sim_kit::Reply, _1: &'static str) { fn has<'a>(_: impl std::iter::Iterator<Item = &'a str>) {} has(crosslogin_sim_kit::Reply::headers(_0, _1)); }
fn _914() { fn has<T: Send>() {} has::<crosslogin_sim_kit::Reply>() }
fn _915() { fn has<T: Sync>() {} has::<crosslogin_sim_kit::Reply>() }
fn _916(it: crosslogin_sim_kit::Site) { let crosslogin_sim_kit::Site { .. } = it;  }
fn _917(_0: crosslogin_protocol::Origin, _1: &str, _2: std::sync::Arc<dyn crosslogin_protocol::Clock>) { let _: Result<crosslogin_sim_kit::Site, crosslogin_protocol::exchange::Failure> = crosslogin_sim_kit::Site::new(_0, _1, _2); }
async fn _918(_0: &crosslogin_sim_kit::Site, _1: impl std::ops::FnMut() -> ()) { let _: Result<Option<crosslogin_protocol::well_known::WellKnown>, crosslogin_protocol::exchange::Failure> = crosslogin_sim_kit::Site::discover(_0, _1).await; }
async fn _919(_0: &crosslogin_sim_kit::Site, _1: &crosslogin_protocol::exchange::Call) { let _: crosslogin_sim_kit::Reply = crosslogin_sim_kit::Site::perform(_0, _1).await; }
async fn _920<T: serde::de::DeserializeOwned>(_0: &crosslogin_sim_kit::Site, _1: &crosslogin_protocol::SameOriginPath, _2: &serde_json::value::Value) { let _: Result<T, crosslogin_protocol::exchange::Fault> = crosslogin_sim_kit::Site::ask::<T>(_0, _1, _2).await; }
async fn _921<T: , F: std::future::Future<Output = Result<T, crosslogin_protocol::exchange::Fault>>>(_0: &crosslogin_sim_kit::Site, _1: impl std::ops::FnMut() -> F, _2: impl std::ops::FnMut() -> ()) { let _: Result<T, crosslogin_protocol::exchange::Failure> = crosslogin_sim_kit::Site::patiently::<T,F>(_0, _1, _2).await; }
async fn _922(_0: &crosslogin_sim_kit::Site, _1: &crosslogin_protocol::SameOriginPath, _2: Option<&serde_json::value::Value>, _3: &[(&str,String,)]) { let _: crosslogin_sim_kit::Reply = crosslogin_sim_kit::Site::send(_0, _1, _2, _3).await; }
fn _923() { fn has<T: Send>() {} has::<crosslogin_sim_kit::Site>() }
fn _924() { fn has<T: Sync>() {} has::<crosslogin_sim_kit::Site>() }
fn _925() { fn has<'a>(_: impl rand::CryptoRng) {} has(crosslogin_sim_kit::rng()); }
fn _926(_0: &impl std::fmt::Display) { let _: std::io::Result<Vec<u8>> = browser_sim::qr::png(_0); }
fn _927(_0: &impl std::fmt::Display) { let _: std::io::Result<String> = browser_sim::qr::text(_0); }
const _: () = { use browser_sim::Advance; };
const _: () = { use browser_sim::Delivery; };
fn _928(it: browser_sim::Profile) { let browser_sim::Profile { .. } = it;  }
fn _929(_0: impl Into<std::path::PathBuf>) { let _: browser_sim::Profile = browser_sim::Profile::new(_0); }
fn _930(_0: &browser_sim::Profile) { let _: Result<Vec<crosslogin_protocol::pairing::Pairing>, crosslogin_sim_kit::FileError> = browser_sim::Profile::pairings(_0); }
fn _931(_0: &browser_sim::Profile, _1: Option<&crosslogin_protocol::Origin>) { let _: Result<crosslogin_protocol::pairing::Pairing, crosslogin_sim_kit::FileError> = browser_sim::Profile::pair(_0, _1); }
fn _932(_0: &browser_sim::Profile, _1: &str) { let _: Result<bool, crosslogin_sim_kit::FileError> = browser_sim::Profile::unpair(_0, _1); }
fn _933() { fn has<T: Send>() {} has::<browser_sim::Profile>() }
fn _934() { fn has<T: Sync>() {} has::<browser_sim::Profile>() }
fn _935(it: browser_sim::Options) { let browser_sim::Options { origin: ref _origin, login: ref _login, claim: ref _claim, approve: ref _approve, finalize: ref _finalize, deliver: ref _deliver, advance: ref _advance, pairings: ref _pairings, clock: ref _clock, .. } = it; let _: &crosslogin_protocol::Origin = _origin; let _: &Option<crosslogin_protocol::SameOriginPath> = _login; let _: &Option<crosslogin_protocol::SameOriginPath> = _claim; let _: &Option<crosslogin_protocol::SameOriginPath> = _approve; let _: &Option<crosslogin_protocol::SameOriginPath> = _finalize; let _: &crosslogin_protocol::message::Delivery = _deliver; let _: &crosslogin_protocol::browser::Advance = _advance; let _: &Vec<crosslogin_protocol::pairing::Pairing> = _pairings; let _: &std::sync::Arc<dyn crosslogin_protocol::Clock> = _clock; }
fn _936(_0: crosslogin_protocol::Origin) { let _: browser_sim::Options = browser_sim::Options::new(_0); }
fn _937() { fn has<T: Send>() {} has::<browser_sim::Options>() }
fn _938() { fn has<T: Sync>() {} has::<browser_sim::Options>() }
fn _939() { fn has<T: Clone>() {} has::<browser_sim::Options>() }
const _: () = { #[derive(Default, Clone, serde::Serialize, serde::Deserialize)] struct Own; impl browser_sim::Person for Own { fn show_link(self: &mut Self, _: &crosslogin_protocol::Link) -> std::io::Result<()> where  { loop {} } fn notice(self: &mut Self, _: browser_sim::Notice) -> () where  { loop {} } fn act<'life0, 'async_trait>(self: &'life0 mut Self, _: bool) -> std::pin::Pin<Box<dyn std::future::Future<Output = browser_sim::Act> + Send + 'async_trait>> where Self: 'async_trait, 'life0: 'async_trait { loop {} } } };
fn _940(it: browser_sim::Notice) { match it { browser_sim::Notice::Digits { digits: ref _digits, account_hint: ref _account_hint } => { let _: &crosslogin_protocol::Digits = _digits; let _: &String = _account_hint; } browser_sim::Notice::NotYet {  } => {  } browser_sim::Notice::Retrying {  } => {  } _ => {} } }
fn _941() { fn has<T: Send>() {} has::<browser_sim::Notice>() }
fn _942() { fn has<T: Sync>() {} has::<browser_sim::Notice>() }
fn _943() { fn has<T: Clone>() {} has::<browser_sim::Notice>() }
fn _944() { fn has<T: std::fmt::Debug>() {} has::<browser_sim::Notice>() }
fn _945() { fn has<T: PartialEq>() {} has::<browser_sim::Notice>() }
fn _946() { fn has<T: Eq>() {} has::<browser_sim::Notice>() }
fn _947(it: browser_sim::Act) { match it { browser_sim::Act::Press {  } => {  } browser_sim::Act::Cancel {  } => {  } } }
fn _948() { fn has<T: Send>() {} has::<browser_sim::Act>() }
fn _949() { fn has<T: Sync>() {} has::<browser_sim::Act>() }
fn _950() { fn has<T: Clone>() {} has::<browser_sim::Act>() }
fn _951() { fn has<T: Copy>() {} has::<browser_sim::Act>() }
fn _952() { fn has<T: std::fmt::Debug>() {} has::<browser_sim::Act>() }
fn _953() { fn has<T: PartialEq>() {} has::<browser_sim::Act>() }
fn _954() { fn has<T: Eq>() {} has::<browser_sim::Act>() }
fn _955(it: browser_sim::Session) { let browser_sim::Session { account: ref _account, credential: ref _credential, redirect: ref _redirect, .. } = it; let _: &crosslogin_protocol::message::Account = _account; let _: &secrecy::SecretString = _credential; let _: &Option<crosslogin_protocol::Address> = _redirect; }
fn _956() { fn has<T: Send>() {} has::<browser_sim::Session>() }
fn _957() { fn has<T: Sync>() {} has::<browser_sim::Session>() }
fn _958() { fn has<T: Clone>() {} has::<browser_sim::Session>() }
fn _959() { fn has<T: std::fmt::Debug>() {} has::<browser_sim::Session>() }
fn _960(it: browser_sim::Error) { match it { browser_sim::Error::Login { 0: ref _0 } => { let _: &crosslogin_protocol::exchange::Failure = _0; } browser_sim::Error::NoPath { 0: ref _0 } => { let _: &&'static str = _0; } browser_sim::Error::Show { 0: ref _0 } => { let _: &std::io::Error = _0; } _ => {} } }
fn _961(_0: &browser_sim::Error) { let _: &'static str = browser_sim::Error::code(_0); }
fn _962() { fn has<T: Send>() {} has::<browser_sim::Error>() }
fn _963() { fn has<T: Sync>() {} has::<browser_sim::Error>() }
fn _964() { fn has<T: std::fmt::Debug>() {} has::<browser_sim::Error>() }
fn _965() { fn has<T: std::error::Error>() {} has::<browser_sim::Error>() }
fn _966() { fn has<T: std::fmt::Display>() {} has::<browser_sim::Error>() }
fn _967() { fn has<T: From<crosslogin_protocol::exchange::Failure>>() {} has::<browser_sim::Error>() }
async fn _968(_0: &browser_sim::Options, _1: &mut impl browser_sim::Person) { let _: Result<browser_sim::Session, browser_sim::Error> = browser_sim::login(_0, _1).await; }
const _: &str = app_sim::camera::THREAD_NAME;
fn _969(it: app_sim::camera::ScanError) { match it { app_sim::camera::ScanError::Unreadable { 0: ref _0 } => { let _: &String = _0; } app_sim::camera::ScanError::TooLarge {  } => {  } app_sim::camera::ScanError::NoCode {  } => {  } app_sim::camera::ScanError::TooSlow {  } => {  } app_sim::camera::ScanError::Link { 0: ref _0 } => { let _: &crosslogin_protocol::LinkError = _0; } app_sim::camera::ScanError::Pairing { 0: ref _0 } => { let _: &crosslogin_protocol::pairing::NotAPairingCode = _0; } app_sim::camera::ScanError::Several {  } => {  } _ => {} } }
fn _970() { fn has<T: Send>() {} has::<app_sim::camera::ScanError>() }
fn _971() { fn has<T: Sync>() {} has::<app_sim::camera::ScanError>() }
fn _972() { fn has<T: std::fmt::Debug>() {} has::<app_sim::camera::ScanError>() }
fn _973() { fn has<T: PartialEq>() {} has::<app_sim::camera::ScanError>() }
fn _974() { fn has<T: Eq>() {} has::<app_sim::camera::ScanError>() }
fn _975() { fn has<T: std::error::Error>() {} has::<app_sim::camera::ScanError>() }
fn _976() { fn has<T: std::fmt::Display>() {} has::<app_sim::camera::ScanError>() }
fn _977(_0: Vec<u8>) { let _: Result<crosslogin_protocol::Link, app_sim::camera::ScanError> = app_sim::camera::scan(_0); }
fn _978(_0: Vec<u8>) { let _: Result<crosslogin_protocol::pairing::Pairing, app_sim::camera::ScanError> = app_sim::camera::scan_pairing(_0); }
const _: () = { use app_sim::Decision; };
fn _979(it: app_sim::Error) { match it { app_sim::Error::Service { 0: ref _0 } => { let _: &crosslogin_protocol::exchange::Failure = _0; } app_sim::Error::Vault { 0: ref _0 } => { let _: &crosslogin_sim_kit::FileError = _0; } app_sim::Error::Declined {  } => {  } app_sim::Error::NoCredential { 0: ref _0, 1: ref _1 } => { let _: &&'static str = _0; let _: &String = _1; } app_sim::Error::ForeignChallenge { host: ref _host, rp_id: ref _rp_id } => { let _: &String = _host; let _: &String = _rp_id; } app_sim::Error::NoMethod { 0: ref _0, 1: ref _1 } => { let _: &&'static str = _0; let _: &Vec<String> = _1; } app_sim::Error::NoPassword {  } => {  } app_sim::Error::NotBuilt {  } => {  } app_sim::Error::NotPaired {  } => {  } app_sim::Error::BadExport {  } => {  } app_sim::Error::NoSignup {  } => {  } app_sim::Error::Unconfirmed {  } => {  } app_sim::Error::Authenticator { 0: ref _0 } => { let _: &String = _0; } _ => {} } }
fn _980(_0: &app_sim::Error) { let _: &'static str = app_sim::Error::code(_0); }
fn _981() { fn has<T: Send>() {} has::<app_sim::Error>() }
fn _982() { fn has<T: Sync>() {} has::<app_sim::Error>() }
fn _983() { fn has<T: std::fmt::Debug>() {} has::<app_sim::Error>() }
fn _984() { fn has<T: std::error::Error>() {} has::<app_sim::Error>() }
fn _985() { fn has<T: std::fmt::Display>() {} has::<app_sim::Error>() }
fn _986() { fn has<T: From<crosslogin_protocol::exchange::Failure>>() {} has::<app_sim::Error>() }
fn _987() { fn has<T: From<crosslogin_sim_kit::FileError>>() {} has::<app_sim::Error>() }
fn _988(it: app_sim::Method) { match it { app_sim::Method::Passkey {  } => {  } app_sim::Method::Password {  } => {  } app_sim::Method::WebIdentity {  } => {  } app_sim::Method::Joint {  } => {  } _ => {} } }
fn _989(_0: app_sim::Method) { let _: &'static str = app_sim::Method::name(_0); }
fn _990() { fn has<T: Send>() {} has::<app_sim::Method>() }
fn _991() { fn has<T: Sync>() {} has::<app_sim::Method>() }
fn _992() { fn has<T: Clone>() {} has::<app_sim::Method>() }
fn _993() { fn has<T: Copy>() {} has::<app_sim::Method>() }
fn _994() { fn has<T: std::fmt::Debug>() {} has::<app_sim::Method>() }
fn _995() { fn has<T: PartialEq>() {} has::<app_sim::Method>() }
fn _996() { fn has<T: Eq>() {} has::<app_sim::Method>() }
fn _997<'a>(it: app_sim::Application<'a>) { let app_sim::Application { .. } = it;  }
fn _998<'a>(_0: &'a str) { let _: app_sim::Application<'a> = app_sim::Application::named(_0); }
fn _999<'a>(_0: &'a str) { let _: Option<app_sim::Application<'a>> = app_sim::Application::through(_0); }
fn _1000<'a>(_0: app_sim::Application<'a>, _1: Option<&'a str>) { let _: app_sim::Application<'a> = app_sim::Application::with_password(_0, _1); }
fn _1001<'a>() { fn has<'a, T: Send>() {} has::<app_sim::Application<'a>>() }
fn _1002<'a>() { fn has<'a, T: Sync>() {} has::<app_sim::Application<'a>>() }
fn _1003<'a>() { fn has<'a, T: Clone>() {} has::<app_sim::Application<'a>>() }
fn _1004<'a>() { fn has<'a, T: Copy>() {} has::<app_sim::Application<'a>>() }
fn _1005<'a>() { fn has<'a, T: Default>() {} has::<app_sim::Application<'a>>() }
fn _1006(it: app_sim::Phone) { let app_sim::Phone { .. } = it;  }
async fn _1007(_0: &app_sim::Phone, _1: &crosslogin_protocol::Origin, _2: &crosslogin_protocol::SameOriginPath) { let _: Result<String, app_sim::Error> = app_sim::Phone::fetch(_0, _1, _2).await; }
fn _1008(_0: &app_sim::Phone, _1: &crosslogin_protocol::Origin) { let _: Result<(), app_sim::Error> = app_sim::Phone::log_out(_0, _1); }
fn _1009(_0: &app_sim::Phone, _1: &str) { let _: Result<String, app_sim::Error> = app_sim::Phone::export_browser_key(_0, _1); }
fn _1010(_0: &app_sim::Phone, _1: &str, _2: &str) { let _: Result<(), app_sim::Error> = app_sim::Phone::import_browser_key(_0, _1, _2); }
async fn _1011(_0: &app_sim::Phone) { let _: Result<Vec<(crosslogin_protocol::Origin,Result<(), app_sim::Error>,)>, app_sim::Error> = app_sim::Phone::reset_browser_key(_0).await; }
async fn _1012(_0: &app_sim::Phone, _1: &crosslogin_protocol::Link, _2: &mut impl app_sim::Person) { let _: Result<crosslogin_protocol::message::Account, app_sim::Error> = app_sim::Phone::log_in(_0, _1, _2).await; }
async fn _1013(_0: &app_sim::Phone, _1: &crosslogin_protocol::Origin, _2: bool, _3: &mut impl app_sim::Person) { let _: Result<(), app_sim::Error> = app_sim::Phone::enrol_for_pairing(_0, _1, _2, _3).await; }
fn _1014(_0: &app_sim::Phone, _1: crosslogin_protocol::pairing::Pairing) { let _: Result<(), app_sim::Error> = app_sim::Phone::pair(_0, _1); }
fn _1015(_0: &app_sim::Phone) { let _: Result<Vec<crosslogin_protocol::pairing::Pairing>, app_sim::Error> = app_sim::Phone::pairings(_0); }
fn _1016(_0: &app_sim::Phone, _1: &str) { let _: Result<bool, app_sim::Error> = app_sim::Phone::unpair(_0, _1); }
fn _1017(_0: &app_sim::Phone) { let _: Result<(), app_sim::Error> = app_sim::Phone::allow_borrowed_computer(_0); }
async fn _1018(_0: &app_sim::Phone, _1: &crosslogin_protocol::Origin, _2: app_sim::Application<'_>) { let _: Result<crosslogin_protocol::message::Account, app_sim::Error> = app_sim::Phone::register(_0, _1, _2).await; }
async fn _1019(_0: &app_sim::Phone, _1: &crosslogin_protocol::Link, _2: app_sim::Application<'_>, _3: &mut impl app_sim::Person) { let _: Result<crosslogin_protocol::message::Account, app_sim::Error> = app_sim::Phone::sign_up(_0, _1, _2, _3).await; }
async fn _1020(_0: &app_sim::Phone, _1: &crosslogin_protocol::Origin, _2: &str) { let _: Result<(), app_sim::Error> = app_sim::Phone::ask_for_link(_0, _1, _2).await; }
fn _1021(_0: &app_sim::Phone, _1: &crosslogin_protocol::Origin, _2: &str, _3: &str) { let _: Result<(), app_sim::Error> = app_sim::Phone::save_password(_0, _1, _2, _3); }
fn _1022(_0: impl Into<std::path::PathBuf>) { let _: app_sim::Phone = app_sim::Phone::new(_0); }
fn _1023(_0: app_sim::Phone, _1: app_sim::Method) { let _: app_sim::Phone = app_sim::Phone::with_method(_0, _1); }
fn _1024(_0: app_sim::Phone, _1: impl crosslogin_protocol::Clock) { let _: app_sim::Phone = app_sim::Phone::with_clock(_0, _1); }
fn _1025() { fn has<T: Send>() {} has::<app_sim::Phone>() }
fn _1026() { fn has<T: Sync>() {} has::<app_sim::Phone>() }
fn _1027() { fn has<T: Clone>() {} has::<app_sim::Phone>() }
const _: () = { #[derive(Default, Clone, serde::Serialize, serde::Deserialize)] struct Own; impl app_sim::Person for Own { fn confirm<'life0, 'life1, 'life2, 'life3, 'life4, 'async_trait>(self: &'life0 mut Self, _: &'life1 crosslogin_protocol::Origin, _: Option<&'life2 str>, _: &'life3 [&'life4 str]) -> std::pin::Pin<Box<dyn std::future::Future<Output = Option<usize>> + Send + 'async_trait>> where Self: 'async_trait, 'life0: 'async_trait, 'life1: 'async_trait, 'life2: 'async_trait, 'life3: 'async_trait, 'life4: 'async_trait { loop {} } fn notice(self: &mut Self, _: app_sim::Notice) -> () where  { loop {} } fn decide<'life0, 'async_trait>(self: &'life0 mut Self) -> std::pin::Pin<Box<dyn std::future::Future<Output = crosslogin_protocol::app::Decision> + Send + 'async_trait>> where Self: 'async_trait, 'life0: 'async_trait { loop {} } } };
fn _1028(it: app_sim::Notice) { match it { app_sim::Notice::Authenticated { 0: ref _0 } => { let _: &crosslogin_protocol::message::Account = _0; } app_sim::Notice::Claimed { 0: ref _0 } => { let _: &crosslogin_protocol::message::ClaimingBrowser = _0; } app_sim::Notice::TooEarly {  } => {  } app_sim::Notice::WrongDigits { attempts_left: ref _attempts_left } => { let _: &u8 = _attempts_left; } app_sim::Notice::Retrying {  } => {  } _ => {} } }
fn _1029() { fn has<T: Send>() {} has::<app_sim::Notice>() }
fn _1030() { fn has<T: Sync>() {} has::<app_sim::Notice>() }
fn _1031() { fn has<T: Clone>() {} has::<app_sim::Notice>() }
fn _1032() { fn has<T: std::fmt::Debug>() {} has::<app_sim::Notice>() }
fn _1033() { fn has<T: PartialEq>() {} has::<app_sim::Notice>() }
fn _1034() { fn has<T: Eq>() {} has::<app_sim::Notice>() }
