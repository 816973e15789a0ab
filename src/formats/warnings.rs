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
        self.record(Entry { trouble: trouble.into(), count: 1, first_location: None });
    }

    /// Counts one more case of a trouble.
    pub fn count(&mut self, trouble: impl Into<String>, location: impl Into<String>) {
        self.record(Entry { trouble: trouble.into(), count: 1, first_location: Some(location.into()) });
    }

    /// Adds those that another thread has gathered.
    pub fn merge(&mut self, later: Self) {
        for entry in later.entries {
            self.record(entry);
        }
    }

    fn record(&mut self, entry: Entry) {
        let position = *self.positions.entry(entry.trouble.clone()).or_insert(self.entries.len());
        match self.entries.get_mut(position) {
            Some(known) => known.count += entry.count,
            None => self.entries.push(entry),
        }
    }

    pub fn into_sentences(self) -> Vec<String> {
        let sentence = |Entry { trouble, count, first_location }| match (count, first_location) {
            (_, None) => trouble,
            (1, Some(location)) => format!("{trouble} ({location})"),
            (_, Some(location)) => format!("{trouble} ({count} times, first: {location})"),
        };
        self.entries.into_iter().map(sentence).collect()
    }
}
