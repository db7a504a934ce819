#include "address.h"

#include <support/monotonic.h>

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

enum { RETRY_MICROSECONDS = 10000 };

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

/** For a user with no runtime folder. Anyone may have made it first, so it is checked. */
static smuck_status make_private_folder(char *folder, size_t size, smuck_error *error)
{
    snprintf(folder, size, "/tmp/smuck-%u", (unsigned)geteuid());
    mkdir(folder, S_IRWXU);
    struct stat found;
    if (lstat(folder, &found) != 0 || !S_ISDIR(found.st_mode) || found.st_uid != geteuid() ||
        (found.st_mode & (S_IRWXG | S_IRWXO))) {
        return smuck_fail(error, SMUCK_ERROR_SYSTEM,
                          "%s is not a folder of yours alone; give --socket", folder);
    }
    return SMUCK_OK;
}

smuck_status address_find(const char *path, struct sockaddr_un *address, smuck_error *error)
{
    path = path ? path : variable("SMUCK_SOCKET");
    char own_folder[32];
    const char *folder = variable("XDG_RUNTIME_DIR");
    if (!path && !folder && make_private_folder(own_folder, sizeof own_folder, error)) {
        return error->status;
    }
    *address = (struct sockaddr_un){AF_UNIX};
    const size_t room = sizeof address->sun_path;
    const int size =
        path ? snprintf(address->sun_path, room, "%s", path)
             : snprintf(address->sun_path, room, "%s/smuck.sock", folder ? folder : own_folder);
    if (size <= 0 || (size_t)size >= room) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT,
                          "a socket's path has from 1 to %zu bytes; give another with --socket",
                          room - 1);
    }
    return SMUCK_OK;
}

/** Returns a connection, or -1 with `errno` set. */
static int try_connecting(const struct sockaddr_un *address, int flags)
{
    const int connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | flags, 0);
    if (connection >= 0 &&
        connect(connection, (const struct sockaddr *)address, sizeof *address) != 0) {
        const int reason = errno;
        close(connection);
        errno = reason;
        return -1;
    }
    return connection;
}

static smuck_status clear_place(const struct sockaddr_un *address, smuck_error *error)
{
    const char *path = address->sun_path;
    struct stat found;
    if (lstat(path, &found) != 0) {
        return SMUCK_OK;
    }
    if (!S_ISSOCK(found.st_mode)) {
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: is there, and is not a socket", path);
    }
    const int rival = try_connecting(address, SOCK_NONBLOCK);
    if (rival >= 0 || errno == EAGAIN) {
        if (rival >= 0) {
            close(rival);
        }
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: a daemon is already running there", path);
    }
    if (errno != ECONNREFUSED || unlink(path) != 0) {
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: cannot replace: %s", path,
                          strerror(errno));
    }
    return SMUCK_OK;
}

/** Keeps two daemons that start together from each taking the other's socket for a stale one. */
static int lock_folder(struct sockaddr_un address)
{
    enum { TRIES = 100 };
    const int folder = open(dirname(address.sun_path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    for (int i = 0; folder >= 0 && i < TRIES && flock(folder, LOCK_EX | LOCK_NB) != 0; i++) {
        usleep(RETRY_MICROSECONDS);
    }
    return folder;
}

static int bind_privately(const struct sockaddr_un *address, smuck_error *error)
{
    const int listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    const mode_t before = umask(S_IXUSR | S_IRWXG | S_IRWXO);
    const bool bound = listener >= 0 &&
                       bind(listener, (const struct sockaddr *)address, sizeof *address) == 0 &&
                       listen(listener, SOMAXCONN) == 0;
    umask(before);
    if (bound) {
        return listener;
    }
    smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: cannot listen: %s", address->sun_path,
               strerror(errno));
    if (listener >= 0) {
        close(listener);
    }
    return -1;
}

int address_listen(const struct sockaddr_un *address, smuck_error *error)
{
    const int folder = lock_folder(*address);
    const int listener = clear_place(address, error) ? -1 : bind_privately(address, error);
    if (folder >= 0) {
        close(folder);
    }
    return listener;
}

static bool means_nobody_is_there(int reason)
{
    return reason == ENOENT || reason == ECONNREFUSED;
}

int address_connect(const struct sockaddr_un *address, double patience, smuck_error *error)
{
    const double deadline = monotonic_time() + patience;
    int connection = try_connecting(address, 0);
    while (connection < 0 && means_nobody_is_there(errno) && monotonic_time() < deadline) {
        usleep(RETRY_MICROSECONDS);
        connection = try_connecting(address, 0);
    }
    if (connection < 0) {
        smuck_fail(error, SMUCK_ERROR_UNAVAILABLE, "%s: %s", address->sun_path,
                   means_nobody_is_there(errno) ? "no daemon is running; start 'smuck serve'"
                                                : strerror(errno));
    } else if (!peer_is_owner(connection)) {
        close(connection);
        connection = -1;
        smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: belongs to another user", address->sun_path);
    }
    return connection;
}

bool peer_is_owner(int connection)
{
    struct ucred peer;
    socklen_t size = sizeof peer;
    return getsockopt(connection, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
           peer.uid == geteuid();
}
