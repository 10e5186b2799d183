//! The settings of the joint credential.

use std::path::PathBuf;

use clap::Args;
use crosslogin_server::{BuildError, MasterSecret};

use crate::flags::secret;

#[derive(Args)]
#[group(id = "joint")]
pub(crate) struct Flags {
    /// The PKCS#11 library of the token (such as an HSM) that holds the master secret
    #[arg(long, env = "CROSSLOGIN_PKCS11_MODULE", value_name = "FILE")]
    pkcs11_module: Option<PathBuf>,
    /// The PKCS#11 token's label
    #[arg(
        long,
        env = "CROSSLOGIN_PKCS11_TOKEN",
        value_name = "LABEL",
        default_value = "crosslogin"
    )]
    pkcs11_token: String,
    /// The PKCS#11 token's PIN
    #[arg(long, env = "CROSSLOGIN_PKCS11_PIN", hide_env_values = true, value_name = "PIN")]
    pkcs11_pin: Option<String>,
    /// Read --pkcs11-pin from a file
    #[arg(long, env = "CROSSLOGIN_PKCS11_PIN_FILE", value_name = "FILE")]
    pkcs11_pin_file: Option<PathBuf>,
    /// For testing: read the master secret from this file, in place of a PKCS#11 token
    #[arg(long, env = "CROSSLOGIN_MASTER_SECRET_FILE", value_name = "FILE")]
    master_secret_file: Option<PathBuf>,
}

impl Flags {
    pub(crate) fn master_secret(&self) -> Result<MasterSecret, BuildError> {
        let pin = secret("PIN file", &self.pkcs11_pin, &self.pkcs11_pin_file)?;
        let two_pins = self.pkcs11_pin.is_some() && self.pkcs11_pin_file.is_some();
        match (self.master_secret_file.clone(), self.pkcs11_module.clone(), pin) {
            (Some(file), None, _) => Ok(MasterSecret::File(file)),
            (None, Some(module), Some(pin)) if !two_pins => {
                Ok(MasterSecret::Token { module, label: self.pkcs11_token.clone(), pin })
            }
            _ => Err(BuildError::Setting {
                setting: "method joint",
                reason: "give either --master-secret-file, or --pkcs11-module with one of \
                         --pkcs11-pin and --pkcs11-pin-file"
                    .into(),
            }),
        }
    }
}
