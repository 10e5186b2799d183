//! Pictures as people really have them.

#![allow(clippy::unwrap_used, reason = "a panic is how a test fails")]

use std::{io::Cursor, path::Path};

use app_sim::camera::{ScanError, scan};
use crosslogin_protocol::LinkError;
use image::{DynamicImage, GrayAlphaImage, GrayImage, ImageFormat, Luma, LumaA, imageops};
use qrcode::{Color, QrCode};

const LINK: &str = "https://shop.example/crosslogin/login\
    #v=1&s=Zmh6rfhivXdsj8GLjp-OIAiXFIVu4jOzkCpZHQ1fKSU&a=%2Fcrosslogin%2Fapprove&n=Shop";
const WIFI: &str = "WIFI:S:cafe;T:WPA;P:espresso;;";

fn code(text: &str, scale: u32) -> GrayImage {
    let code = QrCode::new(text).unwrap();
    let side = code.width() as u32 * scale;
    let modules = GrayImage::from_fn(side, side, |x, y| {
        let dark = code[((x / scale) as usize, (y / scale) as usize)] == Color::Dark;
        Luma([if dark { 0 } else { 255 }])
    });
    on_white(side + 8 * scale, side + 8 * scale, &[(&modules, 4 * scale, 4 * scale)])
}

fn on_white(width: u32, height: u32, parts: &[(&GrayImage, u32, u32)]) -> GrayImage {
    let mut canvas = GrayImage::from_pixel(width, height, Luma([255]));
    for &(part, x, y) in parts {
        imageops::replace(&mut canvas, part, x.into(), y.into());
    }
    canvas
}

fn file(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn read(image: impl Into<DynamicImage>) -> Result<String, ScanError> {
    scan(file(image, ImageFormat::Png)).map(|link| link.to_string())
}

#[test]
fn a_code_is_found_inverted_turned_tiny_transparent_or_as_a_jpeg() {
    let plain = code(LINK, 5);
    let mut inverted = plain.clone();
    imageops::invert(&mut inverted);
    let ink_alone = GrayAlphaImage::from_fn(plain.width(), plain.height(), |x, y| {
        LumaA([0, 255 - plain[(x, y)].0[0]])
    });
    assert_eq!(read(inverted).unwrap(), LINK);
    assert_eq!(read(imageops::rotate90(&plain)).unwrap(), LINK);
    assert_eq!(read(code(LINK, 1)).unwrap(), LINK);
    assert_eq!(read(ink_alone).unwrap(), LINK);
    assert_eq!(scan(file(plain, ImageFormat::Jpeg)).unwrap().to_string(), LINK);
}

#[test]
fn a_clean_code_that_rqrr_misreads_upright_is_read() {
    for (port, id) in [
        (49398, "7q82D3PPwGANKSeituL4Mj0Cebf3J1jfvN_veqPXnWA"),
        (39717, "c4LVP1VqHYVrQOg57GICqUV7pQKk3l9DvUv8HbYAHVA"),
    ] {
        let link = format!(
            "http://shop.localhost:{port}/crosslogin/login#v=1&s={id}&a=%2Fcrosslogin%2Fapprove&n=Shop"
        );
        assert_eq!(read(code(&link, 8)), Ok(link));
    }
}

#[test]
fn a_code_is_found_on_a_whole_desktop_and_beside_a_wifi_code() {
    let ours = code(LINK, 5);
    let wifi = code(WIFI, 8);
    assert_eq!(read(on_white(2560, 1440, &[(&ours, 1900, 700)])).unwrap(), LINK);
    assert_eq!(read(on_white(700, 320, &[(&wifi, 0, 0), (&ours, 380, 0)])).unwrap(), LINK);
}

#[test]
fn a_picture_without_one_login_code_says_what_it_has() {
    assert_eq!(read(on_white(300, 300, &[])), Err(ScanError::NoCode));
    assert_eq!(read(on_white(1, 1, &[])), Err(ScanError::NoCode));
    assert_eq!(read(on_white(5000, 1, &[])), Err(ScanError::NoCode));
    assert_eq!(read(code(WIFI, 5)), Err(ScanError::Link(LinkError::NotALoginCode)));
    assert_eq!(
        read(code(&LINK.replace("v=1", "v=2"), 5)),
        Err(ScanError::Link(LinkError::Version))
    );
    let ours = code(LINK, 5);
    let other = code(&LINK.replace("shop.", "evil."), 5);
    assert_eq!(
        read(on_white(700, 320, &[(&other, 0, 0), (&ours, 380, 0)])),
        Err(ScanError::Several)
    );
}

#[test]
fn a_huge_or_broken_file_is_refused() {
    assert_eq!(read(GrayImage::new(9000, 9000)), Err(ScanError::TooLarge));
    let whole = file(code(LINK, 5), ImageFormat::Png);
    for bytes in [Vec::new(), b"hello".to_vec(), whole[..whole.len() / 2].to_vec()] {
        assert!(matches!(scan(bytes), Err(ScanError::Unreadable(_))));
    }
}

#[test]
#[ignore = "skipped unless CROSSLOGIN_TEST_DATA names a folder with qr-photos"]
fn photographs_of_other_codes_are_not_logins() {
    let folder = Path::new(&std::env::var_os("CROSSLOGIN_TEST_DATA").unwrap()).join("qr-photos");
    let files = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let photos: Vec<_> = files.filter(|path| path.extension().unwrap() == "png").collect();
    assert!(!photos.is_empty());
    for photo in photos {
        let error = scan(std::fs::read(&photo).unwrap()).unwrap_err();
        assert!(matches!(error, ScanError::NoCode | ScanError::Link(LinkError::NotALoginCode)));
    }
}
