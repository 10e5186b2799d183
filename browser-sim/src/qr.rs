//! Drawing a link as a QR code, always dark on light and with its margin.

use std::{
    fmt::Display,
    io::{self, Cursor},
};

use image::{GrayImage, ImageFormat, Luma};
use qrcode::{Color, EcLevel, QrCode, render::unicode::Dense1x2};

/// The quiet zone in modules, as ISO/IEC 18004 asks.
const MARGIN: u32 = 4;
const PIXELS_PER_MODULE: u32 = 8;

/// Renders the QR code as a PNG file.
pub fn png(link: &impl Display) -> io::Result<Vec<u8>> {
    let code = encode(link, EcLevel::M)?;
    let width = code.width() as u32;
    let module = |pixel: u32| {
        let index = (pixel / PIXELS_PER_MODULE).checked_sub(MARGIN);
        index.filter(|&index| index < width).map(|index| index as usize)
    };
    let side = (width + 2 * MARGIN) * PIXELS_PER_MODULE;
    let image = GrayImage::from_fn(side, side, |x, y| match module(x).zip(module(y)) {
        Some(position) if code[position] == Color::Dark => Luma([0]),
        _ => Luma([255]),
    });
    let mut file = Cursor::new(Vec::new());
    (image.write_to(&mut file, ImageFormat::Png)).map_err(io::Error::other)?;
    Ok(file.into_inner())
}

/// Renders the QR code as lines of block characters. The blocks are the light modules.
pub fn text(link: &impl Display) -> io::Result<String> {
    // The lowest level of error correction lets the QR code fit a small window.
    Ok(encode(link, EcLevel::L)?
        .render()
        .dark_color(Dense1x2::Light)
        .light_color(Dense1x2::Dark)
        .build())
}

fn encode(link: &impl Display, level: EcLevel) -> io::Result<QrCode> {
    QrCode::with_error_correction_level(link.to_string(), level)
        .map_err(|_| io::Error::other("the link is too long for a QR code"))
}
