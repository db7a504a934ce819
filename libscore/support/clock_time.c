#include <support/clock_time.h>
#include <support/decimal.h>

#include <math.h>
#include <stdio.h>

clock_time clock_time_of(double seconds)
{
    const long long whole = (long long)fmin(fmax(seconds, 0), 1e12);
    clock_time time;
    if (whole >= 3600) {
        snprintf(time.text, sizeof time.text, "%lld:%02lld:%02lld", whole / 3600, whole / 60 % 60,
                 whole % 60);
    } else {
        snprintf(time.text, sizeof time.text, "%lld:%02lld", whole / 60, whole % 60);
    }
    return time;
}

bool clock_time_parse(const char *text, double *seconds)
{
    double total = 0;
    for (int fields = 1; fields <= 3; fields++, text++) {
        double field = 0;
        if (*text == '-' || !decimal_take(&text, &field)) {
            return false;
        }
        total = total * 60 + field;
        if (*text != ':') {
            *seconds = total;
            return !*text && fields > 1;
        }
    }
    return false;
}
