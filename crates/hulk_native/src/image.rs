//! A compiled program: machine code that runs at any address, and the tables that go with it.

use hulk_ir::SiteId;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Image {
    pub(crate) code: Vec<u8>,
    /// Where the entry function is in `code`.
    pub(crate) entry: u32,
    pub(crate) stack: StackNeeds,
    /// The dispatch table: where each method is in `code`.
    pub(crate) methods: Vec<u32>,
    /// Rows of bits, indexed by tag, for the class sets that a comparison or two cannot test.
    pub(crate) class_sets: Vec<u32>,
    /// Every call that may collect or fail, sorted by return address.
    pub(crate) calls: Vec<CallSite>,
    /// The slots that hold references, each as its distance below the frame pointer.
    pub(crate) roots: Vec<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CallSite {
    pub(crate) return_offset: u32,
    pub(crate) site: Option<SiteId>,
    /// Its part of [`Image::roots`].
    pub(crate) roots_start: u32,
    pub(crate) roots_end: u32,
}

/// A bound on the stack, in bytes. With that much reserved, calls need only be counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct StackNeeds {
    /// The frames that can be open only once at a time.
    pub(crate) fixed: u32,
    /// The largest frame that a recursion can leave open at a call.
    pub(crate) per_call: u32,
    /// The same, at a call without a site, which does not count toward the call depth.
    pub(crate) per_hidden_call: u32,
}

const NO_SITE: u32 = u32::MAX;

impl Image {
    pub(crate) fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let StackNeeds { fixed, per_call, per_hidden_call } = self.stack;
        let call_words = |call: &CallSite| {
            let site = call.site.map_or(NO_SITE, |site| site.0);
            [call.return_offset, site, call.roots_start, call.roots_end]
        };
        let calls: Vec<u32> = self.calls.iter().flat_map(call_words).collect();
        let scalars = [self.entry, fixed, per_call, per_hidden_call];
        for words in [&scalars[..], &self.methods, &self.class_sets, &calls, &self.roots] {
            bytes.extend((words.len() as u32).to_le_bytes());
            bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
        }
        bytes.extend(&self.code);
        bytes
    }

    pub(crate) fn decode(mut bytes: &[u8]) -> Option<Image> {
        let mut words = || -> Option<Vec<u32>> {
            let (count, rest) = bytes.split_first_chunk()?;
            let (words, rest) = rest.split_at_checked(4 * u32::from_le_bytes(*count) as usize)?;
            bytes = rest;
            Some(words.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect())
        };
        let [entry, fixed, per_call, per_hidden_call] = words()?.try_into().ok()?;
        let (methods, class_sets, calls, roots) = (words()?, words()?, words()?, words()?);
        let call = |&[return_offset, site, roots_start, roots_end]: &[u32; 4]| {
            let site = (site != NO_SITE).then_some(SiteId(site));
            CallSite { return_offset, site, roots_start, roots_end }
        };
        let calls = calls.as_chunks().0.iter().map(call).collect();
        let stack = StackNeeds { fixed, per_call, per_hidden_call };
        Some(Image { code: bytes.to_vec(), entry, stack, methods, class_sets, calls, roots })
    }
}
