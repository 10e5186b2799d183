//! A WebAuthn authenticator whose every byte a test can choose, for cases that app-sim never
//! produces.

use async_trait::async_trait;
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use ciborium::{Value as Cbor, cbor};
use crosslogin_protocol::Origin;
use p256::ecdsa::{DerSignature, SigningKey, signature::Signer};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::{Service, fresh_bytes};

/// An account holder who can authenticate, by any method.
#[async_trait]
pub trait Holder: Send + Sync {
    /// Performs all steps but the last, and returns the last request without sending it.
    async fn assertion(&self, service: &Service, session_id: &str) -> Value;
}

/// A software passkey. Its responses have the form of a browser's `PublicKeyCredential.toJSON()`.
pub struct Key {
    pub id: Vec<u8>,
    pub flags: u8,
    pub counter: u32,
    pub user_handle: Value,
    pub origin: String,
    /// Fields that the browser adds to its client data.
    pub client_extras: serde_json::Map<String, Value>,
    /// A COSE key to register instead of the real public key.
    pub public_key: Option<Cbor>,
    pub attestation_format: String,
    /// The RP ID to use if the options name none.
    host: String,
    secret: SigningKey,
}

#[async_trait]
impl Holder for Key {
    async fn assertion(&self, service: &Service, session_id: &str) -> Value {
        let mut request = json!({"session_id": session_id, "method": "passkey", "step": "start"});
        let challenge = service.post("login", request.clone()).await.is("200 challenge");
        request["step"] = "finish".into();
        request["state"] = challenge["state"].clone();
        request["credential"] = self.sign(&challenge.body);
        request
    }
}

impl Key {
    pub const PRESENT: u8 = 0x01;
    pub const VERIFIED: u8 = 0x04;
    pub const BACKED_UP: u8 = 0x08 | 0x10;
    const HAS_CREDENTIAL: u8 = 0x40;

    pub fn new(origin: &Origin) -> Self {
        Self {
            id: fresh_bytes().into(),
            flags: Self::PRESENT | Self::VERIFIED,
            counter: 0,
            user_handle: Value::Null,
            origin: origin.to_string(),
            client_extras: Default::default(),
            public_key: None,
            attestation_format: "none".into(),
            host: origin.domain().unwrap_or_default().into(),
            secret: SigningKey::from_slice(&fresh_bytes()).unwrap(),
        }
    }

    pub fn stored_id(&self) -> String {
        format!("passkey:{}", BASE64.encode(&self.id))
    }

    pub fn create(&mut self, challenge: &Value) -> Value {
        let options = &challenge["options"]["publicKey"];
        self.user_handle = options["user"]["id"].clone();
        let point = self.secret.verifying_key().to_sec1_point(false);
        let (x, y) = point.as_bytes()[1..].split_at(32);
        let public_key =
            cbor!({1 => 2, 3 => -7, -1 => 1, -2 => Cbor::from(x), -3 => Cbor::from(y)});

        let mut data = self.authenticator_data(&options["rp"]["id"], Self::HAS_CREDENTIAL);
        data.extend([0; 16]);
        data.extend(u16::try_from(self.id.len()).unwrap().to_be_bytes());
        data.extend(&self.id);
        data.extend(encode(&self.public_key.clone().unwrap_or(public_key.unwrap())));
        let attestation = cbor!({"fmt" => self.attestation_format, "attStmt" => {}, "authData" => Cbor::from(&*data)});
        self.credential(json!({
            "attestationObject": BASE64.encode(encode(&attestation.unwrap())),
            "authenticatorData": BASE64.encode(data),
            "clientDataJSON": BASE64.encode(self.client_data("webauthn.create", options)),
            "publicKeyAlgorithm": -7,
            "transports": ["hybrid", "internal"],
        }))
    }

    pub fn sign(&self, challenge: &Value) -> Value {
        let options = &challenge["options"]["publicKey"];
        let data = self.authenticator_data(&options["rpId"], 0);
        let client_data = self.client_data("webauthn.get", options);
        let signed = [&data[..], &Sha256::digest(&client_data)].concat();
        let signature: DerSignature = self.secret.sign(&signed);
        self.credential(json!({
            "authenticatorData": BASE64.encode(data),
            "clientDataJSON": BASE64.encode(client_data),
            "signature": BASE64.encode(signature.as_bytes()),
            "userHandle": self.user_handle,
        }))
    }

    fn authenticator_data(&self, rp_id: &Value, more_flags: u8) -> Vec<u8> {
        let rp_id_hash = Sha256::digest(rp_id.as_str().unwrap_or(&self.host));
        [&rp_id_hash[..], &[self.flags | more_flags], &self.counter.to_be_bytes()].concat()
    }

    fn client_data(&self, kind: &str, options: &Value) -> String {
        let challenge = &options["challenge"];
        let origin = &self.origin;
        let mut data =
            json!({"type": kind, "challenge": challenge, "origin": origin, "crossOrigin": false});
        data.as_object_mut().unwrap().extend(self.client_extras.clone());
        data.to_string()
    }

    fn credential(&self, response: Value) -> Value {
        let id = BASE64.encode(&self.id);
        json!({
            "authenticatorAttachment": "platform", "clientExtensionResults": {},
            "id": id, "rawId": id, "response": response, "type": "public-key",
        })
    }
}

fn encode(value: &Cbor) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).unwrap();
    bytes
}
