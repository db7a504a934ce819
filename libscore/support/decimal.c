#include <support/decimal.h>

#include <glib.h>

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

bool decimal_take(const char **text, double *value)
{
    /* strtod would also take white space, "inf" and hexadecimal. */
    const size_t plain = strspn(*text, "+-.0123456789eE");
    char *end = NULL;
    const double number = g_ascii_strtod(*text, &end);
    if (end == *text || end > *text + plain || !isfinite(number)) {
        return false;
    }
    *text = end;
    *value = number;
    return true;
}

bool decimal_parse(const char *text, double *value)
{
    double number = 0;
    if (!decimal_take(&text, &number) || *text) {
        return false;
    }
    *value = number;
    return true;
}

bool decimal_parse_integer(const char *text, long least, long most, long *value)
{
    double number = 0;
    if (!decimal_parse(text, &number) || number != floor(number) || fabs(number) > 0x1p53 ||
        (int64_t)number < least || (int64_t)number > most) {
        return false;
    }
    *value = (long)number;
    return true;
}

static decimal formatted(double value, int precision, char conversion)
{
    char format[16];
    snprintf(format, sizeof format, "%%.%d%c", precision, conversion);
    decimal result;
    g_ascii_formatd(result.text, sizeof result.text, format, value);
    return result;
}

decimal decimal_rounded(double value, int places)
{
    if (!(fabs(value) < 1e15)) {
        return decimal_exact(value);
    }
    decimal result = formatted(value, places, 'f');
    if (strchr(result.text, '.')) {
        size_t size = strlen(result.text);
        while (result.text[size - 1] == '0') {
            size--;
        }
        result.text[result.text[size - 1] == '.' ? size - 1 : size] = '\0';
    }
    return strcmp(result.text, "-0") == 0 ? (decimal){"0"} : result;
}

decimal decimal_exact(double value)
{
    for (int digits = 15; digits < 17; digits++) {
        const decimal result = formatted(value, digits, 'g');
        if (g_ascii_strtod(result.text, NULL) == value) {
            return result;
        }
    }
    return formatted(value, 17, 'g');
}
