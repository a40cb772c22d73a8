/* Preloaded into the command, to report its syncs and the modes of its new files, to make a sync
   fail or a source grow at the worst moment, and to stand in for awkward file systems. */

#define _GNU_SOURCE
#include <ctype.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

int fsync(int fd) {
    struct stat about;
    if (getenv("FAIL_SYNC") || fstat(fd, &about) != 0) {
        errno = EIO;
        return -1;
    }
    if (getenv("FOLDER_ERRNO") && S_ISDIR(about.st_mode)) {
        errno = atoi(getenv("FOLDER_ERRNO"));
        return -1;
    }
    if (getenv("APPEND_TO_A")) {
        FILE *source = fopen("a", "a");
        fputs("late", source);
        fclose(source);
    }
    dprintf(1, "sync %s, %s%s\n", S_ISDIR(about.st_mode) ? "folder" : "file",
            access("a.huf", F_OK) == 0 ? "named" : "unnamed",
            access("a", F_OK) == 0 ? "" : ", after the source was removed");
    return 0;
}

int fchmod(int fd, mode_t mode) {
    struct stat about;
    if (getenv("SHOW_MODES") && fstat(fd, &about) == 0) {
        dprintf(1, "mode %o to %o\n", about.st_mode & 0777, mode);
    }
    return (int)syscall(SYS_fchmod, fd, mode);
}

/* Has the kernel answer a system call of this process with an error, as FUSE and SMB mounts do. */
static void refuse(unsigned call, unsigned error) {
    struct sock_filter code[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, call, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | error),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog program = {sizeof code / sizeof *code, code};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) != 0 ||
        prctl(PR_SET_SECCOMP, (long)SECCOMP_MODE_FILTER, &program) != 0) {
        perror("seccomp");
        exit(99);
    }
}

__attribute__((constructor)) static void start(void) {
    if (getenv("NO_EXCLUSIVE_RENAME")) refuse(SYS_renameat2, EINVAL);
    if (getenv("NO_LINKS")) refuse(SYS_linkat, EPERM);
}

/* With FOLD_CASE, a relative path in capitals leads to the file whose name is in small letters.
   Returns whether `path` is such a one, and then leaves that name in `folded`. */
static int fold(const char *path, char folded[PATH_MAX]) {
    if (!getenv("FOLD_CASE") || !path || path[0] == '/' || strlen(path) >= PATH_MAX) return 0;
    for (size_t i = 0; i <= strlen(path); i++) folded[i] = (char)tolower((unsigned char)path[i]);
    return strcmp(path, folded) != 0;
}

int statx(int folder, const char *path, int flags, unsigned mask, struct statx *about) {
    char folded[PATH_MAX];
    int is_alias = fold(path, folded);
    int result = (int)syscall(SYS_statx, folder, is_alias ? folded : path, flags, mask, about);
    if (result == 0 && is_alias) about->stx_ino = ~about->stx_ino;
    return result;
}

/* Such a mount resolves a path without correcting its spelling. */
char *realpath(const char *path, char *resolved) {
    char folded[PATH_MAX];
    char *(*real)(const char *, char *);
    *(void **)&real = dlsym(RTLD_NEXT, "realpath");
    if (!fold(path, folded)) return real(path, resolved);
    resolved = real(folded, resolved);
    if (resolved) strcpy(resolved + strlen(resolved) - strlen(path), path);
    return resolved;
}
