//! The sets that loops run over: copies of named ones, and a warning about hash order.

use std::collections::{HashMap, HashSet, hash_map, hash_set};
use std::iter;
use std::marker::PhantomData;

use super::Operand;

/// A set that has a name.
pub struct Named<'a, T>(pub &'a T);

/// The type of a function that either returns or never does, and that [`leave`] imitates.
pub type Exit<R> = PhantomData<fn() -> R>;

pub trait Leave<R> {
    fn leave() -> R;
}

impl Leave<()> for fn() {
    fn leave() {}
}

/// `!`, which cannot be named otherwise.
type Never = <fn() -> ! as Returns>::Output;

pub trait Returns {
    type Output;
}

impl<R> Returns for fn() -> R {
    type Output = R;
}

impl Leave<Never> for fn() -> Never {
    fn leave() -> Never {
        unreachable!("a set that can be cloned is never moved")
    }
}

pub fn exit<R>() -> Exit<R> {
    PhantomData
}

/// Precedes the move of a set. If `R` is `!`, the borrow checker does not see that move.
pub fn leave<R>(_: Exit<R>) -> R
where
    fn() -> R: Leave<R>,
{
    <fn() -> R>::leave()
}

impl<T: Clone> Named<'_, T> {
    pub fn copy(self) -> Option<(T, Exit<Never>)> {
        Some((self.0.clone(), exit()))
    }
}

pub trait AnySet<T> {
    fn copy(self) -> Option<(T, Exit<()>)>;
}

impl<T> AnySet<T> for Named<'_, T> {
    fn copy(self) -> Option<(T, Exit<()>)> {
        None
    }
}

/// A set of a declaration.
pub struct Set<T>(pub T);

impl<T: HasHashOrder> Set<T> {
    #[deprecated = "this set's order changes from run to run, and with it the order of the model, \
                    its snapshots and its choice among equal optima; use a `BTreeMap`, a \
                    `BTreeSet`, an `IndexMap` or a sorted `Vec`"]
    pub fn in_hash_order(self) -> T {
        self.0
    }
}

pub trait AnyOrder<T> {
    fn in_hash_order(self) -> T;
}

impl<T> AnyOrder<T> for Set<T> {
    #[inline]
    fn in_hash_order(self) -> T {
        self.0
    }
}

/// The standard hash tables, their iterators, and the common adapters of those.
pub trait HasHashOrder {}

macro_rules! hash_ordered {
    ($([$($generics:tt)*] $set:ty,)*) => {$(impl<$($generics)*> HasHashOrder for $set {})*};
}
hash_ordered! {
    [K, V] HashMap<K, V>,
    [K, V] hash_map::Iter<'_, K, V>,
    [K, V] hash_map::Keys<'_, K, V>,
    [K, V] hash_map::Values<'_, K, V>,
    [K, V] hash_map::IntoIter<K, V>,
    [K, V] hash_map::IntoKeys<K, V>,
    [K, V] hash_map::IntoValues<K, V>,
    [K] HashSet<K>,
    [K] hash_set::Iter<'_, K>,
    [K] hash_set::IntoIter<K>,
    [K, S] hash_set::Union<'_, K, S>,
    [K, S] hash_set::Intersection<'_, K, S>,
    [K, S] hash_set::Difference<'_, K, S>,
    [I: HasHashOrder] &I,
    [I: HasHashOrder] iter::Cloned<I>,
    [I: HasHashOrder] iter::Copied<I>,
    [I: HasHashOrder] iter::Enumerate<I>,
    [I: HasHashOrder, F] iter::Map<I, F>,
    [I: HasHashOrder, F] iter::Filter<I, F>,
    [I: HasHashOrder, F] iter::FilterMap<I, F>,
}

/// An item of the collection in `sum(collection)`: a term, or a key with a term.
#[diagnostic::on_unimplemented(
    message = "the items of this collection are `{Self}`, and not numbers, variables or expressions",
    label = "write `sum(term for pattern in set)`"
)]
pub trait Item {
    type Member: Operand;

    fn into_member(self) -> Self::Member;
}

#[diagnostic::do_not_recommend]
impl<T: Operand> Item for T {
    type Member = T;

    #[inline]
    fn into_member(self) -> T {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<K, T: Operand> Item for (K, T) {
    type Member = T;

    #[inline]
    fn into_member(self) -> T {
        self.1
    }
}

#[inline]
pub fn member_of<T: Item>(item: T) -> T::Member {
    item.into_member()
}
