//! Questions about why a slot has the type that was inferred for it.

use hulk_hir::def::Def;
use hulk_hir::slot::Slot;
use hulk_types::infer::{Evidence, Reason, UnsettledCycle};

use super::View;

impl View<'_> {
    /// The places that had a say in the type of `slot`, for a wanted reason. They are in order of
    /// position, so that the same one is shown on every run.
    pub fn evidence(&self, slot: Slot, is_wanted: impl Fn(Reason) -> bool) -> Vec<Evidence> {
        let all = self.explainer.evidence(slot);
        self.read_evidence(slot);
        self.record(|recording| recording.rest.any_type |= all.rests_on_other_slots);
        let mut wanted: Vec<_> =
            all.places.iter().filter(|it| is_wanted(it.reason)).copied().collect();
        // A parameter may have thousands of callers. Only their order matters here, and an edit
        // that changes it counts as a change of the evidence, so their positions are not recorded.
        // The exception is the main expression, which is a file's last item wherever it is written.
        let is_main =
            |it: &&Evidence| self.declarations.places(Def::Main).contains(&it.declaration);
        for in_main in wanted.iter().filter(is_main) {
            self.read_place(in_main.declaration);
        }
        let recording = self.recording.take();
        wanted.sort_by_cached_key(|it| {
            (self.span_order(self.span(it.declaration, it.site)), it.reason, it.via)
        });
        self.recording.replace(recording);
        wanted
    }

    /// Whether its uses settled the slot, so that its callers had no say.
    pub fn is_settled_by_uses(&self, slot: Slot) -> bool {
        self.read_evidence(slot);
        self.explainer.is_settled_by_uses(slot)
    }

    /// The cycles among `stuck`, which must be all of [`Program::failed_slots`](crate::Program) that
    /// are not conflicts.
    pub fn unsettled_cycles(&self, stuck: &[Slot]) -> Vec<UnsettledCycle> {
        for &slot in stuck {
            self.read_evidence(slot);
        }
        self.explainer.unsettled_cycles(&stuck.iter().copied().collect())
    }

    fn read_evidence(&self, slot: Slot) {
        self.record(|recording| recording.evidence.push(slot.def.top_level_name()));
    }
}
