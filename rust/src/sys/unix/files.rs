//! Files' permissions, owners and identities.

use std::fs::{DirBuilder, File, Metadata, Permissions};
use std::io;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};
use std::path::Path;

use rustix::fs::Access;
use rustix::io::FdFlags;

use super::user::Owner;

pub(crate) fn can_write(path: &Path) -> bool {
    rustix::fs::access(path, Access::WRITE_OK).is_ok()
}

/// False too for an executable file on a disk that is mounted `noexec`.
pub(crate) fn can_execute(path: &Path) -> bool {
    rustix::fs::access(path, Access::EXEC_OK).is_ok()
}

/// Creates `path` and its missing parents so that only this user can enter them. A folder that exists
/// is left as it is.
pub(crate) fn create_private_folder(path: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(path)
}

/// A file's permission bits, as `chmod` takes them.
pub fn file_mode(file: &Metadata) -> u32 {
    file.mode() & 0o7777
}

/// The permissions that `chmod` would set for `mode`.
pub fn permissions_from_mode(mode: u32) -> Permissions {
    Permissions::from_mode(mode)
}

pub(crate) fn file_owner(file: &Metadata) -> Owner {
    Owner { user: file.uid(), group: file.gid() }
}

/// Whether both paths lead to one file that exists, as two hard links do.
#[cfg(feature = "onnx")]
pub(crate) fn is_same_file(left: &Path, right: &Path) -> bool {
    let identity = |path: &Path| path.metadata().ok().map(|file| (file.dev(), file.ino()));
    identity(left).is_some_and(|left| Some(left) == identity(right))
}

/// Whether an open file has lost its last name.
pub(crate) fn is_deleted(file: &File) -> io::Result<bool> {
    Ok(file.metadata()?.nlink() == 0)
}

/// Lets the program that replaces this process inherit `file`, and so any lock on it.
pub(crate) fn keep_open_across_exec(file: &File) -> io::Result<()> {
    Ok(rustix::io::fcntl_setfd(file, FdFlags::empty())?)
}
