#include "kernels.h"

#if defined(__x86_64__) || defined(__i386__)

#define LANES 8
#define TARGET __attribute__((target("avx2,fma")))
#include "vector_loops.h"

static bool is_supported(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

const kernel_set kernels_avx2 = {"avx2", is_supported, sine, scale, saturate, mix};

#else

const kernel_set kernels_avx2 = {"avx2"};

#endif
