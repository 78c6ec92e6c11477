//! Records the names and sizes of an entry's files, so that a deleted or truncated file is noticed at
//! the next start. Checking hashes would take longer than the start itself.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

const LIST: &str = ".firesteel-contents.json";

type Sizes = BTreeMap<String, u64>;

pub(super) fn record(entry: &Path) -> io::Result<()> {
    let (mut sizes, mut folders) = (Sizes::new(), vec![entry.to_owned()]);
    while let Some(folder) = folders.pop() {
        for item in fs::read_dir(folder)? {
            let item = item?;
            let path = item.path();
            if item.file_type()?.is_dir() {
                folders.push(path);
            } else if let Some(name) = path.strip_prefix(entry).ok().and_then(Path::to_str) {
                sizes.extend(size(&path).map(|size| (name.to_owned(), size)));
            }
        }
    }
    let mut list = File::create(entry.join(LIST))?;
    list.write_all(&serde_json::to_vec(&sizes)?)?;
    list.sync_all()
}

/// Extra files are allowed. An entry that a user copied in has no list, and counts as intact.
pub(super) fn are_intact(entry: &Path) -> bool {
    match fs::read(entry.join(LIST)) {
        Ok(list) => serde_json::from_slice::<Sizes>(&list).is_ok_and(|sizes| {
            sizes.iter().all(|(name, recorded)| size(&entry.join(name)) == Some(*recorded))
        }),
        Err(error) => error.kind() == io::ErrorKind::NotFound,
    }
}

fn size(file: &Path) -> Option<u64> {
    file.metadata().ok().filter(fs::Metadata::is_file).map(|file| file.len())
}
