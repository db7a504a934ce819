#include "kernels.h"

#include <support/array.h>

const kernel_set *kernels_choose(const char *name)
{
    static const kernel_set *const fastest_first[] = {&kernels_avx512, &kernels_avx2, &kernels_neon,
                                                      &kernels_portable, &kernels_reference};
    for (size_t i = 0; i < COUNT_OF(fastest_first); i++) {
        const kernel_set *set = fastest_first[i];
        if ((!name || strcmp(name, set->name) == 0) && set->sine &&
            (!set->is_supported || set->is_supported())) {
            return set;
        }
    }
    return NULL;
}
