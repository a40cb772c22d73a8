//! Generated content. Only integer arithmetic and exact casts go into it, so it is the same on
//! every target.

/// A generator of our own, so that it needs no crate and runs on every target.
pub struct Source(pub u64);

impl Source {
    /// A number below `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (((self.0 >> 32) * bound as u64) >> 32) as usize
    }

    /// Roughly bell-shaped, within `2 * spread` of zero.
    fn around_zero(&mut self, spread: usize) -> i64 {
        (0..4).map(|_| self.below(spread + 1) as i64).sum::<i64>() - 2 * spread as i64
    }

    pub fn noise(&mut self, len: usize) -> Vec<u8> {
        self.uniform(len, 256)
    }

    pub fn uniform(&mut self, len: usize, symbols: usize) -> Vec<u8> {
        (0..len).map(|_| self.below(symbols) as u8).collect()
    }

    /// Each further symbol is rarer by a factor of `1 - 1 / spread`.
    pub fn geometric(&mut self, len: usize, spread: usize) -> Vec<u8> {
        let mut symbol = || (0..255).find(|_| self.below(spread) == 0).unwrap_or(255_u8);
        (0..len).map(|_| symbol().wrapping_mul(37)).collect()
    }

    /// Letters in about the proportions of English.
    pub fn text(&mut self, len: usize) -> Vec<u8> {
        const LETTERS: &[u8] = b" etaoinshrdlcumwfgypb,.vk\nTIAx-jqz";
        let mut letter = || {
            let bound = 1 + self.below(LETTERS.len());
            LETTERS[self.below(bound)]
        };
        (0..len).map(|_| letter()).collect()
    }

    /// Runs of one byte: what nesting is for.
    pub fn runs(&mut self, len: usize, symbols: usize, longest: usize) -> Vec<u8> {
        let run = || vec![self.below(symbols) as u8; 1 + self.below(longest)];
        std::iter::repeat_with(run).flatten().take(len).collect()
    }

    /// Interleaved channels of little-endian integers that each wander by small steps.
    pub fn walk(&mut self, len: usize, size: usize, channels: usize, step: usize) -> Vec<u8> {
        let mut levels: Vec<i64> =
            (0..channels).map(|_| (self.below(1 << 20) as i64) << 8 | 77).collect();
        let sample = |index: usize| {
            let level = &mut levels[index % channels];
            *level += self.around_zero(step);
            level.to_le_bytes().into_iter().take(size)
        };
        (0..).flat_map(sample).take(len).collect()
    }

    /// Floats of 2, 4 or 8 bytes, spread like the weights of a model.
    pub fn floats(&mut self, len: usize, width: usize) -> Vec<u8> {
        let float = || {
            let value = self.around_zero(1 << 30) << 22 | self.below(1 << 22) as i64;
            match width {
                8 => (value as f64).to_le_bytes().to_vec(),
                _ => (value as f32).to_le_bytes()[4 - width..].to_vec(),
            }
        };
        std::iter::repeat_with(float).flatten().take(len).collect()
    }

    /// One of the above, or two of them joined.
    pub fn any(&mut self, len: usize) -> Vec<u8> {
        let (shape, small, large) = (self.below(10), 1 + self.below(4), 1 + self.below(256));
        match shape {
            0 => self.uniform(len, small),
            1 => self.uniform(len, large),
            2 => self.geometric(len, 1 + small * small),
            3 => self.text(len),
            4 => self.runs(len, small * small, large),
            5 => self.walk(len, 1, small, 3),
            6 => self.walk(len, 2 << (small % 3), 1 + small / 4, large),
            7 => self.floats(len, 2 << (small % 3)),
            _ => {
                let cut = self.below(len + 1);
                [self.any(cut), self.any(len - cut)].concat()
            }
        }
    }
}
