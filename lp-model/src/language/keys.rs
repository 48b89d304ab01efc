//! The key of a member, made of a declaration's indices.

use std::ops::Deref;

use super::Plain;
use super::index::fallbacks;
use crate::Key;

fallbacks!(IfText => IfTwice, IfTwice => IfBorrowed, IfBorrowed => Plain, IfKey => Plain);

/// An index, whose `value()` is what its references lead to.
pub fn part<T>(index: &T) -> IfText<'_, T> {
    IfText(IfTwice(IfBorrowed(Plain(index))))
}

/// A string behind any number of references.
pub trait IsText: AsRef<str> {}

impl IsText for str {}
impl IsText for String {}
impl<T: IsText + ?Sized> IsText for &T {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a part of a key",
    label = "this is a part of the key",
    note = "to keep it as data, write the key before `for`: `[p.name, t for p in &products, t in weeks]`",
    note = "a key has integers, strings, and types with `#[derive(Clone, Debug, PartialEq, Eq, Hash)]`"
)]
pub trait KeyPart {
    /// Unknown to the compiler after an error, which it then does not repeat for the whole key.
    type Part;

    fn into_part(self) -> Self::Part;
}

/// A copy of an index that can be a key.
pub struct Owned<K>(K);

#[diagnostic::do_not_recommend]
impl<K> KeyPart for Owned<K> {
    type Part = K;

    fn into_part(self) -> K {
        self.0
    }
}

/// The value of an index, whose `owned()` passes [`key`] only if it can be a key.
pub fn candidate<T: ?Sized>(value: &T) -> IfKey<'_, T> {
    IfKey(Plain(value))
}

pub fn key<T: KeyPart>(owned: T) -> T::Part {
    owned.into_part()
}

impl<T: ToOwned<Owned: Key> + ?Sized> IfKey<'_, T> {
    pub fn owned(&self) -> Owned<T::Owned> {
        Owned(self.0.0.to_owned())
    }
}

impl<'a, T: IsText> IfText<'a, T> {
    pub fn value(&self) -> &'a str {
        self.0.0.0.0.as_ref()
    }
}

impl<'a, T> IfTwice<'a, &&T> {
    pub fn value(&self) -> &'a T {
        self.0.0.0
    }
}

impl<'a, T> IfBorrowed<'a, &T> {
    pub fn value(&self) -> &'a T {
        self.0.0
    }
}

impl<'a, T: ?Sized> Plain<'a, T> {
    pub fn value(&self) -> &'a T {
        self.0
    }

    pub fn owned(&self) -> &'a T {
        self.0
    }
}
