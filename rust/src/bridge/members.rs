//! Builds the terms that use a constructor, a method or a field.

use super::term::{Op, Term};
use super::to_jvm::{JvmArgs, ToJvm};
use crate::protocol::backend::MemberAccess;

impl Term {
    pub(super) fn member(
        access: MemberAccess,
        receiver: Term,
        name: &str,
        args: impl JvmArgs,
    ) -> Self {
        let mut operands = vec![receiver];
        args.push_to(&mut operands);
        Self::new(Op::Member(access, name.to_owned()), operands)
    }

    pub(crate) fn construct(class: &str, args: impl JvmArgs) -> Self {
        Self::member(MemberAccess::Construct, class.into_term(), "", args)
    }

    /// Calls a static method, or a method of a Scala `object`.
    pub(crate) fn call_static(class: &str, method: &str, args: impl JvmArgs) -> Self {
        Self::member(MemberAccess::CallStatic, class.into_term(), method, args)
    }

    pub(crate) fn static_field(class: &str, name: &str) -> Self {
        Self::member(MemberAccess::GetStaticField, class.into_term(), name, ())
    }

    pub(crate) fn call(&self, method: &str, args: impl JvmArgs) -> Self {
        Self::member(MemberAccess::Call, self.clone(), method, args)
    }
}
