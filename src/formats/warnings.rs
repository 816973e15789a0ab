use std::collections::HashMap;

/// What was skipped, repaired or guessed. Repeats of one trouble are counted, not listed.
#[derive(Clone, Debug, Default)]
pub struct Warnings {
    entries: Vec<Entry>,
    positions: HashMap<String, usize>,
}

#[derive(Clone, Debug)]
struct Entry {
    trouble: String,
    count: usize,
    first_location: Option<String>,
}

impl Warnings {
    /// Notes something about the file as a whole.
    pub fn note(&mut self, trouble: impl Into<String>) {
        self.record(trouble.into(), None);
    }

    /// Counts one more case of a trouble.
    pub fn count(&mut self, trouble: impl Into<String>, location: impl Into<String>) {
        self.record(trouble.into(), Some(location.into()));
    }

    fn record(&mut self, trouble: String, first_location: Option<String>) {
        let position = *self.positions.entry(trouble.clone()).or_insert(self.entries.len());
        if position == self.entries.len() {
            self.entries.push(Entry { trouble, count: 0, first_location });
        }
        self.entries[position].count += 1;
    }

    pub fn into_sentences(self) -> Vec<String> {
        let sentence = |Entry { trouble, count, first_location }| match (count, first_location) {
            (_, None) => trouble,
            (1, Some(location)) => format!("{trouble} (1 time: {location})"),
            (_, Some(location)) => format!("{trouble} ({count} times, first: {location})"),
        };
        self.entries.into_iter().map(sentence).collect()
    }
}
