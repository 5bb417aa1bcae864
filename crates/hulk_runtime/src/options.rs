//! What the user can choose about a run.

/// Assumed where the system does not tell how much memory it has.
const USUAL_MEMORY: u64 = 4 << 30;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RunOptions {
    /// Makes the random numbers the same on every run.
    pub seed: Option<u64>,
    /// In bytes. By default, half of the machine's memory.
    pub max_heap: Option<u64>,
    /// Collects at every allocation, which is slow and finds an engine's missing roots.
    pub collect_always: bool,
    /// Compiles each function as the engines compile a huge one, so that small tests reach that code.
    pub treat_as_huge: bool,
}

impl RunOptions {
    /// In bytes.
    pub fn heap_limit(&self) -> usize {
        let bytes = self.max_heap.unwrap_or_else(|| {
            let machine = physical_memory().unwrap_or(USUAL_MEMORY);
            container_memory().map_or(machine, |container| container.min(machine)) / 2
        });
        // Addresses must stay below the immediate values, and sums of sizes must not overflow.
        bytes.min(1 << 44).min(usize::MAX as u64 / 4) as usize
    }
}

#[cfg(unix)]
fn physical_memory() -> Option<u64> {
    // SAFETY: `sysconf` takes any name, and touches no memory of ours.
    let ask = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
    ask(libc::_SC_PHYS_PAGES)?.checked_mul(ask(libc::_SC_PAGESIZE)?)
}

#[cfg(not(unix))]
fn physical_memory() -> Option<u64> {
    None
}

/// Past this limit Linux kills the process, which must report a full heap before that.
fn container_memory() -> Option<u64> {
    std::fs::read_to_string("/sys/fs/cgroup/memory.max").ok()?.trim().parse().ok()
}
