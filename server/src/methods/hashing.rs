//! Runs Argon2id with limited concurrency, shared fairly between source networks. The hash buffers
//! are reused for as long as any request is waiting.

use std::{
    sync::{Arc, Mutex, Weak},
    time::Duration,
};

use argon2::{
    Algorithm, Argon2, Block, Params, PasswordHash, Version,
    password_hash::phc::{Output, Salt},
};
use crosslogin_protocol::ErrorCode;
use tokio::{
    sync::{OwnedSemaphorePermit, Semaphore},
    time::timeout,
};

use super::Step;
use crate::{
    error::Error,
    http::SourceNetwork,
    system::{lock, queues::Queues},
};

/// Each hash takes 19 MiB and a core.
const AT_ONCE: usize = 2;
/// Shorter than the time for which a browser or an app waits for a reply.
const LONGEST_WAIT: Duration = Duration::from_secs(20);

/// A buffer's capacity, in blocks of 1 KiB. An allocator may keep a smaller freed buffer for each
/// thread that ever had one, but glibc returns allocations over 32 MiB to the system. Pages that
/// are never touched take no memory.
const RESERVED: usize = 33 * 1024;

type Buffers = Mutex<Vec<Vec<Block>>>;

pub(super) struct Hashing {
    /// However many requests a source network sends, at most `AT_ONCE` of them are ahead of another
    /// network's request.
    networks: Queues<SourceNetwork, AT_ONCE>,
    cores: Arc<Semaphore>,
    /// Only the requests hold strong references, so the buffers are freed when the last request
    /// ends.
    buffers: Mutex<Weak<Buffers>>,
}

/// Permission to compute one hash.
pub(super) struct HashingSlot {
    _permits: [OwnedSemaphorePermit; 2],
    buffers: Arc<Buffers>,
}

impl Hashing {
    pub(super) fn new() -> Self {
        Self {
            networks: Queues::default(),
            cores: Semaphore::new(AT_ONCE).into(),
            buffers: Mutex::default(),
        }
    }

    /// Runs `lookup`, and then waits for a hashing slot. `lookup` holds a place in the source
    /// network's queue, but no core that other networks could use.
    pub(super) async fn slot_after<T>(
        &self,
        step: &Step<'_>,
        lookup: impl Future<Output = Result<T, Error>>,
    ) -> Result<(T, HashingSlot), Error> {
        let peer = step.call.peer;
        let _permit = step.methods.capacity.permit_wait(peer)?;
        let buffers = self.buffers();
        let waiting = async {
            let own = self.networks.acquire(peer.source_network()).await;
            let found = lookup.await?;
            let _permits = [own, self.cores.clone().acquire_owned().await?];
            Ok((found, HashingSlot { _permits, buffers }))
        };
        timeout(LONGEST_WAIT, waiting).await.map_err(|_| Error::of(ErrorCode::Unavailable))?
    }

    fn buffers(&self) -> Arc<Buffers> {
        let mut shared = lock(&self.buffers);
        let buffers = shared.upgrade().unwrap_or_default();
        *shared = Arc::downgrade(&buffers);
        buffers
    }
}

impl HashingSlot {
    /// Returns the hash in the PHC string format, exactly as the argon2 crate's `hash_password`
    /// does.
    pub(super) async fn hash(self, password: Vec<u8>, salt: [u8; 16]) -> Result<String, Error> {
        let mut hash = PasswordHash {
            algorithm: Algorithm::default().ident(),
            version: Some(Version::default().into()),
            params: Params::default().try_into()?,
            salt: Some(Salt::new(&salt)?),
            hash: None,
        };
        hash.hash = Some(self.digest(password, &hash).await?);
        Ok(hash.to_string())
    }

    pub(super) async fn verify(self, password: Vec<u8>, stored: &str) -> Result<bool, Error> {
        let stored = PasswordHash::new(stored)?;
        // `Output` compares in constant time.
        Ok(Some(self.digest(password, &stored).await?) == stored.hash)
    }

    async fn digest(self, password: Vec<u8>, template: &PasswordHash) -> Result<Output, Error> {
        let params = Params::try_from(template)?;
        let salt = template.salt.ok_or_else(|| Error::internal("a hash has no salt"))?;
        let version = template.version.map(Version::try_from).transpose()?.unwrap_or_default();
        let argon2 = Argon2::new(template.algorithm.as_str().parse()?, version, params);
        // The thread owns the slot, because the hash runs on even if the request is cancelled.
        tokio::task::spawn_blocking(move || self.compute(&argon2, &password, &salt)).await?
    }

    fn compute(self, argon2: &Argon2, password: &[u8], salt: &[u8]) -> Result<Output, Error> {
        let params = argon2.params();
        let mut output = vec![0; params.output_len().unwrap_or(Params::DEFAULT_OUTPUT_LEN)];
        let mut buffer = lock(&self.buffers).pop().unwrap_or_else(|| Vec::with_capacity(RESERVED));
        buffer.resize(params.block_count(), Block::default());
        let done = argon2.hash_password_into_with_memory(password, salt, &mut output, &mut buffer);
        lock(&self.buffers).push(buffer);
        done?;
        Ok(Output::new(&output)?)
    }
}

#[cfg(test)]
mod tests {
    use argon2::PasswordHasher;

    use super::*;

    #[test]
    fn memory_is_shared_while_any_request_waits_and_freed_after_the_last() {
        let hashing = Hashing::new();
        let first = hashing.buffers();
        let second = hashing.buffers();
        lock(&first).push(Vec::new());
        drop(first);
        assert_eq!(lock(&hashing.buffers()).len(), 1);
        drop(second);
        assert!(lock(&hashing.buffers()).is_empty());
    }

    #[tokio::test]
    async fn a_hash_in_used_memory_is_the_librarys_own() {
        let buffers = Arc::default();
        let permits = Arc::new(Semaphore::new(2));
        let permit = || permits.clone().try_acquire_owned().unwrap();
        let slot = || HashingSlot { _permits: [permit(), permit()], buffers: Arc::clone(&buffers) };
        let theirs =
            Argon2::default().hash_password_with_salt(b"right", &[7; 16]).unwrap().to_string();
        assert!(!slot().verify(b"wrong".into(), &theirs).await.unwrap());
        assert!(slot().verify(b"right".into(), &theirs).await.unwrap());
        assert_eq!(slot().hash(b"right".into(), [7; 16]).await.unwrap(), theirs);
        assert_eq!(lock(&buffers).len(), 1);
    }
}
