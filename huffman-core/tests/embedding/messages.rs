//! One trained code for many short messages.

use crate::data::Source;
use huffman_core::bits::TableSize;
use huffman_core::code::{CodeError, Codebook, Codeword};
use huffman_core::message::{MessageCode, encode_bound};

/// Decodes a bit at a time, as `docs/format-bare.md` says.
pub fn by_the_page(saved: &[u8], coded: &[u8]) -> Option<Vec<u8>> {
    if let [0xff, stored @ ..] = coded {
        return Some(stored.to_vec());
    }
    let book = Codebook::load(saved).unwrap();
    let (mut message, mut bits, mut length) = (Vec::new(), 0, 0);
    for bit in coded.iter().flat_map(|byte| (0..8).rev().map(move |place| byte >> place & 1)) {
        (bits, length) = (bits << 1 | u64::from(bit), length + 1);
        let so_far = Codeword::new(bits, length).ok()?;
        if let Some((symbol, _)) = book.iter().find(|&(_, code)| code == so_far) {
            message.push(symbol as u8);
            (bits, length) = (0, 0);
        }
    }
    (length < 8 && bits == (1 << length) - 1).then_some(message)
}

/// Codes from no samples, from one, from many of each shape, and two that training never gives.
fn saved_codes() -> Vec<Vec<u8>> {
    let mut source = Source(1);
    let samples = [
        vec![],
        vec![0xff],
        vec![b'a'; 100_000],
        source.text(50),
        source.text(20_000),
        source.noise(20_000),
        source.geometric(20_000, 2),
    ];
    let trained = samples.map(|sample| MessageCode::train([sample]).unwrap().save().unwrap());
    let mut long = [56; 256];
    long[0] = 1;
    let imported = [[9; 256], long].map(|it| Codebook::from_lengths(&it).unwrap().save().unwrap());
    trained.into_iter().chain(imported).collect()
}

