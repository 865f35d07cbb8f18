//! A table that is copied in order to grow.
//!
//! An addition works on a copy of the engine. The clone of a `Vec` has no room, so its first new
//! entry would copy all of it a second time.

use std::ops::{Deref, DerefMut};

pub(super) struct Growing<T>(pub Vec<T>);

impl<T: Clone> Clone for Growing<T> {
    fn clone(&self) -> Self {
        let mut copy = Vec::with_capacity(self.0.len() + self.0.len() / 4);
        copy.extend_from_slice(&self.0);
        Growing(copy)
    }
}

impl<T> Deref for Growing<T> {
    type Target = Vec<T>;

    #[inline]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for Growing<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
