use crosslogin_protocol::{Link, LinkError, OriginError, PathError};
use proptest::prelude::*;

const ID: &str = "Zmh6rfhivXdsj8GLjp-OIAiXFIVu4jOzkCpZHQ1fKSU";

fn example() -> String {
    format!("https://shop.example/crosslogin/login#v=1&s={ID}&a=%2Fcrosslogin%2Fapprove&n=Shop")
}

#[test]
fn the_specifications_example_reads_and_writes_the_same() {
    let link: Link = example().parse().unwrap();
    assert_eq!(
        (link.origin.host(), link.approve.as_str()),
        ("shop.example", "/crosslogin/approve")
    );
    assert_eq!(link.to_string(), example());
}

#[test]
fn what_pasting_adds_and_unknown_keys_are_ignored() {
    let link = example();
    for text in [
        format!("  {link}\r\n"),
        format!(" <{link}> "),
        format!("\u{feff}\"{link}\""),
        format!("{link}&z=9"),
    ] {
        assert_eq!(text.parse::<Link>().unwrap().to_string(), link);
    }
}

#[test]
fn a_host_with_look_alike_letters_is_shown_in_punycode() {
    let link: Link = example().replace("shop.", "sh\u{43e}p.").parse().unwrap();
    assert_eq!(link.origin.host(), "xn--shp-ted.example");
}

#[test]
fn each_defect_is_named() {
    let long_name = format!("n={}", "é".repeat(65));
    for (from, to, error) in [
        ("#", "?", LinkError::NotALoginCode),
        ("https://", "", LinkError::NotALoginCode),
        ("v=1", "v=2", LinkError::Version),
        ("&s=", "&t=", LinkError::Missing("s")),
        ("&a=", "&b=", LinkError::Missing("a")),
        ("&n=", "&a=", LinkError::Repeated("a")),
        ("https", "http", LinkError::Origin(OriginError::Insecure)),
        ("https://shop.example", "http://127.0.0.1", LinkError::Origin(OriginError::Insecure)),
        (
            "https://shop.example",
            "http://localhost.example",
            LinkError::Origin(OriginError::Insecure),
        ),
        ("https", "ftp", LinkError::Origin(OriginError::NotAWebAddress)),
        ("shop.example", "shop.example@evil.example", LinkError::Origin(OriginError::Credentials)),
        ("example/", "example//", LinkError::Path("login", PathError::NotRooted)),
        ("a=%2F", "a=%2F%5C", LinkError::Path("approve", PathError::NotRooted)),
        ("approve&", "approve%23x&", LinkError::Path("approve", PathError::Fragment)),
        ("n=Shop", &long_name, LinkError::LongName),
    ] {
        assert_eq!(example().replacen(from, to, 1).parse::<Link>(), Err(error), "{to}");
    }
    let cut = example().replace(ID, &ID[1..]).parse::<Link>();
    assert!(matches!(cut, Err(LinkError::SessionId(_))));
}

proptest! {
    #![proptest_config(crate::seeded(512))]

    #[test]
    fn a_link_survives_being_written_and_read(
        login in "/[a-z][a-z%&+=?é /]{0,20}",
        approve in "/[a-z][a-z%&+=?é /]{0,20}",
        name in "(?s).{1,64}",
    ) {
        let mut link: Link = example().parse().unwrap();
link.login = login.parse().unwrap();
link.approve = approve.parse().unwrap();
        link.name = Some(name.parse().unwrap());
        prop_assert_eq!(link.to_string().parse(), Ok(link));
    }

    #[test]
    fn a_damaged_link_is_refused_or_keeps_both_paths_on_its_origin(
        at in 0..example().len(),
        cut in 0..4_usize,
        noise in r"[/\\@:#&%?.\t a-f0-9é]{0,5}",
    ) {
        let mut text = example();
        text.replace_range(at..text.len().min(at + cut), &noise);
        if let Ok(link) = text.parse::<Link>() {
            for path in [&link.login, &link.approve] {
                prop_assert_eq!(link.origin.url(path).origin(), link.origin.as_url().origin());
            }
        }
    }
}
