//! Members found by their indices, where a missing key is an error of the model.

use std::fmt;
use std::ops::{Deref, Index};

use super::Scope;
use super::misses::Misses;
use crate::handle::Id;
use crate::number::with_primitives;
use crate::{Expr, Family, Key, Lookup, Var};

/// Defines wrappers that deref to the next one, whose methods apply where their own do not.
macro_rules! fallbacks {
    ($($wrapper:ident => $next:ident),*) => {$(
        pub struct $wrapper<'a, T: ?Sized>(pub(super) $next<'a, T>);

        impl<'a, T: ?Sized> Deref for $wrapper<'a, T> {
            type Target = $next<'a, T>;

            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }
    )*};
}
pub(super) use fallbacks;

fallbacks!(IfFamily => IfMap, IfMap => Plain);

pub struct Plain<'a, T: ?Sized>(pub(super) &'a T);

impl<'a, T: ?Sized> Plain<'a, T> {
    pub fn by_key(&self, _: &Scope<'_>, _name: &str) -> &'a T {
        self.0
    }

    pub fn by_parts(&self, _: &Scope<'_>) -> &'a T {
        self.0
    }

    /// Ends an index with a subtraction, so that no later search takes it for its own.
    pub fn end_index<Q>(&self, scope: &Scope<'_>, index: Q) -> Q {
        scope.misses.forget_negative();
        index
    }
}

/// What is about to be indexed: `by_key` and `by_parts` check a family or a map, and leave
/// other data as it is.
pub fn subject<T: ?Sized>(subject: &T) -> IfFamily<'_, T> {
    IfFamily(IfMap(Plain(subject)))
}

/// What stands in for a missing member until the statement fails.
pub trait StandIn: 'static {
    const STAND_IN: &'static Self;
}

impl StandIn for Var {
    const STAND_IN: &Self = &Self(Id::NONE);
}

impl StandIn for Expr {
    const STAND_IN: &Self = &Self { terms: Vec::new(), constant: 0.0, pieces: Vec::new() };
}

macro_rules! zeros {
    ($($number:ty)*) => {$(
        impl StandIn for $number {
            const STAND_IN: &Self = &(0 as $number);
        }
    )*};
}
with_primitives!(zeros);

/// A family behind any number of references.
pub trait IsFamily {
    type Key;
    type Member: StandIn;

    fn family(&self) -> &Family<Self::Key, Self::Member>;
}

impl<K, T: StandIn> IsFamily for Family<K, T> {
    type Key = K;
    type Member = T;

    fn family(&self) -> &Self {
        self
    }
}

impl<F: IsFamily> IsFamily for &F {
    type Key = F::Key;
    type Member = F::Member;

    fn family(&self) -> &Family<F::Key, F::Member> {
        F::family(self)
    }
}

impl<'a, F: IsFamily> IfFamily<'a, F> {
    pub fn by_key(&self, scope: &'a Scope<'_>, _name: &str) -> ByKey<'a, F::Key, F::Member> {
        ByKey(self.0.0.0.family(), &scope.misses)
    }

    pub fn by_parts(&self, scope: &'a Scope<'_>) -> ByParts<'a, F::Key, F::Member> {
        ByParts(self.by_key(scope, ""))
    }

    /// A family's own search names the member whose index has passed below zero.
    pub fn end_index<Q>(&self, _: &Scope<'_>, index: Q) -> Q {
        index
    }
}

/// A family that notes a missing key.
pub struct ByKey<'a, K, T>(&'a Family<K, T>, &'a Misses);

impl<'a, K, T: StandIn> ByKey<'a, K, T> {
    #[inline]
    fn find(&self, key: &impl Lookup<K>) -> &'a T {
        if self.1.has_failed() {
            self.1.name_negative(self.0.name(), key);
        }
        self.0.find(key).unwrap_or_else(|| {
            self.1.note_missing(self.0.name(), key);
            T::STAND_IN
        })
    }
}

impl<K, T: StandIn, Q: Lookup<K>> Index<Q> for ByKey<'_, K, T> {
    type Output = T;

    #[inline]
    fn index(&self, key: Q) -> &T {
        self.find(&key)
    }
}

// A family that the macro has declared needs no choice by type, and a plain function compiles
// faster. Where the index is known to be of the key's own type, that leaves nothing to infer.