/// Calls `check` with each code, in tables of each size.
fn for_each_code(mut check: impl FnMut(&MessageCode<'_>, &[u8])) {
    for saved in saved_codes() {
        for size in [TableSize::Small, TableSize::Fast] {
            let workspace = &mut vec![u64::MAX; MessageCode::load_workspace_len(size)];
            check(&MessageCode::load_in(&saved, size, workspace).unwrap(), &saved);
        }
    }
}

#[test]
fn any_message_round_trips_in_buffers_of_exact_size_and_grows_by_a_byte_at_most() {
    let mut source = Source(2);
    for_each_code(|code, saved| {
        let singles = (0..=255).map(|byte| vec![byte]);
        let others = (0..70)
            .flat_map(|len| [source.any(len), source.text(len), vec![b'a'; len], vec![0; len]]);
        for (index, message) in singles.chain(others).enumerate() {
            let coded = code.encode_to_vec(&message).unwrap();
            assert!(coded.len() <= encode_bound(message.len()));
            assert_eq!(coded.len() > message.len(), coded.first() == Some(&0xff));
            assert_eq!(code.decode_to_vec(&coded).as_ref(), Ok(&message));
            if index % 23 == 0 {
                assert_eq!(by_the_page(saved, &coded).as_ref(), Some(&message));
            }

            let (mut exact, mut back) = (vec![0xee; coded.len()], vec![0xee; message.len()]);
            assert_eq!((code.encode(&message, &mut exact), &exact), (Ok(coded.len()), &coded));
            assert_eq!((code.decode(&coded, &mut back), &back), (Ok(message.len()), &message));
            if !message.is_empty() {
                assert_eq!(code.encode(&message, &mut exact[1..]), Err(CodeError::OutputTooSmall));
                assert_eq!(code.decode(&coded, &mut back[1..]), Err(CodeError::OutputTooSmall));
            }
        }
    });
}

#[test]
fn any_bytes_get_the_verdict_of_the_specification() {
    let (mut source, mut verdicts) = (Source(3), [0, 0]);
    for_each_code(|code, saved| {
        for round in 0..100 {
            let mut coded = code.encode_to_vec(&source.text(round % 25)).unwrap();
            match round % 4 {
                0 => coded.push(0xff),
                1 => drop(coded.pop()),
                2 => coded.insert(source.below(coded.len() + 1), source.below(256) as u8),
                _ => coded = source.noise(round % 13),
            }
            let expected = by_the_page(saved, &coded).ok_or(CodeError::NotAMessage);
            assert_eq!(code.decode_to_vec(&coded), expected, "{coded:02x?}");
            verdicts[usize::from(expected.is_ok())] += 1;
        }
    });
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn unseen_bytes_and_the_mark_cost_little() {
    for (len, percent) in [(200, 103), (50_000, 101)] {
        let text = Source(4).text(len);
        let best = Codebook::from_weights(&huffman_core::tree::count(&text), 56).unwrap();
        let coded = MessageCode::train(text.chunks(50)).unwrap().encode_to_vec(&text).unwrap();
        assert!(coded.len() as u64 * 8 * 100 <= best.encoded_bits(&text).unwrap() * percent);
    }
}

#[test]
fn a_message_that_begins_with_a_rare_byte_still_shrinks() {
    let text = Source(5).text(5000);
    let code = MessageCode::train([&text]).unwrap();
    for byte in 0..=255 {
        assert!(code.encode_to_vec(&[&[byte], &text[..49]].concat()).unwrap().len() < 40);
    }
}

#[test]
fn a_workspace_gives_the_same_code_and_a_short_one_is_refused() {
    let samples = [Source(6).geometric(30_000, 3)];
    let saved = MessageCode::train(&samples).unwrap().save().unwrap();
    for size in [TableSize::Small, TableSize::Fast] {
        let needed = MessageCode::workspace_len(size);
        let workspace = &mut vec![u64::MAX; needed];
        let code = MessageCode::train_in(&samples, size, workspace).unwrap();
        let mut bytes = vec![0; code.saved_len()];
        assert_eq!((code.save_into(&mut bytes), &bytes), (Ok(saved.len()), &saved));

        let refusal = MessageCode::train_in(&samples, size, &mut workspace[1..]).err();
        assert_eq!(refusal, Some(CodeError::WorkspaceTooSmall { needed }));
        let needed = MessageCode::load_workspace_len(size);
        let refusal = MessageCode::load_in(&saved, size, &mut workspace[..needed - 1]).err();
        assert_eq!(refusal, Some(CodeError::WorkspaceTooSmall { needed }));
    }
}

#[test]
fn other_codebooks_are_refused() {
    let (mut gap, mut nearly) = ([9; 256], [8; 256]);
    (gap[7], nearly[255]) = (0, 9);
    // The last has the codeword 1, which is a prefix of the mark.
    let short = (0..255).map(|symbol| (symbol, Codeword::new(symbol.into(), 9).unwrap()));
    let short: Vec<_> = short.chain([(255, "1".parse().unwrap())]).collect();
    let lengths: [&[u8]; 6] = [&[], &[9; 255], &[9; 257], &gap, &[8; 256], &nearly];
    for book in
        lengths.map(Codebook::from_lengths).into_iter().chain([Codebook::from_codewords(&short)])
    {
        let refusal = MessageCode::load(&book.unwrap().save().unwrap()).err();
        assert_eq!(refusal, Some(CodeError::NotAMessageCode));
    }
    assert_eq!(MessageCode::load(b"plain text").err(), Some(CodeError::NotACodebook));
}

#[test]
fn bounds_saturate() {
    let code = MessageCode::train(["aaaa".repeat(1000)]).unwrap();
    assert_eq!((code.decode_bound(3), code.decode_bound(usize::MAX)), (24, usize::MAX));
    assert_eq!(encode_bound(usize::MAX), usize::MAX);
}

#[test]
#[ignore = "needs HUFFMAN_DATA"]
fn real_messages_shrink_under_a_code_from_the_other_half() {
    for (path, file) in crate::corpus("messages") {
        let lines: Vec<_> = file.split(|&byte| byte == b'\n').collect();
        let (samples, messages) = lines.split_at(lines.len() / 2);
        let (code, mut coded_len) = (MessageCode::train(samples).unwrap(), 0);
        for &message in messages {
            let coded = code.encode_to_vec(message).unwrap();
            assert_eq!(code.decode_to_vec(&coded).unwrap(), message);
            coded_len += coded.len();
        }
        assert!(coded_len * 10 < messages.concat().len() * 7, "{path:?}");
    }
}
