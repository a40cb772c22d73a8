//! The codecs for arrays of numbers. Each is told the layout, and stores any header as it is.

use crate::layout::Layout;
use crate::measure::Codec;
use blosc2_sys as blosc;
use huffman_core::ByteOrder;
use huffman_core::bits::{BitOrder, BitReader, BitWriter, Decoder};
use huffman_core::code::Codebook;
use pco::ChunkConfig;
use pco::data_types::Number;
use pco::standalone::{simple_compress_into, simple_decompress_into};

/// Blosc2 with its byte shuffle, on one thread.
pub struct Blosc {
    name: &'static str,
    layout: Layout,
    compressor: *mut blosc::blosc2_context,
    decompressor: *mut blosc::blosc2_context,
}

impl Blosc {
    /// At Blosc's default level.
    pub fn lz4(layout: Layout) -> Self {
        Self::new("Blosc2, lz4", blosc::BLOSC_LZ4 as u8, 5, layout)
    }

    pub fn zstd(layout: Layout) -> Self {
        Self::new("Blosc2, zstd", blosc::BLOSC_ZSTD as u8, 3, layout)
    }

    fn new(name: &'static str, compcode: u8, clevel: u8, layout: Layout) -> Self {
        // SAFETY: the parameters are the library's defaults, with valid numbers in place of some.
        let (compressor, decompressor) = unsafe {
            blosc::blosc2_init();
            let (typesize, defaults) =
                (layout.width() as i32, blosc::blosc2_get_blosc2_cparams_defaults());
            let parameters = blosc::blosc2_cparams { compcode, clevel, typesize, ..defaults };
            let decompressor =
                blosc::blosc2_create_dctx(blosc::blosc2_get_blosc2_dparams_defaults());
            (blosc::blosc2_create_cctx(parameters), decompressor)
        };
        assert!(!compressor.is_null() && !decompressor.is_null());
        Self { name, layout, compressor, decompressor }
    }
}

impl Codec for Blosc {
    fn name(&self) -> String {
        self.name.into()
    }

    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let skip = self.layout.elements(input.len()).start % self.layout.width();
        output[..skip].copy_from_slice(&input[..skip]);
        let (input, output) = (&input[skip..], &mut output[skip..]);
        let (len, room) = (input.len().try_into().unwrap(), output.len().try_into().unwrap());
        // SAFETY: the context is live, and each pointer comes with its slice's length.
        let len = unsafe {
            blosc::blosc2_compress_ctx(
                self.compressor,
                input.as_ptr().cast(),
                len,
                output.as_mut_ptr().cast(),
                room,
            )
        };
        skip + usize::try_from(len).unwrap()
    }

    fn decompress(&mut self, input: &[u8], output: &mut [u8]) {
        let skip = self.layout.elements(output.len()).start % self.layout.width();
        output[..skip].copy_from_slice(&input[..skip]);
        let (input, output) = (&input[skip..], &mut output[skip..]);
        let (len, room) = (input.len().try_into().unwrap(), output.len().try_into().unwrap());
        // SAFETY: as in `compress`.
        let len = unsafe {
            blosc::blosc2_decompress_ctx(
                self.decompressor,
                input.as_ptr().cast(),
                len,
                output.as_mut_ptr().cast(),
                room,
            )
        };
        assert_eq!(len, room);
    }
}

impl Drop for Blosc {
    fn drop(&mut self) {
        // SAFETY: `new` made both, and nothing uses them again.
        unsafe {
            blosc::blosc2_free_ctx(self.compressor);
            blosc::blosc2_free_ctx(self.decompressor);
        }
    }
}

/// Codes one channel of native numbers.
trait ChannelCodec<T> {
    const NAME: &str;
    fn compress(numbers: &[T], output: &mut [u8]) -> usize;
    fn decompress(input: &[u8], numbers: &mut [T]);
}

/// pcodec at its default level.
struct Pco;

impl<T: Number> ChannelCodec<T> for Pco {
    const NAME: &str = "pcodec";

    fn compress(numbers: &[T], output: &mut [u8]) -> usize {
        let room = output.len();
        room - simple_compress_into(
            numbers,
            &ChunkConfig::default().with_enable_8_bit(true),
            output,
        )
        .unwrap()
        .len()
    }

    fn decompress(input: &[u8], numbers: &mut [T]) {
        assert!(simple_decompress_into(input, numbers).unwrap().finished);
    }
}

/// Our own prefix code over whole 16-bit symbols: counted, built, saved and loaded each time.
struct WholeSymbols;

impl ChannelCodec<u16> for WholeSymbols {
    const NAME: &str = "Codebook of 65,536";

    fn compress(numbers: &[u16], output: &mut [u8]) -> usize {
        let mut counts = vec![0_u32; 1 << 16];
        numbers.iter().for_each(|&number| counts[usize::from(number)] += 1);
        let book = Codebook::from_weights(&counts, 24).unwrap();
        let saved = book.save_into(&mut output[4..]).unwrap();
        output[..4].copy_from_slice(&(saved as u32).to_le_bytes());
        let mut writer = BitWriter::new(&mut output[4 + saved..], BitOrder::MsbFirst);
        writer.write_symbols(&book, numbers).unwrap();
        4 + saved + writer.finish().len()
    }

