//! The gain buckets of Fiduccia and Mattheyses: the vertex with the best gain, in constant time.

/// Gains beyond this share the outermost buckets, so that heavy edges cost no memory.
const RANGE: i64 = 48;
const END: u32 = u32::MAX;

/// Last in, first out within a bucket. A vertex whose gain changes is filed again, and its old
/// entry is dropped when it comes to the top.
pub(super) struct Gains {
    heads: [u32; 2 * RANGE as usize + 1],
    /// No bucket above this holds anything.
    top: usize,
    entries: Vec<Entry>,
}

struct Entry {
    vertex: u32,
    next: u32,
    gain: i64,
}

impl Gains {
    pub(super) fn new() -> Self {
        Self { heads: [END; 2 * RANGE as usize + 1], top: 0, entries: Vec::new() }
    }

    pub(super) fn clear(&mut self) {
        self.heads.fill(END);
        self.top = 0;
        self.entries.clear();
    }

    #[inline]
    pub(super) fn file(&mut self, vertex: usize, gain: i64) {
        let bucket = (gain.clamp(-RANGE, RANGE) + RANGE) as usize;
        let next = std::mem::replace(&mut self.heads[bucket], self.entries.len() as u32);
        let vertex = vertex as u32;
        self.entries.push(Entry { vertex, next, gain });
        self.top = self.top.max(bucket);
    }

    /// The best vertex whose entry, a vertex and a gain, is still true.
    #[inline]
    pub(super) fn best(&mut self, is_current: impl Fn(usize, i64) -> bool) -> Option<usize> {
        loop {
            match self.entries.get(self.heads[self.top] as usize) {
                Some(entry) if is_current(entry.vertex as usize, entry.gain) => {
                    return Some(entry.vertex as usize);
                }
                Some(stale) => self.heads[self.top] = stale.next,
                None => self.top = self.top.checked_sub(1)?,
            }
        }
    }
}
