#include <support/input_file.h>

#include <support/array.h>

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

const char *input_file_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

uint8_t *byte_buffer_allocate(size_t size)
{
    /* Faulting in a large file's small pages takes longer than reading it. */
    enum { HUGE_PAGE = 2 << 20 };
    if (size < HUGE_PAGE || size > SIZE_MAX - HUGE_PAGE) {
        return malloc(size);
    }
    size = (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    uint8_t *bytes = aligned_alloc(HUGE_PAGE, size);
#ifdef MADV_HUGEPAGE
    if (bytes) {
        madvise(bytes, size, MADV_HUGEPAGE);
    }
#endif
    return bytes;
}

/** Returns 0, or an errno value: EFBIG past the limit. */
static int read_all(int descriptor, size_t limit, byte_buffer *file)
{
    struct stat about;
    const bool sized = fstat(descriptor, &about) == 0 && S_ISREG(about.st_mode);
    if (sized && (uint64_t)about.st_size > limit) {
        return EFBIG;
    }
    const size_t expected = sized ? (size_t)about.st_size + 2 : 65536;
    ARRAY(uint8_t) data = {byte_buffer_allocate(expected), 0, expected};
    int failure = data.items ? 0 : ENOMEM;
    while (!failure) {
        if (!ARRAY_RESERVE(data, data.count + 2)) {
            failure = ENOMEM;
            break;
        }
        const size_t space = data.capacity - data.count - 1;
        const size_t allowed = limit - data.count;
        const ssize_t got =
            read(descriptor, data.items + data.count, space <= allowed ? space : allowed + 1);
        if (got == 0) {
            data.items[data.count] = 0;
            *file = (byte_buffer){data.items, data.count};
            return 0;
        }
        data.count += got > 0 ? (size_t)got : 0;
        failure = got < 0 ? errno : data.count > limit ? EFBIG : 0;
    }
    ARRAY_FREE(data);
    return failure;
}

smuck_status input_file_read(const char *path, size_t limit, byte_buffer *file, smuck_error *error)
{
    const bool is_stdin = strcmp(path, "-") == 0;
    const int descriptor = is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    const int failure = descriptor < 0 ? errno : read_all(descriptor, limit, file);
    if (descriptor >= 0 && !is_stdin) {
        close(descriptor);
    }
    const char *name = input_file_name(path);
    if (failure == EFBIG) {
        return smuck_fail(error, SMUCK_ERROR_LIMIT, "%s: larger than the limit of %zu MB", name,
                          limit >> 20);
    }
    return failure ? smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: %s", name, strerror(failure))
                   : SMUCK_OK;
}

char *text_file_read(const char *path, size_t limit, const char *encoding,
                     const smuck_warnings *warnings, smuck_error *error)
{
    byte_buffer file = {0};
    if (input_file_read(path, limit, &file, error)) {
        return NULL;
    }
    char *text =
        text_decode(file.bytes, file.size, input_file_name(path), encoding, warnings, error);
    free(file.bytes);
    return text;
}
