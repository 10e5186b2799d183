//! The settings of the joint credential.

use std::path::PathBuf;

use clap::Args;
use crosslogin_server::{BuildError, MasterSecret};

use crate::flags::secret;

#[derive(Args)]
#[group(id = "joint")]
pub(crate) struct Flags {
    /// For the method joint: the PKCS#11 library of the token that keeps the master secret
    #[arg(long, env = "CROSSLOGIN_PKCS11_MODULE", value_name = "FILE")]
    pkcs11_module: Option<PathBuf>,
    /// That token's label
    #[arg(
        long,
        env = "CROSSLOGIN_PKCS11_TOKEN",
        value_name = "LABEL",
        default_value = "crosslogin"
    )]
    pkcs11_token: String,
    /// That token's PIN
    #[arg(long, env = "CROSSLOGIN_PKCS11_PIN", hide_env_values = true, value_name = "PIN")]
    pkcs11_pin: Option<String>,
    /// Read --pkcs11-pin from a file
    #[arg(
        long,
        env = "CROSSLOGIN_PKCS11_PIN_FILE",
        value_name = "FILE",
        conflicts_with = "pkcs11_pin"
    )]
    pkcs11_pin_file: Option<PathBuf>,
    /// Or a file with the master secret, for trials
    #[arg(
        long,
        env = "CROSSLOGIN_MASTER_SECRET_FILE",
        value_name = "FILE",
        conflicts_with = "pkcs11_module"
    )]
    master_secret_file: Option<PathBuf>,
}

impl Flags {
    pub(crate) fn master_secret(&self) -> Result<MasterSecret, BuildError> {
        let pin = secret("PIN file", &self.pkcs11_pin, &self.pkcs11_pin_file)?;
        match (self.master_secret_file.clone(), self.pkcs11_module.clone(), pin) {
            (Some(file), ..) => Ok(MasterSecret::File(file)),
            (_, Some(module), Some(pin)) => {
                Ok(MasterSecret::Token { module, label: self.pkcs11_token.clone(), pin })
            }
            _ => Err(BuildError::Setting {
                setting: "method joint",
                reason: "give --pkcs11-module and --pkcs11-pin, or --master-secret-file".into(),
            }),
        }
    }
}
