//! Decodes text files in the encodings that editors and shells write.

use std::io::Read;

use encoding_rs_io::DecodeReaderBytesBuilder;

/// Returns a reader of UTF-8 without a byte-order mark. The input may be UTF-8, or UTF-16 with a
/// byte-order mark. Other bytes pass unchanged, so that they fail as UTF-8 and are not silently
/// replaced.
pub(crate) fn decoded(bytes: impl Read) -> impl Read {
    DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes)
}
