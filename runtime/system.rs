//! The operating system as a host: the process's standard streams, and its files.

use alloc::vec::Vec;

use super::host::{Host, Stream, Trouble};
use super::os::{File, Standard};

/// A `read` is given room for at least so many bytes.
const LEAST_READ: usize = 32 << 10;

pub struct System;

impl Host for System {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<(), Trouble> {
        let stream = match stream {
            Stream::Output => Standard::Output,
            Stream::Error => Standard::Error,
        };
        write_all(&File::standard(stream), bytes)
    }

    fn read(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Trouble> {
        read_more(&File::standard(Standard::Input), bytes)
    }

    fn load(&mut self, path: &str, bytes: &mut Vec<u8>) -> Result<(), Trouble> {
        let file = File::open(path)?;
        let outcome = read_to_end(&file, bytes);
        outcome.and(file.close())
    }

    fn save(&mut self, path: &str, bytes: &[u8]) -> Result<(), Trouble> {
        match path {
            // Opening one of these anew would empty the file that it is redirected to.
            "/dev/stdout" | "/dev/fd/1" => self.write(Stream::Output, bytes),
            "/dev/stderr" | "/dev/fd/2" => self.write(Stream::Error, bytes),
            _ => {
                let file = File::create(path)?;
                let outcome = write_all(&file, bytes);
                outcome.and(file.close())
            }
        }
    }

    fn is_interactive(&self) -> bool {
        File::standard(Standard::Output).is_terminal()
    }
}

fn write_all(file: &File, mut bytes: &[u8]) -> Result<(), Trouble> {
    while !bytes.is_empty() {
        bytes = &bytes[file.write(bytes)?..];
    }
    Ok(())
}

fn read_to_end(file: &File, bytes: &mut Vec<u8>) -> Result<(), Trouble> {
    while read_more(file, bytes)? {}
    Ok(())
}

/// Appends what one `read` gives, and says whether that was anything.
fn read_more(file: &File, bytes: &mut Vec<u8>) -> Result<bool, Trouble> {
    if bytes.try_reserve(LEAST_READ).is_err() {
        return Err(Trouble::OutOfMemory);
    }
    let count = file.read(bytes.spare_capacity_mut())?;
    // SAFETY: `read` has filled that many bytes.
    unsafe { bytes.set_len(bytes.len() + count) };
    Ok(count > 0)
}
