//! What a person types: the verification code, and the digits.

use crosslogin_protocol::{AddressCode, Digits};
use serde_json::json;

use crate::node::ask;

pub(crate) fn check(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    let code = AddressCode::typed(&text);
    let digits = Digits::typed(&text).ok();
    let ours = json!({"code": code.map(|code| code.to_string()), "digits": digits});
    assert_eq!(ours, ask("typed", json!(text)), "{text:?}");

    if let Some(code) = code {
        let shown = code.to_string();
        let slipped = shown.to_lowercase().replace('0', "o").replace('1', "l").replace('-', " ");
        for form in [shown, slipped] {
            assert_eq!(
                AddressCode::typed(&form).map(|retyped| retyped.hash()),
                Some(code.hash()),
                "{form}"
            );
        }
    }
    if let Some(digits) = digits {
        assert_eq!(digits.to_string().parse(), Ok(digits), "{text:?}");
    }
    let is_wire_form = input.len() == 2 && input.iter().all(u8::is_ascii_digit);
    assert_eq!(text.parse::<Digits>().is_ok(), is_wire_form, "{text:?}");
}
