/** What a fuzz target defines. It aborts if the input shows a fault. */
#ifndef SMUCK_FUZZ_TARGET_H
#define SMUCK_FUZZ_TARGET_H

#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#endif