#[inline]
pub fn member_at<'a, K: Key, T: StandIn>(
    scope: &'a Scope<'_>,
    of: &'a Family<K, T>,
    key: K,
) -> &'a T {
    ByKey(of, &scope.misses).find(&key)
}

#[inline]
pub fn member_by_key<'a, K: FoundBy<Q>, T: StandIn, Q>(
    scope: &'a Scope<'_>,
    of: &'a Family<K, T>,
    key: Q,
) -> &'a T {
    ByKey(of, &scope.misses).find(&K::lookup(key))
}

#[inline]
pub fn member_by_parts<'a, K, T: StandIn>(
    scope: &'a Scope<'_>,
    of: &'a Family<K, T>,
    parts: impl Finds<K>,
) -> &'a T {
    ByKey(of, &scope.misses).find(&parts.into_lookup())
}

/// [`Lookup`], seen from the key. If a key's type was refused, the compiler leaves this bound
/// undecided, and so does not repeat the error at each use of the family.
#[diagnostic::on_unimplemented(
    message = "a family with keys of type `{Self}` cannot be indexed by `{Q}`",
    label = "wrong type or number of indices",
    note = "give one index of the declared type for each index of the declaration"
)]
pub trait FoundBy<Q>: Sized {
    fn lookup(index: Q) -> impl Lookup<Self>;
}

#[diagnostic::do_not_recommend]
impl<K, Q: Lookup<K>> FoundBy<Q> for K {
    #[inline]
    fn lookup(index: Q) -> impl Lookup<K> {
        index
    }
}

/// A family that takes several indices, each in any form that finds its part of the key.
pub struct ByParts<'a, K, T>(ByKey<'a, K, T>);

impl<K, T: StandIn, Q: Finds<K>> Index<Q> for ByParts<'_, K, T> {
    type Output = T;

    #[inline]
    fn index(&self, parts: Q) -> &T {
        &self.0[parts.into_lookup()]
    }
}

#[diagnostic::on_unimplemented(
    message = "a family with keys of type `{K}` cannot be indexed by `{Self}`",
    label = "wrong type or number of indices",
    note = "give one index of the declared type for each index of the declaration"
)]
pub trait Finds<K> {
    fn into_lookup(self) -> impl Lookup<K>;
}

#[derive(Hash)]
struct Indices<Q>(Q);

impl<Q: fmt::Debug> fmt::Debug for Indices<Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[diagnostic::on_unimplemented(
    message = "wrong number of indices: this family takes several, and is given one `{Self}`",
    label = "give one index for each index of the declaration, or a tuple of them all"
)]
pub trait Spread {
    type Parts<'a>
    where
        Self: 'a;

    fn parts(&self) -> Self::Parts<'_>;
}

/// The parts of a single index that stands for several.
pub fn spread<T: Spread>(tuple: &T) -> T::Parts<'_> {
    tuple.parts()
}

#[diagnostic::do_not_recommend]
impl<T: Spread> Spread for &T {
    type Parts<'a>
        = T::Parts<'a>
    where
        Self: 'a;

    fn parts(&self) -> T::Parts<'_> {
        T::parts(self)
    }
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($index:tt $key:ident $query:ident)*] $i:tt $k:ident $q:ident $($rest:tt)*) => {
        tuples!(@ $($index $key $query)* $i $k $q);
        tuples!([$($index $key $query)* $i $k $q] $($rest)*);
    };
    (@ $($index:tt $key:ident $query:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<$($key: FoundBy<$query>, $query),*> Finds<($($key,)*)> for ($($query,)*) {
            #[inline]
            fn into_lookup(self) -> impl Lookup<($($key,)*)> {
                Indices(($($key::lookup(self.$index),)*))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($key, $query: Lookup<$key>),*> Lookup<($($key,)*)> for Indices<($($query,)*)> {
            #[inline]
            fn matches(&self, key: &($($key,)*)) -> bool {
                $($query::matches(&(self.0).$index, &key.$index))&&*
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($query),*> Spread for ($($query,)*) {
            type Parts<'a> = ($(&'a $query,)*) where Self: 'a;

            fn parts(&self) -> Self::Parts<'_> {
                ($(&self.$index,)*)
            }
        }
    };
}
tuples!([] 0 K0 Q0 1 K1 Q1 2 K2 Q2 3 K3 Q3 4 K4 Q4 5 K5 Q5 6 K6 Q6
    7 K7 Q7 8 K8 Q8 9 K9 Q9 10 K10 Q10 11 K11 Q11);
