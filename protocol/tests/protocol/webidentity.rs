use crosslogin_protocol::webidentity::{Authorization, Challenge, HeaderError, Node, SharedKey};
use proptest::prelude::*;

const LID: &str = "Fri, 03 Jul 2020 10:11:22 GMT";

/// The values are from the example that the scheme's author published.
#[test]
fn the_published_values_come_out() {
    let browser_key: Node = "GVr2rsMpdVKNMYkIohdCLhOeHSBIL8KBjoCvleDbsJs".parse().unwrap();
    let website_key: Node = "DCmk1xzu05QmT578_9QUSckIjCYRyr19W0bf0bMb46M".parse().unwrap();
    let uwk = browser_key.of_text("example.org");
    let auid = uwk.of_text("AUID");
    let lip = uwk.of_text(LID);
    let wuk = website_key.of(&auid);
    for (node, value) in [
        (uwk, "dMia6MwN_IJwaTuijbfMnZg5iA95hmyX8KTLjvOf3WA"),
        (auid, "VzX3h8VumdWIY7MiUCcYwnS8kz9DxdtFzQftFhLvkFk"),
        (lip, "8x8HgKzEl5nok-JNwT2PCiwnfwrCD2rOxtMTUotU4hg"),
        (lip.of(&auid), "7deoyUWH9wk-x15mb-vr7i57rU0VojDLwc99EjtKUlU"),
        (wuk, "vLb9yqRo0iY08RwwccF2MY23iEOGxjTkDLjiHxSmQxk"),
        (wuk.of(&auid), "qctp8mo9gSlb53C1cAp_ehPPAZNRgF9mot6geyGSafM"),
        (wuk.of_text(LID), "Ii6JLfnbWJgcy0WtworWKRIlJIPSGkQwSAvBtQM1OEg"),
        (
            wuk.of_text(LID).of_text("Fri, 03 Jul 2020 14:32:19 GMT"),
            "YrrliECBpS34lKob4xMOIKgM5zw8_zxMsBBleIIfGHI",
        ),
    ] {
        assert_eq!(node.to_string(), value);
    }
}

fn node() -> impl Strategy<Value = Node> {
    "[A-Za-z0-9_-]{42}A".prop_map(|text| text.parse().unwrap())
}

fn authorization() -> impl Strategy<Value = Authorization> {
    (0..4, any::<u32>(), [node(), node(), node(), node()]).prop_map(
        |(kind, kid, [auid, oauid, olip, liv])| match kind {
            0 => Authorization::SignUp { auid, liv },
            1 => Authorization::Auth { kid, auid, lid: LID.into(), totp: liv },
            2 => Authorization::LogIn { auid, olip, liv },
            _ => Authorization::ReSignUp { oauid, olip, auid, liv },
        },
    )
}

proptest! {
    #![proptest_config(crate::seeded(512))]

    #[test]
    fn every_header_survives_being_written_and_read(header in authorization(), auid in node(), lisk in node()) {
        prop_assert_eq!(header.to_string().replace("\" ", "\"   ").parse(), Ok(header));
        for challenge in [Challenge::Advertisement, Challenge::LogIn(LID.into()), Challenge::Key(SharedKey { kid: 2, auid, lisk })] {
            prop_assert_eq!(challenge.to_string().parse(), Ok(challenge));
        }
    }

    #[test]
    fn a_parameter_given_twice_is_refused(header in authorization(), other in node()) {
        prop_assert_eq!(format!(r#"{header} auid="{other}""#).parse::<Authorization>(), Err(HeaderError::Syntax));
    }

    #[test]
    fn a_damaged_header_is_refused_or_read_as_it_would_be_written(
        header in authorization(), at in 0..100_usize, cut in 0..4_usize, noise in r#"[ ",=\\a-zé\t]{0,4}"#,
    ) {
        let mut text = header.to_string();
        text.replace_range(at..at + cut, &noise);
        if let Ok(read) = text.parse::<Authorization>() {
            prop_assert_eq!(read.to_string().parse(), Ok(read));
        }
    }
}
