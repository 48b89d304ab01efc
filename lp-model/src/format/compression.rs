//! Recognises gzip, bzip2, xz and zstd by their first bytes, and decodes one stream of them.

use std::io::{self, BufRead, Read};

/// How many bytes [`Compression::of`] needs.
pub(super) const SIGNATURE_BYTES: u64 = 5;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Compression {
    pub fn of(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    /// Why this build cannot decode it, if it cannot.
    pub fn refusal(self) -> Option<String> {
        let name = match self {
            Self::Gzip => return None,
            _ if cfg!(feature = "compression") => return None,
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        };
        let fix = "unpack it, or turn on the `compression` feature of lp-model";
        Some(format!("the file is compressed with {name}; {fix}"))
    }

    /// Decodes the stream that starts `input`, and leaves what follows it unread.
    pub fn decoder<'a>(self, input: impl BufRead + 'a) -> io::Result<Box<dyn Read + 'a>> {
        match self {
            Self::Gzip => Ok(Box::new(flate2::bufread::GzDecoder::new(input))),
            #[cfg(feature = "compression")]
            Self::Bzip2 => Ok(Box::new(bzip2::bufread::BzDecoder::new(input))),
            #[cfg(feature = "compression")]
            Self::Xz => {
                // Four times the dictionary of `xz -9`. A header may ask for 4 GiB.
                const MAX_MEMORY_KIB: u32 = 257 << 10;
                Ok(Box::new(lzma_rust2::XzReader::new_mem_limit(input, false, MAX_MEMORY_KIB)))
            }
            #[cfg(feature = "compression")]
            Self::Zstd => zstd::frame(input),
            #[cfg(not(feature = "compression"))]
            _ => Err(io::ErrorKind::Unsupported.into()),
        }
    }
}

#[cfg(feature = "compression")]
mod zstd {
    use std::io::{self, Read};

    use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
    use ruzstd::decoding::{FrameDecoder, StreamingDecoder};

    pub fn frame<'a>(mut input: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
        let mut magic = [0; 4];
        input.read_exact(&mut magic)?;
        let mut input = io::Cursor::new(magic).chain(input);
        if magic[0] & 0xf0 != 0x50 {
            return Ok(Box::new(Checked(StreamingDecoder::new(input).map_err(io::Error::other)?)));
        }
        // Parallel compressors put a frame of their own notes before each frame of data.
        match FrameDecoder::new().init(&mut input) {
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) if io::copy(&mut input.take(length.into()), &mut io::sink())? == length.into() => {
                Ok(Box::new(io::empty()))
            }
            _ => Err(io::Error::other("a skippable frame is incomplete")),
        }
    }

    /// The decoder computes a frame's checksum, but leaves the comparison to its caller.
    struct Checked<R: Read>(StreamingDecoder<R, FrameDecoder>);

    impl<R: Read> Read for Checked<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let count = self.0.read(buffer)?;
            let (at_end, frame) = (count == 0 && !buffer.is_empty(), &self.0.decoder);
            let stated = frame.get_checksum_from_data();
            if at_end && stated.is_some() && stated != frame.get_calculated_checksum() {
                return Err(io::Error::other("the checksum does not match"));
            }
            Ok(count)
        }
    }
}
