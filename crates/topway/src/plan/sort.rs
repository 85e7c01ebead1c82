/// A heapsort. The standard library's sorts take kilobytes of flash, and have a path that panics.
pub(super) fn sort_by_key<T>(items: &mut [T], key: impl Fn(&T) -> u64) {
    if items.is_sorted_by_key(&key) {
        return;
    }
    let (mut root, mut end) = (items.len() / 2, items.len());
    while end > 1 {
        if root > 0 {
            root -= 1;
        } else {
            end -= 1;
            swap(items, 0, end);
        }
        let heap = items.get_mut(..end).unwrap_or_default();
        let mut parent = root;
        loop {
            let key_at = |index: usize| heap.get(index).map(&key);
            let child = 2 * parent + 1 + usize::from(key_at(2 * parent + 2) > key_at(2 * parent + 1));
            if key_at(child) <= key_at(parent) {
                break;
            }
            swap(heap, parent, child);
            parent = child;
        }
    }
}

pub(super) fn swap<T>(items: &mut [T], a: usize, b: usize) {
    if let Ok([a, b]) = items.get_disjoint_mut([a, b]) {
        core::mem::swap(a, b);
    }
}
