//! Splits text at white space, and counts lines whichever way they end.

#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    pub line: u32,
}

#[derive(Clone, Debug)]
pub struct Words<'a> {
    text: &'a str,
    at: usize,
    line: u32,
}

/// Whether the byte at `at` is the last of a line: LF, or a CR with no LF after it.
pub fn ends_line(bytes: &[u8], at: usize) -> bool {
    bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
}

impl<'a> Words<'a> {
    /// The words of `text`, after any comment lines (`# ...`) at its top.
    pub fn new(text: &'a str) -> Self {
        let mut words = Self { text, at: 0, line: 1 };
        while words.clone().next().is_some_and(|word| word.text == "#") {
            words.skip_blanks();
            words.at += words.rest().find(['\n', '\r']).unwrap_or(words.rest().len());
        }
        words
    }

    /// The line that splitting has reached.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// The text that has not been split yet.
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The first `N` words of the next line that has any, and how many it has in all, up to `most`.
    pub fn next_line<const N: usize>(&mut self, most: usize) -> Option<([Word<'a>; N], usize)> {
        let first = self.next()?;
        let (mut words, mut width) = ([first; N], 1);
        while width < most && self.skip_blanks() && self.line == first.line {
            let word = self.next()?;
            if let Some(slot) = words.get_mut(width) {
                *slot = word;
            }
            width += 1;
        }
        Some((words, width))
    }

    /// Moves to the next word, and says whether there is one.
    fn skip_blanks(&mut self) -> bool {
        let bytes = self.text.as_bytes();
        while self.at < bytes.len() && bytes[self.at] <= b' ' {
            self.line += u32::from(ends_line(bytes, self.at));
            self.at += 1;
        }
        self.at < bytes.len()
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        if !self.skip_blanks() {
            return None;
        }
        let rest = self.rest();
        let length = rest.bytes().position(|byte| byte <= b' ').unwrap_or(rest.len());
        self.at += length;
        Some(Word { text: &rest[..length], line: self.line })
    }
}
