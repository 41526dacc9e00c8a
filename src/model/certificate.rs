//! The certificate's grammar, read one word at a time. The guide's certificate page defines it.

use super::{Error, Flaw};
use crate::number::Int;

/// The first word of a certificate, which names the version of its format.
pub const HEADER: &str = "packspan-1";

/// A cursor in a certificate's text. Words are separated by ASCII white space.
pub struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text.trim_ascii_start() }
    }

    /// A rejection at the cursor.
    pub fn flaw(&self, cause: &'static str) -> Error {
        Error::Rejected(Flaw::Unproved { offset: self.text.len() - self.rest.len(), cause })
    }

    /// Rejects unless `holds`.
    pub fn require(&self, holds: bool, cause: &'static str) -> Result<(), Error> {
        holds.then_some(()).ok_or_else(|| self.flaw(cause))
    }

    pub fn is_finished(&self) -> bool {
        self.rest.is_empty()
    }

    fn split(&self) -> (&'a str, &'a str) {
        let (word, rest) = self.rest.split_at(self.rest.bytes().take_while(|byte| !byte.is_ascii_whitespace()).count());
        (word, rest.trim_ascii_start())
    }

    /// Passes the next word if it is `keyword`.
    pub fn accept(&mut self, keyword: &str) -> bool {
        let (word, rest) = self.split();
        if word == keyword {
            self.rest = rest;
        }
        word == keyword
    }

    pub fn integer(&mut self) -> Result<Int, Error> {
        let (word, rest) = self.split();
        let integer = Int::parse(word).ok_or_else(|| self.flaw("a missing or unreadable number"))?;
        self.rest = rest;
        Ok(integer)
    }

    pub fn natural(&mut self) -> Result<Int, Error> {
        Some(self.integer()?).filter(|number| !number.is_negative()).ok_or_else(|| self.flaw("a negative number"))
    }

    /// An integer from `low` up to, but not including, `end`.
    pub fn within(&mut self, low: u64, end: u64) -> Result<u64, Error> {
        let number = self.integer()?.to_u64().filter(|number| (low..end).contains(number));
        number.ok_or_else(|| self.flaw("a number out of range"))
    }

    /// An index into a list of `length` entries.
    pub fn index(&mut self, length: usize) -> Result<usize, Error> {
        Ok(self.within(0, length as u64)? as usize)
    }
}
