//! The options that decide the compressed bytes.

use crate::sandbox::Sandbox;
use huffman_core::{
    BlockSize, ByteOrder, Element, Level, MAGIC, Options, Release, compress_to_vec,
};

#[test]
fn options_reach_the_library() {
    let sandbox = Sandbox::new();
    let content: Vec<u8> = (0..20_000_u32).flat_map(|n| (n * n / 64).to_le_bytes()).collect();
    sandbox.write("n", &content);
    let small = Options::new().block_size(BlockSize::new(4096).unwrap());
    let of = |element| Options::new().element(element);
    for (args, options) in [
        ("", Options::new()),
        ("-1", Level::Fastest.into()),
        ("-3 -2", Level::Default.into()),
        ("-1 -2", Level::Default.into()),
        ("-1 -3", Level::Smallest.into()),
        ("-4", Level::Smallest.into()),
        ("-1 -9", Level::Smallest.into()),
        ("-9 --fast", Level::Fastest.into()),
        ("--block-size 4096", small),
        ("--block-size 4K", small),
        ("--block-size 4KiB --bit-stream-only", small.bit_stream_only(true)),
        ("--element u8", of(Element::U8)),
        ("--element i16", of(Element::I16)),
        ("--element i32 -1", of(Element::I32).level(Level::Fastest)),
        ("--element rgb", of(Element::Rgb)),
        ("--element BF16", of(Element::Bf16)),
        ("--element f16", of(Element::F16)),
        ("--element f32", of(Element::F32)),
        ("--element f64", of(Element::F64)),
        ("--element i24", of(Element::I24)),
        ("--element i64", of(Element::I64)),
        ("--element i8", of(Element::U8)),
        ("--element U16", of(Element::I16)),
        ("--element u24", of(Element::I24)),
        ("--element u32", of(Element::I32)),
        ("--element u64", of(Element::I64)),
        ("--element i32 --byte-order little", of(Element::I32)),
        ("--element i32 --byte-order big", of(Element::I32).byte_order(ByteOrder::Big)),
        ("--element i32 --channels 3", of(Element::I32).channels(3)),
        ("--element i32 --row-length 100", of(Element::I32).row_length(100)),
        ("--element i16 --channels 2 --row-length 50", of(Element::I16).channels(2).row_length(50)),
        ("--readable-by 1.0", Options::new().readable_by(Release::V1_0)),
        ("--readable-by 1.0 --element i64", of(Element::I64).readable_by(Release::V1_0)),
        ("--readable-by 1.1 --element i64", of(Element::I64).readable_by(Release::V1_1)),
    ] {
        let expected = compress_to_vec(&content, options).unwrap();
        for command in ["compress", ""] {
            assert!(
                sandbox.run(&format!("{command} -c n {args}")).succeeds() == expected,
                "{args}"
            );
        }
    }
}

#[test]
fn the_name_of_the_output_chooses_gzip_unless_an_option_rules_that_out() {
    let sandbox = Sandbox::new();
    let (gzip, native) = (&[0x1f, 0x8b][..], &MAGIC[..]);
    for (name, args, magic) in [
        ("x.gz", "compress", gzip),
        ("x.TGZ", "-9", gzip),
        ("x.gz", "compress --format huf", native),
        ("x.gz", "compress --element u8", native),
        ("x.gz", "--block-size 4K", native),
        ("x.gz", "--bit-stream-only", native),
        ("x.gz", "--readable-by 1.0", native),
        ("x.huf", "--format gzip", gzip),
        ("x.gzip", "", native),
    ] {
        sandbox.run(&format!("{args} -f a -o {name}")).succeeds();
        assert!(sandbox.read(name).starts_with(magic), "{args} -o {name}");
    }
}
