//! Choices that are the same for a seed on every system.

pub(crate) struct Random {
    state: u64,
    /// Per thousand chances to make a mistake, how many this graph takes.
    mistakes: usize,
}

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        let mut random = Self {
            state: seed,
            mistakes: 0,
        };
        random.mistakes = [0, 0, 0, 5, 15, 40][random.below(6)];
        random
    }

    /// SplitMix64.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub(crate) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    /// Whether to make a mistake here.
    pub(super) fn slips(&mut self) -> bool {
        self.below(1000) < self.mistakes
    }

    pub(crate) fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub(crate) fn pick_any<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let mut items: Vec<_> = items.into_iter().collect();
        if items.is_empty() {
            return None;
        }
        Some(items.swap_remove(self.below(items.len())))
    }

    /// Takes each item by a draw of its own.
    pub(super) fn each_one_in<T>(
        &mut self,
        odds: usize,
        items: impl IntoIterator<Item = T>,
    ) -> Vec<T> {
        let mut taken = Vec::new();
        for item in items {
            if self.one_in(odds) {
                taken.push(item);
            }
        }
        taken
    }

    /// How often a graph uses a feature: for most, never.
    pub(super) fn times(&mut self, odds: usize, most: usize) -> usize {
        if self.one_in(odds) {
            1 + self.below(most)
        } else {
            0
        }
    }
}
