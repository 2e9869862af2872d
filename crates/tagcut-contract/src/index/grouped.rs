/// Lists for dense keys, all in one vector.
pub(crate) struct Grouped<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Grouped<T> {
    /// Every key must be below `key_count`. Values keep their order within a key.
    pub(crate) fn new(key_count: usize, pairs: impl Iterator<Item = (usize, T)>) -> Self {
        let mut listed = Vec::with_capacity(pairs.size_hint().1.unwrap_or(0) / 2);
        listed.extend(pairs.map(|(key, value)| (key as u32, value)));
        let pairs = listed;
        // Counting two places up leaves each start where it belongs once the values are placed.
        let mut starts = vec![0_u32; key_count + 2];
        pairs.iter().for_each(|&(key, _)| starts[key as usize + 2] += 1);
        (2..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        let mut values: Vec<_> = pairs.iter().map(|&(_, value)| value).collect();
        for (key, value) in pairs {
            values[starts[key as usize + 1] as usize] = value;
            starts[key as usize + 1] += 1;
        }
        Self { starts, values }
    }

    #[inline]
    pub(crate) fn get(&self, key: usize) -> &[T] {
        &self.values[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
