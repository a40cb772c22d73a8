//! Every kernel against its definition, on buffers that end at a guard page.

mod arrays;
mod floats;
mod guarded;

use super::{Ahead, Cpu, MAX_INDEX_BITS, Symbols, packed_len};
use fastrand::Rng;
use guarded::Guarded;
use std::vec::Vec;

/// Runs `test` on every CPU at every length around the kernels' steps, and at a few long ones.
fn for_each_case(mut test: impl FnMut(Cpu, &mut Rng, usize)) {
    for cpu in Cpu::available() {
        let mut rng = Rng::with_seed(1);
        for len in (0..=290).chain([511, 777, 1023, 1024, 1025, 1032, 1080, 2049, 5000]) {
            for at_end in [true, false] {
                guarded::AT_END.set(at_end);
                test(cpu, &mut rng, len);
            }
        }
    }
}

fn random(rng: &mut Rng, len: usize) -> Guarded {
    Guarded::new((0..len).map(|_| rng.u8(..)))
}

fn blank(len: usize) -> Guarded {
    Guarded::new((0..len).map(|_| 0xa5))
}

/// Packs values of `bits` bits, a bit at a time.
fn pack_slowly(values: impl Iterator<Item = u8>, bits: u32) -> Vec<u8> {
    let bits: Vec<u8> = values.flat_map(|value| (0..bits).map(move |k| value >> k & 1)).collect();
    bits.chunks(8).map(|bits| bits.iter().rfold(0, |byte, bit| byte << 1 | bit)).collect()
}

#[test]
fn translate_looks_up_every_byte() {
    for_each_case(|cpu, rng, len| {
        let changed = if len % 2 == 0 { 128 } else { 256 };
        let table =
            core::array::from_fn(|byte| if byte < changed { rng.u8(..) } else { byte as u8 });
        let (input, mut output) = (random(rng, len), blank(len));
        cpu.translate(&table, &input, &mut output);
        let expected: Vec<u8> = input.iter().map(|&byte| table[usize::from(byte)]).collect();
        assert_eq!(*output, expected, "{cpu:?}, {len} bytes");
    });
}

#[test]
fn partition_sorts_to_both_ends_and_merge_undoes_it() {
    for_each_case(|cpu, rng, len| {
        for pivot in [1, 128, 255, rng.u8(1..)] {
            let ranks = random(rng, len);
            let (mut bitmap, mut sides) = (blank(packed_len(len, 1)), blank(len));
            let ones = cpu.partition(&ranks, pivot, &mut bitmap, &mut sides);

            let (high, mut expected): (Vec<u8>, Vec<u8>) =
                ranks.iter().partition(|&&rank| rank >= pivot);
            expected.extend(high.iter().rev());
            assert_eq!((ones, &*sides), (high.len(), &*expected), "{cpu:?}, {len} bytes");
            assert_eq!(*bitmap, pack_slowly(ranks.iter().map(|&rank| (rank >= pivot).into()), 1));

            let mut output = blank(len);
            assert_eq!(cpu.merge(&bitmap, None, &sides, &mut output, &mut Ahead::default()), ones);
            assert_eq!(*output, *ranks, "{cpu:?}, {len} bytes");
        }
    });
}

#[test]
fn translating_while_partitioning_changes_nothing() {
    for_each_case(|cpu, rng, len| {
        let changed = if len % 2 == 0 { 128 } else { 256 };
        let table =
            core::array::from_fn(|byte| if byte < changed { rng.u8(..) } else { byte as u8 });
        let (bytes, pivot) = (random(rng, len), rng.u8(1..));
        let (mut bitmap, mut sides) = (blank(packed_len(len, 1)), blank(len));
        let ones = cpu.translate_and_partition(
            &table,
            &bytes,
            &mut blank(len),
            pivot,
            &mut bitmap,
            &mut sides,
        );

        let ranks = bytes.iter().map(|&byte| table[usize::from(byte)]);
        let (high, mut expected): (Vec<u8>, Vec<u8>) =
            ranks.clone().partition(|&rank| rank >= pivot);
        expected.extend(high.iter().rev());
        assert_eq!((ones, &*sides), (high.len(), &*expected), "{cpu:?}, {len} bytes");
        assert_eq!(*bitmap, pack_slowly(ranks.map(|rank| (rank >= pivot).into()), 1));
    });
}

#[test]
fn xxh3_agrees_with_the_crate_at_every_length() {
    let mut rng = Rng::with_seed(3);
    let noise: Vec<u8> = (0..131_073).map(|_| rng.u8(..)).collect();
    // Every length up to two blocks and two stripes of the hash, and some far longer.
    for len in (0..=2200).chain([4096, 4097, 65_536, 131_071, 131_072, 131_073]) {
        guarded::AT_END.set(len % 2 == 0);
        let bytes = Guarded::new(noise[..len].iter().copied());
        for seed in [0, 17, 1 << 63, u64::MAX, rng.u64(..)] {
            let expected = twox_hash::XxHash3_64::oneshot_with_seed(seed, &bytes);
            for cpu in Cpu::available() {
                assert_eq!(cpu.xxh3(&bytes, seed), expected, "{cpu:?}, {len} bytes, seed {seed}");
            }
        }
    }
}

