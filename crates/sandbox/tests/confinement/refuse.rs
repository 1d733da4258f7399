//! Imitates a restricted machine, by making system calls fail in one thread and its descendants.

use seccompiler::{
    BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule,
};

/// Makes every use of `call` fail.
pub fn refuse(call: libc::c_long, errno: i32) {
    install_filter(call, Vec::new(), errno);
}

/// Makes `memfd_create` fail when it is asked for an executable file.
pub fn refuse_executable_memory_files(errno: i32) {
    let flag = u64::from(libc::MFD_EXEC);
    let has_flag = SeccompCondition::new(
        1,
        SeccompCmpArgLen::Dword,
        SeccompCmpOp::MaskedEq(flag),
        flag,
    );
    let rule = SeccompRule::new(vec![has_flag.unwrap()]).unwrap();
    install_filter(libc::SYS_memfd_create, vec![rule], errno);
}

fn install_filter(call: libc::c_long, rules: Vec<SeccompRule>, errno: i32) {
    let filter = SeccompFilter::new(
        [(call, rules)].into(),
        SeccompAction::Allow,
        SeccompAction::Errno(errno as u32),
        std::env::consts::ARCH.try_into().unwrap(),
    );
    seccompiler::apply_filter(&BpfProgram::try_from(filter.unwrap()).unwrap()).unwrap();
}
