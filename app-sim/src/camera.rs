//! Finding a login link in a picture.

use std::{io::Cursor, iter, panic, sync::mpsc, thread, time::Duration};

use crosslogin_protocol::{
    Link, LinkError,
    pairing::{NotAPairingCode, Pairing},
};
use image::{DynamicImage, GrayImage, ImageDecoder, ImageError, ImageReader, Luma, imageops};

/// The name of the thread that reads QR codes. rqrr panics on some pictures. The panic is caught,
/// and a program's panic hook can use this name to keep quiet about it.
pub const THREAD_NAME: &str = "qr-reader";

const MAX_MEGAPIXELS: u64 = 64;
const TIME_LIMIT: Duration = Duration::from_secs(8);

/// The longest sides to try. A photograph often reads better small; a screenshot of a whole
/// desktop needs every pixel.
const SIDES: [u32; 3] = [1600, 600, 4096];

/// Why a picture gave no login link or pairing code.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ScanError {
    /// The file is not a complete PNG or JPEG image.
    #[error("this is not a readable PNG or JPEG image ({0})")]
    Unreadable(String),
    /// The image has too many pixels.
    #[error("this image has over {MAX_MEGAPIXELS} megapixels; crop it to the code")]
    TooLarge,
    /// No QR code could be read in the image.
    #[error("no code found in this image")]
    NoCode,
    /// The search took too long.
    #[error("no code found in time; crop the image to the code")]
    TooSlow,
    /// A QR code was read, but it is not a usable login link.
    #[error(transparent)]
    Link(LinkError),
    /// A QR code was read, but it is not a pairing code.
    #[error(transparent)]
    Pairing(NotAPairingCode),
    /// The image shows several different logins, and guessing between them would not be safe.
    #[error("this image holds more than one login code; crop it to yours")]
    Several,
}

/// Reads the login link in a PNG or JPEG file, ignoring other QR codes. This blocks for a bounded
/// time.
pub fn scan(file: Vec<u8>) -> Result<Link, ScanError> {
    scan_for(file, |text| text.parse().map_err(ScanError::Link))
}

/// Reads a pairing code in the same way.
pub fn scan_pairing(file: Vec<u8>) -> Result<Pairing, ScanError> {
    scan_for(file, |text| text.parse().map_err(ScanError::Pairing))
}

type Parser<T> = fn(&str) -> Result<T, ScanError>;

fn scan_for<T: PartialEq + Send + 'static>(
    file: Vec<u8>,
    parse: Parser<T>,
) -> Result<T, ScanError> {
    let (sender, receiver) = mpsc::channel();
    let reader = thread::Builder::new().name(THREAD_NAME.into());
    let spawned = reader
        .spawn(move || sender.send(decode(&file).and_then(|image| search(&image, parse))).is_ok());
    spawned.map_err(|error| ScanError::Unreadable(error.to_string()))?;
    receiver.recv_timeout(TIME_LIMIT).unwrap_or_else(|error| match error {
        mpsc::RecvTimeoutError::Timeout => Err(ScanError::TooSlow),
        mpsc::RecvTimeoutError::Disconnected => Err(ScanError::NoCode),
    })
}

fn decode(file: &[u8]) -> Result<DynamicImage, ScanError> {
    let unreadable = |error: ImageError| match error {
        ImageError::Limits(_) => ScanError::TooLarge,
        other => ScanError::Unreadable(other.to_string()),
    };
    let reader = ImageReader::new(Cursor::new(file)).with_guessed_format();
    let reader = reader.map_err(|error| unreadable(error.into()))?;
    let decoder = reader.into_decoder().map_err(unreadable)?;
    let (width, height) = decoder.dimensions();
    if u64::from(width) * u64::from(height) > MAX_MEGAPIXELS * 1_000_000 {
        return Err(ScanError::TooLarge);
    }
    DynamicImage::from_decoder(decoder).map_err(unreadable)
}

fn search<T: PartialEq>(image: &DynamicImage, parse: Parser<T>) -> Result<T, ScanError> {
    let longest = image.width().max(image.height());
    let mut sides = SIDES.map(|side| side.min(longest)).to_vec();
    sides.dedup();
    // Modules of one or two pixels are too small for rqrr.
    sides.extend((longest < 600).then_some(longest * 3));

    // rqrr also misreads the occasional flawless QR code at every size, but reads it once rotated.
    let turned = iter::once_with(|| imageops::rotate90(&flatten(&resized(image, sides[0]))));
    let views = sides.iter().map(|&side| flatten(&resized(image, side))).chain(turned);

    let mut best = ScanError::NoCode;
    for grey in views {
        for inverted in [false, true] {
            let mut links: Vec<T> = Vec::new();
            for text in read_codes(&grey, inverted) {
                match parse(&text) {
                    Ok(link) if links.contains(&link) => {}
                    Ok(link) => links.push(link),
                    // The error for a damaged login link is more useful than that for an unrelated
                    // QR code.
                    Err(ScanError::Link(LinkError::NotALoginCode)) if best != ScanError::NoCode => {
                    }
                    Err(error) => best = error,
                }
            }
            if let Some(link) = links.pop() {
                return if links.is_empty() { Ok(link) } else { Err(ScanError::Several) };
            }
        }
    }
    Err(best)
}

fn resized(image: &DynamicImage, side: u32) -> DynamicImage {
    match side.cmp(&image.width().max(image.height())) {
        std::cmp::Ordering::Less => image.thumbnail(side, side),
        std::cmp::Ordering::Equal => image.clone(),
        std::cmp::Ordering::Greater => image.resize(side, side, imageops::Nearest),
    }
}

/// Converts to greyscale, with transparent pixels on white.
fn flatten(image: &DynamicImage) -> GrayImage {
    let source = image.to_luma_alpha8();
    GrayImage::from_fn(source.width(), source.height(), |x, y| {
        let [grey, alpha] = source[(x, y)].0.map(u16::from);
        Luma([(255 - (255 - grey) * alpha / 255) as u8])
    })
}

fn read_codes(image: &GrayImage, inverted: bool) -> Vec<String> {
    let mask = if inverted { 0xff } else { 0 };
    let width = image.width() as usize;
    let height = image.height() as usize;
    let pixels = image.as_raw();
    let read = || {
        let pixel = |x: usize, y: usize| pixels[y * width + x] ^ mask;
        let mut prepared = rqrr::PreparedImage::prepare_from_greyscale(width, height, pixel);
        let grids = prepared.detect_grids();
        let texts = grids.iter().filter_map(|grid| Some(grid.decode().ok()?.1));
        texts.collect()
    };
    panic::catch_unwind(read).unwrap_or_default()
}
