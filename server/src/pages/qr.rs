//! Encodes a login link as a QR code, so that a page needs no encoder of its own.

use std::sync::Arc;

use axum::{Json, extract::State};
use crosslogin_protocol::Link;
use qrcode::{EcLevel, QrCode};
use serde::{Deserialize, Serialize};

use crate::{error::Error, http::Body, settings::Settings};

#[derive(Deserialize, utoipa::ToSchema)]
pub(crate) struct QrRequest {
    link: String,
}

#[derive(Serialize, utoipa::ToSchema)]
#[serde(tag = "status", rename_all = "snake_case")]
pub(crate) enum QrReply {
    Encoded {
        /// The QR code, with `1` for a dark module and `0` for a light module.
        rows: Vec<String>,
    },
}

pub(crate) async fn qr(
    State(settings): State<Arc<Settings>>,
    Body(request): Body<QrRequest>,
) -> Result<Json<QrReply>, Error> {
    let link = request.link.parse::<Link>();
    let link = link.map_err(|error| Error::invalid(format!("The link is refused: {error}.")))?;
    if link.origin != settings.url.origin {
        return Err(Error::invalid("The link is for another origin."));
    }
    Ok(Json(QrReply::Encoded { rows: rows(&request.link)? }))
}

/// Returns the rows of the QR code, with `1` for a dark module and `0` for a light module.
pub(crate) fn rows(link: &str) -> Result<Vec<String>, Error> {
    let code = QrCode::with_error_correction_level(link, EcLevel::M)
        .map_err(|_| Error::invalid("The link is too long for a QR code."))?;
    Ok(code.to_debug_str('1', '0').lines().map(str::to_owned).collect())
}
