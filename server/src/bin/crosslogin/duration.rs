//! Parses the value of a flag or variable that is a duration.

use std::time::Duration;

use humantime::DurationError;

/// About 136 years. With this limit, adding a duration to a timestamp cannot overflow.
const MAX_SECONDS: u64 = u32::MAX as u64;
const EXPECTED: &str =
    "give a number of seconds, or a duration with units, such as 90s, 15m, 12h, 14d or 1h30m";
const TOO_LONG: &str = "that is too long; give at most 136 years";

/// Accepts a bare number of seconds, or whole seconds in humantime's units.
pub(crate) fn parse(text: &str) -> Result<Duration, &'static str> {
    // humantime reads `15M` as 15 months, which would leave an invitation open for over a year.
    if text.split(|character: char| !character.is_alphabetic()).any(|unit| unit == "M") {
        return Err(
            "M is ambiguous; write m for minutes, as in 15m, or spell out months, as in 2months",
        );
    }
    let duration = match text.parse() {
        Ok(seconds) => Duration::from_secs(seconds),
        Err(_) => humantime::parse_duration(text).map_err(|error| match error {
            DurationError::NumberOverflow => TOO_LONG,
            _ => EXPECTED,
        })?,
    };
    if duration.as_secs() > MAX_SECONDS {
        Err(TOO_LONG)
    } else if duration.subsec_nanos() != 0 {
        Err("give a whole number of seconds")
    } else {
        Ok(duration)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_duration_is_bare_seconds_or_has_units() {
        for (text, seconds) in [
            ("0", 0),
            ("120", 120),
            ("+120", 120),
            ("4294967295", MAX_SECONDS),
            ("90s", 90),
            ("15m", 900),
            ("15min", 900),
            ("1h30m", 5400),
            ("1h 30m", 5400),
            ("14d", 1_209_600),
            ("2weeks", 1_209_600),
        ] {
            assert_eq!(parse(text), Ok(Duration::from_secs(seconds)), "{text}");
        }
    }

    #[test]
    fn a_wrong_duration_is_refused_with_its_cause() {
        for (text, cause) in [
            ("", "such as 90s"),
            ("soon", "such as 90s"),
            ("-5", "such as 90s"),
            ("14x", "such as 90s"),
            ("1h30", "such as 90s"),
            ("15M", "m for minutes"),
            ("1h15M", "m for minutes"),
            ("15ms", "whole number"),
            ("4294967296", "too long"),
            ("137years", "too long"),
            ("99999999999999999999", "too long"),
        ] {
            assert!(parse(text).is_err_and(|error| error.contains(cause)), "{text}");
        }
    }
}
