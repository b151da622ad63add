//! Many short lists that grow, in one vector.

/// A handle on one list. It is read from the newest item back, and items added later do not show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct List(u32);

impl List {
    pub const EMPTY: List = List(u32::MAX);
}

pub struct Lists<T> {
    links: Vec<(T, List)>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Lists { links: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    /// Every handle is void after this.
    pub fn clear(&mut self) {
        self.links.clear();
    }

    #[inline]
    pub fn push(&mut self, list: &mut List, item: T) {
        self.links.push((item, *list));
        *list = List(self.links.len() as u32 - 1);
    }

    /// Moves the handle past its newest item, and returns that.
    #[inline]
    pub fn next(&self, list: &mut List) -> Option<T> {
        let &(item, rest) = self.links.get(list.0 as usize)?;
        *list = rest;
        Some(item)
    }

    pub fn iter(&self, mut list: List) -> impl Iterator<Item = T> {
        std::iter::from_fn(move || self.next(&mut list))
    }
}
