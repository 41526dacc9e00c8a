//! Repeatable pseudo-random choices (Steele, Lea and Flood's SplitMix).

pub struct Random(pub u64);

impl Random {
    /// A number below `bound`, which is from 1 to 2^32.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (((mixed >> 32) * bound as u64) >> 32) as usize
    }

    /// A number from 0 to 1.
    pub fn fraction(&mut self) -> f64 {
        self.below(1 << 24) as f64 / f64::from(1 << 24)
    }

    /// Moves a random choice of up to `count` entries to the front, and returns how many.
    pub fn sample<T>(&mut self, list: &mut [T], count: usize) -> usize {
        if list.len() <= count {
            return list.len();
        }
        (0..count).for_each(|place| list.swap(place, place + self.below(list.len() - place)));
        count
    }
}
