use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

/// A value that is slow to work out, so that the window may leave it to another thread. Clones share it.
#[derive(Debug)]
pub struct Later<T>(Arc<(OnceLock<T>, AtomicBool)>);

impl<T> Default for Later<T> {
    fn default() -> Self {
        Self(Arc::default())
    }
}

impl<T> Clone for Later<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: Send + Sync + 'static> Later<T> {
    pub fn get(&self) -> Option<&T> {
        self.0.0.get()
    }

    pub fn now(&self, work: impl FnOnce() -> T) -> &T {
        self.get().unwrap_or_else(|| {
            // Outside the lock, since a pool thread that waits for its own jobs may be handed this one.
            let value = work();
            self.0.0.get_or_init(|| value)
        })
    }

    /// Starts the work, unless it has been started.
    pub fn start(&self, work: impl FnOnce() -> T + Send + 'static) {
        if self.get().is_none() && !self.0.1.swap(true, Ordering::Relaxed) {
            let later = self.clone();
            rayon::spawn(move || {
                later.now(work);
            });
        }
    }
}
