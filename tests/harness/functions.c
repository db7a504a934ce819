#include "functions.h"

#include "testing.h"

smuck_arctic *program_of(const char *text)
{
    smuck_error error;
    smuck_arctic *program = smuck_arctic_parse(text, "test.arc", 0, &error);
    require(program, "%s", error.message);
    return program;
}

smuck_arctic_run *run_of(const char *text)
{
    smuck_arctic *program = program_of(text);
    smuck_arctic_run *run = smuck_arctic_run_new(program, NULL);
    smuck_arctic_free(program);
    require(run, "out of memory");
    return run;
}

double run_value(smuck_arctic_run *run, double time)
{
    smuck_error error;
    require(!smuck_arctic_advance(run, time, &error), "%s", error.message);
    return smuck_arctic_value(run, 0);
}

double value_at(const char *text, double time)
{
    smuck_arctic_run *run = run_of(text);
    const double value = run_value(run, time);
    smuck_arctic_run_free(run);
    return value;
}

double end_of(const char *text)
{
    smuck_arctic_run *run = run_of(text);
    smuck_error error;
    double end = 0;
    require(!smuck_arctic_finish(run, &end, &error), "%s", error.message);
    smuck_arctic_run_free(run);
    return end;
}

static void assert_output(smuck_arctic_run *run, size_t output, formula *expected, double time)
{
    run_value(run, time);
    const double value = smuck_arctic_value(run, output);
    require(fabs(value - expected(time)) < 1e-7, "at %g, output %zu is %.9g and not %.9g", time,
            output, value, expected(time));
}

void assert_function(const char *text, size_t output, formula *expected, double end)
{
    smuck_arctic_run *run = run_of(text);
    for (int i = 0; i <= lround(end * 400); i++) {
        assert_output(run, output, expected, i / 400.0);
    }
    smuck_arctic_run_free(run);
    run = run_of(text);
    assert_output(run, output, expected, end);
    smuck_arctic_run_free(run);
}

bool is_within(double time, double start, double end)
{
    return time > start + 1e-10 && time <= end + 1e-10;
}
