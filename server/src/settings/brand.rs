//! The operator's logo and accent colour.

use std::{fmt, str::FromStr};

const MAX_LOGO: usize = 256 * 1024;
/// The contrast ratio that WCAG level AA requires of text.
const CONTRAST: f64 = 4.5;
const BLACK: Colour = Colour([0; 3]);
const WHITE: Colour = Colour([255; 3]);
/// In each theme of `style.css`, the background on which text is hardest to read.
const LIGHT: Colour = Colour([0xf3, 0xf5, 0xf9]);
const DARK: Colour = Colour([0x22, 0x25, 0x2d]);

pub(crate) struct Brand {
    pub(crate) logo: Option<Logo>,
    pub(crate) accent: Option<Colour>,
}

impl Brand {
    /// Returns the CSS rules that override the style sheet's default colours.
    pub(crate) fn styles(&self) -> String {
        let Some(fill) = self.accent else { return String::new() };
        let label = if fill.contrast(WHITE) >= CONTRAST { WHITE } else { BLACK };
        let light = fill.readable(LIGHT, BLACK);
        let dark = fill.readable(DARK, WHITE);
        format!(
            ":root, :host {{ --fill: {fill}; --on-accent: {label}; --accent: {light}; }}\n\
             @media (prefers-color-scheme: dark) {{ :root, :host {{ --accent: {dark}; }} }}\n"
        )
    }
}

pub(crate) struct Logo {
    pub(crate) media_type: &'static str,
    pub(crate) bytes: Vec<u8>,
}

impl Logo {
    pub(crate) fn new(bytes: Vec<u8>) -> Result<Self, &'static str> {
        let media_type = match bytes.as_slice() {
            _ if bytes.len() > MAX_LOGO => return Err("it is over 256 KiB; scale it down"),
            [0x89, b'P', b'N', b'G', ..] => "image/png",
            [0xff, 0xd8, 0xff, ..] => "image/jpeg",
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "image/webp",
            _ => {
                let text = String::from_utf8_lossy(&bytes);
                if !text.contains("<svg") || text.contains("<html") {
                    return Err("it is no PNG, JPEG, WebP or UTF-8 SVG file");
                }
                if !text.contains("http://www.w3.org/2000/svg") {
                    return Err(
                        "browsers show no SVG without xmlns=\"http://www.w3.org/2000/svg\"",
                    );
                }
                "image/svg+xml"
            }
        };
        Ok(Self { media_type, bytes })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Colour([u8; 3]);

impl Colour {
    /// Returns this colour, mixed with just enough of `extreme` to be readable on `background`.
    fn readable(self, background: Self, extreme: Self) -> Self {
        let mix = |percent: u32| {
            Self(std::array::from_fn(|index| {
                let own = u32::from(self.0[index]);
                let other = u32::from(extreme.0[index]);
                ((own * (100 - percent) + other * percent) / 100) as u8
            }))
        };
        (0..100).map(mix).find(|colour| colour.contrast(background) >= CONTRAST).unwrap_or(extreme)
    }

    /// Returns the contrast ratio, as WCAG 2 defines it.
    fn contrast(self, other: Self) -> f64 {
        let one = self.luminance() + 0.05;
        let two = other.luminance() + 0.05;
        one.max(two) / one.min(two)
    }

    fn luminance(self) -> f64 {
        let [red, green, blue] = self.0.map(|channel| match f64::from(channel) / 255.0 {
            low if low <= 0.04045 => low / 12.92,
            high => ((high + 0.055) / 1.055).powf(2.4),
        });
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }
}

impl FromStr for Colour {
    type Err = &'static str;

    /// The `#` is optional, because a shell or a YAML file takes it for the start of a comment.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let hex = text.trim().strip_prefix('#').unwrap_or(text.trim());
        let digits: Option<Vec<u8>> =
            hex.chars().map(|digit| Some(digit.to_digit(16)? as u8)).collect();
        match digits.as_deref() {
            Some(&[red, green, blue]) => Ok(Self([red, green, blue].map(|digit| digit * 17))),
            Some(&[a, b, c, d, e, f]) => Ok(Self([a * 16 + b, c * 16 + d, e * 16 + f])),
            _ => Err("give three or six hexadecimal digits, such as 0a7d55"),
        }
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")
    }
}
