//! Cranelift's settings: which processor the code is for, and how hard to work on it.

use std::sync::OnceLock;

use cranelift_codegen::isa::{OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Processor {
    /// The one that is compiling, with all its extensions.
    This,
    /// Any of its architecture, for an executable that may be copied elsewhere.
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effort {
    /// For code that takes longer to compile than to run.
    Quick,
    Full,
}

pub(super) struct Target {
    processor: Processor,
    quick: OnceLock<OwnedTargetIsa>,
    full: OnceLock<OwnedTargetIsa>,
}

impl Target {
    pub(super) fn new(processor: Processor) -> Target {
        Target { processor, quick: OnceLock::new(), full: OnceLock::new() }
    }

    pub(super) fn isa(&self, effort: Effort) -> &dyn TargetIsa {
        let (isa, opt_level) = match effort {
            Effort::Quick => (&self.quick, "none"),
            Effort::Full => (&self.full, "speed"),
        };
        &**isa.get_or_init(|| {
            let mut flags = settings::builder();
            for (name, value) in [
                ("opt_level", opt_level),
                ("enable_verifier", "false"),
                ("enable_pinned_reg", "true"),
                ("preserve_frame_pointers", "true"),
                ("unwind_info", "false"),
            ] {
                flags.set(name, value).expect("Cranelift has this setting");
            }
            let isa = cranelift_native::builder_with_options(self.processor == Processor::This);
            let isa = isa.expect("Cranelift supports this host");
            isa.finish(settings::Flags::new(flags)).expect("the settings suit this host")
        })
    }
}
