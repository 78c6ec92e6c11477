//! The user whom this process runs as.

use rustix::process::{getegid, geteuid, getuid};

/// The ids of a user and a group.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Owner {
    pub(crate) user: u32,
    pub(crate) group: u32,
}

/// The ids against which the system checks this process's access to files.
pub(crate) fn process_owner() -> Owner {
    Owner { user: geteuid().as_raw(), group: getegid().as_raw() }
}

/// This process's user id, if the user database has no entry for it, as with `docker run --user`.
pub(crate) fn unnamed_user() -> Option<u32> {
    let id = getuid().as_raw();
    let mut entry = std::mem::MaybeUninit::uninit();
    let (mut strings, mut found) = ([0; 4096], std::ptr::null_mut());
    // SAFETY: each pointer is to writable memory of the right size, which outlives the call.
    let status = unsafe {
        libc::getpwuid_r(id, entry.as_mut_ptr(), strings.as_mut_ptr(), strings.len(), &mut found)
    };
    // `ERANGE` means that there is an entry, and that it is too long for `strings`.
    (found.is_null() && status != libc::ERANGE).then_some(id)
}
