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
fn _10(it: crosslogin_protocol::app::Event) { match it { crosslogin_protocol::app::Event::Claimed { 0: ref _0 } => { let _: &crosslogin_protocol::message::ClaimingBrowser = _0; } crosslogin_protocol::app::Event::Address { 0: ref _0 } => { let _: &crosslogin_protocol::SameOriginPath = _0; } crosslogin_protocol::app::Event::Relayed { 0: ref _0 } => { let _: &crosslogin_protocol::message::ClaimingBrowser = _0; } crosslogin_protocol::app::Event::TooEarly {  } => {  } crosslogin_protocol::app::Event::WrongDigits { attempts_left: ref _attempts_left } => { let _: &u8 = _attempts_left; } crosslogin_protocol::app::Event::Retrying {  } => {  } crosslogin_protocol::app::Event::Done { 0: ref _0 } => { let _: &Result<(), crosslogin_protocol::exchange::Failure> = _0; } _ => {} } }
fn _11() { fn has<T: Send>() {} has::<crosslogin_protocol::app::Event>() }
fn _12() { fn has<T: Sync>() {} has::<crosslogin_protocol::app::Event>() }
fn _13() { fn has<T: Clone>() {} has::<crosslogin_protocol::app::Event>() }
fn _14() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::app::Event>() }
fn _15() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::app::Event>() }
fn _16() { fn has<T: Eq>() {} has::<crosslogin_protocol::app::Event>() }
fn _17() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::app::Event>() }
fn _18(it: crosslogin_protocol::app::App) { let crosslogin_protocol::app::App { .. } = it;  }
fn _19(_0: &crosslogin_protocol::Link, _1: crosslogin_protocol::message::Authenticated, _2: crosslogin_protocol::Timestamp) { let _: crosslogin_protocol::app::App = crosslogin_protocol::app::App::new(_0, _1, _2); }
fn _20(_0: crosslogin_protocol::app::App) { let _: crosslogin_protocol::app::App = crosslogin_protocol::app::App::guarded(_0); }
fn _21(_0: &crosslogin_protocol::app::App) { let _: Option<crosslogin_protocol::exchange::Call> = crosslogin_protocol::app::App::next_call(_0); }
fn _22(_0: &mut crosslogin_protocol::app::App, _1: &crosslogin_protocol::exchange::Answer, _2: crosslogin_protocol::Timestamp) { let _: Option<crosslogin_protocol::app::Event> = crosslogin_protocol::app::App::receive(_0, _1, _2); }
fn _23(_0: &crosslogin_protocol::app::App) { let _: bool = crosslogin_protocol::app::App::awaits_decision(_0); }
fn _24(_0: &mut crosslogin_protocol::app::App, _1: crosslogin_protocol::app::Decision, _2: crosslogin_protocol::Timestamp) { let _: () = crosslogin_protocol::app::App::decide(_0, _1, _2); }
fn _25() { fn has<T: Send>() {} has::<crosslogin_protocol::app::App>() }
fn _26() { fn has<T: Sync>() {} has::<crosslogin_protocol::app::App>() }
fn _27() { fn has<T: Clone>() {} has::<crosslogin_protocol::app::App>() }
fn _28() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::app::App>() }
fn _29() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::app::App>() }
fn _30() { fn has<T: Eq>() {} has::<crosslogin_protocol::app::App>() }
fn _31() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::app::App>() }
fn _32(it: crosslogin_protocol::browser::Plan) { let crosslogin_protocol::browser::Plan { origin: ref _origin, paths: ref _paths, name: ref _name, deliver: ref _deliver, advance: ref _advance, pairings: ref _pairings, asks: ref _asks, .. } = it; let _: &crosslogin_protocol::Origin = _origin; let _: &crosslogin_protocol::well_known::Paths = _paths; let _: &Option<crosslogin_protocol::DisplayName> = _name; let _: &crosslogin_protocol::message::Delivery = _deliver; let _: &crosslogin_protocol::browser::Advance = _advance; let _: &Vec<crosslogin_protocol::pairing::Pairing> = _pairings; let _: &bool = _asks; }
fn _33(_0: crosslogin_protocol::Origin, _1: crosslogin_protocol::well_known::Paths, _2: crosslogin_protocol::message::Delivery, _3: crosslogin_protocol::browser::Advance) { let _: crosslogin_protocol::browser::Plan = crosslogin_protocol::browser::Plan::new(_0, _1, _2, _3); }
fn _34() { fn has<T: Send>() {} has::<crosslogin_protocol::browser::Plan>() }
fn _35() { fn has<T: Sync>() {} has::<crosslogin_protocol::browser::Plan>() }
fn _36() { fn has<T: Clone>() {} has::<crosslogin_protocol::browser::Plan>() }
fn _37() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::browser::Plan>() }
fn _38() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::browser::Plan>() }
fn _39() { fn has<T: Eq>() {} has::<crosslogin_protocol::browser::Plan>() }
fn _40() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::browser::Plan>() }
fn _41(it: crosslogin_protocol::browser::Advance) { match it { crosslogin_protocol::browser::Advance::Auto {  } => {  } crosslogin_protocol::browser::Advance::Manual {  } => {  } } }
fn _42() { fn has<T: Send>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _43() { fn has<T: Sync>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _44() { fn has<T: Clone>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _45() { fn has<T: Copy>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _46() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _47() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _48() { fn has<T: Eq>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _49() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::browser::Advance>() }
fn _50(it: crosslogin_protocol::browser::Event) { match it { crosslogin_protocol::browser::Event::Digits { digits: ref _digits, account_hint: ref _account_hint } => { let _: &crosslogin_protocol::Digits = _digits; let _: &String = _account_hint; } crosslogin_protocol::browser::Event::OtherAccount { account_hint: ref _account_hint } => { let _: &String = _account_hint; } crosslogin_protocol::browser::Event::Relayed {  } => {  } crosslogin_protocol::browser::Event::Confirmed {  } => {  } crosslogin_protocol::browser::Event::NotYet {  } => {  } crosslogin_protocol::browser::Event::Retrying {  } => {  } crosslogin_protocol::browser::Event::Done { 0: ref _0 } => { let _: &Result<crosslogin_protocol::browser::Finalized, crosslogin_protocol::exchange::Failure> = _0; } _ => {} } }
fn _51() { fn has<T: Send>() {} has::<crosslogin_protocol::browser::Event>() }
fn _52() { fn has<T: Sync>() {} has::<crosslogin_protocol::browser::Event>() }
fn _53() { fn has<T: Clone>() {} has::<crosslogin_protocol::browser::Event>() }
fn _54() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::browser::Event>() }
fn _55(it: crosslogin_protocol::browser::Finalized) { let crosslogin_protocol::browser::Finalized { account: ref _account, redirect: ref _redirect, token: ref _token, .. } = it; let _: &crosslogin_protocol::message::Account = _account; let _: &Option<crosslogin_protocol::Address> = _redirect; let _: &Option<crosslogin_protocol::SessionToken> = _token; }
fn _56() { fn has<T: Send>() {} has::<crosslogin_protocol::browser::Finalized>() }
fn _57() { fn has<T: Sync>() {} has::<crosslogin_protocol::browser::Finalized>() }
fn _58() { fn has<T: Clone>() {} has::<crosslogin_protocol::browser::Finalized>() }
fn _59() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::browser::Finalized>() }
fn _60(it: crosslogin_protocol::browser::Browser) { let crosslogin_protocol::browser::Browser { .. } = it;  }
fn _61(_0: crosslogin_protocol::browser::Plan, _1: crosslogin_protocol::ClaimToken, _2: crosslogin_protocol::Timestamp) { let _: crosslogin_protocol::browser::Browser = crosslogin_protocol::browser::Browser::new(_0, _1, _2); }
fn _62(_0: crosslogin_protocol::browser::Plan, _1: crosslogin_protocol::SameOriginPath, _2: crosslogin_protocol::ClaimToken, _3: crosslogin_protocol::Timestamp) { let _: crosslogin_protocol::browser::Browser = crosslogin_protocol::browser::Browser::at_address(_0, _1, _2, _3); }
fn _63(_0: &crosslogin_protocol::browser::Browser) { let _: crosslogin_protocol::Link = crosslogin_protocol::browser::Browser::link(_0); }
fn _64(_0: &crosslogin_protocol::browser::Browser) { let _: Option<crosslogin_protocol::exchange::Call> = crosslogin_protocol::browser::Browser::next_call(_0); }
fn _65(_0: &mut crosslogin_protocol::browser::Browser, _1: &crosslogin_protocol::exchange::Answer, _2: crosslogin_protocol::Timestamp) { let _: Option<crosslogin_protocol::browser::Event> = crosslogin_protocol::browser::Browser::receive(_0, _1, _2); }
fn _66(_0: &crosslogin_protocol::browser::Browser) { let _: bool = crosslogin_protocol::browser::Browser::awaits_press(_0); }
fn _67(_0: &mut crosslogin_protocol::browser::Browser, _1: crosslogin_protocol::Timestamp) { let _: () = crosslogin_protocol::browser::Browser::press(_0, _1); }
fn _68(_0: &mut crosslogin_protocol::browser::Browser, _1: crosslogin_protocol::Timestamp) { let _: () = crosslogin_protocol::browser::Browser::cancel(_0, _1); }
fn _69() { fn has<T: Send>() {} has::<crosslogin_protocol::browser::Browser>() }
fn _70() { fn has<T: Sync>() {} has::<crosslogin_protocol::browser::Browser>() }
fn _71() { fn has<T: Clone>() {} has::<crosslogin_protocol::browser::Browser>() }
fn _72() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::browser::Browser>() }
fn _73() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::browser::Browser>() }
fn _74() { fn has<T: Eq>() {} has::<crosslogin_protocol::browser::Browser>() }
fn _75() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::browser::Browser>() }
const _: std::time::Duration = crosslogin_protocol::exchange::PATIENCE;
fn _76(it: crosslogin_protocol::exchange::Call) { let crosslogin_protocol::exchange::Call { path: ref _path, body: ref _body, not_before: ref _not_before, .. } = it; let _: &crosslogin_protocol::SameOriginPath = _path; let _: &serde_json::value::Value = _body; let _: &crosslogin_protocol::Timestamp = _not_before; }
fn _77() { fn has<T: Send>() {} has::<crosslogin_protocol::exchange::Call>() }
fn _78() { fn has<T: Sync>() {} has::<crosslogin_protocol::exchange::Call>() }
fn _79() { fn has<T: Clone>() {} has::<crosslogin_protocol::exchange::Call>() }
fn _80(it: crosslogin_protocol::exchange::Answer) { match it { crosslogin_protocol::exchange::Answer::Reply { status: ref _status, retry_after: ref _retry_after, body: ref _body } => { let _: &u16 = _status; let _: &Option<std::time::Duration> = _retry_after; let _: &Vec<u8> = _body; } crosslogin_protocol::exchange::Answer::Lost { 0: ref _0 } => { let _: &String = _0; } } }
fn _81<Reply: serde::de::DeserializeOwned>(_0: &crosslogin_protocol::exchange::Answer) { let _: Result<Reply, crosslogin_protocol::exchange::Fault> = crosslogin_protocol::exchange::Answer::read::<Reply>(_0); }
fn _82() { fn has<T: Send>() {} has::<crosslogin_protocol::exchange::Answer>() }
fn _83() { fn has<T: Sync>() {} has::<crosslogin_protocol::exchange::Answer>() }
fn _84() { fn has<T: Clone>() {} has::<crosslogin_protocol::exchange::Answer>() }
fn _85(it: crosslogin_protocol::exchange::Fault) { match it { crosslogin_protocol::exchange::Fault::Transient { failure: ref _failure, delay: ref _delay } => { let _: &crosslogin_protocol::exchange::Failure = _failure; let _: &std::time::Duration = _delay; } crosslogin_protocol::exchange::Fault::Final { 0: ref _0 } => { let _: &crosslogin_protocol::exchange::Failure = _0; } } }
fn _86(_0: crosslogin_protocol::exchange::Fault, _1: crosslogin_protocol::Timestamp, _2: crosslogin_protocol::Timestamp) { let _: Result<crosslogin_protocol::Timestamp, crosslogin_protocol::exchange::Failure> = crosslogin_protocol::exchange::Fault::retry_at(_0, _1, _2); }
fn _87() { fn has<T: Send>() {} has::<crosslogin_protocol::exchange::Fault>() }
fn _88() { fn has<T: Sync>() {} has::<crosslogin_protocol::exchange::Fault>() }
fn _89() { fn has<T: Clone>() {} has::<crosslogin_protocol::exchange::Fault>() }
fn _90() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::exchange::Fault>() }
fn _91() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::exchange::Fault>() }
fn _92() { fn has<T: Eq>() {} has::<crosslogin_protocol::exchange::Fault>() }
fn _93() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::exchange::Fault>() }
fn _94(it: crosslogin_protocol::exchange::Failure) { match it { crosslogin_protocol::exchange::Failure::Refused { 0: ref _0 } => { let _: &crosslogin_protocol::Refusal = _0; } crosslogin_protocol::exchange::Failure::NotScanned {  } => {  } crosslogin_protocol::exchange::Failure::Unreachable { 0: ref _0 } => { let _: &String = _0; } crosslogin_protocol::exchange::Failure::Redirected {  } => {  } crosslogin_protocol::exchange::Failure::Unreadable { 0: ref _0 } => { let _: &String = _0; } crosslogin_protocol::exchange::Failure::UnlistedPath { 0: ref _0, 1: ref _1 } => { let _: &&'static str = _0; let _: &crosslogin_protocol::SameOriginPath = _1; } crosslogin_protocol::exchange::Failure::UnpairedBrowser {  } => {  } crosslogin_protocol::exchange::Failure::UnpairedApp {  } => {  } crosslogin_protocol::exchange::Failure::UnlistedDelivery { 0: ref _0 } => { let _: &crosslogin_protocol::message::Delivery = _0; } _ => {} } }
fn _95(_0: &crosslogin_protocol::exchange::Failure) { let _: &'static str = crosslogin_protocol::exchange::Failure::code(_0); }
fn _96(_0: &crosslogin_protocol::exchange::Failure) { let _: bool = crosslogin_protocol::exchange::Failure::ended_login(_0); }
fn _97() { fn has<T: Send>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _98() { fn has<T: Sync>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _99() { fn has<T: Clone>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _100() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _101() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _102() { fn has<T: Eq>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _103() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _104() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _105() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _106() { fn has<T: From<crosslogin_protocol::Refusal>>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _107() { fn has<T: From<crosslogin_protocol::ErrorCode>>() {} has::<crosslogin_protocol::exchange::Failure>() }
const _: &str = crosslogin_protocol::guard::KNOWN_COOKIE_SUFFIX;
fn _108(it: crosslogin_protocol::guard::Trust) { match it { crosslogin_protocol::guard::Trust::Paired {  } => {  } crosslogin_protocol::guard::Trust::Known {  } => {  } crosslogin_protocol::guard::Trust::Near {  } => {  } crosslogin_protocol::guard::Trust::Opened {  } => {  } crosslogin_protocol::guard::Trust::Stranger {  } => {  } _ => {} } }
fn _109() { fn has<T: Send>() {} has::<crosslogin_protocol::guard::Trust>() }
fn _110() { fn has<T: Sync>() {} has::<crosslogin_protocol::guard::Trust>() }
fn _111() { fn has<T: Clone>() {} has::<crosslogin_protocol::guard::Trust>() }
fn _112() { fn has<T: Copy>() {} has::<crosslogin_protocol::guard::Trust>() }
fn _113() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::guard::Trust>() }
fn _114() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::guard::Trust>() }
fn _115() { fn has<T: Eq>() {} has::<crosslogin_protocol::guard::Trust>() }
fn _116() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::guard::Trust>() }
fn _117() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::guard::Trust>() }
fn _118<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::guard::Trust>() }
fn _119(it: crosslogin_protocol::guard::Verdict) { let crosslogin_protocol::guard::Verdict { trust: ref _trust, address: ref _address, relayed: ref _relayed, expires_in: ref _expires_in, .. } = it; let _: &crosslogin_protocol::guard::Trust = _trust; let _: &Option<crosslogin_protocol::SameOriginPath> = _address; let _: &bool = _relayed; let _: &u64 = _expires_in; }
fn _120() { fn has<T: Send>() {} has::<crosslogin_protocol::guard::Verdict>() }
fn _121() { fn has<T: Sync>() {} has::<crosslogin_protocol::guard::Verdict>() }
fn _122() { fn has<T: Clone>() {} has::<crosslogin_protocol::guard::Verdict>() }
fn _123() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::guard::Verdict>() }
fn _124() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::guard::Verdict>() }
fn _125() { fn has<T: Eq>() {} has::<crosslogin_protocol::guard::Verdict>() }
fn _126() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::guard::Verdict>() }
fn _127() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::guard::Verdict>() }
fn _128<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::guard::Verdict>() }
fn _129(it: crosslogin_protocol::guard::GuardedReply) { let crosslogin_protocol::guard::GuardedReply { reply: ref _reply, guard: ref _guard, .. } = it; let _: &crosslogin_protocol::message::ApproveReply = _reply; let _: &Option<crosslogin_protocol::guard::Verdict> = _guard; }
fn _130(_0: &crosslogin_protocol::guard::GuardedReply, _1: &crosslogin_protocol::message::ApproveRequest) { let _: bool = crosslogin_protocol::guard::GuardedReply::is_news(_0, _1); }
fn _131() { fn has<T: Send>() {} has::<crosslogin_protocol::guard::GuardedReply>() }
fn _132() { fn has<T: Sync>() {} has::<crosslogin_protocol::guard::GuardedReply>() }
fn _133() { fn has<T: Clone>() {} has::<crosslogin_protocol::guard::GuardedReply>() }
fn _134() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::guard::GuardedReply>() }
fn _135() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::guard::GuardedReply>() }
fn _136() { fn has<T: Eq>() {} has::<crosslogin_protocol::guard::GuardedReply>() }
fn _137() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::guard::GuardedReply>() }
fn _138() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::guard::GuardedReply>() }
fn _139<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::guard::GuardedReply>() }
fn _140(it: crosslogin_protocol::guard::OpenRequest) { let crosslogin_protocol::guard::OpenRequest { claim_token: ref _claim_token, action: ref _action, take_over: ref _take_over, .. } = it; let _: &crosslogin_protocol::ClaimToken = _claim_token; let _: &Option<crosslogin_protocol::message::ClaimAction> = _action; let _: &bool = _take_over; }
fn _141() { fn has<T: Send>() {} has::<crosslogin_protocol::guard::OpenRequest>() }
fn _142() { fn has<T: Sync>() {} has::<crosslogin_protocol::guard::OpenRequest>() }
fn _143() { fn has<T: Clone>() {} has::<crosslogin_protocol::guard::OpenRequest>() }
fn _144() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::guard::OpenRequest>() }
fn _145() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::guard::OpenRequest>() }
fn _146<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::guard::OpenRequest>() }
fn _147(it: crosslogin_protocol::guard::OpenReply) { match it { crosslogin_protocol::guard::OpenReply::Confirmed {  } => {  } crosslogin_protocol::guard::OpenReply::Claimed { 0: ref _0 } => { let _: &crosslogin_protocol::message::Claimed = _0; } crosslogin_protocol::guard::OpenReply::Cancelled {  } => {  } _ => {} } }
fn _148() { fn has<T: Send>() {} has::<crosslogin_protocol::guard::OpenReply>() }
fn _149() { fn has<T: Sync>() {} has::<crosslogin_protocol::guard::OpenReply>() }
fn _150() { fn has<T: Clone>() {} has::<crosslogin_protocol::guard::OpenReply>() }
fn _151() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::guard::OpenReply>() }
fn _152() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::guard::OpenReply>() }
fn _153<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::guard::OpenReply>() }
fn _154(it: crosslogin_protocol::joint::JointKey) { let crosslogin_protocol::joint::JointKey { .. } = it;  }
fn _155(_0: &[u8; 32]) { let _: crosslogin_protocol::joint::JointKey = crosslogin_protocol::joint::JointKey::grow(_0); }
fn _156(_0: &crosslogin_protocol::joint::JointKey, _1: &str, _2: &crosslogin_protocol::Origin, _3: &str) { let _: Option<crosslogin_protocol::joint::JointProof> = crosslogin_protocol::joint::JointKey::prove(_0, _1, _2, _3); }
fn _157() { fn has<T: Send>() {} has::<crosslogin_protocol::joint::JointKey>() }
fn _158() { fn has<T: Sync>() {} has::<crosslogin_protocol::joint::JointKey>() }
fn _159() { fn has<T: Clone>() {} has::<crosslogin_protocol::joint::JointKey>() }
fn _160() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::joint::JointKey>() }
fn _161<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::joint::JointKey>() }
fn _162(it: crosslogin_protocol::joint::JointProof) { let crosslogin_protocol::joint::JointProof { .. } = it;  }
fn _163(_0: &crosslogin_protocol::joint::JointProof, _1: &crosslogin_protocol::Origin, _2: &str) { let _: Option<crosslogin_protocol::TokenHash> = crosslogin_protocol::joint::JointProof::joint_hash(_0, _1, _2); }
fn _164() { fn has<T: Send>() {} has::<crosslogin_protocol::joint::JointProof>() }
fn _165() { fn has<T: Sync>() {} has::<crosslogin_protocol::joint::JointProof>() }
fn _166() { fn has<T: Clone>() {} has::<crosslogin_protocol::joint::JointProof>() }
fn _167() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::joint::JointProof>() }
fn _168<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::joint::JointProof>() }
const _: u64 = crosslogin_protocol::message::MAX_WAIT;
const _: u64 = crosslogin_protocol::message::INTERVAL;
const _: usize = crosslogin_protocol::message::MAX_BODY;
fn _169(it: crosslogin_protocol::message::Account) { let crosslogin_protocol::message::Account { id: ref _id, name: ref _name } = it; let _: &String = _id; let _: &String = _name; }
fn _170() { fn has<T: Send>() {} has::<crosslogin_protocol::message::Account>() }
fn _171() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::Account>() }
fn _172() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::Account>() }
fn _173() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::Account>() }
fn _174() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::message::Account>() }
fn _175() { fn has<T: Eq>() {} has::<crosslogin_protocol::message::Account>() }
fn _176() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::message::Account>() }
fn _177() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::Account>() }
fn _178<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::Account>() }
fn _179(it: crosslogin_protocol::message::Delivery) { match it { crosslogin_protocol::message::Delivery::Cookie {  } => {  } crosslogin_protocol::message::Delivery::Token {  } => {  } } }
fn _180(_0: crosslogin_protocol::message::Delivery) { let _: &'static str = crosslogin_protocol::message::Delivery::as_str(_0); }
fn _181() { fn has<T: Send>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _182() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _183() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _184() { fn has<T: Copy>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _185() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _186() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _187() { fn has<T: Eq>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _188() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _189() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _190<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::Delivery>() }
fn _191(it: crosslogin_protocol::message::LoginRequest) { let crosslogin_protocol::message::LoginRequest { session_id: ref _session_id, method: ref _method, .. } = it; let _: &crosslogin_protocol::SessionId = _session_id; let _: &Option<String> = _method; }
fn _192() { fn has<T: Send>() {} has::<crosslogin_protocol::message::LoginRequest>() }
fn _193() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::LoginRequest>() }
fn _194() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::LoginRequest>() }
fn _195() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::LoginRequest>() }
fn _196() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::LoginRequest>() }
fn _197<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::LoginRequest>() }
fn _198(it: crosslogin_protocol::message::LoginReply) { match it { crosslogin_protocol::message::LoginReply::Methods { methods: ref _methods, name: ref _name, open_signup: ref _open_signup } => { let _: &Vec<String> = _methods; let _: &String = _name; let _: &bool = _open_signup; } crosslogin_protocol::message::LoginReply::Authenticated { 0: ref _0 } => { let _: &crosslogin_protocol::message::Authenticated = _0; } } }
fn _199() { fn has<T: Send>() {} has::<crosslogin_protocol::message::LoginReply>() }
fn _200() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::LoginReply>() }
fn _201() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::LoginReply>() }
fn _202() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::LoginReply>() }
fn _203() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::LoginReply>() }
fn _204<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::LoginReply>() }
fn _205(it: crosslogin_protocol::message::Authenticated) { let crosslogin_protocol::message::Authenticated { approve_token: ref _approve_token, expires_in: ref _expires_in, account: ref _account, .. } = it; let _: &crosslogin_protocol::ApproveToken = _approve_token; let _: &u64 = _expires_in; let _: &crosslogin_protocol::message::Account = _account; }
fn _206() { fn has<T: Send>() {} has::<crosslogin_protocol::message::Authenticated>() }
fn _207() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::Authenticated>() }
fn _208() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::Authenticated>() }
fn _209() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::Authenticated>() }
fn _210() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::Authenticated>() }
fn _211<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::Authenticated>() }
fn _212(it: crosslogin_protocol::message::ClaimRequest) { let crosslogin_protocol::message::ClaimRequest { session_id: ref _session_id, claim_token: ref _claim_token, action: ref _action, wait: ref _wait, leaving: ref _leaving, .. } = it; let _: &crosslogin_protocol::SessionId = _session_id; let _: &crosslogin_protocol::ClaimToken = _claim_token; let _: &Option<crosslogin_protocol::message::ClaimAction> = _action; let _: &Option<u64> = _wait; let _: &bool = _leaving; }
fn _213() { fn has<T: Send>() {} has::<crosslogin_protocol::message::ClaimRequest>() }
fn _214() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::ClaimRequest>() }
fn _215() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::ClaimRequest>() }
fn _216() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::ClaimRequest>() }
fn _217() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::ClaimRequest>() }
fn _218<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::ClaimRequest>() }
fn _219(it: crosslogin_protocol::message::ClaimAction) { match it { crosslogin_protocol::message::ClaimAction::Cancel {  } => {  } } }
fn _220() { fn has<T: Send>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _221() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _222() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _223() { fn has<T: Copy>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _224() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _225() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _226() { fn has<T: Eq>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _227() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _228() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _229<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::ClaimAction>() }
fn _230(it: crosslogin_protocol::message::ClaimReply) { match it { crosslogin_protocol::message::ClaimReply::Pending { interval: ref _interval } => { let _: &u64 = _interval; } crosslogin_protocol::message::ClaimReply::Claimed { 0: ref _0 } => { let _: &crosslogin_protocol::message::Claimed = _0; } crosslogin_protocol::message::ClaimReply::Cancelled {  } => {  } } }
fn _231() { fn has<T: Send>() {} has::<crosslogin_protocol::message::ClaimReply>() }
fn _232() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::ClaimReply>() }
fn _233() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::ClaimReply>() }
fn _234() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::ClaimReply>() }
fn _235() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::ClaimReply>() }
fn _236<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::ClaimReply>() }
fn _237(it: crosslogin_protocol::message::Claimed) { let crosslogin_protocol::message::Claimed { digits: ref _digits, finalize_token: ref _finalize_token, expires_in: ref _expires_in, account_hint: ref _account_hint, app_proof: ref _app_proof, other_account: ref _other_account, relayed: ref _relayed, .. } = it; let _: &crosslogin_protocol::Digits = _digits; let _: &crosslogin_protocol::FinalizeToken = _finalize_token; let _: &u64 = _expires_in; let _: &String = _account_hint; let _: &Option<crosslogin_protocol::pairing::Proof> = _app_proof; let _: &bool = _other_account; let _: &bool = _relayed; }
fn _238() { fn has<T: Send>() {} has::<crosslogin_protocol::message::Claimed>() }
fn _239() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::Claimed>() }
fn _240() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::Claimed>() }
fn _241() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::Claimed>() }
fn _242() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::Claimed>() }
fn _243<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::Claimed>() }
fn _244(it: crosslogin_protocol::message::ApproveRequest) { let crosslogin_protocol::message::ApproveRequest { approve_token: ref _approve_token, action: ref _action, guard: ref _guard, seen_trust: ref _seen_trust, .. } = it; let _: &crosslogin_protocol::ApproveToken = _approve_token; let _: &crosslogin_protocol::message::ApproveAction = _action; let _: &bool = _guard; let _: &Option<crosslogin_protocol::guard::Trust> = _seen_trust; }
fn _245() { fn has<T: Send>() {} has::<crosslogin_protocol::message::ApproveRequest>() }
fn _246() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::ApproveRequest>() }
fn _247() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::ApproveRequest>() }
fn _248() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::ApproveRequest>() }
fn _249() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::ApproveRequest>() }
fn _250<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::ApproveRequest>() }
fn _251(it: crosslogin_protocol::message::ApproveAction) { match it { crosslogin_protocol::message::ApproveAction::Status { wait: ref _wait, seen: ref _seen } => { let _: &Option<u64> = _wait; let _: &Option<crosslogin_protocol::message::Seen> = _seen; } crosslogin_protocol::message::ApproveAction::Approve { digits: ref _digits, allow_enrolment: ref _allow_enrolment } => { let _: &crosslogin_protocol::Digits = _digits; let _: &bool = _allow_enrolment; } crosslogin_protocol::message::ApproveAction::Deny {  } => {  } } }
fn _252() { fn has<T: Send>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _253() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _254() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _255() { fn has<T: Copy>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _256() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _257() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _258() { fn has<T: Eq>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _259() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _260() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _261<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::ApproveAction>() }
fn _262(it: crosslogin_protocol::message::Seen) { match it { crosslogin_protocol::message::Seen::Unclaimed {  } => {  } crosslogin_protocol::message::Seen::Claimed {  } => {  } crosslogin_protocol::message::Seen::Approved {  } => {  } } }
fn _263() { fn has<T: Send>() {} has::<crosslogin_protocol::message::Seen>() }
fn _264() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::Seen>() }
fn _265() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::Seen>() }
fn _266() { fn has<T: Copy>() {} has::<crosslogin_protocol::message::Seen>() }
fn _267() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::Seen>() }
fn _268() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::message::Seen>() }
fn _269() { fn has<T: Eq>() {} has::<crosslogin_protocol::message::Seen>() }
fn _270() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::message::Seen>() }
fn _271() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::Seen>() }
fn _272<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::Seen>() }
fn _273(it: crosslogin_protocol::message::ApproveReply) { match it { crosslogin_protocol::message::ApproveReply::Unclaimed {  } => {  } crosslogin_protocol::message::ApproveReply::Claimed { browser: ref _browser } => { let _: &crosslogin_protocol::message::ClaimingBrowser = _browser; } crosslogin_protocol::message::ApproveReply::Approved { expires_in: ref _expires_in } => { let _: &u64 = _expires_in; } crosslogin_protocol::message::ApproveReply::Finalized {  } => {  } crosslogin_protocol::message::ApproveReply::Denied {  } => {  } } }
fn _274(_0: &crosslogin_protocol::message::ApproveReply, _1: Option<crosslogin_protocol::message::Seen>) { let _: bool = crosslogin_protocol::message::ApproveReply::is_news(_0, _1); }
fn _275() { fn has<T: Send>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _276() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _277() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _278() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _279() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _280() { fn has<T: Eq>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _281() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _282() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _283<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::ApproveReply>() }
fn _284(it: crosslogin_protocol::message::ClaimingBrowser) { let crosslogin_protocol::message::ClaimingBrowser { description: ref _description, same_network: ref _same_network, .. } = it; let _: &String = _description; let _: &bool = _same_network; }
fn _285() { fn has<T: Send>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _286() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _287() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _288() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _289() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _290() { fn has<T: Eq>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _291() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _292() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _293<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::ClaimingBrowser>() }
fn _294(it: crosslogin_protocol::message::FinalizeRequest) { let crosslogin_protocol::message::FinalizeRequest { finalize_token: ref _finalize_token, deliver: ref _deliver, wait: ref _wait, .. } = it; let _: &crosslogin_protocol::FinalizeToken = _finalize_token; let _: &crosslogin_protocol::message::Delivery = _deliver; let _: &Option<u64> = _wait; }
fn _295() { fn has<T: Send>() {} has::<crosslogin_protocol::message::FinalizeRequest>() }
fn _296() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::FinalizeRequest>() }
fn _297() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::FinalizeRequest>() }
fn _298() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::FinalizeRequest>() }
fn _299() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::FinalizeRequest>() }
fn _300<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::FinalizeRequest>() }
fn _301(it: crosslogin_protocol::message::FinalizeReply) { match it { crosslogin_protocol::message::FinalizeReply::Pending { interval: ref _interval, expires_in: ref _expires_in } => { let _: &u64 = _interval; let _: &u64 = _expires_in; } crosslogin_protocol::message::FinalizeReply::Finalized { account: ref _account, redirect: ref _redirect, token: ref _token, expires_in: ref _expires_in } => { let _: &crosslogin_protocol::message::Account = _account; let _: &Option<crosslogin_protocol::Address> = _redirect; let _: &Option<crosslogin_protocol::SessionToken> = _token; let _: &Option<u64> = _expires_in; } } }
fn _302() { fn has<T: Send>() {} has::<crosslogin_protocol::message::FinalizeReply>() }
fn _303() { fn has<T: Sync>() {} has::<crosslogin_protocol::message::FinalizeReply>() }
fn _304() { fn has<T: Clone>() {} has::<crosslogin_protocol::message::FinalizeReply>() }
fn _305() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::message::FinalizeReply>() }
fn _306() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::message::FinalizeReply>() }
fn _307<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::message::FinalizeReply>() }
fn _308(it: crosslogin_protocol::pairing::Pairing) { let crosslogin_protocol::pairing::Pairing { .. } = it;  }
fn _309(_0: &mut impl rand::CryptoRng) { let _: crosslogin_protocol::pairing::Pairing = crosslogin_protocol::pairing::Pairing::random(_0); }
fn _310(_0: &crosslogin_protocol::pairing::Pairing, _1: &crosslogin_protocol::Origin) { let _: Option<crosslogin_protocol::pairing::Pairing> = crosslogin_protocol::pairing::Pairing::for_site(_0, _1); }
fn _311(_0: &crosslogin_protocol::pairing::Pairing) { let _: Option<&crosslogin_protocol::Origin> = crosslogin_protocol::pairing::Pairing::site(_0); }
fn _312(_0: &crosslogin_protocol::pairing::Pairing) { let _: String = crosslogin_protocol::pairing::Pairing::id(_0); }
fn _313(_0: &crosslogin_protocol::pairing::Pairing, _1: &crosslogin_protocol::Link) { let _: Option<crosslogin_protocol::pairing::Proof> = crosslogin_protocol::pairing::Pairing::browser_proof(_0, _1); }
fn _314(_0: &crosslogin_protocol::pairing::Pairing, _1: &crosslogin_protocol::Origin, _2: crosslogin_protocol::SessionId) { let _: Option<crosslogin_protocol::pairing::Proof> = crosslogin_protocol::pairing::Pairing::app_proof(_0, _1, _2); }
fn _315() { fn has<T: Send>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _316() { fn has<T: Sync>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _317() { fn has<T: Clone>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _318() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _319() { fn has<T: Eq>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _320() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _321() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _322() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _323() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _324() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _325<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::pairing::Pairing>() }
fn _326(it: crosslogin_protocol::pairing::Proof) { let crosslogin_protocol::pairing::Proof { .. } = it;  }
fn _327() { fn has<T: Send>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _328() { fn has<T: Sync>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _329() { fn has<T: Clone>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _330() { fn has<T: Copy>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _331() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _332() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _333() { fn has<T: Eq>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _334() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _335() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _336<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::pairing::Proof>() }
fn _337(it: crosslogin_protocol::pairing::NotAPairingCode) { let crosslogin_protocol::pairing::NotAPairingCode {  } = it;  }
fn _338() { fn has<T: Send>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _339() { fn has<T: Sync>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _340() { fn has<T: Clone>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _341() { fn has<T: Copy>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _342() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _343() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _344() { fn has<T: Eq>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _345() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _346() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::pairing::NotAPairingCode>() }
fn _347(_0: &[crosslogin_protocol::pairing::Pairing], _1: &crosslogin_protocol::Link) { let _: Result<Option<crosslogin_protocol::pairing::Proof>, crosslogin_protocol::exchange::Failure> = crosslogin_protocol::pairing::check_browser(_0, _1); }
fn _348(it: crosslogin_protocol::server::Approved) { let crosslogin_protocol::server::Approved { .. } = it;  }
fn _349(_0: &crosslogin_protocol::server::Approved) { let _: &crosslogin_protocol::server::Arrival = crosslogin_protocol::server::Approved::app(_0); }
fn _350(_0: &crosslogin_protocol::server::Approved) { let _: crosslogin_protocol::message::Delivery = crosslogin_protocol::server::Approved::delivery(_0); }
fn _351(_0: &crosslogin_protocol::server::Approved) { let _: &str = crosslogin_protocol::server::Approved::browser(_0); }
fn _352(_0: &crosslogin_protocol::server::Approved) { let _: Option<std::time::Duration> = crosslogin_protocol::server::Approved::enrolment_window(_0); }
fn _353(_0: &crosslogin_protocol::server::Approved) { let _: &crosslogin_protocol::server::SessionKeys = crosslogin_protocol::server::Approved::keys(_0); }
fn _354() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Approved>() }
fn _355() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Approved>() }
fn _356() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Approved>() }
fn _357(it: crosslogin_protocol::server::Finalization) { match it { crosslogin_protocol::server::Finalization::Pending {  } => {  } crosslogin_protocol::server::Finalization::First { 0: ref _0 } => { let _: &Box<crosslogin_protocol::server::Approved> = _0; } crosslogin_protocol::server::Finalization::Repeat { 0: ref _0 } => { let _: &crosslogin_protocol::server::SessionKeys = _0; } } }
fn _358() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Finalization>() }
fn _359() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Finalization>() }
fn _360() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Finalization>() }
fn _361(it: crosslogin_protocol::server::SessionKeys) { let crosslogin_protocol::server::SessionKeys { .. } = it;  }
fn _362(_0: &crosslogin_protocol::server::SessionKeys) { let _: crosslogin_protocol::SessionToken = crosslogin_protocol::server::SessionKeys::session_token(_0); }
fn _363(_0: &crosslogin_protocol::server::SessionKeys) { let _: Option<crosslogin_protocol::BrowserToken> = crosslogin_protocol::server::SessionKeys::browser_token(_0); }
fn _364(_0: &crosslogin_protocol::server::SessionKeys) { let _: secrecy::SecretBox<[u8; 32]> = crosslogin_protocol::server::SessionKeys::sealing_key(_0); }
fn _365() { fn has<T: Send>() {} has::<crosslogin_protocol::server::SessionKeys>() }
fn _366() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::SessionKeys>() }
fn _367() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::SessionKeys>() }
fn _368(it: crosslogin_protocol::server::Guard) { match it { crosslogin_protocol::server::Guard::Off {  } => {  } crosslogin_protocol::server::Guard::On {  } => {  } crosslogin_protocol::server::Guard::Required {  } => {  } _ => {} } }
fn _369() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Guard>() }
fn _370() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Guard>() }
fn _371() { fn has<T: Clone>() {} has::<crosslogin_protocol::server::Guard>() }
fn _372() { fn has<T: Copy>() {} has::<crosslogin_protocol::server::Guard>() }
fn _373() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Guard>() }
fn _374() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::server::Guard>() }
fn _375() { fn has<T: Eq>() {} has::<crosslogin_protocol::server::Guard>() }
fn _376() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::server::Guard>() }
fn _377(it: crosslogin_protocol::server::Recognition) { let crosslogin_protocol::server::Recognition { known: ref _known, known_to_another: ref _known_to_another, ignore_near: ref _ignore_near, .. } = it; let _: &bool = _known; let _: &bool = _known_to_another; let _: &bool = _ignore_near; }
fn _378() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Recognition>() }
fn _379() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Recognition>() }
fn _380() { fn has<T: Clone>() {} has::<crosslogin_protocol::server::Recognition>() }
fn _381() { fn has<T: Copy>() {} has::<crosslogin_protocol::server::Recognition>() }
fn _382() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Recognition>() }
fn _383() { fn has<T: Default>() {} has::<crosslogin_protocol::server::Recognition>() }
fn _384() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::server::Recognition>() }
fn _385() { fn has<T: Eq>() {} has::<crosslogin_protocol::server::Recognition>() }
fn _386() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::server::Recognition>() }
fn _387(it: crosslogin_protocol::server::Visitor) { let crosslogin_protocol::server::Visitor { device: ref _device, marks: ref _marks, recognition: ref _recognition, .. } = it; let _: &crosslogin_protocol::server::Device = _device; let _: &Vec<crosslogin_protocol::TokenHash> = _marks; let _: &crosslogin_protocol::server::Recognition = _recognition; }
fn _388(_0: crosslogin_protocol::server::Device) { let _: crosslogin_protocol::server::Visitor = crosslogin_protocol::server::Visitor::new(_0); }
fn _389() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Visitor>() }
fn _390() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Visitor>() }
fn _391() { fn has<T: Clone>() {} has::<crosslogin_protocol::server::Visitor>() }
fn _392() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Visitor>() }
fn _393(_0: &mut Option<crosslogin_protocol::server::Login>, _1: &crosslogin_protocol::message::ClaimRequest, _2: impl std::ops::FnOnce() -> crosslogin_protocol::server::Device, _3: crosslogin_protocol::server::Recognition, _4: &crosslogin_protocol::server::Rules, _5: crosslogin_protocol::Timestamp, _6: &mut impl rand::CryptoRng) { let _: Result<crosslogin_protocol::message::ClaimReply, crosslogin_protocol::Refusal> = crosslogin_protocol::server::claim_guarded(_0, _1, _2, _3, _4, _5, _6); }
fn _394(_0: &crosslogin_protocol::server::Arrival, _1: &crosslogin_protocol::server::Rules, _2: crosslogin_protocol::Timestamp, _3: &mut impl rand::CryptoRng) { let _: (crosslogin_protocol::server::Login,crosslogin_protocol::message::Authenticated,crosslogin_protocol::AddressCode,) = crosslogin_protocol::server::start_at_address(_0, _1, _2, _3); }
fn _395(it: crosslogin_protocol::server::Network) { let crosslogin_protocol::server::Network { .. } = it;  }
fn _396() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Network>() }
fn _397() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Network>() }
fn _398() { fn has<T: Clone>() {} has::<crosslogin_protocol::server::Network>() }
fn _399() { fn has<T: Copy>() {} has::<crosslogin_protocol::server::Network>() }
fn _400() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Network>() }
fn _401() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::server::Network>() }
fn _402() { fn has<T: Eq>() {} has::<crosslogin_protocol::server::Network>() }
fn _403() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::server::Network>() }
fn _404() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::server::Network>() }
fn _405<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::server::Network>() }
fn _406() { fn has<T: From<std::net::IpAddr>>() {} has::<crosslogin_protocol::server::Network>() }
const _: std::time::Duration = crosslogin_protocol::server::RETENTION;
fn _407(it: crosslogin_protocol::server::Rules) { let crosslogin_protocol::server::Rules { login_ttl: ref _login_ttl, digit_attempts: ref _digit_attempts, allow_token: ref _allow_token, guard: ref _guard, count_near: ref _count_near, .. } = it; let _: &std::time::Duration = _login_ttl; let _: &u8 = _digit_attempts; let _: &bool = _allow_token; let _: &crosslogin_protocol::server::Guard = _guard; let _: &bool = _count_near; }
fn _408() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Rules>() }
fn _409() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Rules>() }
fn _410() { fn has<T: Clone>() {} has::<crosslogin_protocol::server::Rules>() }
fn _411() { fn has<T: Copy>() {} has::<crosslogin_protocol::server::Rules>() }
fn _412() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Rules>() }
fn _413() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::server::Rules>() }
fn _414() { fn has<T: Eq>() {} has::<crosslogin_protocol::server::Rules>() }
fn _415() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::server::Rules>() }
fn _416() { fn has<T: Default>() {} has::<crosslogin_protocol::server::Rules>() }
fn _417(it: crosslogin_protocol::server::Device) { let crosslogin_protocol::server::Device { description: ref _description, network: ref _network } = it; let _: &String = _description; let _: &Option<crosslogin_protocol::server::Network> = _network; }
fn _418() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Device>() }
fn _419() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Device>() }
fn _420() { fn has<T: Clone>() {} has::<crosslogin_protocol::server::Device>() }
fn _421() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Device>() }
fn _422() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::server::Device>() }
fn _423() { fn has<T: Eq>() {} has::<crosslogin_protocol::server::Device>() }
fn _424() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::server::Device>() }
fn _425() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::server::Device>() }
fn _426<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::server::Device>() }
fn _427(it: crosslogin_protocol::server::Login) { let crosslogin_protocol::server::Login { .. } = it;  }
fn _428(_0: &mut crosslogin_protocol::server::Login, _1: &crosslogin_protocol::message::FinalizeRequest, _2: &crosslogin_protocol::server::Rules, _3: crosslogin_protocol::Timestamp) { let _: Result<crosslogin_protocol::server::Finalization, crosslogin_protocol::Refusal> = crosslogin_protocol::server::Login::finalize(_0, _1, _2, _3); }
fn _429(_0: &mut crosslogin_protocol::server::Login, _1: &crosslogin_protocol::server::Approved) { let _: () = crosslogin_protocol::server::Login::issued(_0, _1); }
fn _430(_0: &mut crosslogin_protocol::server::Login, _1: &crosslogin_protocol::server::Approved) { let _: () = crosslogin_protocol::server::Login::issue_failed(_0, _1); }
fn _431(_0: &mut crosslogin_protocol::server::Login, _1: &crosslogin_protocol::message::ApproveRequest, _2: impl std::ops::FnOnce(crosslogin_protocol::AddressCode) -> crosslogin_protocol::SameOriginPath, _3: &crosslogin_protocol::server::Rules, _4: crosslogin_protocol::Timestamp) { let _: Result<crosslogin_protocol::guard::GuardedReply, crosslogin_protocol::Refusal> = crosslogin_protocol::server::Login::approve_guarded(_0, _1, _2, _3, _4); }
fn _432(_0: &mut crosslogin_protocol::server::Login, _1: crosslogin_protocol::AddressCode, _2: &crosslogin_protocol::guard::OpenRequest, _3: &crosslogin_protocol::server::Visitor, _4: &crosslogin_protocol::server::Rules, _5: crosslogin_protocol::Timestamp, _6: &mut impl rand::CryptoRng) { let _: Result<crosslogin_protocol::guard::OpenReply, crosslogin_protocol::Refusal> = crosslogin_protocol::server::Login::open(_0, _1, _2, _3, _4, _5, _6); }
fn _433(_0: &crosslogin_protocol::server::Login, _1: &crosslogin_protocol::ClaimToken) { let _: Option<crosslogin_protocol::BrowserToken> = crosslogin_protocol::server::Login::mark(_0, _1); }
fn _434(_0: &crosslogin_protocol::server::Login) { let _: bool = crosslogin_protocol::server::Login::rests_on_known(_0); }
fn _435(_0: &crosslogin_protocol::server::Login) { let _: Option<crosslogin_protocol::TokenHash> = crosslogin_protocol::server::Login::address_hash(_0); }
fn _436(_0: &crosslogin_protocol::server::Login) { let _: Option<crosslogin_protocol::TokenHash> = crosslogin_protocol::server::Login::evicted_hash(_0); }
fn _437(_0: &mut crosslogin_protocol::server::Login, _1: &crosslogin_protocol::message::ApproveRequest, _2: &crosslogin_protocol::server::Rules, _3: crosslogin_protocol::Timestamp) { let _: Result<crosslogin_protocol::message::ApproveReply, crosslogin_protocol::Refusal> = crosslogin_protocol::server::Login::approve(_0, _1, _2, _3); }
fn _438(_0: &mut crosslogin_protocol::server::Login) { let _: () = crosslogin_protocol::server::Login::revoke(_0); }
fn _439(_0: &crosslogin_protocol::server::Login) { let _: crosslogin_protocol::SessionId = crosslogin_protocol::server::Login::session_id(_0); }
fn _440(_0: &crosslogin_protocol::server::Login) { let _: &crosslogin_protocol::message::Account = crosslogin_protocol::server::Login::account(_0); }
fn _441(_0: &crosslogin_protocol::server::Login) { let _: &crosslogin_protocol::server::Arrival = crosslogin_protocol::server::Login::app(_0); }
fn _442(_0: &crosslogin_protocol::server::Login) { let _: crosslogin_protocol::TokenHash = crosslogin_protocol::server::Login::approve_hash(_0); }
fn _443(_0: &crosslogin_protocol::server::Login) { let _: Option<crosslogin_protocol::TokenHash> = crosslogin_protocol::server::Login::finalize_hash(_0); }
fn _444(_0: &crosslogin_protocol::server::Login) { let _: crosslogin_protocol::Timestamp = crosslogin_protocol::server::Login::deadline(_0); }
fn _445(_0: &crosslogin_protocol::server::Login) { let _: &'static str = crosslogin_protocol::server::Login::state_name(_0); }
fn _446() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Login>() }
fn _447() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Login>() }
fn _448() { fn has<T: Clone>() {} has::<crosslogin_protocol::server::Login>() }
fn _449() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Login>() }
fn _450() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::server::Login>() }
fn _451() { fn has<T: Eq>() {} has::<crosslogin_protocol::server::Login>() }
fn _452() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::server::Login>() }
fn _453() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::server::Login>() }
fn _454<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::server::Login>() }
fn _455(it: crosslogin_protocol::server::Arrival) { let crosslogin_protocol::server::Arrival { account: ref _account, network: ref _network, proof: ref _proof, context: ref _context, .. } = it; let _: &crosslogin_protocol::message::Account = _account; let _: &Option<crosslogin_protocol::server::Network> = _network; let _: &Option<crosslogin_protocol::pairing::Proof> = _proof; let _: &serde_json::value::Value = _context; }
fn _456(_0: crosslogin_protocol::message::Account) { let _: crosslogin_protocol::server::Arrival = crosslogin_protocol::server::Arrival::new(_0); }
fn _457() { fn has<T: Send>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _458() { fn has<T: Sync>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _459() { fn has<T: Clone>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _460() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _461() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _462() { fn has<T: Eq>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _463() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _464() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _465<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::server::Arrival>() }
fn _466(_0: &mut Option<crosslogin_protocol::server::Login>, _1: crosslogin_protocol::SessionId, _2: &crosslogin_protocol::server::Arrival, _3: &crosslogin_protocol::server::Rules, _4: crosslogin_protocol::Timestamp, _5: &mut impl rand::CryptoRng) { let _: Result<crosslogin_protocol::message::Authenticated, crosslogin_protocol::Refusal> = crosslogin_protocol::server::authenticate(_0, _1, _2, _3, _4, _5); }
fn _467(_0: &mut Option<crosslogin_protocol::server::Login>, _1: &crosslogin_protocol::message::ClaimRequest, _2: impl std::ops::FnOnce() -> crosslogin_protocol::server::Device, _3: &crosslogin_protocol::server::Rules, _4: crosslogin_protocol::Timestamp, _5: &mut impl rand::CryptoRng) { let _: Result<crosslogin_protocol::message::ClaimReply, crosslogin_protocol::Refusal> = crosslogin_protocol::server::claim(_0, _1, _2, _3, _4, _5); }
fn _468(_0: char) { let _: bool = crosslogin_protocol::text::is_disruptive(_0); }
fn _469(_0: &str) { let _: String = crosslogin_protocol::text::printable(_0); }
fn _470(it: crosslogin_protocol::webidentity::Authorization) { match it { crosslogin_protocol::webidentity::Authorization::SignUp { auid: ref _auid, liv: ref _liv } => { let _: &crosslogin_protocol::webidentity::Node = _auid; let _: &crosslogin_protocol::webidentity::Node = _liv; } crosslogin_protocol::webidentity::Authorization::Auth { kid: ref _kid, auid: ref _auid, lid: ref _lid, totp: ref _totp } => { let _: &u32 = _kid; let _: &crosslogin_protocol::webidentity::Node = _auid; let _: &String = _lid; let _: &crosslogin_protocol::webidentity::Node = _totp; } crosslogin_protocol::webidentity::Authorization::LogIn { auid: ref _auid, olip: ref _olip, liv: ref _liv } => { let _: &crosslogin_protocol::webidentity::Node = _auid; let _: &crosslogin_protocol::webidentity::Node = _olip; let _: &crosslogin_protocol::webidentity::Node = _liv; } crosslogin_protocol::webidentity::Authorization::ReSignUp { oauid: ref _oauid, olip: ref _olip, auid: ref _auid, liv: ref _liv } => { let _: &crosslogin_protocol::webidentity::Node = _oauid; let _: &crosslogin_protocol::webidentity::Node = _olip; let _: &crosslogin_protocol::webidentity::Node = _auid; let _: &crosslogin_protocol::webidentity::Node = _liv; } } }
fn _471() { fn has<T: Send>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _472() { fn has<T: Sync>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _473() { fn has<T: Clone>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _474() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _475() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _476() { fn has<T: Eq>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _477() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _478() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::webidentity::Authorization>() }
fn _479(it: crosslogin_protocol::webidentity::Challenge) { match it { crosslogin_protocol::webidentity::Challenge::Advertisement {  } => {  } crosslogin_protocol::webidentity::Challenge::Key { 0: ref _0 } => { let _: &crosslogin_protocol::webidentity::SharedKey = _0; } crosslogin_protocol::webidentity::Challenge::LogIn { 0: ref _0 } => { let _: &String = _0; } } }
fn _480() { fn has<T: Send>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _481() { fn has<T: Sync>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _482() { fn has<T: Clone>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _483() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _484() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _485() { fn has<T: Eq>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _486() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _487() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::webidentity::Challenge>() }
fn _488(it: crosslogin_protocol::webidentity::HeaderError) { match it { crosslogin_protocol::webidentity::HeaderError::Scheme {  } => {  } crosslogin_protocol::webidentity::HeaderError::Action {  } => {  } crosslogin_protocol::webidentity::HeaderError::Syntax {  } => {  } crosslogin_protocol::webidentity::HeaderError::Parameter { 0: ref _0 } => { let _: &&'static str = _0; } _ => {} } }
fn _489() { fn has<T: Send>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _490() { fn has<T: Sync>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _491() { fn has<T: Clone>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _492() { fn has<T: Copy>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _493() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _494() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _495() { fn has<T: Eq>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _496() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _497() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::webidentity::HeaderError>() }
fn _498(it: crosslogin_protocol::webidentity::SharedKey) { let crosslogin_protocol::webidentity::SharedKey { kid: ref _kid, auid: ref _auid, lisk: ref _lisk } = it; let _: &u32 = _kid; let _: &crosslogin_protocol::webidentity::Node = _auid; let _: &crosslogin_protocol::webidentity::Node = _lisk; }
fn _499() { fn has<T: Send>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
fn _500() { fn has<T: Sync>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
fn _501() { fn has<T: Clone>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
fn _502() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
fn _503() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
fn _504() { fn has<T: Eq>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
fn _505() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
fn _506<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::webidentity::SharedKey>() }
const _: u64 = crosslogin_protocol::webidentity::WINDOW;
const _: u64 = crosslogin_protocol::webidentity::LOG_IN_LIFETIME;
fn _507(it: crosslogin_protocol::webidentity::Node) { let crosslogin_protocol::webidentity::Node { .. } = it;  }
fn _508(_0: &mut impl rand::CryptoRng) { let _: crosslogin_protocol::webidentity::Node = crosslogin_protocol::webidentity::Node::random(_0); }
fn _509(_0: &crosslogin_protocol::webidentity::Node, _1: &str) { let _: crosslogin_protocol::webidentity::Node = crosslogin_protocol::webidentity::Node::of_text(_0, _1); }
fn _510(_0: &crosslogin_protocol::webidentity::Node, _1: &crosslogin_protocol::webidentity::Node) { let _: crosslogin_protocol::webidentity::Node = crosslogin_protocol::webidentity::Node::of(_0, _1); }
fn _511() { fn has<T: Send>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _512() { fn has<T: Sync>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _513() { fn has<T: Clone>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _514() { fn has<T: Copy>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _515() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _516() { fn has<T: Eq>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _517() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _518() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _519() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _520() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::webidentity::Node>() }
fn _521<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::webidentity::Node>() }
const _: &str = crosslogin_protocol::well_known::PATH;
fn _522(it: crosslogin_protocol::well_known::Paths) { let crosslogin_protocol::well_known::Paths { login: ref _login, claim: ref _claim, approve: ref _approve, finalize: ref _finalize } = it; let _: &crosslogin_protocol::SameOriginPath = _login; let _: &crosslogin_protocol::SameOriginPath = _claim; let _: &crosslogin_protocol::SameOriginPath = _approve; let _: &crosslogin_protocol::SameOriginPath = _finalize; }
fn _523() { fn has<T: Send>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _524() { fn has<T: Sync>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _525() { fn has<T: Clone>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _526() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _527() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _528() { fn has<T: Eq>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _529() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _530() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _531<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::well_known::Paths>() }
fn _532(it: crosslogin_protocol::well_known::WellKnown) { let crosslogin_protocol::well_known::WellKnown { name: ref _name, paths: ref _paths, register: ref _register, session: ref _session, .. } = it; let _: &String = _name; let _: &crosslogin_protocol::well_known::Paths = _paths; let _: &Option<crosslogin_protocol::SameOriginPath> = _register; let _: &Option<crosslogin_protocol::SameOriginPath> = _session; }
fn _533(_0: String, _1: crosslogin_protocol::well_known::Paths, _2: &[crosslogin_protocol::message::Delivery]) { let _: crosslogin_protocol::well_known::WellKnown = crosslogin_protocol::well_known::WellKnown::new(_0, _1, _2); }
fn _534(_0: &crosslogin_protocol::exchange::Answer) { let _: Result<Option<crosslogin_protocol::well_known::WellKnown>, crosslogin_protocol::exchange::Fault> = crosslogin_protocol::well_known::WellKnown::read(_0); }
fn _535(_0: &crosslogin_protocol::well_known::WellKnown, _1: &crosslogin_protocol::well_known::Paths, _2: crosslogin_protocol::message::Delivery) { let _: Result<(), crosslogin_protocol::exchange::Failure> = crosslogin_protocol::well_known::WellKnown::admits(_0, _1, _2); }
fn _536(_0: &crosslogin_protocol::well_known::WellKnown, _1: &crosslogin_protocol::Link) { let _: Result<(), crosslogin_protocol::exchange::Failure> = crosslogin_protocol::well_known::WellKnown::admits_link(_0, _1); }
fn _537() { fn has<T: Send>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _538() { fn has<T: Sync>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _539() { fn has<T: Clone>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _540() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _541() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _542() { fn has<T: Eq>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _543() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _544() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _545<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::well_known::WellKnown>() }
fn _546(it: crosslogin_protocol::AddressCode) { let crosslogin_protocol::AddressCode { .. } = it;  }
fn _547(_0: &mut impl rand::CryptoRng) { let _: crosslogin_protocol::AddressCode = crosslogin_protocol::AddressCode::random(_0); }
fn _548(_0: &str) { let _: Option<crosslogin_protocol::AddressCode> = crosslogin_protocol::AddressCode::typed(_0); }
fn _549(_0: &crosslogin_protocol::AddressCode) { let _: crosslogin_protocol::TokenHash = crosslogin_protocol::AddressCode::hash(_0); }
fn _550() { fn has<T: Send>() {} has::<crosslogin_protocol::AddressCode>() }
fn _551() { fn has<T: Sync>() {} has::<crosslogin_protocol::AddressCode>() }
fn _552() { fn has<T: Clone>() {} has::<crosslogin_protocol::AddressCode>() }
fn _553() { fn has<T: Copy>() {} has::<crosslogin_protocol::AddressCode>() }
fn _554() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::AddressCode>() }
fn _555() { fn has<T: Eq>() {} has::<crosslogin_protocol::AddressCode>() }
fn _556() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::AddressCode>() }
fn _557() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::AddressCode>() }
fn _558() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::AddressCode>() }
fn _559(it: crosslogin_protocol::Digits) { let crosslogin_protocol::Digits { .. } = it;  }
fn _560(_0: &str) { let _: Result<crosslogin_protocol::Digits, crosslogin_protocol::DigitsError> = crosslogin_protocol::Digits::typed(_0); }
fn _561() { fn has<T: Send>() {} has::<crosslogin_protocol::Digits>() }
fn _562() { fn has<T: Sync>() {} has::<crosslogin_protocol::Digits>() }
fn _563() { fn has<T: Clone>() {} has::<crosslogin_protocol::Digits>() }
fn _564() { fn has<T: Copy>() {} has::<crosslogin_protocol::Digits>() }
fn _565() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::Digits>() }
fn _566() { fn has<T: Eq>() {} has::<crosslogin_protocol::Digits>() }
fn _567() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::Digits>() }
fn _568() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::Digits>() }
fn _569() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::Digits>() }
fn _570() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::Digits>() }
fn _571() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::Digits>() }
fn _572<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::Digits>() }
fn _573(it: crosslogin_protocol::DigitsError) { let crosslogin_protocol::DigitsError {  } = it;  }
fn _574() { fn has<T: Send>() {} has::<crosslogin_protocol::DigitsError>() }
fn _575() { fn has<T: Sync>() {} has::<crosslogin_protocol::DigitsError>() }
fn _576() { fn has<T: Clone>() {} has::<crosslogin_protocol::DigitsError>() }
fn _577() { fn has<T: Copy>() {} has::<crosslogin_protocol::DigitsError>() }
fn _578() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::DigitsError>() }
fn _579() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::DigitsError>() }
fn _580() { fn has<T: Eq>() {} has::<crosslogin_protocol::DigitsError>() }
fn _581() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::DigitsError>() }
fn _582() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::DigitsError>() }
fn _583(it: crosslogin_protocol::DisplayName) { let crosslogin_protocol::DisplayName { .. } = it;  }
fn _584(_0: &crosslogin_protocol::DisplayName) { let _: &str = crosslogin_protocol::DisplayName::as_str(_0); }
fn _585() { fn has<T: Send>() {} has::<crosslogin_protocol::DisplayName>() }
fn _586() { fn has<T: Sync>() {} has::<crosslogin_protocol::DisplayName>() }
fn _587() { fn has<T: Clone>() {} has::<crosslogin_protocol::DisplayName>() }
fn _588() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::DisplayName>() }
fn _589() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::DisplayName>() }
fn _590() { fn has<T: Eq>() {} has::<crosslogin_protocol::DisplayName>() }
fn _591() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::DisplayName>() }
fn _592() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::DisplayName>() }
fn _593(it: crosslogin_protocol::Link) { let crosslogin_protocol::Link { origin: ref _origin, login: ref _login, approve: ref _approve, session_id: ref _session_id, name: ref _name, proofs: ref _proofs, .. } = it; let _: &crosslogin_protocol::Origin = _origin; let _: &crosslogin_protocol::SameOriginPath = _login; let _: &crosslogin_protocol::SameOriginPath = _approve; let _: &crosslogin_protocol::SessionId = _session_id; let _: &Option<crosslogin_protocol::DisplayName> = _name; let _: &Vec<crosslogin_protocol::pairing::Proof> = _proofs; }
fn _594() { fn has<T: Send>() {} has::<crosslogin_protocol::Link>() }
fn _595() { fn has<T: Sync>() {} has::<crosslogin_protocol::Link>() }
fn _596() { fn has<T: Clone>() {} has::<crosslogin_protocol::Link>() }
fn _597() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::Link>() }
fn _598() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::Link>() }
fn _599() { fn has<T: Eq>() {} has::<crosslogin_protocol::Link>() }
fn _600() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::Link>() }
fn _601() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::Link>() }
fn _602() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::Link>() }
fn _603(it: crosslogin_protocol::LinkError) { match it { crosslogin_protocol::LinkError::NotALoginCode {  } => {  } crosslogin_protocol::LinkError::Version {  } => {  } crosslogin_protocol::LinkError::Missing { 0: ref _0 } => { let _: &&'static str = _0; } crosslogin_protocol::LinkError::Repeated { 0: ref _0 } => { let _: &&'static str = _0; } crosslogin_protocol::LinkError::Origin { 0: ref _0 } => { let _: &crosslogin_protocol::OriginError = _0; } crosslogin_protocol::LinkError::Path { 0: ref _0, 1: ref _1 } => { let _: &&'static str = _0; let _: &crosslogin_protocol::PathError = _1; } crosslogin_protocol::LinkError::SessionId { 0: ref _0 } => { let _: &crosslogin_protocol::EncodingError = _0; } crosslogin_protocol::LinkError::LongName {  } => {  } _ => {} } }
fn _604() { fn has<T: Send>() {} has::<crosslogin_protocol::LinkError>() }
fn _605() { fn has<T: Sync>() {} has::<crosslogin_protocol::LinkError>() }
fn _606() { fn has<T: Clone>() {} has::<crosslogin_protocol::LinkError>() }
fn _607() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::LinkError>() }
fn _608() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::LinkError>() }
fn _609() { fn has<T: Eq>() {} has::<crosslogin_protocol::LinkError>() }
fn _610() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::LinkError>() }
fn _611() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::LinkError>() }
fn _612() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::LinkError>() }
fn _613(it: crosslogin_protocol::Origin) { let crosslogin_protocol::Origin { .. } = it;  }
fn _614(_0: &reqwest::Url) { let _: Result<crosslogin_protocol::Origin, crosslogin_protocol::OriginError> = crosslogin_protocol::Origin::of(_0); }
fn _615(_0: &crosslogin_protocol::Origin) { let _: &str = crosslogin_protocol::Origin::host(_0); }
fn _616(_0: &crosslogin_protocol::Origin) { let _: Option<&str> = crosslogin_protocol::Origin::domain(_0); }
fn _617(_0: &crosslogin_protocol::Origin) { let _: bool = crosslogin_protocol::Origin::is_https(_0); }
fn _618(_0: &crosslogin_protocol::Origin) { let _: bool = crosslogin_protocol::Origin::is_localhost(_0); }
fn _619(_0: &crosslogin_protocol::Origin, _1: &crosslogin_protocol::SameOriginPath) { let _: reqwest::Url = crosslogin_protocol::Origin::url(_0, _1); }
fn _620(_0: &crosslogin_protocol::Origin) { let _: &reqwest::Url = crosslogin_protocol::Origin::as_url(_0); }
fn _621() { fn has<T: Send>() {} has::<crosslogin_protocol::Origin>() }
fn _622() { fn has<T: Sync>() {} has::<crosslogin_protocol::Origin>() }
fn _623() { fn has<T: Clone>() {} has::<crosslogin_protocol::Origin>() }
fn _624() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::Origin>() }
fn _625() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::Origin>() }
fn _626() { fn has<T: Eq>() {} has::<crosslogin_protocol::Origin>() }
fn _627() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::Origin>() }
fn _628() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::Origin>() }
fn _629() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::Origin>() }
fn _630() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::Origin>() }
fn _631<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::Origin>() }
fn _632(it: crosslogin_protocol::OriginError) { match it { crosslogin_protocol::OriginError::NotAWebAddress {  } => {  } crosslogin_protocol::OriginError::Insecure {  } => {  } crosslogin_protocol::OriginError::Credentials {  } => {  } _ => {} } }
fn _633() { fn has<T: Send>() {} has::<crosslogin_protocol::OriginError>() }
fn _634() { fn has<T: Sync>() {} has::<crosslogin_protocol::OriginError>() }
fn _635() { fn has<T: Clone>() {} has::<crosslogin_protocol::OriginError>() }
fn _636() { fn has<T: Copy>() {} has::<crosslogin_protocol::OriginError>() }
fn _637() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::OriginError>() }
fn _638() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::OriginError>() }
fn _639() { fn has<T: Eq>() {} has::<crosslogin_protocol::OriginError>() }
fn _640() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::OriginError>() }
fn _641() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::OriginError>() }
fn _642() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::OriginError>() }
fn _643(it: crosslogin_protocol::Address) { let crosslogin_protocol::Address { .. } = it;  }
fn _644() { fn has<T: Send>() {} has::<crosslogin_protocol::Address>() }
fn _645() { fn has<T: Sync>() {} has::<crosslogin_protocol::Address>() }
fn _646() { fn has<T: Clone>() {} has::<crosslogin_protocol::Address>() }
fn _647() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::Address>() }
fn _648() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::Address>() }
fn _649() { fn has<T: Eq>() {} has::<crosslogin_protocol::Address>() }
fn _650() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::Address>() }
fn _651() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::Address>() }
fn _652() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::Address>() }
fn _653() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::Address>() }
fn _654<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::Address>() }
fn _655(it: crosslogin_protocol::PathError) { match it { crosslogin_protocol::PathError::NotRooted {  } => {  } crosslogin_protocol::PathError::ControlCharacter {  } => {  } crosslogin_protocol::PathError::Fragment {  } => {  } _ => {} } }
fn _656() { fn has<T: Send>() {} has::<crosslogin_protocol::PathError>() }
fn _657() { fn has<T: Sync>() {} has::<crosslogin_protocol::PathError>() }
fn _658() { fn has<T: Clone>() {} has::<crosslogin_protocol::PathError>() }
fn _659() { fn has<T: Copy>() {} has::<crosslogin_protocol::PathError>() }
fn _660() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::PathError>() }
fn _661() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::PathError>() }
fn _662() { fn has<T: Eq>() {} has::<crosslogin_protocol::PathError>() }
fn _663() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::PathError>() }
fn _664() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::PathError>() }
fn _665() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::PathError>() }
fn _666(it: crosslogin_protocol::SameOriginPath) { let crosslogin_protocol::SameOriginPath { .. } = it;  }
fn _667(_0: &crosslogin_protocol::SameOriginPath) { let _: &str = crosslogin_protocol::SameOriginPath::as_str(_0); }
fn _668() { fn has<T: Send>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _669() { fn has<T: Sync>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _670() { fn has<T: Clone>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _671() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _672() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _673() { fn has<T: Eq>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _674() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _675() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _676() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _677() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _678<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::SameOriginPath>() }
fn _679(it: crosslogin_protocol::ErrorCode) { match it { crosslogin_protocol::ErrorCode::InvalidRequest {  } => {  } crosslogin_protocol::ErrorCode::AuthenticationFailed {  } => {  } crosslogin_protocol::ErrorCode::NoSession {  } => {  } crosslogin_protocol::ErrorCode::WrongDigits {  } => {  } crosslogin_protocol::ErrorCode::DeliveryRefused {  } => {  } crosslogin_protocol::ErrorCode::CrossSite {  } => {  } crosslogin_protocol::ErrorCode::SignupClosed {  } => {  } crosslogin_protocol::ErrorCode::LoginRequired {  } => {  } crosslogin_protocol::ErrorCode::PairingRequired {  } => {  } crosslogin_protocol::ErrorCode::NotFound {  } => {  } crosslogin_protocol::ErrorCode::LastCredential {  } => {  } crosslogin_protocol::ErrorCode::NotClaimed {  } => {  } crosslogin_protocol::ErrorCode::AddressFirst {  } => {  } crosslogin_protocol::ErrorCode::NameTaken {  } => {  } crosslogin_protocol::ErrorCode::Contested {  } => {  } crosslogin_protocol::ErrorCode::Denied {  } => {  } crosslogin_protocol::ErrorCode::Cancelled {  } => {  } crosslogin_protocol::ErrorCode::Locked {  } => {  } crosslogin_protocol::ErrorCode::Expired {  } => {  } crosslogin_protocol::ErrorCode::GuardRequired {  } => {  } crosslogin_protocol::ErrorCode::CodeExpired {  } => {  } crosslogin_protocol::ErrorCode::TooLarge {  } => {  } crosslogin_protocol::ErrorCode::SlowDown {  } => {  } crosslogin_protocol::ErrorCode::Unavailable {  } => {  } crosslogin_protocol::ErrorCode::Unknown {  } => {  } _ => {} } }
fn _680(_0: crosslogin_protocol::ErrorCode) { let _: &'static str = crosslogin_protocol::ErrorCode::as_str(_0); }
fn _681(_0: crosslogin_protocol::ErrorCode) { let _: u16 = crosslogin_protocol::ErrorCode::status(_0); }
fn _682(_0: crosslogin_protocol::ErrorCode) { let _: bool = crosslogin_protocol::ErrorCode::ends_login(_0); }
fn _683() { fn has<T: Send>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _684() { fn has<T: Sync>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _685() { fn has<T: From<crosslogin_protocol::ErrorCode>>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _686() { fn has<T: From<crosslogin_protocol::ErrorCode>>() {} has::<crosslogin_protocol::Refusal>() }
fn _687() { fn has<T: Clone>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _688() { fn has<T: Copy>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _689() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _690() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _691() { fn has<T: Eq>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _692() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _693() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _694<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::ErrorCode>() }
fn _695(it: crosslogin_protocol::Refusal) { let crosslogin_protocol::Refusal { error: ref _error, error_description: ref _error_description, attempts_left: ref _attempts_left, .. } = it; let _: &crosslogin_protocol::ErrorCode = _error; let _: &String = _error_description; let _: &Option<u8> = _attempts_left; }
fn _696(_0: crosslogin_protocol::ErrorCode, _1: impl Into<String>) { let _: crosslogin_protocol::Refusal = crosslogin_protocol::Refusal::new(_0, _1); }
fn _697() { fn has<T: Send>() {} has::<crosslogin_protocol::Refusal>() }
fn _698() { fn has<T: Sync>() {} has::<crosslogin_protocol::Refusal>() }
fn _699() { fn has<T: From<crosslogin_protocol::Refusal>>() {} has::<crosslogin_protocol::exchange::Failure>() }
fn _700() { fn has<T: Clone>() {} has::<crosslogin_protocol::Refusal>() }
fn _701() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::Refusal>() }
fn _702() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::Refusal>() }
fn _703() { fn has<T: Eq>() {} has::<crosslogin_protocol::Refusal>() }
fn _704() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::Refusal>() }
fn _705() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::Refusal>() }
fn _706<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::Refusal>() }
fn _707() { fn has<T: From<crosslogin_protocol::ErrorCode>>() {} has::<crosslogin_protocol::Refusal>() }
fn _708() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::Refusal>() }
fn _709() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::Refusal>() }
const _: () = { #[derive(Default, Clone, serde::Serialize, serde::Deserialize)] struct Own; impl crosslogin_protocol::Clock for Own { fn now(self: &Self) -> crosslogin_protocol::Timestamp where  { loop {} } fn sleep_until(self: &Self, _: crosslogin_protocol::Timestamp) -> crosslogin_protocol::Sleep<'_> where  { loop {} } } };
fn _710<'a>(it: crosslogin_protocol::Sleep<'a>) -> std::pin::Pin<Box<dyn std::future::Future<Output = ()> + Send + 'a>> { it }
fn _711(it: crosslogin_protocol::Timestamp) { let crosslogin_protocol::Timestamp { .. } = it;  }
const fn _712(_0: i64) { let _: crosslogin_protocol::Timestamp = crosslogin_protocol::Timestamp::from_millis(_0); }
const fn _713(_0: crosslogin_protocol::Timestamp) { let _: i64 = crosslogin_protocol::Timestamp::millis(_0); }
fn _714(_0: crosslogin_protocol::Timestamp, _1: crosslogin_protocol::Timestamp) { let _: std::time::Duration = crosslogin_protocol::Timestamp::until(_0, _1); }
fn _715(_0: crosslogin_protocol::Timestamp, _1: crosslogin_protocol::Timestamp) { let _: u64 = crosslogin_protocol::Timestamp::seconds_until(_0, _1); }
fn _716() { fn has<T: Send>() {} has::<crosslogin_protocol::Timestamp>() }
fn _717() { fn has<T: Sync>() {} has::<crosslogin_protocol::Timestamp>() }
fn _718() { fn has<T: Clone>() {} has::<crosslogin_protocol::Timestamp>() }
fn _719() { fn has<T: Copy>() {} has::<crosslogin_protocol::Timestamp>() }
fn _720() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::Timestamp>() }
fn _721() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::Timestamp>() }
fn _722() { fn has<T: Eq>() {} has::<crosslogin_protocol::Timestamp>() }
fn _723() { fn has<T: PartialOrd>() {} has::<crosslogin_protocol::Timestamp>() }
fn _724() { fn has<T: Ord>() {} has::<crosslogin_protocol::Timestamp>() }
fn _725() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::Timestamp>() }
fn _726() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::Timestamp>() }
fn _727<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::Timestamp>() }
fn _728() { fn has<T: std::ops::Add<std::time::Duration>>() {} has::<crosslogin_protocol::Timestamp>() }
fn _729(it: crosslogin_protocol::ApproveToken) { let crosslogin_protocol::ApproveToken { .. } = it;  }
fn _730(_0: &crosslogin_protocol::ApproveToken) { let _: crosslogin_protocol::TokenHash = crosslogin_protocol::ApproveToken::hash(_0); }
fn _731(_0: &crosslogin_protocol::ApproveToken) { let _: &str = crosslogin_protocol::ApproveToken::expose(_0); }
fn _732() { fn has<T: Send>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _733() { fn has<T: Sync>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _734() { fn has<T: Clone>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _735() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _736() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _737() { fn has<T: Eq>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _738() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _739() { fn has<T: From<String>>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _740() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _741<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::ApproveToken>() }
fn _742(it: crosslogin_protocol::BrowserToken) { let crosslogin_protocol::BrowserToken { .. } = it;  }
fn _743(_0: &crosslogin_protocol::BrowserToken) { let _: crosslogin_protocol::TokenHash = crosslogin_protocol::BrowserToken::hash(_0); }
fn _744(_0: &crosslogin_protocol::BrowserToken) { let _: &str = crosslogin_protocol::BrowserToken::expose(_0); }
fn _745() { fn has<T: Send>() {} has::<crosslogin_protocol::BrowserToken>() }
fn _746() { fn has<T: Sync>() {} has::<crosslogin_protocol::BrowserToken>() }
fn _747() { fn has<T: Clone>() {} has::<crosslogin_protocol::BrowserToken>() }
fn _748() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::BrowserToken>() }
fn _749() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::BrowserToken>() }
fn _750() { fn has<T: Eq>() {} has::<crosslogin_protocol::BrowserToken>() }
fn _751() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::BrowserToken>() }
fn _752() { fn has<T: From<String>>() {} has::<crosslogin_protocol::BrowserToken>() }
fn _753() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::BrowserToken>() }
fn _754<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::BrowserToken>() }
fn _755(it: crosslogin_protocol::ClaimToken) { let crosslogin_protocol::ClaimToken { .. } = it;  }
fn _756(_0: &mut impl rand::CryptoRng) { let _: crosslogin_protocol::ClaimToken = crosslogin_protocol::ClaimToken::random(_0); }
fn _757(_0: &crosslogin_protocol::ClaimToken) { let _: crosslogin_protocol::SessionId = crosslogin_protocol::ClaimToken::session_id(_0); }
fn _758() { fn has<T: Send>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _759() { fn has<T: Sync>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _760() { fn has<T: Clone>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _761() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _762() { fn has<T: Eq>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _763() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _764() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _765<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _766() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::ClaimToken>() }
fn _767(it: crosslogin_protocol::EncodingError) { let crosslogin_protocol::EncodingError {  } = it;  }
fn _768() { fn has<T: Send>() {} has::<crosslogin_protocol::EncodingError>() }
fn _769() { fn has<T: Sync>() {} has::<crosslogin_protocol::EncodingError>() }
fn _770() { fn has<T: Clone>() {} has::<crosslogin_protocol::EncodingError>() }
fn _771() { fn has<T: Copy>() {} has::<crosslogin_protocol::EncodingError>() }
fn _772() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::EncodingError>() }
fn _773() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::EncodingError>() }
fn _774() { fn has<T: Eq>() {} has::<crosslogin_protocol::EncodingError>() }
fn _775() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::EncodingError>() }
fn _776() { fn has<T: std::error::Error>() {} has::<crosslogin_protocol::EncodingError>() }
fn _777() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::EncodingError>() }
fn _778(it: crosslogin_protocol::FinalizeToken) { let crosslogin_protocol::FinalizeToken { .. } = it;  }
fn _779(_0: &crosslogin_protocol::FinalizeToken) { let _: crosslogin_protocol::TokenHash = crosslogin_protocol::FinalizeToken::hash(_0); }
fn _780(_0: &crosslogin_protocol::FinalizeToken) { let _: &str = crosslogin_protocol::FinalizeToken::expose(_0); }
fn _781() { fn has<T: Send>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _782() { fn has<T: Sync>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _783() { fn has<T: Clone>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _784() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _785() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _786() { fn has<T: Eq>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _787() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _788() { fn has<T: From<String>>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _789() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _790<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::FinalizeToken>() }
fn _791(it: crosslogin_protocol::SessionId) { let crosslogin_protocol::SessionId { .. } = it;  }
fn _792() { fn has<T: Send>() {} has::<crosslogin_protocol::SessionId>() }
fn _793() { fn has<T: Sync>() {} has::<crosslogin_protocol::SessionId>() }
fn _794() { fn has<T: Clone>() {} has::<crosslogin_protocol::SessionId>() }
fn _795() { fn has<T: Copy>() {} has::<crosslogin_protocol::SessionId>() }
fn _796() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::SessionId>() }
fn _797() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::SessionId>() }
fn _798() { fn has<T: Eq>() {} has::<crosslogin_protocol::SessionId>() }
fn _799() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::SessionId>() }
fn _800() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::SessionId>() }
fn _801<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::SessionId>() }
fn _802() { fn has<T: std::str::FromStr>() {} has::<crosslogin_protocol::SessionId>() }
fn _803() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::SessionId>() }
fn _804(it: crosslogin_protocol::SessionToken) { let crosslogin_protocol::SessionToken { .. } = it;  }
fn _805(_0: &crosslogin_protocol::SessionToken) { let _: crosslogin_protocol::TokenHash = crosslogin_protocol::SessionToken::hash(_0); }
fn _806(_0: &crosslogin_protocol::SessionToken) { let _: &str = crosslogin_protocol::SessionToken::expose(_0); }
fn _807() { fn has<T: Send>() {} has::<crosslogin_protocol::SessionToken>() }
fn _808() { fn has<T: Sync>() {} has::<crosslogin_protocol::SessionToken>() }
fn _809() { fn has<T: Clone>() {} has::<crosslogin_protocol::SessionToken>() }
fn _810() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::SessionToken>() }
fn _811() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::SessionToken>() }
fn _812() { fn has<T: Eq>() {} has::<crosslogin_protocol::SessionToken>() }
fn _813() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::SessionToken>() }
fn _814() { fn has<T: From<String>>() {} has::<crosslogin_protocol::SessionToken>() }
fn _815() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::SessionToken>() }
fn _816<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::SessionToken>() }
fn _817(it: crosslogin_protocol::TokenHash) { let crosslogin_protocol::TokenHash { .. } = it;  }
fn _818(_0: &str) { let _: crosslogin_protocol::TokenHash = crosslogin_protocol::TokenHash::of(_0); }
fn _819() { fn has<T: Send>() {} has::<crosslogin_protocol::TokenHash>() }
fn _820() { fn has<T: Sync>() {} has::<crosslogin_protocol::TokenHash>() }
fn _821() { fn has<T: Clone>() {} has::<crosslogin_protocol::TokenHash>() }
fn _822() { fn has<T: Copy>() {} has::<crosslogin_protocol::TokenHash>() }
fn _823() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_protocol::TokenHash>() }
fn _824() { fn has<T: PartialEq>() {} has::<crosslogin_protocol::TokenHash>() }
fn _825() { fn has<T: Eq>() {} has::<crosslogin_protocol::TokenHash>() }
fn _826() { fn has<T: std::hash::Hash>() {} has::<crosslogin_protocol::TokenHash>() }
fn _827() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_protocol::TokenHash>() }
fn _828<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_protocol::TokenHash>() }
fn _829() { fn has<T: std::fmt::Display>() {} has::<crosslogin_protocol::TokenHash>() }
const _: u32 = crosslogin_protocol::VERSION;
const _: () = { use crosslogin_server::async_trait; };
const _: () = { use crosslogin_server::Clock; };
const _: () = { use crosslogin_server::ErrorCode; };
const _: () = { use crosslogin_server::Sleep; };
const _: () = { use crosslogin_server::Timestamp; };
const _: () = { use crosslogin_server::Account; };
const _: () = { use crosslogin_server::Delivery; };
const _: () = { use crosslogin_server::Guard; };
fn _830(it: crosslogin_server::MasterSecret) { match it { crosslogin_server::MasterSecret::Token { module: ref _module, label: ref _label, pin: ref _pin } => { let _: &std::path::PathBuf = _module; let _: &String = _label; let _: &String = _pin; } crosslogin_server::MasterSecret::File { 0: ref _0 } => { let _: &std::path::PathBuf = _0; } _ => {} } }
fn _831() { fn has<T: Send>() {} has::<crosslogin_server::MasterSecret>() }
fn _832() { fn has<T: Sync>() {} has::<crosslogin_server::MasterSecret>() }
fn _833(it: crosslogin_server::Applicant) { let crosslogin_server::Applicant { .. } = it;  }
fn _834(_0: &crosslogin_server::Applicant) { let _: &crosslogin_protocol::message::Account = crosslogin_server::Applicant::account(_0); }
async fn _835<T: serde::de::DeserializeOwned>(_0: &crosslogin_server::Applicant, _1: &crosslogin_server::Step<'_>) { let _: Result<Vec<T>, crosslogin_server::Error> = crosslogin_server::Applicant::credentials::<T>(_0, _1).await; }
fn _836() { fn has<T: Send>() {} has::<crosslogin_server::Applicant>() }
fn _837() { fn has<T: Sync>() {} has::<crosslogin_server::Applicant>() }
fn _838() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_server::Applicant>() }
fn _839<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_server::Applicant>() }
fn _840(it: crosslogin_server::Admin) { let crosslogin_server::Admin { .. } = it;  }
async fn _841(_0: &crosslogin_server::Admin, _1: u32) { let _: Result<Vec<crosslogin_server::AccountRecord>, crosslogin_server::Error> = crosslogin_server::Admin::accounts(_0, _1).await; }
async fn _842(_0: &crosslogin_server::Admin, _1: &crosslogin_server::Listing) { let _: Result<Vec<crosslogin_server::AccountRecord>, crosslogin_server::Error> = crosslogin_server::Admin::find_accounts(_0, _1).await; }
async fn _843(_0: &crosslogin_server::Admin, _1: &str) { let _: Result<crosslogin_server::AccountRecord, crosslogin_server::Error> = crosslogin_server::Admin::account(_0, _1).await; }
async fn _844(_0: &crosslogin_server::Admin, _1: &str, _2: &str) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Admin::rename(_0, _1, _2).await; }
async fn _845(_0: &crosslogin_server::Admin, _1: &str, _2: &[String], _3: &[String]) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Admin::change_groups(_0, _1, _2, _3).await; }
async fn _846(_0: &crosslogin_server::Admin, _1: &str, _2: bool) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Admin::set_admin(_0, _1, _2).await; }
async fn _847(_0: &crosslogin_server::Admin, _1: &str) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Admin::end_sessions(_0, _1).await; }
async fn _848(_0: &crosslogin_server::Admin, _1: &str) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Admin::disable(_0, _1).await; }
async fn _849(_0: &crosslogin_server::Admin, _1: &str) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Admin::enable(_0, _1).await; }
async fn _850(_0: &crosslogin_server::Admin, _1: &str) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Admin::remove_address(_0, _1).await; }
async fn _851(_0: &crosslogin_server::Admin, _1: &str) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Admin::delete(_0, _1).await; }
async fn _852(_0: &crosslogin_server::Admin, _1: crosslogin_server::ClientSettings) { let _: Result<crosslogin_server::Registration, crosslogin_server::Error> = crosslogin_server::Admin::add_client(_0, _1).await; }
async fn _853(_0: &crosslogin_server::Admin) { let _: Result<Vec<crosslogin_server::ClientRecord>, crosslogin_server::Error> = crosslogin_server::Admin::clients(_0).await; }
async fn _854(_0: &crosslogin_server::Admin, _1: &str, _2: impl std::ops::FnOnce(&mut crosslogin_server::ClientSettings) -> Result<(), crosslogin_server::Error>) { let _: Result<crosslogin_server::ClientRecord, crosslogin_server::Error> = crosslogin_server::Admin::change_client(_0, _1, _2).await; }
async fn _855(_0: &crosslogin_server::Admin, _1: &str) { let _: Result<crosslogin_server::Registration, crosslogin_server::Error> = crosslogin_server::Admin::renew_client_secret(_0, _1).await; }
async fn _856(_0: &crosslogin_server::Admin, _1: &str) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Admin::remove_client(_0, _1).await; }
async fn _857(_0: &crosslogin_server::Admin, _1: &str, _2: Option<&str>, _3: Option<std::time::Duration>) { let _: Result<crosslogin_server::Invitation, crosslogin_server::Error> = crosslogin_server::Admin::invite(_0, _1, _2, _3).await; }
async fn _858(_0: &crosslogin_server::Admin, _1: &str, _2: crosslogin_server::Rights, _3: Option<&str>, _4: Option<std::time::Duration>) { let _: Result<crosslogin_server::Invitation, crosslogin_server::Error> = crosslogin_server::Admin::invite_with(_0, _1, _2, _3, _4).await; }
async fn _859(_0: &crosslogin_server::Admin, _1: &crosslogin_server::Listing) { let _: Result<Vec<crosslogin_server::InvitationRecord>, crosslogin_server::Error> = crosslogin_server::Admin::invitations(_0, _1).await; }
async fn _860(_0: &crosslogin_server::Admin, _1: &str) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Admin::withdraw(_0, _1).await; }
async fn _861(_0: &str) { let _: Result<crosslogin_server::Admin, crosslogin_server::BuildError> = crosslogin_server::Admin::open(_0).await; }
async fn _862(_0: &str) { let _: Result<crosslogin_server::Admin, crosslogin_server::BuildError> = crosslogin_server::Admin::open_existing(_0).await; }
async fn _863(_0: crosslogin_server::Admin) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Admin::close(_0).await; }
async fn _864(_0: &crosslogin_server::Admin, _1: &crosslogin_server::Listing) { let _: Result<Vec<crosslogin_server::EventRecord>, crosslogin_server::Error> = crosslogin_server::Admin::events(_0, _1).await; }
async fn _865(_0: &crosslogin_server::Admin, _1: &crosslogin_server::Listing) { let _: Result<Vec<crosslogin_server::EventRecord>, crosslogin_server::Error> = crosslogin_server::Admin::changes(_0, _1).await; }
async fn _866(_0: &crosslogin_server::Admin) { let _: Result<usize, crosslogin_server::Error> = crosslogin_server::Admin::rotate_website_key(_0).await; }
async fn _867(_0: &crosslogin_server::Admin, _1: bool) { let _: Result<std::time::Duration, crosslogin_server::Error> = crosslogin_server::Admin::rotate_signing_key(_0, _1).await; }
async fn _868(_0: &crosslogin_server::Admin, _1: impl std::io::Write) { let _: Result<u64, crosslogin_server::Error> = crosslogin_server::Admin::export(_0, _1).await; }
async fn _869(_0: &crosslogin_server::Admin, _1: impl std::io::BufRead) { let _: Result<u64, crosslogin_server::Error> = crosslogin_server::Admin::import(_0, _1).await; }
fn _870() { fn has<T: Send>() {} has::<crosslogin_server::Admin>() }
fn _871() { fn has<T: Sync>() {} has::<crosslogin_server::Admin>() }
fn _872(it: crosslogin_server::Invitation) { let crosslogin_server::Invitation { link: ref _link, recovers: ref _recovers, .. } = it; let _: &String = _link; let _: &bool = _recovers; }
fn _873() { fn has<T: Send>() {} has::<crosslogin_server::Invitation>() }
fn _874() { fn has<T: Sync>() {} has::<crosslogin_server::Invitation>() }
fn _875() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Invitation>() }
fn _876(it: crosslogin_server::Registration) { let crosslogin_server::Registration { client: ref _client, secret: ref _secret, .. } = it; let _: &crosslogin_server::ClientRecord = _client; let _: &Option<String> = _secret; }
fn _877() { fn has<T: Send>() {} has::<crosslogin_server::Registration>() }
fn _878() { fn has<T: Sync>() {} has::<crosslogin_server::Registration>() }
fn _879(it: crosslogin_server::Actor) { match it { crosslogin_server::Actor::Operator {  } => {  } crosslogin_server::Actor::Administrator { 0: ref _0 } => { let _: &crosslogin_protocol::message::Account = _0; } _ => {} } }
fn _880() { fn has<T: Send>() {} has::<crosslogin_server::Actor>() }
fn _881() { fn has<T: Sync>() {} has::<crosslogin_server::Actor>() }
fn _882() { fn has<T: Clone>() {} has::<crosslogin_server::Actor>() }
fn _883() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Actor>() }
fn _884() { fn has<T: PartialEq>() {} has::<crosslogin_server::Actor>() }
fn _885() { fn has<T: Eq>() {} has::<crosslogin_server::Actor>() }
fn _886() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_server::Actor>() }
fn _887(it: crosslogin_server::ClientRecord) { let crosslogin_server::ClientRecord { id: ref _id, settings: ref _settings, .. } = it; let _: &String = _id; let _: &crosslogin_server::ClientSettings = _settings; }
fn _888() { fn has<T: Send>() {} has::<crosslogin_server::ClientRecord>() }
fn _889() { fn has<T: Sync>() {} has::<crosslogin_server::ClientRecord>() }
fn _890() { fn has<T: Clone>() {} has::<crosslogin_server::ClientRecord>() }
fn _891() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::ClientRecord>() }
fn _892(it: crosslogin_server::ClientSettings) { let crosslogin_server::ClientSettings { name: ref _name, origins: ref _origins, redirect_uris: ref _redirect_uris, logout_uris: ref _logout_uris, public: ref _public, device: ref _device, groups: ref _groups, .. } = it; let _: &String = _name; let _: &Vec<String> = _origins; let _: &Vec<String> = _redirect_uris; let _: &Vec<String> = _logout_uris; let _: &bool = _public; let _: &crosslogin_server::DeviceGrant = _device; let _: &Vec<String> = _groups; }
fn _893(_0: impl Into<String>) { let _: crosslogin_server::ClientSettings = crosslogin_server::ClientSettings::named(_0); }
fn _894() { fn has<T: Send>() {} has::<crosslogin_server::ClientSettings>() }
fn _895() { fn has<T: Sync>() {} has::<crosslogin_server::ClientSettings>() }
fn _896() { fn has<T: Clone>() {} has::<crosslogin_server::ClientSettings>() }
fn _897() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::ClientSettings>() }
fn _898() { fn has<T: Default>() {} has::<crosslogin_server::ClientSettings>() }
fn _899() { fn has<T: PartialEq>() {} has::<crosslogin_server::ClientSettings>() }
fn _900() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_server::ClientSettings>() }
fn _901<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_server::ClientSettings>() }
fn _902(it: crosslogin_server::DeviceGrant) { match it { crosslogin_server::DeviceGrant::Off {  } => {  } crosslogin_server::DeviceGrant::Near {  } => {  } crosslogin_server::DeviceGrant::Anywhere {  } => {  } _ => {} } }
fn _903() { fn has<T: Send>() {} has::<crosslogin_server::DeviceGrant>() }
fn _904() { fn has<T: Sync>() {} has::<crosslogin_server::DeviceGrant>() }
fn _905() { fn has<T: Clone>() {} has::<crosslogin_server::DeviceGrant>() }
fn _906() { fn has<T: Copy>() {} has::<crosslogin_server::DeviceGrant>() }
fn _907() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::DeviceGrant>() }
fn _908() { fn has<T: Default>() {} has::<crosslogin_server::DeviceGrant>() }
fn _909() { fn has<T: PartialEq>() {} has::<crosslogin_server::DeviceGrant>() }
fn _910() { fn has<T: Eq>() {} has::<crosslogin_server::DeviceGrant>() }
fn _911() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_server::DeviceGrant>() }
fn _912<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_server::DeviceGrant>() }
fn _913(it: crosslogin_server::Grant) { let crosslogin_server::Grant { .. } = it;  }
fn _914(_0: &crosslogin_server::Grant) { let _: &crosslogin_protocol::message::Account = crosslogin_server::Grant::account(_0); }
fn _915(_0: &crosslogin_server::Grant) { let _: crosslogin_protocol::message::Delivery = crosslogin_server::Grant::delivery(_0); }
fn _916(_0: &crosslogin_server::Grant) { let _: bool = crosslogin_server::Grant::is_direct(_0); }
fn _917() { fn has<T: Send>() {} has::<crosslogin_server::Grant>() }
fn _918() { fn has<T: Sync>() {} has::<crosslogin_server::Grant>() }
fn _919() { fn has<T: Clone>() {} has::<crosslogin_server::Grant>() }
fn _920() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Grant>() }
fn _921() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_server::Grant>() }
fn _922<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_server::Grant>() }
fn _923(it: crosslogin_server::Identity) { let crosslogin_server::Identity { account: ref _account, display_name: ref _display_name, email: ref _email, groups: ref _groups, .. } = it; let _: &crosslogin_protocol::message::Account = _account; let _: &Option<String> = _display_name; let _: &Option<String> = _email; let _: &Vec<String> = _groups; }
fn _924() { fn has<T: Send>() {} has::<crosslogin_server::Identity>() }
fn _925() { fn has<T: Sync>() {} has::<crosslogin_server::Identity>() }
fn _926() { fn has<T: Clone>() {} has::<crosslogin_server::Identity>() }
fn _927() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Identity>() }
fn _928() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_server::Identity>() }
fn _929<'de>() { fn has<'de, T: serde::de::Deserialize<'de>>() {} has::<crosslogin_server::Identity>() }
fn _930() { fn has<T: From<crosslogin_protocol::message::Account>>() {} has::<crosslogin_server::Identity>() }
fn _931(it: crosslogin_server::Builder) { let crosslogin_server::Builder { .. } = it;  }
async fn _932(_0: crosslogin_server::Builder) { let _: Result<crosslogin_server::Crosslogin, crosslogin_server::BuildError> = crosslogin_server::Builder::build(_0).await; }
async fn _933(_0: crosslogin_server::Builder) { let _: Result<Vec<crosslogin_server::Finding>, crosslogin_server::BuildError> = crosslogin_server::Builder::diagnose(_0).await; }
fn _934(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::name(_0, _1); }
fn _935(_0: crosslogin_server::Builder, _1: impl Into<Vec<u8>>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::logo(_0, _1); }
fn _936(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::accent_color(_0, _1); }
fn _937(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::database(_0, _1); }
fn _938(_0: crosslogin_server::Builder, _1: crosslogin_server::Signup) { let _: crosslogin_server::Builder = crosslogin_server::Builder::signup(_0, _1); }
fn _939(_0: crosslogin_server::Builder, _1: bool) { let _: crosslogin_server::Builder = crosslogin_server::Builder::danger_allow_token(_0, _1); }
fn _940(_0: crosslogin_server::Builder, _1: std::time::Duration) { let _: crosslogin_server::Builder = crosslogin_server::Builder::login_ttl(_0, _1); }
fn _941(_0: crosslogin_server::Builder, _1: u8) { let _: crosslogin_server::Builder = crosslogin_server::Builder::digit_attempts(_0, _1); }
fn _942(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::landing(_0, _1); }
fn _943(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::cookie_name(_0, _1); }
fn _944(_0: crosslogin_server::Builder, _1: std::time::Duration, _2: std::time::Duration) { let _: crosslogin_server::Builder = crosslogin_server::Builder::session_lifetimes(_0, _1, _2); }
fn _945(_0: crosslogin_server::Builder, _1: crosslogin_server::Mail) { let _: crosslogin_server::Builder = crosslogin_server::Builder::mail(_0, _1); }
fn _946(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::mail_from(_0, _1); }
fn _947(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::trusted_proxy(_0, _1); }
fn _948(_0: crosslogin_server::Builder, _1: bool) { let _: crosslogin_server::Builder = crosslogin_server::Builder::danger_allow_preflight(_0, _1); }
fn _949(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::app_origin(_0, _1); }
fn _950(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::danger_api_key(_0, _1); }
fn _951(_0: crosslogin_server::Builder, _1: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::login_path(_0, _1); }
fn _952(_0: crosslogin_server::Builder, _1: bool) { let _: crosslogin_server::Builder = crosslogin_server::Builder::require_pairing(_0, _1); }
fn _953(_0: crosslogin_server::Builder, _1: crosslogin_protocol::server::Guard) { let _: crosslogin_server::Builder = crosslogin_server::Builder::guard(_0, _1); }
fn _954(_0: crosslogin_server::Builder, _1: bool) { let _: crosslogin_server::Builder = crosslogin_server::Builder::count_near(_0, _1); }
fn _955(_0: crosslogin_server::Builder, _1: bool) { let _: crosslogin_server::Builder = crosslogin_server::Builder::passkeys(_0, _1); }
fn _956(_0: crosslogin_server::Builder, _1: bool) { let _: crosslogin_server::Builder = crosslogin_server::Builder::passwords(_0, _1); }
fn _957(_0: crosslogin_server::Builder, _1: bool) { let _: crosslogin_server::Builder = crosslogin_server::Builder::web_identity(_0, _1); }
fn _958(_0: crosslogin_server::Builder, _1: bool) { let _: crosslogin_server::Builder = crosslogin_server::Builder::oidc(_0, _1); }
fn _959(_0: crosslogin_server::Builder, _1: crosslogin_server::MasterSecret) { let _: crosslogin_server::Builder = crosslogin_server::Builder::joint_credential(_0, _1); }
fn _960(_0: crosslogin_server::Builder, _1: Option<std::num::NonZeroU32>) { let _: crosslogin_server::Builder = crosslogin_server::Builder::rate_limit(_0, _1); }
fn _961(_0: crosslogin_server::Builder, _1: impl crosslogin_server::Method) { let _: crosslogin_server::Builder = crosslogin_server::Builder::method(_0, _1); }
fn _962(_0: crosslogin_server::Builder, _1: impl crosslogin_server::SessionIssuer) { let _: crosslogin_server::Builder = crosslogin_server::Builder::session_issuer(_0, _1); }
fn _963(_0: crosslogin_server::Builder, _1: impl crosslogin_protocol::Clock) { let _: crosslogin_server::Builder = crosslogin_server::Builder::clock(_0, _1); }
fn _964(_0: crosslogin_server::Builder, _1: impl rand::CryptoRng + Send + 'static) { let _: crosslogin_server::Builder = crosslogin_server::Builder::danger_rng(_0, _1); }
fn _965() { fn has<T: Send>() {} has::<crosslogin_server::Builder>() }
fn _966() { fn has<T: Sync>() {} has::<crosslogin_server::Builder>() }
fn _967(it: crosslogin_server::Finding) { let crosslogin_server::Finding { subject: ref _subject, detail: ref _detail, remedy: ref _remedy, .. } = it; let _: &&'static str = _subject; let _: &String = _detail; let _: &Option<String> = _remedy; }
fn _968() { fn has<T: Send>() {} has::<crosslogin_server::Finding>() }
fn _969() { fn has<T: Sync>() {} has::<crosslogin_server::Finding>() }
fn _970() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Finding>() }
fn _971(it: crosslogin_server::Error) { let crosslogin_server::Error { .. } = it;  }
fn _972(_0: crosslogin_protocol::ErrorCode, _1: impl Into<String>) { let _: crosslogin_server::Error = crosslogin_server::Error::new(_0, _1); }
fn _973(_0: impl Into<String>) { let _: crosslogin_server::Error = crosslogin_server::Error::invalid(_0); }
fn _974(_0: impl Into<String>) { let _: crosslogin_server::Error = crosslogin_server::Error::refused(_0); }
fn _975(_0: &crosslogin_server::Error) { let _: crosslogin_protocol::ErrorCode = crosslogin_server::Error::code(_0); }
fn _976() { fn has<T: Send>() {} has::<crosslogin_server::Error>() }
fn _977() { fn has<T: Sync>() {} has::<crosslogin_server::Error>() }
fn _978() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Error>() }
fn _979() { fn has<T: std::fmt::Display>() {} has::<crosslogin_server::Error>() }
fn _980() { fn has<T: axum::response::IntoResponse>() {} has::<crosslogin_server::Error>() }
fn _981(it: crosslogin_server::Admission) { let crosslogin_server::Admission { .. } = it;  }
fn _982(_0: &crosslogin_server::Admission) { let _: std::time::Duration = crosslogin_server::Admission::idle_timeout(_0); }
fn _983() { fn has<T: Send>() {} has::<crosslogin_server::Admission>() }
fn _984() { fn has<T: Sync>() {} has::<crosslogin_server::Admission>() }
fn _985(it: crosslogin_server::Mail) { match it { crosslogin_server::Mail::Smtp { 0: ref _0 } => { let _: &String = _0; } crosslogin_server::Mail::Folder { 0: ref _0 } => { let _: &std::path::PathBuf = _0; } _ => {} } }
fn _986() { fn has<T: Send>() {} has::<crosslogin_server::Mail>() }
fn _987() { fn has<T: Sync>() {} has::<crosslogin_server::Mail>() }
fn _988() { fn has<T: Clone>() {} has::<crosslogin_server::Mail>() }
fn _989<T: >(it: crosslogin_server::Credential<T>) { let crosslogin_server::Credential { identity: ref _identity, data: ref _data, .. } = it; let _: &crosslogin_server::Identity = _identity; let _: &T = _data; }
const _: () = { #[derive(Default, Clone, serde::Serialize, serde::Deserialize)] struct Own; impl crosslogin_server::Method for Own { fn name(self: &Self) -> &str where  { loop {} } fn log_in<'life0, 'life1, 'life2, 'async_trait>(self: &'life0 Self, _: &'life1 crosslogin_server::Step<'life2>) -> std::pin::Pin<Box<dyn std::future::Future<Output = Result<crosslogin_server::Progress, crosslogin_server::Error>> + Send + 'async_trait>> where Self: 'async_trait, 'life0: 'async_trait, 'life1: 'async_trait, 'life2: 'async_trait { loop {} } } };
fn _990<T: >(it: crosslogin_server::NewCredential<T>) { let crosslogin_server::NewCredential { id: ref _id, data: ref _data, synced: ref _synced, replaces: ref _replaces, .. } = it; let _: &String = _id; let _: &T = _data; let _: &Option<bool> = _synced; let _: &bool = _replaces; }
fn _991<T: >(_0: impl Into<String>, _1: T) { let _: crosslogin_server::NewCredential<T> = crosslogin_server::NewCredential::new(_0, _1); }
fn _992(it: crosslogin_server::Progress) { match it { crosslogin_server::Progress::Continue { 0: ref _0 } => { let _: &serde_json::value::Value = _0; } crosslogin_server::Progress::Authenticated { 0: ref _0 } => { let _: &crosslogin_server::Identity = _0; } _ => {} } }
fn _993() { fn has<T: Send>() {} has::<crosslogin_server::Progress>() }
fn _994() { fn has<T: Sync>() {} has::<crosslogin_server::Progress>() }
fn _995() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Progress>() }
fn _996<'a>(it: crosslogin_server::Step<'a>) { let crosslogin_server::Step { .. } = it;  }
fn _997(_0: &crosslogin_server::Step<'_>, _1: &impl serde::ser::Serialize) { let _: Result<String, crosslogin_server::Error> = crosslogin_server::Step::remember(_0, _1); }
async fn _998<T: serde::de::DeserializeOwned>(_0: &crosslogin_server::Step<'_>, _1: &str) { let _: Result<T, crosslogin_server::Error> = crosslogin_server::Step::recall::<T>(_0, _1).await; }
fn _999<T: serde::de::DeserializeOwned>(_0: &crosslogin_server::Step<'_>, _1: &str) { let _: Result<T, crosslogin_server::Error> = crosslogin_server::Step::peek::<T>(_0, _1); }
async fn _1000(_0: &crosslogin_server::Step<'_>, _1: &str) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Step::spend(_0, _1).await; }
async fn _1001(_0: &crosslogin_server::Step<'_>) { let _: Result<crosslogin_server::Applicant, crosslogin_server::Error> = crosslogin_server::Step::applicant(_0).await; }
async fn _1002(_0: &crosslogin_server::Step<'_>, _1: &str) { let _: Result<crosslogin_server::Applicant, crosslogin_server::Error> = crosslogin_server::Step::applicant_or_named(_0, _1).await; }
async fn _1003<T: serde::ser::Serialize>(_0: &crosslogin_server::Step<'_>, _1: crosslogin_server::Applicant, _2: crosslogin_server::NewCredential<T>) { let _: Result<crosslogin_server::Identity, crosslogin_server::Error> = crosslogin_server::Step::enrol::<T>(_0, _1, _2).await; }
async fn _1004<T: serde::de::DeserializeOwned>(_0: &crosslogin_server::Step<'_>, _1: &str) { let _: Result<Option<crosslogin_server::Credential<T>>, crosslogin_server::Error> = crosslogin_server::Step::credential::<T>(_0, _1).await; }
async fn _1005(_0: &crosslogin_server::Step<'_>, _1: &str) { let _: Result<Option<String>, crosslogin_server::Error> = crosslogin_server::Step::account_id(_0, _1).await; }
async fn _1006<T: serde::ser::Serialize>(_0: &crosslogin_server::Step<'_>, _1: crosslogin_server::Credential<T>, _2: crosslogin_server::NewCredential<T>) { let _: Result<crosslogin_server::Identity, crosslogin_server::Error> = crosslogin_server::Step::update::<T>(_0, _1, _2).await; }
fn _1007<'a, T: serde::de::DeserializeOwned>(_0: &crosslogin_server::Step<'a>) { let _: Result<T, crosslogin_server::Error> = crosslogin_server::Step::fields::<T>(_0); }
fn _1008<'a>(_0: &crosslogin_server::Step<'a>) { let _: &axum::http::HeaderMap = crosslogin_server::Step::headers(_0); }
fn _1009<'a>(_0: &crosslogin_server::Step<'a>, _1: axum::http::HeaderName, _2: axum::http::HeaderValue) { let _: () = crosslogin_server::Step::reply_with(_0, _1, _2); }
fn _1010<'a>(_0: &crosslogin_server::Step<'a>) { let _: crosslogin_protocol::Timestamp = crosslogin_server::Step::now(_0); }
fn _1011<'a>() { fn has<'a, T: Send>() {} has::<crosslogin_server::Step<'a>>() }
fn _1012<'a>() { fn has<'a, T: Sync>() {} has::<crosslogin_server::Step<'a>>() }
fn _1013(it: crosslogin_server::WebIdentityUser) { let crosslogin_server::WebIdentityUser { .. } = it;  }
fn _1014(_0: &crosslogin_server::WebIdentityUser) { let _: &str = crosslogin_server::WebIdentityUser::uid(_0); }
fn _1015(_0: &crosslogin_server::WebIdentityUser) { let _: &[String] = crosslogin_server::WebIdentityUser::former_uids(_0); }
fn _1016() { fn has<T: Send>() {} has::<crosslogin_server::WebIdentityUser>() }
fn _1017() { fn has<T: Sync>() {} has::<crosslogin_server::WebIdentityUser>() }
fn _1018() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::WebIdentityUser>() }
fn _1019() { fn has<T: axum::response::IntoResponseParts>() {} has::<crosslogin_server::WebIdentityUser>() }
fn _1020() { let _: String = crosslogin_server::openapi(); }
fn _1021(it: crosslogin_server::Crosslogin) { let crosslogin_server::Crosslogin { .. } = it;  }
fn _1022(_0: impl Into<String>) { let _: crosslogin_server::Builder = crosslogin_server::Crosslogin::builder(_0); }
fn _1023<S: >(_0: &crosslogin_server::Crosslogin) { let _: axum::Router<S> = crosslogin_server::Crosslogin::router::<S>(_0); }
fn _1024(_0: &crosslogin_server::Crosslogin, _1: &str) { let _: String = crosslogin_server::Crosslogin::path(_0, _1); }
fn _1025(_0: &crosslogin_server::Crosslogin) { let _: &str = crosslogin_server::Crosslogin::cookie_name(_0); }
fn _1026(_0: &crosslogin_server::Crosslogin, _1: std::net::IpAddr) { let _: Option<crosslogin_server::Admission> = crosslogin_server::Crosslogin::admit(_0, _1); }
fn _1027(_0: &crosslogin_server::Crosslogin) { let _: () = crosslogin_server::Crosslogin::release_held_requests(_0); }
async fn _1028(_0: &crosslogin_server::Crosslogin) { let _: Result<(), crosslogin_server::Error> = crosslogin_server::Crosslogin::close(_0).await; }
fn _1029() { fn has<T: Send>() {} has::<crosslogin_server::Crosslogin>() }
fn _1030() { fn has<T: Sync>() {} has::<crosslogin_server::Crosslogin>() }
fn _1031() { fn has<T: Clone>() {} has::<crosslogin_server::Crosslogin>() }
fn _1032(it: crosslogin_server::LoggedIn) { let crosslogin_server::LoggedIn { 0: ref _0 } = it; let _: &crosslogin_protocol::message::Account = _0; }
fn _1033() { fn has<T: Send>() {} has::<crosslogin_server::LoggedIn>() }
fn _1034() { fn has<T: Sync>() {} has::<crosslogin_server::LoggedIn>() }
fn _1035() { fn has<T: Clone>() {} has::<crosslogin_server::LoggedIn>() }
fn _1036() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::LoggedIn>() }
fn _1037(it: crosslogin_server::Session) { let crosslogin_server::Session { .. } = it;  }
fn _1038(_0: impl Into<String>, _1: std::time::Duration) { let _: crosslogin_server::Session = crosslogin_server::Session::new(_0, _1); }
fn _1039() { fn has<T: Send>() {} has::<crosslogin_server::Session>() }
fn _1040() { fn has<T: Sync>() {} has::<crosslogin_server::Session>() }
fn _1041() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Session>() }
const _: () = { #[derive(Default, Clone, serde::Serialize, serde::Deserialize)] struct Own; impl crosslogin_server::SessionIssuer for Own { fn issue<'life0, 'life1, 'async_trait>(self: &'life0 Self, _: &'life1 crosslogin_server::Grant) -> std::pin::Pin<Box<dyn std::future::Future<Output = Result<crosslogin_server::Session, crosslogin_server::Error>> + Send + 'async_trait>> where Self: 'async_trait, 'life0: 'async_trait, 'life1: 'async_trait { loop {} } } };
fn _1042(it: crosslogin_server::BuildError) { match it { crosslogin_server::BuildError::Setting { setting: ref _setting, reason: ref _reason } => { let _: &&'static str = _setting; let _: &String = _reason; } crosslogin_server::BuildError::Database { 0: ref _0 } => { let _: &String = _0; } crosslogin_server::BuildError::Absent { 0: ref _0 } => { let _: &String = _0; } _ => {} } }
fn _1043() { fn has<T: Send>() {} has::<crosslogin_server::BuildError>() }
fn _1044() { fn has<T: Sync>() {} has::<crosslogin_server::BuildError>() }
fn _1045() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::BuildError>() }
fn _1046() { fn has<T: std::error::Error>() {} has::<crosslogin_server::BuildError>() }
fn _1047() { fn has<T: std::fmt::Display>() {} has::<crosslogin_server::BuildError>() }
fn _1048(it: crosslogin_server::Signup) { match it { crosslogin_server::Signup::Invite {  } => {  } crosslogin_server::Signup::Email {  } => {  } crosslogin_server::Signup::Open {  } => {  } _ => {} } }
fn _1049() { fn has<T: Send>() {} has::<crosslogin_server::Signup>() }
fn _1050() { fn has<T: Sync>() {} has::<crosslogin_server::Signup>() }
fn _1051() { fn has<T: Clone>() {} has::<crosslogin_server::Signup>() }
fn _1052() { fn has<T: Copy>() {} has::<crosslogin_server::Signup>() }
fn _1053() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Signup>() }
fn _1054() { fn has<T: PartialEq>() {} has::<crosslogin_server::Signup>() }
fn _1055() { fn has<T: Eq>() {} has::<crosslogin_server::Signup>() }
fn _1056(it: crosslogin_server::AccountRecord) { let crosslogin_server::AccountRecord { id: ref _id, name: ref _name, email: ref _email, created_at: ref _created_at, disabled_at: ref _disabled_at, groups: ref _groups, admin: ref _admin, .. } = it; let _: &String = _id; let _: &String = _name; let _: &Option<String> = _email; let _: &i64 = _created_at; let _: &Option<i64> = _disabled_at; let _: &Vec<String> = _groups; let _: &bool = _admin; }
fn _1057() { fn has<T: Send>() {} has::<crosslogin_server::AccountRecord>() }
fn _1058() { fn has<T: Sync>() {} has::<crosslogin_server::AccountRecord>() }
fn _1059() { fn has<T: Clone>() {} has::<crosslogin_server::AccountRecord>() }
fn _1060() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::AccountRecord>() }
fn _1061() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_server::AccountRecord>() }
fn _1062(it: crosslogin_server::EventRecord) { let crosslogin_server::EventRecord { at: ref _at, kind: ref _kind, detail: ref _detail, account_id: ref _account_id, account_name: ref _account_name, by: ref _by, .. } = it; let _: &i64 = _at; let _: &String = _kind; let _: &String = _detail; let _: &String = _account_id; let _: &Option<String> = _account_name; let _: &Option<crosslogin_server::Actor> = _by; }
fn _1063() { fn has<T: Send>() {} has::<crosslogin_server::EventRecord>() }
fn _1064() { fn has<T: Sync>() {} has::<crosslogin_server::EventRecord>() }
fn _1065() { fn has<T: Clone>() {} has::<crosslogin_server::EventRecord>() }
fn _1066() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::EventRecord>() }
fn _1067() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_server::EventRecord>() }
fn _1068(it: crosslogin_server::InvitationRecord) { let crosslogin_server::InvitationRecord { id: ref _id, name: ref _name, account_id: ref _account_id, rights: ref _rights, expires_at: ref _expires_at, .. } = it; let _: &String = _id; let _: &String = _name; let _: &Option<String> = _account_id; let _: &crosslogin_server::Rights = _rights; let _: &i64 = _expires_at; }
fn _1069() { fn has<T: Send>() {} has::<crosslogin_server::InvitationRecord>() }
fn _1070() { fn has<T: Sync>() {} has::<crosslogin_server::InvitationRecord>() }
fn _1071() { fn has<T: Clone>() {} has::<crosslogin_server::InvitationRecord>() }
fn _1072() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::InvitationRecord>() }
fn _1073() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_server::InvitationRecord>() }
fn _1074(it: crosslogin_server::Listing) { let crosslogin_server::Listing { search: ref _search, offset: ref _offset, limit: ref _limit, .. } = it; let _: &String = _search; let _: &u32 = _offset; let _: &u32 = _limit; }
fn _1075(_0: u32) { let _: crosslogin_server::Listing = crosslogin_server::Listing::first(_0); }
fn _1076() { fn has<T: Send>() {} has::<crosslogin_server::Listing>() }
fn _1077() { fn has<T: Sync>() {} has::<crosslogin_server::Listing>() }
fn _1078() { fn has<T: Clone>() {} has::<crosslogin_server::Listing>() }
fn _1079() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Listing>() }
fn _1080(it: crosslogin_server::Rights) { let crosslogin_server::Rights { groups: ref _groups, admin: ref _admin, .. } = it; let _: &Vec<String> = _groups; let _: &bool = _admin; }
fn _1081() { fn has<T: Send>() {} has::<crosslogin_server::Rights>() }
fn _1082() { fn has<T: Sync>() {} has::<crosslogin_server::Rights>() }
fn _1083() { fn has<T: Clone>() {} has::<crosslogin_server::Rights>() }
fn _1084() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_server::Rights>() }
fn _1085() { fn has<T: Default>() {} has::<crosslogin_server::Rights>() }
fn _1086() { fn has<T: PartialEq>() {} has::<crosslogin_server::Rights>() }
fn _1087() { fn has<T: Eq>() {} has::<crosslogin_server::Rights>() }
fn _1088() { fn has<T: serde::ser::Serialize>() {} has::<crosslogin_server::Rights>() }
fn _1089(it: crosslogin_sim_kit::terminal::Screen) { let crosslogin_sim_kit::terminal::Screen { .. } = it;  }
fn _1090(_0: &mut crosslogin_sim_kit::terminal::Screen, _1: impl std::fmt::Display) { let _: () = crosslogin_sim_kit::terminal::Screen::say(_0, _1); }
fn _1091(_0: &mut crosslogin_sim_kit::terminal::Screen, _1: impl std::fmt::Display) { let _: () = crosslogin_sim_kit::terminal::Screen::prompt(_0, _1); }
fn _1092(_0: &mut crosslogin_sim_kit::terminal::Screen, _1: &'static str) { let _: () = crosslogin_sim_kit::terminal::Screen::wait(_0, _1); }
fn _1093() { fn has<T: Send>() {} has::<crosslogin_sim_kit::terminal::Screen>() }
fn _1094() { fn has<T: Sync>() {} has::<crosslogin_sim_kit::terminal::Screen>() }
fn _1095() { fn has<T: Default>() {} has::<crosslogin_sim_kit::terminal::Screen>() }
fn _1096() { fn has<T: std::ops::Drop>() {} has::<crosslogin_sim_kit::terminal::Screen>() }
fn _1097(it: crosslogin_sim_kit::terminal::Keyboard) { let crosslogin_sim_kit::terminal::Keyboard { .. } = it;  }
async fn _1098(_0: &mut crosslogin_sim_kit::terminal::Keyboard) { let _: Option<String> = crosslogin_sim_kit::terminal::Keyboard::line(_0).await; }
fn _1099() { fn has<T: Send>() {} has::<crosslogin_sim_kit::terminal::Keyboard>() }
fn _1100() { fn has<T: Sync>() {} has::<crosslogin_sim_kit::terminal::Keyboard>() }
fn _1101() { fn has<T: Default>() {} has::<crosslogin_sim_kit::terminal::Keyboard>() }
fn _1102(_0: &[crosslogin_protocol::pairing::Pairing]) { let _: () = crosslogin_sim_kit::terminal::list_pairings(_0); }
fn _1103(_0: bool, _1: &str) { let _: anyhow::Result<()> = crosslogin_sim_kit::terminal::report_unpairing(_0, _1); }
async fn _1104() { let _: () = crosslogin_sim_kit::terminal::interrupted().await; }
async fn _1105(_0: impl std::future::Future<Output = anyhow::Result<()>>) { let _: std::process::ExitCode = crosslogin_sim_kit::terminal::run(_0).await; }
fn _1106(it: crosslogin_sim_kit::SystemClock) { let crosslogin_sim_kit::SystemClock { .. } = it;  }
fn _1107() { fn has<T: Send>() {} has::<crosslogin_sim_kit::SystemClock>() }
fn _1108() { fn has<T: Sync>() {} has::<crosslogin_sim_kit::SystemClock>() }
fn _1109() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_sim_kit::SystemClock>() }
fn _1110() { fn has<T: Default>() {} has::<crosslogin_sim_kit::SystemClock>() }
fn _1111() { fn has<T: crosslogin_protocol::Clock>() {} has::<crosslogin_sim_kit::SystemClock>() }
const _: () = { #[derive(Default, Clone, serde::Serialize, serde::Deserialize)] struct Own; impl crosslogin_sim_kit::Contents for Own { const NAME: &str = loop {}; const VERSION: u64 = loop {}; } };
fn _1112(it: crosslogin_sim_kit::FileError) { let crosslogin_sim_kit::FileError { .. } = it;  }
fn _1113() { fn has<T: Send>() {} has::<crosslogin_sim_kit::FileError>() }
fn _1114() { fn has<T: Sync>() {} has::<crosslogin_sim_kit::FileError>() }
fn _1115() { fn has<T: std::fmt::Debug>() {} has::<crosslogin_sim_kit::FileError>() }
fn _1116() { fn has<T: std::error::Error>() {} has::<crosslogin_sim_kit::FileError>() }
fn _1117() { fn has<T: std::fmt::Display>() {} has::<crosslogin_sim_kit::FileError>() }
fn _1118<T: >(it: crosslogin_sim_kit::PrivateFile<T>) { let crosslogin_sim_kit::PrivateFile { .. } = it;  }
fn _1119<T: crosslogin_sim_kit::Contents>(_0: std::path::PathBuf) { let _: crosslogin_sim_kit::PrivateFile<T> = crosslogin_sim_kit::PrivateFile::new(_0); }
fn _1120<T: crosslogin_sim_kit::Contents>(_0: &crosslogin_sim_kit::PrivateFile<T>) { let _: Result<T, crosslogin_sim_kit::FileError> = crosslogin_sim_kit::PrivateFile::read(_0); }
fn _1121<T: crosslogin_sim_kit::Contents, R: >(_0: &crosslogin_sim_kit::PrivateFile<T>, _1: impl std::ops::FnOnce(&mut T) -> R) { let _: Result<R, crosslogin_sim_kit::FileError> = crosslogin_sim_kit::PrivateFile::change::<R>(_0, _1); }
fn _1122(it: crosslogin_sim_kit::Reply) { let crosslogin_sim_kit::Reply { answer: ref _answer, .. } = it; let _: &crosslogin_protocol::exchange::Answer = _answer; }
fn _1123(_0: &crosslogin_sim_kit::Reply, _1: &'static str) { let _: Option<&str> = crosslogin_sim_kit::Reply::header(_0, _1); }
fn _1124(_0: &crosslogin_sim_kit::Reply, _1: &'static str) { fn has<'a>(_: impl std::iter::Iterator<Item = &'a str>) {} has(crosslogin_sim_kit::Reply::headers(_0, _1)); }
fn _1125() { fn has<T: Send>() {} has::<crosslogin_sim_kit::Reply>() }
fn _1126() { fn has<T: Sync>() {} has::<crosslogin_sim_kit::Reply>() }
fn _1127(it: crosslogin_sim_kit::Site) { let crosslogin_sim_kit::Site { .. } = it;  }
fn _1128(_0: crosslogin_protocol::Origin, _1: &str, _2: std::sync::Arc<dyn crosslogin_protocol::Clock>) { let _: Result<crosslogin_sim_kit::Site, crosslogin_protocol::exchange::Failure> = crosslogin_sim_kit::Site::new(_0, _1, _2); }
async fn _1129(_0: &crosslogin_sim_kit::Site, _1: impl std::ops::FnMut() -> ()) { let _: Result<Option<crosslogin_protocol::well_known::WellKnown>, crosslogin_protocol::exchange::Failure> = crosslogin_sim_kit::Site::discover(_0, _1).await; }
async fn _1130(_0: &crosslogin_sim_kit::Site, _1: &crosslogin_protocol::exchange::Call) { let _: crosslogin_sim_kit::Reply = crosslogin_sim_kit::Site::perform(_0, _1).await; }
async fn _1131(_0: &crosslogin_sim_kit::Site, _1: &crosslogin_protocol::exchange::Call, _2: &[(&str,String,)]) { let _: crosslogin_sim_kit::Reply = crosslogin_sim_kit::Site::perform_with(_0, _1, _2).await; }
async fn _1132<T: serde::de::DeserializeOwned>(_0: &crosslogin_sim_kit::Site, _1: &crosslogin_protocol::SameOriginPath, _2: &serde_json::value::Value) { let _: Result<T, crosslogin_protocol::exchange::Fault> = crosslogin_sim_kit::Site::ask::<T>(_0, _1, _2).await; }
async fn _1133<T: , F: std::future::Future<Output = Result<T, crosslogin_protocol::exchange::Fault>>>(_0: &crosslogin_sim_kit::Site, _1: impl std::ops::FnMut() -> F, _2: impl std::ops::FnMut() -> ()) { let _: Result<T, crosslogin_protocol::exchange::Failure> = crosslogin_sim_kit::Site::patiently::<T,F>(_0, _1, _2).await; }
async fn _1134(_0: &crosslogin_sim_kit::Site, _1: &crosslogin_protocol::SameOriginPath, _2: Option<&serde_json::value::Value>, _3: &[(&str,String,)]) { let _: crosslogin_sim_kit::Reply = crosslogin_sim_kit::Site::send(_0, _1, _2, _3).await; }
fn _1135() { fn has<T: Send>() {} has::<crosslogin_sim_kit::Site>() }
fn _1136() { fn has<T: Sync>() {} has::<crosslogin_sim_kit::Site>() }
fn _1137() { fn has<'a>(_: impl rand::CryptoRng) {} has(crosslogin_sim_kit::rng()); }
fn _1138(_0: &impl std::fmt::Display) { let _: std::io::Result<Vec<u8>> = browser_sim::qr::png(_0); }
fn _1139(_0: &impl std::fmt::Display) { let _: std::io::Result<String> = browser_sim::qr::text(_0); }
const _: () = { use browser_sim::Advance; };
const _: () = { use browser_sim::Delivery; };
fn _1140(it: browser_sim::Profile) { let browser_sim::Profile { .. } = it;  }
fn _1141(_0: impl Into<std::path::PathBuf>) { let _: browser_sim::Profile = browser_sim::Profile::new(_0); }
fn _1142(_0: &browser_sim::Profile) { let _: Result<Vec<crosslogin_protocol::pairing::Pairing>, crosslogin_sim_kit::FileError> = browser_sim::Profile::pairings(_0); }
fn _1143(_0: &browser_sim::Profile, _1: Option<&crosslogin_protocol::Origin>) { let _: Result<crosslogin_protocol::pairing::Pairing, crosslogin_sim_kit::FileError> = browser_sim::Profile::pair(_0, _1); }
fn _1144(_0: &browser_sim::Profile, _1: &str) { let _: Result<bool, crosslogin_sim_kit::FileError> = browser_sim::Profile::unpair(_0, _1); }
fn _1145() { fn has<T: Send>() {} has::<browser_sim::Profile>() }
fn _1146() { fn has<T: Sync>() {} has::<browser_sim::Profile>() }
fn _1147() { fn has<T: Clone>() {} has::<browser_sim::Profile>() }
fn _1148(it: browser_sim::Options) { let browser_sim::Options { origin: ref _origin, login: ref _login, claim: ref _claim, approve: ref _approve, finalize: ref _finalize, deliver: ref _deliver, advance: ref _advance, pairings: ref _pairings, profile: ref _profile, asks: ref _asks, clock: ref _clock, .. } = it; let _: &crosslogin_protocol::Origin = _origin; let _: &Option<crosslogin_protocol::SameOriginPath> = _login; let _: &Option<crosslogin_protocol::SameOriginPath> = _claim; let _: &Option<crosslogin_protocol::SameOriginPath> = _approve; let _: &Option<crosslogin_protocol::SameOriginPath> = _finalize; let _: &crosslogin_protocol::message::Delivery = _deliver; let _: &crosslogin_protocol::browser::Advance = _advance; let _: &Vec<crosslogin_protocol::pairing::Pairing> = _pairings; let _: &Option<browser_sim::Profile> = _profile; let _: &bool = _asks; let _: &std::sync::Arc<dyn crosslogin_protocol::Clock> = _clock; }
fn _1149(_0: crosslogin_protocol::Origin) { let _: browser_sim::Options = browser_sim::Options::new(_0); }
fn _1150() { fn has<T: Send>() {} has::<browser_sim::Options>() }
fn _1151() { fn has<T: Sync>() {} has::<browser_sim::Options>() }
fn _1152() { fn has<T: Clone>() {} has::<browser_sim::Options>() }
const _: () = { #[derive(Default, Clone, serde::Serialize, serde::Deserialize)] struct Own; impl browser_sim::Person for Own { fn show_link(self: &mut Self, _: &crosslogin_protocol::Link) -> std::io::Result<()> where  { loop {} } fn notice(self: &mut Self, _: browser_sim::Notice) -> () where  { loop {} } fn act<'life0, 'async_trait>(self: &'life0 mut Self, _: bool) -> std::pin::Pin<Box<dyn std::future::Future<Output = browser_sim::Act> + Send + 'async_trait>> where Self: 'async_trait, 'life0: 'async_trait { loop {} } } };
fn _1153(it: browser_sim::Notice) { match it { browser_sim::Notice::Digits { digits: ref _digits, account_hint: ref _account_hint } => { let _: &crosslogin_protocol::Digits = _digits; let _: &String = _account_hint; } browser_sim::Notice::OtherAccount { account_hint: ref _account_hint } => { let _: &String = _account_hint; } browser_sim::Notice::Relayed {  } => {  } browser_sim::Notice::NotYet {  } => {  } browser_sim::Notice::Retrying {  } => {  } _ => {} } }
fn _1154() { fn has<T: Send>() {} has::<browser_sim::Notice>() }
fn _1155() { fn has<T: Sync>() {} has::<browser_sim::Notice>() }
fn _1156() { fn has<T: Clone>() {} has::<browser_sim::Notice>() }
fn _1157() { fn has<T: std::fmt::Debug>() {} has::<browser_sim::Notice>() }
fn _1158() { fn has<T: PartialEq>() {} has::<browser_sim::Notice>() }
fn _1159() { fn has<T: Eq>() {} has::<browser_sim::Notice>() }
fn _1160(it: browser_sim::Act) { match it { browser_sim::Act::Press {  } => {  } browser_sim::Act::Cancel {  } => {  } } }
fn _1161() { fn has<T: Send>() {} has::<browser_sim::Act>() }
fn _1162() { fn has<T: Sync>() {} has::<browser_sim::Act>() }
fn _1163() { fn has<T: Clone>() {} has::<browser_sim::Act>() }
fn _1164() { fn has<T: Copy>() {} has::<browser_sim::Act>() }
fn _1165() { fn has<T: std::fmt::Debug>() {} has::<browser_sim::Act>() }
fn _1166() { fn has<T: PartialEq>() {} has::<browser_sim::Act>() }
fn _1167() { fn has<T: Eq>() {} has::<browser_sim::Act>() }
fn _1168(it: browser_sim::Session) { let browser_sim::Session { account: ref _account, credential: ref _credential, redirect: ref _redirect, .. } = it; let _: &crosslogin_protocol::message::Account = _account; let _: &secrecy::SecretString = _credential; let _: &Option<crosslogin_protocol::Address> = _redirect; }
fn _1169() { fn has<T: Send>() {} has::<browser_sim::Session>() }
fn _1170() { fn has<T: Sync>() {} has::<browser_sim::Session>() }
fn _1171() { fn has<T: Clone>() {} has::<browser_sim::Session>() }
fn _1172() { fn has<T: std::fmt::Debug>() {} has::<browser_sim::Session>() }
fn _1173(it: browser_sim::Error) { match it { browser_sim::Error::Login { 0: ref _0 } => { let _: &crosslogin_protocol::exchange::Failure = _0; } browser_sim::Error::NoPath { 0: ref _0 } => { let _: &&'static str = _0; } browser_sim::Error::Show { 0: ref _0 } => { let _: &std::io::Error = _0; } browser_sim::Error::Profile { 0: ref _0 } => { let _: &crosslogin_sim_kit::FileError = _0; } _ => {} } }
fn _1174(_0: &browser_sim::Error) { let _: &'static str = browser_sim::Error::code(_0); }
fn _1175() { fn has<T: Send>() {} has::<browser_sim::Error>() }
fn _1176() { fn has<T: Sync>() {} has::<browser_sim::Error>() }
fn _1177() { fn has<T: std::fmt::Debug>() {} has::<browser_sim::Error>() }
fn _1178() { fn has<T: std::error::Error>() {} has::<browser_sim::Error>() }
fn _1179() { fn has<T: std::fmt::Display>() {} has::<browser_sim::Error>() }
fn _1180() { fn has<T: From<crosslogin_protocol::exchange::Failure>>() {} has::<browser_sim::Error>() }
fn _1181() { fn has<T: From<crosslogin_sim_kit::FileError>>() {} has::<browser_sim::Error>() }
async fn _1182(_0: &browser_sim::Options, _1: &mut impl browser_sim::Person) { let _: Result<browser_sim::Session, browser_sim::Error> = browser_sim::login(_0, _1).await; }
async fn _1183(_0: &browser_sim::Options, _1: crosslogin_protocol::SameOriginPath, _2: &mut impl browser_sim::Person) { let _: Result<Option<browser_sim::Session>, browser_sim::Error> = browser_sim::open(_0, _1, _2).await; }
const _: &str = app_sim::camera::THREAD_NAME;
fn _1184(it: app_sim::camera::ScanError) { match it { app_sim::camera::ScanError::Unreadable { 0: ref _0 } => { let _: &String = _0; } app_sim::camera::ScanError::TooLarge {  } => {  } app_sim::camera::ScanError::NoCode {  } => {  } app_sim::camera::ScanError::TooSlow {  } => {  } app_sim::camera::ScanError::Link { 0: ref _0 } => { let _: &crosslogin_protocol::LinkError = _0; } app_sim::camera::ScanError::Pairing { 0: ref _0 } => { let _: &crosslogin_protocol::pairing::NotAPairingCode = _0; } app_sim::camera::ScanError::Several {  } => {  } _ => {} } }
fn _1185() { fn has<T: Send>() {} has::<app_sim::camera::ScanError>() }
fn _1186() { fn has<T: Sync>() {} has::<app_sim::camera::ScanError>() }
fn _1187() { fn has<T: std::fmt::Debug>() {} has::<app_sim::camera::ScanError>() }
fn _1188() { fn has<T: PartialEq>() {} has::<app_sim::camera::ScanError>() }
fn _1189() { fn has<T: Eq>() {} has::<app_sim::camera::ScanError>() }
fn _1190() { fn has<T: std::error::Error>() {} has::<app_sim::camera::ScanError>() }
fn _1191() { fn has<T: std::fmt::Display>() {} has::<app_sim::camera::ScanError>() }
fn _1192(_0: Vec<u8>) { let _: Result<crosslogin_protocol::Link, app_sim::camera::ScanError> = app_sim::camera::scan(_0); }
fn _1193(_0: Vec<u8>) { let _: Result<crosslogin_protocol::pairing::Pairing, app_sim::camera::ScanError> = app_sim::camera::scan_pairing(_0); }
const _: () = { use app_sim::Decision; };
fn _1194(it: app_sim::Error) { match it { app_sim::Error::Service { 0: ref _0 } => { let _: &crosslogin_protocol::exchange::Failure = _0; } app_sim::Error::Vault { 0: ref _0 } => { let _: &crosslogin_sim_kit::FileError = _0; } app_sim::Error::Declined {  } => {  } app_sim::Error::NoCredential { 0: ref _0, 1: ref _1 } => { let _: &&'static str = _0; let _: &String = _1; } app_sim::Error::ForeignChallenge { host: ref _host, rp_id: ref _rp_id } => { let _: &String = _host; let _: &String = _rp_id; } app_sim::Error::NoMethod { 0: ref _0, 1: ref _1 } => { let _: &&'static str = _0; let _: &Vec<String> = _1; } app_sim::Error::NoPassword {  } => {  } app_sim::Error::NotBuilt {  } => {  } app_sim::Error::NotPaired {  } => {  } app_sim::Error::BadExport {  } => {  } app_sim::Error::NoSignup {  } => {  } app_sim::Error::Unconfirmed {  } => {  } app_sim::Error::Authenticator { 0: ref _0 } => { let _: &String = _0; } _ => {} } }
fn _1195(_0: &app_sim::Error) { let _: &'static str = app_sim::Error::code(_0); }
fn _1196() { fn has<T: Send>() {} has::<app_sim::Error>() }
fn _1197() { fn has<T: Sync>() {} has::<app_sim::Error>() }
fn _1198() { fn has<T: std::fmt::Debug>() {} has::<app_sim::Error>() }
fn _1199() { fn has<T: std::error::Error>() {} has::<app_sim::Error>() }
fn _1200() { fn has<T: std::fmt::Display>() {} has::<app_sim::Error>() }
fn _1201() { fn has<T: From<crosslogin_protocol::exchange::Failure>>() {} has::<app_sim::Error>() }
fn _1202() { fn has<T: From<crosslogin_sim_kit::FileError>>() {} has::<app_sim::Error>() }
fn _1203(it: app_sim::Method) { match it { app_sim::Method::Passkey {  } => {  } app_sim::Method::Password {  } => {  } app_sim::Method::WebIdentity {  } => {  } app_sim::Method::Joint {  } => {  } _ => {} } }
fn _1204(_0: app_sim::Method) { let _: &'static str = app_sim::Method::name(_0); }
fn _1205() { fn has<T: Send>() {} has::<app_sim::Method>() }
fn _1206() { fn has<T: Sync>() {} has::<app_sim::Method>() }
fn _1207() { fn has<T: Clone>() {} has::<app_sim::Method>() }
fn _1208() { fn has<T: Copy>() {} has::<app_sim::Method>() }
fn _1209() { fn has<T: std::fmt::Debug>() {} has::<app_sim::Method>() }
fn _1210() { fn has<T: PartialEq>() {} has::<app_sim::Method>() }
fn _1211() { fn has<T: Eq>() {} has::<app_sim::Method>() }
fn _1212<'a>(it: app_sim::Application<'a>) { let app_sim::Application { .. } = it;  }
fn _1213<'a>(_0: &'a str) { let _: app_sim::Application<'a> = app_sim::Application::named(_0); }
fn _1214<'a>(_0: &'a str) { let _: Option<app_sim::Application<'a>> = app_sim::Application::through(_0); }
fn _1215<'a>(_0: app_sim::Application<'a>, _1: Option<&'a str>) { let _: app_sim::Application<'a> = app_sim::Application::with_password(_0, _1); }
fn _1216<'a>() { fn has<'a, T: Send>() {} has::<app_sim::Application<'a>>() }
fn _1217<'a>() { fn has<'a, T: Sync>() {} has::<app_sim::Application<'a>>() }
fn _1218<'a>() { fn has<'a, T: Clone>() {} has::<app_sim::Application<'a>>() }
fn _1219<'a>() { fn has<'a, T: Copy>() {} has::<app_sim::Application<'a>>() }
fn _1220<'a>() { fn has<'a, T: Default>() {} has::<app_sim::Application<'a>>() }
fn _1221(it: app_sim::Phone) { let app_sim::Phone { .. } = it;  }
async fn _1222(_0: &app_sim::Phone, _1: &crosslogin_protocol::Origin, _2: &crosslogin_protocol::SameOriginPath) { let _: Result<String, app_sim::Error> = app_sim::Phone::fetch(_0, _1, _2).await; }
fn _1223(_0: &app_sim::Phone, _1: &crosslogin_protocol::Origin) { let _: Result<(), app_sim::Error> = app_sim::Phone::log_out(_0, _1); }
fn _1224(_0: &app_sim::Phone, _1: &str) { let _: Result<String, app_sim::Error> = app_sim::Phone::export_browser_key(_0, _1); }
fn _1225(_0: &app_sim::Phone, _1: &str, _2: &str) { let _: Result<(), app_sim::Error> = app_sim::Phone::import_browser_key(_0, _1, _2); }
async fn _1226(_0: &app_sim::Phone) { let _: Result<Vec<(crosslogin_protocol::Origin,Result<(), app_sim::Error>,)>, app_sim::Error> = app_sim::Phone::reset_browser_key(_0).await; }
async fn _1227(_0: &app_sim::Phone, _1: &crosslogin_protocol::Link, _2: &mut impl app_sim::Person) { let _: Result<crosslogin_protocol::message::Account, app_sim::Error> = app_sim::Phone::log_in(_0, _1, _2).await; }
async fn _1228(_0: &app_sim::Phone, _1: &crosslogin_protocol::Origin, _2: bool, _3: &mut impl app_sim::Person) { let _: Result<(), app_sim::Error> = app_sim::Phone::enrol_for_pairing(_0, _1, _2, _3).await; }
fn _1229(_0: &app_sim::Phone, _1: crosslogin_protocol::pairing::Pairing) { let _: Result<(), app_sim::Error> = app_sim::Phone::pair(_0, _1); }
fn _1230(_0: &app_sim::Phone) { let _: Result<Vec<crosslogin_protocol::pairing::Pairing>, app_sim::Error> = app_sim::Phone::pairings(_0); }
fn _1231(_0: &app_sim::Phone, _1: &str) { let _: Result<bool, app_sim::Error> = app_sim::Phone::unpair(_0, _1); }
fn _1232(_0: &app_sim::Phone) { let _: Result<(), app_sim::Error> = app_sim::Phone::allow_borrowed_computer(_0); }
async fn _1233(_0: &app_sim::Phone, _1: &crosslogin_protocol::Origin, _2: app_sim::Application<'_>) { let _: Result<crosslogin_protocol::message::Account, app_sim::Error> = app_sim::Phone::register(_0, _1, _2).await; }
async fn _1234(_0: &app_sim::Phone, _1: &crosslogin_protocol::Link, _2: app_sim::Application<'_>, _3: &mut impl app_sim::Person) { let _: Result<crosslogin_protocol::message::Account, app_sim::Error> = app_sim::Phone::sign_up(_0, _1, _2, _3).await; }
async fn _1235(_0: &app_sim::Phone, _1: &crosslogin_protocol::Origin, _2: &str) { let _: Result<(), app_sim::Error> = app_sim::Phone::ask_for_link(_0, _1, _2).await; }
fn _1236(_0: &app_sim::Phone, _1: &crosslogin_protocol::Origin, _2: &str, _3: &str) { let _: Result<(), app_sim::Error> = app_sim::Phone::save_password(_0, _1, _2, _3); }
fn _1237(_0: impl Into<std::path::PathBuf>) { let _: app_sim::Phone = app_sim::Phone::new(_0); }
fn _1238(_0: app_sim::Phone, _1: app_sim::Method) { let _: app_sim::Phone = app_sim::Phone::with_method(_0, _1); }
fn _1239(_0: app_sim::Phone, _1: bool) { let _: app_sim::Phone = app_sim::Phone::with_guard(_0, _1); }
fn _1240(_0: app_sim::Phone, _1: impl crosslogin_protocol::Clock) { let _: app_sim::Phone = app_sim::Phone::with_clock(_0, _1); }
fn _1241() { fn has<T: Send>() {} has::<app_sim::Phone>() }
fn _1242() { fn has<T: Sync>() {} has::<app_sim::Phone>() }
fn _1243() { fn has<T: Clone>() {} has::<app_sim::Phone>() }
const _: () = { #[derive(Default, Clone, serde::Serialize, serde::Deserialize)] struct Own; impl app_sim::Person for Own { fn confirm<'life0, 'life1, 'life2, 'life3, 'life4, 'async_trait>(self: &'life0 mut Self, _: &'life1 crosslogin_protocol::Origin, _: Option<&'life2 str>, _: &'life3 [&'life4 str]) -> std::pin::Pin<Box<dyn std::future::Future<Output = Option<usize>> + Send + 'async_trait>> where Self: 'async_trait, 'life0: 'async_trait, 'life1: 'async_trait, 'life2: 'async_trait, 'life3: 'async_trait, 'life4: 'async_trait { loop {} } fn notice(self: &mut Self, _: app_sim::Notice) -> () where  { loop {} } fn decide<'life0, 'async_trait>(self: &'life0 mut Self) -> std::pin::Pin<Box<dyn std::future::Future<Output = crosslogin_protocol::app::Decision> + Send + 'async_trait>> where Self: 'async_trait, 'life0: 'async_trait { loop {} } } };
fn _1244(it: app_sim::Notice) { match it { app_sim::Notice::Authenticated { 0: ref _0 } => { let _: &crosslogin_protocol::message::Account = _0; } app_sim::Notice::Claimed { 0: ref _0 } => { let _: &crosslogin_protocol::message::ClaimingBrowser = _0; } app_sim::Notice::Address { 0: ref _0 } => { let _: &String = _0; } app_sim::Notice::Relayed {  } => {  } app_sim::Notice::TooEarly {  } => {  } app_sim::Notice::WrongDigits { attempts_left: ref _attempts_left } => { let _: &u8 = _attempts_left; } app_sim::Notice::Retrying {  } => {  } _ => {} } }
fn _1245() { fn has<T: Send>() {} has::<app_sim::Notice>() }
fn _1246() { fn has<T: Sync>() {} has::<app_sim::Notice>() }
fn _1247() { fn has<T: Clone>() {} has::<app_sim::Notice>() }
fn _1248() { fn has<T: std::fmt::Debug>() {} has::<app_sim::Notice>() }
fn _1249() { fn has<T: PartialEq>() {} has::<app_sim::Notice>() }
fn _1250() { fn has<T: Eq>() {} has::<app_sim::Notice>() }
