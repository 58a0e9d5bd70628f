//! The memory limit of the container that the program runs in.
//!
//! Linux keeps it in a *control group*. Groups nest, as folders under `/sys/fs/cgroup`, and the
//! limit of each one holds for all those inside it.

use alloc::string::String;
use alloc::vec::Vec;

use crate::runtime::host::Host;
use crate::runtime::system::System;

pub fn limit_of_this_process() -> Option<usize> {
    memory_limit(|path| {
        let mut bytes = Vec::new();
        System.load(path, &mut bytes).ok()?;
        String::from_utf8(bytes).ok()
    })
}

/// The least limit, in bytes, of the process's group and of those around it. `read` gives a file.
fn memory_limit(read: impl Fn(&str) -> Option<String>) -> Option<usize> {
    let groups = read("/proc/self/cgroup")?;
    let limit_in_line = |line: &str| {
        let (_, line) = line.split_once(':')?;
        let (controllers, group) = line.split_once(':')?;
        // Version 2 has one tree of groups, and version 1 has a tree for each resource.
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "/memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "/memory.limit_in_bytes"),
            _ => return None,
        };
        // A file that says `max` sets no limit. Inside a container, only the root may be visible.
        let limit_of = |group: &str| read(&[root, group, file].concat())?.trim().parse().ok();
        let outer_groups = group.match_indices('/').map(|(slash, _)| &group[..slash]);
        outer_groups.chain([group]).filter_map(limit_of).min()
    };
    groups.lines().filter_map(limit_in_line).min()
}

#[cfg(test)]
mod tests {
    fn limit(files: &[(&str, &str)]) -> Option<usize> {
        let read = |path: &str| Some(files.iter().find(|(name, _)| *name == path)?.1.to_owned());
        super::memory_limit(read)
    }

    #[test]
    fn the_least_limit_of_the_nested_groups_counts() {
        let files = [
            ("/proc/self/cgroup", "0::/class/student/job\n"),
            ("/sys/fs/cgroup/class/memory.max", "9000\n"),
            ("/sys/fs/cgroup/class/student/memory.max", "4000\n"),
            ("/sys/fs/cgroup/class/student/job/memory.max", "max\n"),
        ];
        assert_eq!(limit(&files), Some(4000));
    }

    #[test]
    fn a_container_may_show_its_group_as_the_root() {
        let files = [
            ("/proc/self/cgroup", "5:cpu:/other\n4:memory:/docker/1f2e\n0::/\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "512\n"),
        ];
        assert_eq!(limit(&files), Some(512));
    }

    #[test]
    fn there_may_be_no_limit() {
        assert_eq!(limit(&[]), None);
        let files = [("/proc/self/cgroup", "0::/\n"), ("/sys/fs/cgroup/memory.max", "max\n")];
        assert_eq!(limit(&files), None);
    }
}
