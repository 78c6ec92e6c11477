//! A file that goes to the executors with the state that holds it.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;
use std::{fs, io};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::sys::{self, MappedFile};
use crate::udf::code::Attachment;
use crate::worker::files;

/// It is serialised as its index among the files of the code whose state it is in.
#[derive(Clone)]
pub(crate) enum Shipped {
    Bytes(InMemory),
    /// One of the driver's files, which may be too large to hold, and how it was when first seen.
    Local(PathBuf, Stamp, Attachment),
    /// An executor's copy. It is named by its hash, so its path stands for its content.
    Received(PathBuf, Arc<MappedFile>),
}

#[derive(Clone)]
pub(crate) struct InMemory(Arc<Vec<u8>>, Attachment);

impl From<Vec<u8>> for InMemory {
    fn from(bytes: Vec<u8>) -> Self {
        let bytes = Arc::new(bytes);
        Self(bytes.clone(), Attachment::of_bytes(bytes))
    }
}

type Stamp = (u64, SystemTime);

fn stamp(path: &Path) -> io::Result<Stamp> {
    let facts = fs::metadata(path)?;
    Ok((facts.len(), facts.modified()?))
}

/// Writes a temporary file beside an absolute `path`, and its folders.
fn draft(path: &Path, mut content: impl io::Read) -> io::Result<tempfile::TempPath> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    // Unlike `tempfile`'s own, this file gets the permissions of any other new one.
    let mut draft = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    io::copy(&mut content, draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    Ok(draft.into_temp_path())
}

impl Shipped {
    /// `folder` is the temporary one that the file is in, if any.
    pub(crate) fn local(path: &Path, folder: Option<Arc<tempfile::TempDir>>) -> io::Result<Self> {
        Self::on_disk(path, |path| Attachment::of_path(path, folder))
    }

    pub(crate) fn library(path: &Path) -> io::Result<Self> {
        Self::on_disk(path, Attachment::of_library)
    }

    fn on_disk(path: &Path, attachment: impl FnOnce(PathBuf) -> Attachment) -> io::Result<Self> {
        let whole = fs::canonicalize(path)?;
        Ok(Self::Local(whole.clone(), stamp(path)?, attachment(whole)))
    }

    /// Fails for a file that has changed, since it may no longer go with the model's others.
    pub(crate) fn path(&self) -> io::Result<Option<&Path>> {
        match self {
            Self::Bytes(_) => Ok(None),
            Self::Local(path, first, _) if stamp(path).ok() != Some(*first) => {
                let path = path.display();
                Err(io::Error::other(format!("{path} has changed or gone; read the model again")))
            }
            Self::Local(path, ..) | Self::Received(path, _) => Ok(Some(path)),
        }
    }

    /// The content, unless it is only in one of the driver's files.
    pub(crate) fn held(&self) -> Option<&[u8]> {
        match self {
            Self::Bytes(InMemory(bytes, _)) => Some(bytes),
            Self::Received(_, mapped) => Some(mapped),
            Self::Local(..) => None,
        }
    }

    pub(crate) fn content(&self) -> io::Result<Cow<'_, [u8]>> {
        match (self.held(), self.path()?) {
            (None, Some(path)) => fs::read(path).map(Cow::Owned),
            (held, _) => Ok(Cow::Borrowed(held.unwrap_or_default())),
        }
    }

    /// Writes each file to its absolute path. No file that is there is replaced until all are written.
    pub(crate) fn copy_all<'a>(
        files: impl IntoIterator<Item = (&'a Self, PathBuf)>,
    ) -> io::Result<()> {
        let mut drafts = Vec::new();
        for (file, target) in files {
            match file.path()? {
                _ if target.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
                Some(own) if sys::is_same_file(own, &target) => {}
                Some(own) => drafts.push((draft(&target, fs::File::open(own)?)?, target)),
                None => drafts.push((draft(&target, &*file.content()?)?, target)),
            }
        }
        drafts.into_iter().try_for_each(|(draft, target)| Ok(draft.persist(target)?))
    }
}

impl Serialize for Shipped {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.path().map_err(ser::Error::custom)?;
        let index = match self {
            Self::Bytes(InMemory(_, attachment)) | Self::Local(_, _, attachment) => {
                attachment.attach()
            }
            Self::Received(..) => None,
        };
        let refused = "a model can be serialised only as part of a function's state or captures; \
                       it needs no broadcast, since each executor fetches it once";
        index.ok_or_else(|| ser::Error::custom(refused))?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Shipped {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let refused = || de::Error::custom("only a function's state can hold a serialised model");
        let path = files::state_file(usize::deserialize(deserializer)?).ok_or_else(refused)?;
        // SAFETY: a shipped file is named by its hash, and nothing writes to it once it has its name.
        let mapped = fs::File::open(&path).and_then(|file| unsafe { MappedFile::map(&file) });
        Ok(Self::Received(path, Arc::new(mapped.map_err(de::Error::custom)?)))
    }
}
