//! The files of `server/web`, embedded in the program.

/// A file's path under `server/web`, and its text.
pub(super) type File = (&'static str, &'static str);

macro_rules! web {
    ($file:literal) => {
        ($file, include_str!(concat!("../../web/", $file)))
    };
}

pub(super) const LAYOUT: File = web!("shared/layout.html");
/// The style sheet, to which the operator's colours are appended.
pub(super) const STYLE: File = web!("shared/style.css");

/// The pages that are always served, each with its route.
pub(super) const PAGES: &[(&str, File)] =
    &[("dialog", web!("dialog/dialog.html")), ("login", web!("phone/phone.html"))];

/// The page of the service's vouch view, which is served only behind an adapter.
pub(super) const ADAPTER_PAGES: &[(&str, File)] = &[("vouch", web!("phone/vouch.html"))];

/// The pages that authenticate people or add credentials, which are not served behind an adapter.
pub(super) const ACCOUNT_PAGES: &[(&str, File)] = &[
    ("enrol", web!("account/enrol.html")),
    ("offer", web!("account/offer.html")),
    ("pair", web!("account/pair.html")),
    ("signin", web!("account/signin.html")),
];

/// The page at a verification URL.
pub(super) const VERIFICATION_PAGE: File = web!("account/go.html");

/// The page at which a person approves a device authorization request.
pub(super) const DEVICE: (&str, File) = ("device", web!("account/device.html"));
/// The page at which a phone or a mailed link logs a computer out. It is not served with a
/// `SessionIssuer`.
pub(super) const REMOTE_LOGOUT: (&str, File) = ("remote-logout", web!("phone/remote-logout.html"));
/// The template of the error page.
pub(super) const ERROR_PAGE: File = web!("account/stop.html");
/// The template of the page that asks whether to continue to an application.
pub(super) const CONTINUE_PAGE: File = web!("account/continue.html");
/// The template of the page that posts an authorization response.
pub(super) const FORM_POST_PAGE: File = web!("account/form-post.html");

/// These pages must know who is logged in, so they are not served with a `SessionIssuer`.
pub(super) const SESSION_PAGES: &[(&str, File)] = &[
    ("account", web!("account/account.html")),
    ("address", web!("account/address.html")),
    ("admin", web!("admin/admin.html")),
    ("another-device", web!("account/another-device.html")),
    ("confirm", web!("account/confirm.html")),
    ("logout", web!("account/logout.html")),
];

/// The modules of `client.js`, each after the modules that it imports.
pub(super) const CLIENT: &[File] = &[
    web!("protocol/values.js"),
    web!("protocol/options.js"),
    web!("protocol/signals.js"),
    web!("dialog/same-tab.js"),
    web!("dialog/channel.js"),
    web!("dialog/hand-back.js"),
    web!("client/api.js"),
    web!("client/opener.js"),
    web!("client/client.js"),
];

