#include "testing.h"

#include <support/array.h>

static ARRAY(struct CMUnitTest) tests;

void testing_register(const char *name, CMUnitTestFunction test)
{
    if (!ARRAY_PUSH(tests, (struct CMUnitTest){.name = name, .test_func = test})) {
        abort();
    }
}

/** Runs every test, or those that match a pattern such as `*loop*`. */
int main(int argc, char **argv)
{
    if (argc > 1) {
        cmocka_set_test_filter(argv[1]);
    }
    return _cmocka_run_group_tests(argv[0], tests.items, tests.count, NULL, NULL) ? EXIT_FAILURE
                                                                                  : EXIT_SUCCESS;
}
