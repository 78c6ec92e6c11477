//! Checks that no other user can have chosen what a folder holds.

use std::path::Path;

use crate::sys::{self, Owner};

const ROOT_USER: u32 = 0;

/// Gives `None` for a folder that is safe to run programs from, or that does not exist.
pub(super) fn reason_to_distrust(folder: &Path) -> Option<String> {
    let folder = folder.metadata().ok()?;
    check(sys::file_owner(&folder), sys::file_mode(&folder), sys::process_owner())
}

/// Root's folders are trusted, so that a cache in a container's image can serve every user.
fn check(folder: Owner, mode: u32, process: Owner) -> Option<String> {
    // Many systems give each user a private group with the same id, and let it write to new folders.
    let is_private_group = folder.group == process.group && process.group == process.user;
    let writable_by_others = if is_private_group { 0o002 } else { 0o022 };
    if ![process.user, ROOT_USER].contains(&folder.user) {
        Some(format!("it belongs to user {}", folder.user))
    } else if mode & writable_by_others != 0 {
        Some(format!("other users may write to it (mode {mode:o})"))
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_folder_that_no_other_user_can_write_is_trusted() {
        let owner = |user, group| Owner { user, group };
        let (me, in_shared_group, root) = (owner(1000, 1000), owner(1000, 100), owner(0, 0));
        assert_eq!(check(me, 0o755, me), None);
        assert_eq!(check(root, 0o755, me), None);
        assert_eq!(check(me, 0o755, root).unwrap(), "it belongs to user 1000");
        assert_eq!(check(me, 0o775, me), None);
        assert!(check(in_shared_group, 0o775, in_shared_group).is_some());
        assert!(check(in_shared_group, 0o775, me).is_some());
        assert_eq!(check(me, 0o1777, me).unwrap(), "other users may write to it (mode 1777)");
    }
}
