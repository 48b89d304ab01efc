//! A basis that an open node keeps, with its edge weights and the cuts that were tight at it.

use std::iter::repeat;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Lp, SharedRow};
use crate::integer::tree::Charge;
use crate::{Basis, BasisStatus, ColumnIndex, RowIndex, Variable};

const STATUSES: [BasisStatus; 4] =
    [BasisStatus::Basic, BasisStatus::AtLower, BasisStatus::AtUpper, BasisStatus::Free];

pub(in crate::integer) struct Start {
    /// Two bits for each column, and then for each row that is not a cut.
    statuses: Box<[u8]>,
    tight_cuts: Box<[Arc<SharedRow>]>,
    /// The edge weights of the basic ones among `statuses`, as the upper halves of `f32` numbers.
    weights: Box<[u16]>,
    _charge: Charge,
}

impl Lp {
    pub fn save_start(&mut self) -> Arc<Start> {
        let (simplex, mut tight_cuts) = (&self.simplex, Vec::new());
        let mut statuses = vec![0u8; (simplex.columns() + self.rows.len()).div_ceil(4)];
        let (mut count, mut weights) = (0, Vec::with_capacity(self.rows.len()));
        let mut push = |variable: Variable| {
            let status = simplex.status(variable);
            statuses[count / 4] |= (status as u8) << (2 * (count % 4));
            count += 1;
            if status == BasisStatus::Basic {
                weights.push(((simplex.edge_weight(variable) as f32).to_bits() >> 16) as u16);
            }
        };
        (0..simplex.columns()).for_each(|column| push(ColumnIndex(column).into()));
        for (at, row) in self.rows.iter().enumerate() {
            if row.cut.is_none() {
                push(RowIndex(at).into());
            } else if simplex.status(RowIndex(at)) != BasisStatus::Basic {
                tight_cuts.push(Arc::clone(row));
            }
        }
        self.other_work += 4 * count as u64;
        let bytes = size_of::<Start>() + statuses.len() + size_of_val(&tight_cuts[..]);
        Arc::new(Start {
            _charge: self.ledger.charge(bytes + size_of_val(&weights[..])),
            statuses: statuses.into(),
            tight_cuts: tight_cuts.into(),
            weights: weights.into(),
        })
    }

    /// Goes to `start`. Cuts that it does not need and that have reached `age` are taken out.
    pub fn load_start(&mut self, start: &Start, age: u32) -> Vec<Arc<SharedRow>> {
        let mut is_present: FxHashMap<_, _> =
            start.tight_cuts.iter().map(|it| (it.cut, false)).collect();
        let mut remove = vec![false; self.rows.len()];
        for (at, row) in self.rows.iter().enumerate().filter(|it| it.1.cut.is_some()) {
            match is_present.get_mut(&row.cut) {
                Some(is_present) => *is_present = true,
                None => remove[at] = self.ages[at] >= age,
            }
        }
        let removed = self.remove_rows(&remove);
        self.add_rows(start.tight_cuts.iter().filter(|it| !is_present[&it.cut]).cloned().collect());
        let unpack =
            |&byte: &u8| [0, 2, 4, 6].map(|shift| STATUSES[usize::from(byte >> shift & 3)]);
        let mut statuses = start.statuses.iter().flat_map(unpack);
        let columns: Vec<_> = statuses.by_ref().take(self.simplex.columns()).collect();
        let status = |row: &Arc<SharedRow>| match row.cut {
            None => statuses.next().unwrap_or(BasisStatus::Basic),
            Some(_) if is_present.contains_key(&row.cut) => BasisStatus::AtUpper,
            Some(_) => BasisStatus::Basic,
        };
        let rows: Vec<_> = self.rows.iter().map(status).collect();
        self.other_work += 10 * (columns.len() + rows.len()) as u64;
        let basis = Basis { columns, rows };
        self.simplex.set_basis(&basis);

        let mut stored = start.weights.iter().map(|&it| f32::from_bits(u32::from(it) << 16));
        let are_cuts = self.rows.iter().map(|row| row.cut.is_some());
        let variables =
            basis.columns.iter().zip(repeat(false)).chain(basis.rows.iter().zip(are_cuts));
        let basic = variables.filter(|(status, _)| **status == BasisStatus::Basic);
        let weight = |(_, is_cut): (_, bool)| if is_cut { None } else { stored.next() };
        self.simplex.set_edge_weights(basic.map(weight).map(|it| it.map_or(1.0, f64::from)));
        removed
    }
}
