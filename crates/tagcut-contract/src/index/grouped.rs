/// Lists for dense keys, all in one vector.
pub(crate) struct Grouped<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T> Default for Grouped<T> {
    fn default() -> Self {
        Self {
            starts: Vec::new(),
            values: Vec::new(),
        }
    }
}

impl<T: Copy> Grouped<T> {
    /// Every key must be below `key_count`. Values keep their order within a key.
    pub(crate) fn new(key_count: usize, pairs: impl Iterator<Item = (usize, T)>) -> Self {
        let mut listed = Vec::with_capacity(pairs.size_hint().1.unwrap_or(0) / 2);
        listed.extend(pairs.map(|(key, value)| (key as u32, value)));
        let pairs = listed;
        // Counting two places up leaves each start where it belongs once the values are placed.
        let mut starts = vec![0_u32; key_count + 2];
        for &(key, _) in &pairs {
            starts[key as usize + 2] += 1;
        }
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut values: Vec<_> = pairs.iter().map(|&(_, value)| value).collect();
        for (key, value) in pairs {
            values[starts[key as usize + 1] as usize] = value;
            starts[key as usize + 1] += 1;
        }
        Self { starts, values }
    }

    /// Adds to the list of `key`, which must be the greatest so far.
    #[inline]
    pub(crate) fn append(&mut self, key: usize, values: impl IntoIterator<Item = T>) {
        self.starts.resize(key + 2, self.values.len() as u32);
        self.values.extend(values);
        self.starts[key + 1] = self.values.len() as u32;
    }

    #[inline]
    pub(crate) fn get(&self, key: usize) -> &[T] {
        &self.values[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
