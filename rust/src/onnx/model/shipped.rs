//! A model's file, which is shipped to the executors together with the UDF state that holds it.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;
use std::{fs, io};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::sys::{self, MappedFile};
use crate::udf::code::Attachment;
use crate::worker::files;

/// A file in memory, on the driver's disk or on an executor's disk. It is serialised as its index
/// in the list of files that are attached to the UDF.
#[derive(Clone)]
pub(crate) enum ShippedFile {
    Bytes(InMemory),
    /// A file on the driver, which may be too large to hold in memory, with its size and time when
    /// it was first read.
    Local(PathBuf, Stamp, Attachment),
    /// An executor's copy. It is named by its hash, so its path identifies its content.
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

/// A file's size and modification time, which show whether it has changed.
type Stamp = (u64, SystemTime);

fn stamp(path: &Path) -> io::Result<Stamp> {
    let metadata = fs::metadata(path)?;
    Ok((metadata.len(), metadata.modified()?))
}

/// Writes `content` to a temporary file beside the absolute `path`, and creates any missing
/// folders.
fn write_temporary(path: &Path, mut content: impl io::Read) -> io::Result<tempfile::TempPath> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    // Unlike `tempfile`'s own, this file gets the permissions of any other new one.
    let mut temporary =
        tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    io::copy(&mut content, temporary.as_file_mut())?;
    temporary.as_file().sync_all()?;
    Ok(temporary.into_temp_path())
}

impl ShippedFile {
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

    /// Returns the path, if the file is on disk. It fails if the file has changed, since it may no
    /// longer match the model's other files.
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

    /// Returns the content if it is in memory or mapped.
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

    /// Writes each file to its absolute path. No existing file is replaced until all the new ones
    /// are written.
    pub(crate) fn copy_all<'a>(
        files: impl IntoIterator<Item = (&'a Self, PathBuf)>,
    ) -> io::Result<()> {
        let mut temporaries = Vec::new();
        for (file, target) in files {
            match file.path()? {
                _ if target.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
                Some(own) if sys::is_same_file(own, &target) => {}
                Some(own) => {
                    temporaries.push((write_temporary(&target, fs::File::open(own)?)?, target))
                }
                None => temporaries.push((write_temporary(&target, &*file.content()?)?, target)),
            }
        }
        temporaries.into_iter().try_for_each(|(temporary, target)| Ok(temporary.persist(target)?))
    }
}

impl Serialize for ShippedFile {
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

impl<'de> Deserialize<'de> for ShippedFile {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let refused = || de::Error::custom("only a function's state can hold a serialised model");
        let path = files::state_file(usize::deserialize(deserializer)?).ok_or_else(refused)?;
        // SAFETY: a shipped file is named by its hash, and nothing writes to it once it has its name.
        let mapped = fs::File::open(&path).and_then(|file| unsafe { MappedFile::map(&file) });
        Ok(Self::Received(path, Arc::new(mapped.map_err(de::Error::custom)?)))
    }
}
