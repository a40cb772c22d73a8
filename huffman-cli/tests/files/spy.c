/* Preloaded into the command, to report its syncs and removals and the modes of its new files,
   and to make a sync fail or a source grow at the worst moment. */

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

int fsync(int fd) {
    struct stat about;
    if (getenv("FAIL_SYNC") || fstat(fd, &about) != 0) {
        errno = EIO;
        return -1;
    }
    if (getenv("APPEND_TO_A")) {
        FILE *source = fopen("a", "a");
        fputs("late", source);
        fclose(source);
    }
    dprintf(1, "sync %s, %s\n", S_ISDIR(about.st_mode) ? "folder" : "file",
            access("a.huf", F_OK) == 0 ? "named" : "unnamed");
    return 0;
}

int unlink(const char *path) {
    dprintf(1, "remove %s\n", path);
    return unlinkat(AT_FDCWD, path, 0);
}

int fchmod(int fd, mode_t mode) {
    struct stat about;
    if (getenv("SHOW_MODES") && fstat(fd, &about) == 0) {
        dprintf(1, "mode %o to %o\n", about.st_mode & 0777, mode);
    }
    return (int)syscall(SYS_fchmod, fd, mode);
}