#[test]
fn merge_takes_each_byte_once_under_any_bitmap() {
    for_each_case(|cpu, rng, len| {
        let (or, and) = [(0, 0), (0xff, 0xff), (0, 0xff)][len % 3];
        let bitmap = Guarded::new((0..packed_len(len, 1)).map(|_| rng.u8(..) & and | or));
        let (sides, mut output) = (random(rng, len), blank(len));
        let run = rng.bool().then(|| rng.u8(..));
        let ones = cpu.merge(&bitmap, run, &sides, &mut output, &mut Ahead::default());

        let bits = (0..len).map(|i| bitmap[i / 8] >> (i % 8) & 1 == 1);
        let mut gap = sides.iter().copied();
        let expected =
            bits.clone().filter_map(|bit| if bit { gap.next_back() } else { run.or(gap.next()) });
        assert_eq!(*output, expected.collect::<Vec<_>>(), "{cpu:?}, {len} bytes");
        assert_eq!(ones, bits.filter(|&bit| bit).count());
    });
}

#[test]
fn indices_pack_lowest_bit_first_and_unpack_to_symbols() {
    for_each_case(|cpu, rng, len| {
        for bits in 1..=MAX_INDEX_BITS {
            let first = rng.u8(..=u8::MAX << bits);
            let ranks = Guarded::new((0..len).map(|_| first + rng.u8(..1 << bits)));
            let mut packed = blank(packed_len(len, bits));
            cpu.pack(&ranks, first, bits, &mut packed);
            let indices = ranks.iter().map(|rank| rank - first);
            assert_eq!(
                *packed,
                pack_slowly(indices.clone(), bits),
                "{cpu:?}, {len} of {bits} bits"
            );

            let symbols: Symbols = core::array::from_fn(|_| rng.u8(..));
            let mut output = blank(len);
            cpu.unpack(&packed, bits, &symbols, &mut output, &mut Ahead::new(&ranks, &packed));
            let expected: Vec<u8> = indices.map(|index| symbols[usize::from(index)]).collect();
            assert_eq!(*output, expected, "{cpu:?}, {len} of {bits} bits");
        }
    });
}

#[test]
fn counts_add_up_for_any_skew() {
    for cpu in Cpu::available() {
        let mut rng = Rng::with_seed(2);
        for len in [0, 1, 17, 1535, 1536, 1599, 2240, 4224, 9001] {
            for (symbols, at_end) in
                [1, 2, 31, 33, 70, 256].into_iter().zip([true, false].repeat(3))
            {
                guarded::AT_END.set(at_end);
                // The common bytes change halfway.
                let mut byte = |at| {
                    let bound = rng.usize(1..=symbols);
                    (rng.usize(..bound) * 37 + if at > len / 2 { 5 } else { 0 }) as u8
                };
                let (bytes, mut tallies) = (Guarded::new((0..len).map(&mut byte)), [[0; 256]; 4]);
                cpu.count(&bytes, &mut tallies);
                for value in 0..256 {
                    let counted: u32 = tallies.iter().map(|tally| tally[value]).sum();
                    let expected = bytes.iter().filter(|&&byte| usize::from(byte) == value).count();
                    assert_eq!(counted as usize, expected, "{cpu:?}, {len} of {symbols} symbols");
                }
            }
        }
    }
}

/// Under emulation, `.ci/cross` names the kernels that each CPU model must get.
#[test]
fn detection_finds_what_the_cpu_has_and_no_more() {
    #[cfg(x86_vectors)]
    let expected = {
        use std::is_x86_feature_detected as has;
        let ssse3 = has!("ssse3") && has!("popcnt");
        let avx2 = ssse3 && has!("sse4.1") && has!("sse4.2") && has!("avx2") && has!("bmi2");
        let vbmi2 =
            has!("avx512bw") && has!("avx512vl") && has!("avx512vbmi") && has!("avx512vbmi2");
        let avx512 = avx2 && vbmi2 && has!("avx512cd") && has!("avx512bitalg") && has!("gfni");
        if !avx512 && std::env::var_os("HUFFMAN_EXPECT_KERNELS").is_none() {
            // Past the test harness, which would swallow it.
            let notice =
                b"skipped: this CPU lacks AVX-512, so those kernels ran only over a model\n";
            std::io::Write::write_all(&mut std::io::stderr(), notice).unwrap();
        }
        1 + usize::from(ssse3) + usize::from(avx2) + usize::from(avx512)
    };
    #[cfg(not(x86_vectors))]
    let expected = 1 + usize::from(cfg!(all(target_arch = "aarch64", target_endian = "little")));
    let model = usize::from(cfg!(vectors));
    assert_eq!(Cpu::available().count(), expected + model);
    if let Ok(name) = std::env::var("HUFFMAN_EXPECT_KERNELS") {
        assert_eq!(Cpu::detect().name(), name);
    }
}
