//! Generated content. Only arithmetic that IEEE 754 fixes goes into it, so it is the same on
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

    /// Interleaved channels of integers whose differences of this `order` are small. With a `row`,
    /// each is added to the one so many elements before it.
    pub fn waves(
        &mut self,
        len: usize,
        size: usize,
        channels: usize,
        order: usize,
        row: usize,
    ) -> Vec<u8> {
        let mut numbers: Vec<i64> = (0..len.div_ceil(size)).map(|_| self.around_zero(3)).collect();
        // A rough first row, which only the rows below it resemble.
        numbers.iter_mut().take(row * channels).for_each(|number| *number *= 9);
        for distance in std::iter::repeat_n(1, order).chain((row > 0).then_some(row)) {
            for at in distance * channels..numbers.len() {
                numbers[at] = numbers[at].wrapping_add(numbers[at - distance * channels]);
            }
        }
        let bytes = |(at, number): (usize, &i64)| {
            let level = 0x0123_4567_89ab_cdef_i64.wrapping_mul(1 + (at % channels) as i64);
            number.wrapping_add(level).to_le_bytes().into_iter().take(size)
        };
        numbers.iter().enumerate().flat_map(bytes).take(len).collect()
    }

    /// Waves of any layout, in either byte order.
    pub fn array(&mut self, len: usize) -> Vec<u8> {
        let size = [1, 2, 3, 4, 8][self.below(5)];
        let (most, order) = ([2, 32 / size][self.below(2)], self.below(3));
        let (channels, row) = (1 + self.below(most), self.below(2) * self.below(80));
        let mut bytes = self.waves(len, size, channels, order, row);
        if self.below(2) == 0 {
            bytes.chunks_mut(size).for_each(<[u8]>::reverse);
        }
        bytes
    }

    /// Small integers in disguise, in up to 12 channels: multiples, decimals, or a few values. Here
    /// and there is a number that does not fit.
    pub fn disguised(&mut self, len: usize) -> Vec<u8> {
        const STRAYS: [u64; 5] = [0x7ff8 << 48, 1 << 63, 0x43e << 52, 0x43f << 52, 0x1_6a00_0000];
        let (size, are_floats, most) = (4 << self.below(2), self.below(4) > 0, self.below(2));
        let kinds: Vec<_> = (0..=self.below(1 + 11 * most)).map(|_| self.below(4)).collect();
        let (step, stray_odds) = (1 << self.below(9), 4 << self.below(14));
        let mut levels = vec![0; kinds.len()];
        let number = |index: usize| {
            let (level, kind) = (&mut levels[index % kinds.len()], kinds[index % kinds.len()]);
            *level += self.around_zero(step);
            let integer = if kind == 3 { (*level % 20).pow(3) } else { *level };
            let float = integer as f64 / [100.0, 1024.0, 1000.0, 7.0][kind];
            let bits = if size == 8 { float.to_bits() } else { (float as f32).to_bits().into() };
            let bits = match self.below(stray_odds) {
                0 => STRAYS[self.below(STRAYS.len())] >> (64 - 8 * size),
                _ if are_floats => bits + (kind == 2 && self.below(3) == 0) as u64,
                _ => (integer * [60, 1, 1024, 7][kind]) as u64,
            };
            bits.to_le_bytes().into_iter().take(size)
        };
        (0..).flat_map(number).take(len).collect()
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
