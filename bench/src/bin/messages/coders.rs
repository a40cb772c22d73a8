//! The contenders, each through its calls that allocate nothing.

use std::error::Error;
use std::mem::MaybeUninit;

use huffman_core::message::MessageCode;
use zstd::zstd_safe::CParameter;

/// Room for any coder's output from a message of `len` bytes, and for its fastest way to decode it.
pub fn room(len: usize) -> usize {
    2 * len + 1024
}

pub trait Coder: Sized {
    const NAME: &str;
    /// The bytes of each coded message that a user could leave out. They are not counted.
    const NEEDLESS: usize = 0;

    /// The same samples give the same coder.
    fn train(samples: &[&[u8]]) -> Result<Self, Box<dyn Error>>;
    /// The bytes that the other side must be sent once.
    fn trained_len(&self) -> usize;
    fn encode(&mut self, message: &[u8], output: &mut [u8]) -> usize;
    fn decode(&mut self, coded: &[u8], output: &mut [u8]) -> usize;
}

pub struct Ours(MessageCode<'static>);

impl Coder for Ours {
    const NAME: &str = "huffman";

    fn train(samples: &[&[u8]]) -> Result<Self, Box<dyn Error>> {
        Ok(Self(MessageCode::train(samples)?))
    }

    fn trained_len(&self) -> usize {
        self.0.saved_len()
    }

    fn encode(&mut self, message: &[u8], output: &mut [u8]) -> usize {
        self.0.encode(message, output).unwrap()
    }

    fn decode(&mut self, coded: &[u8], output: &mut [u8]) -> usize {
        self.0.decode(coded, output).unwrap()
    }
}

pub struct Fsst(fsst::Compressor);

impl Coder for Fsst {
    const NAME: &str = "FSST";

    fn train(samples: &[&[u8]]) -> Result<Self, Box<dyn Error>> {
        Ok(Self(fsst::Compressor::train(&samples.to_vec())))
    }

    /// Each symbol's bytes, and one for its length.
    fn trained_len(&self) -> usize {
        let lengths = self.0.symbol_lengths().iter().take(self.0.n_symbols());
        lengths.map(|&len| 1 + usize::from(len)).sum()
    }

    fn encode(&mut self, message: &[u8], output: &mut [u8]) -> usize {
        assert!(output.len() >= room(message.len()));
        // SAFETY: there is room to escape every byte, and FSST writes only initialised ones.
        unsafe { self.0.compress_into(message, as_uninit(output)) }
    }

    fn decode(&mut self, coded: &[u8], output: &mut [u8]) -> usize {
        // SAFETY: FSST writes only initialised bytes.
        self.0.decompressor().decompress_into(coded, unsafe { as_uninit(output) })
    }
}

/// # Safety
///
/// Nothing uninitialised may be written to the result.
unsafe fn as_uninit(bytes: &mut [u8]) -> &mut [MaybeUninit<u8>] {
    // SAFETY: the two types have one layout, and the caller vouches for what is written.
    unsafe { std::slice::from_raw_parts_mut(bytes.as_mut_ptr().cast(), bytes.len()) }
}

/// Its default level, with reused contexts and the least framing: no checksum, size or dictionary ID.
pub struct Zstd {
    compressor: zstd::bulk::Compressor<'static>,
    decompressor: zstd::bulk::Decompressor<'static>,
    dictionary_len: usize,
}

impl Coder for Zstd {
    const NAME: &str = "zstd -3, dictionary";
    /// The magic number.
    const NEEDLESS: usize = 4;

    fn train(samples: &[&[u8]]) -> Result<Self, Box<dyn Error>> {
        let dictionary = zstd::dict::from_samples(samples, 32 << 10)?;
        let mut compressor = zstd::bulk::Compressor::with_dictionary(3, &dictionary)?;
        compressor.set_parameter(CParameter::ContentSizeFlag(false))?;
        compressor.set_parameter(CParameter::DictIdFlag(false))?;
        let decompressor = zstd::bulk::Decompressor::with_dictionary(&dictionary)?;
        Ok(Self { compressor, decompressor, dictionary_len: dictionary.len() })
    }

    fn trained_len(&self) -> usize {
        self.dictionary_len
    }

    fn encode(&mut self, message: &[u8], output: &mut [u8]) -> usize {
        self.compressor.compress_to_buffer(message, output).unwrap()
    }

    fn decode(&mut self, coded: &[u8], output: &mut [u8]) -> usize {
        self.decompressor.decompress_to_buffer(coded, output).unwrap()
    }
}
