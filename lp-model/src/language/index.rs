//! Keys made of a declaration's indices, and members found by them.
//!
//! The macro cannot see types, so it chooses by method lookup: a wrapper whose method does not
//! apply to the type derefs to the next one.

use std::cell::OnceCell;
use std::fmt;
use std::ops::{Deref, Index};

use super::Scope;
use crate::error::Fault;
use crate::handle::Id;
use crate::{Expr, Family, Key, Lookup, ModelErrorKind, Var};

macro_rules! fallbacks {
    ($($wrapper:ident => $next:ident),*) => {$(
        pub struct $wrapper<'a, T: ?Sized>($next<'a, T>);

        impl<'a, T: ?Sized> Deref for $wrapper<'a, T> {
            type Target = $next<'a, T>;

            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }
    )*};
}
fallbacks!(IfText => IfTwice, IfTwice => IfBorrowed, IfBorrowed => Plain);
fallbacks!(IfKey => Plain, IfFamily => Plain);

pub struct Plain<'a, T: ?Sized>(&'a T);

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
    label = "every name that an index binds is a part of the key",
    note = "use integers, strings, or a type with `#[derive(Clone, Debug, PartialEq, Eq, Hash)]`",
    note = "leave other data out of the pattern with `_`, or index by position: `i in 0..list.len()`"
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

    pub fn by_key(&self, _: &Scope<'_>) -> &'a T {
        self.0
    }

    pub fn by_parts(&self, _: &Scope<'_>) -> &'a T {
        self.0
    }
}

/// What is about to be indexed: `by_key` and `by_parts` check a family, and leave data as it is.
pub fn subject<T: ?Sized>(subject: &T) -> IfFamily<'_, T> {
    IfFamily(Plain(subject))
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

impl StandIn for f64 {
    const STAND_IN: &Self = &0.0;
}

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
    pub fn by_key(&self, scope: &'a Scope<'_>) -> ByKey<'a, F::Key, F::Member> {
        ByKey(self.0.0.family(), &scope.miss)
    }

    pub fn by_parts(&self, scope: &'a Scope<'_>) -> ByParts<'a, F::Key, F::Member> {
        ByParts(self.by_key(scope))
    }
}

/// A family that notes a missing key.
pub struct ByKey<'a, K, T>(&'a Family<K, T>, &'a OnceCell<Fault>);

impl<K, T: StandIn, Q: Lookup<K>> Index<Q> for ByKey<'_, K, T> {
    type Output = T;

    #[inline]
    fn index(&self, key: Q) -> &T {
        self.0.find(&key).unwrap_or_else(|| {
            self.1.get_or_init(|| Fault::new(ModelErrorKind::MissingKey, self.0.lacks(&key)));
            T::STAND_IN
        })
    }
}

/// Likewise for several indices, each in any form that finds its part of the key.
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
        impl<$($key, $query: Lookup<$key>),*> Finds<($($key,)*)> for ($($query,)*) {
            #[inline]
            fn into_lookup(self) -> impl Lookup<($($key,)*)> {
                Indices(self)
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
