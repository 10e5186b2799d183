//! The `device_requests` table: device authorization requests (RFC 8628, section 3.1).

use crosslogin_protocol::{Timestamp, TokenHash};
use serde::{Serialize, de::DeserializeOwned};

use super::{Reader, Store, Transaction};
use crate::{
    db::{Lookup, row, sql},
    error::Error,
};

/// The most unexpired requests for one OAuth client. Anybody can make requests as a public client.
const MOST_WAITING: i64 = 10_000;

pub(crate) struct DeviceRequest<Record> {
    pub(crate) id: String,
    pub(crate) client_id: String,
    /// The OpenID Connect provider's data, which the store does not interpret.
    pub(crate) record: Record,
    /// `None` until the person approves or denies the request.
    pub(crate) approved: Option<bool>,
    pub(crate) expires_at: Timestamp,
}

row! {
    struct Row {
        id: String,
        client_id: String,
        record: String,
        approved: Option<i64>,
        expires_at: Timestamp,
    }
}

impl Store {
    /// Stores a request. Returns `false` if its client has too many, or if the user code is taken.
    pub(crate) async fn insert_device_request(
        &self,
        request: &DeviceRequest<impl Serialize>,
        user_code: TokenHash,
        now: Timestamp,
    ) -> Result<bool, Error> {
        let insert = sql!(
            "INSERT INTO device_requests (id, user_code_hash, client_id, record, expires_at)
             SELECT $1, $2, $3, $4, $5
             WHERE (SELECT COUNT(*) FROM device_requests WHERE client_id = $3 AND expires_at > $6) < $7
             ON CONFLICT DO NOTHING",
            &request.id,
            user_code,
            &request.client_id,
            serde_json::to_string(&request.record)?,
            request.expires_at,
            now,
            MOST_WAITING,
        );
        Ok(self.database.run(insert).await? > 0)
    }
}

impl Reader<'_> {
    pub(crate) async fn device_request<Record: DeserializeOwned>(
        &mut self,
        id: &str,
    ) -> Result<Option<DeviceRequest<Record>>, Error> {
        self.find_device("id", id).await
    }

    pub(crate) async fn device_request_by_user_code<Record: DeserializeOwned>(
        &mut self,
        user_code: TokenHash,
    ) -> Result<Option<DeviceRequest<Record>>, Error> {
        self.find_device("user_code_hash", &user_code.to_string()).await
    }

    async fn find_device<Record: DeserializeOwned>(
        &mut self,
        key: &'static str,
        value: &str,
    ) -> Result<Option<DeviceRequest<Record>>, Error> {
        let row = self.look_up(Lookup { tables: "device_requests", key }, value).await?;
        let Some(Row { id, client_id, record, approved, expires_at }) = row else {
            return Ok(None);
        };
        Ok(Some(DeviceRequest {
            id,
            client_id,
            record: serde_json::from_str(&record)?,
            approved: approved.map(|approved| approved != 0),
            expires_at,
        }))
    }
}

impl Transaction<'_> {
    /// Records the decision, and returns whether it was the first. Two accounts hold different
    /// locks, so both could try to decide.
    pub(crate) async fn decide_device_request(
        &mut self,
        id: &str,
        approved: bool,
    ) -> Result<bool, Error> {
        let statement =
            "UPDATE device_requests SET approved = $2 WHERE id = $1 AND approved IS NULL";
        Ok(self.write_unreported(sql!(statement, id, approved)).await? > 0)
    }
}
