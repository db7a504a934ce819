#include "kernels.h"

#ifdef __x86_64__

#define LANES 16
#define TARGET __attribute__((target("avx512f")))
#include "vector_loops.h"

/** Those without VBMI2 are the early ones, which slow their clock for wide vectors. */
static bool is_supported(void)
{
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vbmi2");
}

const kernel_set kernels_avx512 = {"avx512", is_supported, sine, scale, saturate, mix};

#else

const kernel_set kernels_avx512 = {"avx512"};

#endif
