//! The families of `lp!` show blocks that the matrix alone does not.

use lp_model::{Blocks, Constraint, Model, lp};

use crate::Outcome;

const SITES: usize = 40;
const ITEMS: usize = 150;
const TIES: usize = 200;

/// Three variables `(site, item)` of one site. The two `kind`s of rule differ in their steps.
fn rule(kind: usize, site: usize, item: usize) -> [(usize, usize); 3] {
    [0, 1 + kind, 3 + 2 * kind].map(|step| (site, (item + step) % ITEMS))
}

/// Three variables of different sites.
fn tie(index: usize) -> [(usize, usize); 3] {
    [0, 1, 2].map(|step| {
        ((index + step * (1 + index / SITES)) % SITES, (37 * index + 53 * step) % ITEMS)
    })
}

fn blocks_of(model: &Model) -> Option<Blocks> {
    model.structure().blocks
}

fn are_the_sites(blocks: &Blocks, ties: impl Iterator<Item = Constraint>) -> bool {
    blocks.count() == SITES && blocks.linking_constraints().eq(ties)
}

#[test]
fn the_shared_index_may_have_any_position_in_each_family() -> Outcome {
    let (mut model, plan) = lp! {
        var 0 <= x[s in 0..SITES, i in 0..ITEMS] <= 1;
        dropped[s in 0..SITES]: x[s, 0] <= 1;
        ties[k in 0..TIES]: sum(x[s, i] for (s, i) in tie(k)) <= 2;
        site_first[s in 0..SITES, i in 0..ITEMS]: sum(x[s, j] for (_, j) in rule(0, s, i)) <= 2;
        site_last[i in 0..ITEMS, s in 0..SITES]: sum(x[s, j] for (_, j) in rule(1, s, i)) <= 2;
    }?;
    // Removing rows shifts those of the later families.
    for removed in [0, SITES] {
        plan.dropped.values().take(removed).try_for_each(|&row| model.remove(row))?;
        let blocks = blocks_of(&model).expect("blocks");
        assert!(are_the_sites(&blocks, plan.ties.values().copied()));
        for site in 0..SITES {
            let block = blocks.block_of(plan.x[(site, 7)]);
            assert_eq!(blocks.block_of(plan.site_first[(site, 3)]), block);
            assert_eq!(blocks.block_of(plan.site_last[(90, site)]), block);
        }
    }
    Ok(())
}

#[test]
fn the_same_rows_in_one_family_hide_the_sites() -> Outcome {
    let first = (0..SITES * ITEMS).map(|at| rule(0, at / ITEMS, at % ITEMS));
    let last = (0..SITES * ITEMS).map(|at| rule(1, at % SITES, at / SITES));
    let rows: Vec<_> = (0..TIES).map(tie).chain(first).chain(last).collect();
    let (model, plan) = lp! {
        var 0 <= x[s in 0..SITES, i in 0..ITEMS] <= 1;
        all[k in 0..rows.len()]: sum(x[s, i] for (s, i) in rows[k]) <= 2;
    }?;
    let ties = plan.all.values().copied().take(TIES);
    assert!(!blocks_of(&model).is_some_and(|blocks| are_the_sites(&blocks, ties)));
    Ok(())
}