    fn decompress(mut input: &[u8], numbers: &mut [u16]) {
        let decoder = Decoder::new(&Codebook::load(counted(&mut input)).unwrap()).unwrap();
        BitReader::new(input, BitOrder::MsbFirst).read_symbols(&decoder, numbers).unwrap();
    }
}

/// Takes a length of four bytes off the `input`, and then that many bytes.
fn counted<'i>(input: &mut &'i [u8]) -> &'i [u8] {
    let len = u32::from_le_bytes(input.split_off(..4).unwrap().try_into().unwrap());
    input.split_off(..len as usize).unwrap()
}

/// Hands a codec each channel as an array of native numbers, and takes it back as one. Neither
/// conversion is timed, which favours that codec.
struct ByChannel<T, C> {
    layout: Layout,
    channels: Vec<Vec<T>>,
    decoded: Vec<Vec<T>>,
    codec: std::marker::PhantomData<C>,
}

impl<T: bytemuck::Pod, C: ChannelCodec<T> + 'static> ByChannel<T, C> {
    fn boxed(layout: Layout, bytes: &[u8]) -> Box<dyn Codec> {
        let number = |bytes: &[u8]| {
            let mut word = [0; 8];
            word[..layout.size].copy_from_slice(bytes);
            if layout.order == ByteOrder::Big {
                word[..layout.size].reverse();
            }
            // A 24-bit integer needs its sign in the fourth byte.
            if (layout.kind, layout.size) == ('i', 3) {
                word[3] = (word[2] as i8 >> 7) as u8;
            }
            bytemuck::pod_read_unaligned(&word[..size_of::<T>()])
        };
        let numbers = bytes[layout.elements(bytes.len())].chunks(layout.size);
        let channel =
            |index| numbers.clone().skip(index).step_by(layout.channels).map(number).collect();
        let channels: Vec<Vec<T>> = (0..layout.channels).map(channel).collect();
        let decoded = channels.iter().map(|channel| vec![T::zeroed(); channel.len()]).collect();
        Box::new(Self { layout, channels, decoded, codec: std::marker::PhantomData })
    }
}

impl<T: bytemuck::Pod, C: ChannelCodec<T>> Codec for ByChannel<T, C> {
    fn name(&self) -> String {
        C::NAME.into()
    }

    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let (elements, mut len) = (self.layout.elements(input.len()), 0);
        for loose in [&input[..elements.start], &input[elements.end..]] {
            output[len..][..loose.len()].copy_from_slice(loose);
            len += loose.len();
        }
        for channel in &self.channels {
            let coded = C::compress(channel, &mut output[len + 4..]);
            output[len..][..4].copy_from_slice(&(coded as u32).to_le_bytes());
            len += 4 + coded;
        }
        len
    }

    fn decompress(&mut self, mut input: &[u8], output: &mut [u8]) {
        let elements = self.layout.elements(output.len());
        for loose in [0..elements.start, elements.end..output.len()] {
            output[loose.clone()].copy_from_slice(input.split_off(..loose.len()).unwrap());
        }
        self.decoded.iter_mut().for_each(|channel| C::decompress(counted(&mut input), channel));
    }

    fn finish(&mut self, output: &mut [u8]) {
        let (Layout { size, channels, order, .. }, range) =
            (self.layout, self.layout.elements(output.len()));
        for (index, bytes) in output[range].chunks_mut(size).enumerate() {
            bytes.copy_from_slice(
                &bytemuck::bytes_of(&self.decoded[index % channels][index / channels])[..size],
            );
            if order == ByteOrder::Big {
                bytes.reverse();
            }
        }
    }
}

pub fn pcodec(layout: Layout, bytes: &[u8]) -> Box<dyn Codec> {
    let boxed = match (layout.kind, layout.size) {
        ('f', 2) => ByChannel::<half::f16, Pco>::boxed,
        ('f', 4) => ByChannel::<f32, Pco>::boxed,
        ('f', _) => ByChannel::<f64, Pco>::boxed,
        ('i', 1) => ByChannel::<i8, Pco>::boxed,
        ('i', 2) => ByChannel::<i16, Pco>::boxed,
        ('i', 3 | 4) => ByChannel::<i32, Pco>::boxed,
        ('i', _) => ByChannel::<i64, Pco>::boxed,
        (_, 1) => ByChannel::<u8, Pco>::boxed,
        (_, 2) => ByChannel::<u16, Pco>::boxed,
        (_, 3 | 4) => ByChannel::<u32, Pco>::boxed,
        _ => ByChannel::<u64, Pco>::boxed,
    };
    boxed(layout, bytes)
}

/// For 16-bit numbers only.
pub fn whole_symbols(layout: Layout, bytes: &[u8]) -> Box<dyn Codec> {
    ByChannel::<u16, WholeSymbols>::boxed(layout, bytes)
}
