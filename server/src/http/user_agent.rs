//! Describes a device by its `User-Agent` header.

/// The first match counts, because each browser also names the browsers that it descends from.
const BROWSERS: [(&str, &[&str]); 11] = [
    ("Edge", &["Edg/", "EdgA/", "EdgiOS/", "Edge/"]),
    ("Opera", &["OPR/", "Opera"]),
    ("Vivaldi", &["Vivaldi/"]),
    ("Yandex Browser", &["YaBrowser/"]),
    ("SamsungBrowser", &["SamsungBrowser/"]),
    ("Webview", &["; wv)"]),
    ("Firefox", &["Firefox/", "FxiOS/"]),
    ("Chrome", &["Chrome/", "CriOS/"]),
    ("Google Search App", &["GSA/"]),
    ("Safari", &["Safari/"]),
    ("Webview", &["like Mac OS X"]),
];
/// The first match counts here too. Versions are left out, because browsers have frozen them.
const SYSTEMS: [(&str, &[&str]); 13] = [
    ("Xbox", &["Xbox"]),
    ("PlayStation", &["PlayStation"]),
    ("Tizen", &["Tizen"]),
    ("webOS", &["Web0S"]),
    ("Windows", &["Windows"]),
    ("iPod", &["iPod"]),
    ("iPad", &["iPad"]),
    ("iPhone", &["iPhone"]),
    ("macOS", &["Mac OS X"]),
    ("Android", &["Android"]),
    ("ChromeOS", &["CrOS"]),
    ("Linux", &["Linux"]),
    ("BSD", &["BSD"]),
];
/// The programs other than browsers that a description may name.
const PROGRAMS: [&str; 3] = ["app-sim", "browser-sim", "curl"];

/// Returns a description such as "Firefox on Linux". The person reads it before approving a login,
/// so it has only fixed names, and no text that the sender chose.
pub(crate) fn describe(user_agent: &str) -> String {
    let first_of = |names: &[(&'static str, &[&str])]| {
        let found = names
            .iter()
            .find(|(_, markers)| markers.iter().any(|marker| user_agent.contains(marker)));
        found.map(|(name, _)| *name)
    };
    let product = user_agent.split('/').next().unwrap_or_default();
    match (first_of(&BROWSERS), first_of(&SYSTEMS)) {
        (Some(browser), Some(system)) => format!("{browser} on {system}"),
        (Some(browser), None) => browser.to_owned(),
        _ if PROGRAMS.contains(&product) => format!("An unknown program ({product})"),
        _ => "An unknown program".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::describe;

    const BLINK: &str = "AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36";
    const WEBKIT: &str = "AppleWebKit/605.1.15 (KHTML, like Gecko)";
    const WINDOWS: &str = "Windows NT 10.0; Win64; x64";
    const ANDROID: &str = "Linux; Android 10; K";
    const IPHONE: &str = "iPhone; CPU iPhone OS 18_6 like Mac OS X";

    #[test]
    fn a_browser_is_named_and_not_those_that_it_claims_to_be() {
        for (system, engine, rest, description) in [
            (WINDOWS, BLINK, "", "Chrome on Windows"),
            (WINDOWS, BLINK, "Edg/140.0.0.0", "Edge on Windows"),
            (WINDOWS, BLINK, "OPR/122.0.0.0", "Opera on Windows"),
            (WINDOWS, BLINK, "Vivaldi/7.5", "Vivaldi on Windows"),
            (WINDOWS, BLINK, "YaBrowser/25.8", "Yandex Browser on Windows"),
            ("X11; CrOS x86_64 14541.0.0", BLINK, "", "Chrome on ChromeOS"),
            (ANDROID, BLINK, "", "Chrome on Android"),
            (ANDROID, BLINK, "EdgA/140.0.0.0", "Edge on Android"),
            (ANDROID, BLINK, "SamsungBrowser/28.0", "SamsungBrowser on Android"),
            ("Linux; Android 15; Pixel 9; wv", BLINK, "", "Webview on Android"),
            ("X11; Linux x86_64; rv:140.0", "Gecko", "Firefox/140.0", "Firefox on Linux"),
            ("X11; FreeBSD amd64; rv:140.0", "Gecko", "Firefox/140.0", "Firefox on BSD"),
            ("Windows NT 10.0; Win64; x64; Xbox", BLINK, "Edg/140.0.0.0", "Edge on Xbox"),
            ("PlayStation; PlayStation 5/2.26", WEBKIT, "Safari/605.1.15", "Safari on PlayStation"),
            ("SMART-TV; Linux; Tizen 8.0", BLINK, "", "Chrome on Tizen"),
            ("Web0S; Linux/SmartTV", BLINK, "", "Chrome on webOS"),
            ("iPod touch; CPU OS 15_8 like Mac OS X", WEBKIT, "Safari/604.1", "Safari on iPod"),
            ("Haiku", "Gecko", "Firefox/140.0", "Firefox"),
            ("Macintosh; Intel Mac OS X 10_15_7", WEBKIT, "Safari/605.1.15", "Safari on macOS"),
            ("iPad; CPU OS 18_6 like Mac OS X", WEBKIT, "Safari/604.1", "Safari on iPad"),
            (IPHONE, WEBKIT, "CriOS/140.0 Safari/604.1", "Chrome on iPhone"),
            (IPHONE, WEBKIT, "FxiOS/143.0 Safari/605.1.15", "Firefox on iPhone"),
            (IPHONE, WEBKIT, "EdgiOS/140.0 Safari/605.1.15", "Edge on iPhone"),
            (IPHONE, WEBKIT, "GSA/386.0 Safari/604.1", "Google Search App on iPhone"),
            (IPHONE, WEBKIT, "Mobile/15E148", "Webview on iPhone"),
        ] {
            assert_eq!(describe(&format!("Mozilla/5.0 ({system}) {engine} {rest}")), description);
        }
    }

    #[test]
    fn a_sender_is_described_in_our_words_and_not_its_own() {
        for (user_agent, description) in [
            ("browser-sim/0.1.0", "An unknown program (browser-sim)"),
            ("Your bank. Approve now/1", "An unknown program"),
            ("Type-his-digits/1", "An unknown program"),
            ("Approve now Firefox/1 on Linux, says your bank", "Firefox on Linux"),
            ("", "An unknown program"),
        ] {
            assert_eq!(describe(user_agent), description);
        }
    }
}
