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

type Memories = Mutex<Vec<Vec<Block>>>;

pub(super) struct Hashing {
    /// However many requests a source network sends, at most `AT_ONCE` of them are ahead of another
    /// network's request.
    clients: Queues<SourceNetwork, AT_ONCE>,
    cores: Arc<Semaphore>,
    /// Only the requests hold strong references, so the buffers are freed when the last request
    /// ends.
    memories: Mutex<Weak<Memories>>,
}

/// Permission to compute one hash.
pub(super) struct HashingSlot {
    _permits: [OwnedSemaphorePermit; 2],
    memories: Arc<Memories>,
}

impl Hashing {
    pub(super) fn new() -> Self {
        Self {
            clients: Queues::default(),
            cores: Semaphore::new(AT_ONCE).into(),
            memories: Mutex::default(),
        }
    }

    /// Runs `lookup`, and then waits for a hashing slot. `lookup` holds a place in the source
    /// network's queue, but no core that other networks could use.
    pub(super) async fn turn_after<T>(
        &self,
        step: &Step<'_>,
        lookup: impl Future<Output = Result<T, Error>>,
    ) -> Result<(T, HashingSlot), Error> {
        let peer = step.call.peer;
        let _permit = step.methods.capacity.permit_wait(peer)?;
        let memories = self.memories();
        let waiting = async {
            let own = self.clients.acquire(peer.client()).await;
            let found = lookup.await?;
            let _permits = [own, self.cores.clone().acquire_owned().await?];
            Ok((found, HashingSlot { _permits, memories }))
        };
        timeout(LONGEST_WAIT, waiting).await.map_err(|_| Error::of(ErrorCode::Unavailable))?
    }

    fn memories(&self) -> Arc<Memories> {
        let mut shared = lock(&self.memories);
        let memories = shared.upgrade().unwrap_or_default();
        *shared = Arc::downgrade(&memories);
        memories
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

    async fn digest(self, password: Vec<u8>, like: &PasswordHash) -> Result<Output, Error> {
        let params = Params::try_from(like)?;
        let salt = like.salt.ok_or_else(|| Error::internal("a hash has no salt"))?;
        let version = like.version.map(Version::try_from).transpose()?.unwrap_or_default();
        let argon2 = Argon2::new(like.algorithm.as_str().parse()?, version, params);
        // The thread owns the slot, because the hash runs on even if the request is cancelled.
        tokio::task::spawn_blocking(move || self.compute(&argon2, &password, &salt)).await?
    }

    fn compute(self, argon2: &Argon2, password: &[u8], salt: &[u8]) -> Result<Output, Error> {
        let params = argon2.params();
        let mut output = vec![0; params.output_len().unwrap_or(Params::DEFAULT_OUTPUT_LEN)];
        let mut memory = lock(&self.memories).pop().unwrap_or_else(|| Vec::with_capacity(RESERVED));
        memory.resize(params.block_count(), Block::default());
        let done = argon2.hash_password_into_with_memory(password, salt, &mut output, &mut memory);
        lock(&self.memories).push(memory);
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
        let first = hashing.memories();
        let second = hashing.memories();
        lock(&first).push(Vec::new());
        drop(first);
        assert_eq!(lock(&hashing.memories()).len(), 1);
        drop(second);
        assert!(lock(&hashing.memories()).is_empty());
    }

    #[tokio::test]
    async fn a_hash_in_used_memory_is_the_librarys_own() {
        let memories = Arc::default();
        let permits = Arc::new(Semaphore::new(2));
        let permit = || permits.clone().try_acquire_owned().unwrap();
        let turn =
            || HashingSlot { _permits: [permit(), permit()], memories: Arc::clone(&memories) };
        let theirs =
            Argon2::default().hash_password_with_salt(b"right", &[7; 16]).unwrap().to_string();
        assert!(!turn().verify(b"wrong".into(), &theirs).await.unwrap());
        assert!(turn().verify(b"right".into(), &theirs).await.unwrap());
        assert_eq!(turn().hash(b"right".into(), [7; 16]).await.unwrap(), theirs);
        assert_eq!(lock(&memories).len(), 1);
    }
}
