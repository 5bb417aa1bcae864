//! Asks for the memory of units a little before a round works on them.
//!
//! It changes no result. A large program does not fit the processor's cache, and a round visits
//! units that the last one has long left. Asking for a whole group at once makes the waits overlap.

use hulk_hir::prefetch::{GROUP, prefetch, prefetch_list};

use super::cells::Cells;
use super::evaluation::LinkKind;
use super::unit::{Unit, UnitId};
use crate::infer::summary::Term;

/// Goes through `due` in order.
pub(super) fn units<'a, 'u>(
    due: &'a mut [(UnitId, &'u mut Unit)],
    cells: &'a Cells,
) -> impl Iterator<Item = &'a mut (UnitId, &'u mut Unit)> {
    due.chunks_mut(GROUP).flat_map(move |group| {
        prefetch_group(group, cells);
        group
    })
}

/// Each loop follows the pointers in the memory that the one before has asked for.
fn prefetch_group(group: &[(UnitId, &mut Unit)], cells: &Cells) {
    for (_, unit) in group {
        prefetch(&*unit.summary);
        prefetch(&*unit.record);
        prefetch(&*unit.links);
    }
    for (_, unit) in group {
        prefetch_list(unit.summary.terms.values());
        prefetch(&*unit.summary.uses);
        let reads = unit.links.iter().filter(|link| link.kind != LinkKind::Writes);
        for cell in reads.filter_map(|link| cells.get(link.slot)) {
            prefetch(&cell.record);
        }
    }
    for term in group.iter().flat_map(|(_, unit)| unit.summary.terms.values()) {
        match term {
            Term::MethodCall(call) => prefetch(&**call),
            Term::Branches(parts) | Term::Vector(parts) => prefetch(&**parts),
            _ => {}
        }
    }
}
