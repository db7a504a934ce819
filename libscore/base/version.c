#include <smuck/api.h>

const char *smuck_version(void)
{
    return SMUCK_VERSION;
}
