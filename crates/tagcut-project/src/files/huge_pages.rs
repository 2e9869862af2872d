//! Reads a large file into huge pages. Faulting in hundreds of small ones would be a tenth of a run.

use std::fs::File;
use std::os::unix::fs::FileExt;

use memmap2::{Advice, MmapMut};
use tagcut::Source;

const HUGE_PAGE: usize = 2 << 20;

/// A smaller file would leave most of its page unused.
const SMALLEST: usize = 1 << 20;

struct Filled {
    memory: MmapMut,
    length: usize,
}

impl AsRef<[u8]> for Filled {
    fn as_ref(&self) -> &[u8] {
        &self.memory[..self.length]
    }
}

/// `None` for anything but a large UTF-8 file. It can then be read the ordinary way.
pub(super) fn read(name: &str, file: &File, length: usize) -> Option<Source> {
    if length < SMALLEST {
        return None;
    }
    let mut memory = MmapMut::map_anon((length + 1).next_multiple_of(HUGE_PAGE)).ok()?;
    memory.advise(Advice::HugePage).ok()?;
    let is_whole = file.read_at(&mut memory, 0).ok()? == length;
    // UTF-16 without a byte-order mark can pass for UTF-8, but has a zero among its first bytes.
    if !is_whole || memory[..4].contains(&0) {
        return None;
    }
    Source::from_utf8(name, Filled { memory, length }).ok()
}
