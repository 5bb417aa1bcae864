//! Describes a function's use of its frame to the [frame checker](hulk_runtime::frame_checker).
//!
//! The translation notes each save, reload, use and safepoint in the Cranelift block that it goes
//! to, so the checker follows the slow paths too. Each value counts as having a register of its
//! own: sharing the processor's registers is Cranelift's work.

use cranelift_codegen::entity::SecondaryMap;
use cranelift_codegen::ir;
use hulk_ir::{Function, Value};
use hulk_runtime::frame_checker::{Event, EventBlock, Location, check_frame};

use super::Translator;
use crate::compile::frame_plan::Home;
use crate::compile::liveness::references;

pub(super) struct FrameLog {
    events: SecondaryMap<ir::Block, Vec<Event>>,
    is_reference: Vec<bool>,
}

impl FrameLog {
    /// `None` in a build without debug assertions.
    pub(super) fn new(function: &Function) -> Option<FrameLog> {
        cfg!(debug_assertions)
            .then(|| FrameLog { events: SecondaryMap::new(), is_reference: references(function) })
    }

    pub(super) fn check(mut self, translated: &ir::Function) -> Result<(), String> {
        let mut positions = SecondaryMap::new();
        for (position, block) in translated.layout.blocks().enumerate() {
            positions[block] = position;
        }
        let describe = |block| EventBlock {
            events: std::mem::take(&mut self.events[block]),
            successors: translated.block_successors(block).map(|next| positions[next]).collect(),
        };
        let blocks: Vec<EventBlock> = translated.layout.blocks().map(describe).collect();
        check_frame(&blocks, &self.is_reference)
    }
}

impl Translator<'_, '_> {
    pub(super) fn log(&mut self, event: impl FnOnce(&Self) -> Event) {
        if let Some(mut log) = self.frame_log.take() {
            let block = self.builder.current_block().expect("code goes to some block");
            log.events[block].push(event(self));
            self.frame_log = Some(log);
        }
    }

    /// Notes the definition or a use of a value, unless nothing can disturb that value.
    pub(super) fn log_access(&mut self, value: Value, access: fn(Location, Value) -> Event) {
        let Some(log) = &self.frame_log else { return };
        match self.values.homes[value] {
            Home::Register if !log.is_reference[value] => {}
            Home::Slot(slot) => self.log(|_| access(Location::Slot(slot), value)),
            _ => self.log(|_| access(Location::Register(value.0), value)),
        }
    }

    /// Notes a save to a value's slot.
    pub(super) fn log_save(&mut self, value: Value) {
        if let Home::Shared { slot, .. } = self.values.homes[value] {
            self.log(|_| Event::Copy {
                from: Location::Register(value.0),
                to: Location::Slot(slot),
            });
        }
    }

    /// Notes a reload from a value's slot.
    pub(super) fn log_reload(&mut self, value: Value) {
        if let Home::Shared { slot, .. } = self.values.homes[value] {
            self.log(|_| Event::Copy {
                from: Location::Slot(slot),
                to: Location::Register(value.0),
            });
        }
    }
}
