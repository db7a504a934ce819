#include "command.h"
#include "report.h"

#include <support/output_file.h>

#include <glib.h>

#include <sys/stat.h>

static const char starting_module[] = {
#include "organ.c.bytes"
    0};

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    smuck_status status = options_expect(args, 2, 2, "'instrument' and a NAME", error);
    if (status) {
        return status;
    }
    const char *kind = args->operands.items[0];
    const char *name = args->operands.items[1];
    if (strcmp(kind, "instrument") != 0) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "cannot make a new '%s', only an instrument",
                          kind);
    }
    if (!*name || g_str_has_suffix(name, "/")) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "the instrument needs a name");
    }
    const bool to_output = strcmp(name, "-") == 0;
    g_autofree char *path =
        g_strconcat(name, to_output || g_str_has_suffix(name, ".c") ? "" : ".c", NULL);
    struct stat existing;
    if (!to_output && lstat(path, &existing) == 0) {
        return smuck_fail(error, SMUCK_ERROR_SYSTEM, "%s: it exists already, and is left as it is",
                          path);
    }
    status = output_file_save(path, starting_module, strlen(starting_module), error);
    if (!status && !to_output) {
        g_autofree char *quoted = g_shell_quote(path);
        report("wrote %s; hear it with: smuck play -e 'c d e' --instrument %s", path, quoted);
    }
    return status;
}

const command command_new = {
    .name = "new",
    .operands = "instrument NAME",
    .summary = "Write a C instrument to start from",
    .details = "It writes NAME.c, or to standard output for -. It never replaces a file.",
    .examples = "smuck new instrument reed",
    .run = run,
};
