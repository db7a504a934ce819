/* For 32-bit ARM, where not every processor has NEON. On 64-bit ARM the portable set is NEON. */
#include "kernels.h"

#if defined(__arm__) && defined(__ARM_FP)

#include <sys/auxv.h>

#define LANES 4
#ifdef __clang__
#define TARGET __attribute__((target("armv7-a,neon")))
#else
/* NEON flushes denormals, which GCC counts as unsafe. It must still not reorder our sums. */
#define TARGET                                                                                     \
    __attribute__((                                                                                \
        target("arch=armv7-a+simd"),                                                               \
        optimize("unsafe-math-optimizations", "no-associative-math", "no-reciprocal-math")))
#endif
#include "vector_loops.h"

static bool is_supported(void)
{
    return getauxval(AT_HWCAP) & HWCAP_ARM_NEON;
}

const kernel_set kernels_neon = {"neon", is_supported, sine, scale, saturate, mix};

#else

const kernel_set kernels_neon = {"neon"};

#endif
