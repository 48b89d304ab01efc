//! Maps of data, indexed as families are: `cost[from, to]`, with a string in any form.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;
use std::hash::{BuildHasher, Hash};
use std::ops::Index;
use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use indexmap::IndexMap;

use super::{IfMap, Misses, Missing, Plain, Scope, StandIn};

/// A map behind any number of references.
pub trait Map {
    type Key;
    type Value;

    fn entry(&self, key: &Self::Key) -> Option<(&Self::Key, &Self::Value)>;
}

/// A map whose single index is always a key. That of an `IndexMap` may be a position.
pub trait IndexedByKey: Map {}

macro_rules! maps {
    ($([$($generics:tt)*] $map:ty,)*) => {$(
        impl<$($generics)*> Map for $map {
            type Key = K;
            type Value = V;

            fn entry(&self, key: &K) -> Option<(&K, &V)> {
                self.get_key_value(key)
            }
        }
    )*};
}
maps! {
    [K: Hash + Eq, V, S: BuildHasher] HashMap<K, V, S>,
    [K: Hash + Eq, V, S: BuildHasher] IndexMap<K, V, S>,
    [K: Ord, V] BTreeMap<K, V>,
}

impl<K: Hash + Eq, V, S: BuildHasher> IndexedByKey for HashMap<K, V, S> {}
impl<K: Ord, V> IndexedByKey for BTreeMap<K, V> {}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<M: Map> Map for $pointer {
            type Key = M::Key;
            type Value = M::Value;

            fn entry(&self, key: &M::Key) -> Option<(&M::Key, &M::Value)> {
                M::entry(self, key)
            }
        }
    )*};
}
pointers!(&M, &mut M, Box<M>, Rc<M>, Arc<M>, LazyLock<M>);

// Not `&mut M` or `LazyLock<M>`: behind those, a `&'static str` key could not be found by a shorter
// `&str`, as it can in Rust.
impl<M: IndexedByKey> IndexedByKey for &M {}
impl<M: IndexedByKey> IndexedByKey for Box<M> {}
impl<M: IndexedByKey> IndexedByKey for Rc<M> {}
impl<M: IndexedByKey> IndexedByKey for Arc<M> {}

/// What can be turned into a map's key of type `K`, or into a part of one.
#[diagnostic::on_unimplemented(
    message = "a map with keys of type `{K}` cannot be indexed by `{Self}`",
    label = "wrong type or number of indices"
)]
pub trait ToKey<K> {
    fn to_key(self) -> K;
}

macro_rules! conversions {
    ($([$($generics:tt)*] $from:ty => $key:ty, |$index:ident| $value:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> ToKey<$key> for $from {
            #[inline]
            fn to_key(self) -> $key {
                let $index = self;
                $value
            }
        }
    )*};
}
conversions! {
    [K] K => K, |index| index;
    [K: Clone] &K => K, |index| K::clone(index);
    [K: Clone] &&K => K, |index| K::clone(index);
    [K: Clone] &&&K => K, |index| K::clone(index);
    [] &str => String, |index| str::to_owned(index);
    [] &&str => String, |index| str::to_owned(index);
    [] &&&str => String, |index| str::to_owned(index);
    ['a] &'a String => &'a str, |index| index;
    ['a] &&'a String => &'a str, |index| index;
    ['a] &&&'a String => &'a str, |index| index;
}

/// Several indices, each of which can be turned into its part of the key.
#[diagnostic::on_unimplemented(
    message = "a map with keys of type `{K}` cannot be indexed by `{Self}`",
    label = "wrong type or number of indices"
)]
pub trait ToTuple<'a, K> {
    fn to_tuple(&'a self) -> K;
}

/// A key that is only ever borrowed as itself or as a `str`, so that [`ToKey`] covers each index
/// that Rust takes for it. A map with any other key is indexed as in Rust.
pub trait SimpleKey: Debug {}

macro_rules! simple_keys {
    ($($key:ty),*) => {$(impl SimpleKey for $key {})*};
}
simple_keys!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize, i128, u128, char, String, &str);

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($index:tt $key:ident $part:ident)*] $i:tt $k:ident $q:ident $($rest:tt)*) => {
        tuples!(@ $($index $key $part)* $i $k $q);
        tuples!([$($index $key $part)* $i $k $q] $($rest)*);
    };
    (@ $($index:tt $key:ident $part:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<'a, $($key, $part: 'a),*> ToTuple<'a, ($($key,)*)> for ($($part,)*)
        where
            $(&'a $part: ToKey<$key>),*
        {
            #[inline]
            fn to_tuple(&'a self) -> ($($key,)*) {
                ($((&self.$index).to_key(),)*)
            }
        }

        impl<$($key: Clone + Debug),*> SimpleKey for ($($key,)*) {}
    };
}
tuples!([] 0 K0 Q0 1 K1 Q1 2 K2 Q2 3 K3 Q3 4 K4 Q4 5 K5 Q5 6 K6 Q6
    7 K7 Q7 8 K8 Q8 9 K9 Q9 10 K10 Q10 11 K11 Q11);

impl<'a, M: Map> IfMap<'a, M> {
    /// The map's own key for `parts`, which is always `Some`.
    pub fn key_for<'q, Q>(
        &self,
        name: &str,
        parts: &'q mut Option<Q>,
    ) -> Result<&'a M::Key, Missing>
    where
        Q: ToTuple<'q, M::Key> + Debug,
    {
        let parts = parts.as_ref().expect("the macro gives the parts");
        let entry = self.0.0.entry(&parts.to_tuple());
        entry.map(|entry| entry.0).ok_or_else(|| Missing::new(name, parts))
    }
}

impl<T: ?Sized> Plain<'_, T> {
    /// What is not a map takes its indices as they are.
    #[inline]
    pub fn key_for<Q>(&self, _: &str, parts: &mut Option<Q>) -> Result<Q, Missing> {
        Ok(parts.take().expect("the macro gives the parts"))
    }
}

impl<'a, M: IndexedByKey<Key: SimpleKey, Value: StandIn>> IfMap<'a, M> {
    pub fn by_key(&self, scope: &'a Scope<'_>, name: &'static str) -> ByMapKey<'a, M> {
        ByMapKey(self.0.0, name, &scope.misses)
    }
}

/// A map, with its name, that notes a missing key.
pub struct ByMapKey<'a, M>(&'a M, &'static str, &'a Misses);

impl<M: Map<Key: Debug, Value: StandIn>, Q: ToKey<M::Key>> Index<Q> for ByMapKey<'_, M> {
    type Output = M::Value;

    fn index(&self, index: Q) -> &M::Value {
        let key = index.to_key();
        self.0.entry(&key).map(|entry| entry.1).unwrap_or_else(|| {
            self.2.note_missing(self.1, &key);
            StandIn::STAND_IN
        })
    }
}
