//! The names of a model's variables, or of its constraints, kept by declaration.

use std::any::Any;
use std::borrow::Cow;
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::SourceLine;
use crate::family::{Key, Keys, label};
use crate::handle::Kind;

/// Many names in one allocation.
#[derive(Clone, Debug, Default)]
pub(crate) struct NameList {
    text: String,
    ends: Vec<usize>,
}

impl NameList {
    pub(crate) fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn get(&self, position: usize) -> &str {
        let start = position.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[position]]
    }
}

/// The text that tells the members of a declaration apart.
pub(crate) trait Labels: Any + Send + Sync {
    fn count(&self) -> usize;
    fn label(&self, position: usize) -> Cow<'_, str>;

    /// Appends the position in `other` of each label from `start` on, if it can do so without
    /// formatting them. Otherwise it appends nothing.
    fn match_keys(&self, _start: usize, _other: &dyn Labels, _found: &mut Vec<Option<usize>>) {}
}

impl Labels for NameList {
    fn count(&self) -> usize {
        self.len()
    }

    fn label(&self, position: usize) -> Cow<'_, str> {
        self.get(position).into()
    }
}

impl<K: Key> Labels for Arc<Keys<K>> {
    fn count(&self) -> usize {
        self.as_slice().len()
    }

    fn label(&self, position: usize) -> Cow<'_, str> {
        label(&self.as_slice()[position]).into()
    }

    fn match_keys(&self, start: usize, other: &dyn Labels, found: &mut Vec<Option<usize>>) {
        if let Some(other) = (other as &dyn Any).downcast_ref::<Self>() {
            found.extend(self.as_slice()[start..].iter().map(|key| other.position(key)));
        }
    }
}

/// Labels, with an index that is made on the first search.
struct Members<L: ?Sized = dyn Labels> {
    positions: OnceLock<HashTable<(u32, u32)>>,
    labels: L,
}

impl Members {
    fn position(&self, label: &str) -> Option<usize> {
        // Each entry keeps its hash, so that a search formats no label in vain.
        let short = |label: &str| FxBuildHasher.hash_one(label) as u32;
        let spread = |short: u32| FxBuildHasher.hash_one(short);
        let positions = self.positions.get_or_init(|| {
            let mut table = HashTable::with_capacity(self.labels.count());
            for position in 0..self.labels.count() {
                let hash = short(&self.labels.label(position));
                table.insert_unique(spread(hash), (hash, position as u32), |e| spread(e.0));
            }
            table
        });
        let hash = short(label);
        let is_it = |e: &(u32, u32)| e.0 == hash && self.labels.label(e.1 as usize) == label;
        positions.find(spread(hash), is_it).map(|entry| entry.1 as usize)
    }
}

#[derive(Clone)]
struct Declaration {
    first: usize,
    /// Empty if the user gave none, and for the list of a file.
    name: Box<str>,
    /// `None` for the list of a file, whose labels are whole names.
    source: Option<SourceLine>,
    members: Option<Arc<Members>>,
}

impl Declaration {
    fn range(&self) -> Range<usize> {
        self.first..self.first + self.members.as_ref().map_or(1, |members| members.labels.count())
    }
}

/// The names of all members of one kind, and which of them have been removed.
#[derive(Clone)]
pub(crate) struct Catalog {
    kind: Kind,
    /// Shared, so that an edit of a solved model copies them only if it adds to them.
    declarations: Arc<Vec<Declaration>>,
    by_name: Arc<HashTable<u32>>,
    /// As long as it needs to be: empty until the first removal.
    removed: Vec<bool>,
    removed_count: usize,
}

impl Catalog {
    pub(crate) fn new(kind: Kind) -> Self {
        let (declarations, by_name, removed) = Default::default();
        Self { kind, declarations, by_name, removed, removed_count: 0 }
    }

    /// The number of members, removed ones included.
    pub(crate) fn len(&self) -> usize {
        self.declarations.last().map_or(0, |last| last.range().end)
    }

    pub(crate) fn declarations(&self) -> usize {
        self.declarations.len()
    }

    pub(crate) fn removed_count(&self) -> usize {
        self.removed_count
    }

    #[inline]
    pub(crate) fn is_removed(&self, index: usize) -> bool {
        self.removed.get(index) == Some(&true)
    }

    pub(crate) fn remove(&mut self, index: usize) {
        self.removed.resize(self.removed.len().max(index + 1), false);
        self.removed_count += usize::from(!std::mem::replace(&mut self.removed[index], true));
    }

