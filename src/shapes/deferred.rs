use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

/// One value is worked out at a time. A queue would keep every shape that an edit has since replaced.
static IS_BUSY: AtomicBool = AtomicBool::new(false);

/// A value that is slow to work out, so that the window may leave it to another thread. Clones share it.
#[derive(Debug)]
pub struct Deferred<T>(Arc<OnceLock<T>>);

impl<T> Default for Deferred<T> {
    fn default() -> Self {
        Self(Arc::default())
    }
}

impl<T> Clone for Deferred<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: Send + Sync + 'static> Deferred<T> {
    pub fn get(&self) -> Option<&T> {
        self.0.get()
    }

    pub fn now(&self, work: impl FnOnce() -> T) -> &T {
        self.get().unwrap_or_else(|| {
            // Outside the lock, since a pool thread that waits for its own jobs may be handed this one.
            let value = work();
            self.0.get_or_init(|| value)
        })
    }

    /// Starts the work if the other thread is free. Ask again until the value is there.
    pub fn start(&self, work: impl FnOnce() -> T + Send + 'static) {
        if self.get().is_none() && !IS_BUSY.swap(true, Ordering::Acquire) {
            let later = self.clone();
            rayon::spawn(move || {
                later.now(work);
                IS_BUSY.store(false, Ordering::Release);
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_that_has_to_wait_is_not_kept() {
        let (slow, (release, gate)) = (Deferred::default(), std::sync::mpsc::channel::<()>());
        let gate = Arc::new(std::sync::Mutex::new(gate));
        while Arc::strong_count(&gate) == 1 {
            let gate = gate.clone();
            slow.start(move || gate.lock().unwrap().recv());
        }
        let shape = Arc::new(7);
        let held = shape.clone();
        Deferred::default().start(move || held);
        assert_eq!(Arc::strong_count(&shape), 1);
        drop(release);
    }
}
