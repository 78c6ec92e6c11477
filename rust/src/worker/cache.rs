//! The least-recently-used cache in which a worker keeps things from one task to the next.

use std::collections::BTreeMap;
use std::path::PathBuf;

/// The number of entries is limited too, since one may hold threads and open files, which its size
/// does not show.
const MAX_ENTRIES: usize = 32;

/// The memory that an entry takes.
#[derive(Default)]
pub(crate) struct Footprint {
    bytes: u64,
    /// The shipped files that it has loaded, with their sizes. A file that several entries share
    /// counts once.
    files: Vec<(PathBuf, u64)>,
}

impl Footprint {
    pub(crate) fn new(bytes: usize, files: &[PathBuf]) -> Self {
        let sized =
            |file: &PathBuf| (file.clone(), file.metadata().map_or(0, |metadata| metadata.len()));
        Self { bytes: bytes as u64, files: files.iter().map(sized).collect() }
    }

    fn total<'a>(all: impl Iterator<Item = &'a Self> + Clone) -> u64 {
        let files = all.clone().flat_map(|one| &one.files).map(|(path, size)| (path, *size));
        all.map(|one| one.bytes).sum::<u64>()
            + files.collect::<BTreeMap<_, _>>().values().sum::<u64>()
    }
}

struct CacheEntry<K, V> {
    key: K,
    value: V,
    footprint: Footprint,
    is_used_by_task: bool,
}

/// A cache that evicts the least recently used entries, and only as a task ends.
pub(crate) struct Cache<K, V> {
    /// The most recently used is last.
    entries: Vec<CacheEntry<K, V>>,
    has_grown: bool,
}

impl<K, V> Cache<K, V> {
    pub(crate) const fn new() -> Self {
        Self { entries: Vec::new(), has_grown: false }
    }

    /// Finds an entry, and marks it as used by the current task.
    pub(crate) fn find<Q: ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: PartialEq<Q>,
    {
        let index = self.entries.iter().position(|entry| entry.key == *key)?;
        self.entries[index..].rotate_left(1);
        let entry = self.entries.last_mut()?;
        entry.is_used_by_task = true;
        Some(&mut entry.value)
    }

    pub(crate) fn insert(&mut self, key: K, value: V, footprint: Footprint) {
        self.entries.push(CacheEntry { key, value, footprint, is_used_by_task: true });
        self.has_grown = true;
    }

    pub(super) fn keys(&self) -> impl ExactSizeIterator<Item = &K> {
        self.entries.iter().map(|entry| &entry.key)
    }

    pub(super) fn remove_if(&mut self, is_unwanted: impl Fn(&K, &V) -> bool) {
        self.entries.retain(|entry| !is_unwanted(&entry.key, &entry.value));
    }

    pub(super) fn holds_files(&self) -> bool {
        self.entries.iter().any(|entry| !entry.footprint.files.is_empty())
    }

    /// The executor deletes a file that no query can use any more, but its disk space and memory
    /// are freed only when the entries that loaded it are dropped too.
    pub(super) fn remove_users_of_deleted_files(&mut self) {
        self.entries.retain(|entry| entry.footprint.files.iter().all(|(file, _)| file.exists()));
    }

    /// Evicts entries until those that the task did not use fit in `limit`, and returns the evicted
    /// keys.
    ///
    /// The largest of them does not count, and a task that added nothing evicts nothing. Otherwise
    /// a query with a large model in one stage would load it again after each other stage.
    pub(super) fn end_task(&mut self, limit: u64) -> Vec<K> {
        let mut evicted = Vec::new();
        while self.has_grown && self.exceeds(limit) {
            evicted.push(self.entries.remove(0).key);
        }
        self.has_grown = false;
        self.entries.iter_mut().for_each(|entry| entry.is_used_by_task = false);
        evicted
    }

    fn exceeds(&self, limit: u64) -> bool {
        let unused = self.entries.iter().take_while(|entry| !entry.is_used_by_task);
        let mut sizes: Vec<_> = unused.map(|entry| &entry.footprint).collect();
        sizes.sort_by_cached_key(|size| Footprint::total([*size].into_iter()));
        sizes.pop();
        sizes.len() >= MAX_ENTRIES || Footprint::total(sizes.into_iter()) > limit
    }
}

/// Runs `make`, and also returns how much this process's memory grew, or 0 if the system does not
/// tell.
pub(super) fn measure_memory_growth<T>(make: impl FnOnce() -> T) -> (T, usize) {
    let resident = || {
        crate::sys::release_free_memory();
        crate::sys::private_memory_bytes()
    };
    let (before, made, after) = (resident(), make(), resident());
    (made, after.zip(before).map_or(0, |(after, before)| after.saturating_sub(before)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs a task that uses these entries of these sizes, and returns the keys that missed the
    /// cache.
    fn task(cache: &mut Cache<char, ()>, used: &[(char, usize)]) -> String {
        let mut made = String::new();
        for &(key, bytes) in used {
            if cache.find(&key).is_none() {
                cache.insert(key, (), Footprint::new(bytes, &[]));
                made.push(key);
            }
        }
        cache.end_task(100);
        made
    }

    #[test]
    fn the_least_recently_used_entries_go_when_the_limit_is_passed() {
        let mut cache = Cache::new();
        "abcdaef".chars().for_each(|key| _ = task(&mut cache, &[(key, 50)]));
        assert_eq!(cache.keys().collect::<String>(), "daef");
    }

    #[test]
    fn stages_that_alternate_make_their_large_entries_once() {
        let mut cache = Cache::new();
        let stages = [[('a', 900), ('b', 1)], [('c', 800), ('d', 1)]];
        let made: String = stages.iter().cycle().take(8).map(|s| task(&mut cache, s)).collect();
        assert_eq!(made, "abcd");
    }

    #[test]
    fn a_shared_file_counts_once_and_its_users_go_with_it() {
        let (mut cache, file) = (Cache::new(), tempfile::NamedTempFile::new().unwrap());
        file.as_file().set_len(90).unwrap();
        for key in 0..5 {
            cache.insert(key, (), Footprint::new(1, &[file.path().to_owned()]));
            assert!(cache.end_task(100).is_empty());
        }
        cache.insert(5, (), Footprint::default());
        drop(file);
        cache.remove_users_of_deleted_files();
        assert_eq!(cache.keys().collect::<Vec<_>>(), [&5]);
    }
}