    /// The indices of the members that have not been removed.
    pub(crate) fn live(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..self.len()).filter(|&index| !self.is_removed(index))
    }

    /// The indices of each family.
    pub(crate) fn families(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        let keyed = |d: &&Declaration| d.members.is_some() && d.source.is_some();
        self.declarations.iter().filter(keyed).map(Declaration::range)
    }

    pub(crate) fn declare_one(&mut self, name: &str, source: SourceLine) {
        self.declare(name, Some(source), None);
    }

    /// Declares a family or, with no source, the whole names from a file.
    pub(crate) fn declare_many(
        &mut self,
        name: &str,
        source: Option<SourceLine>,
        labels: impl Labels,
    ) {
        self.declare(name, source, Some(Arc::new(Members { positions: OnceLock::new(), labels })));
    }

    fn declare(&mut self, name: &str, source: Option<SourceLine>, members: Option<Arc<Members>>) {
        let number = self.declarations.len() as u32;
        let declaration = Declaration { first: self.len(), name: name.into(), source, members };
        Arc::make_mut(&mut self.declarations).push(declaration);
        if !name.is_empty() {
            let declarations = &self.declarations;
            let hash = |&number: &u32| FxBuildHasher.hash_one(&*declarations[number as usize].name);
            Arc::make_mut(&mut self.by_name).insert_unique(hash(&number), number, hash);
        }
    }

    /// Forgets all but the first `declarations`.
    pub(crate) fn truncate(&mut self, declarations: usize) {
        if declarations < self.declarations.len() {
            Arc::make_mut(&mut self.declarations).truncate(declarations);
            Arc::make_mut(&mut self.by_name).retain(|number| (*number as usize) < declarations);
        }
    }

    fn declaration_of(&self, index: usize) -> &Declaration {
        &self.declarations[self.declarations.partition_point(|d| d.first <= index) - 1]
    }

    pub(crate) fn source(&self, index: usize) -> Option<SourceLine> {
        self.declaration_of(index).source
    }

    /// The name of a member. One that was given none is called after its place: `_c7`.
    pub(crate) fn name(&self, index: usize) -> Cow<'_, str> {
        let declaration = self.declaration_of(index);
        let label = declaration.members.as_ref().map(|m| m.labels.label(index - declaration.first));
        match label {
            Some(label) if declaration.source.is_none() => label,
            _ => self.compose(&declaration.name, declaration.first, label.as_deref()),
        }
    }

    /// The name of the member with `label` in a declaration that starts at `first`.
    pub(crate) fn compose<'a>(
        &self,
        name: &'a str,
        first: usize,
        label: Option<&str>,
    ) -> Cow<'a, str> {
        let stem: Cow<'a, str> = match name {
            "" => format!("{}{}", self.unnamed_prefix(), first + 1).into(),
            _ => name.into(),
        };
        match label {
            Some(label) => format!("{stem}[{label}]").into(),
            None => stem,
        }
    }

    fn unnamed_prefix(&self) -> &'static str {
        match self.kind {
            Kind::Variable => "_x",
            Kind::Constraint => "_c",
            Kind::Expression => "_e",
        }
    }

    /// The declarations called `name`. There are several only if all but one have been removed.
    fn called<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Declaration> {
        let candidates = self.by_name.iter_hash(FxBuildHasher.hash_one(name));
        let named = candidates.map(|&number| &self.declarations[number as usize]);
        let place = name.strip_prefix(self.unnamed_prefix()).and_then(|n| n.parse::<usize>().ok());
        let unnamed = place.filter(|place| (1..=self.len()).contains(place)).and_then(|place| {
            let declaration = self.declaration_of(place - 1);
            let is_unnamed = declaration.name.is_empty() && declaration.source.is_some();
            (is_unnamed && declaration.first == place - 1).then_some(declaration)
        });
        named.filter(move |declaration| &*declaration.name == name).chain(unnamed)
    }

    /// The live member called `name`.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        let member = |d: &Declaration, label| Some(d.first + d.members.as_ref()?.position(label)?);
        let single = self.called(name).filter(|d| d.members.is_none()).map(|d| d.first);
        let list = self.declarations.first().filter(|d| d.source.is_none());
        let listed = list.into_iter().filter_map(|d| member(d, name));
        let inner = name.strip_suffix(']').unwrap_or_default();
        let keyed = inner.match_indices('[').flat_map(|(at, _)| {
            self.called(&inner[..at]).filter_map(move |d| member(d, &inner[at + 1..]))
        });
        single.chain(listed).chain(keyed).find(|&index| !self.is_removed(index))
    }

    /// Extends `found` to all members, with the live member of the same name in `other`.
    pub(crate) fn match_names(&self, other: &Self, found: &mut Vec<Option<usize>>) {
        let known = self.declarations.partition_point(|it| it.range().end <= found.len());
        for declaration in &self.declarations[known..] {
            let (range, start) = (declaration.range(), found.len());
            if range.end <= start {
                continue;
            }
            // A model that was built again has the same families, whose keys are compared directly.
            let stem = self.compose(&declaration.name, range.start, None);
            if let Some(own) = declaration.members.as_ref().filter(|_| declaration.source.is_some())
                && let Some(twin) = other.called(&stem).next()
                && let Some(theirs) = &twin.members
            {
                own.labels.match_keys(start - range.start, &theirs.labels, found);
                for (index, slot) in found.iter_mut().enumerate().skip(start) {
                    *slot = slot.map(|position| twin.first + position);
                    if other.removed_count > 0 && slot.is_none_or(|it| other.is_removed(it)) {
                        *slot = other.find(&self.name(index));
                    }
                }
            }
            found.extend((found.len()..range.end).map(|index| other.find(&self.name(index))));
        }
    }

    /// Whether a declaration is called `stem`, or a whole name begins with it.
    pub(crate) fn has_stem(&self, stem: &str) -> bool {
        self.declarations.iter().any(|declaration| match declaration.source {
            Some(_) => declaration.name.starts_with(stem),
            None => declaration.range().any(|index| self.name(index).starts_with(stem)),
        })
    }

    /// Whether `name` is in use, and if so where it was declared.
    pub(crate) fn taken(&self, name: &str) -> Option<Option<SourceLine>> {
        let in_use =
            |d: &&Declaration| d.range().is_empty() || d.range().any(|i| !self.is_removed(i));
        let declared = self.called(name).find(in_use).map(|declaration| declaration.source);
        declared.or_else(|| self.find(name).map(|index| self.source(index)))
    }
}
