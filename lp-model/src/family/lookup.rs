//! The forms in which a key can be looked up.

use std::fmt::Debug;
use std::hash::Hash;

/// What finds a key of type `K` in a [`Family`](crate::Family): the key, a reference to it, or
/// any borrowed string for a `String`. In a tuple of up to four, each part may take any such form.
///
/// You may implement it for a borrowed form of a key type of your own.
#[diagnostic::on_unimplemented(
    message = "a family with keys of type `{K}` cannot be indexed by `{Self}`",
    label = "wrong type or number of indices",
    note = "give one index of the declared type for each index of the declaration"
)]
pub trait Lookup<K>: Hash + Debug {
    /// Whether this stands for `key`. If so, the two must hash alike.
    fn matches(&self, key: &K) -> bool;
}

#[diagnostic::do_not_recommend]
impl<K: Hash + Eq + Debug> Lookup<K> for K {
    #[inline]
    fn matches(&self, key: &K) -> bool {
        self == key
    }
}

#[diagnostic::do_not_recommend]
impl<K: Hash + Eq + Debug> Lookup<K> for &K {
    #[inline]
    fn matches(&self, key: &K) -> bool {
        *self == key
    }
}

#[diagnostic::do_not_recommend]
impl<K: Hash + Eq + Debug> Lookup<K> for &&K {
    #[inline]
    fn matches(&self, key: &K) -> bool {
        **self == key
    }
}

#[diagnostic::do_not_recommend]
impl Lookup<&str> for String {
    #[inline]
    fn matches(&self, key: &&str) -> bool {
        self == key
    }
}

#[diagnostic::do_not_recommend]
impl<S: Text + ?Sized> Lookup<String> for &S {
    #[inline]
    fn matches(&self, key: &String) -> bool {
        self.text() == key
    }
}

#[diagnostic::do_not_recommend]
impl Lookup<&str> for &String {
    #[inline]
    fn matches(&self, key: &&str) -> bool {
        self == key
    }
}

/// What a borrowed string points to. `String` itself is left to the rule for `&K`.
pub trait Text: Hash + Debug {
    fn text(&self) -> &str;
}

impl Text for str {
    fn text(&self) -> &str {
        self
    }
}

impl Text for &str {
    fn text(&self) -> &str {
        self
    }
}

/// Implements `Lookup` for each mix of the three forms in a tuple. One rule over the parts would
/// overlap the rule that a key finds itself, which users' own types need.
macro_rules! mixes {
    (same [$($done:tt)*] []) => {};
    (mixed [$(($index:tt [$($generic:tt)*] $key:ty, $query:ty))*] []) => {
        #[diagnostic::do_not_recommend]
        #[doc(hidden)]
        impl<$($($generic)*),*> Lookup<($($key,)*)> for ($($query,)*) {
            #[inline]
            fn matches(&self, key: &($($key,)*)) -> bool {
                $(<$query as Lookup<$key>>::matches(&self.$index, &key.$index))&&*
            }
        }
    };
    ($state:ident [$($done:tt)*] [$index:tt $part:ident $($rest:tt)*]) => {
        mixes!($state [$($done)* ($index [$part: Hash + Eq + Debug] $part, $part)] [$($rest)*]);
        mixes!(mixed [$($done)* ($index [$part: Hash + Eq + Debug] $part, &$part)] [$($rest)*]);
        mixes!(mixed [$($done)* ($index [$part: Text + ?Sized] String, &$part)] [$($rest)*]);
    };
}
mixes!(same [] [0 A 1 B]);
mixes!(same [] [0 A 1 B 2 C]);
mixes!(same [] [0 A 1 B 2 C 3 D]);
