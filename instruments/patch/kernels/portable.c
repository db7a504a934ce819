#define LANES 4
#define TARGET
#include "vector_loops.h"

const kernel_set kernels_portable = {"portable", NULL, sine, scale, saturate, mix};
