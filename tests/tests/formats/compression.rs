//! gzip, bzip2, xz and zstd. The files in `compressed/` were made by those four programs:
//! `model.lp.*` from `model.lp`, and `line-feeds.*` from 1 MiB of line feeds.

use std::io::{self, Read};

use lp_model::format::{FileErrorKind, Reader};

use crate::support::{Endless, clean, refusal, too_large};

const MODEL: &str = include_str!("compressed/model.lp");

/// The model and the line feeds, in each compression.
const FILES: [(&[u8], &[u8]); 4] = [
    (include_bytes!("compressed/model.lp.gz"), include_bytes!("compressed/line-feeds.gz")),
    (include_bytes!("compressed/model.lp.bz2"), include_bytes!("compressed/line-feeds.bz2")),
    (include_bytes!("compressed/model.lp.xz"), include_bytes!("compressed/line-feeds.xz")),
    (include_bytes!("compressed/model.lp.zst"), include_bytes!("compressed/line-feeds.zst")),
];

#[test]
fn one_stream_or_several_with_or_without_padding_read_alike() {
    for (model, line_feeds) in FILES {
        for parts in [&[model][..], &[line_feeds, model], &[model, &[0; 509]]] {
            assert_eq!(clean(parts.concat()).to_string(), clean(MODEL).to_string());
        }
    }
}

#[test]
fn a_skippable_zstd_frame_is_skipped() {
    let (note, model) = (&b"\x50\x2a\x4d\x18\x04\0\0\0note"[..], FILES[3].0);
    assert_eq!(clean([note, model].concat()).to_string(), clean(MODEL).to_string());
    assert!(refusal([model, &note[..10]].concat()).message().contains("damaged or cut short"));
}

#[test]
fn a_cut_or_trailing_text_is_refused() {
    for (model, _) in FILES {
        let cuts = (5..model.len()).map(|end| model[..end].to_vec());
        for bytes in cuts.chain([[model, b"Bounds x <= 1 End"].concat()]) {
            let error = refusal(bytes);
            assert!(error.message().contains("damaged or cut short"), "{error}");
        }
    }
}

#[test]
fn a_flipped_bit_never_changes_the_model() {
    for (model, _) in FILES {
        for bit in 0..8 * model.len() {
            let mut bytes = model.to_vec();
            bytes[bit / 8] ^= 1 << (bit % 8);
            if let Ok((read, _)) = Reader::new().read("model", bytes.as_slice()) {
                assert_eq!(read.to_string(), clean(MODEL).to_string());
            }
        }
    }
}

#[test]
fn every_compression_has_the_same_limits() {
    let limited = |limit: usize| Reader::new().max_bytes(limit as u64);
    for (model, line_feeds) in FILES {
        assert!(limited(MODEL.len()).read("model", model).is_ok());
        too_large(limited(MODEL.len() - 1).read("model", model), "more than the limit");
        too_large(Reader::new().read("model", Endless(line_feeds.iter().cycle())), "expands");
        too_large(
            limited(1 << 20).read("model", model.chain(io::repeat(0))),
            "more than the limit",
        );
    }
}

#[test]
fn a_tar_archive_is_named() {
    let mut header = [0; 512];
    header[..8].copy_from_slice(b"model.lp");
    header[257..262].copy_from_slice(b"ustar");
    let error = refusal(header);
    assert_eq!(
        (error.kind(), error.message().contains("tar archive")),
        (FileErrorKind::Invalid, true)
    );
}
