//! The `backchannel_logouts` table: logouts that applications have yet to be told of.

use crosslogin_protocol::{Timestamp, TokenHash};
use serde::Serialize;

use super::{Listing, Reader, Store, Transaction};
use crate::{
    authority::ClientRecord,
    db::{row, sql},
    error::Error,
    events::{Change, EndedGrant},
};

row! {
    pub(crate) struct BackchannelLogout {
        id: String,
        pub(crate) client_id: String,
        /// The application's name when the logout was queued.
        pub(crate) application: String,
        pub(crate) uri: String,
        pub(crate) account_id: String,
        pub(crate) sid: TokenHash,
        /// This counts an attempt in progress.
        pub(crate) attempts: i64,
        pub(crate) created_at: Timestamp,
    }
}

row! {
    /// A back-channel logout that has failed at least once.
    #[derive(Serialize, utoipa::ToSchema)]
    pub(crate) struct UndeliveredLogout {
        application: String,
        uri: String,
        /// The account's name, or its id if the server does not store the account.
        account: String = "COALESCE(accounts.name, account_id)",
        attempts: i64,
        /// When the logout happened, in Unix milliseconds.
        created_at: i64 = "backchannel_logouts.created_at",
        /// When the next attempt is due. Null if the server has given up.
        #[schema(required)]
        due_at: Option<i64>,
        /// Why the latest attempt failed, in English.
        failure: String,
    }
}

impl Reader<'_> {
    /// Lists the newest first. A search matches part of an application's or an account's name.
    pub(crate) async fn undelivered_logouts(
        &mut self,
        listing: &Listing,
    ) -> Result<Vec<UndeliveredLogout>, Error> {
        let rest = "FROM backchannel_logouts LEFT JOIN accounts ON accounts.id = account_id
                LEFT JOIN clients ON clients.id = client_id
            WHERE failure IS NOT NULL
                AND (COALESCE(accounts.look_key, '') LIKE $1 ESCAPE '!' OR clients.look_key LIKE $1 ESCAPE '!')
            ORDER BY backchannel_logouts.created_at DESC, backchannel_logouts.id LIMIT $2 OFFSET $3";
        let (limit, offset) = listing.window();
        self.select(rest, [listing.pattern().into(), limit.into(), offset.into()]).await
    }
}

impl Transaction<'_> {
    /// Queues the logout, if the client takes logouts and got tokens from the grant.
    pub(super) async fn insert_logout(
        &mut self,
        client: &ClientRecord,
        grant: &EndedGrant,
    ) -> Result<(), Error> {
        let Some((uri, sid)) = client.settings.backchannel_logout_uri.as_ref().zip(grant.sid)
        else {
            return Ok(());
        };
        // A grant that is ruled out and then ends is told of once, unless the first logout has gone.
        let insert = sql!(
            "INSERT INTO backchannel_logouts
             (id, client_id, application, uri, account_id, sid, attempts, created_at, due_at)
             VALUES ($1, $2, $3, $4, $5, $6, 0, $7, $7) ON CONFLICT DO NOTHING",
            &grant.id,
            &client.id,
            &client.settings.name,
            uri,
            &grant.account_id,
            sid,
            self.store.clock.now(),
        );
        self.write(insert, Change::LogoutsQueued).await.map(drop)
    }

    /// Sends the client's undelivered logouts to its new URI at once, also those that were given up.
    /// If the client no longer has a URI, drops them.
    pub(super) async fn redirect_logouts(&mut self, client: &ClientRecord) -> Result<(), Error> {
        let statement = match &client.settings.backchannel_logout_uri {
            Some(uri) => sql!(
                "UPDATE backchannel_logouts SET uri = $2, due_at = $3, attempts = 0 WHERE client_id = $1",
                &client.id,
                uri,
                self.store.clock.now(),
            ),
            None => sql!("DELETE FROM backchannel_logouts WHERE client_id = $1", &client.id),
        };
        self.write(statement, Change::LogoutsQueued).await.map(drop)
    }
}

impl Store {
    pub(crate) async fn clients_with_due_logouts(
        &self,
        now: Timestamp,
    ) -> Result<Vec<String>, Error> {
        let statement = "SELECT DISTINCT client_id FROM backchannel_logouts WHERE due_at <= $1";
        let rows = self.read().rows(sql!(statement, now)).await?;
        Ok(rows.into_iter().map(|(client_id,)| client_id).collect())
    }

    pub(crate) async fn next_logout_due_after(
        &self,
        now: Timestamp,
    ) -> Result<Option<Timestamp>, Error> {
        let statement = "SELECT MIN(due_at) FROM backchannel_logouts WHERE due_at > $1";
        let row: Option<(Option<i64>,)> = self.read().row(sql!(statement, now)).await?;
        Ok(row.and_then(|(due_at,)| due_at).map(Timestamp::from_millis))
    }

    /// Takes up to `count` of a client's due logouts until `until`, and counts an attempt for each.
    /// Those with the fewest attempts come first, so that failing logouts do not delay a new one.
    pub(crate) async fn lease_logouts(
        &self,
        client_id: &str,
        count: usize,
        now: Timestamp,
        until: Timestamp,
    ) -> Result<Vec<BackchannelLogout>, Error> {
        let rest = "FROM backchannel_logouts WHERE client_id = $1 AND due_at <= $2
                    ORDER BY attempts, due_at LIMIT $3";
        let values = [client_id.into(), now.into(), i64::try_from(count)?.into()];
        let due: Vec<BackchannelLogout> = self.read().select(rest, values).await?;
        let mut leased = Vec::new();
        for logout in due {
            let lease = "UPDATE backchannel_logouts SET attempts = $2 + 1, due_at = $3
                         WHERE id = $1 AND attempts = $2";
            // If two nodes try this, only one changes the row.
            if self.database.run(sql!(lease, &logout.id, logout.attempts, until)).await? == 1 {
                leased.push(BackchannelLogout { attempts: logout.attempts + 1, ..logout });
            }
        }
        Ok(leased)
    }

    /// Records a failed attempt, unless the client has got another URI since the attempt began.
    pub(crate) async fn postpone_logout(
        &self,
        logout: &BackchannelLogout,
        failure: &str,
        until: Option<Timestamp>,
    ) -> Result<(), Error> {
        let statement =
            "UPDATE backchannel_logouts SET failure = $3, due_at = $4 WHERE id = $1 AND uri = $2";
        self.database.run(sql!(statement, &logout.id, &logout.uri, failure, until)).await.map(drop)
    }

    pub(crate) async fn remove_logout(&self, logout: &BackchannelLogout) -> Result<(), Error> {
        let statement = "DELETE FROM backchannel_logouts WHERE id = $1 AND uri = $2";
        self.database.run(sql!(statement, &logout.id, &logout.uri)).await.map(drop)
    }
}
