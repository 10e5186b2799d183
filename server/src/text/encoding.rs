//! Text as editors and shells save it.

use std::io::Read;

use encoding_rs_io::DecodeReaderBytesBuilder;

/// UTF-8 without a byte-order mark, from either that or UTF-16 with one. Other bytes pass unchanged,
/// so that they fail as UTF-8 and are not silently replaced.
pub(crate) fn decoded(bytes: impl Read) -> impl Read {
    DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes)
}
