//! Cranelift's settings: which processor the code is for, and how hard to work on it.

use std::sync::OnceLock;

use cranelift_codegen::isa::{OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};

/// Each runs the code of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Processor {
    /// Any x86-64.
    Baseline,
    /// One with [`EXTENSIONS`], as most have had since 2013.
    Extended,
}

const EXTENSIONS: [&str; 8] = [
    "has_sse3",
    "has_ssse3",
    "has_sse41",
    "has_sse42",
    "has_avx",
    "has_fma",
    "has_bmi1",
    "has_bmi2",
];

impl Processor {
    pub(crate) fn of_this_host() -> Processor {
        // Every processor with these has the earlier extensions too.
        let is_extended = is_x86_feature_detected!("avx")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2");
        if is_extended { Processor::Extended } else { Processor::Baseline }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effort {
    /// For code that takes longer to compile than to run.
    Least,
    /// For hot code that is too large for the optimiser. It still gets a good choice of registers.
    Moderate,
    Full,
}

pub(super) struct Target {
    pub(super) processor: Processor,
    /// For each effort.
    isas: [OnceLock<OwnedTargetIsa>; 3],
}

impl Target {
    pub(super) fn new(processor: Processor) -> Target {
        Target { processor, isas: Default::default() }
    }

    pub(super) fn isa(&self, effort: Effort) -> &dyn TargetIsa {
        let (opt_level, register_allocator) = match effort {
            Effort::Least => ("none", "single_pass"),
            Effort::Moderate => ("none", "backtracking"),
            Effort::Full => ("speed", "backtracking"),
        };
        &**self.isas[effort as usize].get_or_init(|| {
            let mut flags = settings::builder();
            for (name, value) in [
                ("opt_level", opt_level),
                ("regalloc_algorithm", register_allocator),
                ("enable_verifier", "false"),
                ("enable_pinned_reg", "true"),
                ("preserve_frame_pointers", "true"),
                ("unwind_info", "false"),
            ] {
                flags.set(name, value).expect("Cranelift has this setting");
            }
            let mut isa =
                cranelift_native::builder_with_options(false).expect("Cranelift has this host");
            for extension in
                EXTENSIONS.into_iter().filter(|_| self.processor == Processor::Extended)
            {
                isa.enable(extension).expect("Cranelift has this extension");
            }
            isa.finish(settings::Flags::new(flags)).expect("the settings suit this host")
        })
    }
}
