//! Hands the work on clients from one workspace to the next.

use std::collections::HashSet;

use crate::input::Inputs;

impl Inputs {
    /// If some client's file has changed, only the literals that were found in the others are kept.
    /// Those are recognized by their sources, which the source of files must then hand out again.
    pub fn reuse_clients(&mut self, earlier: Self, has_any_changed: bool) {
        let mut earlier = earlier.clients;
        if !has_any_changed {
            self.clients = earlier;
            return;
        }
        let in_use: HashSet<_> = earlier.code.values().flatten().collect();
        earlier.modules.retain(|source, _| in_use.contains(source));
        self.clients.modules = earlier.modules;
    }
}
