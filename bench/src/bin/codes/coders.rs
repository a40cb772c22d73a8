//! Each library behind one interface, used in the fastest way that it offers.

use std::hash::Hash;

use bit_vec::BitVec;
use constriction::backends::Cursor;
use constriction::symbol::huffman::{DecoderHuffmanTree, EncoderHuffmanTree};
use constriction::symbol::{QueueDecoder, QueueEncoder, ReadBitStream, WriteBitStream};
use huffman_core::bits::{self, BitOrder, BitReader, BitWriter, Decoder, TableSize};
use huffman_core::code::{Codebook, MAX_CODE_LEN};
use minimum_redundancy::{BitsPerFragment, Code, Coding, DecodingResult};

pub trait Symbol: bits::Symbol + Into<usize> + Ord + Hash {
    fn at(index: usize) -> Self;
}

impl Symbol for u8 {
    fn at(index: usize) -> Self {
        index as Self
    }
}

impl Symbol for u16 {
    fn at(index: usize) -> Self {
        index as Self
    }
}

pub trait Coder<S> {
    /// A coded message. Encoding reuses its memory.
    type Bits: Default;

    /// Prepares everything that encoding and decoding need.
    fn build(weights: &[u64]) -> Self;
    fn encode(&self, message: &[S], bits: &mut Self::Bits);
    fn decode(&self, bits: &Self::Bits, message: &mut [S]);
}

/// With [`TableSize::Small`] or [`TableSize::Fast`].
pub struct Ours<const SMALL: bool>(Codebook<'static>, Decoder<'static>);

impl<S: Symbol, const SMALL: bool> Coder<S> for Ours<SMALL> {
    /// A buffer, and how much of it is in use.
    type Bits = (Vec<u8>, usize);

    fn build(weights: &[u64]) -> Self {
        let book = Codebook::from_weights(weights, MAX_CODE_LEN).unwrap();
        let decoder =
            Decoder::with_size(&book, if SMALL { TableSize::Small } else { TableSize::Fast })
                .unwrap();
        Self(book, decoder)
    }

    fn encode(&self, message: &[S], (buffer, len): &mut Self::Bits) {
        buffer.resize(message.len() * usize::from(MAX_CODE_LEN / 8), 0);
        let mut writer = BitWriter::new(buffer, BitOrder::MsbFirst);
        writer.write_symbols(&self.0, message).unwrap();
        *len = writer.finish().len();
    }

    fn decode(&self, (buffer, len): &Self::Bits, message: &mut [S]) {
        BitReader::new(&buffer[..*len], BitOrder::MsbFirst).read_symbols(&self.1, message).unwrap();
    }
}

pub struct HuffmanCompress<S>(huffman_compress::Book<S>, huffman_compress::Tree<S>);

impl<S: Symbol> Coder<S> for HuffmanCompress<S> {
    type Bits = BitVec;

    fn build(weights: &[u64]) -> Self {
        let leaves = weights.iter().enumerate().map(|(index, &weight)| (S::at(index), weight));
        let (book, tree) = leaves.collect::<huffman_compress::CodeBuilder<S, u64>>().finish();
        Self(book, tree)
    }

    fn encode(&self, message: &[S], bits: &mut BitVec) {
        bits.truncate(0);
        message.iter().for_each(|symbol| self.0.encode(bits, symbol).unwrap());
    }

    fn decode(&self, bits: &BitVec, message: &mut [S]) {
        let symbols = self.1.decoder(bits, message.len());
        message.iter_mut().zip(symbols).for_each(|(slot, symbol)| *slot = symbol);
    }
}

/// This library leaves the storing of bits to its caller. It gets an array of codewords, where its
/// own convenience is a hash map, and a writer that works a word at a time.
pub struct MinimumRedundancy<S>(Coding<S>, Vec<Code>);

impl<S: Symbol> Coder<S> for MinimumRedundancy<S> {
    type Bits = Vec<u32>;

    fn build(weights: &[u64]) -> Self {
        let symbols = (0..weights.len()).map(S::at).collect();
        let coding = Coding::from_unsorted(BitsPerFragment(1), symbols, &mut weights.to_vec());
        let mut codes = vec![Code::default(); weights.len()];
        coding.codes().for_each(|(&symbol, code)| codes[Into::<usize>::into(symbol)] = code);
        Self(coding, codes)
    }

    fn encode(&self, message: &[S], words: &mut Vec<u32>) {
        words.clear();
        let (mut pending, mut used) = (0u64, 0);
        for &symbol in message {
            let code = self.1[Into::<usize>::into(symbol)];
            pending = pending << code.len | u64::from(code.content);
            used += code.len;
            if used >= 32 {
                used -= 32;
                words.push((pending >> used) as u32);
            }
        }
        words.push((pending << (32 - used)) as u32);
    }

    fn decode(&self, words: &Vec<u32>, message: &mut [S]) {
        let mut bits = (0..words.len() * 32).map(|at| words[at / 32] << (at % 32) >> 31);
        for slot in message {
            let DecodingResult::Value(&symbol) = self.0.decoder().decode(&mut bits) else {
                panic!("minimum_redundancy could not decode its own bits");
            };
            *slot = symbol;
        }
    }
}

pub struct Constriction(EncoderHuffmanTree, DecoderHuffmanTree);

impl<S: Symbol> Coder<S> for Constriction {
    type Bits = Vec<u32>;

    fn build(weights: &[u64]) -> Self {
        Self(
            EncoderHuffmanTree::from_probabilities::<u64, _>(weights),
            DecoderHuffmanTree::from_probabilities::<u64, _>(weights),
        )
    }

    fn encode(&self, message: &[S], words: &mut Vec<u32>) {
        words.clear();
        let mut encoder = QueueEncoder::<u32, _>::from_compressed(std::mem::take(words));
        encoder
            .encode_iid_symbols(message.iter().map(|&symbol| Into::<usize>::into(symbol)), &self.0)
            .unwrap();
        *words = encoder.into_compressed().unwrap();
    }

    fn decode(&self, words: &Vec<u32>, message: &mut [S]) {
        let mut decoder =
            QueueDecoder::<u32, _>::from_compressed(Cursor::new_at_write_beginning(&words[..]));
        message.fill_with(|| S::at(decoder.decode_symbol(&self.1).unwrap()));
    }
}
