//! Results of plane problems, kept so that a sweep or a search solves each shape only once.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use crate::error::Result;

/// It forgets everything on reaching `MOST` entries, so that memory does not grow with a sweep.
pub(crate) struct Cache<T, const MOST: usize> {
    known: Mutex<HashMap<Vec<u64>, T>>,
}

impl<T, const MOST: usize> Default for Cache<T, MOST> {
    fn default() -> Self {
        Self { known: Mutex::default() }
    }
}

impl<T: Clone, const MOST: usize> Cache<T, MOST> {
    pub fn get(&self, key: Vec<u64>, solve: impl FnOnce() -> Result<T>) -> Result<T> {
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(found) = known().get(&key) {
            return Ok(found.clone());
        }

        let value = solve()?;
        let mut known = known();
        if known.len() >= MOST {
            known.clear();
        }
        known.insert(key, value.clone());
        Ok(value)
    }
}
