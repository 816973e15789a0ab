//! Disjoint sets of numbered things.

pub struct Groups(Vec<usize>);

impl Groups {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    /// The lowest member of its group.
    pub fn leader(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub fn unite(&mut self, a: usize, b: usize) {
        let [a, b] = [self.leader(a), self.leader(b)];
        self.0[a.max(b)] = a.min(b);
    }

    /// In the order of their lowest members.
    pub fn into_lists(mut self) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.0.len()];
        for member in 0..self.0.len() {
            lists[self.leader(member)].push(member);
        }
        lists.retain(|list| !list.is_empty());
        lists
    }
}
