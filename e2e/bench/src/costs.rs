//! Measures a request's cryptography in isolation.

use std::fs;

use argon2::{Argon2, Block};
use aws_lc_rs::{
    rand::SystemRandom,
    rsa::{KeyPair, KeySize},
    signature::RSA_PKCS1_SHA256,
};
use e2e::Key;
use serde_json::json;
use webauthn_rs::prelude::{Url, Uuid, WebauthnBuilder};

use crate::process::{built, on_servers_core};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Cost {
    Verification,
    Hash,
    Signature,
}

impl Cost {
    /// Returns the cost in milliseconds. Call this right after the load that includes the
    /// operation, while the machine's speed is the same.
    pub(crate) fn measure(self) -> f64 {
        let output = on_servers_core(built("bench")).args(["cost", &format!("{self:?}")]).output();
        serde_json::from_slice(&output.unwrap().stdout).unwrap()
    }
}

/// Prints the named cost. [`Cost::measure`] runs this in a process on the servers' core.
pub(crate) fn print(name: &str) {
    let millis = match name {
        "Verification" => verification(),
        "Hash" => hash(),
        "Signature" => signature(),
        _ => panic!("no cost is called {name}"),
    };
    println!("{millis}");
}

fn verification() -> f64 {
    let origin = Url::parse("http://localhost").unwrap();
    let webauthn = WebauthnBuilder::new("localhost", &origin).unwrap().build().unwrap();
    let mut key = Key::new(&"http://localhost".parse().unwrap());
    let (options, pending) =
        webauthn.start_passkey_registration(Uuid::nil(), "a", "a", None).unwrap();
    let credential = serde_json::from_value(key.create(&json!({"options": options}))).unwrap();
    let passkey = webauthn.finish_passkey_registration(&credential, &pending).unwrap();
    let (options, pending) = webauthn.start_discoverable_authentication().unwrap();
    let assertion = serde_json::from_value(key.sign(&json!({"options": options}))).unwrap();

    each(2000, || {
        webauthn
            .finish_discoverable_authentication_v2(&assertion, pending.clone(), &passkey)
            .unwrap();
    })
}

fn hash() -> f64 {
    let argon2 = Argon2::default();
    let mut memory = vec![Block::default(); argon2.params().block_count()];
    each(16, || {
        argon2
            .hash_password_into_with_memory(b"password", &[0; 16], &mut [0; 32], &mut memory)
            .unwrap();
    })
}

fn signature() -> f64 {
    let key = KeyPair::generate(KeySize::Rsa2048).unwrap();
    let rng = SystemRandom::new();
    each(500, || key.sign(&RSA_PKCS1_SHA256, &rng, &[0; 500], &mut [0; 256]).unwrap())
}

/// Returns the milliseconds that one call of `work` takes. This is CPU time, so other processes on
/// the core do not count.
fn each(times: u32, mut work: impl FnMut()) -> f64 {
    let nanos = || -> f64 {
        let counts = fs::read_to_string("/proc/thread-self/schedstat").unwrap();
        counts.split(' ').next().unwrap().parse().unwrap()
    };
    let start = nanos();
    (0..times).for_each(|_| work());
    (nanos() - start) / 1e6 / f64::from(times)
}