pub(super) const ASSETS: &[File] = &[
    web!("account/account-rows.js"),
    web!("account/account.js"),
    web!("account/address.js"),
    web!("account/another-device.js"),
    web!("account/borrowed-session.js"),
    web!("account/camera.js"),
    web!("account/confirm.js"),
    web!("account/confirmation-panel.js"),
    web!("account/confirming.js"),
    web!("account/device.js"),
    web!("account/enrol.js"),
    web!("account/events.js"),
    web!("account/form-post.js"),
    web!("account/go.js"),
    web!("account/list.js"),
    web!("account/logout.js"),
    web!("account/offer.js"),
    web!("account/page.js"),
    web!("account/pages.css"),
    web!("account/pair.js"),
    web!("account/signin-code.js"),
    web!("account/signin-passkeys.js"),
    web!("account/signin-ways.js"),
    web!("account/signin.js"),
    web!("account/upstream.js"),
    web!("admin/admin.css"),
    web!("admin/admin.js"),
    web!("admin/applications.js"),
    web!("admin/events.js"),
    web!("admin/forms.js"),
    web!("admin/logouts.js"),
    web!("admin/people.js"),
    web!("admin/section.js"),
    web!("client/blocked.js"),
    web!("client/element.css"),
    web!("client/element.js"),
    web!("client/in-page.js"),
    web!("client/overlay.js"),
    web!("dialog/address-dialog.js"),
    web!("dialog/channel.js"),
    web!("dialog/dialog.js"),
    web!("dialog/first-page.js"),
    web!("dialog/hand-back.js"),
    web!("dialog/hosted-dialog.js"),
    web!("dialog/inline.js"),
    web!("dialog/long-polls.js"),
    web!("dialog/same-tab.js"),
    web!("dialog/wide.css"),
    web!("phone/approval.js"),
    web!("phone/confirm.js"),
    web!("phone/enrol-browser.js"),
    web!("phone/last-screen.js"),
    web!("phone/methods.js"),
    web!("phone/pairings.js"),
    web!("phone/phone-page.js"),
    web!("phone/phone.js"),
    web!("phone/redirect.js"),
    web!("phone/remote-logout.js"),
    web!("phone/vouch.js"),
    web!("protocol/app-role.js"),
    web!("protocol/browser-role.js"),
    web!("protocol/exchange.js"),
    web!("protocol/following.js"),
    web!("protocol/link.js"),
    web!("protocol/options.js"),
    web!("protocol/pairing.js"),
    web!("protocol/signals.js"),
    web!("protocol/values.js"),
    web!("released/catalogue.js"),
    web!("shared/action.js"),
    web!("shared/borrowed.js"),
    web!("shared/challenge.js"),
    web!("shared/device.js"),
    web!("shared/dom.js"),
    web!("shared/enrolment-request.js"),
    web!("shared/failures.js"),
    web!("shared/frame.js"),
    web!("shared/qr.js"),
    web!("shared/refusals.js"),
    web!("shared/remote-logout-list.js"),
    web!("shared/remote-logouts.js"),
    web!("shared/remote.js"),
    web!("shared/scanning.js"),
    web!("shared/sentences.js"),
    web!("shared/too-old.js"),
    web!("shared/upstream.js"),
    web!("shared/ways.js"),
    web!("shared/webauthn.js"),
    web!("vendor/qr.js"),
];

/// The asset paths of earlier releases, and the current path of each file.
pub(super) const MOVED: &[(&str, &str)] = &[
    ("account.js", "account/account.js"),
    ("app-role.js", "protocol/app-role.js"),
    ("blocked.js", "client/blocked.js"),
    ("browser-role.js", "protocol/browser-role.js"),
    ("catalogue.js", "released/catalogue.js"),
    ("dialog.js", "dialog/dialog.js"),
    ("dom.js", "shared/dom.js"),
    ("enrol.js", "account/enrol.js"),
    ("exchange.js", "protocol/exchange.js"),
    ("frame.js", "shared/frame.js"),
    ("hosted-dialog.js", "dialog/hosted-dialog.js"),
    ("link.js", "protocol/link.js"),
    ("list.js", "account/list.js"),
    ("offer.js", "account/offer.js"),
    ("options.js", "protocol/options.js"),
    ("page.js", "account/page.js"),
    ("pages.css", "account/pages.css"),
    ("pair.js", "account/pair.js"),
    ("pairing.js", "protocol/pairing.js"),
    ("phone-approval.js", "phone/approval.js"),
    ("phone-confirm.js", "phone/confirm.js"),
    ("phone-page.js", "phone/phone-page.js"),
    ("phone-pairings.js", "phone/pairings.js"),
    ("phone.js", "phone/phone.js"),
    ("qr.js", "shared/qr.js"),
    ("signin.js", "account/signin.js"),
    ("style.css", "shared/style.css"),
    ("values.js", "protocol/values.js"),
    ("webauthn.js", "shared/webauthn.js"),
];
