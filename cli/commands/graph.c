#include "command.h"
#include "report.h"

#include <patch/draw.h>
#include <session/option_table.h>
#include <support/output_file.h>

#include <glib.h>

static const option_group graph_options = {
    "Output",
    (const smuck_option[]){
        {"output", "FILE.svg", "where to write it, in place of standard output", 'o'},
        {0},
    },
};

static smuck_status run(const smuck_options *args, smuck_error *error)
{
    if (options_expect(args, 1, 1, "a patch", error)) {
        return error->status;
    }
    const char *path = option_text(args, "output") ? option_text(args, "output") : "-";
    g_autofree char *name = g_path_get_basename(path);
    const char *extension = strrchr(name, '.');
    if (extension && g_ascii_strcasecmp(extension, ".svg") != 0) {
        return smuck_fail(error, SMUCK_ERROR_ARGUMENT, "%s: the picture is SVG, so name it .svg",
                          path);
    }
    char *svg = patch_draw(args->operands.items[0], option_text(args, "encoding"),
                           &reported_warnings, error);
    const smuck_status status =
        svg ? output_file_save(path, svg, strlen(svg), error) : error->status;
    free(svg);
    return status;
}

const command command_graph = {
    .name = "graph",
    .operands = "PATCH",
    .summary = "Draw a patch's generators and their wiring",
    .details =
        "Defaults are grey, what notes set is blue, and what the patch's score sets is orange.",
    .examples = "smuck graph corpus/patches/electric-piano.json -o piano.svg",
    .groups = {&graph_options, &text_options},
    .run = run,
};
