/* Runs a fuzz target on each file in a folder, so that what fuzzing found stays a test. */
#include "target.h"

#include <harness/scratch.h>
#include <support/input_file.h>

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    glob_t inputs;
    if (argc != 2 || glob(scratch_format("%s/*", argv[1]), 0, NULL, &inputs) != 0) {
        fputs("expected a folder of inputs\n", stderr);
        return EXIT_FAILURE;
    }
    for (size_t i = 0; i < inputs.gl_pathc; i++) {
        fprintf(stderr, "%s\n", inputs.gl_pathv[i]);
        byte_buffer file = {0};
        if (input_file_read(inputs.gl_pathv[i], 1 << 24, &file, NULL)) {
            return EXIT_FAILURE;
        }
        LLVMFuzzerTestOneInput(file.bytes, file.size);
        free(file.bytes);
    }
    globfree(&inputs);
    return EXIT_SUCCESS;
}
